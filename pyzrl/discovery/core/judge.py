"""Judge a small grid that has just changed, in about a microsecond.

A grid is admissible when all its two-edges resolve and, with all of them taken as resolved, no pair is
open. Both are questions of whether a pair reaches a ground, and a breadth-first search from the pair answers
that in a few steps. After a change only pairs with a changed edge need be asked: any other component of
pairs is as it was.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = [
    "ASSUMED",
    "LEANED_ON",
    "MET",
    "MOST_CELLS",
    "NO_MATE",
    "PROVED",
    "RULES",
    "SIGNED",
    "UNSPLIT",
    "WEAK",
    "JudgedGrid",
    "count_violations",
    "equate",
    "join",
    "judged_grid",
    "judged_skeleton",
    "reach",
    "resolve",
    "restart",
    "two_edges_in",
    "unjoin",
]

RULES = {"rw3": 0, "rw3plus": 1, "signed": 2, "weak": 3, "strong": 4}
UNSPLIT = "unsplit"  # signed, with every two-edge taken as resolved: what it rejects has dependent products
RW3, SIGNED, WEAK = RULES["rw3"], RULES["signed"], RULES["weak"]
NO_MATE = -1  # the mate of a hole
# The two views of a grid: every two-edge is taken as resolved, or only those that have been.
ASSUMED, PROVED = range(2)
_FORCING = 3
MOST_CELLS = 6000  # judging takes a few words for each pair of cells
_BITS = 63  # the rows and columns of an edge are the bits of one word; on a larger grid, several share a bit

# The slots of JudgedGrid.state. LEANED_ON and MET are sets of cells, each cell counted modulo 64.
_STAMP, _EPOCH, LEANED_ON, MET = range(4)


@dataclass(frozen=True)
class JudgedGrid(Record):
    """A grid and the scratch space for judging it."""

    rules: int  # a value of RULES
    cells: int  # how many there are; they are numbered in reading order
    exact_bits: bool  # whether every row and column has a bit of its own in `lines`
    resolving: bool  # False if every two-edge is taken as resolved
    row: Array  # of each cell
    column: Array
    own_lines: Array  # the row and the column of each cell, as bits
    mate: Array  # the other half, or NO_MATE; a one-edge is its own mate
    twin: Array  # for each view and cell: the other half if it is known to be equal, else the cell itself
    lines: Array  # for each view and cell: the rows and columns of it and its twin
    seen: Array  # for each pair: the stamp of the last search that met it, plus its sign
    queue: Array  # the pairs of the last search
    waiting: Array  # one half of each two-edge that is not resolved yet
    blockers: Array  # for such a half: the cells that its failed search met
    state: Array  # the slots above


def _from_mates(mates: Sequence[int], n: int, rules: str) -> JudgedGrid:
    size = len(mates)
    cells = np.arange(size, dtype=np.int64)
    row, column = divmod(cells, n)
    lines, mate = 1 << (column % _BITS) | 1 << ((n + row) % _BITS), np.array(mates, np.int64)
    twin = np.where(mate < 0, cells, mate)
    return JudgedGrid(
        rules=SIGNED if rules == UNSPLIT else RULES[rules],
        cells=size,
        exact_bits=n + size // n <= _BITS,
        resolving=rules != UNSPLIT,
        row=row,
        column=column,
        own_lines=lines,
        mate=mate,
        twin=np.stack([twin, cells]),
        lines=np.stack([lines | lines[twin], lines]),
        seen=np.zeros(size**2, np.int64),
        queue=np.zeros(size**2, np.int64),
        waiting=np.zeros(size, np.int64),
        blockers=np.zeros(size, np.int64),
        state=np.zeros(4, np.int64),
    )


def judged_skeleton(skeleton: Skeleton, rules: str) -> JudgedGrid:
    """The skeleton with holes in all its free cells."""
    free = set(skeleton.free)
    cells = range(len(skeleton.rows) * skeleton.columns)
    return _from_mates([NO_MATE if p in free else p for p in cells], skeleton.columns, rules)


def judged_grid(grid: Grid, rules: str) -> JudgedGrid:
    board = board_of(grid)
    mates = [NO_MATE if not board.label[p] else p if q < 0 else q for p, q in enumerate(board.partner)]
    return _from_mates(mates, grid.columns, rules)


def two_edges_in(mates: Array) -> list[Pair]:
    return [(p, q) for p, q in enumerate(mates.tolist()) if p < q]


@inline
def _in_line(grid: JudgedGrid, p: int, q: int) -> bool:
    """Whether two cells share a row or a column."""
    a, b = unsigned(p), unsigned(q)
    shared: bool = grid.row[a] == grid.row[b] or grid.column[a] == grid.column[b]
    return shared


@inline
def _meet(grid: JudgedGrid, p: int, p_twin: int, q: int, q_twin: int) -> bool:
    return (
        _in_line(grid, p, q) or _in_line(grid, p, q_twin) or _in_line(grid, p_twin, q) or _in_line(grid, p_twin, q_twin)
    )


@inline
def _share_line(grid: JudgedGrid, view: int, p: int, q: int) -> bool:
    """The same for two cells and their twins."""
    a, b = unsigned(p), unsigned(q)
    if not grid.lines[view, a] & grid.lines[view, b]:
        return False
    return grid.exact_bits or _meet(grid, p, grid.twin[view, a], q, grid.twin[view, b])


@inline
def equate(grid: JudgedGrid, view: int, p: int, q: int) -> None:
    a, b = unsigned(p), unsigned(q)
    grid.twin[view, a], grid.twin[view, b] = q, p
    grid.lines[view, a] = grid.lines[view, b] = grid.own_lines[a] | grid.own_lines[b]


@inline
def join(grid: JudgedGrid, p: int, q: int) -> None:
    """Make two cells a two-edge."""
    grid.mate[unsigned(p)], grid.mate[unsigned(q)] = q, p
    equate(grid, ASSUMED, p, q)


@inline
def unjoin(grid: JudgedGrid, p: int, q: int) -> None:
    """Make two cells holes."""
    grid.mate[unsigned(p)] = grid.mate[unsigned(q)] = NO_MATE


@inline
def restart(grid: JudgedGrid) -> None:
    """Forget the searches so far."""
    grid.state[_EPOCH] = grid.state[_STAMP] + 2


@inline
def _node(grid: JudgedGrid, view: int, p: int, q: int) -> int:
    a, b = min(p, grid.twin[view, unsigned(p)]), min(q, grid.twin[view, unsigned(q)])
    node: int = min(a, b) * grid.cells + max(a, b)
    return node


@inline
def reach(grid: JudgedGrid, view: int, p: int, q: int) -> int:
    """0 if two occupied cells reach a ground, or any pair met since `restart`; else how many pairs they reach.

    Those pairs are then in the queue, each as p << 16 | q << 1 | sign.
    """
    if _share_line(grid, view, p, q):
        return 0
    node, epoch, stamp = unsigned(_node(grid, view, p, q)), grid.state[_EPOCH], grid.state[_STAMP] + 2
    if grid.seen[node] >= epoch:
        return 0
    grid.state[_STAMP] = grid.seen[node] = stamp
    grid.queue[0], head, tail = p << 16 | q << 1, 0, 1
    while head < tail:
        entry = grid.queue[unsigned(head)]
        a, b, sign = entry >> 16, entry >> 1 & 0x7FFF, ~entry & 1
        x = a
        while True:
            y = b
            while True:
                shift = grid.column[unsigned(y)] - grid.column[unsigned(x)]
                u, v = x + shift, y - shift
                if (grid.mate[unsigned(u)] | grid.mate[unsigned(v)]) < 0:
                    if view == PROVED:
                        grid.state[LEANED_ON] |= 1 << ((u if grid.mate[unsigned(u)] < 0 else v) & 63)
                    return 0
                if view == PROVED:
                    grid.state[MET] |= 1 << (u & 63) | 1 << (v & 63)
                if _share_line(grid, view, u, v):
                    return 0
                # In the view PROVED the search is for a two-edge, and may meet another that is unresolved.
                opposed = view == PROVED and grid.mate[unsigned(u)] == v and sign
                if opposed and (grid.rules == SIGNED or (head == 0 and grid.rules != RW3)):
                    return 0
                node = unsigned(_node(grid, view, u, v))
                if grid.seen[node] < epoch:
                    grid.seen[node] = stamp + sign
                    grid.queue[unsigned(tail)] = u << 16 | v << 1 | sign
                    tail += 1
                elif grid.seen[node] < stamp or (grid.rules == SIGNED and grid.seen[node] != stamp + sign):
                    return 0
                y = grid.twin[view, unsigned(y)]
                if y == b:
                    break
            x = grid.twin[view, unsigned(x)]
            if x == a:
                break
        head += 1
    return tail


@kernel
def resolve(grid: JudgedGrid, free: Array, most: int, culprits: Array) -> tuple[int, int]:
    """Resolve the two-edges; when none is left that can be, force one. Returns a cost and the number forced.

    The cost is 1 for each two-edge that is unresolved when the first is forced, and more for each that is
    forced; beyond `most` it is not exact. The forced ones go into `culprits`, and the holes that the
    resolutions lean on into LEANED_ON.
    """
    if not grid.resolving:
        return 0, 0
    left = 0
    for p in free:
        q = grid.mate[unsigned(p)]
        if q > p:
            if _in_line(grid, p, q):
                equate(grid, PROVED, p, q)
            else:
                equate(grid, PROVED, p, p)
                equate(grid, PROVED, q, q)
                grid.waiting[unsigned(left)], grid.blockers[unsigned(p)] = p, -1
                left += 1
    cost, count, news, grid.state[LEANED_ON] = 0, 0, -1, 0
    while left:
        kept, older, news = 0, news, 0
        for k in range(left):
            p = grid.waiting[unsigned(k)]
            q = grid.mate[unsigned(p)]
            if grid.blockers[unsigned(p)] & (older | news):
                restart(grid)
                grid.state[MET] = 0
                if reach(grid, PROVED, p, q) == 0:
                    equate(grid, PROVED, p, q)
                    news |= 1 << (p & 63) | 1 << (q & 63)
                    continue
                grid.blockers[unsigned(p)] = grid.state[MET]
            grid.waiting[unsigned(kept)] = p
            kept += 1
        left = kept
        if left and not news:
            cost += _FORCING + (0 if count else left)
            if cost > most:
                break
            left -= 1
            p = culprits[count] = grid.waiting[left]
            count += 1
            equate(grid, PROVED, p, grid.mate[p])
            news = 1 << (p & 63) | 1 << (grid.mate[p] & 63)
    return cost, count


@inline
def _crossings_full(grid: JudgedGrid, p: int, q: int) -> bool:
    shift = grid.column[q] - grid.column[p]
    full: bool = grid.mate[p + shift] != NO_MATE and grid.mate[q - shift] != NO_MATE
    return full


@inline
def _vertex(grid: JudgedGrid, p: int) -> int:
    """A cell that stands for the two-edge at p and its complement, if it has one; -1 unless p is off a line."""
    q = grid.mate[p]
    if q == NO_MATE or _in_line(grid, p, q):
        return -1
    shift = grid.column[q] - grid.column[p]
    vertex: int = min(p, q, p + shift, q - shift) if grid.mate[p + shift] == q - shift else min(p, q)
    return vertex


@kernel
def _on_cycles(grid: JudgedGrid, free: Array) -> int:
    """W2: peel off the two-edges that point to none that is left, and count the rest."""
    left = 0
    for p in free:
        grid.waiting[p] = grid.mate[p] > p and _vertex(grid, p) == p
        left += grid.waiting[p]
    while True:
        before = left
        for p in free:
            if grid.waiting[p]:
                shift = grid.column[grid.mate[p]] - grid.column[p]
                u, v = _vertex(grid, p + shift), _vertex(grid, grid.mate[p] - shift)
                points = (u >= 0 and u != p and grid.waiting[u] != 0) or (v >= 0 and v != p and grid.waiting[v] != 0)
                if not (points and _crossings_full(grid, p, grid.mate[p])):
                    grid.waiting[p] = 0
                    left -= 1
        if left == before:
            return left


@kernel
def count_violations(grid: JudgedGrid, free: Array, most: int) -> int:
    """How often the conditions of weak or strong are violated; stops counting beyond `most`."""
    count = 0
    for p in free:
        q = grid.mate[p]
        if q <= p:
            continue
        if not _in_line(grid, p, q) and _crossings_full(grid, p, q):
            shift = grid.column[q] - grid.column[p]
            if grid.rules != WEAK or (grid.mate[p + shift] == p + shift and grid.mate[q - shift] == q - shift):
                count += 1
        for x in range(grid.cells):
            y = grid.mate[x] if grid.rules == WEAK else x
            if grid.mate[x] != NO_MATE and y >= x and not _meet(grid, p, q, x, y):
                near = _crossings_full(grid, p, x) and _crossings_full(grid, q, x)
                if near and _crossings_full(grid, p, y) and _crossings_full(grid, q, y):
                    count += 1
        if count > most:
            return count
    return count + _on_cycles(grid, free) if grid.rules == WEAK else count
