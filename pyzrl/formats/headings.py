"""Which of a table's first row and first column may be headings: numbers that count up, or in a 0/1 matrix names."""

import re
from collections.abc import Sequence

from pyzrl.formats import matrices
from pyzrl.formats.cells import UNKNOWN, Line, Verbatim
from pyzrl.model.board import HOLE
from pyzrl.model.grid import SIGNS

__all__ = ["ONE_OR_HOLE", "USUAL_CORNER", "counts_up", "first_column", "matrix_headings", "may_be_corner", "numberings"]

ONE_OR_HOLE = re.compile(rf"[{re.escape(''.join(SIGNS.keys() - {HOLE}))}]|(?<!\S)\.(?!\S)")
USUAL_CORNER = re.compile(
    r"(r|rows?|i|id|index|unnamed: 0)( *[/\\] *(c|cols?|columns?|j))?|x *[/\\] *y|/", re.IGNORECASE
)
_HEADING = re.compile(r"(r|row|x|c|col|column|y|)[ _]?([0-9]{1,7})[.:)]?", re.IGNORECASE)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether these are 1, 2, 3 or 0, 1, 2 or c1, c2, c3 or A, B, C."""
    if cells and list(cells) == list("ABCDEFGHIJKLMNOPQRSTUVWXYZ"[: len(cells)]):
        return True
    found = [match for cell in cells if not isinstance(cell, Verbatim) and (match := _HEADING.fullmatch(cell))]
    numbers = [int(match[2]) for match in found]
    alike = len({match[1] for match in found}) == 1
    return alike and numbers in (list(range(len(cells))), list(range(1, len(cells) + 1)))


def first_column(lines: list[Line]) -> list[str]:
    return [line.cells[0] for line in lines if line.cells]


def may_be_corner(cell: str, longest: int) -> bool:
    """Whether a cell may be the heading where the numberings meet. A lone 1 beside it is too little to go by."""
    if not cell or USUAL_CORNER.fullmatch(cell):
        return True
    part_of_grid = cell.isdigit() or ONE_OR_HOLE.search(cell) or re.fullmatch(r"W|U_[0-9]+|a_1_1", cell)
    return longest > 2 and not part_of_grid and not cell.endswith(UNKNOWN)


def numberings(lines: list[Line]) -> list[str]:
    """The readings that the first row and column allow, the one that drops most first."""
    top, left = lines[0].cells, first_column(lines)
    short = len(lines) > 1 and len(top) == len(lines[1].cells) - 1
    corner = short or (bool(top) and may_be_corner(top[0], max(len(top), len(left))))
    possible = {
        "both": corner and counts_up(top[0 if short else 1 :]) and counts_up(left[1:]),
        "columns": len(top) > 1 and len(lines) > 1 and counts_up(top),
        "rows": len(left) > 1 and len(top) > 1 and counts_up(left),
        "none": True,
    }
    return [name for name in possible if possible[name]]


def matrix_headings(lines: list[Line]) -> list[str]:
    """The readings of a 0/1 matrix, the likeliest first. Its rows and columns may have names in place of numbers."""
    top, left = lines[0].cells, first_column(lines)
    short = len(lines) > 1 and len(top) == len(lines[1].cells) - 1
    is_headed = short or (bool(top) and (not top[0] or bool(USUAL_CORNER.fullmatch(top[0]))))
    sides = [top[0 if short else 1 :], left[1:]]
    named = {
        "both": (is_headed or matrices.are_names(top[:1]))
        and all(counts_up(side) or matrices.are_labels(side) for side in sides)
        and (is_headed or matrices.are_labels(left[1:])),
        "columns": len(top) > 1 and len(lines) > 1 and matrices.are_names(top),
        "rows": len(left) > 1 and matrices.are_names(left),
    }
    readings = [*numberings(lines)[:-1], *(name for name in named if named[name])]
    is_indexed = readings[:1] == ["both"] and top[:2] == ["", "0"]  # not a blank that stands for a hole
    return list(dict.fromkeys([*readings, "none"] if is_indexed else ["none", *readings]))
