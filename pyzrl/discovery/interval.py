"""Close in on the largest total of a shape."""

from contextlib import suppress
from math import inf

from pyzrl.discovery.confirming import time_for_searching
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.model.grid import Grid
from pyzrl.results.values import Value
from pyzrl.rulesets import NUMBERS
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.progress import task

__all__ = ["closed_interval"]

_LEAST_MOVES = 100_000
_MOVES_A_SECOND = 100_000  # before an exhaustive search, annealing gets about a fifth of the time that it would take


class _Interval:
    """Closes in from both ends: annealing raises the lower one, exhaustive search brings down the upper.

    Each total is excluded by a search of its own: a user's rules need not be hereditary.
    """

    def __init__(self, problem: Problem, runner: Runner, seed: int) -> None:
        self.problem, self.runner, self.seed = problem, runner, seed
        self.witness: Grid | None = problem.skeletons[0].grid() if problem.rules.preset else None
        self.lower, self.upper = problem.z - (self.witness is None), problem.cell_bound
        self.exhaustive = self._had_a_start = False
        self._campaign = problem.campaign(self.lower + 1, seed)

    def _climb(self, moves: float) -> None:
        while self._campaign and self.lower < self.upper:
            if (found := self._campaign.run(moves, self.runner.clock, self.runner.jobs)) is None:
                return
            self.witness, self.lower = found, self.lower + 1
            self._campaign = self.problem.campaign(self.lower + 1, self.seed)

    def start_from(self, witness: Grid) -> None:
        self.witness, self.lower, self._had_a_start = witness, witness.total, True
        self._campaign = self.problem.campaign(self.lower + 1, self.seed) if self.lower < self.upper else None

    def close(self) -> None:
        runner = self.runner
        if not self._had_a_start:
            self._climb(_LEAST_MOVES)
        while self.lower < self.upper:
            with runner.clock.bounding_compilation():
                work = self.problem.seconds(self.upper)
            hopeless = work > 5 * runner.jobs * runner.clock.seconds
            # A run with a state file or a cluster is there to search exhaustively, and may go on another day.
            dedicated = (runner.state or runner.scheduler) and work < inf
            moves = work * _MOVES_A_SECOND
            if dedicated:
                moves = min(moves, 10 * _LEAST_MOVES)
            elif hopeless:
                moves = inf
            if moves >= _LEAST_MOVES or not self._had_a_start:  # a short search is not worth compiling the annealer
                self._climb(moves)
            if self.lower == self.upper:
                return
            if found := self.problem.exhaust(self.upper, runner, True).witness:
                self.witness, self.lower, self.exhaustive = found, self.upper, True
            else:
                self.upper -= 1


def closed_interval(problem: Problem, runner: Runner, seed: int, start: Grid | None) -> Value:
    """The value, or the interval that is proved when the time is up. `start` is a witness that is known."""
    runner = runner._replace(clock=time_for_searching(runner.clock, problem.cell_bound))
    interval, width = _Interval(problem, runner, seed), problem.cell_bound - problem.z
    if start:
        interval.start_from(start)
    with suppress(TimeLimit), task("closing the interval", width, lambda: width - interval.upper + interval.lower):
        interval.close()
    witness = interval.witness and problem.best_confirmed(interval.witness)
    lower, upper, name = witness.total if witness else interval.lower, interval.upper, problem.rules.name
    return Value(
        rows=problem.rows,
        columns=problem.columns,
        rules=name,
        number=NUMBERS[name] if problem.rules.published and name != "rw3" else None,
        lower=lower if interval.witness else None,
        upper=upper if upper >= problem.z else None,
        cell_bound=problem.cell_bound,
        witness=witness,
        exhaustive=interval.exhaustive,
        excluded=tuple(range(upper + 1, problem.cell_bound + 1)),
        core_hours=problem.core_hours(upper) if lower < upper else None,
        assumption=problem.assumption,
    )
