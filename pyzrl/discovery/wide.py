"""One wide shape under one built-in set. Its skeletons are too many to list, so one dense skeleton is annealed.

Nothing is excluded here: the only upper bound is the cell bound, taken with the best bound on z(m,n) that we have.
"""

from contextlib import suppress
from itertools import count
from math import inf

from pyzrl import rulesets
from pyzrl.discovery.annealing.filling import Filling
from pyzrl.discovery.augmenting import confirmed_on
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.extremal.finding import best_skeleton
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.progress import task

__all__ = ["WideProblem"]

_FIRST_MOVES = 50_000


class WideProblem:
    """The grids that it returns are tall, and confirmed."""

    def __init__(self, m: int, n: int, rules: rulesets.RuleSet, seed: int, clock: Clock, jobs: int) -> None:
        self._rules, self._seed, self._clock, self._jobs = rules, seed, clock, jobs
        with task("looking for a skeleton"):
            self._skeleton = best_skeleton(m, n, seed, clock)
        self._start = self._skeleton.grid()
        self.one_edges = self._start.total
        #: The largest total that the skeleton has room for.
        self.room = (m * n + self.one_edges) // 2

    def _annealed(self, total: int, seed: int, moves: float) -> Grid | None:
        filling = Filling(self._start, self._rules.mirror or "", total - self.one_edges, seed)
        return filling.run(moves, self._clock, self._jobs)

    def _thinned(self, total: int) -> Grid:
        """The first so many one-edges."""
        rows = []
        for row in self._skeleton.rows:
            rows.append(row[:total])
            total -= len(rows[-1])
        return Skeleton(self._skeleton.columns, tuple(rows)).grid()

    def with_total(self, total: int) -> Grid | None:
        """For a total up to `room`. TimeLimit is raised if none is found in time."""
        if total <= self.one_edges:
            return confirmed_on(grid := self._thinned(total), grid, total, self._rules)
        clock = self._clock
        with task(f"searching for total {total}", clock.seconds, lambda: clock.seconds - clock.left):
            found = self._annealed(total, self._seed, inf)
        return found and confirmed_on(self._start, found, total, self._rules)

    def best(self) -> Grid:
        """The best that is found in time. A round tries `room` and then bisects; the next has twice the moves."""
        best = self._start
        with suppress(TimeLimit), task("closing the interval", self.room, lambda: best.total):
            for done in count():
                total = most = self.room
                while best.total < most:
                    if found := self._annealed(total, self._seed + done, _FIRST_MOVES << done):
                        best = found
                    else:
                        most = total - 1
                    total = (best.total + most + 1) // 2
                if best.total == self.room:
                    break
        return confirmed_on(self._start, best, best.total, self._rules)
