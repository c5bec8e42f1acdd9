"""The pieces of a table as the readers hand it over."""

from typing import NamedTuple

__all__ = ["UNKNOWN", "Line", "Verbatim"]

UNKNOWN = "(unknown here)"  # after a cell that holds a command which is not understood


class Line(NamedTuple):
    """A row of a table, and the line of the file where it stands."""

    number: int
    cells: list[str]


class Verbatim(str):
    """A cell that is marked as plain text, and so is never a number or a missing value."""
