"""Close in on the largest total of a shape."""

from math import inf

from pyzrl.discovery.problem import Problem
from pyzrl.discovery.runs import Runner
from pyzrl.model.grid import Grid

__all__ = ["Interval"]

_LEAST_MOVES = 100_000
_GRIDS_A_MOVE = 30  # before an exhaustive search, annealing gets about a fifth of the time that it would take
_GRIDS_A_SECOND = 3e6


class Interval:
    """Closes in from both ends: annealing raises the lower one, exhaustive search brings down the upper.

    Each total is excluded by a search of its own, so nothing here relies on heredity.
    """

    def __init__(self, problem: Problem, runner: Runner, seed: int) -> None:
        self.problem, self.runner, self.seed = problem, runner, seed
        self.witness: Grid | None = problem.skeletons[0].grid() if problem.rules.mirror else None
        self.lower, self.upper = problem.z - (self.witness is None), problem.cell_bound
        self.exhaustive = False
        self._campaign = problem.campaign(self.lower + 1, seed)

    def _climb(self, moves: float) -> None:
        while self._campaign and self.lower < self.upper:
            if (found := self._campaign.run(moves, self.runner.clock, self.runner.jobs)) is None:
                return
            self.witness, self.lower = found, self.lower + 1
            self._campaign = self.problem.campaign(self.lower + 1, self.seed)

    def start_from(self, witness: Grid) -> None:
        self.witness, self.lower = witness, witness.total

    def close(self) -> None:
        runner = self.runner
        self._climb(_LEAST_MOVES)
        while self.lower < self.upper:
            work = self.problem.work(self.upper)
            hopeless = work > 5 * _GRIDS_A_SECOND * runner.jobs * runner.clock.seconds
            # A run with a state file or a cluster is there to search exhaustively, and may go on another day.
            dedicated = (runner.state or runner.scheduler) and work < inf
            moves = work / _GRIDS_A_MOVE
            if dedicated:
                moves = min(moves, 10 * _LEAST_MOVES)
            elif hopeless:
                moves = inf
            self._climb(moves)
            if self.lower == self.upper:
                return
            if found := self.problem.exhaust(self.upper, runner, True).witness:
                self.witness, self.lower, self.exhaustive = found, self.upper, True
            else:
                self.upper -= 1
