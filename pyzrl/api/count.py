"""`count`: all the accepted limited grids with one total."""

from pyzrl import rulesets
from pyzrl.api.own_skeleton import count_on, read_skeleton, require_shape
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.state import open_state
from pyzrl.formats import SkeletonSource
from pyzrl.results.values import Count
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.overwriting import require_separate
from pyzrl.runtime.processes import cores

__all__ = ["count"]


@taking_integers
def count(
    rows: int | None = None,
    columns: int | None = None,
    *,
    skeleton: SkeletonSource | None = None,
    total: int,
    rules: StrPath = rulesets.DEFAULT,
    engine: str = "auto",
    time_limit: float | None = None,
    jobs: int | None = None,
    state: StrPath | None = None,
    scheduler: str | None = None,
    number: str | None = None,
) -> Count:
    """Count the accepted limited grids with a total, exhaustively.

    With `number="z_2"` it counts those without dependent products, which is the filter of Lofberg and Qi.
    With a `skeleton` in place of the shape, it counts the ways to add two-edges to that grid.

    >>> count(5, 4, total=13).accepted
    124
    """
    require_separate([("the skeleton", skeleton), ("the rules", rules)], [("the state", state)])
    if skeleton is not None:
        start, runner = read_skeleton(skeleton, rows, columns), Runner(Clock(time_limit), cores(jobs), scheduler, None)
        rules = rulesets.rules_for(number, rules)
        return count_on(start, total, rules, runner, number=number, engine=engine, state=state)
    rows, columns = require_shape(rows, columns)
    if number in rulesets.ANY_SKELETON_NUMBERS:
        raise InputError(f"a count is of limited grids, so it does not take {number}; `value` and `search` do")
    clock = Clock(time_limit)
    problem, threads = Problem(rows, columns, rulesets.rules_for(number, rules), engine, clock), cores(jobs)
    if number == "z_2":
        problem.take_all_as_resolved()
    problem.require_total(total)
    accepted, witness = 0, None
    with open_state(state, problem.describe(command="count", total=total)) as stored:
        if total <= problem.cell_bound:
            outcome = problem.exhaust(total, Runner(clock, threads, scheduler, stored), False)
            accepted, witness = int(outcome.accepted), outcome.witness
    skeletons = problem.all_skeletons()
    if skeletons is None:
        raise TooLarge(
            f"no limited grid has the total {total}, for the cell bound is {problem.cell_bound}; "
            f"but a count lists its skeletons, and {rows} x {columns} has too many"
        )
    groups = []
    for listed in skeletons:
        if not problem.exhaustible:  # there may be thousands, and no finished search is lost
            clock.check()
        groups.append(listed.group_order())
    return Count(
        rows=rows,
        columns=columns,
        total=total,
        rules="z_2" if number == "z_2" else problem.rules.name,
        engine=problem.engine,
        accepted=accepted,
        skeletons=len(groups),
        automorphisms=tuple(groups),
        witness=witness,
        assumption=problem.assumption,
    )
