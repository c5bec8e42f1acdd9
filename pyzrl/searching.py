"""`search`, `count` and `value`: the limited grids of a shape, and the largest total among them."""

from contextlib import suppress
from math import inf
from typing import Any, NamedTuple

from pyzrl import rulesets
from pyzrl.clock import Clock
from pyzrl.errors import TimeLimit
from pyzrl.files import StrPath
from pyzrl.finding.problem import Problem, cores
from pyzrl.finding.runs import Runner
from pyzrl.finding.state import open_state
from pyzrl.grid import Grid
from pyzrl.progress import task

__all__ = ["Count", "Value", "count", "search", "value"]

_LEAST_MOVES = 100_000
_GRIDS_A_MOVE = 30  # before an exhaustive search, annealing gets about a fifth of the time that it would take
_GRIDS_A_SECOND = 3e6


class Count(NamedTuple):
    """`accepted` counts labelled sets of two-edges, summed over one skeleton from each class."""

    rows: int
    columns: int
    total: int
    rules: str
    engine: str
    accepted: int
    skeletons: int
    automorphisms: tuple[int, ...]
    witness: Grid | None

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        witness = self.witness.written() if self.witness else None
        return self._asdict() | {"automorphisms": list(self.automorphisms), "witness": witness}


class Value(NamedTuple):
    """The largest accepted total lies from `lower` to `upper`.

    `number` names it if the rules are published ones that define a number. `excluded` are the totals that
    were searched in vain; `core_hours` estimates the search of `upper`. `exhaustive` says whether the witness
    came from an exhaustive search and not from annealing. `lower` is None if no grid was accepted at all.
    """

    rows: int
    columns: int
    rules: str
    number: str | None
    lower: int | None
    upper: int | None
    cell_bound: int
    witness: Grid | None
    exhaustive: bool
    excluded: tuple[int, ...]
    core_hours: float | None

    @property
    def upper_reason(self) -> str:
        if not self.excluded:
            return "the cell bound"
        totals = f"{self.excluded[0]}" + (f" to {self.excluded[-1]}" if len(self.excluded) > 1 else "")
        return f"exhaustive search accepts no limited grid with total {totals}, and the cell bound is {self.cell_bound}"

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        witness = self.witness.written() if self.witness else None
        return self._asdict() | {"witness": witness, "excluded": list(self.excluded), "upper_reason": self.upper_reason}


def search(
    rows: int,
    columns: int,
    *,
    total: int | None = None,
    rules: StrPath = rulesets.DEFAULT,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
) -> Grid | None:
    """A confirmed limited admissible grid: with that total, or with the best that is found in time.

    The default time limit is ten minutes with a total and one without. TimeLimit is raised if nothing was
    found by then, which proves nothing. None means that no such grid exists.

    >>> search(5, 4).total
    13
    """
    if total is None:
        best = value(rows, columns, rules=rules, seed=seed, time_limit=time_limit or 60, jobs=jobs)
        if best.witness is None and best.upper is not None:
            raise TimeLimit("no grid was found in time; that does not show that there is none")
        return best.witness
    problem, threads = Problem(rows, columns, rules, "auto"), cores(jobs)
    problem.require_total(total)
    if total > problem.cell_bound:
        return None
    clock = Clock(time_limit or 600)
    try:
        if (campaign := problem.campaign(total, seed)) is None:
            return problem.exhaust(total, Runner(clock, threads, None, None), True).witness
        with task(f"searching for total {total}", clock.seconds, lambda: clock.seconds - clock.left):
            found = campaign.run(inf, clock, threads)
    except TimeLimit:
        raise TimeLimit(f"no grid was found in {clock.seconds:g} s; that does not show that there is none") from None
    return found and problem.confirmed(found, total)


def count(
    rows: int,
    columns: int,
    *,
    total: int,
    rules: StrPath = rulesets.DEFAULT,
    engine: str = "auto",
    time_limit: float | None = None,
    jobs: int | None = None,
    state: StrPath | None = None,
    scheduler: str | None = None,
) -> Count:
    """Count the accepted limited grids with a total, exhaustively.

    >>> count(5, 4, total=13).accepted
    124
    """
    problem, threads = Problem(rows, columns, rules, engine), cores(jobs)
    problem.require_total(total)
    accepted, witness = 0, None
    with open_state(state, problem.describe(command="count", total=total)) as stored:
        if total <= problem.cell_bound:
            outcome = problem.exhaust(total, Runner(Clock(time_limit), threads, scheduler, stored), False)
            accepted, witness = int(outcome.accepted), outcome.witness
    groups = tuple(skeleton.group_order() for skeleton in problem.skeletons)
    return Count(rows, columns, total, problem.rules.name, problem.engine, accepted, len(groups), groups, witness)


class _Interval:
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


def value(
    rows: int,
    columns: int,
    *,
    rules: StrPath = rulesets.DEFAULT,
    engine: str = "auto",
    seed: int = 0,
    time_limit: float | None = 600,
    jobs: int | None = None,
    state: StrPath | None = None,
    scheduler: str | None = None,
) -> Value:
    """The largest total of an accepted limited grid, or the interval that is proved when the time is up.

    >>> found = value(5, 5)
    >>> found.number, found.lower, found.upper
    ('z_RL', 17, 17)
    """
    problem, threads = Problem(rows, columns, rules, engine), cores(jobs)
    with open_state(state, problem.describe(command="value")) as stored:
        interval = _Interval(problem, Runner(Clock(time_limit), threads, scheduler, stored), seed)
        with (
            suppress(TimeLimit),
            task(
                "closing the interval",
                problem.cell_bound - problem.z,
                lambda: problem.cell_bound - problem.z - interval.upper + interval.lower,
            ),
        ):
            interval.close()
    lower, upper, name = interval.lower, interval.upper, problem.rules.name
    return Value(
        rows=rows,
        columns=columns,
        rules=name,
        number=rulesets.NUMBERS[name] if problem.rules.published and name != "rw3" else None,
        lower=lower if interval.witness else None,
        upper=upper if upper >= problem.z else None,
        cell_bound=problem.cell_bound,
        witness=interval.witness and problem.confirmed(interval.witness, lower),
        exhaustive=interval.exhaustive,
        excluded=tuple(range(upper + 1, problem.cell_bound + 1)),
        core_hours=problem.core_hours(upper) if lower < upper else None,
    )
