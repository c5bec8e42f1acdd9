"""Annealing on the pairing of a skeleton's free cells. It finds grids; it never shows that there is none.

A move swaps the partners of two cells. The cost counts the components of pairs that are open when every
two-edge is taken as resolved, the two-edges that are unresolved, and those that have to be forced. Without
the second term a walk on a hard grid settles where one forced two-edge would resolve a dozen. The rise in
cost that a move may bring is drawn beforehand, so most moves are given up after a few pairs.
"""

from math import log
from random import Random
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.core.judge import HOLE, WEAK, Desk, broken, join, new_desk, part, reach, resolve, restart
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned

__all__ = [
    "NOW",
    "TEMPERATURE",
    "WIDE",
    "WORST",
    "Chain",
    "Walk",
    "cost_after",
    "draw",
    "exchange",
    "new_walk",
    "suspect",
]

_RANDOM, _COST, _LEAST, NOW = range(4)
_COMPONENTS, _FORCED = range(2)
WORST = 1 << 30
_FAULT = 4  # the cost of an open component, or of a broken condition
TEMPERATURE = 0.95
WIDE, _ALIGNED = 9, 0.4  # from that many columns on, that share of the two-edges starts within a column
_FOCUS = 50  # the percentage of moves that start at a fault


class Walk(NamedTuple):
    """The faults are kept twice, for the present grid and for the one on trial; state[NOW] tells which is which."""

    free: Array
    components: Array  # one pair of each open component
    culprits: Array  # the forced two-edges
    counts: Array
    state: Array


@inline
def draw(w: Walk, below: int) -> int:
    """Marsaglia's xorshift: the same numbers with every version of numpy and numba."""
    x = w.state[_RANDOM]
    x ^= x << 13
    x ^= x >> 7 & 0x01FFFFFFFFFFFFFF
    x ^= x << 17
    w.state[_RANDOM] = x
    drawn: int = (x >> 20 & 0x7FFFFFFF) * below >> 31
    return drawn


@inline
def _open(d: Desk, w: Walk, trial: int, p: int, q: int) -> int:
    size = reach(d, 0, p, q)
    if size:
        w.components[trial, w.counts[trial, _COMPONENTS]] = d.queue[draw(w, size)]
        w.counts[trial, _COMPONENTS] += 1
    return _FAULT if size else 0


@kernel
def cost_after(d: Desk, w: Walk, changed: Array, most: int) -> int:
    """The cost after the edges at these cells have changed, or some number beyond `most`."""
    if d.rules >= WEAK:
        return _FAULT * broken(d, w.free, most // _FAULT)
    now, cost = w.state[NOW], 0
    trial = 1 - now
    w.counts[trial, _COMPONENTS] = 0
    restart(d)
    for k in range(w.counts[now, _COMPONENTS]):
        p, q = w.components[now, k] >> 16, w.components[now, k] >> 1 & 0x7FFF
        if d.mate[p] != HOLE and d.mate[q] != HOLE:
            cost += _open(d, w, trial, p, q)
    for p in changed:
        for q in range(d.cells if d.mate[p] != HOLE else 0):
            if d.mate[unsigned(q)] >= q:
                cost += _open(d, w, trial, p, q)
                if cost > most:
                    return cost
    unresolved, w.counts[trial, _FORCED] = resolve(d, w.free, most - cost, w.culprits[trial])
    return cost + unresolved


@inline
def suspect(d: Desk, w: Walk) -> int:
    """A cell that has a part in one of the faults."""
    now = w.state[NOW]
    k = draw(w, w.counts[now, _COMPONENTS] + w.counts[now, _FORCED])
    if k < w.counts[now, _COMPONENTS]:
        p: int = w.components[now, k] >> (16 if draw(w, 2) else 1) & 0x7FFF
    else:
        p = w.culprits[now, k - w.counts[now, _COMPONENTS]]
    return p


@inline
def _pair(d: Desk, p: int, q: int) -> None:
    if q == HOLE:
        part(d, p, p)
    else:
        join(d, p, q)


@inline
def exchange(d: Desk, a: int, b: int) -> None:
    """Exchange what two cells hold; neither is a one-edge."""
    a_mate, b_mate = d.mate[a], d.mate[b]
    if a_mate != b:
        _pair(d, a, b_mate)
        _pair(d, b, a_mate)


@kernel
def _anneal(d: Desk, w: Walk, changed: Array, moves: int, stop: Array) -> None:
    state, free = w.state, w.free
    if state[_COST] == WORST:
        state[_COST] = state[_LEAST] = cost_after(d, w, free, WORST)
        state[NOW] ^= 1
    for _ in range(moves):
        if state[_COST] == 0 or stop[0]:
            return
        a, b = free[draw(w, len(free))], free[draw(w, len(free))]
        if d.rules < WEAK and draw(w, 100) < _FOCUS:
            a = suspect(d, w)
        a_mate, b_mate = d.mate[a], d.mate[b]
        if a_mate in (a, b, b_mate):
            continue
        exchange(d, a, b)
        changed[0], changed[1] = a, b
        most = state[_COST] - int(TEMPERATURE * log((draw(w, WORST) + 1) / WORST))
        cost = cost_after(d, w, changed, most)
        if cost <= most:
            state[_COST], state[_LEAST] = cost, min(cost, state[_LEAST])
            state[NOW] ^= 1
        else:
            exchange(d, a, b)


def new_walk(desk: Desk, rng: Random) -> Walk:
    state = np.array([int(rng.random() * (1 << 53)) | 1, WORST, WORST, 0], np.int64)
    components, culprits, counts = (np.zeros((2, size), np.int64) for size in (desk.cells**2, desk.cells, 2))
    free = np.flatnonzero(desk.mate != np.arange(desk.cells, dtype=np.int64)).astype(np.int64)
    return Walk(free, components, culprits, counts, state)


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
        self.skeleton, self._desk = skeleton, new_desk(skeleton, rules)
        cells = sorted(free, key=lambda _: rng.random())
        cells = _aligned(cells, skeleton.columns) if skeleton.columns >= WIDE else cells
        for p, q in zip(cells[: 2 * two_edges : 2], cells[1 : 2 * two_edges : 2], strict=True):
            join(self._desk, p, q)
        self._walk = new_walk(self._desk, rng)

    @property
    def least(self) -> int:
        """The least cost so far; at 0 the walk stands on an accepted grid."""
        return int(self._walk.state[_LEAST])

    def advance(self, moves: int, stop: Array) -> None:
        """Make that many moves, unless the cost reaches 0 or `stop[0]` is set."""
        _anneal(self._desk, self._walk, np.zeros(2, np.int64), moves, stop)

    def two_edges(self) -> list[Pair]:
        return [(p, q) for p, q in enumerate(self._desk.mate.tolist()) if p < q]
