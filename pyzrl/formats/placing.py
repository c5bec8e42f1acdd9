"""From lists of one-edges and two-edges to a grid. JSON and the printed lists share this."""

from collections.abc import Sequence
from typing import NamedTuple

from pyzrl.formats.layout import Reading
from pyzrl.model.board import HOLE, ONE, Cell
from pyzrl.model.grid import SIGNS, Grid, board_of, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["Edge", "kept_names", "names_to_keep", "placed"]


class Edge(NamedTuple):
    """An edge as it is listed: where it stands in the file, its entry, and its cells as they are counted there."""

    place: str
    entry: str
    cells: Sequence[Cell]


def names_to_keep(grid: Grid) -> list[str] | None:
    """Lists have no names, so they are written beside them, unless their order gives them."""
    names = list(board_of(grid).halves)
    return None if names == [f"b_{k}" for k in range(1, len(names) + 1)] else names


def kept_names(names: object, count: int) -> list[str]:
    """Those names if they still fit the list of two-edges; else the two-edges are numbered in their order."""
    if (
        isinstance(names, list)
        and all(isinstance(x, str) and x not in SIGNS for x in names)
        and len(set(names)) == len(names) == count
    ):
        return names
    return [str(k) for k in range(1, count + 1)]


def placed(edges: Sequence[Edge], base: int | None, size: tuple[int, int] | None, reading: Reading) -> Grid:
    """`base` and `size` are what the file says. What neither it nor the user says is assumed, with a note."""
    for option, in_file, given in (("base", base, reading.base), ("size", size, reading.size)):
        if in_file is not None and given is not None and in_file != given:
            raise InputError(f"the file gives the {option} {in_file}, but --{option} says {given}")
    base, size, notes = reading.base if base is None else base, size or reading.size, []
    cells = [cell for edge in edges for cell in edge.cells]
    if base is None:
        base = 0 if any(0 in cell for cell in cells) else 1
        cause = "a 0 occurs" if base == 0 else "no 0 occurs; --base 0 says otherwise"
        notes.append(f"rows and columns are taken to be counted from {base}: {cause}")
    if size is None:
        if not cells:
            raise InputError("the lists are empty, so --size MxN must give the size")
        size = max(r for r, _ in cells) - base + 1, max(c for _, c in cells) - base + 1
        notes.append("the size is taken to be {} x {}, the least that fits; --size MxN says otherwise".format(*size))
    m, n = size
    require_size(m, n)
    table = [[HOLE] * n for _ in range(m)]
    for place, entry, own in edges:
        if len(own) != (1 if entry == ONE else 2):
            raise InputError(f"{place}: a {'one-edge has one cell' if entry == ONE else 'two-edge has two cells'}")
        for r, c in own:
            if not (0 <= r - base < m and 0 <= c - base < n):
                raise InputError(f"{place}: the cell {[r, c]} is outside the {m} x {n} grid, counted from {base}")
            if table[r - base][c - base] != HOLE:
                raise InputError(f"{place}: the cell {[r, c]} is used twice")
            table[r - base][c - base] = entry
    return Grid(table, notes=notes)
