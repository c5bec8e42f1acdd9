"""The extremal C4-free sets of one-edges, one from each class under row and column permutations.

Read each row of a tall grid as a set of columns; C4-free means that no two rows share two columns. The rows
of three or more columns are built up one at a time, keeping one family of each isomorphism class. The other
rows then take unused pairs of columns, and single cells once the pairs have run out.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, combinations_with_replacement, islice
from math import comb, factorial, prod
from typing import NamedTuple

import igraph

from pyzrl.discovery.core.orbits import orbit_steps
from pyzrl.model.board import HOLE, ONE, Pair
from pyzrl.model.bounds import classical_z
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.errors import Disagreement, InputError

__all__ = ["Classes", "Rows", "Skeleton", "in_order", "isomorphism_class", "require_z", "skeletons"]

Rows = tuple[tuple[int, ...], ...]


class Skeleton(NamedTuple):
    """The columns of the one-edges in each row, counted from 0. There are at least as many rows as columns."""

    columns: int
    rows: Rows

    @property
    def free(self) -> list[int]:
        """The cells without a one-edge."""
        return [r * self.columns + c for r, row in enumerate(self.rows) for c in range(self.columns) if c not in row]

    def grid(self, two_edges: Iterable[Pair] = ()) -> Grid:
        """The skeleton with these two-edges, numbered in reading order."""
        table = [[ONE if c in row else HOLE for c in range(self.columns)] for row in self.rows]
        for name, pair in enumerate(sorted(map(sorted, two_edges)), 1):
            for p in pair:
                table[p // self.columns][p % self.columns] = str(name)
        return Grid(table)

    def group_order(self) -> int:
        """The number of pairs of a row and a column permutation that keep the skeleton."""
        graph, colours = _graph(self.columns, self.rows)
        return int(graph.count_automorphisms(color=colours))

    def symmetry_beyond_equal_rows(self) -> int:
        """The order of the group, once exchanges of equal rows are divided out."""
        return self.group_order() // prod(map(factorial, Counter(self.rows).values()))

    def generators(self, fixed: Sequence[Pair] = (), as_a_set: bool = False) -> list[list[int]]:
        """Permutations of the cells that generate the automorphisms that keep each of these pairs, or their set."""
        n = self.columns
        graph, colours = _graph(n, self.rows)
        for k, pair in enumerate(fixed):
            for p in pair:
                graph.add_vertex()
                graph.add_edges([(len(colours), p % n), (len(colours), n + p // n)])
                colours.append(2 if as_a_set else 2 + k)
            graph.add_edge(len(colours) - 2, len(colours) - 1)
        cells = range(len(self.rows) * n)
        return [
            [(move[n + p // n] - n) * n + move[p % n] for p in cells]
            for move in graph.automorphism_group(color=colours)
        ]

    def orbits(self, pairs: Iterable[Pair], fixed: Sequence[Pair]) -> list[list[Pair]]:
        """The orbits of some pairs of cells under that group, the largest first."""
        moves, seen, orbits = self.generators(fixed), set[Pair](), []
        for start in pairs:
            if start not in seen:
                orbit = [start, *(image for _, _, image in orbit_steps(start, moves))]
                seen.update(orbit)
                orbits.append(sorted(orbit))
        return sorted(orbits, key=lambda orbit: (-len(orbit), orbit))


def _graph(n: int, rows: Rows) -> tuple[igraph.Graph, list[int]]:
    edges = [(c, n + r) for r, row in enumerate(rows) for c in row]
    return igraph.Graph(n=n + len(rows), edges=edges), [0] * n + [1] * len(rows)


def _canonical_form(n: int, rows: Rows) -> tuple[tuple[Pair, ...], list[int]]:
    """What isomorphic grids have in common, and the name that each column has in it."""
    graph, colours = _graph(n, rows)
    graph.vs["old"] = range(graph.vcount())
    canonical = graph.permute_vertices(graph.canonical_permutation(color=colours))
    return tuple(sorted(canonical.get_edgelist())), list(map(canonical.vs["old"].index, range(n)))


def isomorphism_class(grid: Grid) -> object:
    """What a grid has in common with its permutations of rows and columns, and with no other."""
    m, n = grid.rows, grid.columns
    colours, links = [0] * n + [1] * m, []
    for label in grid.labels:
        for k, (r, c) in enumerate(grid.cells_of(label)):
            links += [(len(colours), c - 1), (len(colours), n + r - 1), *[(len(colours), len(colours) - 1)] * k]
            colours.append(2)
    graph = igraph.Graph(n=len(colours), edges=links, vertex_attrs={"colour": colours})
    canonical = graph.permute_vertices(graph.canonical_permutation(color=colours))
    return tuple(canonical.vs["colour"]), tuple(sorted(canonical.get_edgelist()))


class Classes:
    """The first member of each isomorphism class. Which that is does not depend on igraph's canonical form."""

    def __init__(self, n: int, members: Iterable[Rows] = ()) -> None:
        self.firsts: list[Rows] = []
        self._columns = n
        self._known: dict[tuple[Pair, ...], tuple[int, list[int]]] = {}
        for rows in members:
            self.add(rows)

    def add(self, rows: Rows) -> tuple[int, list[int]]:
        """Returns the number of its class, and the column of that class's first to which each of its own goes."""
        form, names = _canonical_form(self._columns, rows)
        if form not in self._known:
            self._known[form] = len(self.firsts), names
            self.firsts.append(rows)
        number, first_names = self._known[form]
        return number, list(map(first_names.index, names))


def _unused(n: int, rows: Rows) -> list[tuple[int, ...]]:
    used = {pair for row in rows for pair in combinations(row, 2)}
    return [pair for pair in combinations(range(n), 2) if pair not in used]


@cache
def _long_rows(n: int) -> list[Rows]:
    """Every C4-free family of rows with three or more columns."""
    long = [row for size in range(n, 2, -1) for row in combinations(range(n), size)]
    level: list[Rows] = [()]
    families = []
    while level:
        families += level
        fitting = ((*rows, new) for rows in level for new in long if all(len({*new} & {*row}) < 2 for row in rows))
        level = Classes(n, fitting).firsts
    return families


def _partitions(total: int, terms: int, most: int) -> Iterator[tuple[int, ...]]:
    if total == 0:
        yield ()
    elif terms:
        for first in range(-(-total // terms), min(total, most) + 1):
            yield from ((first, *rest) for rest in _partitions(total - first, terms - 1, first))


def _completions(m: int, n: int, long: Rows) -> Iterator[Rows]:
    pairs = _unused(n, long)
    singles = m - len(long) - len(pairs)
    if singles < 0:
        yield from ((*long, *chosen) for chosen in combinations(pairs, m - len(long)))
    else:
        yield from (
            (*long, *pairs, *((c,) for c in chosen)) for chosen in combinations_with_replacement(range(n), singles)
        )


def in_order(n: int, found: Iterable[Rows]) -> tuple[Skeleton, ...]:
    """Those with the most one-edges first, and among them those with the most even rows and columns."""

    def place(rows: Rows) -> tuple[int, int]:
        in_columns = [sum(c in row for row in rows) for c in range(n)]
        return -sum(in_columns), sum(k * k for k in [*map(len, rows), *in_columns])

    return tuple(Skeleton(n, rows) for rows in sorted(found, key=place))


def require_z(m: int, n: int) -> int:
    """z(m,n), without which no grid can be called limited."""
    require_size(m, n)
    z = classical_z(m, n)
    if z is None:
        raise InputError(f"z({m},{n}) is not known to us")
    return z


@cache
def skeletons(m: int, n: int, most: int | None = None) -> tuple[Skeleton, ...]:
    """All skeletons of an m x n grid with m >= n, those with the most even rows and columns first.

    Tall grids have very many; `most` takes only some even ones of those.

    >>> [skeleton.group_order() for skeleton in skeletons(7, 7)], len(skeletons(10, 4))
    ([168], 5)
    """
    z = require_z(m, n)
    if m >= comb(n, 2):  # a row of three columns would use three pairs to gain two cells
        shares = islice(_partitions(m - comb(n, 2), n, m), most)
        found = [(*_unused(n, ()), *((c,) for c, count in enumerate(share) for _ in range(count))) for share in shares]
    else:
        sizes = {
            long: sum(map(len, long)) + m - len(long) + min(m - len(long), len(_unused(n, long)))
            for long in _long_rows(n)
            if len(long) <= m
        }
        if max(sizes.values()) != z:
            raise Disagreement(f"enumeration gives z({m},{n}) = {max(sizes.values())}, but the table says {z}")
        found = Classes(n, (rows for long in sizes if sizes[long] == z for rows in _completions(m, n, long))).firsts

    return in_order(n, found)
