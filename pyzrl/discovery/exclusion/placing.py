"""Every way to put a small grid into a skeleton: one-edges on one-edges, and two-edges on free cells.

The columns are chosen first. Each choice narrows, for every row of the small grid, the set of rows that could take it.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.core.bits import without_lowest
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.board import HOLE, ONE
from pyzrl.runtime.compiled import Array, kernel, lowest_bit

__all__ = ["Pattern", "Placer", "Shape", "patterns_of"]

#: A small grid, as its rows. Each entry is one character.
Shape = tuple[str, ...]

_ANY_CELL, _ONE_EDGE, _HALF = range(3)  # what a cell of a pattern needs; its holes may land anywhere
_FIRST_ROOM = 4096


class Pattern(NamedTuple):
    """A shape, or its transpose."""

    transposed: bool
    kinds: Array  # of each cell
    half_rows: Array  # for each two-edge: the rows of its halves
    half_columns: Array

    @property
    def two_edges(self) -> int:
        return len(self.half_rows)


@cache
def patterns_of(shape: Shape) -> tuple[Pattern, Pattern]:
    table = np.array(list(map(list, shape)), np.str_)
    kinds = np.where(table == HOLE, _ANY_CELL, np.where(table == ONE, _ONE_EDGE, _HALF)).astype(np.int64)
    places = np.array([np.nonzero(table == name) for name in np.unique(table[kinds == _HALF])], np.int64)
    rows, columns = places[:, 0], places[:, 1]
    return (
        Pattern(transposed=False, kinds=kinds, half_rows=rows, half_columns=columns),
        Pattern(transposed=True, kinds=np.ascontiguousarray(kinds.T), half_rows=columns, half_columns=rows),
    )


@kernel
def _place_rows(candidates: Array, chosen: Array, left: Array, found: Array, count: int, most: int) -> int:
    """Complete `chosen` with distinct rows in every way. Each way is counted, and kept if there is room."""
    r, taken = 0, 0
    left[0] = candidates[0]
    while r >= 0 and count <= most:
        if left[r] == 0:
            r -= 1
            if r >= 0:
                taken ^= 1 << chosen[r]
            continue
        chosen[r] = lowest_bit(left[r])
        left[r] = without_lowest(left[r])
        if r + 1 < len(candidates):
            taken |= 1 << chosen[r]
            r += 1
            left[r] = candidates[r] & ~taken
            continue
        if count < len(found):
            for k in range(len(chosen)):
                found[count, k] = chosen[k]
        count += 1
    return count


@kernel
def _place(kinds: Array, suiting: Array, candidates: Array, chosen: Array, left: Array, found: Array, most: int) -> int:
    """`suiting` has, for each column and kind of cell, the rows that can take one. Stops counting beyond `most`."""
    height, width = kinds.shape
    c, taken, count = 0, 0, 0
    chosen[height] = -1
    while c >= 0 and count <= most:
        chosen[height + c] += 1
        d = chosen[height + c]
        if d == len(suiting):
            c -= 1
            if c >= 0:
                taken ^= 1 << chosen[height + c]
            continue
        fits = not taken >> d & 1
        for r in range(height):
            candidates[c + 1, r] = candidates[c, r] & suiting[d, kinds[r, c]]
            fits &= candidates[c + 1, r] != 0
        if fits and c + 1 == width:
            count = _place_rows(candidates[width], chosen, left, found, count, most)
        elif fits:
            taken |= 1 << d
            c += 1
            chosen[height + c] = -1
    return count


class Placer:
    """For one skeleton.

    >>> Placer(Skeleton(2, ((0,), (1,), ()))).ways(patterns_of(("*a", "a."))[0], 9).tolist()
    [[0, 1, 0, 1], [0, 2, 0, 1], [1, 0, 1, 0], [1, 2, 1, 0]]
    """

    def __init__(self, skeleton: Skeleton) -> None:
        self._rows, self._columns = len(skeleton.rows), skeleton.columns
        every_row = (1 << self._rows) - 1
        ones = [sum(1 << r for r, row in enumerate(skeleton.rows) if d in row) for d in range(self._columns)]
        self._suiting = np.array([(every_row, rows, every_row ^ rows) for rows in ones], np.int64)

    def ways(self, pattern: Pattern, most: int) -> Array | None:
        """For each, the rows and then the columns to which the pattern's go; None if there are over `most` ways."""
        height, width = pattern.kinds.shape
        if height > self._rows or width > self._columns:
            return np.zeros((0, height + width), np.uint8)
        candidates = np.full((width + 1, height), -1, np.int64)
        chosen, left, room = np.zeros(height + width, np.int64), np.zeros(height, np.int64), _FIRST_ROOM
        while True:
            found = np.empty((room, height + width), np.uint8)
            count = _place(pattern.kinds, self._suiting, candidates, chosen, left, found, most)
            if count > most:
                return None
            if count <= room:
                return found[:count]
            room = count

    def halves(self, pattern: Pattern, ways: Array) -> Array:
        """For each way and two-edge: the two cells of the skeleton on which it lands."""
        rows, columns = ways[:, pattern.half_rows], ways[:, len(pattern.kinds) + pattern.half_columns]
        cells: Array = rows.astype(np.int16) * self._columns + columns
        return cells
