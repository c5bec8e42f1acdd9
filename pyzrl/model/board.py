"""A grid's cells by number, and its geometry. This is what the engines and the proofs work on.

Here a cell is its index in reading order, counted from 0, and a pair is two such indices in ascending order.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from math import comb
from typing import NamedTuple

__all__ = ["HOLE", "ONE", "Board", "Cell", "Pair", "Violation", "natural", "ordered"]

Cell = tuple[int, int]  # (row, column), counted from 1
Pair = tuple[int, int]

ONE = "*"
HOLE = "."
_NUMBER = re.compile(r"[0-9]+")


class Violation(NamedTuple):
    """A broken condition of a set without a closure, and the cells that break it."""

    condition: str
    cells: tuple[Cell, ...]


def ordered(p: int, q: int) -> Pair:
    """The pair of two cells."""
    return (p, q) if p < q else (q, p)


def natural(label: str) -> tuple[str, str]:
    """A sort key that puts b_2 before b_10."""
    return _NUMBER.sub(lambda number: number[0].zfill(12), label), label


class Board:
    """Made by `Grid` from entries that it has checked. `aliases` gives the label of each named one-edge."""

    def __init__(self, entries: Sequence[Sequence[str]], aliases: Mapping[str, str]) -> None:
        self.entries = entries
        self.aliases = aliases
        self.rows, self.columns = len(entries), len(entries[0])

    @cached_property
    def label(self) -> list[str]:
        """The edge at each cell, or "" for a hole."""
        return [
            f"a_{r}_{c}" if entry == ONE else "" if entry == HOLE else entry
            for r, row in enumerate(self.entries, 1)
            for c, entry in enumerate(row, 1)
        ]

    @cached_property
    def edges(self) -> dict[str, tuple[int, ...]]:
        """The cells of each edge: the one-edges in reading order, then the two-edges by name."""
        cells: dict[str, tuple[int, ...]] = {}
        for p, label in enumerate(self.label):
            if label:
                cells[label] = (*cells.get(label, ()), p)
        doubles = sorted((label for label in cells if len(cells[label]) == 2), key=natural)
        return {label: at for label, at in cells.items() if len(at) == 1} | {x: cells[x] for x in doubles}

    @cached_property
    def halves(self) -> dict[str, Pair]:
        """The cells of each two-edge."""
        return {label: (at[0], at[1]) for label, at in self.edges.items() if len(at) == 2}

    @cached_property
    def partner(self) -> list[int]:
        """The other half of each cell's two-edge, or -1."""
        partner = [-1] * (self.rows * self.columns)
        first: dict[str, int] = {}
        for q, entry in enumerate(chain.from_iterable(self.entries)):
            if entry not in (ONE, HOLE) and (p := first.setdefault(entry, q)) != q:
                partner[p], partner[q] = q, p
        return partner

    @property
    def rectangles(self) -> int:
        return comb(self.rows, 2) * comb(self.columns, 2)

    def cell(self, p: int) -> Cell:
        return p // self.columns + 1, p % self.columns + 1

    def index(self, row: int, column: int) -> int:
        return (row - 1) * self.columns + column - 1

    def cell_label(self, p: int) -> str:
        return "v_{}_{}".format(*self.cell(p))

    def companion(self, pair: Pair) -> Pair | None:
        """The other diagonal of the pair's rectangle; None for a pair on a line."""
        p, q = pair
        shift = q % self.columns - p % self.columns
        return None if shift == 0 or q - p == shift else (p + shift, q - shift)

    def swaps(self, pair: Pair) -> Iterator[tuple[Pair, str]]:
        """Each pair that differs by taking the other half of a two-edge, with that two-edge."""
        for p, q in (pair, pair[::-1]):
            other = self.partner[p]
            if other not in (-1, q):
                yield ordered(other, q), self.label[p]
