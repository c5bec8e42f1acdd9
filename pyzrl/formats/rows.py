"""A grid as a list of rows, from Python or from JSON."""

from collections.abc import Iterable, Mapping, Set
from numbers import Number
from typing import Any

from pyzrl.formats.layout import Drawn, Line, Reading, grid_in, within_limit
from pyzrl.runtime.errors import InputError

__all__ = ["read", "table_of"]


def _items(given: Any, what: str) -> Iterable[Any]:
    given = given.to_numpy() if hasattr(given, "to_numpy") else given  # a data frame would give its headings
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, Mapping | Set | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{what}, not {given!r:.40}")
    return given


def _row(row: Any, r: int) -> list[Any]:
    if isinstance(row, str):
        return row.split()
    cells = [x.item() if hasattr(x, "item") else x for x in _items(row, f"row {r} must be a list of cells")]
    for c, cell in enumerate(cells, 1):
        if not isinstance(cell, str | Number | None):
            raise InputError(f"row {r}, column {c}: a cell is text, a number or None, not {cell!r:.40}")
    return cells


def table_of(given: object) -> list[list[Any]]:
    """The cells, as Python's own text, numbers and None."""
    rows = _items(given, "a grid is a Grid, the name of a file, or a list of rows")
    return [_row(row, r) for r, row in enumerate(rows, 1)]


def read(given: object, reading: Reading) -> Drawn:
    """Nothing is taken for numbering or padding unless the reading says so. None is a hole."""
    table = table_of(given)
    if not any(table):
        raise InputError("there is no grid here: the list has no cells")
    lines = within_limit(Line(r, ["" if x is None else str(x) for x in row]) for r, row in enumerate(table, 1))
    bits = all(cell in (0, 1) for row in table for cell in row)
    reading = reading._replace(numbers=reading.numbers or "none", blank=reading.blank or "holes")
    return grid_in(lines, reading._replace(matrix=reading.matrix or bits))
