"""`search`: find a limited admissible grid."""

from math import inf

from pyzrl import rulesets
from pyzrl.api.value import value
from pyzrl.discovery.problem import Problem, cores
from pyzrl.discovery.runs import Runner
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import task

__all__ = ["search"]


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
    found by then, which proves nothing. None means that no such grid exists; under a user's rules that
    assumes that permuting rows and columns changes no verdict, which is tested but not proved.

    >>> search(5, 4).total
    13
    """
    if total is None:
        best = value(rows, columns, rules=rules, seed=seed, time_limit=time_limit or 60, jobs=jobs)
        if best.witness is None and best.upper is not None:
            raise TimeLimit("no grid was found in time; that does not show that there is none")
        if best.assumption and best.lower == best.upper:
            tell(f"no better grid is accepted. {best.assumption}")
        return best.witness
    clock = Clock(time_limit or 600)
    problem, threads = Problem(rows, columns, rules, "auto"), cores(jobs)
    problem.require_total(total)
    if total > problem.cell_bound:
        return None
    try:
        if (campaign := problem.campaign(total, seed)) is None:
            witness = problem.exhaust(total, Runner(clock, threads, None, None), True).witness
            if witness is None and problem.assumption:
                tell(f"no grid is accepted. {problem.assumption}")
            return witness
        with task(f"searching for total {total}", clock.seconds, lambda: clock.seconds - clock.left):
            found = campaign.run(inf, clock, threads)
    except TimeLimit:
        raise TimeLimit(f"no grid was found in {clock.seconds:g} s; that does not show that there is none") from None
    return found and problem.confirmed(found, total)
