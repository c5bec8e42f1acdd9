"""Find a small reducible part of a grid that has no dependent products.

The numerics are quick on few edges and slow on many, so the sets of two-edges are tried from the smallest up. Of each
size only a few are tried: those whose Gram matrices have the most free parameters, which compiled code counts.
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np

from pyzrl.checkers import grids
from pyzrl.discovery.core.judge import PROVED, JudgedGrid, join, judged_grid, reach, resolve, restart, unjoin
from pyzrl.discovery.upper_bounds.rejecting import complete_verdict, cropped
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array, kernel
from pyzrl.squares.exact import Proof, moved_proof
from pyzrl.squares.gram import Edge
from pyzrl.squares.reducing import Reducer

__all__ = ["reducible_part"]

_TRIED = 4  # sets of each size
_MOST_SETS = 50_000  # of one size, whose parameters are counted
_BATCHES_ON_THE_WHOLE = 250


@kernel
def _parameters(grid: JudgedGrid, cells: Array, scratch: Array) -> int:
    """The components of unsettled pairs. With no dependent products, each has a half of an unresolved two-edge."""
    resolve(grid, cells, 0, scratch)
    restart(grid)
    count = 0
    for own in (True, False):  # only a search that starts at a two-edge may meet one
        for p in cells:
            if grid.mate[p] >= 0 and grid.twin[PROVED, p] == p:
                for q in range(grid.cells):
                    if grid.mate[q] >= 0 and own == (grid.mate[p] == q) and reach(grid, PROVED, p, q):
                        count += 1
    return count


@kernel
def _count_parameters(grid: JudgedGrid, halves: Array, cells: Array, sets: Array, scratch: Array, out: Array) -> None:
    for k in range(len(sets)):
        for j in range(len(halves)):
            unjoin(grid, halves[j, 0], halves[j, 1])
        for j in sets[k]:
            join(grid, halves[j, 0], halves[j, 1])
        out[k] = _parameters(grid, cells, scratch)


def _suspects(grid: Grid) -> Iterator[list[str]]:
    """Sets of two-edges, in which each adds to the parameters."""
    board, judged = board_of(grid), judged_grid(grid, "signed")
    labels, halves = list(board.halves), np.array(list(board.halves.values()), np.int64)
    smaller: dict[tuple[int, ...], int] = {(): 0}
    for size in range(1, len(labels)):
        if comb(len(labels), size) > _MOST_SETS:
            return
        sets = list(combinations(range(len(labels)), size))
        counts, scratch = np.zeros(len(sets), np.int64), np.zeros(judged.cells, np.int64)
        _count_parameters(judged, halves, halves.ravel(), np.array(sets, np.int64), scratch, counts)
        parameters, tried = dict(zip(sets, counts.tolist(), strict=True)), 0
        for chosen in sorted(sets, key=lambda chosen: -parameters[chosen]):
            if tried == _TRIED or parameters[chosen] < 2:
                break
            if all(smaller[part] < parameters[chosen] for part in combinations(chosen, size - 1)):
                tried += 1
                yield [labels[k] for k in chosen]
        smaller = parameters


def _on_its_own(grid: Grid, proof: Proof) -> Proof:
    """The proof for the grid that has only its edges."""
    board = board_of(grid)
    table, moved = cropped([grid.cells_of(board.label[board.index(*cell)]) for cell in proof["edges"]])
    return {"grid": table} | moved_proof(proof, moved)


def reducible_part(grid: Grid, clock: Clock) -> Proof | None:
    """A part's `grid`, with the keys of a proof that the checker has accepted; None if there is no proof."""
    reducer = Reducer(grids.Grid(grid.written()), clock)
    edges: dict[str, Edge] = {label: grid.cells_of(label) for label in grid.labels}
    one_edges = [edge for edge in edges.values() if len(edge) == 1]
    for labels in _suspects(grid):
        if proof := reducer.reduce([*one_edges, *map(edges.__getitem__, labels)], 1, 1, explicit=False):
            return _on_its_own(grid, proof)
    if complete_verdict(grid):  # then it is irreducible, and the long search would be in vain
        return None
    proof = reducer.reduce(list(edges.values()), _BATCHES_ON_THE_WHOLE, 1, explicit=False)
    return proof and _on_its_own(grid, proof)
