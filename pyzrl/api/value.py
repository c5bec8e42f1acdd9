"""`value`: the largest total of a shape."""

import os

from pyzrl import rulesets
from pyzrl.api.certify import certify
from pyzrl.discovery.formulas import FAMILY_RULES, covering, member_for
from pyzrl.discovery.runs import Runner
from pyzrl.discovery.state import open_state
from pyzrl.discovery.stored import witness_at_cell_bound
from pyzrl.engines import NATIVE_RULES
from pyzrl.formats import read_family, stored_families
from pyzrl.model.bounds import cell_bound
from pyzrl.model.theorems import Formula, target_total
from pyzrl.model.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, require_writable
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import cores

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
    certificate: StrPath | None = None,
) -> Value:
    """The largest total of an accepted limited grid, or the interval that is proved when the time is up.

    A stored family, or a stored grid at the cell bound, gives the answer at once; but not with `from_scratch`, or if
    an engine is named. `certificate` is a file for the proof of both bounds; the time limit is not for writing that.

    >>> found = value(5, 5)
    >>> found.number, found.lower, found.upper
    ('z_RL', 17, 17)
    """
    clock, threads = Clock(time_limit), cores(jobs)
    if certificate is not None:
        require_writable(certificate)
    may_look_up = not from_scratch and engine == "auto"
    known = None
    if may_look_up and rules in FAMILY_RULES and (covered := covering(rows, columns)):
        known = _from_family(rows, columns, str(rules), *covered)
        if certificate is None:
            return known
        if known.witness is None:
            tell(
                f"the witness is too large to write out, so the certificate is that of the whole family {known.family}"
            )
            certify(read_family(stored_families()[covered[0].name]), certificate)
            return known
    from pyzrl.discovery.interval import closed_interval  # these load numba, which a stored family does not need
    from pyzrl.discovery.problem import Problem

    problem = Problem(rows, columns, rules, engine)
    if certificate is not None and problem.native not in NATIVE_RULES:
        raise InputError(f"a value has a certificate under {', '.join(NATIVE_RULES)}, from the native engine")
    start = known.witness if known else witness_at_cell_bound(rules, rows, columns) if may_look_up else None
    with open_state(state, problem.describe(command="value")) as stored:
        runner = Runner(clock, threads, scheduler, stored)
        found = known if known and not problem.exhaustible else closed_interval(problem, runner, seed, start)
        if certificate is not None and found.witness:
            from pyzrl.discovery.exclusion.certificate import write_value

            upper = problem.cell_bound - len(found.excluded)
            proved, _ = write_value(problem, found.witness, upper, runner._replace(clock=Clock(None)), certificate)
            tell(f"wrote {os.fspath(certificate)}, and the checker has replayed it: {proved.statement}")
    return found
