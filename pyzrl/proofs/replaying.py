"""Replay a whole proof in the checker, as it is shown: each lemma from its ground upwards, and then the claim."""

from collections.abc import Iterable, Sequence

from pyzrl.checkers import grids
from pyzrl.checkers.admissible import Proof
from pyzrl.checkers.reading import Invalid, need
from pyzrl.model.board import Cell, Pair, ordered
from pyzrl.model.grid import Grid, board_of
from pyzrl.proofs.certificate import without_signs
from pyzrl.results.derivation import Derivation, Ground, Rectangle

__all__ = ["Replayer"]


class Replayer:
    """The checker, for proofs on one grid."""

    def __init__(self, grid: Grid) -> None:
        self._board = board_of(grid)
        self._grid = grids.Grid(without_signs(grid.written()))

    def replay(self, parts: Iterable[Derivation]) -> None:
        """Start from nothing, and raise `Invalid` unless each part proves its claim from those before it."""
        proof = Proof(self._grid)
        for part in parts:
            if part.ground is None or part.ground.kind == "rule":
                raise Invalid("the checker knows only the published rules")
            for label in part.lemmas:
                need(proof.is_settled(self._board.halves[label]), f"the lemma {label} is not proved")
            path = [*filter(None, [part.rectangle]), *part.path]
            for rectangle in reversed(self._ground(proof, part.ground, path)):
                proof.apply("transfer", self._pair(rectangle.diagonal))
            need(proof.is_settled(self._pair(part.cells)), "the steps do not reach the claim")

    def _ground(self, proof: Proof, ground: Ground, path: list[Rectangle]) -> list[Rectangle]:
        """Apply the ground. Returns the rectangles that are transfers."""
        if ground.kind in ("hole", "complementary"):
            proof.apply(ground.kind, self._pair(path[-1].diagonal))
            return path[:-1]
        if ground.walk:
            walk, end = path[-ground.walk :], self._pair(ground.cells)
            start = end if ground.kind == "odd" else self._pair(walk[0].diagonal)
            stops = [start]
            for rectangle in walk:
                stops += self._swaps(stops[-1], self._pair(rectangle.diagonal))
                stops.append(self._pair(rectangle.companion))
            stops += self._swaps(stops[-1], end)
            proof.apply(ground.kind, start, [[list(self._board.cell(p)) for p in stop] for stop in stops[1:]])
            for rectangle in walk:  # a later path may end at any pair of the walk
                proof.apply("transfer", self._pair(rectangle.companion))
            return path[: -ground.walk]
        if ground.kind == "line":
            proof.apply("line", self._pair(ground.cells))
        return path

    def _pair(self, cells: Sequence[Cell]) -> Pair:
        return ordered(*(self._board.index(*cell) for cell in cells))

    def _swaps(self, start: Pair, end: Pair) -> list[Pair]:
        """The stops from one pair to another of the same edges, one half at a time."""
        if start == end:
            return []
        if set(start) & set(end):
            return [end]
        return [ordered(self._board.partner[start[0]], start[1]), end]
