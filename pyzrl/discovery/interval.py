"""The one loop that tightens an interval: annealing raises its lower end, and exhaustive search lowers the upper.

Each total is excluded by a search of its own, since a rule set need not be hereditary.
"""

from collections.abc import Callable
from math import inf

from pyzrl.discovery.annealing.campaign import Campaign
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.model.grid import Grid
from pyzrl.proofs.confirming import basis_of_witnesses, best_confirmed, time_for_searching
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.reasons import BareSkeleton, Exclusion, Witness
from pyzrl.runtime.errors import TimeLimit, TooLarge, Undecided
from pyzrl.runtime.progress import task

__all__ = ["UndecidedGrid", "tightened"]

_LEAST_MOVES = 100_000
_MOVES_A_SECOND = 100_000  # before an exhaustive search, annealing gets about a fifth of the time that it would take

#: Searches all grids of a total, and gives one that counts, or None.
Exhaust = Callable[[int], Grid | None]


class UndecidedGrid(Undecided):
    """An exhaustive search has met a grid of which it cannot tell whether it counts."""

    def __init__(self, grid: Grid) -> None:
        super().__init__(f"the search met a grid of which it cannot tell whether it counts:\n{grid}")
        self.grid = grid


class _Search:
    def __init__(self, known: Interval, problem: Problem, runner: Runner, worth_annealing: int) -> None:
        self.problem, self.runner, self._worth_annealing = problem, runner, worth_annealing
        self.lower, self.upper = problem.space.least_total - 1, known.upper.total
        #: The best grid that this search has found. It is not confirmed.
        self.found: Grid | None = None
        self.by_exhaustion = False
        self._has_a_good_start = known.lower is not None and not isinstance(known.lower.reason, BareSkeleton)
        if known.lower and self._has_a_good_start:
            self.lower = known.lower.total
        self._campaigns: dict[int, Campaign | None] = {}

    def _take(self, grid: Grid) -> None:
        self.found, self.lower = grid, grid.total

    def _begin(self) -> None:
        if self._has_a_good_start or (start := self.problem.accepted_start()) is None:
            return
        self._take(start)
        if better := self.problem.head_start(self.runner):
            self._take(better)
            self._has_a_good_start = True
        else:
            self._anneal(_LEAST_MOVES)

    def _anneal(self, moves: float) -> None:
        """Add one two-edge after another, for as long as each is found in so many moves."""
        while self.lower < min(self.upper, self._worth_annealing):
            total = self.lower + 1
            if total not in self._campaigns:
                self._campaigns = {total: self.problem.campaign(total)}
            campaign = self._campaigns[total]
            if campaign is None or (grid := campaign.run(moves, self.runner.clock, self.runner.jobs)) is None:
                return
            self._take(grid)

    def _anneal_before_exhausting(self) -> None:
        runner = self.runner
        with runner.clock.bounding_compilation():
            seconds = self.problem.seconds(self.upper)
        moves = seconds * _MOVES_A_SECOND
        if (runner.state or runner.scheduler) and seconds < inf:  # such a run is there to exhaust, and may go on later
            moves = min(moves, 10 * _LEAST_MOVES)
        elif seconds > 5 * runner.jobs * runner.clock.seconds:
            moves = inf
        if moves >= _LEAST_MOVES or not self._has_a_good_start:  # a short search is not worth compiling the annealer
            self._anneal(moves)

    def close(self, exhaust: Exhaust | None) -> None:
        if exhaust is None:
            self._begin()
        while self.lower < self.upper:
            if exhaust is None:
                self._anneal_before_exhausting()
            if self.lower == self.upper:
                return
            if grid := exhaust(self.upper) if exhaust else self.problem.first_grid(self.upper, self.runner):
                self._take(grid)
                self.by_exhaustion = True
            else:
                self.upper -= 1

    def bounds(self, known: Interval) -> list[Bound]:
        """What the search has shown. A witness is confirmed here."""
        question, problem, bounds = known.question, self.problem, []
        if self.found:
            grid = best_confirmed(problem.space.placed(self.found), question, problem.rules, problem.clock)
            witness = Witness(grid, by_exhaustion=self.by_exhaustion, basis=basis_of_witnesses(problem.rules))
            bounds.append(Bound(question, grid.total, witness))
        if self.upper < known.upper.total:
            bounds.append(Bound(question, self.upper, Exclusion(known.upper, basis="searched")))
        return bounds


def tightened(
    known: Interval,
    problem: Problem,
    runner: Runner,
    *,
    worth_annealing: int | None = None,
    exhaust: Exhaust | None = None,
) -> Interval:
    """The value, or the interval that is proved when the time is up.

    No total above `worth_annealing` is annealed. `exhaust` takes the place of all of the problem's own searches.
    """
    runner = runner._replace(clock=time_for_searching(runner.clock, known.upper.total))
    search = _Search(known, problem, runner, known.upper.total if worth_annealing is None else worth_annealing)
    width, core_hours, given_up, undecided = search.upper - search.lower, None, None, None
    try:
        with task("closing the interval", width, lambda: width - search.upper + search.lower):
            search.close(exhaust)
    except UndecidedGrid as error:
        undecided = problem.space.placed(error.grid)
    except TimeLimit:
        core_hours = None if exhaust else problem.core_hours(search.upper)
    except TooLarge as error:
        given_up = f"the search for the total {search.upper} was given up: {error}"
    if search.found and known.lower and isinstance(known.lower.reason, BareSkeleton):
        known = known._replace(lower=None)  # a grid says the same, or more
    return known.narrowed(*search.bounds(known))._replace(
        is_empty=search.upper < problem.space.least_total,
        undecided=undecided,
        given_up=given_up,
        core_hours=core_hours,
        assumption=problem.assumption,
    )
