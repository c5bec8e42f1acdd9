"""Annealing on a family: the pairing of its fixed rows, its ports and its block.

The cost is the sum of the annealer's costs on a few members. A move exchanges what two cells hold, both in the
fixed rows or both in the block, and is made in every member at once. Cost 0 proves nothing about other members.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from pyzrl.discovery.annealing.walk import NOW, WORST, Walk, allowed_rise, cost_after, draw, exchange, new_walk, suspect
from pyzrl.discovery.core.judge import JudgedGrid, judged_grid
from pyzrl.model.board import ONE
from pyzrl.model.family import Family, structure_of
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.compiled import Array, allocating, inline
from pyzrl.runtime.records import Record

__all__ = ["MEMBERS", "FamilyChain", "drawn_family"]

MEMBERS = (0, 1, 2, 3, 6)
_BLOCK_MOVES, _PORT_MOVES, _FOCUS = 15, 15, 70  # percentages


@dataclass(frozen=True)
class _Written(Record):
    """The written family. Its places are the cells of the member t = 1."""

    content: Array  # for each place: the place where its entry stood at the start
    start: int  # the first place of the block
    size: int  # and its number of places
    fixed: Array  # the places without a one-edge
    block: Array  # and those of the block
    keep_seed: bool  # whether G_0 must stay as it is
    members: Array  # the t of each member that is judged
    costs: Array  # for each member; then the same on trial
    swaps: Array  # the one or two exchanges of a move
    changed: Array  # the cells that a move has changed in one member


@inline
def _cell(family: _Written, place: int, t: int) -> int:
    """The cell of a fixed place in G_t."""
    return place if place < family.start else place + (t - 1) * family.size


@inline
def _place(family: _Written, cell: int, t: int) -> int:
    if cell < family.start:
        return cell
    return (
        family.start + (cell - family.start) % family.size
        if cell < family.start + t * family.size
        else cell - (t - 1) * family.size
    )


@inline
def _apply(family: _Written, grid: JudgedGrid, t: int, count: int) -> int:
    """Make the move in one member, or take it back. Returns how many cells have changed."""
    changed = 0
    for k in range(count):
        a, b = family.swaps[k, 0], family.swaps[k, 1]
        in_block = family.start <= a < family.start + family.size
        copies = t if in_block else 1
        for i in range(copies):
            p, q = (
                (a + i * family.size, b + i * family.size) if in_block else (_cell(family, a, t), _cell(family, b, t))
            )
            exchange(grid, p, q)
            family.changed[changed], family.changed[changed + 1] = p, q
            changed += 2
    return changed


@inline
def _propose(family: _Written, grids: tuple[JudgedGrid, ...], walks: tuple[Walk, ...]) -> int:
    """Put a move into `swaps`, and return its number of exchanges, which may be 0."""
    walk, seed = walks[0], grids[0]
    kind, k = draw(walk, 100), draw(walk, len(grids))
    a = family.fixed[draw(walk, len(family.fixed))]
    if family.costs[0, k] and draw(walk, 100) < _FOCUS:
        a = _place(family, suspect(grids[k], walks[k]), family.members[k])
    in_block = family.start <= a < family.start + family.size
    if kind < _BLOCK_MOVES or (in_block and kind >= 100 - _BLOCK_MOVES):
        a, b = (
            a if in_block else family.block[draw(walk, len(family.block))],
            family.block[draw(walk, len(family.block))],
        )
        family.swaps[0, 0], family.swaps[0, 1] = a, b
        return int(a != b and grids[1].mate[a] != a)
    if in_block or grids[1].mate[a] == a:
        return 0
    b = family.fixed[draw(walk, len(family.fixed))]
    if not family.keep_seed and kind >= _BLOCK_MOVES + _PORT_MOVES:
        family.swaps[0, 0], family.swaps[0, 1] = a, b
        return int(a != b)
    # Move a pair of ports to another two-edge of G_0, or turn them round. G_0 stays as it is.
    a = grids[1].mate[family.block[draw(walk, len(family.block))]]
    if a < 0 or family.start <= a < family.start + family.size or seed.mate[_cell(family, b, 0)] < 0 or a == b:
        return 0
    a_mate, b_mate = (
        _place(family, seed.mate[_cell(family, a, 0)], 0),
        _place(family, seed.mate[_cell(family, b, 0)], 0),
    )
    family.swaps[0, 0], family.swaps[0, 1], family.swaps[1, 0], family.swaps[1, 1] = a, b, a_mate, b_mate
    return 1 if b == a_mate else 2


@allocating
def _anneal(family: _Written, grids: tuple[JudgedGrid, ...], walks: tuple[Walk, ...], moves: int, stop: Array) -> None:
    if family.costs[0, 0] == WORST:
        for k in range(len(grids)):
            family.costs[0, k] = cost_after(grids[k], walks[k], walks[k].free, WORST)
            walks[k].state[NOW] ^= 1
    for _ in range(moves):
        cost = family.costs[0].sum()
        if cost == 0 or stop[0]:
            return
        count = _propose(family, grids, walks)
        left = cost + allowed_rise(walks[0])
        tried = 0
        while count and tried < len(grids) and left >= 0:
            changed = _apply(family, grids[tried], family.members[tried], count)
            family.costs[1, tried] = cost_after(grids[tried], walks[tried], family.changed[:changed], left)
            left -= family.costs[1, tried]
            tried += 1
        for k in range(tried):
            if left >= 0:
                family.costs[0, k] = family.costs[1, k]
                walks[k].state[NOW] ^= 1
            else:
                _apply(family, grids[k], family.members[k], count)
        if left >= 0:
            for k in range(count):
                a, b = family.swaps[k, 0], family.swaps[k, 1]
                family.content[a], family.content[b] = family.content[b], family.content[a]


def _link_names(taken: set[str], count: int) -> list[str]:
    """P, Q, R, ... or, for many links, P1, P2, ...; none of them used in the seed."""
    stems = {entry.rpartition("_")[0] for entry in taken}
    letters = [name for name in "PQRSTVXYZ" if name not in stems]
    numbered = [name for k in range(1, count + len(stems) + 1) if (name := f"P{k}") not in stems]
    return (letters if count <= len(letters) else numbered)[:count]


def drawn_family(seed: Grid, block_rows: int, rng: Random) -> Family | None:
    """The seed with some two-edges opened, and under it a random block with one one-edge in each row.

    A two-edge inside one row of the block never works, so a block of one row has only links.
    """
    n, halves = seed.columns, list(board_of(seed).halves.values())
    two_edges = block_rows * (n - 1) // 2
    links = min(len(halves), two_edges if block_rows == 1 else rng.randint(max(1, (n - 1) // 2), two_edges))
    if not links or (block_rows == 1 and links < two_edges):
        return None
    fixed = [entry for row in seed.written() for entry in row]
    names, cells = _link_names(set(fixed), two_edges), []
    for name, opened in zip(names, rng.sample(halves, links), strict=False):
        first, last = rng.sample(opened, 2)
        fixed[first], fixed[last] = f"{name}_0", f"{name}_t"
        cells += [f"{name}_i", f"{name}_{{i-1}}"]
    cells += [f"{name}_i" for name in names[links:]] * 2
    rng.shuffle(cells)
    block = [cells[k * (n - 1) : (k + 1) * (n - 1)] for k in range(block_rows)]
    for row in block:
        row.insert(rng.randrange(n), ONE)
    return Family([*(fixed[start : start + n] for start in range(0, len(fixed), n)), *block])


class FamilyChain:
    """One walk among families with the same one-edges. With `keep_seed`, G_0 stays as it is."""

    def __init__(self, family: Family, rules: str, rng: Random, keep_seed: bool, members: Sequence[int] = MEMBERS):
        self._entries, self._columns = [entry for row in family.entries for entry in row], family.columns
        structure, n = structure_of(family), family.columns
        block = range(structure.block.start * n, structure.block.stop * n)
        free = [place for place in range(len(self._entries)) if place not in structure.one_edges]
        self._grids = tuple(judged_grid(family.member(t), rules) for t in members)
        self._walks = tuple(new_walk(grid, rng) for grid in self._grids)
        self._written = _Written(
            content=np.arange(len(self._entries), dtype=np.int64),
            start=block.start,
            size=len(block),
            fixed=np.array([place for place in free if place not in block], np.int64),
            block=np.array([place for place in free if place in block], np.int64),
            keep_seed=keep_seed,
            members=np.array(members, np.int64),
            costs=np.full((2, len(members)), WORST, np.int64),
            swaps=np.zeros((2, 2), np.int64),
            changed=np.zeros(2 * max(members) + 4, np.int64),
        )
        self.least = WORST

    def advance(self, moves: int, stop: Array) -> None:
        """Make that many moves, unless the cost reaches 0 or `stop[0]` is set."""
        _anneal(self._written, self._grids, self._walks, moves, stop)
        self.least = int(self._written.costs[0].sum())

    def family(self) -> Family:
        cells, n = [self._entries[place] for place in self._written.content.tolist()], self._columns
        return Family(cells[start : start + n] for start in range(0, len(cells), n))
