"""`value`: the largest total of a shape."""

from contextlib import suppress

from pyzrl import rulesets
from pyzrl.discovery.interval import Interval
from pyzrl.discovery.problem import Problem, cores
from pyzrl.discovery.runs import Runner
from pyzrl.discovery.state import open_state
from pyzrl.model.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import task

__all__ = ["value"]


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
    clock = Clock(time_limit)
    problem, threads = Problem(rows, columns, rules, engine), cores(jobs)
    with open_state(state, problem.describe(command="value")) as stored:
        interval = Interval(problem, Runner(clock, threads, scheduler, stored), seed)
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
        assumption=problem.assumption,
    )
