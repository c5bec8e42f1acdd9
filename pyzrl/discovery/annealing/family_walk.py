"""Annealing on a family: the pairing of its fixed rows, its ports and its block.

The cost is the sum of the annealer's costs on a few members. A move exchanges what two cells hold, both in the
fixed rows or both in the block, and is made in every member at once. Cost 0 proves nothing about other members.
"""

from collections.abc import Sequence
from math import log
from random import Random
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.annealing.walk import NOW, TEMPERATURE, WORST, Walk, cost_after, draw, exchange, new_walk, suspect
from pyzrl.discovery.core.judge import Desk, desk_of
from pyzrl.model.board import ONE
from pyzrl.model.family import Family, structure_of
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.compiled import Array, allocating, inline

__all__ = ["MEMBERS", "FamilyChain", "drawn_family"]

MEMBERS = (0, 1, 2, 3, 6)
_BLOCK_MOVES, _PORT_MOVES, _FOCUS = 15, 15, 70  # percentages


class _Written(NamedTuple):
    """The written family. Its places are the cells of the member t = 1."""

    content: Array  # for each place: the place where its entry stood at the start
    start: int  # the first place of the block
    size: int  # and its number of places
    fixed: Array  # the places without a one-edge
    block: Array
    keep_seed: bool
    members: Array
    costs: Array  # for each member; then the same on trial
    swaps: Array  # the one or two exchanges of a move
    changed: Array


@inline
def _cell(f: _Written, place: int, t: int) -> int:
    """The cell of a fixed place in G_t."""
    return place if place < f.start else place + (t - 1) * f.size


@inline
def _place(f: _Written, cell: int, t: int) -> int:
    if cell < f.start:
        return cell
    return f.start + (cell - f.start) % f.size if cell < f.start + t * f.size else cell - (t - 1) * f.size


@inline
def _apply(f: _Written, d: Desk, t: int, count: int) -> int:
    """Make the move in one member, or take it back. Returns how many cells have changed."""
    changed = 0
    for k in range(count):
        a, b = f.swaps[k, 0], f.swaps[k, 1]
        in_block = f.start <= a < f.start + f.size
        for i in range(t if in_block else 1):
            p, q = (a + i * f.size, b + i * f.size) if in_block else (_cell(f, a, t), _cell(f, b, t))
            exchange(d, p, q)
            f.changed[changed], f.changed[changed + 1] = p, q
            changed += 2
    return changed


@inline
def _propose(f: _Written, desks: tuple[Desk, ...], walks: tuple[Walk, ...]) -> int:
    """Put a move into `swaps`, and return its number of exchanges, which may be 0."""
    w, seed = walks[0], desks[0]
    kind, k = draw(w, 100), draw(w, len(desks))
    a = f.fixed[draw(w, len(f.fixed))]
    if f.costs[0, k] and draw(w, 100) < _FOCUS:
        a = _place(f, suspect(desks[k], walks[k]), f.members[k])
    in_block = f.start <= a < f.start + f.size
    if kind < _BLOCK_MOVES or (in_block and kind >= 100 - _BLOCK_MOVES):
        a, b = a if in_block else f.block[draw(w, len(f.block))], f.block[draw(w, len(f.block))]
        f.swaps[0, 0], f.swaps[0, 1] = a, b
        return int(a != b and desks[1].mate[a] != a)
    if in_block or desks[1].mate[a] == a:
        return 0
    b = f.fixed[draw(w, len(f.fixed))]
    if not f.keep_seed and kind >= _BLOCK_MOVES + _PORT_MOVES:
        f.swaps[0, 0], f.swaps[0, 1] = a, b
        return int(a != b)
    # Move a pair of ports to another two-edge of G_0, or turn them round. G_0 stays as it is.
    a = desks[1].mate[f.block[draw(w, len(f.block))]]
    if a < 0 or f.start <= a < f.start + f.size or seed.mate[_cell(f, b, 0)] < 0 or a == b:
        return 0
    a_mate, b_mate = _place(f, seed.mate[_cell(f, a, 0)], 0), _place(f, seed.mate[_cell(f, b, 0)], 0)
    f.swaps[0, 0], f.swaps[0, 1], f.swaps[1, 0], f.swaps[1, 1] = a, b, a_mate, b_mate
    return 1 if b == a_mate else 2


@allocating
def _anneal(f: _Written, desks: tuple[Desk, ...], walks: tuple[Walk, ...], moves: int, stop: Array) -> None:
    if f.costs[0, 0] == WORST:
        for k in range(len(desks)):
            f.costs[0, k] = cost_after(desks[k], walks[k], walks[k].free, WORST)
            walks[k].state[NOW] ^= 1
    for _ in range(moves):
        cost = f.costs[0].sum()
        if cost == 0 or stop[0]:
            return
        count = _propose(f, desks, walks)
        left = cost - int(TEMPERATURE * log((draw(walks[0], WORST) + 1) / WORST))
        tried = 0
        while count and tried < len(desks) and left >= 0:
            changed = _apply(f, desks[tried], f.members[tried], count)
            f.costs[1, tried] = cost_after(desks[tried], walks[tried], f.changed[:changed], left)
            left -= f.costs[1, tried]
            tried += 1
        for k in range(tried):
            if left >= 0:
                f.costs[0, k] = f.costs[1, k]
                walks[k].state[NOW] ^= 1
            else:
                _apply(f, desks[k], f.members[k], count)
        for k in range(count if left >= 0 else 0):
            a, b = f.swaps[k, 0], f.swaps[k, 1]
            f.content[a], f.content[b] = f.content[b], f.content[a]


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
        grids = [family.member(t) for t in members]
        self._desks = tuple(desk_of(grid, rules) for grid in grids)
        self._walks = tuple(new_walk(desk, rng) for desk in self._desks)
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
        _anneal(self._written, self._desks, self._walks, moves, stop)
        self.least = int(self._written.costs[0].sum())

    def family(self) -> Family:
        cells, n = [self._entries[place] for place in self._written.content.tolist()], self._columns
        return Family(cells[start : start + n] for start in range(0, len(cells), n))
