"""Annealing on the holes of one given grid, whose edges stay as they are.

The cost is that of `walk.py`. The start is a planted one, which has few faults, so most moves start at a fault.
What is found depends on the grid and the seed alone, never on the clock or the number of cores.
"""

from itertools import count
from random import Random

import numpy as np

from pyzrl.discovery.annealing.campaign import Campaign, Rounds, Walks
from pyzrl.discovery.annealing.planting import planted
from pyzrl.discovery.annealing.walk import COST, LEAST, Walk, draw, judge_the_start, new_walk, suspect, try_exchange
from pyzrl.discovery.core.judge import NO_MATE, WEAK, JudgedGrid, join, judged_grid
from pyzrl.model.grid import Grid
from pyzrl.model.growing import with_two_edges
from pyzrl.runtime.compiled import Array, kernel
from pyzrl.runtime.errors import TooLarge
from pyzrl.runtime.memory import memory_refusal

__all__ = ["filling", "require_room"]

_MOST_CELLS = 32_000  # the judge has 15 bits for a cell
_BYTES_A_SQUARED_CELL = 8  # its marks on pairs; of its other tables only the start is ever touched
_FOCUS = 80  # the percentage of moves that start at a fault
_SLICE, _FIRST_SLICES = 2_000, 10
_MOST_CELLS_FOR_TWO = 400  # on a larger grid the first walk nearly always arrives
_MOST_CELLS_FOR_SIGNS = 3_000  # a larger grid that needed the sign rules would get no certificate


def require_room(start: Grid) -> None:
    """Refuse a grid that is too large to anneal, before anything of that size is built."""
    cells = start.rows * start.columns
    if cells > _MOST_CELLS:
        raise TooLarge(f"a search on one skeleton takes at most {_MOST_CELLS:,} cells, not {cells:,}")
    if cause := memory_refusal(_BYTES_A_SQUARED_CELL * cells**2):
        raise TooLarge(f"this {start.rows} x {start.columns} skeleton is too large to search: {cause}")


@kernel
def _mend(grid: JudgedGrid, walk: Walk, movable: Array, kept: Array, changed: Array, moves: int, stop: Array) -> None:
    judge_the_start(grid, walk)
    for _ in range(moves):
        if walk.state[COST] == 0 or stop[0]:
            return
        a, b = movable[draw(walk, len(movable))], movable[draw(walk, len(movable))]
        if grid.rules < WEAK and draw(walk, 100) < _FOCUS:
            a = suspect(grid, walk)
            if kept[a]:  # a two-edge that must stay is helped at its companion
                a += grid.column[grid.mate[a]] - grid.column[a]
        if not kept[a] and grid.mate[a] not in (b, grid.mate[b]):
            try_exchange(grid, walk, changed, a, b)


class _Chain:
    """One walk from a planted start."""

    def __init__(self, start: Grid, rules: str, two_edges: int, seed: str) -> None:
        rng = Random(seed)
        self._start, self._grid = start, judged_grid(start, rules)
        self._kept = self._grid.mate != NO_MATE
        self._movable = np.flatnonzero(~self._kept).astype(np.int64)
        for p, q in planted(start, rules, two_edges, rng):
            join(self._grid, p, q)
        self._walk = new_walk(self._grid, rng)

    @property
    def least(self) -> int:
        return int(self._walk.state[LEAST])

    def advance(self, moves: int, stop: Array) -> None:
        _mend(self._grid, self._walk, self._movable, self._kept, np.zeros(2, np.int64), moves, stop)

    def grid(self) -> Grid:
        mates = enumerate(self._grid.mate.tolist())
        return with_two_edges(self._start, [(p, q) for p, q in mates if p < q and not self._kept[p]])


def _longer_and_longer_walks(start: Grid, rules: str, two_edges: int, seed: int) -> Rounds:
    cells = start.rows * start.columns
    walks = 2 if cells <= _MOST_CELLS_FOR_TWO else 1
    rules = "rw3plus" if rules == "signed" and cells > _MOST_CELLS_FOR_SIGNS else rules
    for epoch in count():
        chains = [_Chain(start, rules, two_edges, f"{seed}/{epoch}/{k}") for k in range(walks)]
        for _ in range(_FIRST_SLICES << min(epoch, 10)):
            yield chains, _SLICE


def filling(start: Grid, rules: str, two_edges: int, seed: int) -> Campaign:
    """The annealing for a grid with some more two-edges than `start`, at least one."""
    return Walks(_longer_and_longer_walks(start, rules, two_edges, seed))
