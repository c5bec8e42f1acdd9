"""A skeleton as a 0/1 matrix: 1 is a one-edge, and 0 a hole."""

import re

from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import SIGNS, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["NOTE", "FaultyMatrix", "signs_of", "unpacked", "without_brackets"]

NOTE = "read as a 0/1 matrix: 1 is a one-edge, and 0 a hole"
_BIT = re.compile(r"([01])(?:\.0*)?(?:e[-+]?0+)?", re.IGNORECASE)
_TRUTH = {"true": ONE, "false": HOLE}


class FaultyMatrix(InputError):
    """The table is plainly meant as a 0/1 matrix, so this is the cause to report."""


def without_brackets(text: str) -> str:
    """The rows of a matrix as NumPy, Sage, MATLAB or Mathematica print it. Any other text is left as it is."""
    if not re.fullmatch(r"\s*[\[{(][01.\s,;\[\]{}()]*", text):
        return text
    return re.sub(r"[\[{(,]", " ", re.sub(r"[\]});][ ,]*\n?", "\n", text))


def unpacked(cells: list[str]) -> list[str]:
    """The cells of a row, which may be packed into one word such as 0110."""
    return list(cells[0]) if len(cells) == 1 and re.fullmatch("[0-9]+", cells[0]) else cells


def _sign(cell: str) -> str | None:
    bit = _BIT.fullmatch(cell)
    return (ONE if bit[1] == "1" else HOLE) if bit else _TRUTH.get(cell.lower())


def signs_of(rows: list[tuple[int, list[str]]]) -> list[list[str]]:
    """The entries of the grid, from rows that come with the numbers of their lines."""
    signs = [list(map(_sign, cells)) for _, cells in rows]
    bits, count = sum(len(row) - row.count(None) for row in signs), sum(map(len, signs))
    plainly = bits > 0.7 * count and not any(cell in SIGNS for _, cells in rows for cell in cells)
    error = FaultyMatrix if plainly else InputError
    first, width = rows[0][0], len(rows[0][1])
    for (number, cells), row in zip(rows, signs, strict=True):
        if None in row:
            c = row.index(None)
            raise error(f"line {number}, cell {c + 1}: a 0/1 matrix holds only 0 and 1, not {cells[c]!r:.40}")
        if len(row) != width:
            raise error(f"line {number} has {len(row)} cells, but line {first} has {width}")
    require_size(len(rows), width)
    return [[sign or HOLE for sign in row] for row in signs]
