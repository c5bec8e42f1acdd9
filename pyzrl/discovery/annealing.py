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

from pyzrl.discovery.judge import HOLE, WEAK, Desk, broken, join, new_desk, part, reach, resolve, restart
from pyzrl.discovery.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned

__all__ = ["Chain"]

_RANDOM, _COST, _LEAST, _NOW = range(4)
_COMPONENTS, _FORCED = range(2)
_WORST = 1 << 30
_FAULT = 4  # the cost of an open component, or of a broken condition
_TEMPERATURE = 0.95
_FOCUS = 50  # the percentage of moves that start at a fault


class _Walk(NamedTuple):
    """The faults are kept twice, for the present grid and for the one on trial; state[_NOW] tells which is which."""

    free: Array
    components: Array  # one pair of each open component
    culprits: Array  # the forced two-edges
    counts: Array
    state: Array


@inline
def _draw(w: _Walk, below: int) -> int:
    """Marsaglia's xorshift: the same numbers with every version of numpy and numba."""
    x = w.state[_RANDOM]
    x ^= x << 13
    x ^= x >> 7 & 0x01FFFFFFFFFFFFFF
    x ^= x << 17
    w.state[_RANDOM] = x
    drawn: int = (x >> 20 & 0x7FFFFFFF) * below >> 31
    return drawn


@inline
def _open(d: Desk, w: _Walk, trial: int, p: int, q: int) -> int:
    size = reach(d, 0, p, q)
    if size:
        w.components[trial, w.counts[trial, _COMPONENTS]] = d.queue[_draw(w, size)]
        w.counts[trial, _COMPONENTS] += 1
    return _FAULT if size else 0


@kernel
def _cost(d: Desk, w: _Walk, changed: Array, most: int) -> int:
    """The cost after the edges at these cells have changed, or some number beyond `most`."""
    if d.rules >= WEAK:
        return _FAULT * broken(d, w.free, most // _FAULT)
    now, cost = w.state[_NOW], 0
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
def _suspect(d: Desk, w: _Walk) -> int:
    """A cell that has a part in one of the faults."""
    now = w.state[_NOW]
    k = _draw(w, w.counts[now, _COMPONENTS] + w.counts[now, _FORCED])
    if k < w.counts[now, _COMPONENTS]:
        p: int = w.components[now, k] >> (16 if _draw(w, 2) else 1) & 0x7FFF
    else:
        p = w.culprits[now, k - w.counts[now, _COMPONENTS]]
    return p


@inline
def _pair(d: Desk, p: int, q: int) -> None:
    if q == HOLE:
        part(d, p, p)
    else:
        join(d, p, q)


@kernel
def _anneal(d: Desk, w: _Walk, changed: Array, moves: int, stop: Array) -> None:
    state, free = w.state, w.free
    if state[_COST] == _WORST:
        state[_COST] = state[_LEAST] = _cost(d, w, free, _WORST)
        state[_NOW] ^= 1
    for _ in range(moves):
        if state[_COST] == 0 or stop[0]:
            return
        a, b = free[_draw(w, len(free))], free[_draw(w, len(free))]
        if d.rules < WEAK and _draw(w, 100) < _FOCUS:
            a = _suspect(d, w)
        a_mate, b_mate = d.mate[a], d.mate[b]
        if a_mate in (a, b, b_mate):
            continue
        _pair(d, a, b_mate)
        _pair(d, b, a_mate)
        changed[0], changed[1] = a, b
        most = state[_COST] - int(_TEMPERATURE * log((_draw(w, _WORST) + 1) / _WORST))
        cost = _cost(d, w, changed, most)
        if cost <= most:
            state[_COST], state[_LEAST] = cost, min(cost, state[_LEAST])
            state[_NOW] ^= 1
        else:
            _pair(d, a, a_mate)
            _pair(d, b, b_mate)


class Chain:
    """One walk among the grids with a given skeleton and number of two-edges."""

    def __init__(self, skeleton: Skeleton, rules: str, two_edges: int, seed: str) -> None:
        rng, free = Random(seed), skeleton.free
        self.skeleton, self._desk = skeleton, new_desk(skeleton, rules)
        cells = sorted(free, key=lambda _: rng.random())
        for p, q in zip(cells[: 2 * two_edges : 2], cells[1 : 2 * two_edges : 2], strict=True):
            join(self._desk, p, q)
        state = np.array([int(rng.random() * (1 << 53)) | 1, _WORST, _WORST, 0], np.int64)
        faults = (np.zeros((2, size), np.int64) for size in (self._desk.cells**2, self._desk.cells, 2))
        self._walk = _Walk(np.array(free, np.int64), next(faults), next(faults), next(faults), state)

    @property
    def least(self) -> int:
        """The least cost so far; at 0 the walk stands on an accepted grid."""
        return int(self._walk.state[_LEAST])

    def advance(self, moves: int, stop: Array) -> None:
        """Make that many moves, unless the cost reaches 0 or `stop[0]` is set."""
        _anneal(self._desk, self._walk, np.zeros(2, np.int64), moves, stop)

    def two_edges(self) -> list[Pair]:
        return [(p, q) for p, q in enumerate(self._desk.mate.tolist()) if p < q]
