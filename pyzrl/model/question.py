"""What `value`, `search`, `count` and `table` ask: the largest total over a set of skeletons, under a criterion."""

from typing import Literal, NamedTuple

from pyzrl.model.bounds import is_limited
from pyzrl.model.criteria import IRREDUCIBLE, RW3PLUS, SIGNED, STRONG, WEAK, Criterion
from pyzrl.model.grid import Grid

__all__ = ["C4_FREE", "LIMITED", "NUMBERS", "Kind", "Question", "number_bounded_by"]

#: A kind of grid: one with z(m,n) one-edges and no C4, or one with any one-edges that hold no C4.
Kind = Literal["limited", "C4-free"]
LIMITED: Kind = "limited"
C4_FREE: Kind = "C4-free"

#: The Zarankiewicz numbers. Of two that are comparable, the lesser comes first.
NUMBERS: dict[str, tuple[Kind, Criterion]] = {
    "z_L": (LIMITED, STRONG),
    "z_wL": (LIMITED, WEAK),
    "z_RL": (LIMITED, RW3PLUS),
    "z_SL": (LIMITED, SIGNED),
    "z_2": (LIMITED, IRREDUCIBLE),
    "z_A": (C4_FREE, STRONG),
    "z_2A": (C4_FREE, IRREDUCIBLE),
}


def number_bounded_by(kind: Kind, criterion: Criterion) -> str | None:
    """The least number over grids of this kind that an accepted one bounds from below.

    >>> number_bounded_by(LIMITED, RW3PLUS), number_bounded_by(C4_FREE, RW3PLUS), number_bounded_by(C4_FREE, WEAK)
    ('z_RL', 'z_2A', None)
    """
    numbers = (name for name, (over, under) in NUMBERS.items() if over == kind and criterion.is_within(under))
    return next(numbers, None)


class Question(NamedTuple):
    """`skeletons` is a kind of grid, or one C4-free grid whose edges are all kept."""

    rows: int
    columns: int
    skeletons: Kind | Grid
    criterion: Criterion

    @property
    def shape(self) -> tuple[int, int]:
        """The tall form of the shape. Transposing changes no verdict of a built-in criterion."""
        return max(self.rows, self.columns), min(self.rows, self.columns)

    @property
    def given(self) -> Grid | None:
        """The one skeleton, if the question is about one."""
        return self.skeletons if isinstance(self.skeletons, Grid) else None

    @property
    def kind(self) -> Kind:
        """What every grid that counts is."""
        if isinstance(self.skeletons, Grid):
            return LIMITED if is_limited(self.skeletons) else C4_FREE
        return self.skeletons

    @property
    def asks_for_irreducible(self) -> bool:
        return self.criterion == IRREDUCIBLE

    @property
    def number(self) -> str | None:
        """The name of the answer, if it has one."""
        if self.criterion.outside_fact:
            return None
        for name, (kind, criterion) in NUMBERS.items():
            if kind == self.skeletons and criterion.is_same_as(self.criterion):
                return name
        return None

    def is_within(self, other: "Question") -> bool:
        """Whether every grid that counts here counts for `other`. Lower bounds pass up this order, upper ones down."""
        fits = other.skeletons in (self.skeletons, self.kind, C4_FREE)
        return self.shape == other.shape and fits and self.criterion.is_within(other.criterion)

    def oriented(self, grid: Grid) -> Grid:
        """The grid or its transpose, whichever has the shape that was asked for."""
        return grid if grid.rows == self.rows else grid.transposed()

    def in_words(self) -> str:
        """The answer's name, or what it is."""
        if self.number:
            return f"{self.number}({self.rows},{self.columns})"
        grid = "a grid on this skeleton" if self.given else f"a {self.kind} {self.rows} x {self.columns} grid"
        return f"the largest total of {grid} under {self.criterion.name}"
