"""Tell each step of a whole proof once: a path that runs into an earlier one ends there."""

from collections.abc import Iterable, Iterator

from pyzrl.model.board import Board, Cell
from pyzrl.results.derivation import Derivation, Ground, Inference, Rectangle

__all__ = ["told_once"]


def told_once(board: Board, parts: Iterable[Derivation]) -> Iterator[Derivation]:
    """The lemmas and the claim in the order given, each without what an earlier one has shown."""
    shown: dict[tuple[Cell, Cell], str] = {}  # the diagonals so far, each with its lemma
    listed: set[Inference] = set()
    for part in parts:
        end = len(part.path)
        while end and part.path[end - 1].diagonal in shown:
            end -= 1
        if end < len(part.path):
            part = _cut(board, part, end, shown[part.path[end].diagonal])
        elif part.ground and part.ground.inferences:
            *premises, last = part.ground.inferences
            new = (*(step for step in premises if step not in listed), last)
            listed.update(new)
            part = part._replace(ground=part.ground._replace(inferences=new))
        for rectangle in filter(None, (part.rectangle, *part.path)):
            shown.setdefault(rectangle.diagonal, part.target[0])
        yield part


def _cut(board: Board, part: Derivation, end: int, lemma: str) -> Derivation:
    """The part up to its rectangle number `end`, whose diagonal has defect 0 by the proof of `lemma`."""
    kept: list[Rectangle] = [*filter(None, [part.rectangle]), *part.path[:end]]
    cells = part.path[end].diagonal
    left = [part.cells, *(rectangle.companion for rectangle in kept)]
    taken = [*(rectangle.diagonal for rectangle in kept), cells]
    swapped = {cell for before, after in zip(left, taken, strict=True) for cell in set(before) - set(after)}
    used = {lemma, *part.target, *(board.label[board.index(*cell)] for cell in swapped)}
    ground = Ground("earlier", kept[-1].pair if kept else part.target, cells, f"shown in the proof of {lemma}")
    return part._replace(path=part.path[:end], ground=ground, lemmas=tuple(x for x in part.lemmas if x in used))
