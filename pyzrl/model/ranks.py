"""What `rank` and `refute` return."""

from fractions import Fraction
from typing import Any, NamedTuple

from pyzrl.model.board import HOLE, Cell
from pyzrl.model.derivation import Derivation
from pyzrl.model.grid import Grid

__all__ = ["Rank", "Refutation", "Square"]


class Square(NamedTuple):
    """weight * (the sum of coefficient * x_r y_c over the terms)^2."""

    weight: Fraction
    terms: tuple[tuple[Cell, Fraction], ...]


class Rank(NamedTuple):
    """`irreducible` is None if the grid is undecided; `tried` then says what was done.

    In a reducible grid the squares of the edges `replaced` are a sum of fewer. `method` says how that is proved:
    "rational", with exact `squares`; "enclosure", where true coefficients lie within `radius` of those in `squares`;
    or "signs", where `relation` has products of two edges that cancel, and no squares are given.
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

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints. Exact numbers are text, such as "1/2"; enclosed ones are numbers."""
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
    """

    rules: str
    rank: Rank | None
    derivation: Derivation | None
    searched: tuple[tuple[int, int], ...]
    undecided: tuple[Grid, ...]
    complete: bool
    statement: str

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
        }
