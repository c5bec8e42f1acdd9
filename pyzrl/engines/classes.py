"""The classes of a grid: the sets of columns that no two-edge leaves. In a wide grid they are sets of rows."""

from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import Grid, board_of

__all__ = ["classes_of", "helpful_classes"]

_FEWEST_CELLS = 2000  # a smaller grid is closed in some milliseconds anyway
_FEWEST_CLASSES = 3


def classes_of(grid: Grid) -> list[list[int]]:
    import numpy as np  # small jobs come here without it

    partner = np.array(board_of(grid).partner, np.int64)
    halves = np.flatnonzero(partner >= 0)
    line_of = np.floor_divide if grid.columns > grid.rows else np.remainder
    size = min(grid.rows, grid.columns)
    joined = np.unique(line_of(halves, grid.columns) * size + line_of(partner[halves], grid.columns))
    class_of = {line: [line] for line in range(size)}
    for one, other in (divmod(code, size) for code in joined.tolist()):
        if class_of[one] is not class_of[other]:
            both = sorted(class_of[one] + class_of[other])
            class_of.update(dict.fromkeys(both, both))
    return [lines for line, lines in class_of.items() if line == lines[0]]


def helpful_classes(grid: Grid) -> list[list[int]]:
    """The classes, if it pays to close them two at a time; otherwise none.

    Holes, and cells without a two-edge, leave the flood little to do, and are best dealt with a word at a time.
    """
    cells = grid.rows * grid.columns
    if cells < _FEWEST_CELLS or _count(grid, HOLE) * 100 > cells or _count(grid, ONE) * 2 > cells:
        return []
    classes = classes_of(grid)
    is_even = 2 * max(map(len, classes)) <= min(grid.rows, grid.columns)
    return classes if len(classes) >= _FEWEST_CLASSES and is_even else []


def _count(grid: Grid, sign: str) -> int:
    return sum(row.count(sign) for row in grid.entries)
