"""Why a bound holds. Each kind of reason knows its side, what it rests on, and its one sentence."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal

from pyzrl.model.grid import Grid
from pyzrl.results.theorems import THREE_COLUMNS

if TYPE_CHECKING:
    from pyzrl.results.bounds import Bound

__all__ = [
    "BareSkeleton",
    "Basis",
    "CellBound",
    "Design",
    "Exclusion",
    "FamilyMember",
    "FirstRowAndColumn",
    "Reason",
    "RejectedSkeleton",
    "RomanBound",
    "Room",
    "ThreeColumns",
    "TwoColumns",
    "Witness",
]

#: certified: the checker replays a proof of it. cited: it rests on a paper, or on an argument in the manual.
#: searched: a program has found it, and no checker has replayed that.
Basis = Literal["certified", "cited", "searched"]


@dataclass(frozen=True, kw_only=True)
class Reason:
    name: ClassVar[str]
    side: ClassVar[Literal["lower", "upper"]] = "upper"
    basis: Basis = "certified"

    def in_words(self, bound: Bound) -> str:
        """What follows "Upper bound:" or "Lower bound:"."""
        raise NotImplementedError


@dataclass(frozen=True)
class Witness(Reason):
    name, side = "witness", "lower"
    grid: Grid
    command: str | None = None  # that found it, if it is stored
    by_exhaustion: bool = False

    def in_words(self, bound: Bound) -> str:
        return f"this confirmed grid, with total {bound.total}"


@dataclass(frozen=True)
class FamilyMember(Reason):
    name, side = "family", "lower"
    family: str
    t: int

    def in_words(self, bound: Bound) -> str:
        return f"the member t = {self.t} of the stored family {self.family}"


@dataclass(frozen=True)
class Design(Reason):
    name, side = "design", "lower"

    def in_words(self, bound: Bound) -> str:
        return "the grid of the stored design"


@dataclass(frozen=True)
class FirstRowAndColumn(Reason):
    name, side = "first row and column", "lower"

    def in_words(self, bound: Bound) -> str:
        return "one-edges in the first row and the first column, and no two-edge"


@dataclass(frozen=True)
class BareSkeleton(Reason):
    """For a shape of which we have no limited grid."""

    name, side = "skeleton", "lower"

    def in_words(self, bound: Bound) -> str:
        least = "z({},{}) >= {}".format(*bound.question.shape, bound.total)
        return f"an extremal skeleton with no two-edges, since {least}"


@dataclass(frozen=True)
class CellBound(Reason):
    name = "cell bound"
    z_source: str | None = None

    def in_words(self, bound: Bound) -> str:
        return "the cell bound"


@dataclass(frozen=True)
class RomanBound(Reason):
    """The cell bound where z(m,n) is only known to lie in an interval."""

    name = "Roman's bound"
    z_between: tuple[int, int]

    def in_words(self, bound: Bound) -> str:
        return f"the cell bound for {self.z_between[1]} one-edges, which is Roman's bound on z"


@dataclass(frozen=True)
class Room(Reason):
    name = "room"

    def in_words(self, bound: Bound) -> str:
        return f"the skeleton has room for the total {bound.total}"


@dataclass(frozen=True)
class RejectedSkeleton(Reason):
    name = "rejected skeleton"

    def in_words(self, bound: Bound) -> str:
        return "the rules reject the two-edges that the skeleton has"


@dataclass(frozen=True)
class TwoColumns(Reason):
    name = "two columns"

    def in_words(self, bound: Bound) -> str:
        return "a two-edge would make three of the rows reducible, since z_2(3,2) = 4"


@dataclass(frozen=True)
class ThreeColumns(Reason):
    name = "three columns"

    def in_words(self, bound: Bound) -> str:
        return THREE_COLUMNS


@dataclass(frozen=True)
class Exclusion(Reason):
    """An exhaustive search of each total above the bound, up to the bound that was known `before`."""

    name = "exclusion"
    before: Bound
    # What the table records of a stored one.
    command: str | None = None
    certificate: dict[str, Any] | None = None
    core_hours: float | None = None

    def in_words(self, bound: Bound) -> str:
        question, first, last = bound.question, bound.total + 1, self.before.total
        totals = f"{first}" if first == last else f"{first} to {last}"
        found = "proves reducible every" if question.asks_for_irreducible else "accepts no"
        grid = "grid" if question.given else f"{question.kind} grid"
        rest = self.before.in_words()
        if isinstance(self.before.reason, CellBound):
            rest = f"the cell bound is {last}"
        return f"exhaustive search {found} {grid} with total {totals}, and {rest}"
