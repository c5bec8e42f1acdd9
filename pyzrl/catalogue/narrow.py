"""Up to three columns, where the value lies below the cell bound for every m. The arguments are in the manual."""

from collections.abc import Iterator
from math import comb

from pyzrl.model.criteria import IRREDUCIBLE, RW3
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid, require_size
from pyzrl.model.question import LIMITED, Question
from pyzrl.results.bounds import Bound
from pyzrl.results.reasons import FirstRowAndColumn, ThreeColumns, TwoColumns

__all__ = ["narrow_bounds", "narrow_family", "narrow_grid"]


def narrow_bounds(question: Question) -> Iterator[Bound]:
    m, n = question.shape
    z_2 = Question(m, n, LIMITED, IRREDUCIBLE)
    if n <= 2:
        yield Bound(Question(m, n, LIMITED, RW3), m + comb(n, 2), FirstRowAndColumn())
    if n == 2:
        yield Bound(z_2, m + 1, TwoColumns(basis="cited"))
    if n == 3:
        yield Bound(z_2, 2 * m, ThreeColumns(basis="cited"))


def narrow_grid(rows: int, columns: int) -> Grid:
    """One-edges in the first row and the first column, and holes elsewhere.

    >>> narrow_grid(3, 2).written()
    [['*', '*'], ['*', '.'], ['*', '.']]
    """
    require_size(rows, columns)
    return Grid([["*"] * columns, *[["*"] + ["."] * (columns - 1)] * (rows - 1)])


def narrow_family(columns: int) -> Family:
    """Those grids for all m >= columns."""
    holes = ["."] * (columns - 1)
    return Family([*narrow_grid(columns, columns).written(), ["U_i", *holes]])
