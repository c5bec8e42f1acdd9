"""A grid with further two-edges in its holes."""

from collections.abc import Iterable, Iterator
from itertools import count

from pyzrl.model.board import HOLE, ONE, Pair
from pyzrl.model.grid import Grid, board_of

__all__ = ["keeps", "most_total", "one_edges_of", "unused_numbers", "with_two_edges", "without_edge"]


def most_total(start: Grid) -> int:
    """The largest total that two-edges in its holes can give. For a limited grid that is the cell bound."""
    return start.total + start.holes // 2


def one_edges_of(grid: Grid) -> Grid:
    """The grid with holes in place of its two-edges."""
    return Grid([ONE if entry == ONE else HOLE for entry in row] for row in grid.entries)


def without_edge(grid: Grid, label: str) -> Grid:
    """The grid with holes in place of one edge."""
    table = grid.written()
    for r, c in grid.cells_of(label):
        table[r - 1][c - 1] = HOLE
    return Grid(table)


def unused_numbers(grid: Grid, first: int) -> Iterator[str]:
    """The numbers from `first` on that name no two-edge of the grid."""
    taken = board_of(grid).halves
    return (str(k) for k in count(first) if f"b_{k}" not in taken)


def with_two_edges(start: Grid, pairs: Iterable[Pair]) -> Grid:
    """The new two-edges take the least numbers that are not in use, in reading order.

    >>> print(with_two_edges(Grid(["*1.", "1.*"]), [(2, 4)]))
    * 1 2
    1 2 *
    """
    table = start.written()
    for pair, name in zip(sorted(map(sorted, pairs)), unused_numbers(start, 1), strict=False):
        for p in pair:
            table[p // start.columns][p % start.columns] = name
    return Grid(table)


def keeps(grid: Grid, start: Grid) -> bool:
    """Whether a grid is `start` with two-edges in some of its holes."""
    edges, before = board_of(grid).edges, board_of(start).edges
    is_alike = (grid.rows, grid.columns, grid.one_edges) == (start.rows, start.columns, start.one_edges)
    return is_alike and all(edges.get(label) == cells for label, cells in before.items())
