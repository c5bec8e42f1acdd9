"""Counting by exhaustive search among the pairings of a skeleton's free cells.

Undecided cells count as holes. Under all five sets a rejected grid has no accepted extension, so each
free cell keeps only the partners with which the grid is still accepted, and the search branches on the cell
that has the fewest. Without pruning only finished grids are judged.

Rows with the same one-edges are interchangeable until one of their cells is decided. A partner is taken from
the first of them only, and what is found counts once for each.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.core.judge import (
    HOLE,
    LEANED_ON,
    WEAK,
    Desk,
    broken,
    join,
    new_desk,
    part,
    reach,
    resolve,
    restart,
)
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned

__all__ = ["LEVELS", "MOST_FREE", "MOST_LINES", "Branch", "Tree"]

MOST_FREE = 62  # a set of free cells is one word, with one more bit for the choice "hole"
MOST_LINES = 63  # and so are the rows and columns of an edge
LEVELS = 3  # two-edges that may be fixed by symmetry
_AS_HOLE = MOST_FREE
_DIGIT = 5  # bits for the number of two-edges in one orbit
_UNDECIDED, _NEEDED, _CELL, _OPTIONS, _TAKEN, _TALLY, _WEIGHT = range(7)
_HUGE = 1 << 56  # weights and counts stop growing here, well before they would wrap


class Branch(NamedTuple):
    """The grids that have the `fixed` two-edges and otherwise only `allowed` ones.

    `orbits[k]` is the orbit that `fixed[k]` stands for. `path` narrows the branch to one choice at each of
    the first levels of the search.
    """

    skeleton: Skeleton
    two_edges: int
    fixed: tuple[Pair, ...]
    orbits: tuple[tuple[Pair, ...], ...]
    allowed: tuple[Pair, ...]
    path: tuple[int, ...] = ()


class _Stack(NamedTuple):
    prune: bool
    free: Array
    digits: Array  # what a two-edge adds to the tally: one digit for each orbit that it lies in
    row: Array  # for each free cell: the free cells of its row
    copies: Array  # and the cells in its place in the other rows with the same one-edges
    partners: Array  # for each depth and free cell
    frames: Array
    scratch: Array
    leaves: Array  # accepted grids, by their tally
    witness: Array
    judged: Array


@kernel
def _accepted(d: Desk, s: _Stack) -> bool:
    """Judge the whole grid."""
    s.judged[0] += 1
    if d.rules >= WEAK:
        return broken(d, s.free, 0) == 0
    restart(d)
    for p in s.free:
        for q in range(d.cells if d.mate[p] > p else 0):
            if d.mate[q] >= q and reach(d, 0, p, q):
                return False
    return resolve(d, s.free, 0, s.scratch)[0] == 0


@inline
def _still_accepted(d: Desk, s: _Stack, p: int, q: int, leaned_on: int) -> bool:
    """Judge an accepted grid with the two-edge p, q added. Its resolutions leaned on those holes."""
    s.judged[0] += 1
    if d.rules >= WEAK:
        return broken(d, s.free, 0) == 0
    restart(d)
    for x in range(d.cells):
        if d.mate[unsigned(x)] >= x and not d.lines[0, unsigned(p)] & d.lines[0, unsigned(x)] and reach(d, 0, p, x):
            return False
    if not leaned_on & (1 << (p & 63) | 1 << (q & 63)):  # the others resolve as before, so p, q may lean on them
        shift = d.column[unsigned(q)] - d.column[unsigned(p)]
        u, v = unsigned(p + shift), unsigned(q - shift)
        if (
            d.own_lines[unsigned(p)] & d.own_lines[unsigned(q)]
            or (d.mate[u] | d.mate[v]) < 0
            or d.lines[0, u] & d.lines[0, v]
        ):
            return True
    return resolve(d, s.free, 0, s.scratch)[0] == 0


@inline
def _copies(s: _Stack, j: int, undecided: int) -> int:
    """The cells that are interchangeable with j, itself among them."""
    found, others = 1 << j, s.copies[j] if s.row[j] & undecided == s.row[j] else 0
    while others:
        k = lowest_bit(others)
        others ^= 1 << k
        if s.row[k] & undecided == s.row[k]:
            found |= 1 << k
    return found


@kernel
def _choose(d: Desk, s: _Stack, depth: int, changed: bool) -> None:
    """Drop the partners that are no longer possible, and set the frame's cell and options."""
    frame, partners = s.frames[depth], s.partners[depth]
    undecided, frame[_OPTIONS] = frame[_UNDECIDED], 0
    spare, leaned_on = count_bits(undecided) - 2 * frame[_NEEDED], 0
    if changed and s.prune and d.rules < WEAK:
        resolve(d, s.free, 0, s.scratch)
        leaned_on = d.state[LEANED_ON]
    rest, fewest = undecided, 64
    while rest:
        i, others, least = 0, rest, 64
        while others:  # the cell that is nearest to having no partner goes first
            j = lowest_bit(others)
            others ^= 1 << j
            if count_bits(partners[j] & undecided) < least:
                i, least = j, count_bits(partners[j] & undecided)
        rest ^= 1 << i
        others = partners[i] & rest if changed and s.prune else 0
        while others:
            j = lowest_bit(others)
            others ^= 1 << j
            join(d, s.free[i], s.free[j])
            if not _still_accepted(d, s, s.free[i], s.free[j], leaned_on):
                partners[i] ^= 1 << j
                partners[j] ^= 1 << i
            part(d, s.free[i], s.free[j])
        count = count_bits(partners[i] & undecided)
        if count == 0:
            frame[_UNDECIDED] ^= 1 << i
            spare -= 1
            if spare < 0:
                return
        elif count < fewest:
            frame[_CELL], fewest = i, count
    if fewest < 64 and spare >= 0:
        frame[_OPTIONS], others = 1 << _AS_HOLE if spare else 0, partners[frame[_CELL]] & undecided
        while others:
            j = lowest_bit(others)
            frame[_OPTIONS] |= 1 << j
            others &= ~_copies(s, j, frame[_UNDECIDED] ^ 1 << frame[_CELL])


@kernel
def _descend(d: Desk, s: _Stack, depth: int, option: int) -> None:
    """Take an option, and prepare the frame below."""
    frame, below = s.frames[depth], s.frames[depth + 1]
    i, paired = frame[_CELL], option != _AS_HOLE
    frame[_TAKEN] = option
    below[_UNDECIDED], below[_NEEDED], below[_TALLY] = (
        frame[_UNDECIDED] & ~(1 << i | 1 << option),
        frame[_NEEDED],
        frame[_TALLY],
    )
    below[_OPTIONS], below[_WEIGHT] = 0, frame[_WEIGHT]
    if paired:
        below[_WEIGHT] = min(_HUGE, frame[_WEIGHT] * count_bits(_copies(s, option, frame[_UNDECIDED] ^ 1 << i)))
        join(d, s.free[i], s.free[option])
        below[_NEEDED] -= 1
        below[_TALLY] += s.digits[i, option]
    if below[_NEEDED]:
        for j in range(len(s.free)):
            s.partners[depth + 1, j] = s.partners[depth, j]
        _choose(d, s, depth + 1, paired)


@kernel
def _undo(d: Desk, s: _Stack, depth: int) -> None:
    if s.frames[depth, _TAKEN] != _AS_HOLE:
        part(d, s.free[s.frames[depth, _CELL]], s.free[s.frames[depth, _TAKEN]])


@kernel
def _exhaust(d: Desk, s: _Stack, top: int, first_only: bool, stop: Array) -> bool:
    """Visit all below the frame at depth `top`. False if `stop[0]` was set before the end."""
    depth = top
    while not stop[0]:
        frame = s.frames[depth]
        if frame[_OPTIONS]:
            option = lowest_bit(frame[_OPTIONS])
            frame[_OPTIONS] ^= 1 << option
            _descend(d, s, depth, option)
            depth += 1
            continue
        if frame[_NEEDED] == 0 and (s.prune or _accepted(d, s)):
            s.leaves[frame[_TALLY]] = min(_HUGE, s.leaves[frame[_TALLY]] + frame[_WEIGHT])
            for p in range(d.cells if s.witness[-1] == HOLE - 1 else 0):
                s.witness[p] = d.mate[p]
            if first_only:
                return True
        if depth == top:
            return True
        depth -= 1
        _undo(d, s, depth)
    return False


@cache
def _rows_and_copies(skeleton: Skeleton) -> tuple[Array, Array]:
    cells = [divmod(p, skeleton.columns) for p in skeleton.free]
    rows = [sum(1 << k for k, (s, _) in enumerate(cells) if s == r) for r, _ in cells]
    copies = [
        sum(1 << k for k, (s, d) in enumerate(cells) if d == c and skeleton.rows[s] == skeleton.rows[r])
        for r, c in cells
    ]
    return np.array(rows, np.int64), np.array(copies, np.int64)


class Tree:
    """The search tree of a branch, standing at the end of its path."""

    def __init__(self, branch: Branch, rules: str, prune: bool) -> None:
        free = branch.skeleton.free
        size, index = len(free), {p: k for k, p in enumerate(free)}
        digits, partners, frames = (
            np.zeros(shape, np.int64) for shape in ((size, size), (size + 2, size), (size + 2, 7))
        )
        for level, orbit in enumerate(branch.orbits):
            for p, q in orbit:
                digits[index[p], index[q]] += 1 << _DIGIT * level
        for p, q in branch.allowed:
            partners[0, index[p]] |= 1 << index[q]
            partners[0, index[q]] |= 1 << index[p]
        self.branch, self.depth = branch, 0
        self._desk = d = new_desk(branch.skeleton, rules)
        scratch, leaves = np.zeros(d.cells, np.int64), np.zeros(1 << _DIGIT * len(branch.orbits), np.int64)
        witness, judged = np.full(d.cells, HOLE - 1, np.int64), np.zeros(1, np.int64)
        self._stack = s = _Stack(
            prune,
            np.array(free, np.int64),
            digits + digits.T,
            *_rows_and_copies(branch.skeleton),
            partners,
            frames,
            scratch,
            leaves,
            witness,
            judged,
        )
        frames[0, _UNDECIDED], frames[0, _NEEDED] = (1 << size) - 1, branch.two_edges - len(branch.fixed)
        frames[0, _WEIGHT] = 1
        for p, q in branch.fixed:
            join(d, p, q)
            frames[0, _UNDECIDED] ^= 1 << index[p] | 1 << index[q]
            frames[0, _TALLY] += s.digits[index[p], index[q]]
        if prune and not _accepted(d, s):
            frames[0, _NEEDED] = -1
        elif frames[0, _NEEDED]:
            _choose(d, s, 0, True)
        for option in branch.path:
            self.descend(option)

    @property
    def options(self) -> list[int]:
        """The choices at this node."""
        mask = int(self._stack.frames[self.depth, _OPTIONS])
        return [k for k in range(_AS_HOLE + 1) if mask >> k & 1]

    @property
    def finished(self) -> bool:
        """Whether the grid has all its two-edges."""
        return bool(self._stack.frames[self.depth, _NEEDED] == 0)

    @property
    def judged(self) -> int:
        """How many grids have been judged: the unit of work."""
        return int(self._stack.judged[0])

    def descend(self, option: int) -> None:
        _descend(self._desk, self._stack, self.depth, option)
        self.depth += 1

    def ascend(self) -> None:
        self.depth -= 1
        _undo(self._desk, self._stack, self.depth)

    def exhaust(self, first_only: bool, stop: Array) -> bool:
        """Visit all below this node, or stop at the first accepted grid. False if it was cut short."""
        return _exhaust(self._desk, self._stack, self.depth, first_only, stop)

    @property
    def overflowed(self) -> bool:
        """Whether there were too many accepted grids to count."""
        return bool(self._stack.leaves.max() >= _HUGE)

    def leaves(self) -> list[tuple[Sequence[int], int]]:
        """How many grids were accepted, for each way in which their two-edges fall into the orbits."""
        leaves, levels = self._stack.leaves, range(len(self.branch.orbits))
        return [
            ([int(k) >> _DIGIT * level & (1 << _DIGIT) - 1 for level in levels], int(leaves[k]))
            for k in np.flatnonzero(leaves)
        ]

    def witness(self) -> list[Pair] | None:
        """The two-edges of the first accepted grid."""
        return (
            [(p, q) for p, q in enumerate(self._stack.witness.tolist()) if p < q] if self._stack.leaves.any() else None
        )
