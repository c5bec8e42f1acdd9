"""Judge a small grid that has just changed, in about a microsecond.

A grid is admissible when all its two-edges resolve and, with all of them taken as resolved, no pair is
open. Both are questions of whether a pair reaches a ground, and a breadth-first search from the pair answers
that in a few steps. After a change only pairs with a changed edge need be asked: any other component of
pairs is as it was.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned

__all__ = [
    "HOLE",
    "LEANED_ON",
    "MET",
    "MOST_CELLS",
    "RULES",
    "SIGNED",
    "UNSPLIT",
    "WEAK",
    "Desk",
    "broken",
    "desk_of",
    "equate",
    "join",
    "new_desk",
    "part",
    "reach",
    "resolve",
    "restart",
]

RULES = {"rw3": 0, "rw3plus": 1, "signed": 2, "weak": 3, "strong": 4}
UNSPLIT = "unsplit"  # signed, with every two-edge taken as resolved: what it rejects has dependent products
RW3, SIGNED, WEAK = RULES["rw3"], RULES["signed"], RULES["weak"]
HOLE = -1
_FORCING = 3
MOST_CELLS = 6000  # a desk has a few words for each pair of cells
_BITS = 63  # the rows and columns of an edge are the bits of one word; on a larger grid, several share a bit

# The slots of Desk.state. LEANED_ON and MET are sets of cells, each cell counted modulo 64.
_STAMP, _EPOCH, LEANED_ON, MET = range(4)


class Desk(NamedTuple):
    """A grid and the scratch space for judging it. Row 0 of `twin` and `lines` takes every two-edge as resolved."""

    rules: int
    cells: int
    exact_bits: bool
    resolving: bool
    row: Array
    column: Array
    own_lines: Array
    mate: Array  # the other half; a one-edge is its own mate
    twin: Array  # the other half if it is known to be equal, else the cell itself
    lines: Array  # the rows and columns of a cell and its twin
    seen: Array  # for each pair: the stamp of the last search that met it, plus its sign
    queue: Array
    waiting: Array
    blockers: Array
    state: Array


def _desk(mates: Sequence[int], n: int, rules: str) -> Desk:
    size = len(mates)
    cells = np.arange(size, dtype=np.int64)
    row, column = divmod(cells, n)
    lines, mate = 1 << (column % _BITS) | 1 << ((n + row) % _BITS), np.array(mates, np.int64)
    twin = np.where(mate < 0, cells, mate)
    scratch = (np.zeros(length, np.int64) for length in (size**2, size**2, size, size, 4))
    known = np.stack([twin, cells]), np.stack([lines | lines[twin], lines])
    return Desk(
        SIGNED if rules == UNSPLIT else RULES[rules],
        size,
        n + size // n <= _BITS,
        rules != UNSPLIT,
        row,
        column,
        lines,
        mate,
        *known,
        *scratch,
    )


def new_desk(skeleton: Skeleton, rules: str) -> Desk:
    """The skeleton with holes in all its free cells."""
    free = set(skeleton.free)
    cells = range(len(skeleton.rows) * skeleton.columns)
    return _desk([HOLE if p in free else p for p in cells], skeleton.columns, rules)


def desk_of(grid: Grid, rules: str) -> Desk:
    board = board_of(grid)
    mates = [HOLE if not board.label[p] else p if q < 0 else q for p, q in enumerate(board.partner)]
    return _desk(mates, grid.columns, rules)


@inline
def _in_line(d: Desk, p: int, q: int) -> bool:
    """Whether two cells share a row or a column."""
    a, b = unsigned(p), unsigned(q)
    shared: bool = d.row[a] == d.row[b] or d.column[a] == d.column[b]
    return shared


@inline
def _meet(d: Desk, p: int, p_twin: int, q: int, q_twin: int) -> bool:
    return _in_line(d, p, q) or _in_line(d, p, q_twin) or _in_line(d, p_twin, q) or _in_line(d, p_twin, q_twin)


@inline
def _share_line(d: Desk, view: int, p: int, q: int) -> bool:
    """The same for two cells and their twins."""
    a, b = unsigned(p), unsigned(q)
    if not d.lines[view, a] & d.lines[view, b]:
        return False
    return d.exact_bits or _meet(d, p, d.twin[view, a], q, d.twin[view, b])


@inline
def equate(d: Desk, view: int, p: int, q: int) -> None:
    a, b = unsigned(p), unsigned(q)
    d.twin[view, a], d.twin[view, b] = q, p
    d.lines[view, a] = d.lines[view, b] = d.own_lines[a] | d.own_lines[b]


@inline
def join(d: Desk, p: int, q: int) -> None:
    """Make two cells a two-edge."""
    d.mate[unsigned(p)], d.mate[unsigned(q)] = q, p
    equate(d, 0, p, q)


@inline
def part(d: Desk, p: int, q: int) -> None:
    """Make two cells holes."""
    d.mate[unsigned(p)] = d.mate[unsigned(q)] = HOLE


@inline
def restart(d: Desk) -> None:
    """Forget the searches so far."""
    d.state[_EPOCH] = d.state[_STAMP] + 2


@inline
def _node(d: Desk, view: int, p: int, q: int) -> int:
    a, b = min(p, d.twin[view, unsigned(p)]), min(q, d.twin[view, unsigned(q)])
    node: int = min(a, b) * d.cells + max(a, b)
    return node


@inline
def reach(d: Desk, view: int, p: int, q: int) -> int:
    """0 if two occupied cells reach a ground, or any pair met since `restart`; else how many pairs they reach.

    Those pairs are then in the queue, each as p << 16 | q << 1 | sign.
    """
    if _share_line(d, view, p, q):
        return 0
    node, epoch, stamp = unsigned(_node(d, view, p, q)), d.state[_EPOCH], d.state[_STAMP] + 2
    if d.seen[node] >= epoch:
        return 0
    d.state[_STAMP] = d.seen[node] = stamp
    d.queue[0], head, tail = p << 16 | q << 1, 0, 1
    while head < tail:
        entry = d.queue[unsigned(head)]
        a, b, sign = entry >> 16, entry >> 1 & 0x7FFF, ~entry & 1
        x = a
        while True:
            y = b
            while True:
                shift = d.column[unsigned(y)] - d.column[unsigned(x)]
                u, v = x + shift, y - shift
                if (d.mate[unsigned(u)] | d.mate[unsigned(v)]) < 0:
                    if view:
                        d.state[LEANED_ON] |= 1 << ((u if d.mate[unsigned(u)] < 0 else v) & 63)
                    return 0
                if view:
                    d.state[MET] |= 1 << (u & 63) | 1 << (v & 63)
                if _share_line(d, view, u, v):
                    return 0
                # In view 1 the search is for a two-edge, and may meet another that is unresolved.
                opposed = view and d.mate[unsigned(u)] == v and sign
                if opposed and (d.rules == SIGNED or (head == 0 and d.rules != RW3)):
                    return 0
                node = unsigned(_node(d, view, u, v))
                if d.seen[node] < epoch:
                    d.seen[node] = stamp + sign
                    d.queue[unsigned(tail)] = u << 16 | v << 1 | sign
                    tail += 1
                elif d.seen[node] < stamp or (d.rules == SIGNED and d.seen[node] != stamp + sign):
                    return 0
                y = d.twin[view, unsigned(y)]
                if y == b:
                    break
            x = d.twin[view, unsigned(x)]
            if x == a:
                break
        head += 1
    return tail


@kernel
def resolve(d: Desk, free: Array, most: int, culprits: Array) -> tuple[int, int]:
    """Resolve the two-edges; when none is left that can be, force one. Returns a cost and the number forced.

    The cost is 1 for each two-edge that is unresolved when the first is forced, and more for each that is
    forced; beyond `most` it is not exact. The forced ones go into `culprits`, and the holes that the
    resolutions lean on into LEANED_ON.
    """
    if not d.resolving:
        return 0, 0
    left = 0
    for p in free:
        q = d.mate[unsigned(p)]
        if q > p:
            if _in_line(d, p, q):
                equate(d, 1, p, q)
            else:
                equate(d, 1, p, p)
                equate(d, 1, q, q)
                d.waiting[unsigned(left)], d.blockers[unsigned(p)] = p, -1
                left += 1
    cost, count, news, d.state[LEANED_ON] = 0, 0, -1, 0
    while left:
        kept, older, news = 0, news, 0
        for k in range(left):
            p = d.waiting[unsigned(k)]
            q = d.mate[unsigned(p)]
            if d.blockers[unsigned(p)] & (older | news):
                restart(d)
                d.state[MET] = 0
                if reach(d, 1, p, q) == 0:
                    equate(d, 1, p, q)
                    news |= 1 << (p & 63) | 1 << (q & 63)
                    continue
                d.blockers[unsigned(p)] = d.state[MET]
            d.waiting[unsigned(kept)] = p
            kept += 1
        left = kept
        if left and not news:
            cost += _FORCING + (0 if count else left)
            if cost > most:
                break
            left -= 1
            p = culprits[count] = d.waiting[left]
            count += 1
            equate(d, 1, p, d.mate[p])
            news = 1 << (p & 63) | 1 << (d.mate[p] & 63)
    return cost, count


@inline
def _crossings_full(d: Desk, p: int, q: int) -> bool:
    shift = d.column[q] - d.column[p]
    full: bool = d.mate[p + shift] != HOLE and d.mate[q - shift] != HOLE
    return full


@inline
def _vertex(d: Desk, p: int) -> int:
    """A cell that stands for the two-edge at p and its complement, if it has one; -1 unless p is off a line."""
    q = d.mate[p]
    if q == HOLE or _in_line(d, p, q):
        return -1
    shift = d.column[q] - d.column[p]
    vertex: int = min(p, q, p + shift, q - shift) if d.mate[p + shift] == q - shift else min(p, q)
    return vertex


@kernel
def _on_cycles(d: Desk, free: Array) -> int:
    """W2: peel off the two-edges that point to none that is left, and count the rest."""
    left = 0
    for p in free:
        d.waiting[p] = d.mate[p] > p and _vertex(d, p) == p
        left += d.waiting[p]
    while True:
        before = left
        for p in free:
            if d.waiting[p]:
                shift = d.column[d.mate[p]] - d.column[p]
                u, v = _vertex(d, p + shift), _vertex(d, d.mate[p] - shift)
                points = (u >= 0 and u != p and d.waiting[u] != 0) or (v >= 0 and v != p and d.waiting[v] != 0)
                if not (points and _crossings_full(d, p, d.mate[p])):
                    d.waiting[p] = 0
                    left -= 1
        if left == before:
            return left


@kernel
def broken(d: Desk, free: Array, most: int) -> int:
    """How often the conditions of weak or strong are broken; stops counting beyond `most`."""
    count = 0
    for p in free:
        q = d.mate[p]
        if q <= p:
            continue
        if not _in_line(d, p, q) and _crossings_full(d, p, q):
            shift = d.column[q] - d.column[p]
            count += d.rules != WEAK or (d.mate[p + shift] == p + shift and d.mate[q - shift] == q - shift)
        for x in range(d.cells):
            y = d.mate[x] if d.rules == WEAK else x
            if d.mate[x] != HOLE and y >= x and not _meet(d, p, q, x, y):
                near = _crossings_full(d, p, x) and _crossings_full(d, q, x)
                count += near and _crossings_full(d, p, y) and _crossings_full(d, q, y)
        if count > most:
            return count
    return count + _on_cycles(d, free) if d.rules == WEAK else count
