"""The views that results ask for when they are printed, or shown in a notebook."""

from collections.abc import Callable
from html import escape
from typing import Any

from pyzrl.render.family_proof import family_proof_text
from pyzrl.render.proof import proof_text
from pyzrl.render.svg import grid_svg, proof_svg
from pyzrl.results.derivation import Derivation

__all__ = ["VIEWS"]


def _proof_html(proof: Derivation) -> str:
    return f"<pre>{escape(proof_text(proof, picture=False))}</pre>\n{proof_svg(proof)}"


VIEWS: dict[str, Callable[[Any], str]] = {
    "grid_svg": grid_svg,
    "proof_text": proof_text,
    "proof_html": _proof_html,
    "family_proof_text": family_proof_text,
}
