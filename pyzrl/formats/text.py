"""The text form: one row a line, `*` a one-edge, `.` a hole, a name that occurs twice a two-edge."""

from pyzrl.errors import InputError
from pyzrl.grid import Grid

__all__ = ["read", "write"]

VERSION = 1


def read(text: str) -> Grid:
    rows = [row for line in text.split("\n") if (row := line.partition("#")[0].split())]
    if not rows:
        raise InputError("there is no grid here, only comments and blank lines")
    return Grid(rows)


def write(grid: Grid, *comments: str) -> str:
    """The grid under a line that gives the format's version."""
    return "".join(f"# {line}\n" for line in (f"pyzrl grid, format {VERSION}", *comments)) + f"{grid}\n"
