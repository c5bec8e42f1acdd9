"""A 0/1 matrix in the Matrix Market exchange format: as coordinates, or as an array written column by column."""

import re
from collections.abc import Iterator

from pyzrl.formats import matrices
from pyzrl.formats.layout import Line, Reading
from pyzrl.model.board import HOLE, ONE, Cell
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["looks_like", "read"]

_BANNER = re.compile(
    r"%%?matrixmarket matrix (coordinate|array) (pattern|(?:unsigned-)?integer|real|double) (general|symmetric)"
)

#: The line where an entry stands, its cell, and its value.
Entry = tuple[int, Cell, str]


def looks_like(text: str) -> bool:
    return bool(re.match(r"\s*%%?MatrixMarket", text, re.IGNORECASE))


def _numbers(line: Line, count: int, what: str, further: int = 0) -> list[int]:
    words = line.cells[:count]
    if len(line.cells) != count + further or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise InputError(f"line {line.number}: {what} must stand here, not {' '.join(line.cells)!r:.40}")
    return list(map(int, words))


def _listed(lines: Iterator[Line], has_values: bool) -> Iterator[Entry]:
    what = "a row, a column and a value" if has_values else "a row and a column"
    for line in lines:
        r, c = _numbers(line, 2, what, has_values)
        yield line.number, (r, c), line.cells[2] if has_values else "1"


def _by_columns(lines: Iterator[Line], m: int, n: int, is_symmetric: bool) -> Iterator[Entry]:
    cells = ((r, c) for c in range(1, n + 1) for r in range(c if is_symmetric else 1, m + 1))
    for line in lines:
        if (cell := next(cells, None)) is None:
            raise InputError(f"line {line.number}: there are more entries than a {m} x {n} matrix has")
        yield line.number, cell, " ".join(line.cells)


def _table(entries: Iterator[Entry], m: int, n: int, count: int, is_symmetric: bool) -> list[list[str]]:
    table, found = [[""] * n for _ in range(m)], 0
    for line, (r, c), value in entries:
        if not (1 <= r <= m and 1 <= c <= n):
            raise InputError(f"line {line}: the cell {[r, c]} is outside the {m} x {n} matrix, counted from 1")
        if (sign := matrices.sign_of(value)) is None:
            raise InputError(f"line {line}: a 0/1 matrix holds only 0 and 1, not {value!r:.40}")
        if table[r - 1][c - 1]:
            raise InputError(f"line {line}: the cell {[r, c]} is given twice")
        table[r - 1][c - 1] = sign
        if is_symmetric:
            table[c - 1][r - 1] = sign
        found += 1
    if found != count:
        raise InputError(f"the file announces {count} entries, but has {found}")
    return [[ONE if sign == ONE else HOLE for sign in row] for row in table]


def read(text: str, reading: Reading) -> Grid:
    if reading.numbers not in (None, "none") or reading.pick not in (None, 1) or reading.base == 0:
        raise InputError("Matrix Market holds one matrix, counted from 1; it takes no --numbers, --pick or --base")
    split = enumerate((line.split(None, 6) for line in text.split("\n")), 1)
    filled = (Line(k, words) for k, words in split if words)
    banner = " ".join(next(filled).cells)
    if not (kind := _BANNER.fullmatch(banner.lower())) or kind.group(1, 2) == ("array", "pattern"):
        raise InputError(f"{banner!r:.80}: of Matrix Market, general and symmetric matrices of 0 and 1 are read")
    lines = (line for line in filled if not line.cells[0].startswith("%"))
    if (size := next(lines, None)) is None:
        raise InputError("the file ends before the size of the matrix")
    is_symmetric = kind[3] == "symmetric"
    if kind[1] == "coordinate":
        m, n, count = _numbers(size, 3, "the numbers of rows, columns and entries")
        entries = _listed(lines, has_values=kind[2] != "pattern")
    else:
        m, n = _numbers(size, 2, "the numbers of rows and columns")
        entries, count = _by_columns(lines, m, n, is_symmetric), m * (m + 1) // 2 if is_symmetric else m * n
    require_size(m, n)
    if is_symmetric and m != n:
        raise InputError(f"line {size.number}: a symmetric matrix is square, and not {m} x {n}")
    return Grid(_table(entries, m, n, count, is_symmetric), notes=[matrices.NOTE])
