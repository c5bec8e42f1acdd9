"""Find a step for each type of pairs, and an order in which the premises of every step come before it.

The rules are applied to the types until nothing more follows. What is left needs an induction on one gap. For that,
each type gets a number, its offset, such that its step leads to premises that are settled already, or have a smaller
value of offset plus a multiple of the gap. All offsets start at 0. Each is raised to the least value at which one of
the type's steps meets that condition, and this is repeated until none changes. A type whose offset passes a fixed cap
drops out, and the others are proved.
"""

from itertools import product

import numpy as np

from pyzrl.families.pair_types import UNSTEADY, Array, TypeGraph
from pyzrl.runtime.clock import Clock

__all__ = ["Ranking"]

_DIRECTIONS = list(product((1, 0, 2), (1, -1)))  # a gap, and whether it falls or rises
_DETOUR = 3  # how far a gap may go the wrong way inside an induction


def _ranges(starts: Array, ends: Array) -> Array:
    """All the numbers of some ranges, one after the other."""
    lengths = ends - starts
    joined: Array = np.repeat(ends - np.cumsum(lengths), lengths) + np.arange(lengths.sum(), dtype=np.int64)
    return joined


def _firsts(values: Array) -> Array:
    """Where each run of equal values starts."""
    return np.flatnonzero(np.diff(values, prepend=-1))


class Ranking:
    """`level` is -1 for a type that is left. `move` indexes MOVES, for the types without a ground."""

    def __init__(self, graph: TypeGraph, clock: Clock) -> None:
        self.graph, self._clock = graph, clock
        self.level = np.full(graph.count, -1, np.int64)
        self.move = np.zeros(graph.count, np.int64)
        self.offset = np.zeros(graph.count, np.int64)
        self.weights: dict[int, list[int]] = {}
        self._levels = 0
        self._scale = 16 * (graph.scheme.depth + graph.scheme.period - 1)  # the most steps in which a gap must fall
        self._waiting = np.bincount(graph.option, minlength=3 * graph.count)
        clock.check()
        order = np.argsort(graph.premise, kind="stable")
        self._users = graph.option[order]
        self._first_user = np.searchsorted(graph.premise[order], np.arange(graph.count + 1, dtype=np.int64))
        self._settle(np.flatnonzero(graph.ground >= 0))
        self._induct()

    @property
    def left(self) -> Array:
        return np.flatnonzero(self.level < 0)

    def _settle(self, types: Array) -> None:
        """Give these types the next level, and each round of what follows from them one more."""
        while len(types):
            self._clock.check()
            self.level[types] = self._levels
            self._levels += 1
            options = self._users[_ranges(self._first_user[types], self._first_user[types + 1])]
            options, served = np.unique(options, return_counts=True)
            self._waiting[options] -= served
            ready = options[(self._waiting[options] == 0) & (self.level[options // 3] < 0)]
            types, moves = divmod(ready[_firsts(ready // 3)], 3)
            self.move[types] = moves

    def _induct(self) -> None:
        """Small games first: among pairs of block cells, then with one fixed cell, then all."""
        _, _, left, middle, _ = self.graph.places_and_gaps().T
        arenas = [left > 0, left + middle > 0, left >= 0]
        directions = list(_DIRECTIONS)
        while len(self.left):
            for arena, (gap, sign) in product(arenas, directions):
                if self._play(arena & (self.level < 0), gap, sign):
                    directions.sort(key=(gap, sign).__eq__)  # it has just given all that it had
                    break
            else:
                return

    def _play(self, players: Array, gap: int, sign: int) -> bool:
        """One game among some unsettled types. Those that win are settled; False if none does."""
        graph, cap = self.graph, _DETOUR * self._scale
        rows = np.flatnonzero(players[graph.option // 3] & (self.level[graph.premise] < 0))
        option, premise, change = graph.option[rows], graph.premise[rows], graph.change[gap, rows].astype(np.int64)
        rise = np.where(change == UNSTEADY, 2 * cap, sign * change * self._scale + 1)
        offset = np.where(players, 0, 2 * cap)
        while True:
            self._clock.check()
            # Drop the options that are out of reach, and with them the types that have no other.
            lost = np.zeros(3 * graph.count, np.bool_)
            lost[option[(offset[premise] > cap) | (offset[premise] + rise > cap)]] = True
            option, premise, rise = (x[~lost[option]] for x in (option, premise, rise))
            starts = _firsts(option)
            groups = _firsts(option[starts] // 3)
            types = option[starts][groups] // 3
            alive = np.zeros(graph.count, np.bool_)
            alive[types] = True
            offset[~alive] = 3 * cap
            if not (rise < 0).any():
                return False
            for _ in range(16):
                self._clock.check()
                needs = np.maximum.reduceat(offset[premise] + rise, starts)
                least = np.maximum(np.minimum.reduceat(needs, groups), 0)
                if (least == offset[types]).all() and least.max() <= cap:
                    best = option[starts][needs <= offset[option[starts] // 3]]
                    self.move[types], self.offset[types] = best[_firsts(best // 3)] % 3, least
                    self.weights[self._levels] = [sign * self._scale * (k == gap) for k in range(3)]
                    self._settle(types)
                    return True
                offset[types] = np.where(least > cap, 3 * cap, least)
