"""One wide shape under one built-in set. Its skeletons are too many to list, so one dense skeleton is annealed.

Nothing is excluded here, since to exhaust one skeleton would say nothing of the shape.
"""

from contextlib import suppress
from math import inf

from pyzrl.discovery.confirming import best_confirmed, confirmed, time_for_searching
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.extremal.finding import best_skeleton
from pyzrl.discovery.own_skeleton import OwnSkeletonProblem
from pyzrl.discovery.running.runner import Runner
from pyzrl.model.grid import Grid
from pyzrl.rulesets import DEFAULT, RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.progress import task

__all__ = ["WideProblem"]


class WideProblem:
    """The grids that it returns are tall, and confirmed."""

    def __init__(self, m: int, n: int, rules: RuleSet, seed: int, runner: Runner) -> None:
        self._rules, self._seed, self._runner = rules, seed, runner
        with task("looking for a skeleton"):
            self._skeleton = best_skeleton(m, n, seed, runner.clock.keeping_back(min(runner.clock.left, 1e6) / 2))
        # Signed accepts what rw3plus does, and a grid that needs the sign rules is far slower to certify.
        annealed_under = DEFAULT if rules.preset == "signed" else rules.preset or ""
        self._on_it = OwnSkeletonProblem(self._skeleton.grid(), annealed_under, "auto", runner.clock)
        self.one_edges = self._on_it.z
        #: The largest total that the skeleton has room for.
        self.room = self._on_it.cell_bound

    def _annealed(self, total: int, clock: Clock) -> Grid | None:
        campaign = self._on_it.campaign(total, self._seed)
        with task(f"searching for total {total}", clock.seconds, lambda: clock.seconds - clock.left):
            return campaign.run(inf, clock, self._runner.jobs) if campaign else None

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
            thinned = self._thinned(total)
            return confirmed(thinned, thinned, self._rules, self._runner.clock)
        try:
            found = self._annealed(total, self._runner.clock)
        except TimeLimit:
            seconds = self._runner.clock.seconds
            raise TimeLimit(f"no grid was found in {seconds:g} s; that does not show that there is none") from None
        return found and confirmed(self._on_it.start, found, self._rules, self._runner.clock)

    def best(self) -> Grid:
        """The best that is found in time: by short walks, and then by a long one for each further edge."""
        best = self._on_it.first_witness(self._runner, self._seed) or self._on_it.start
        clock = time_for_searching(self._runner.clock, self.room)
        with suppress(TimeLimit):
            while best.total < self.room and (found := self._annealed(best.total + 1, clock)):
                best = found
        return best_confirmed(self._on_it.start, best, self._rules, self._runner.clock)
