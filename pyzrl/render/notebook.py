"""The views that results ask for when they are printed, or shown in a notebook."""

from collections.abc import Callable
from html import escape
from typing import Any

from pyzrl.model.family import Family, structure_of
from pyzrl.model.grid import Grid
from pyzrl.render.comparison import comparison_text
from pyzrl.render.family_proof import family_proof_text
from pyzrl.render.family_verdict import family_verdict_text
from pyzrl.render.order import order_text
from pyzrl.render.proof import proof_text
from pyzrl.render.rank import rank_text
from pyzrl.render.soundness import soundness_text
from pyzrl.render.svg import grid_svg, proof_svg
from pyzrl.render.values import count_text, entries_text, formulas_text, value_text
from pyzrl.render.verdict import verdict_text
from pyzrl.results.derivation import Derivation
from pyzrl.results.values import Value

__all__ = ["VIEWS"]

_MOST_CELLS_DRAWN = 5000  # beside a result; a grid that is asked for is drawn whatever its size
_SIGNS = {"*": "\u2022", ".": "\u25e6"}


def _as_printed(text: str) -> str:
    return f'<pre style="white-space: pre-wrap">{escape(text)}</pre>'


def _with_grid(text: str, grid: Grid | None) -> str:
    if grid is None or grid.rows * grid.columns > _MOST_CELLS_DRAWN:
        return _as_printed(text)
    return f"{_as_printed(text)}\n{grid_svg(grid)}"


def _proof_html(proof: Derivation) -> str:
    return f"<pre>{escape(proof_text(proof, picture=False))}</pre>\n{proof_svg(proof)}"


def _value_html(value: Value) -> str:
    return _with_grid(value_text(value).removesuffix(str(value.witness)).rstrip(), value.witness)


def _family_html(family: Family) -> str:
    """The written family, with its block shaded."""
    lines = ["<table>", "<caption>The member G<sub>t</sub> has the shaded rows for each i = 1, ..., t.</caption>"]
    for r, row in enumerate(family.written()):
        shade = ' style="background: rgba(70, 130, 220, 0.25)"' if r in structure_of(family).block else ""
        cells = "".join(f'<td style="text-align: center">{escape(_SIGNS.get(x, x))}</td>' for x in row)
        lines.append(f"<tr{shade}>{cells}</tr>")
    return "\n".join([*lines, "</table>"])


VIEWS: dict[str, Callable[[Any], str]] = {
    "grid_svg": grid_svg,
    "proof_text": proof_text,
    "proof_html": _proof_html,
    "verdict_html": lambda verdict: _with_grid(verdict_text(verdict), verdict.grid),
    "rank_html": lambda rank: _with_grid(rank_text(rank), rank.grid),
    "family_html": _family_html,
    "family_verdict_html": lambda verdict: _as_printed(family_verdict_text(verdict)) + _family_html(verdict.family),
    "family_proof_text": family_proof_text,
    "family_proof_html": lambda proof: _as_printed(family_proof_text(proof)),
    "value_html": _value_html,
    "count_html": lambda count: _as_printed(count_text(count)),
    "comparison_html": lambda rows: comparison_text(rows, "html"),
    "soundness_text": soundness_text,
    "soundness_html": lambda result: _with_grid(soundness_text(result), result.grid),
    "order_text": order_text,
    "order_html": lambda order: _as_printed(order_text(order)),
    "entries_html": lambda entries: entries_text(entries, "html"),
    "formulas_html": lambda formulas: formulas_text(formulas, "html"),
}
