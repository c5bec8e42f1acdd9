"""What `audit` returns."""

from typing import Any, NamedTuple

__all__ = ["Audit", "Run", "TableCheck"]


class TableCheck(NamedTuple):
    """One table: where it holds, what was counted, and what is wrong."""

    table: str
    holds_for: str
    summary: str
    problems: tuple[str, ...]


class Run(NamedTuple):
    """The steps of the two certificates for one m; None where one failed."""

    m: int
    proof_order: int | None
    full_closure: int | None


class Audit(NamedTuple):
    """What was checked. Each of the `problems` names its table row. `theorem` is what our own proof gives."""

    tables: tuple[TableCheck, ...]
    runs: tuple[Run, ...]
    problems: tuple[str, ...]
    theorem: str | None = None

    @property
    def passed(self) -> bool:
        return not self.problems

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "passed": self.passed,
            "symbolic": [{**table._asdict(), "problems": list(table.problems)} for table in self.tables],
            "runs": [run._asdict() for run in self.runs],
            "theorem": self.theorem,
            "problems": list(self.problems),
        }
