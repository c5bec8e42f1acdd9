"""The grids that the complete closure accepts and signed rejects.

That closure is hereditary, so each grid that it accepts grows, an edge at a time, out of smaller ones that it accepts.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from random import Random

import numpy as np

from pyzrl import engines, rulesets
from pyzrl.discovery.annealing.walk import Chain
from pyzrl.discovery.core.judge import UNSPLIT
from pyzrl.discovery.core.skeletons import isomorphism_class
from pyzrl.model.board import HOLE, ONE
from pyzrl.model.criteria import COMPLETE, SIGNED
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import with_two_edges, without_edge
from pyzrl.runtime.clock import Clock

__all__ = ["beyond_signed"]


def _passes(grid: Grid, kernel: str) -> bool:
    """The compiled judge's verdict, which is the cost of a walk before its first move."""
    walk = Chain(grid, kernel, (), Random(0), focus=0)
    walk.advance(0, np.zeros(1, np.int64))
    return walk.least == 0 and grid.c4() is None


def _with_one_more_edge(grid: Grid, one_edges_too: bool) -> Iterator[Grid]:
    holes = [p for p in range(grid.rows * grid.columns) if grid.entries[p // grid.columns][p % grid.columns] == HOLE]
    for pair in combinations(holes, 2):
        yield with_two_edges(grid, [pair])
    for r, c in (divmod(p, grid.columns) for p in holes if one_edges_too):
        table = grid.written()
        table[r][c] = ONE
        yield Grid(table)


def beyond_signed(starts: Iterable[Grid], clock: Clock, *, one_edges_too: bool) -> Iterator[Grid]:
    """One from each class of those that `starts` grow into, by their number of edges. Signed accepts the starts.

    Raises Undecided at a grid whose complete closure is not found.
    """
    complete = rulesets.load(COMPLETE.name)
    accepted = {isomorphism_class(grid): grid for grid in starts}
    while accepted:
        grown: dict[object, Grid] = {}
        for smaller in accepted.values():
            clock.check()
            for grid in _with_one_more_edge(smaller, one_edges_too):
                if _passes(grid, UNSPLIT):  # any other has dependent products, and so is reducible
                    grown.setdefault(isomorphism_class(grid), grid)
        before, accepted = accepted, {}
        for form, grid in grown.items():
            clock.check()
            if _passes(grid, SIGNED.name):
                accepted[form] = grid
                continue
            smaller_ones = (without_edge(grid, label) for label in board_of(grid).halves)
            if all(isomorphism_class(x) in before for x in smaller_ones) and engines.compute(grid, complete).admissible:
                accepted[form] = grid
                yield grid
