"""An audit of Xi and Chang, "A Twelve-Row Seed and a One-Row Extension for Five-Column Recursive-Line
Zarankiewicz Numbers", from the rectangle paths that it prints.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from pyzrl import rulesets
from pyzrl.certifying import certificate_lines, replay, replay_own
from pyzrl.family import family
from pyzrl.files import StrPath
from pyzrl.paper.printed_proof import Stuck, printed_certificate
from pyzrl.paper.symbolic import TableCheck, check_tables
from pyzrl.paper.tables import read_tables
from pyzrl.progress import counted

__all__ = ["LARGE", "USUAL", "Audit", "audit"]

USUAL = (12, 13, 14, 15, 20)
LARGE = (*range(12, 41), 50, 60, 80, 100)


class Run(NamedTuple):
    """The steps of the two certificates for one m; None where one failed."""

    m: int
    proof_order: int | None
    full_closure: int | None


class Audit(NamedTuple):
    """What was checked. Each of the `problems` names its table row."""

    tables: tuple[TableCheck, ...]
    runs: tuple[Run, ...]
    problems: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.problems

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "passed": self.passed,
            "symbolic": [{**table._asdict(), "problems": list(table.problems)} for table in self.tables],
            "runs": [run._asdict() for run in self.runs],
            "problems": list(self.problems),
        }


def audit(rows: Iterable[int] = USUAL, *, tables: StrPath | None = None) -> Audit:
    """Check the tables symbolically, and for each m in `rows` the printed proof and the full closure."""
    printed = read_tables(tables)
    grids = [family(m) for m in dict.fromkeys(rows)]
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
    return Audit(tuple(checks), tuple(runs), tuple(problems))
