"""What `compare`, `separate` and `list_rules` return."""

from typing import Any, NamedTuple

from pyzrl.model.grid import Grid
from pyzrl.results.derivation import Derivation
from pyzrl.results.orders import Inclusion
from pyzrl.results.verdicts import Unsound
from pyzrl.results.why_not import Shortfall

__all__ = ["Comparison", "FamilyComparison", "Gain", "RuleInfo", "Separation"]


class Gain(NamedTuple):
    """What one set certifies and the other does not. `shortest` is the shortest derivation of any of it."""

    other: str
    two_edges: tuple[str, ...]
    pairs: tuple[tuple[str, str], ...]
    shortest: Derivation | None

    def to_json(self) -> dict[str, Any]:
        shortest = self.shortest.to_json() if self.shortest else None
        return {
            "other": self.other,
            "two_edges": list(self.two_edges),
            "pairs": list(map(list, self.pairs)),
            "shortest": shortest,
        }


class FamilyComparison(NamedTuple):
    """All members of a family under one rule set.

    `admissible` is True if that is proved for all t, False if a member fails, and None if it is undecided.
    `counterexample` is the least t that fails.
    """

    name: str
    rules: str
    admissible: bool | None
    counterexample: int | None
    conclusion: str


class Comparison(NamedTuple):
    """One grid under one rule set. A figure is None where the set has no closure or no derivations.

    `admissible` is None if the complete closure is undecided, and `note` then says why.
    """

    grid: str
    rules: str
    engine: str
    admissible: bool | None
    two_edges: int
    pairs: int
    resolved: int | None = None
    certified: int | None = None
    measure: str = "transfers"
    mean: float | None = None
    longest: int | None = None
    failed: tuple[str, ...] = ()
    gain: Gain | None = None
    unsound: Unsound | None = None
    note: str = ""
    family: FamilyComparison | None = None
    why_not: Shortfall | None = None

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict() | {
            "unresolved_count": None if self.resolved is None else self.two_edges - self.resolved,
            "open_pairs": None if self.certified is None else self.pairs - self.certified,
            "failed": list(self.failed),
            "gain": self.gain.to_json() if self.gain else None,
            "unsound": self.unsound.to_json() if self.unsound else None,
            "family": self.family._asdict() if self.family else None,
            "why_not": self.why_not.to_json() if self.why_not else None,
        }


class RuleInfo(NamedTuple):
    """A rule set: its file, the number that it bounds if it is a published one, and the cost of each rule.

    The complete closure has neither a file nor rules. `within` and `includes` are those of `Soundness`, for a user's
    file whose proof is in the cache.
    """

    name: str
    file: str | None
    number: str | None
    closure: bool
    rules: dict[str, int]
    within: tuple[str, ...] | None = None
    includes: tuple[str, ...] | None = None

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict() | {
            "within": None if self.within is None else list(self.within),
            "includes": None if self.includes is None else list(self.includes),
        }


class Separation(NamedTuple):
    """`grid` is None if the sets agree on all the shapes in `searched`, which are those ruled out.

    `equal` says that they are proved to agree on every grid. `inclusions` has both directions, the first set's first.
    """

    grid: Grid | None
    accepts: str | None
    rejects: str | None
    searched: tuple[tuple[int, int], ...]
    statement: str
    equal: bool = False
    inclusions: tuple[Inclusion, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict() | {
            "grid": self.grid.written() if self.grid else None,
            "searched": list(map(list, self.searched)),
            "inclusions": [inclusion.to_json() for inclusion in self.inclusions],
        }
