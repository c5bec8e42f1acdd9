"""An order of the rows in which neighbouring two-edges are parallel, so that the flood moves them in one shift.

A grid is given as an m x n array with the partner of each cell, or -1. The order never changes a result.
"""

from typing import NamedTuple

import numpy as np

from pyzrl.runtime.compiled import Array

__all__ = ["Order", "best_order", "renumbered"]

_TIGHT = 32  # with this many halves a shift, no other order is worth looking for


class Order(NamedTuple):
    """A numbering of the rows."""

    rank: Array  # the new number of each row
    halves_a_shift: float  # on average: from 1 for scattered two-edges to 64 for a perfect band


def renumbered(partner: Array, place: Array) -> Array:
    """The partners, in reading order, after each cell p has moved to place[p]."""
    moved = np.empty(len(place), np.int64)
    moved[place] = np.where(partner < 0, -1, place[partner])
    return moved


def _rated(partner: Array, rows: list[int]) -> Order:
    """Halves share a shift if they lie in one word of one column, and their partners equally far away in one."""
    m, n = partner.shape
    rank = np.empty(m, np.int64)
    rank[rows] = np.arange(m, dtype=np.int64)
    r, c = np.array(np.nonzero(partner >= 0), np.int64)
    s, d = np.divmod(partner[r, c], n)
    shifts = np.sort((((rank[r] >> 6) * n + c) * n + d) * 2 * m + rank[s] - rank[r] + m)
    distinct = 1 + int(np.count_nonzero(shifts[1:] != shifts[:-1]))
    return Order(rank, len(shifts) / distinct if len(shifts) else 64)


def _depth_first(neighbours: list[list[int]], starts: list[int]) -> list[int]:
    """This keeps a single chain of rows in one piece, even one that is closed to a ring."""
    seen: dict[int, None] = {}
    todo = starts[::-1]
    while todo:
        r = todo.pop()
        if r not in seen:
            seen[r] = None
            todo += neighbours[r]
    return list(seen)


def _breadth_first(neighbours: list[list[int]], starts: list[int]) -> list[int]:
    """This takes a band that is several rows wide level by level."""
    seen: dict[int, None] = {}
    for start in starts:
        todo = [start]
        for r in todo:
            if r not in seen:
                seen[r] = None
                todo += neighbours[r]
    return list(seen)


def best_order(partner: Array) -> Order:
    """The given order if it is tight, or else the best of it and two walks along the two-edges."""
    m, n = partner.shape
    given = _rated(partner, list(range(m)))
    if given.halves_a_shift >= _TIGHT:
        return given
    neighbours = [[s for s in row if s >= 0] for row in (partner // n).tolist()]
    starts = sorted(range(m), key=lambda r: -len(set(neighbours[r])))  # so as not to start in the middle of a band
    walks = [_rated(partner, walk(neighbours, starts)) for walk in (_depth_first, _breadth_first)]
    return max(given, *walks, key=lambda order: order.halves_a_shift)
