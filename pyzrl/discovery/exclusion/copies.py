"""The lemmas of a skeleton: the sets of two-edges that complete a copy of a reducible part.

They are many, so they are kept in a few bytes each. A node of the plan takes only those that agree with its assumed
two-edges. Neighbouring nodes share most of these, so the lemmas that are left after each one are remembered.
"""

import threading
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.exclusion.placing import Pattern, Placer, Shape, patterns_of
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, kernel, unsigned

__all__ = ["Copies", "copies_on"]

_MOST_PLACEMENTS, _MOST_LEMMAS = 2_000_000, 40_000_000  # of one pattern; and in all, which is about 1.4 GB


class _Growing:
    """An array to which more can be appended."""

    def __init__(self, kind: type[np.integer[Any]]) -> None:
        self._room, self._length = np.zeros(0, dtype=kind), 0

    @property
    def items(self) -> Array:
        return self._room[: self._length]

    def extend(self, more: Array) -> None:
        end = self._length + len(more)
        if end > len(self._room):
            self._room = np.concatenate([self.items, np.zeros(end // 2 + len(more), dtype=self._room.dtype)])
        self._room[self._length : end], self._length = more, end


@kernel
def _keep_agreeing(two_edges: Array, lemmas: Array, p: int, q: int, kept: Array) -> int:
    """Those in which no other two-edge than p, q has one of these cells. Returns how many they are."""
    count = 0
    for lemma in lemmas:
        at, clashes = lemma, False
        while two_edges[unsigned(at)]:
            a, b = two_edges[unsigned(at)] >> 8, two_edges[unsigned(at)] & 255
            clashes |= ((a == p) != (b == q)) | (a == q) | (b == p)
            at += 1
        kept[unsigned(count)] = lemma
        count += not clashes  # without a branch, which could not be predicted
    return count


@dataclass
class _Level:
    """The lemmas that agree with an assumed two-edge, among the first `seen` of the level above."""

    assumed: Pair
    lemmas: _Growing
    seen: int = 0


class _OfOnePattern(NamedTuple):
    start: int
    part: int
    pattern: Pattern
    ways: Array


class Copies:
    """They come from `shapes`. A shape whose copies are too many to keep is in `left_out` too."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton, self._placer = skeleton, Placer(skeleton)
        self.shapes: list[Shape] = []
        self.left_out: set[Shape] = set()
        self._two_edges, self._lemmas = _Growing(np.uint16), _Growing(np.int32)
        self._patterns: list[_OfOnePattern] = []
        self._levels: list[_Level] = []

    @property
    def two_edges(self) -> Array:
        """Of one lemma after the other, each followed by a 0; a lemma is known by where it starts.

        A two-edge p < q is written as p << 8 | q.
        """
        return self._two_edges.items

    @property
    def count(self) -> int:
        return len(self._lemmas.items)

    def add(self, shape: Shape) -> None:
        for pattern in patterns_of(shape):
            ways = self._placer.ways(pattern, _MOST_PLACEMENTS)
            if ways is None or self.count + len(ways) > _MOST_LEMMAS:
                self.left_out.add(shape)
            elif len(ways):
                self._add_copies(pattern, ways)
        self.shapes.append(shape)

    def _add_copies(self, pattern: Pattern, ways: Array) -> None:
        first, second = np.moveaxis(self._placer.halves(pattern, ways).astype(np.uint16), 2, 0)
        lemmas, start = np.zeros((len(ways), pattern.two_edges + 1), np.uint16), len(self.two_edges)
        lemmas[:, :-1] = np.sort(np.minimum(first, second) << 8 | np.maximum(first, second), axis=1)
        _, distinct = np.unique(lemmas.view(f"V{lemmas[0].nbytes}"), return_index=True)
        self._two_edges.extend(lemmas[distinct].ravel())
        self._lemmas.extend(np.arange(start, len(self.two_edges), pattern.two_edges + 1, dtype=np.int64))
        self._patterns.append(_OfOnePattern(start=start, part=len(self.shapes), pattern=pattern, ways=ways[distinct]))

    def agreeing_with(self, assumed: Sequence[Pair]) -> Array:
        """The lemmas of which each two-edge is assumed, or has no cell of an assumed one."""
        lemmas = self._lemmas.items
        for depth, two_edge in enumerate(assumed):
            if depth == len(self._levels) or self._levels[depth].assumed != two_edge:
                self._levels[depth:] = [_Level(two_edge, _Growing(np.int32))]
            level = self._levels[depth]
            kept = np.empty(len(lemmas) - level.seen, np.int32)
            count = _keep_agreeing(self.two_edges, lemmas[level.seen :], min(two_edge), max(two_edge), kept)
            level.lemmas.extend(kept[:count])
            level.seen, lemmas = len(lemmas), level.lemmas.items
        return lemmas

    def placement(self, lemma: int) -> dict[str, Any]:
        """Which part the lemma comes from, and where that part's rows and columns go; as a certificate has it."""
        start, part, pattern, ways = self._patterns[bisect_right(self._patterns, lemma, key=lambda x: x.start) - 1]
        way, height = ways[(lemma - start) // (pattern.two_edges + 1)].tolist(), len(pattern.kinds)
        return {"part": part, "transposed": pattern.transposed, "rows": way[:height], "columns": way[height:]}


_latest = threading.local()


def copies_on(skeleton: Skeleton, shapes: Sequence[Shape]) -> Copies:
    """Each thread keeps its latest copies, for the next chunk of a search mostly needs the same or a few more."""
    shapes, copies = list(shapes), getattr(_latest, "copies", None)
    _latest.copies = None  # lest a half-made one be kept
    if copies is None or copies.skeleton != skeleton or copies.shapes != shapes[: len(copies.shapes)]:
        copies = Copies(skeleton)
    for shape in shapes[len(copies.shapes) :]:
        copies.add(shape)
    _latest.copies = copies
    return copies
