"""The closure without the sign rules of a grid with several classes, two at a time and on every core.

The bits of two classes are kept only if some pair is left unsettled. So an admissible grid needs little memory.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from pyzrl.engines import class_flood
from pyzrl.engines.banding import best_order, renumbered
from pyzrl.engines.class_flood import Nodes
from pyzrl.engines.closure import Closure
from pyzrl.model.board import HOLE, Pair
from pyzrl.model.grid import Grid, board_of
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TimeLimit, TooLarge
from pyzrl.runtime.memory import memory_refusal
from pyzrl.runtime.processes import cores
from pyzrl.runtime.progress import counted

__all__ = ["closure_by_classes"]

#: The labels of the two-edges that the rules leave unresolved in a grid.
Unresolved = Callable[[Grid, RuleSet, Clock], tuple[str, ...]]


class _Class(NamedTuple):
    cells: Array  # a table of the grid's cells
    nodes: Nodes
    unresolved: tuple[str, ...]


def _tall_table(grid: Grid, partner: Array) -> Array:
    """The grid's cells with the long side down, in an order in which the flood stays near where it was."""
    table = np.arange(len(partner), dtype=np.int64).reshape(grid.rows, grid.columns)
    if grid.columns > grid.rows:
        table = table.T
    order = best_order(renumbered(partner, np.argsort(table.ravel())).reshape(table.shape))
    return table[np.argsort(order.rank)]


class _Closing:
    """`tables` has the settled pairs of each two classes that have an unsettled one."""

    def __init__(self, grid: Grid, rules: RuleSet, classes: list[list[int]], clock: Clock, exact: Unresolved) -> None:
        self.grid, self.rules, self.clock, self.exact = grid, rules, clock, exact
        self.hole = "hole" in rules.switched_on
        self.entries = np.array([entry for row in grid.entries for entry in row], np.object_)
        self.partner = np.array(board_of(grid).partner, np.int64)
        table = _tall_table(grid, self.partner)
        self.classes = [self._resolved(np.ascontiguousarray(table[:, lines])) for lines in classes]
        self.class_at, self.node_at = np.empty_like(self.partner), np.empty_like(self.partner)
        for k, found in enumerate(self.classes):
            self.class_at[found.cells] = k
            self.node_at[found.cells] = found.nodes.node_at
        self.tables: dict[tuple[int, int], Array] = {}

    def _resolved(self, cells: Array) -> _Class:
        """Where a two-edge has no short proof, the closure of the class alone decides."""
        place = np.full(len(self.partner) + 1, -1, np.int64)  # the last entry is for "no partner"
        place[cells.ravel()] = np.arange(cells.size, dtype=np.int64)
        partner, entries = place[self.partner[cells.ravel()]], self.entries[cells]
        occupied = entries != HOLE
        resolved = self.clock.call(class_flood.resolve_nearby, partner, occupied, self.hole)
        unresolved: tuple[str, ...] = ()
        if not resolved[partner >= 0].all():
            unresolved = self.exact(Grid(entries.tolist()), self.rules, self.clock)
            left = set(unresolved)
            resolved = (partner >= 0) & np.array([entry not in left for entry in entries.ravel()], np.bool_)
        return _Class(cells, class_flood.new_nodes(partner, occupied, resolved), unresolved)

    def _threads(self) -> int:
        """One for each core, or as many as have room for the bytes of two classes."""
        threads, room = cores(None), max(found.nodes.size for found in self.classes) ** 2
        while cause := memory_refusal(threads * room):
            if not (threads := threads // 2):
                raise TooLarge(f"the widest class of this grid is too large: {cause}")
        return threads

    def close(self) -> None:
        pairs = list(combinations_with_replacement(range(len(self.classes)), 2))
        with ThreadPoolExecutor(self._threads()) as pool, self.clock.alarm() as stop:
            for _ in counted(pool.map(lambda pair: self._close_two(pair, stop), pairs), "closure", len(pairs)):
                if stop[0]:
                    raise TimeLimit("the closure was stopped by the time limit; nothing is claimed")

    def _close_two(self, pair: tuple[int, ...], stop: Array) -> None:
        j, k = pair
        x, y = self.classes[j].nodes, self.classes[k].nodes
        if stop[0]:
            return
        if self.tables and (cause := memory_refusal(x.size * y.size)):
            raise TooLarge(f"this grid is not admissible, and too large for its open pairs to be counted: {cause}")
        if (table := self.clock.call(class_flood.close, x, y, j == k, self.hole, stop)) is not None:
            self.tables[j, k] = table

    def settled(self, pair: Pair) -> bool:
        p, q = pair if self.class_at[pair[0]] <= self.class_at[pair[1]] else pair[::-1]
        table = self.tables.get((self.class_at[p], self.class_at[q]))
        return table is None or class_flood.is_settled(table, self.node_at[p], self.node_at[q])


class _OpenPairs:
    """The edges are numbered in the order of `grid.labels`."""

    def __init__(self, closing: _Closing) -> None:
        self.closing = closing
        ends = np.array([(cells[0], cells[-1]) for cells in board_of(closing.grid).edges.values()], np.int64)
        self.class_of = closing.class_at[ends[:, 0]]
        self.edges_in = [np.flatnonzero(self.class_of == k) for k in range(len(closing.classes))]
        self.nodes_in = [closing.node_at[ends[edges]] for edges in self.edges_in]

    def count(self) -> int:
        count = 0
        for (j, k), table in counted(self.closing.tables.items(), "open pairs", len(self.closing.tables)):
            self.closing.clock.check()
            count += class_flood.count_open(table, self.nodes_in[j], self.nodes_in[k], j == k)
        return count

    def _open_with(self, edge: int) -> Iterator[int]:
        ours = self.class_of[edge]
        place = int(np.searchsorted(self.edges_in[ours], edge))
        for theirs, edges in enumerate(self.edges_in):
            j, k = sorted((ours, theirs))
            if (table := self.closing.tables.get((j, k))) is not None:
                is_open = class_flood.open_with(table, self.nodes_in[j], self.nodes_in[k], place, j == ours)
                yield from edges[is_open].tolist()

    def __call__(self) -> Iterator[tuple[str, str]]:
        labels = self.closing.grid.labels
        for edge, label in enumerate(labels):
            yield from ((label, labels[other]) for other in sorted(self._open_with(edge)) if other > edge)


def closure_by_classes(
    grid: Grid, rules: RuleSet, classes: list[list[int]], clock: Clock, exact: Unresolved
) -> Closure:
    """The sign rules are left out. `exact` is asked about single classes."""
    closing = _Closing(grid, rules, classes, clock, exact)
    closing.close()
    if not closing.tables:
        return Closure(grid, rules, "native", True, settled=closing.settled)
    left = {label for found in closing.classes for label in found.unresolved}
    unresolved = tuple(label for label in board_of(grid).halves if label in left)
    open_pairs = _OpenPairs(closing)
    count = open_pairs.count()
    return Closure(
        grid, rules, "native", not unresolved and not count, unresolved, count, open_pairs, settled=closing.settled
    )
