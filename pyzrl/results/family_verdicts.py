"""What `check` returns for a family."""

from typing import Any, NamedTuple

from pyzrl.model import display
from pyzrl.model.family import Family
from pyzrl.results.verdicts import Check

__all__ = ["FamilyCheck", "Method"]


class Method(NamedTuple):
    """The size of a proof, or of the last attempt at one. Types cover the members from `first` on."""

    depth: int
    period: int
    first: int
    types: int
    inductions: int


class FamilyCheck(NamedTuple):
    """A verdict on all members from `asked` on: True if proved, False if one fails, None if undecided.

    `start` is the t from which all members are proved, if there is one; JSON calls it `from`. `failure` is the
    verdict on the least member that fails, the `counterexample`. `checked` lists the members that were checked
    one by one, and `failing` those of them that fail. `left` has some of the types that got no step.
    For a user's rules, `proved_under` is the built-in set whose proof the checker has replayed.
    """

    family: Family
    rules: str
    asked: int
    admissible: bool | None
    start: int | None
    counterexample: int | None
    failure: Check | None
    checked: tuple[int, ...]
    failing: tuple[int, ...]
    method: Method | None
    types_left: int
    left: tuple[str, ...]
    conclusion: str
    outside_facts: tuple[str, ...]
    proved_under: str | None = None

    def _repr_html_(self) -> str:
        return display.draw("family_verdict_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "admissible": self.admissible,
            "from": self.start,
            "counterexample": self.counterexample,
            "conclusion": self.conclusion,
            "outside_facts": list(self.outside_facts),
            "rules": self.rules,
            "proved_under": self.proved_under,
            "asked": self.asked,
            "columns": self.family.columns,
            "fixed_rows": self.family.fixed_rows,
            "block_rows": self.family.block_rows,
            "failure": self.failure.to_json() if self.failure else None,
            "checked": list(self.checked),
            "failing": list(self.failing),
            "method": self.method._asdict() if self.method else None,
            "types_left": self.types_left,
            "left": list(self.left),
        }
