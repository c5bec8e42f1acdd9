"""The lemmas that can matter in one tree, filed so that its search finds them.

Here a lemma has only the two-edges that the root does not assume. It matters once all of those but one are assumed. So
it is filed in a hash table under its *windows*: with its two-edges in a ring, the runs of four, or of all but one if it
has fewer than five. Whichever two-edge is missing, and whichever was assumed last, some window has the last and not the
missing one. The search therefore looks up only the sets of at most four assumed two-edges that have the last.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from pyzrl.discovery.core.judge import JudgedGrid
from pyzrl.discovery.exclusion.copies import Copies
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned
from pyzrl.runtime.errors import TooLarge
from pyzrl.runtime.records import Record

__all__ = [
    "ALL_THERE",
    "KEY",
    "LEMMA",
    "NEXT",
    "TOO_MANY_COPIES",
    "Index",
    "Relevant",
    "key_at",
    "missing_two_edge",
    "no_lemmas",
    "origin_of",
]

ALL_THERE, SEVERAL = -1, -2
KEY, LEMMA, NEXT = range(3)  # the slots of an entry
TOO_MANY_COPIES = "the reducible parts have more copies on a skeleton than a search can hold"
_WINDOW = 4
_BUCKETS_AN_ENTRY = 4
_CROWDED, _MOST_ENTRIES = 2_000_000, 16_000_000  # a plan splits a node beyond the first; the second is about 600 MB
# What a two-edge is at the root. One that is `_RULED_OUT` is allowed, until a lemma that lacks only it is applied.
_FORBIDDEN, _RULED_OUT, _ALLOWED, _ASSUMED = range(4)
_KEYS = np.frombuffer(Random(0).randbytes(4 << 16), "<i4").astype(np.int32)


@dataclass(frozen=True)
class Index(Record):
    """A two-edge p < q is written as p << 8 | q."""

    top: int  # how many two-edges the root assumes
    keys: Array  # a random number for each two-edge; the key of several is the exclusive or of theirs
    buckets: Array  # for the low bits of a key: the first entry, or 0
    entries: Array  # each has a window's key, its lemma, and the next entry of its bucket or 0
    two_edges: Array  # for each lemma: its origin, its two-edges and a 0; it is known by the place after its origin


def no_lemmas() -> Index:
    numbers = np.zeros(0, np.int32)
    return Index(top=0, keys=numbers, buckets=numbers, entries=np.zeros((0, 3), np.int32), two_edges=numbers)


def origin_of(index: Index, lemma: int) -> int:
    """The same lemma, as `Copies` knows it."""
    return int(index.two_edges[lemma - 1])


@inline
def key_at(grid: JudgedGrid, index: Index, p: int) -> int:
    """Of the two-edge that has this cell."""
    q = grid.mate[unsigned(p)]
    return int(np.int64(index.keys[unsigned(min(p, q) << 8 | max(p, q))]))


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
def _keep_relevant(two_edges: Array, lemmas: Array, states: Array, kept: Array, sizes: Array) -> int:
    """Those that the root could still complete, each with the number of two-edges that it lacks. Returns how many."""
    count = 0
    for lemma in lemmas:
        at, size, worst, lacking = lemma, 0, _ALLOWED, 0
        while two_edges[unsigned(at)]:
            state = states[two_edges[unsigned(at)]]
            worst = min(worst, state)
            if state != _ASSUMED:
                size, lacking = size + 1, two_edges[unsigned(at)]
            at += 1
        if size == 1 and worst == _ALLOWED:
            states[lacking] = _RULED_OUT
        kept[unsigned(count)], sizes[unsigned(count)] = lemma, size
        count += worst == _ALLOWED  # without a branch, which could not be predicted
    return count


@kernel
def _file(index: Index, two_edges: Array, lemmas: Array, states: Array) -> None:
    start, entry = 1, 1
    for lemma in lemmas:
        index.two_edges[start - 1], at, size = lemma, lemma, 0
        while two_edges[at]:
            if states[two_edges[at]] != _ASSUMED:
                index.two_edges[start + size] = two_edges[at]
                size += 1
            at += 1
        for first in range(max(1, size)):
            key = 0
            for k in range(first, first + min(size - 1, _WINDOW)):
                key ^= index.keys[index.two_edges[start + (k if k < size else k - size)]]
            bucket = key & (len(index.buckets) - 1)
            index.entries[entry, KEY], index.entries[entry, LEMMA] = key, start
            index.entries[entry, NEXT], index.buckets[bucket] = index.buckets[bucket], entry
            entry += 1
        start += size + 2


class Relevant:
    """The lemmas that a grid could complete if it has the `assumed` two-edges, and others only from the `allowed`.

    Short lemmas tend to come first, and each that lacks one two-edge makes the later ones with that two-edge needless.
    """

    def __init__(self, copies: Copies, assumed: Sequence[Pair], allowed: Iterable[Pair]) -> None:
        self._two_edges, self._top, self._states = copies.two_edges, len(assumed), np.zeros(1 << 16, np.uint8)
        for state, two_edges in ((_ALLOWED, allowed), (_ASSUMED, assumed)):
            self._states[[min(pair) << 8 | max(pair) for pair in two_edges]] = state
        lemmas = copies.agreeing_with(assumed)
        kept, sizes = np.empty(len(lemmas), np.int32), np.empty(len(lemmas), np.uint8)
        count = _keep_relevant(self._two_edges, lemmas, self._states, kept, sizes)
        self._lemmas, self._sizes = kept[:count], sizes[:count]

    @property
    def is_crowded(self) -> bool:
        return int(self._sizes.sum()) > _CROWDED

    def index(self, longest: int | None = None) -> Index:
        """Of all the lemmas, or of those that lack at most so many two-edges."""
        chosen = slice(None) if longest is None else self._sizes <= longest
        lemmas, sizes = self._lemmas[chosen], self._sizes[chosen]
        entries = 1 + int(np.maximum(sizes, 1).sum())
        if entries > _MOST_ENTRIES:
            raise TooLarge(TOO_MANY_COPIES)
        index = Index(
            top=self._top,
            keys=_KEYS,
            buckets=np.zeros(1 << (_BUCKETS_AN_ENTRY * entries).bit_length(), np.int32),
            entries=np.zeros((entries, 3), np.int32),
            two_edges=np.zeros(entries + 2 * len(lemmas), np.int32),
        )
        _file(index, self._two_edges, lemmas, self._states)
        return index
