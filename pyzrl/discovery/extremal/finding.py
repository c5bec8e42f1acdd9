"""The densest skeleton that a fixed effort finds: local search from subgrids of planes, from nothing, and from the
skeletons of neighbouring shapes. Unless the time runs out, the result depends on those and the seed alone.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

import numpy as np

from pyzrl.catalogue.wide import wide_witnesses
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.extremal.climbing import climbed
from pyzrl.discovery.extremal.planes import dense_subgrid, orders_near
from pyzrl.model.board import ONE
from pyzrl.model.bounds import most_one_edges
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TimeLimit

__all__ = ["best_skeleton", "densest", "matrix_of", "skeleton_of"]

_RARITIES = (3_000, 1_000, 10_000)
_LEAST_MOVES, _MOVES_A_CELL = 500_000, 300
_NEIGHBOURS = 3


def matrix_of(grid: Grid) -> Array:
    return np.array([[entry == ONE for entry in row] for row in grid.written()], np.int64)


def skeleton_of(matrix: Array) -> Skeleton:
    """The longest rows come first."""
    rows = [tuple(np.flatnonzero(row).tolist()) for row in matrix]
    return Skeleton(matrix.shape[1], tuple(sorted(rows, key=lambda row: (-len(row), row))))


def _fitted(matrix: Array, m: int, n: int, rng: Random) -> Array:
    """Delete the emptiest rows and columns, or add empty ones."""
    for axis, wanted in enumerate((m, n)):
        while matrix.shape[axis] > wanted:
            counts = matrix.sum(axis=1 - axis)
            emptiest = np.flatnonzero(counts == counts.min())
            matrix = np.delete(matrix, emptiest[int(rng.random() * len(emptiest))], axis)
    return np.pad(matrix, ((0, m - matrix.shape[0]), (0, n - matrix.shape[1])))


def _starts(m: int, n: int, neighbours: Sequence[Array], rng: Random) -> Iterator[Array]:
    yield from (dense_subgrid(q, m, n, rng) for q in orders_near(m, n))
    yield np.zeros((m, n), np.int64)
    yield from (_fitted(matrix, m, n, rng) for matrix in neighbours)


def densest(m: int, n: int, neighbours: Sequence[Array], rng: Random, clock: Clock, effort: int = 1) -> Array:
    """A C4-free 0/1 matrix, for m >= n. The search ends early at the upper bound on z(m,n), or when time is up."""
    enough, _ = most_one_edges(m, n)
    moves, best = effort * max(_LEAST_MOVES, _MOVES_A_CELL * m * n), np.zeros((m, n), np.int64)
    for rarity in _RARITIES:
        for start in _starts(m, n, neighbours, rng):
            with suppress(TimeLimit), clock.bounding_compilation(), clock.alarm() as stop:
                best = max(best, climbed(start, enough, moves, rarity, rng, stop), key=np.count_nonzero)
            best = max(best, start, key=np.count_nonzero)
            if best.sum() >= enough or clock.expired():
                return best
    return best


def best_skeleton(m: int, n: int, seed: int, clock: Clock) -> Skeleton:
    """That of the stored witness, or else the densest that is found, for m >= n.

    >>> sum(map(len, best_skeleton(57, 57, 0, Clock(None)).rows))
    456
    """
    stored = wide_witnesses()
    if (m, n) in stored:
        return skeleton_of(matrix_of(stored[m, n].witness))
    nearest = sorted(stored, key=lambda shape: abs(shape[0] - m) + abs(shape[1] - n))[:_NEIGHBOURS]
    neighbours = [matrix_of(stored[shape].witness) for shape in nearest]
    return skeleton_of(densest(m, n, neighbours, Random(f"{seed}"), clock))
