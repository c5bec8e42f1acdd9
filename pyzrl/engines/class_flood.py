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

from pyzrl.runtime.compiled import Array, allocating, count_bits, inline, kernel, unsigned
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
    """One class. Its cells are numbered in reading order, with the columns counted within the class."""

    width: int
    node_at: Array  # for each cell
    cells: Array  # for each node: the row and column of its first cell, and of its last
    holes: Array  # the nodes that are holes


def new_nodes(partner: Array, occupied: Array, resolved: Array) -> Nodes:
    width = occupied.shape[1]
    every_cell = np.arange(len(partner), dtype=np.int64)
    last = np.where(resolved, partner, every_cell)
    first = np.flatnonzero(every_cell <= last)
    node_at = np.empty(len(partner), np.uint32)
    node_at[first] = node_at[last[first]] = np.arange(len(first), dtype=np.uint32)
    cells = np.column_stack([*np.divmod(first, width), *np.divmod(last[first], width)]).astype(np.uint32)
    return Nodes(width=width, node_at=node_at, cells=cells, holes=node_at[~occupied.ravel()].astype(np.int64))


@inline
def _settle(bits: Array, stride: int, e: int, f: int, queue: Array, length: int) -> int:
    """Returns the queue's new length. There is no branch, for it could not be predicted."""
    at = unsigned(e * stride + (f >> 6))
    word = bits[at]
    bits[at] = word | 1 << (f & 63)
    queue[unsigned(length)] = e << 32 | f
    is_new: int = ~word >> (f & 63) & 1
    return length + is_new


@inline
def _node(nodes: Nodes, row: int, column: int) -> int:
    return int(np.int64(nodes.node_at[unsigned(row * nodes.width + column)]))


@inline
def _cell(nodes: Nodes, node: int, half: int) -> tuple[int, int]:
    row, column = nodes.cells[unsigned(node), 2 * half], nodes.cells[unsigned(node), 2 * half + 1]
    return int(np.int64(row)), int(np.int64(column))


@kernel
def _pass_on(x: Nodes, y: Nodes, bits: Array, front: Array, size: int, following: Array) -> int:
    """Settle the companions of the front. The new ones go into `following`, and their number is returned."""
    length, stride = 0, (len(y.cells) + 63) >> 6
    for k in range(size):
        e, f = front[unsigned(k)] >> 32, front[unsigned(k)] & 0xFFFFFFFF
        (r1, c1), (r2, c2), (s1, d1), (s2, d2) = _cell(x, e, 0), _cell(x, e, 1), _cell(y, f, 0), _cell(y, f, 1)
        length = _settle(bits, stride, _node(x, s1, c1), _node(y, r1, d1), following, length)
        length = _settle(bits, stride, _node(x, s2, c1), _node(y, r1, d2), following, length)
        length = _settle(bits, stride, _node(x, s1, c2), _node(y, r2, d1), following, length)
        length = _settle(bits, stride, _node(x, s2, c2), _node(y, r2, d2), following, length)
    return length


@allocating
def _flood(x: Nodes, y: Nodes, bits: Array, front: Array, size: int, stop: Array) -> None:
    following = np.empty(0, np.int64)
    while size > 0 and not stop[0]:
        if len(following) <= 4 * size:
            following = np.empty(8 * size + 1, np.int64)
        size = _pass_on(x, y, bits, front, size, following)
        front, following = following, front


@allocating
def close(x: Nodes, y: Nodes, same_class: bool, stop: Array) -> tuple[Array, bool]:
    """The settled pairs, as a row of words for each node of x, and whether that is all of them."""
    rows, stride = len(x.node_at) // x.width, (len(y.cells) + 63) >> 6
    table = np.zeros((len(x.cells), stride), np.int64)
    bits = table.reshape(-1)
    queue = np.empty(rows * (x.width * y.width + x.width + y.width) + 1, np.int64)
    length = 0
    for r in range(rows):
        for c in range(x.width):
            for d in range(y.width):
                length = _settle(bits, stride, _node(x, r, c), _node(y, r, d), queue, length)
    _flood(x, y, bits, queue, length, stop)
    for r in range(rows if same_class else 0):
        length = 0
        for c in range(x.width):
            for s in range(rows):
                length = _settle(bits, stride, _node(x, r, c), _node(y, s, c), queue, length)
        _flood(x, y, bits, queue, length, stop)
    for hole in x.holes:
        length = 0
        for f in range(len(y.cells)):
            length = _settle(bits, stride, hole, f, queue, length)
        _flood(x, y, bits, queue, length, stop)
    for hole in y.holes:
        length = 0
        for e in range(len(x.cells)):
            length = _settle(bits, stride, e, hole, queue, length)
        _flood(x, y, bits, queue, length, stop)
    count = 0
    for word in bits:
        count += count_bits(word)
    return table, count == len(x.cells) * len(y.cells)


@inline
def is_settled(table: Array, e: int, f: int) -> bool:
    found: bool = table[unsigned(e), unsigned(f >> 6)] >> (f & 63) & 1 != 0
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
