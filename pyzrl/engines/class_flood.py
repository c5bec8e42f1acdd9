"""The closure of two classes of columns, as a flood over pairs of edges.

A *class* is a set of columns that no two-edge leaves. A rectangle keeps its two columns, and saturation keeps each in
its class, so the pairs with one cell in the class X and one in Y are closed by themselves.

First the resolved two-edges of each class must be known; `resolve_nearby` finds those with a short proof. Then a *node*
is a resolved two-edge or any other single cell, and saturation is built in. A pair of nodes has up to four companions,
and the closure is a breadth-first flood from the grounds. It needs one bit for each pair of nodes, and its time hardly
depends on how the two-edges run.
"""

from dataclasses import dataclass

import numpy as np

from pyzrl.runtime.compiled import Array, allocating, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = ["Nodes", "close", "count_open", "is_settled", "new_nodes", "open_with", "resolve_nearby"]

_NEARBY = 256  # the most pairs that are looked at for one two-edge


@kernel
def _is_grounded_nearby(partner: Array, occupied: Array, resolved: Array, p: int, reached: Array) -> bool:
    """Whether the two-edge at p is a few moves from a line or a hole. `reached` is room for the pairs on the way."""
    cells, width = occupied.size, occupied.shape[1]
    reached[0], length, k = p * cells + partner[p], 1, 0
    while k < length:
        p, q = divmod(reached[k], cells)
        (r, c), (s, d) = divmod(p, width), divmod(q, width)
        if r == s or c == d or not occupied[r, d] or not occupied[s, c]:
            return True
        for u, v in (
            (r * width + d, s * width + c),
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
def resolve_nearby(partner: Array, occupied: Array) -> Array:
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
            if partner[p] >= 0 and not resolved[p] and _is_grounded_nearby(partner, occupied, resolved, p, reached):
                progress = True
                for half in (p, partner[p]):  # a chain goes on in the rows of its last link
                    resolved[half] = True
                    for c in range(width):
                        waiting[length] = half - half % width + c
                        length += 1
    return resolved


@dataclass(frozen=True)
class Nodes(Record):
    """One class. The *place* of the cell in its row r and column c is r * pitch + c, with one pitch for all classes."""

    rows: int
    width: int
    pitch: int  # a power of 2
    count: int  # of the nodes
    node_at: Array  # for each place
    other: Array  # for each place: that of its node's other cell, or its own
    holes: Array  # their places


def new_nodes(partner: Array, occupied: Array, resolved: Array, pitch: int) -> Nodes:
    rows, width = occupied.shape
    every_cell = np.arange(len(partner), dtype=np.int64)
    place, last = every_cell // width * pitch + every_cell % width, np.where(resolved, partner, every_cell)
    first = np.flatnonzero(every_cell <= last)
    node_at, other = np.zeros(rows * pitch, np.int64), np.zeros(rows * pitch, np.int64)
    node_at[place[first]] = node_at[place[last[first]]] = np.arange(len(first), dtype=np.int64)
    other[place] = place[last]
    return Nodes(rows, width, pitch, len(first), node_at, other, holes=place[~occupied.ravel()])


@dataclass(frozen=True)
class _Pairs(Record):
    """The pairs of a node of x and one of y. In a queue, a pair is two places, as p << 32 | q."""

    x: Nodes
    y: Nodes
    first_bit: Array  # for each place of x: where its node's row starts
    settled: Array  # a bit for each pair, in bytes


@inline
def _settle(pairs: _Pairs, p: int, q: int, queue: Array, length: int) -> int:
    """Returns the queue's new length. There is no branch, for it could not be predicted."""
    bit = pairs.first_bit[unsigned(p)] + pairs.y.node_at[unsigned(q)]
    byte = pairs.settled[unsigned(bit >> 3)]
    pairs.settled[unsigned(bit >> 3)] = byte | 1 << (bit & 7)
    queue[unsigned(length)] = p << 32 | q
    is_new: int = (byte >> (bit & 7) & 1) ^ 1
    return length + is_new


@inline
def _settle_companion(pairs: _Pairs, p: int, q: int, queue: Array, length: int) -> int:
    to_other_row = (p ^ q) & -pairs.x.pitch
    return _settle(pairs, p ^ to_other_row, q ^ to_other_row, queue, length)


@kernel
def _pass_on(pairs: _Pairs, front: Array, size: int, following: Array) -> int:
    """Settle the companions of the front. The new ones go into `following`, and their number is returned.

    Of the four pairs of cells in two nodes, the one in the queue has a companion that is settled already.
    """
    length = 0
    for k in range(size):
        p, q = front[unsigned(k)] >> 32, front[unsigned(k)] & 0xFFFFFFFF
        other_p, other_q = pairs.x.other[unsigned(p)], pairs.y.other[unsigned(q)]
        length = _settle_companion(pairs, other_p, q, following, length)
        length = _settle_companion(pairs, p, other_q, following, length)
        length = _settle_companion(pairs, other_p, other_q, following, length)
    return length


@allocating
def _flood(pairs: _Pairs, front: Array, size: int, stop: Array) -> None:
    following = np.empty(0, np.int64)
    while size > 0 and not stop[0]:
        if len(following) <= 3 * size:
            following = np.empty(6 * size + 1, np.int64)
        size = _pass_on(pairs, front, size, following)
        front, following = following, front


@allocating
def _flood_from_grounds(pairs: _Pairs, same_class: bool, stop: Array) -> None:
    x, y, rows, pitch = pairs.x, pairs.y, pairs.x.rows, pairs.x.pitch
    queue = np.empty(rows * (x.width * y.width + 2 * x.width + 2 * y.width) + 1, np.int64)
    length = 0
    for r in range(rows):
        for c in range(x.width):
            for d in range(y.width):
                length = _settle(pairs, r * pitch + c, r * pitch + d, queue, length)
    _flood(pairs, queue, length, stop)
    for r in range(rows if same_class else 0):
        length = 0
        for c in range(x.width):
            for s in range(rows):
                length = _settle(pairs, r * pitch + c, s * pitch + c, queue, length)
        _flood(pairs, queue, length, stop)
    for hole in x.holes:
        length = 0
        for s in range(rows):
            for d in range(y.width):
                length = _settle(pairs, hole, s * pitch + d, queue, length)
                length = _settle_companion(pairs, hole, s * pitch + d, queue, length)
        _flood(pairs, queue, length, stop)
    for hole in y.holes:
        length = 0
        for r in range(rows):
            for c in range(x.width):
                length = _settle(pairs, r * pitch + c, hole, queue, length)
                length = _settle_companion(pairs, r * pitch + c, hole, queue, length)
        _flood(pairs, queue, length, stop)


def close(x: Nodes, y: Nodes, same_class: bool, stop: Array) -> Array | None:
    """The settled pairs, as a row of bytes for each node of x; None if that is all of them."""
    full_row = np.packbits(np.ones(y.count, np.bool_), bitorder="little")
    table = np.zeros((x.count, len(full_row)), np.uint8)
    _flood_from_grounds(_Pairs(x, y, x.node_at * 8 * len(full_row), table.ravel()), same_class, stop)
    return None if np.array_equal(table.min(axis=0), full_row) else table


@inline
def is_settled(table: Array, e: int, f: int) -> bool:
    found: bool = table[unsigned(e), unsigned(f >> 3)] >> (f & 7) & 1 != 0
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
