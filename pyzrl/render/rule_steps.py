"""The steps of a user's own rules, and the proofs of the pairs that they use, in words."""

from collections.abc import Iterable, Iterator

from pyzrl.render.words import aligned
from pyzrl.results.derivation import Derivation, Inference, Outline, Rectangle

__all__ = ["bracket", "by_rule", "inference_lines", "own_rules", "reached", "sentence", "where"]


def bracket(pair: Iterable[str]) -> str:
    return f"[{', '.join(pair)}]"


def reached(rectangle: Rectangle) -> str:
    """The pair to which a transfer leads. Two cells with one name are told apart by their places."""
    first, second = rectangle.pair
    if first != second:
        return bracket(rectangle.pair)
    return bracket(f"{first} at ({r},{c})" for r, c in rectangle.companion)


def where(rectangle: Rectangle | Outline) -> str:
    return "rows {}, {}; columns {}, {}".format(*rectangle.rows, *rectangle.columns)


def by_rule(step: Inference) -> str:
    """The rule of a step, with the marked rules that derive its helper atoms."""
    return f"by {step.rule}" + (f" (with {', '.join(step.helping_rules)})" if step.helping_rules else "")


def _lines(step: Inference) -> Iterator[str]:
    if step.ground and not step.path:
        yield f"    {step.claim}  ground: {step.ground.text}"
        return
    if step.ground:
        rows = [[f"= {' ' if k % 2 else '-'}{reached(x)}", where(x)] for k, x in enumerate(step.path)]
        above = ", above" if step.ground.kind == "rule" else ""
        rows.append(["=  0", f"ground: {step.ground.text}{above}"])
        yield f"    {step.claim.removesuffix(' = 0')}"
        yield from aligned(rows, "      ")
        return
    lemmas = step.premises[len(step.uses) :]
    yield f"    {step.claim}  {by_rule(step)}" + (f" from {'; '.join(lemmas)}" if lemmas else "")
    yield from (f"      using {premise}" for premise in step.premises[: len(step.uses)])
    yield from (f"      using the rectangle on {where(rectangle)}" for rectangle in step.rectangles)


def inference_lines(inferences: Iterable[Inference]) -> list[str]:
    """Each step after the pairs that it uses."""
    return [line for step in inferences for line in _lines(step)]


def sentence(step: Inference) -> str:
    """One step, as the caption of a picture."""
    if step.ground:
        path = "".join(f" = {'' if k % 2 else '-'}{reached(x)} ({where(x)})" for k, x in enumerate(step.path))
        return f"{step.claim.removesuffix(' = 0')}{path} = 0: {step.ground.text}"
    premises = f" from {'; '.join(step.premises)}" if step.premises else ""
    rectangles = ", and on ".join(map(where, step.rectangles))
    noun = "rectangles" if len(step.rectangles) > 1 else "rectangle"
    using = f", using the {noun} on {rectangles}" if rectangles else ""
    return f"{step.claim}, {by_rule(step)}{premises}{using}"


def own_rules(proof: Derivation) -> list[str]:
    """The rules that a derivation, with the lemmas that it proves, takes on trust."""
    steps = (step for part in (*proof.proofs, proof) if part.ground for step in part.ground.inferences)
    return list(dict.fromkeys(step.rule for step in steps if step.ground is None))
