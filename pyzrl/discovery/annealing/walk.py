"""Annealing on the pairing of a skeleton's free cells. It finds grids; it never shows that there is none.

A move swaps the partners of two cells. The cost counts the components of pairs that are open when every
two-edge is taken as resolved, the two-edges that are unresolved, and those that have to be forced. Without
the second term a walk on a hard grid settles where one forced two-edge would resolve a dozen. The rise in
cost that a move may bring is drawn beforehand, so most moves are given up after a few pairs.
"""

from dataclasses import dataclass
from math import log
from random import Random

import numpy as np

from pyzrl.discovery.core.judge import (
    ASSUMED,
    NO_MATE,
    WEAK,
    JudgedGrid,
    broken,
    join,
    judged_skeleton,
    reach,
    resolve,
    restart,
    unjoin,
)
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.model.grid import Grid
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = [
    "COST",
    "LEAST",
    "NOW",
    "TEMPERATURE",
    "WIDE",
    "WORST",
    "Chain",
    "Walk",
    "cost_after",
    "draw",
    "exchange",
    "judge_the_start",
    "new_walk",
    "suspect",
    "try_exchange",
]

_RANDOM, COST, LEAST, NOW = range(4)
_COMPONENTS, _FORCED = range(2)
WORST = 1 << 30
_FAULT = 4  # the cost of an open component, or of a broken condition
TEMPERATURE = 0.95
WIDE, _ALIGNED = 9, 0.4  # from that many columns on, that share of the two-edges starts within a column
_FOCUS = 50  # the percentage of moves that start at a fault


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
        return _FAULT * broken(grid, walk.free, most // _FAULT)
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
    """A cell that has a part in one of the faults."""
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


@inline
def judge_the_start(grid: JudgedGrid, walk: Walk) -> None:
    """Work out the first cost, unless the walk has begun."""
    if walk.state[COST] == WORST:
        walk.state[COST] = walk.state[LEAST] = cost_after(grid, walk, walk.free, WORST)
        walk.state[NOW] ^= 1


@inline
def try_exchange(grid: JudgedGrid, walk: Walk, changed: Array, a: int, b: int) -> None:
    """One move. It is taken back if the cost rises by more than was drawn."""
    state = walk.state
    exchange(grid, a, b)
    changed[0], changed[1] = a, b
    most = state[COST] - int(TEMPERATURE * log((draw(walk, WORST) + 1) / WORST))
    cost = cost_after(grid, walk, changed, most)
    if cost <= most:
        state[COST], state[LEAST] = cost, min(cost, state[LEAST])
        state[NOW] ^= 1
    else:
        exchange(grid, a, b)


@kernel
def _anneal(grid: JudgedGrid, walk: Walk, changed: Array, moves: int, stop: Array) -> None:
    state, free = walk.state, walk.free
    judge_the_start(grid, walk)
    for _ in range(moves):
        if state[COST] == 0 or stop[0]:
            return
        a, b = free[draw(walk, len(free))], free[draw(walk, len(free))]
        if grid.rules < WEAK and draw(walk, 100) < _FOCUS:
            a = suspect(grid, walk)
        if grid.mate[a] not in (a, b, grid.mate[b]):
            try_exchange(grid, walk, changed, a, b)


def new_walk(grid: JudgedGrid, rng: Random) -> Walk:
    state = np.array([int(rng.random() * (1 << 53)) | 1, WORST, WORST, 0], np.int64)
    components, culprits, counts = (np.zeros((2, size), np.int64) for size in (grid.cells**2, grid.cells, 2))
    free = np.flatnonzero(grid.mate != np.arange(grid.cells, dtype=np.int64)).astype(np.int64)
    return Walk(free=free, components=components, culprits=culprits, counts=counts, state=state)


def _aligned(cells: list[int], n: int) -> list[int]:
    """The cells in an order that pairs some of them within their columns.

    Those two-edges are resolved at once. On a wide grid a random pairing has too few from which the rest could follow.
    """
    share = int(_ALIGNED * len(cells))
    columns = [[p for p in cells[:share] if p % n == c] for c in range(n)]
    odd = [column.pop() for column in columns if len(column) % 2]
    return [*(p for column in columns for p in column), *odd, *cells[share:]]


class Chain:
    """One walk among the grids with a given skeleton and number of two-edges."""

    def __init__(self, skeleton: Skeleton, rules: str, two_edges: int, seed: str) -> None:
        rng, free = Random(seed), skeleton.free
        self.skeleton, self._grid = skeleton, judged_skeleton(skeleton, rules)
        cells = sorted(free, key=lambda _: rng.random())
        cells = _aligned(cells, skeleton.columns) if skeleton.columns >= WIDE else cells
        for p, q in zip(cells[: 2 * two_edges : 2], cells[1 : 2 * two_edges : 2], strict=True):
            join(self._grid, p, q)
        self._walk = new_walk(self._grid, rng)

    @property
    def least(self) -> int:
        """The least cost so far; at 0 the walk stands on an accepted grid."""
        return int(self._walk.state[LEAST])

    def advance(self, moves: int, stop: Array) -> None:
        """Make that many moves, unless the cost reaches 0 or `stop[0]` is set."""
        _anneal(self._grid, self._walk, np.zeros(2, np.int64), moves, stop)

    def two_edges(self) -> list[Pair]:
        return [(p, q) for p, q in enumerate(self._grid.mate.tolist()) if p < q]

    def grid(self) -> Grid:
        """Where the walk stands."""
        return self.skeleton.grid(self.two_edges())
