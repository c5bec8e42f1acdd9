"""The classical number z(m,n), and the cell bound."""

from math import comb

from pyzrl.checkers.classical import classical, most_one_edges
from pyzrl.model.grid import Grid

__all__ = ["cell_bound", "classical_z", "is_limited", "is_wide", "most_one_edges", "total_bound", "z_source"]

_MOST_COLUMNS_LISTED = 8


def classical_z(m: int, n: int) -> int | None:
    """The most cells of an m x n grid that hold no C4; None where that is not known to us.

    >>> classical_z(7, 7), classical_z(5, 13), classical_z(9, 9), classical_z(40, 16)
    (21, 23, 29, None)
    """
    known = classical(m, n)
    return known[0] if known else None


def is_wide(m: int, n: int) -> bool:
    """Whether n >= 9 and m < C(n,2), for the shape or its transpose. The skeletons of such a shape are not listed."""
    return min(m, n) > _MOST_COLUMNS_LISTED and max(m, n) < comb(min(m, n), 2)


def z_source(m: int, n: int) -> str | None:
    """Whom we cite for z(m,n), where neither counting nor our list of skeletons shows it."""
    return most_one_edges(m, n)[1] if is_wide(m, n) else None


def cell_bound(m: int, n: int) -> int | None:
    """The largest total that a limited grid has room for."""
    z = classical_z(m, n)
    return None if z is None else (m * n + z) // 2


def total_bound(m: int, n: int) -> int:
    """No C4-free grid has a larger total. Where z(m,n) is known, this is the cell bound."""
    return (m * n + most_one_edges(m, n)[0]) // 2


def is_limited(grid: Grid) -> bool | None:
    """Whether the one-edges hold no C4 and number z(m,n); None if only an unknown z(m,n) could tell.

    One-edges that meet Roman's bound show z(m,n) themselves.
    """
    if grid.c4() is not None:
        return False
    if grid.one_edges == most_one_edges(grid.rows, grid.columns)[0]:
        return True
    return None if classical_z(grid.rows, grid.columns) is None else False
