"""Annealing on the two-edges in the holes of a grid. It finds grids; it never shows that there is none.

A move swaps the partners of two cells. The cost counts the components of pairs that are open when every
two-edge is taken as resolved, the two-edges that are unresolved, and those that have to be forced. Without
the second term a walk on a hard grid settles where one forced two-edge would resolve a dozen. The rise in
cost that a move may bring is drawn beforehand, so most moves are given up after a few pairs.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import log
from random import Random

import numpy as np

from pyzrl.discovery.core.judge import (
    ASSUMED,
    NO_MATE,
    WEAK,
    JudgedGrid,
    count_violations,
    join,
    judged_grid,
    reach,
    resolve,
    restart,
    two_edges_in,
    unjoin,
)
from pyzrl.model.board import Pair
from pyzrl.model.grid import Grid
from pyzrl.model.growing import with_two_edges
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = ["NOW", "WORST", "Chain", "Walk", "allowed_rise", "cost_after", "draw", "exchange", "new_walk", "suspect"]

_RANDOM, _COST, _LEAST, NOW = range(4)
_COMPONENTS, _FORCED = range(2)
WORST = 1 << 30
_FAULT = 4  # the cost of an open component, or of a violation
_TEMPERATURE = 0.95


@dataclass(frozen=True)
class Walk(Record):
    """The faults are kept twice, for the present grid and for the one on trial; state[NOW] tells which is which."""

    free: Array  # the cells without a one-edge
    components: Array  # one pair of each open component
    culprits: Array  # the forced two-edges
    counts: Array  # how many there are of those two
    state: Array  # the random word, the cost, the least cost so far, and NOW


@inline
def draw(walk: Walk, below: int) -> int:
    """Marsaglia's xorshift: the same numbers with every version of numpy and numba."""
    x = walk.state[_RANDOM]
    x ^= x << 13
    x ^= x >> 7 & 0x01FFFFFFFFFFFFFF
    x ^= x << 17
    walk.state[_RANDOM] = x
    drawn: int = (x >> 20 & 0x7FFFFFFF) * below >> 31
    return drawn


@inline
def allowed_rise(walk: Walk) -> int:
    """Draw by how much the next move may raise the cost."""
    return -int(_TEMPERATURE * log((draw(walk, WORST) + 1) / WORST))


@inline
def _open(grid: JudgedGrid, walk: Walk, trial: int, p: int, q: int) -> int:
    size = reach(grid, ASSUMED, p, q)
    if size:
        walk.components[trial, walk.counts[trial, _COMPONENTS]] = grid.queue[draw(walk, size)]
        walk.counts[trial, _COMPONENTS] += 1
    return _FAULT if size else 0


@kernel
def cost_after(grid: JudgedGrid, walk: Walk, changed: Array, most: int) -> int:
    """The cost after the edges at these cells have changed, or some number beyond `most`."""
    if grid.rules >= WEAK:
        return _FAULT * count_violations(grid, walk.free, most // _FAULT)
    now, cost = walk.state[NOW], 0
    trial = 1 - now
    walk.counts[trial, _COMPONENTS] = 0
    restart(grid)
    for k in range(walk.counts[now, _COMPONENTS]):
        p, q = walk.components[now, k] >> 16, walk.components[now, k] >> 1 & 0x7FFF
        if grid.mate[p] != NO_MATE and grid.mate[q] != NO_MATE:
            cost += _open(grid, walk, trial, p, q)
    for p in changed:
        if grid.mate[p] == NO_MATE:
            continue
        for q in range(grid.cells):
            if grid.mate[unsigned(q)] >= q:
                cost += _open(grid, walk, trial, p, q)
                if cost > most:
                    return cost
    unresolved, walk.counts[trial, _FORCED] = resolve(grid, walk.free, most - cost, walk.culprits[trial])
    return cost + unresolved


@inline
def suspect(grid: JudgedGrid, walk: Walk) -> int:
    """A cell that is involved in one of the faults."""
    now = walk.state[NOW]
    k = draw(walk, walk.counts[now, _COMPONENTS] + walk.counts[now, _FORCED])
    if k < walk.counts[now, _COMPONENTS]:
        p: int = walk.components[now, k] >> (16 if draw(walk, 2) else 1) & 0x7FFF
    else:
        p = walk.culprits[now, k - walk.counts[now, _COMPONENTS]]
    return p


@inline
def _pair(grid: JudgedGrid, p: int, q: int) -> None:
    if q == NO_MATE:
        unjoin(grid, p, p)
    else:
        join(grid, p, q)


@inline
def exchange(grid: JudgedGrid, a: int, b: int) -> None:
    """Exchange what two cells hold; neither is a one-edge."""
    a_mate, b_mate = grid.mate[a], grid.mate[b]
    if a_mate != b:
        _pair(grid, a, b_mate)
        _pair(grid, b, a_mate)


@dataclass(frozen=True)
class _Moves(Record):
    """Which cells a move may exchange."""

    movable: Array  # the holes of the start
    is_kept: Array  # for each cell: whether the start has an edge there
    focus: int  # the percentage of moves that start at a fault
    changed: Array  # the two cells of the present move


@kernel
def _anneal(grid: JudgedGrid, walk: Walk, moves: _Moves, count: int, stop: Array) -> None:
    """A move is taken back if the cost rises by more than was drawn."""
    state, movable = walk.state, moves.movable
    if state[_COST] == WORST:  # the walk has not begun
        state[_COST] = state[_LEAST] = cost_after(grid, walk, walk.free, WORST)
        state[NOW] ^= 1
    for _ in range(count):
        if state[_COST] == 0 or stop[0]:
            return
        a, b = movable[draw(walk, len(movable))], movable[draw(walk, len(movable))]
        if grid.rules < WEAK and draw(walk, 100) < moves.focus:
            a = suspect(grid, walk)
            if moves.is_kept[a]:  # a two-edge that must stay is helped at its companion
                a += grid.column[grid.mate[a]] - grid.column[a]
        if moves.is_kept[a] or grid.mate[a] in (b, grid.mate[b]):
            continue
        exchange(grid, a, b)
        moves.changed[0], moves.changed[1] = a, b
        most = state[_COST] + allowed_rise(walk)
        cost = cost_after(grid, walk, moves.changed, most)
        if cost <= most:
            state[_COST], state[_LEAST] = cost, min(cost, state[_LEAST])
            state[NOW] ^= 1
        else:
            exchange(grid, a, b)


def new_walk(grid: JudgedGrid, rng: Random) -> Walk:
    state = np.array([int(rng.random() * (1 << 53)) | 1, WORST, WORST, 0], np.int64)
    components, culprits, counts = (np.zeros((2, size), np.int64) for size in (grid.cells**2, grid.cells, 2))
    free = np.flatnonzero(grid.mate != np.arange(grid.cells, dtype=np.int64)).astype(np.int64)
    return Walk(free=free, components=components, culprits=culprits, counts=counts, state=state)


class Chain:
    """One walk among the grids that are `start` with so many further two-edges. It begins with the given ones."""

    def __init__(self, start: Grid, rules: str, two_edges: Iterable[Pair], rng: Random, focus: int) -> None:
        self._start, self._grid = start, judged_grid(start, rules)
        is_kept = self._grid.mate != NO_MATE
        movable = np.flatnonzero(~is_kept).astype(np.int64)
        self._moves = _Moves(movable=movable, is_kept=is_kept, focus=focus, changed=np.zeros(2, np.int64))
        for p, q in two_edges:
            join(self._grid, p, q)
        self._walk = new_walk(self._grid, rng)

    @property
    def least(self) -> int:
        """The least cost so far; at 0 the walk stands on an accepted grid."""
        return int(self._walk.state[_LEAST])

    def advance(self, moves: int, stop: Array) -> None:
        """Make that many moves, unless the cost reaches 0 or `stop[0]` is set."""
        _anneal(self._grid, self._walk, self._moves, moves, stop)

    def grid(self) -> Grid:
        """Where the walk stands."""
        further = [(p, q) for p, q in two_edges_in(self._grid.mate) if not self._moves.is_kept[p]]
        return with_two_edges(self._start, further)
