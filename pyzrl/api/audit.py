"""`audit`: check the proof of Xi and Chang."""

from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.api.check import check_family
from pyzrl.model.kt import kt_family, kt_grid
from pyzrl.paper.printed_proof import Stuck, printed_certificate
from pyzrl.paper.symbolic import check_tables
from pyzrl.paper.tables import read_tables
from pyzrl.proofs.certifying import certificate_lines, replay, replay_own
from pyzrl.results.audits import Audit, Run
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import whole
from pyzrl.runtime.progress import counted

__all__ = ["LARGE", "USUAL", "audit"]

USUAL = (12, 13, 14, 15, 20)
LARGE = (*range(12, 41), 50, 60, 80, 100)


def audit(rows: Iterable[int] = USUAL, *, tables: StrPath | None = None) -> Audit:
    """Check the proof of Xi and Chang: its tables symbolically, its steps on some grids, and its theorem.

    Parameters
    ----------
    rows
        The values of m for which the printed proof is followed and the closure is computed.
    tables
        A file of tables to check in place of the paper's.

    Returns
    -------
    Audit
        Its `problems` are empty if every check passed.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    """
    printed = read_tables(tables)
    grids = [kt_grid(m) for m in dict.fromkeys(whole(m, "rows") for m in rows)]
    checks = check_tables(printed)
    problems = [problem for check in checks for problem in check.problems]
    runs = []
    for grid in counted(grids, "audit", len(grids)):
        closure = replay_own(certificate_lines(grid, rulesets.load(), "auto", None))
        if not closure.admissible:
            problems.append(f"m = {grid.rows}, full closure: the grid is not admissible")
        try:
            followed = replay(printed_certificate(grid, printed))
            steps, error = followed.steps, followed.error
        except Stuck as stuck:
            steps, error = None, str(stuck)
        if error:
            problems.append(f"m = {grid.rows}, proof order: {error}")
        runs.append(Run(grid.rows, steps, closure.steps if closure.admissible else None))
    family = check_family(kt_family(), rulesets.load(), 0, "auto", None)
    if not family.admissible:
        problems.append(f"all m: {family.conclusion}")
    return Audit(tuple(checks), tuple(runs), tuple(problems), family.conclusion if family.admissible else None)
