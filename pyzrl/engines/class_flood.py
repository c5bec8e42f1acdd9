"""The closure of two classes of columns, as a flood over pairs of edges.

A *class* is a set of columns that no two-edge leaves. A rectangle keeps its two columns, and saturation keeps each in
its class, so the pairs with one cell in the class X and one in Y are closed by themselves.

First the resolved two-edges of each class must be known; `resolve_nearby` finds those with a short proof. Then a *node*
is a resolved two-edge or any other single cell, and saturation is built in. A pair of nodes has up to four companions,
and the closure is a breadth-first flood from the grounds. It needs one byte for each pair of nodes, and its time
hardly depends on how the two-edges run. The bytes are in tiles of 8 x 8, so that near pairs share a line of the cache.

An argument `hole` says whether that rule is on.
"""

from dataclasses import dataclass
from math import comb
from typing import NamedTuple

import numpy as np

from pyzrl.runtime.compiled import Array, allocating, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = ["Nodes", "close", "count_open", "is_settled", "new_nodes", "open_with", "resolve_nearby"]

_NEARBY = 256  # the most pairs that are looked at for one two-edge
_TILE = 8
# For a cell of x: where its node's row of bytes starts, divided by _TILE; and the place of that node's other cell, or
# its own. For a cell of y: how far from the start of a row its node's byte is, and again the other place.
_X_ROW, _X_OTHER, _Y_OFFSET, _Y_OTHER = range(_SLOTS := 4)


@kernel
def _is_grounded_nearby(partner: Array, occupied: Array, resolved: Array, p: int, reached: Array, hole: bool) -> bool:
    """Whether the two-edge at p is a few moves from a line or a hole. `reached` is room for the pairs on the way."""
    cells, width = occupied.size, occupied.shape[1]
    reached[0], length, k = p * cells + partner[p], 1, 0
    while k < length:
        p, q = divmod(reached[k], cells)
        (r, c), (s, d) = divmod(p, width), divmod(q, width)
        faces_hole = not occupied[r, d] or not occupied[s, c]
        if r == s or c == d or (hole and faces_hole):
            return True
        for u, v in (
            (p, q) if faces_hole else (r * width + d, s * width + c),
            (partner[p] if resolved[p] else p, q),
            (p, partner[q] if resolved[q] else q),
        ):
            pair = min(u, v) * cells + max(u, v)
            is_new = length < len(reached)
            for earlier in range(length):
                is_new &= reached[earlier] != pair
            if is_new:
                reached[length] = pair
                length += 1
        k += 1
    return False


@allocating
def resolve_nearby(partner: Array, occupied: Array, hole: bool) -> Array:
    """For each cell of a class: True only if its two-edge is resolved. `partner` is flat, and `occupied` a table."""
    width = occupied.shape[1]
    resolved, reached = np.zeros(len(partner), np.bool_), np.empty(_NEARBY, np.int64)
    waiting = np.empty(len(partner) * (width + 1), np.int64)  # each cell once, and each half adds its row once
    progress = True
    while progress:
        progress, length = False, len(partner)
        for p in range(length):
            waiting[p] = p
        while length > 0:
            length -= 1
            p = waiting[length]
            if (
                partner[p] >= 0
                and not resolved[p]
                and _is_grounded_nearby(partner, occupied, resolved, p, reached, hole)
            ):
                progress = True
                for half in (p, partner[p]):  # a chain goes on in the rows of its last link
                    resolved[half] = True
                    for c in range(width):
                        waiting[length] = half - half % width + c
                        length += 1
    return resolved


class Nodes(NamedTuple):
    """One class. Its cells are numbered in reading order, with the columns counted within the class."""

    size: int  # the number of nodes
    node_at: Array  # a table of the cells
    other: Array  # for each cell: its node's other cell, or itself
    holes: Array


def new_nodes(partner: Array, occupied: Array, resolved: Array) -> Nodes:
    every_cell = np.arange(len(partner), dtype=np.int64)
    other = np.where(resolved, partner, every_cell)
    first = np.flatnonzero(every_cell <= other)
    node_at = np.empty(len(partner), np.int32)
    node_at[first] = node_at[other[first]] = np.arange(len(first), dtype=np.int32)
    return Nodes(len(first), node_at.reshape(occupied.shape), other, every_cell[~occupied.ravel()])


@dataclass(frozen=True)
class _Pairs(Record):
    """The pairs of a node of the class x and one of y.

    The cell in row r and column c of either class has the *place* r * pitch + c * _SLOTS. All that the flood looks up
    is in one array, since its loop has no registers to spare. In a queue, a pair is two places in a row.
    """

    same_class: bool  # then the pairs e, f and f, e are one, and have the earlier of their two bytes
    rows: int
    pitch: int  # a power of 2
    x_width: int
    y_width: int
    slots: Array  # from each place on: the slots above
    unsettled: Array  # 1 or 0 for each pair
    x_holes: Array  # their places
    y_holes: Array


def _new_pairs(x: Nodes, y: Nodes, same_class: bool, tiles: Array) -> _Pairs:
    (rows, x_width), y_width = x.node_at.shape, y.node_at.shape[1]
    pitch = _SLOTS << (max(x_width, y_width) - 1).bit_length()
    places = np.arange(0, rows * pitch, _SLOTS, dtype=np.int64).reshape(rows, -1)
    in_x, in_y, slots = places[:, :x_width].ravel(), places[:, :y_width].ravel(), np.zeros(rows * pitch, np.uint32)
    tile, within = divmod(x.node_at.ravel().astype(np.int64), _TILE)
    slots[in_x + _X_ROW], slots[in_x + _X_OTHER] = tile * tiles.shape[1] * _TILE + within, in_x[x.other]
    tile, within = divmod(y.node_at.ravel(), _TILE)
    slots[in_y + _Y_OFFSET], slots[in_y + _Y_OTHER] = tile * _TILE**2 + within, in_y[y.other]
    return _Pairs(same_class, rows, pitch, x_width, y_width, slots, tiles.ravel(), in_x[x.holes], in_y[y.holes])


@inline
def _slot(pairs: _Pairs, place: int, slot: int) -> int:
    return int(np.int64(pairs.slots[unsigned(place + slot)]))


@inline
def _byte_of(pairs: _Pairs, p: int, q: int) -> int:
    return _slot(pairs, p, _X_ROW) * _TILE + _slot(pairs, q, _Y_OFFSET)


@inline
def _settle(pairs: _Pairs, p: int, q: int, queue: Array, length: int) -> int:
    """Returns the queue's new length. It does not branch on whether the pair is new, which could not be predicted."""
    at = unsigned(min(_byte_of(pairs, p, q), _byte_of(pairs, q, p)) if pairs.same_class else _byte_of(pairs, p, q))
    queue[unsigned(2 * length)], queue[unsigned(2 * length + 1)] = p, q
    is_new: int = pairs.unsettled[at]
    pairs.unsettled[at] = 0
    return length + is_new


@inline
def _settle_companion(pairs: _Pairs, p: int, q: int, queue: Array, length: int) -> int:
    to_other_row = (p ^ q) & -pairs.pitch
    return _settle(pairs, p ^ to_other_row, q ^ to_other_row, queue, length)


@kernel
def _pass_on(pairs: _Pairs, front: Array, size: int, following: Array) -> int:
    """Settle the companions of the front. The new ones go into `following`, and their number is returned.

    Of the four pairs of cells in two nodes, the one in the queue has a companion that is settled already.
    """
    length = 0
    for k in range(size):
        p, q = int(np.int64(front[unsigned(2 * k)])), int(np.int64(front[unsigned(2 * k + 1)]))
        other_p, other_q = _slot(pairs, p, _X_OTHER), _slot(pairs, q, _Y_OTHER)
        length = _settle_companion(pairs, other_p, q, following, length)
        length = _settle_companion(pairs, p, other_q, following, length)
        length = _settle_companion(pairs, other_p, other_q, following, length)
    return length


@allocating
def _flood(pairs: _Pairs, front: Array, size: int, stop: Array) -> None:
    following = np.empty(0, np.uint32)
    while size > 0 and not stop[0]:
        if len(following) < 2 * 3 * size:
            following = np.empty(2 * 6 * size, np.uint32)
        size = _pass_on(pairs, front, size, following)
        front, following = following, front


@allocating
def _flood_from_lines(pairs: _Pairs, stop: Array) -> None:
    rows = range(0, pairs.rows * pairs.pitch, pairs.pitch)
    x_columns, y_columns = range(0, pairs.x_width * _SLOTS, _SLOTS), range(0, pairs.y_width * _SLOTS, _SLOTS)
    queue = np.empty(2 * pairs.rows * (pairs.x_width + 2) * (pairs.y_width + 2), np.uint32)
    length = 0
    for r in rows:
        for c in x_columns:
            for d in y_columns:
                length = _settle(pairs, r + c, r + d, queue, length)
    _flood(pairs, queue, length, stop)
    if pairs.same_class:
        for r in rows:
            length = 0
            for c in x_columns:
                for s in range(0, r, pairs.pitch):
                    length = _settle(pairs, r + c, s + c, queue, length)
            _flood(pairs, queue, length, stop)


@allocating
def _flood_from_holes(pairs: _Pairs, stop: Array) -> None:
    rows = range(0, pairs.rows * pairs.pitch, pairs.pitch)
    x_columns, y_columns = range(0, pairs.x_width * _SLOTS, _SLOTS), range(0, pairs.y_width * _SLOTS, _SLOTS)
    queue = np.empty(2 * 2 * pairs.rows * max(pairs.x_width, pairs.y_width), np.uint32)
    for hole in pairs.x_holes:
        length = 0
        for s in rows:
            for d in y_columns:
                length = _settle(pairs, hole, s + d, queue, length)
                length = _settle_companion(pairs, hole, s + d, queue, length)
        _flood(pairs, queue, length, stop)
    for hole in pairs.y_holes:
        length = 0
        for r in rows:
            for c in x_columns:
                length = _settle(pairs, r + c, hole, queue, length)
                length = _settle_companion(pairs, r + c, hole, queue, length)
        _flood(pairs, queue, length, stop)


@allocating
def _leave_holes_out(pairs: _Pairs) -> None:
    """Count the pairs with a hole as settled, without queueing them. Then the flood passes nothing on through them."""
    unread = np.empty(2, np.uint32)
    for r in range(0, pairs.rows * pairs.pitch, pairs.pitch):
        for hole in pairs.x_holes:
            for d in range(0, pairs.y_width * _SLOTS, _SLOTS):
                _settle(pairs, hole, r + d, unread, 0)
        for hole in pairs.y_holes:
            for c in range(0, pairs.x_width * _SLOTS, _SLOTS):
                _settle(pairs, r + c, hole, unread, 0)


def _unsettled_tiles(x: Nodes, y: Nodes) -> Array:
    """The pair e, f is at [e // 8, f // 8, e % 8, f % 8]. What fills up the last tiles counts as settled."""
    (full_rows, rest_of_x), (full_columns, rest_of_y) = divmod(x.size, _TILE), divmod(y.size, _TILE)
    tiles = np.ones((full_rows + 1, full_columns + 1, _TILE, _TILE), np.uint8)
    tiles[-1, :, rest_of_x:, :] = tiles[:, -1, :, rest_of_y:] = 0
    return tiles


def close(x: Nodes, y: Nodes, same_class: bool, hole: bool, stop: Array) -> Array | None:
    """The table of the unsettled pairs, with a byte for each row of a tile; None if there is no such pair."""
    tiles = _unsettled_tiles(x, y)
    pairs = _new_pairs(x, y, same_class, tiles)
    if hole:
        _flood_from_lines(pairs, stop)
        _flood_from_holes(pairs, stop)
    else:
        _leave_holes_out(pairs)
        _flood_from_lines(pairs, stop)
    unused = comb(x.size, 2) if same_class else 0
    if np.count_nonzero(tiles) == unused:
        return None
    if same_class:
        tiles = tiles & tiles.transpose(1, 0, 3, 2)
    return np.packbits(tiles, bitorder="little").reshape(tiles.shape[:3])


@inline
def is_settled(table: Array, e: int, f: int) -> bool:
    found: bool = table[unsigned(e // _TILE), unsigned(f // _TILE), unsigned(e % _TILE)] >> f % _TILE & 1 == 0
    return found


@inline
def _is_open(table: Array, in_x: Array, j: int, in_y: Array, k: int) -> bool:
    """An edge is a row of `in_x` or `in_y`: the nodes of its first cell and of its last."""
    for ours in range(2):
        for theirs in range(2):
            if is_settled(table, in_x[j, ours], in_y[k, theirs]):
                return False
    return True


@kernel
def count_open(table: Array, in_x: Array, in_y: Array, same_class: bool) -> int:
    count = 0
    for j in range(len(in_x)):
        for k in range(j + 1 if same_class else 0, len(in_y)):
            count += _is_open(table, in_x, j, in_y, k)
    return count


@allocating
def open_with(table: Array, in_x: Array, in_y: Array, edge: int, is_in_x: bool) -> Array:
    """For each edge of the other class, whether it is open with this one."""
    found = np.empty(len(in_y) if is_in_x else len(in_x), np.bool_)
    for other in range(len(found)):
        found[other] = _is_open(table, in_x, edge, in_y, other) if is_in_x else _is_open(table, in_x, other, in_y, edge)
    return found
