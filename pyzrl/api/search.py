"""`search`: find a limited admissible grid."""

from math import inf

from pyzrl import rulesets
from pyzrl.api.value import value
from pyzrl.catalogue.formulas import FAMILY_RULES, covering, member_for, proved_again
from pyzrl.catalogue.values import stored_witness
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.model.bounds import cell_bound
from pyzrl.model.grid import Grid
from pyzrl.results.theorems import target_total
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import cores
from pyzrl.runtime.progress import task

__all__ = ["search"]


@taking_integers
def search(
    rows: int,
    columns: int,
    *,
    total: int | None = None,
    rules: StrPath = rulesets.DEFAULT,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    from_scratch: bool = False,
) -> Grid | None:
    """A confirmed limited admissible grid: with that total, or with the best that is found in time.

    The default time limit is ten minutes with a total and one without. TimeLimit is raised if nothing was
    found by then, which proves nothing. None means that no such grid exists; under a user's rules that
    assumes that permuting rows and columns changes no verdict, which is tested but not proved.
    A member of a stored family, or a grid of the table, is returned if one fits,
    unless `from_scratch`.

    >>> search(5, 4).total
    13
    """
    clock, threads = Clock(time_limit or 600), cores(jobs)
    if not from_scratch and rules in FAMILY_RULES and (covered := covering(rows, columns)):
        formula, t = covered
        if total in (None, target_total(max(rows, columns), formula.columns)):
            member = member_for(formula, t, rows)
            if not proved_again(formula):
                raise Disagreement(f"the stored family {formula.name} is not confirmed")
            tell(f"this is the member t = {t} of the stored family {formula.name}; --from-scratch searches")
            return member
    if (
        not from_scratch
        and (stored := stored_witness(rules, rows, columns))
        and stored.total == (total or cell_bound(rows, columns))
    ):
        tell("this grid is from the table; --from-scratch searches")
        return Problem(rows, columns, rules, "auto").confirmed(stored, stored.total)
    if total is None:
        best = value(rows, columns, rules=rules, seed=seed, time_limit=time_limit or 60, jobs=jobs, from_scratch=True)
        if best.witness is None and best.upper is not None:
            raise TimeLimit("no grid was found in time; that does not show that there is none")
        if best.assumption and best.lower == best.upper:
            tell(f"no better grid is accepted. {best.assumption}")
        return best.witness
    if min(rows, columns) > 0 and total > (cell_bound(rows, columns) or inf):
        return None
    problem = Problem(rows, columns, rules, "auto")
    problem.require_total(total)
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
