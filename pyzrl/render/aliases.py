"""Tell a derivation with the names by which its one-edges were asked for."""

import re

from pyzrl.results.derivation import Derivation, Rectangle

__all__ = ["as_asked"]


def as_asked(proof: Derivation) -> Derivation:
    """The derivation and its lemmas with each alias in the place of its label."""
    return _renamed(proof, dict(proof.aliases)) if proof.aliases else proof


def _renamed(proof: Derivation, aliases: dict[str, str]) -> Derivation:
    def pair(labels: tuple[str, str]) -> tuple[str, str]:
        return aliases.get(labels[0], labels[0]), aliases.get(labels[1], labels[1])

    def rectangle(step: Rectangle) -> Rectangle:
        return step._replace(pair=pair(step.pair))

    def placed(found: re.Match[str]) -> str:
        return f"{aliases[found[0]]} at ({found[1]},{found[2]})" if found[0] in aliases else found[0]

    ground, reason = proof.ground, proof.reason
    if ground:
        text = re.sub(r"\ba_([0-9]+)_([0-9]+)\b", placed, ground.text)
        ground = ground._replace(pair=tuple(aliases.get(label, label) for label in ground.pair), text=text)
    return proof._replace(
        target=pair(proof.target),
        path=tuple(map(rectangle, proof.path)),
        rectangle=proof.rectangle and rectangle(proof.rectangle),
        ground=ground,
        reason=reason and reason._replace(reaches=tuple(map(pair, reason.reaches))),
        proofs=tuple(_renamed(lemma, aliases) for lemma in proof.proofs),
    )
