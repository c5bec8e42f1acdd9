"""The reducible parts that a search has met so far, to be found again in other grids and on other skeletons.

A part is some edges whose squares are a sum of fewer. That stays true when its rows and columns are renamed or it is
transposed, so a grid that holds a copy needs no numerics. Copies are found by backtracking, one cell at a time.
"""

from bisect import insort
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyzrl.checkers import grids
from pyzrl.model.board import Cell
from pyzrl.runtime.compiled import Array, kernel
from pyzrl.squares.exact import Proof, moved_proof

__all__ = ["KnownParts"]

_ONE_EDGE, _FIRST_HALF, _SECOND_HALF = range(3)
_NONE = -1


class _Part(NamedTuple):
    proof: Proof
    cells: list[Cell]  # as the proof names them, in the order in which they are placed
    steps: Array  # for each of those: its row and column, exchanged for the transpose, and its kind


@kernel
def _place(steps: Array, mate: Array, columns: int, placed: Array) -> bool:
    """Fill `placed` with a cell of the grid for each step, if that can be done. `mate` is -1 at a hole."""
    depth = 0
    placed[0] = _NONE
    while 0 <= depth < len(steps):
        placed[depth] += 1
        p, kind = placed[depth], steps[depth, 2]
        if p == len(mate):
            depth -= 1
            continue
        if kind == _ONE_EDGE:
            fits = mate[p] == p
        elif kind == _FIRST_HALF:
            fits = mate[p] != p and mate[p] != _NONE
        else:
            fits = mate[p] == placed[depth - 1]
        earlier = 0
        while fits and earlier < depth:
            q = placed[earlier]
            rows_fit = (steps[earlier, 0] == steps[depth, 0]) == (q // columns == p // columns)
            fits = rows_fit and (steps[earlier, 1] == steps[depth, 1]) == (q % columns == p % columns)
            earlier += 1
        if fits:
            depth += 1
            placed[depth] = _NONE
    return depth == len(steps)


def _connected_order(edges: Sequence[Sequence[Cell]]) -> list[Sequence[Cell]]:
    """Each next edge has the most rows and columns in common with those before it, so it has few places to go."""
    rest, ordered = list(edges), []
    rows: set[int] = set()
    columns: set[int] = set()
    while rest:
        edge = max(rest, key=lambda edge: (sum((r in rows) + (c in columns) for r, c in edge), len(edge)))
        rest.remove(edge)
        ordered.append(edge)
        rows.update(r for r, _ in edge)
        columns.update(c for _, c in edge)
    return ordered


class KnownParts:
    """Those with the fewest two-edges are tried first, since they rule out the most grids."""

    def __init__(self) -> None:
        self._parts: list[_Part] = []

    def add(self, edges: Sequence[Sequence[Cell]], proof: Proof) -> None:
        """The proof shows these edges to be reducible."""
        ordered = _connected_order(edges)
        cells = [cell for edge in ordered for cell in edge]
        kinds = [kind for edge in ordered for kind in ([_ONE_EDGE] if len(edge) == 1 else [_FIRST_HALF, _SECOND_HALF])]
        for places in (cells, [(c, r) for r, c in cells]):
            steps = np.array([(*place, kind) for place, kind in zip(places, kinds, strict=True)], np.int64)
            insort(self._parts, _Part(proof, cells, steps), key=lambda part: len(part.cells) - len(part.proof["edges"]))

    def proof_for(self, grid: grids.Grid) -> Proof | None:
        """A proof that this grid is reducible, if it holds a known part."""
        n = grid.columns
        mate = np.array(
            [_NONE if entry == "." else grid.other_half.get(p, p) for p, entry in enumerate(grid.entries)], np.int64
        )
        placed = np.zeros(len(mate) + 1, np.int64)
        for part in self._parts:
            if _place(part.steps, mate, n, placed):
                moved = {cell: (p // n + 1, p % n + 1) for cell, p in zip(part.cells, placed.tolist(), strict=False)}
                if proof := moved_proof(grid, part.proof, moved):
                    return proof
        return None
