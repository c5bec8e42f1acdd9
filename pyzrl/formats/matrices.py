"""A skeleton as a 0/1 matrix: 1 is a one-edge, and 0 a hole."""

import re
from collections.abc import Sequence
from itertools import chain

from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import SIGNS, require_size
from pyzrl.runtime.errors import InputError

__all__ = [
    "NOTE",
    "FaultyMatrix",
    "MatrixWithGaps",
    "are_labels",
    "are_names",
    "require_aligned",
    "sign_of",
    "signs_of",
    "unpacked",
]

NOTE = "read as a 0/1 matrix: 1 is a one-edge, and 0 a hole"
_BIT = re.compile(r"(?:\+?(1)|[-+]?0)(?:\.0*)?(?:e[-+]?0+)?", re.IGNORECASE)
_TRUTH = {"true": ONE, "false": HOLE}
_GAPS = {"", HOLE}
_GAPS_ON_REQUEST = "--read-as matrix takes 1 for a one-edge, and a blank or a dot for a hole"
_NAME = re.compile(r'[^\W\d_]|^".*"$|^\[,?[0-9]+,?\]$')


class FaultyMatrix(InputError):
    """The table is plainly meant as a 0/1 matrix, so this is the cause to report."""


class MatrixWithGaps(InputError):
    """Ones among blanks or dots may be a matrix, or a grid in which the name 1 stands too often."""


def sign_of(cell: str) -> str | None:
    """The entry of the grid, if the cell is 0, 1 or a truth value."""
    bit = _BIT.fullmatch(cell)
    return (ONE if bit[1] else HOLE) if bit else _TRUTH.get(cell.lower())


def unpacked(cells: list[str]) -> list[str]:
    """The cells of a row, which may be packed into one word such as 0110 or .11."""
    is_packed = len(cells) == 1 and re.fullmatch("[0-9]+|[1.]+", cells[0]) and cells[0] != "1."
    return list(cells[0]) if is_packed else cells


def are_labels(cells: Sequence[str]) -> bool:
    """Whether the cells can tell rows or columns apart, and are not just entries."""
    is_drawn = any(not cell.strip(".") or cell in SIGNS for cell in cells)
    return len(set(cells)) == len(cells) and not is_drawn and not all(map(sign_of, cells))


def are_names(cells: Sequence[str]) -> bool:
    """Whether they are labels such as p1, "2" or [3,], none of which could be a mistyped number."""
    return are_labels(cells) and all(_NAME.search(cell) and not sign_of(cell) for cell in cells)


def require_aligned(text: str) -> None:
    """For a table of words that came out as all ones: its holes may be blanks, which splitting has closed up."""
    lines = (line.partition("#")[0].expandtabs() for line in text.split("\n"))
    places = [[one.start() for one in re.finditer(r"(?<!\S)1(?!\S)", line)] for line in lines]
    width = max(1, *map(len, places))
    if len({tuple(row) for row in places if len(row) == width}) > 1:
        raise FaultyMatrix("the 1s do not stand below each other; write 0 or a dot for each hole, or use commas")


def signs_of(rows: list[tuple[int, list[str]]], *, gaps: bool) -> list[list[str]]:
    """The entries of the grid, from rows that come with the numbers of their lines. `gaps` makes blanks and dots 0."""
    first, width = rows[0][0], len(rows[0][1])
    require_size(len(rows), max(1, min(len(cells) for _, cells in rows)))
    signs = {cell: sign_of(cell) for cell in set(chain.from_iterable(cells for _, cells in rows))}
    unknown = {cell for cell, sign in signs.items() if sign is None}
    has_gaps_only = bool(unknown) and unknown <= _GAPS and ONE in signs.values()
    if gaps:
        unknown -= _GAPS
    elif has_gaps_only and HOLE not in signs.values():
        raise MatrixWithGaps(_GAPS_ON_REQUEST)
    for number, cells in rows:
        if not unknown.isdisjoint(cells):
            c = next(c for c, cell in enumerate(cells) if cell in unknown)
            cause = f"line {number}, cell {c + 1}: a 0/1 matrix holds only 0 and 1, not {cells[c]!r:.40}"
            raise _error(rows, unknown)(f"{cause}; {_GAPS_ON_REQUEST}" if has_gaps_only else cause)
        if len(cells) != width:
            raise _error(rows, unknown)(f"line {number} has {len(cells)} cells, but line {first} has {width}")
    return [[signs[cell] or HOLE for cell in cells] for _, cells in rows]


def _error(rows: list[tuple[int, list[str]]], unknown: set[str]) -> type[InputError]:
    wrong = sum(cell in unknown for _, cells in rows for cell in cells)
    plainly = wrong < 0.3 * sum(len(cells) for _, cells in rows) and unknown.isdisjoint(SIGNS)
    return FaultyMatrix if plainly else InputError
