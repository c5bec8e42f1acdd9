"""The sets of two-edges that are known to make a skeleton reducible, in a form that the search can look up."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from pyzrl.discovery.core.judge import JudgedGrid
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, inline, unsigned
from pyzrl.runtime.records import Record

__all__ = ["ALL_THERE", "Index", "Lemmas", "missing_two_edge", "no_lemmas"]

ALL_THERE, SEVERAL = -1, -2


@dataclass(frozen=True)
class Index(Record):
    """The two-edge p < q has the row `slot[p * cells + q]` of `lists`, with `length` lemmas that contain it."""

    slot: Array
    length: Array
    lists: Array
    two_edges: Array  # of each lemma, as p << 8 | q, up to a 0


def no_lemmas() -> Index:
    numbers, table = np.zeros(0, np.int64), np.zeros((0, 0), np.int32)
    return Index(slot=numbers, length=numbers, lists=table, two_edges=table)


@inline
def missing_two_edge(grid: JudgedGrid, index: Index, lemma: int) -> int:
    """The one two-edge of the lemma that the grid lacks, as p << 8 | q; or ALL_THERE, or SEVERAL."""
    missing = ALL_THERE
    for k in range(index.two_edges.shape[1]):
        two_edge = index.two_edges[unsigned(lemma), unsigned(k)]
        if two_edge == 0:
            break
        if grid.mate[unsigned(two_edge >> 8)] != two_edge & 255:
            if missing != ALL_THERE:
                return SEVERAL
            missing = two_edge
    return missing


class Lemmas:
    """They are numbered in the order of `lines`, which are those of the certificate."""

    def __init__(self, free: list[int], cells: int) -> None:
        self.lines: list[bytes] = []
        self.known: dict[frozenset[Pair], int] = {}
        self._cells = cells
        slot = np.zeros((cells, cells), np.int64)
        slot[np.ix_(free, free)] = np.arange(len(free) ** 2, dtype=np.int64).reshape(len(free), len(free))
        lists, two_edges = np.zeros((len(free) ** 2, 8), np.int32), np.zeros((8, len(free) // 2 + 1), np.int32)
        self.index = Index(
            slot=slot.ravel(), length=np.zeros(len(free) ** 2, np.int64), lists=lists, two_edges=two_edges
        )

    def add(self, two_edges: Iterable[Pair], line: bytes) -> None:
        number, index, lemma = len(self.lines), self.index, frozenset(two_edges)
        self.known[lemma] = number
        self.lines.append(line)
        if number == len(index.two_edges):
            index = replace(index, two_edges=np.concatenate([index.two_edges, np.zeros_like(index.two_edges)]))
        for k, (p, q) in enumerate(sorted(lemma)):
            slot = index.slot[p * self._cells + q]
            if index.length[slot] == index.lists.shape[1]:
                index = replace(index, lists=np.concatenate([index.lists, np.zeros_like(index.lists)], axis=1))
            index.two_edges[number, k], index.lists[slot, index.length[slot]] = p << 8 | q, number
            index.length[slot] += 1
        self.index = index
