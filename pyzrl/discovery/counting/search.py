"""The counting search: how many accepted grids a skeleton has with a given number of two-edges. It leaves no proof.

Algorithm. Depth first, on the pairings of the free cells. Each undecided cell keeps the partners with which the grid
is still accepted. The search takes the cell that has the fewest, and branches on each of them and on "hole".

Rows with the same one-edges are interchangeable until one of their cells is decided. A partner is taken from
the first of them only, and what is found counts once for each. `plan` takes out the rest of the symmetry.

Invariants.

- Undecided cells count as holes, and the grid at every node is accepted. Nothing is lost by that: under all five sets
  a rejected grid has no accepted extension. Without pruning, only finished grids are judged.
- A frame's weight is the number of interchangeable nodes that it stands for.
- A frame's tally says how many of its two-edges lie in each orbit of the branch.
- The order of the options is fixed: state files name a chunk by its path.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.core.judge import (
    ASSUMED,
    LEANED_ON,
    RULES,
    WEAK,
    JudgedGrid,
    count_violations,
    join,
    judged_skeleton,
    reach,
    resolve,
    restart,
    two_edges_in,
    unjoin,
)
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.records import Record

__all__ = ["LEVELS", "MOST_FREE", "MOST_LINES", "Branch", "CountingTree", "Leaf", "free_cells"]

MOST_FREE = 62  # a set of free cells is one word, with one more bit for the choice "hole"
MOST_LINES = 63  # and so are the rows and columns of an edge
LEVELS = 3  # two-edges that may be fixed by symmetry
_AS_HOLE = MOST_FREE
_DIGIT = 5  # bits for the number of two-edges in one orbit
# The slots of a frame: the undecided cells, the number of two-edges to come, the cell that is branched on, its options
# that are left, the one that is being searched, and the tally and weight.
_UNDECIDED, _NEEDED, _CELL, _OPTIONS, _TAKEN, _TALLY, _WEIGHT = range(7)
_NO_WITNESS = -2
_CLOSED = -1  # in the slot _NEEDED: nothing is left to find at this node
_DONE, _STOPPED = -1, -2  # in place of the depth of a leaf
_HUGE = 1 << 56  # weights and counts stop growing here, well before they would wrap


class Branch(NamedTuple):
    """The grids that have the `fixed` two-edges and otherwise only `allowed` ones.

    `orbits[k]` is the orbit that `fixed[k]` stands for. `path` narrows the branch to one choice at each of
    the first levels of the search. The `kept` two-edges are in every grid, like the one-edges: they are not among
    the `two_edges`, and their cells are not free. Unless it is `symmetric`, no grid stands for another.
    """

    skeleton: Skeleton
    two_edges: int
    fixed: tuple[Pair, ...]
    orbits: tuple[tuple[Pair, ...], ...]
    allowed: tuple[Pair, ...]
    path: tuple[int, ...] = ()
    kept: tuple[Pair, ...] = ()
    symmetric: bool = True


class Leaf(NamedTuple):
    """A finished grid, with the tally and the weight of its frame."""

    two_edges: list[Pair]
    tally: int
    weight: int


@dataclass(frozen=True)
class _CountingStack(Record):
    """Free cells are numbered from 0 here, and a set of them is one word."""

    # Fixed for a branch:
    prune: bool  # whether unfinished grids are judged
    free: Array  # the cell that each number stands for, and then the halves of the kept two-edges
    digits: Array  # what a two-edge adds to the tally: one digit for each orbit that it lies in
    row: Array  # for each free cell: the free cells of its row
    copies: Array  # and the cells in its place in the other rows with the same one-edges
    # Changed by the search:
    partners: Array  # for each depth and free cell: those that are still possible
    frames: Array  # for each depth: the slots above
    scratch: Array  # for what `resolve` reports and nobody reads
    leaves: Array  # accepted grids, by their tally
    witness: Array  # the mates in the first accepted grid; _NO_WITNESS until there is one
    judged: Array  # one number: the grids judged so far


@kernel
def _accepted(grid: JudgedGrid, stack: _CountingStack) -> bool:
    """Judge the whole grid."""
    stack.judged[0] += 1
    if grid.rules >= WEAK:
        return count_violations(grid, stack.free, 0) == 0
    restart(grid)
    for p in stack.free:
        if grid.mate[p] > p:
            for q in range(grid.cells):
                if grid.mate[q] >= q and reach(grid, ASSUMED, p, q):
                    return False
    return resolve(grid, stack.free, 0, stack.scratch)[0] == 0


@inline
def _still_accepted(grid: JudgedGrid, stack: _CountingStack, p: int, q: int, leaned_on: int) -> bool:
    """Judge an accepted grid with the two-edge p, q added. Its resolutions leaned on those holes."""
    stack.judged[0] += 1
    if grid.rules >= WEAK:
        return count_violations(grid, stack.free, 0) == 0
    restart(grid)
    for x in range(grid.cells):
        if (
            grid.mate[unsigned(x)] >= x
            and not grid.lines[ASSUMED, unsigned(p)] & grid.lines[ASSUMED, unsigned(x)]
            and reach(grid, ASSUMED, p, x)
        ):
            return False
    if not leaned_on & (1 << (p & 63) | 1 << (q & 63)):  # the others resolve as before, so p, q may lean on them
        shift = grid.column[unsigned(q)] - grid.column[unsigned(p)]
        u, v = unsigned(p + shift), unsigned(q - shift)
        if (
            grid.own_lines[unsigned(p)] & grid.own_lines[unsigned(q)]
            or (grid.mate[u] | grid.mate[v]) < 0
            or grid.lines[ASSUMED, u] & grid.lines[ASSUMED, v]
        ):
            return True
    return resolve(grid, stack.free, 0, stack.scratch)[0] == 0


@inline
def _copies(stack: _CountingStack, j: int, undecided: int) -> int:
    """The cells that are interchangeable with j, itself among them."""
    found, others = 1 << j, stack.copies[j] if stack.row[j] & undecided == stack.row[j] else 0
    while others:
        k = lowest_bit(others)
        others ^= 1 << k
        if stack.row[k] & undecided == stack.row[k]:
            found |= 1 << k
    return found


@kernel
def _choose(grid: JudgedGrid, stack: _CountingStack, depth: int, changed: bool) -> None:
    """Drop the partners that are no longer possible, and set the frame's cell and options."""
    frame, partners = stack.frames[depth], stack.partners[depth]
    undecided, frame[_OPTIONS] = frame[_UNDECIDED], 0
    spare, leaned_on = count_bits(undecided) - 2 * frame[_NEEDED], 0
    if changed and stack.prune and grid.rules < WEAK:
        resolve(grid, stack.free, 0, stack.scratch)
        leaned_on = grid.state[LEANED_ON]
    rest, fewest = undecided, 64
    while rest:
        i, others, least = 0, rest, 64
        while others:  # the cell that is nearest to having no partner goes first
            j = lowest_bit(others)
            others ^= 1 << j
            if count_bits(partners[j] & undecided) < least:
                i, least = j, count_bits(partners[j] & undecided)
        rest ^= 1 << i
        others = partners[i] & rest if changed and stack.prune else 0
        while others:
            j = lowest_bit(others)
            others ^= 1 << j
            join(grid, stack.free[i], stack.free[j])
            if not _still_accepted(grid, stack, stack.free[i], stack.free[j], leaned_on):
                partners[i] ^= 1 << j
                partners[j] ^= 1 << i
            unjoin(grid, stack.free[i], stack.free[j])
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
            others &= ~_copies(stack, j, frame[_UNDECIDED] ^ 1 << frame[_CELL])


@kernel
def _descend(grid: JudgedGrid, stack: _CountingStack, depth: int, option: int) -> None:
    """Take an option, and prepare the frame below."""
    frame, below = stack.frames[depth], stack.frames[depth + 1]
    i, paired = frame[_CELL], option != _AS_HOLE
    frame[_TAKEN] = option
    below[_UNDECIDED], below[_NEEDED], below[_TALLY] = (
        frame[_UNDECIDED] & ~(1 << i | 1 << option),
        frame[_NEEDED],
        frame[_TALLY],
    )
    below[_OPTIONS], below[_WEIGHT] = 0, frame[_WEIGHT]
    if paired:
        below[_WEIGHT] = min(_HUGE, frame[_WEIGHT] * count_bits(_copies(stack, option, frame[_UNDECIDED] ^ 1 << i)))
        join(grid, stack.free[i], stack.free[option])
        below[_NEEDED] -= 1
        below[_TALLY] += stack.digits[i, option]
    if below[_NEEDED]:
        for j in range(len(stack.row)):
            stack.partners[depth + 1, j] = stack.partners[depth, j]
        _choose(grid, stack, depth + 1, paired)


@kernel
def _undo(grid: JudgedGrid, stack: _CountingStack, depth: int) -> None:
    if stack.frames[depth, _TAKEN] != _AS_HOLE:
        unjoin(grid, stack.free[stack.frames[depth, _CELL]], stack.free[stack.frames[depth, _TAKEN]])


@kernel
def _next_leaf(grid: JudgedGrid, stack: _CountingStack, top: int, depth: int, stop: Array) -> int:
    """Go on from `depth` to the next accepted grid below the frame at `top`. Returns its depth, _DONE or _STOPPED."""
    while not stop[0]:
        frame = stack.frames[depth]
        if frame[_OPTIONS]:
            option = lowest_bit(frame[_OPTIONS])
            frame[_OPTIONS] ^= 1 << option
            _descend(grid, stack, depth, option)
            depth += 1
        elif frame[_NEEDED] == 0 and (stack.prune or _accepted(grid, stack)):
            frame[_NEEDED] = _CLOSED
            return depth
        elif depth == top:
            return _DONE
        else:
            depth -= 1
            _undo(grid, stack, depth)
    return _STOPPED


@kernel
def _count_leaves(
    grid: JudgedGrid, stricter: JudgedGrid, stack: _CountingStack, top: int, depth: int, first_only: bool, stop: Array
) -> int:
    """The same, but count each grid and go on, until there is one that `stricter` rejects.

    That is the same grid, under the same rules or under rules that accept less.
    """
    while True:
        depth = _next_leaf(grid, stack, top, depth, stop)
        if depth < 0 or (stricter.rules != grid.rules and not _accepted(stricter, stack)):
            return depth
        frame = stack.frames[depth]
        stack.leaves[frame[_TALLY]] = min(_HUGE, stack.leaves[frame[_TALLY]] + frame[_WEIGHT])
        if stack.witness[-1] == _NO_WITNESS:
            for p in range(grid.cells):
                stack.witness[p] = grid.mate[p]
        if first_only:
            return _DONE


def free_cells(skeleton: Skeleton, kept: Sequence[Pair]) -> list[int]:
    """The cells that have neither a one-edge nor a half of a kept two-edge."""
    return sorted(set(skeleton.free).difference(*kept))


@cache
def _rows_and_copies(skeleton: Skeleton, kept: tuple[Pair, ...], symmetric: bool) -> tuple[Array, Array]:
    cells = [divmod(p, skeleton.columns) for p in free_cells(skeleton, kept)]
    unique = {p // skeleton.columns for pair in kept for p in pair}
    kinds = [row if symmetric and r not in unique else r for r, row in enumerate(skeleton.rows)]
    rows = [sum(1 << k for k, (s, _) in enumerate(cells) if s == r) for r, _ in cells]
    copies = [sum(1 << k for k, (s, d) in enumerate(cells) if d == c and kinds[s] == kinds[r]) for r, c in cells]
    return np.array(rows, np.int64), np.array(copies, np.int64)


class CountingTree:
    """The search tree of a branch, standing at the end of its path."""

    def __init__(self, branch: Branch, rules: str, prune: bool) -> None:
        free = free_cells(branch.skeleton, branch.kept)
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
        self._grid = grid = judged_skeleton(branch.skeleton, rules)
        row, copies = _rows_and_copies(branch.skeleton, branch.kept, branch.symmetric)
        self._stack = stack = _CountingStack(
            prune=prune,
            free=np.array([*free, *(p for pair in branch.kept for p in pair)], np.int64),
            digits=digits + digits.T,
            row=row,
            copies=copies,
            partners=partners,
            frames=frames,
            scratch=np.zeros(grid.cells, np.int64),
            leaves=np.zeros(1 << _DIGIT * len(branch.orbits), np.int64),
            witness=np.full(grid.cells, _NO_WITNESS, np.int64),
            judged=np.zeros(1, np.int64),
        )
        frames[0, _UNDECIDED], frames[0, _NEEDED] = (1 << size) - 1, branch.two_edges - len(branch.fixed)
        frames[0, _WEIGHT] = 1
        for p, q in branch.kept:
            join(grid, p, q)
        for p, q in branch.fixed:
            join(grid, p, q)
            frames[0, _UNDECIDED] ^= 1 << index[p] | 1 << index[q]
            frames[0, _TALLY] += stack.digits[index[p], index[q]]
        if prune and not _accepted(grid, stack):
            frames[0, _NEEDED] = _CLOSED
        elif frames[0, _NEEDED]:
            _choose(grid, stack, 0, True)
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
        _descend(self._grid, self._stack, self.depth, option)
        self.depth += 1

    def ascend(self) -> None:
        self.depth -= 1
        _undo(self._grid, self._stack, self.depth)

    def exhaust(self, first_only: bool, stop: Array) -> bool:
        """Visit all below this node, or stop at the first accepted grid. False if it was cut short."""
        return _count_leaves(self._grid, self._grid, self._stack, self.depth, self.depth, first_only, stop) == _DONE

    def sift(self, stricter: str | None, first_only: bool, stop: Array) -> Iterator[Leaf]:
        """The same, but count only the grids that a stricter set accepts too, and yield the others."""
        grid, stack, depth = self._grid, self._stack, self.depth
        stricter_grid = replace(grid, rules=RULES[stricter]) if stricter else None  # the two share their arrays
        while True:
            if stricter_grid is None:
                depth = _next_leaf(grid, stack, self.depth, depth, stop)
            else:
                depth = _count_leaves(grid, stricter_grid, stack, self.depth, depth, first_only, stop)
            if depth == _STOPPED:
                raise TimeLimit("a chunk was not finished")
            if depth == _DONE:
                return
            frame = stack.frames[depth]
            yield Leaf(two_edges_in(grid.mate), tally=int(frame[_TALLY]), weight=int(frame[_WEIGHT]))

    def count(self, leaf: Leaf) -> None:
        """Count a grid that `sift` has yielded."""
        leaves = self._stack.leaves
        leaves[leaf.tally] = min(_HUGE, int(leaves[leaf.tally]) + leaf.weight)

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
        """The two-edges of the first grid that the compiled search has counted."""
        return None if self._stack.witness[-1] == _NO_WITNESS else two_edges_in(self._stack.witness)
