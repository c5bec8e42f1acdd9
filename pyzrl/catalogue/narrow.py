"""One and two columns, where no two-edge helps. The argument is in docs/results.md."""

from math import comb

from pyzrl.catalogue.design import DESIGN_RULES
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.files import StrPath

__all__ = ["is_narrow", "narrow_family", "narrow_grid", "narrow_total"]


def is_narrow(rules: StrPath, rows: int, columns: int) -> bool:
    return rules in DESIGN_RULES and min(rows, columns) in (1, 2)


def narrow_total(rows: int, columns: int) -> int:
    return max(rows, columns) + comb(min(rows, columns), 2)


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
