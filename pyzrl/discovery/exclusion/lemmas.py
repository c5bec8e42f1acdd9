"""The lemmas of a skeleton: the sets of two-edges that complete a copy of a reducible part.

A lemma matters once all its two-edges but one are assumed. So it is filed in a hash table under its *windows*: with
its two-edges in a ring, the runs of four, or of all but one if it has fewer than five. Whichever two-edge is missing,
and whichever was assumed last, some window has the last and not the missing one. The search therefore looks up only
the sets of at most four assumed two-edges that have the last.
"""

import threading
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, NamedTuple

import numpy as np

from pyzrl.discovery.core.judge import JudgedGrid
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.exclusion.placing import Pattern, Placer, Shape, patterns_of
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = [
    "ALL_THERE",
    "KEY",
    "LEMMA",
    "NEXT",
    "Index",
    "Lemmas",
    "key_at",
    "lemmas_on",
    "missing_two_edge",
    "no_lemmas",
]

ALL_THERE, SEVERAL = -1, -2
KEY, LEMMA, NEXT = range(3)  # the slots of an entry
_WINDOW = 4
_BUCKETS_AN_ENTRY = 4
_MOST_PLACEMENTS, _MOST_ENTRIES = 2_000_000, 16_000_000  # of one pattern; and in all, which is about 700 MB


@dataclass(frozen=True)
class Index(Record):
    """A two-edge p < q is written as p << 8 | q."""

    keys: Array  # a random number for each two cells; the key of some two-edges is the exclusive or of theirs
    buckets: Array  # for the low bits of a key: the first entry, or 0
    entries: Array  # each has a window's key, its lemma, and the next entry of its bucket or 0
    two_edges: Array  # of one lemma after the other, each followed by a 0; a lemma is known by where it starts


def no_lemmas() -> Index:
    table, numbers = np.zeros((0, 0), np.int32), np.zeros(0, np.int32)
    return Index(keys=table, buckets=numbers, entries=table, two_edges=numbers)


@inline
def key_at(grid: JudgedGrid, index: Index, p: int) -> int:
    """Of the two-edge that has this cell."""
    return int(np.int64(index.keys[unsigned(p), unsigned(grid.mate[unsigned(p)])]))


@inline
def missing_two_edge(grid: JudgedGrid, index: Index, lemma: int) -> int:
    """The one two-edge of the lemma that the grid lacks; or ALL_THERE, or SEVERAL."""
    missing = ALL_THERE
    for at in range(lemma, len(index.two_edges)):
        two_edge = index.two_edges[unsigned(at)]
        if two_edge == 0:
            break
        if grid.mate[unsigned(two_edge >> 8)] != two_edge & 255:
            if missing != ALL_THERE:
                return SEVERAL
            missing = two_edge
    return missing


@kernel
def _write_entries(index: Index, lemmas: Array, start: int, entry: int) -> None:
    count, size = lemmas.shape
    for j in range(count):
        for k in range(size):
            index.two_edges[start + k], key = lemmas[j, k], 0
            for step in range(min(size - 1, _WINDOW)):
                two_edge = lemmas[j, (k + step) % size]
                key ^= index.keys[two_edge >> 8, two_edge & 255]
            index.entries[entry, KEY], index.entries[entry, LEMMA] = key, start
            entry += 1
        start += size + 1


@kernel
def _file_entries(index: Index, first: int, end: int) -> None:
    for entry in range(first, end):
        bucket = index.entries[entry, KEY] & (len(index.buckets) - 1)
        index.entries[entry, NEXT], index.buckets[bucket] = index.buckets[bucket], entry


def _with_room(array: Array, length: int) -> Array:
    larger = np.zeros((length, *array.shape[1:]), dtype=array.dtype)
    larger[: len(array)] = array
    return larger


class _Copies(NamedTuple):
    """The lemmas that one pattern has given."""

    start: int
    part: int
    pattern: Pattern
    ways: Array


class Lemmas:
    """They come from `shapes`. A shape whose copies are too many to keep is in `left_out` too."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self._placer = skeleton, Placer(skeleton)
        self.shapes: list[Shape] = []
        self.left_out: set[Shape] = set()
        self.length, self._entries = 0, 1  # how much of `two_edges` and `entries` is used
        self._copies: list[_Copies] = []
        cells = len(skeleton.rows) * skeleton.columns
        keys = np.frombuffer(Random(0).randbytes(4 * cells**2), "<i4").astype(np.int32).reshape(cells, cells)
        self.index = Index(keys ^ keys.T, np.zeros(1, np.int32), np.zeros((1, 3), np.int32), np.zeros(2, np.int32))

    def add(self, shape: Shape) -> None:
        for pattern in patterns_of(shape):
            ways = self._placer.ways(pattern, _MOST_PLACEMENTS)
            if ways is None or self._entries + len(ways) * pattern.two_edges > _MOST_ENTRIES:
                self.left_out.add(shape)
            elif len(ways):
                self._add_copies(pattern, ways)
        self.shapes.append(shape)

    def _add_copies(self, pattern: Pattern, ways: Array) -> None:
        halves = self._placer.halves(pattern, ways)
        lemmas = np.ascontiguousarray(np.sort(halves.min(axis=2) << 8 | halves.max(axis=2), axis=1))
        _, distinct = np.unique(lemmas.view(f"V{lemmas[0].nbytes}"), return_index=True)
        first, self._entries = self._entries, self._entries + len(distinct) * pattern.two_edges
        must_grow = self._entries > len(self.index.entries)
        if must_grow:
            room = 1 << self._entries.bit_length()
            self.index = replace(
                self.index,
                buckets=np.zeros(_BUCKETS_AN_ENTRY * room, np.int32),
                entries=_with_room(self.index.entries, room),
                two_edges=_with_room(self.index.two_edges, 2 * room),
            )
        _write_entries(self.index, lemmas[distinct], self.length, first)
        _file_entries(self.index, 1 if must_grow else first, self._entries)
        self._copies.append(_Copies(self.length, len(self.shapes), pattern, ways[distinct]))
        self.length += len(distinct) * (pattern.two_edges + 1)

    def placement(self, lemma: int) -> dict[str, Any]:
        """Which part the lemma comes from, and where that part's rows and columns go; as a certificate has it."""
        start, part, pattern, ways = self._copies[bisect_right(self._copies, lemma, key=lambda x: x.start) - 1]
        way, height = ways[(lemma - start) // (pattern.two_edges + 1)].tolist(), len(pattern.kinds)
        return {"part": part, "transposed": pattern.transposed, "rows": way[:height], "columns": way[height:]}


_latest = threading.local()


def lemmas_on(skeleton: Skeleton, shapes: Sequence[Shape]) -> Lemmas:
    """Each thread keeps its latest lemmas, for the next part of a search mostly needs the same or a few more."""
    shapes, lemmas = list(shapes), getattr(_latest, "lemmas", None)
    _latest.lemmas = None  # lest a half-made one be kept
    if lemmas is None or lemmas.skeleton != skeleton or lemmas.shapes != shapes[: len(lemmas.shapes)]:
        lemmas = Lemmas(skeleton)
    for shape in shapes[len(lemmas.shapes) :]:
        lemmas.add(shape)
    _latest.lemmas = lemmas
    return lemmas
