"""Tell a derivation with the names by which its one-edges were asked for."""

import re

from pyzrl.results.derivation import Derivation, Ground, Inference, Rectangle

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

    def names(labels: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(aliases.get(label, label) for label in labels)

    def words(text: str) -> str:
        return re.sub(r"\ba_([0-9]+)_([0-9]+)\b", placed, text)

    def inference(step: Inference) -> Inference:
        return step._replace(
            claim=words(step.claim),
            premises=tuple(map(words, step.premises)),
            pair=names(step.pair),
            uses=tuple(map(names, step.uses)),
            path=tuple(map(rectangle, step.path)),
            ground=step.ground and ground(step.ground),
        )

    def ground(end: Ground) -> Ground:
        return end._replace(
            pair=names(end.pair), text=words(end.text), inferences=tuple(map(inference, end.inferences))
        )

    reason = proof.reason
    return proof._replace(
        target=pair(proof.target),
        path=tuple(map(rectangle, proof.path)),
        rectangle=proof.rectangle and rectangle(proof.rectangle),
        ground=proof.ground and ground(proof.ground),
        reason=reason and reason._replace(reaches=tuple(map(pair, reason.reaches))),
        proofs=tuple(_renamed(lemma, aliases) for lemma in proof.proofs),
    )
