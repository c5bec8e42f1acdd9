"""`value`: the largest total of a shape."""

from contextlib import suppress

from pyzrl import rulesets
from pyzrl.discovery.formulas import FAMILY_RULES, covering, member_for
from pyzrl.discovery.runs import Runner
from pyzrl.discovery.state import open_state
from pyzrl.discovery.stored import witness_at_cell_bound
from pyzrl.model.bounds import cell_bound
from pyzrl.model.theorems import Formula, target_total
from pyzrl.model.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.processes import cores
from pyzrl.runtime.progress import task

__all__ = ["value"]


_MOST_CELLS_SHOWN = 5000


def _from_family(rows: int, columns: int, rules: str, formula: Formula, t: int) -> Value:
    total = target_total(max(rows, columns), formula.columns)
    return Value(
        rows=rows,
        columns=columns,
        rules=rules,
        number=rulesets.NUMBERS[rules],
        lower=total,
        upper=total,
        cell_bound=cell_bound(rows, columns) or 0,
        witness=member_for(formula, t, rows) if rows * columns <= _MOST_CELLS_SHOWN else None,
        exhaustive=False,
        excluded=(),
        core_hours=None,
        family=formula.name,
        t=t,
    )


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
    from_scratch: bool = False,
) -> Value:
    """The largest total of an accepted limited grid, or the interval that is proved when the time is up.

    A stored family, or a stored grid at the cell bound, gives the answer at once; but not with `from_scratch`, or if
    an engine is named.

    >>> found = value(5, 5)
    >>> found.number, found.lower, found.upper
    ('z_RL', 17, 17)
    """
    clock = Clock(time_limit)
    threads = cores(jobs)
    may_look_up = not from_scratch and engine == "auto"
    if may_look_up and rules in FAMILY_RULES and (covered := covering(rows, columns)):
        return _from_family(rows, columns, str(rules), *covered)
    from pyzrl.discovery.interval import Interval  # these load numba, which a stored family does not need
    from pyzrl.discovery.problem import Problem

    problem = Problem(rows, columns, rules, engine)
    with open_state(state, problem.describe(command="value")) as stored:
        interval = Interval(problem, Runner(clock, threads, scheduler, stored), seed)
        if may_look_up and (witness := witness_at_cell_bound(rules, rows, columns)):
            interval.start_from(witness)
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
