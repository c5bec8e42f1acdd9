"""The stored witnesses of the wide shapes: nine columns or more, and m < C(n,2). All are admissible under rw3plus.

After its first line the file has a line `m n total cells` for each shape. The cells are in reading order: `*` is a
one-edge, `.` a hole, and two digits of base 64 are a two-edge and say how many cells further on its other half lies.
That half is left out. `scripts/grow_table.py` writes the file.
"""

import re
import string
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from pyzrl.model.board import HOLE, ONE, Board
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.errors import Disagreement

__all__ = ["FOUND_BY", "HEADING", "WIDE_STORE", "Stored", "line_of", "wide_witnesses"]

WIDE_STORE = Path(__file__).parent.parent / "data" / "wide.txt"
HEADING = "# pyzrl wide table, format 1"
FOUND_BY = "python scripts/grow_table.py"

_DIGITS = string.digits + string.ascii_letters + "-_"
_VALUES = {digit: value for value, digit in enumerate(_DIGITS)}
_SIGN = re.compile(r"[*.]|[\w-]{2}")


class _PackedGrid(Grid):
    """A grid that is unpacked when it is first looked at. A table that is only listed looks at none."""

    _packed: str

    def __init__(self, rows: int, columns: int, packed: str) -> None:
        vars(self).update(rows=rows, columns=columns, notes=(), criterion=None, _packed=packed)

    def written(self) -> list[list[str]]:
        cells, signs, count = [""] * (self.rows * self.columns), iter(_SIGN.findall(self._packed)), 0
        try:
            for p in range(len(cells)):
                if cells[p]:
                    continue
                sign = next(signs)
                if sign in (ONE, HOLE):
                    cells[p] = sign
                else:
                    count += 1
                    cells[p] = cells[p + 64 * _VALUES[sign[0]] + _VALUES[sign[1]]] = str(count)
        except (StopIteration, LookupError):
            raise Disagreement(f"the grid {self.rows} x {self.columns} in {WIDE_STORE} is damaged") from None
        return [cells[p : p + self.columns] for p in range(0, len(cells), self.columns)]

    @cached_property
    def _whole(self) -> Grid:
        return Grid(self.written())

    @cached_property
    def entries(self) -> tuple[tuple[str, ...], ...]:  # type: ignore[override]
        return self._whole.entries

    @cached_property
    def _board(self) -> Board:  # type: ignore[override]
        return board_of(self._whole)


class Stored(NamedTuple):
    total: int
    witness: Grid


def line_of(grid: Grid) -> str:
    """How a grid is stored.

    >>> line_of(Grid([["*", "a", "."], ["*", "*", "a"]]))
    '2 3 4 *04.**'
    """
    board, signs = board_of(grid), []
    for p, q in enumerate(board.partner):
        if q > p:
            signs.append(_DIGITS[(q - p) // 64] + _DIGITS[(q - p) % 64])
        elif q < 0:
            signs.append(ONE if board.label[p] else HOLE)
    return f"{grid.rows} {grid.columns} {grid.total} {''.join(signs)}"


def wide_witnesses() -> dict[tuple[int, int], Stored]:
    """By m and n, with m >= n."""
    heading, *lines = WIDE_STORE.read_text(encoding="utf-8").splitlines()
    if heading != HEADING:
        raise Disagreement(f"{WIDE_STORE} does not start with {HEADING!r}")
    found = {}
    for line in lines:
        *numbers, packed = line.split()
        m, n, total = map(int, numbers)
        found[m, n] = Stored(total, _PackedGrid(m, n, packed))
    return found
