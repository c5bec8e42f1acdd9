"""The grid of a certificate and its geometry.

A cell is a number: the cells are counted from 0 in reading order, so row r and column c (both from 0) of a
grid with n columns is the cell r * n + c. A pair is two cells, the lesser first.
"""

import re
from itertools import combinations
from typing import Any

from pyzrl.checkers.reading import Invalid, Json, Unreadable, is_integer, need, shortened

Pair = tuple[int, int]

MOST_CELLS = 200_000

# People write these for a one-edge or a hole, so a two-edge with such a name would mislead the reader.
RESERVED_NAME = re.compile(
    r"[\u2022\u25cf\u2219\u26ab\u2b24\u2217\u25e6\u25cb\u2218\u25ef\u26aa\u00b7\u22c5\u2205]|a_\d+_\d+"
)


def pair_of(p: int, q: int) -> Pair:
    return (p, q) if p < q else (q, p)


def check_name(name: str) -> None:
    """The name of a two-edge."""
    need(name.isprintable() and name.split() == [name], "a bad grid entry")
    if RESERVED_NAME.fullmatch(name):
        raise Invalid(f"{shortened(name)} is a sign for a one-edge or a hole, and cannot name a two-edge")


def picture(table: list[list[str]]) -> list[str]:
    """A grid for the reader. An unusual name stands in quotes, so that it cannot pass for a sign."""

    def shown(entry: str) -> str:
        is_usual = re.fullmatch(r"[*.]|[A-Za-z0-9][A-Za-z0-9_{}-]{0,30}", entry)
        return entry if is_usual else shortened(entry)

    width = max(len(shown(entry)) for row in table for entry in row)
    return ["  " + " ".join(shown(entry).rjust(width) for entry in row) for row in table]


class Grid:
    """A table of entries: "*" is a one-edge, "." a hole, and a name that stands twice a two-edge."""

    def __init__(self, table: Any) -> None:
        need(isinstance(table, list) and table, "no grid")
        for row in table:
            need(isinstance(row, list) and row, "no grid")
            need(len(row) == len(table[0]), "the rows of the grid differ in length")
        self.rows = len(table)
        self.columns = len(table[0])
        if self.rows * self.columns > MOST_CELLS:
            raise Unreadable(f"a {self.rows} x {self.columns} grid is too large: the limit is {MOST_CELLS:,} cells")
        self.entries: list[str] = [entry for row in table for entry in row]

        self.one_edges: list[int] = []
        cells_with_name: dict[str, list[int]] = {}
        for p, entry in enumerate(self.entries):
            need(isinstance(entry, str), "a bad grid entry")
            if entry == "*":
                self.one_edges.append(p)
            elif entry != ".":
                check_name(entry)
                cells_with_name.setdefault(entry, []).append(p)

        self.two_edges: list[Pair] = []
        self.other_half: dict[int, int] = {}
        for name, cells in cells_with_name.items():
            if len(cells) != 2:
                raise Invalid(f"the name {shortened(name)} does not occur exactly twice")
            p, q = cells
            self.two_edges.append((p, q))
            self.other_half[p] = q
            self.other_half[q] = p
        self.total = len(self.one_edges) + len(self.two_edges)

        # occupied[row][column] is the cell there, counted from 1 as in a certificate. Holes are left out.
        self.occupied = {
            r + 1: {c + 1: r * self.columns + c for c, entry in enumerate(row) if entry != "."}
            for r, row in enumerate(table)
        }

    def read_cell(self, written: Any) -> int:
        """An occupied cell, from [row, column] counted from 1."""
        try:
            row, column = written
        except (TypeError, ValueError):
            raise Invalid("a cell must be [row, column] in whole numbers") from None
        if type(row) is not int or type(column) is not int:
            raise Invalid("a cell must be [row, column] in whole numbers")
        try:
            return self.occupied[row][column]
        except KeyError:
            need(1 <= row <= self.rows and 1 <= column <= self.columns, "a cell lies outside the grid")
            raise Invalid("not two distinct occupied cells") from None

    def read_pair(self, written: Any) -> Pair:
        """Two distinct occupied cells."""
        try:
            (r, c), (s, d) = written
        except (TypeError, ValueError):
            raise Invalid("cells must be [[row, column], [row, column]] in whole numbers") from None
        if not (type(r) is type(c) is type(s) is type(d) is int):
            raise Invalid("cells must be [[row, column], [row, column]] in whole numbers")
        try:
            p = self.occupied[r][c]
            q = self.occupied[s][d]
        except KeyError:
            p, q = map(self.read_cell, written)  # this refuses one of them, and says why
        if p == q:
            raise Invalid("not two distinct occupied cells")
        return (p, q) if p < q else (q, p)

    def show(self, pair: Pair) -> str:
        return " ".join(f"({p // self.columns + 1},{p % self.columns + 1})" for p in pair)

    def companion(self, pair: Pair) -> "Pair | None":
        """The other diagonal of the pair's rectangle, or None if the cells share a row or a column."""
        p, q = pair
        c, d = p % self.columns, q % self.columns
        if c == d or p - c == q - d:  # p - c is the first cell in the row of p
            return None
        return p - c + d, q - d + c

    def has_hole(self, pair: Pair) -> bool:
        return self.entries[pair[0]] == "." or self.entries[pair[1]] == "."

    def is_two_edge(self, pair: Pair) -> bool:
        return self.other_half.get(pair[0]) == pair[1]

    def swaps(self, pair: Pair) -> list[tuple[Pair, Pair]]:
        """Each pair that has the other half in place of one of these cells, with the two-edge of that half."""
        p, q = pair
        found = []
        for half, kept in ((p, q), (q, p)):
            if half in self.other_half and self.other_half[half] != kept:
                twin = self.other_half[half]
                found.append((pair_of(twin, kept), pair_of(half, twin)))
        return found

    def pairs_of_same_edges(self, pair: Pair) -> list[Pair]:
        """For a pair of cells of two distinct edges: the pairs with one cell of each of these edges."""
        p, q = pair
        return [pair_of(a, b) for a in (p, self.other_half.get(p, p)) for b in (q, self.other_half.get(q, q))]

    def has_c4(self) -> bool:
        """Whether two rows have one-edges in the same two columns."""
        columns_in_row: list[set[int]] = [set() for _ in range(self.rows)]
        rows_in_column: list[set[int]] = [set() for _ in range(self.columns)]
        for p in self.one_edges:
            r, c = divmod(p, self.columns)
            columns_in_row[r].add(c)
            rows_in_column[c].add(r)
        # The question is the same with rows and columns exchanged, so compare whichever there are fewer of.
        lines = columns_in_row if self.rows <= self.columns else rows_in_column
        return any(len(first & second) >= 2 for first, second in combinations(lines, 2))


def read_claim(grid: Grid, header: Json) -> bool:
    """Whether the first line of a grid's certificate calls it admissible."""
    claim = header.get("claim", {})
    need(isinstance(claim, dict) and set(claim) == {"admissible", "total"}, "the claim is malformed")
    need(isinstance(claim["admissible"], bool), "the claim is neither true nor false")
    need(is_integer(claim["total"]) and claim["total"] == grid.total, "the claimed total is not the grid's")
    return bool(claim["admissible"])
