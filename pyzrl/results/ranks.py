"""What `rank` and `refute` return."""

from fractions import Fraction
from math import sqrt
from typing import Any, NamedTuple

from pyzrl.model import display
from pyzrl.model.board import HOLE, Cell
from pyzrl.model.grid import Grid
from pyzrl.results.derivation import Derivation

__all__ = ["Coefficient", "Rank", "Refutation", "Square"]


class Coefficient(NamedTuple):
    """The number rational + share * sqrt(root)."""

    rational: Fraction
    share: Fraction = Fraction(0)
    root: int = 0

    def __float__(self) -> float:
        return float(self.rational) + float(self.share) * sqrt(self.root)

    def __str__(self) -> str:
        """
        >>> print(Coefficient(Fraction(1), Fraction(-1, 2), 3), Coefficient(Fraction(0), Fraction(1), 2))
        1 - sqrt(3)/2 sqrt(2)
        """
        if not self.share:
            return str(self.rational)
        top, bottom = abs(self.share).as_integer_ratio()
        surd = f"{top}*" * (top > 1) + f"sqrt({self.root})" + f"/{bottom}" * (bottom > 1)
        sign = "-" if self.share < 0 else "+"
        return f"{self.rational} {sign} {surd}" if self.rational else sign.strip("+") + surd

    def negated(self) -> "Coefficient":
        return Coefficient(-self.rational, -self.share, self.root)


class Square(NamedTuple):
    """weight * (the sum of coefficient * x_r y_c over the terms)^2."""

    weight: Coefficient
    terms: tuple[tuple[Cell, Coefficient], ...]


class Rank(NamedTuple):
    """`irreducible` is None if the grid is undecided; `tried` then says what was done.

    In a reducible grid the squares of the edges `replaced` are a sum of fewer. `method` says how that is proved:
    "exact", with such `squares`; "enclosure", where true coefficients lie within `radius` of those in `squares`;
    or "signs", where `relation` has products of two edges that cancel, and no squares are given.
    An irreducible grid has the method "ties" if the complete closure accepts it and `signed` does not.
    """

    grid: Grid
    irreducible: bool | None
    conclusion: str
    method: str | None = None
    replaced: tuple[str, ...] = ()
    squares: tuple[Square, ...] = ()
    radius: float | None = None
    relation: tuple[tuple[str, str, int], ...] = ()
    tried: tuple[str, ...] = ()

    @property
    def part(self) -> tuple[list[int], list[int], Grid] | None:
        """The rows and columns of the replaced edges, and the grid of those edges alone."""
        cells = {cell for label in self.replaced for cell in self.grid.cells_of(label)}
        if not cells:
            return None
        rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
        entries = self.grid.entries
        return rows, columns, Grid([entries[r - 1][c - 1] if (r, c) in cells else HOLE for c in columns] for r in rows)

    def _repr_html_(self) -> str:
        return display.draw("rank_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints. Exact numbers are text, such as "sqrt(3)/2"; enclosed ones are numbers."""
        number = str if self.radius is None else float
        squares = [
            {"weight": number(weight), "terms": [{"cell": list(at), "coefficient": number(x)} for at, x in terms]}
            for weight, terms in self.squares
        ]
        part = self.part
        return {
            "irreducible": self.irreducible,
            "rows": self.grid.rows,
            "columns": self.grid.columns,
            "edges": self.grid.total,
            "conclusion": self.conclusion,
            "method": self.method,
            "replaced": list(self.replaced),
            "squares": squares,
            "radius": self.radius,
            "relation": list(map(list, self.relation)),
            "part": part and {"rows": part[0], "columns": part[1], "grid": part[2].written()},
            "tried": list(self.tried),
        }


class Refutation(NamedTuple):
    """`rank` is that of a smallest grid that the rules accept and that is reducible, or None if none was found.

    `derivation` is one by the rules of a claim that is false in the shorter sum. All grids of the shapes `searched`
    were tried; of those, the rules accept the `undecided` ones, which may or may not be reducible.
    `sound` is True if the rules are proved sound, which rules out every shape, and False if they are shown unsound.
    """

    rules: str
    rank: Rank | None
    derivation: Derivation | None
    searched: tuple[tuple[int, int], ...]
    undecided: tuple[Grid, ...]
    complete: bool
    statement: str
    sound: bool | None = None

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "refuted": self.rank is not None,
            "rules": self.rules,
            "grid": self.rank.grid.written() if self.rank else None,
            "rank": self.rank.to_json() if self.rank else None,
            "derivation": self.derivation.to_json() if self.derivation else None,
            "searched": list(map(list, self.searched)),
            "undecided": [grid.written() for grid in self.undecided],
            "complete": self.complete,
            "statement": self.statement,
            "sound": self.sound,
        }
