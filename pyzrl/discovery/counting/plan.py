"""Split a count into independent chunks, with the skeleton's symmetry taken out.

Order the orbits of pairs of free cells. Every grid has a first orbit O that holds some of its two-edges,
say k of them, and a symmetry takes any one of those to O's representative. So it is enough to search the
grids that have the representative and nothing from earlier orbits, and to count each |O| / k times. The
same is done again with the symmetries that keep the representative.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from heapq import heappop, heappush
from itertools import combinations
from math import prod
from random import Random
from typing import NamedTuple

from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.counting.search import LEVELS, Branch, CountingTree, free_cells
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.discovery.running.searches import seconds_of_a_trial
from pyzrl.model.board import Pair
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TimeLimit, TooLarge

__all__ = ["CountingSearch", "NativeChunk", "native_chunks", "outcome_of"]

# State files record chunks by their place in the plan, so it must stay as it is.
_MOST_CHUNKS = 5000
_GRAIN = 1e6  # grids judged in one chunk: under a second
_PROBES = 8
_GRIDS_A_SECOND = 3e6


class NativeChunk(NamedTuple):
    branch: Branch
    rules: str
    prune: bool = True

    @property
    def name(self) -> str:
        """What tells this chunk from all others, in any release."""
        branch = self.branch
        return f"{branch.skeleton.rows} {branch.fixed} {branch.allowed} {branch.path}"

    def tree(self) -> CountingTree:
        return CountingTree(self.branch, self.rules, self.prune)

    def run(self, first_only: bool, stop: Array) -> Outcome:
        tree = self.tree()
        if not tree.exhaust(first_only, stop):
            raise TimeLimit("a chunk was not finished")
        return outcome_of(tree, first_only)


def outcome_of(tree: CountingTree, first_only: bool) -> Outcome:
    """What a search has counted, with each grid weighed by those that it stands for."""
    if tree.overflowed and not first_only:
        raise TooLarge("there are too many accepted grids to count: over 2^56 in one chunk")
    size, witness = prod(map(len, tree.branch.orbits)), tree.witness()
    accepted = sum((Fraction(count * size, prod(shares)) for shares, count in tree.leaves()), Fraction())
    return Outcome(accepted, None if witness is None else tree.branch.skeleton.grid(witness))


def _by_symmetry(branch: Branch) -> list[Branch] | None:
    """One branch for each orbit; None where too little symmetry is left to be worth it."""
    if not branch.symmetric or branch.path or len(branch.fixed) >= min(LEVELS, branch.two_edges):
        return None
    orbits = branch.skeleton.orbits(branch.allowed, (*branch.kept, *branch.fixed))
    if not orbits or len(orbits[0]) < 3:
        return None
    return [
        branch._replace(
            fixed=(*branch.fixed, orbit[0]),
            orbits=(*branch.orbits, tuple(orbit)),
            allowed=tuple(sorted(pair for later in orbits[k:] for pair in later if not {*pair} & {*orbit[0]})),
        )
        for k, orbit in enumerate(orbits)
    ]


def _whole(
    skeleton: Skeleton, two_edges: int, rules: str, prune: bool, kept: tuple[Pair, ...], symmetric: bool = True
) -> NativeChunk:
    allowed = tuple(combinations(free_cells(skeleton, kept), 2))
    branch = Branch(skeleton, two_edges, fixed=(), orbits=(), allowed=allowed, kept=kept, symmetric=symmetric)
    return NativeChunk(branch, rules, prune)


def _work(chunk: NativeChunk, probes: int) -> float:
    """Knuth's estimate of the grids that a chunk judges, from random walks down to a leaf."""
    rng, tree, work = Random(0), chunk.tree(), 0.0
    top = tree.depth
    for _ in range(probes):
        weight = 1.0
        while options := tree.options:
            before, weight = tree.judged, weight * len(options)
            tree.descend(options[int(rng.random() * len(options))])
            work += weight * (tree.judged - before + 1)
        while tree.depth > top:
            tree.ascend()
    return work / probes


def native_chunks(
    skeletons: Sequence[Skeleton],
    two_edges: int,
    rules: str,
    clock: Clock,
    prune: bool,
    grain: float = _GRAIN,
    kept: tuple[Pair, ...] = (),
    symmetric: bool = True,
) -> list[NativeChunk]:
    """Split the largest chunk until all are small, or there are enough. The plan depends on the problem alone."""
    wholes = [_whole(skeleton, two_edges, rules, prune, kept, symmetric) for skeleton in skeletons]
    heap: list[tuple[float, NativeChunk]] = []
    for chunk in wholes:
        clock.check()
        heappush(heap, (-_work(chunk, _PROBES), chunk))
    while heap and -heap[0][0] > grain and len(heap) < _MOST_CHUNKS:
        clock.check()
        work, chunk = heappop(heap)
        if (branches := _by_symmetry(chunk.branch)) is not None:
            pieces = [
                (-_work(piece, _PROBES), piece) for piece in (chunk._replace(branch=branch) for branch in branches)
            ]
        elif (tree := chunk.tree()).finished:
            pieces = [(0.0, chunk)]
        else:
            paths = [(*chunk.branch.path, option) for option in tree.options]
            pieces = [(work / len(paths), chunk._replace(branch=chunk.branch._replace(path=path))) for path in paths]
        for piece in pieces:
            heappush(heap, piece)
    return sorted((chunk for _, chunk in heap), key=lambda chunk: (skeletons.index(chunk.branch.skeleton), chunk))


def _rough_work(skeletons: Sequence[Skeleton], two_edges: int, rules: str, kept: tuple[Pair, ...]) -> float:
    """About how many grids a search would judge if it made full use of the symmetry."""
    probes = max(2, 100 // len(skeletons))
    return sum(
        _work(_whole(skeleton, two_edges, rules, True, kept), probes)
        / (1 if kept else skeleton.symmetry_beyond_equal_rows())
        for skeleton in skeletons
    )


@dataclass(frozen=True)
class CountingSearch:
    """The compiled count, as an `ExhaustiveSearch`. A lone skeleton may come with two-edges that are `kept`."""

    skeletons: Sequence[Skeleton]
    rules: str
    prune: bool = True
    kept: tuple[Pair, ...] = ()

    def without_pruning(self) -> "CountingSearch":
        return replace(self, prune=False)

    def chunks(self, two_edges: int, clock: Clock, first_only: bool) -> list[NativeChunk]:
        return native_chunks(self.skeletons, two_edges, self.rules, clock, self.prune, kept=self.kept)

    def nominal_seconds(self, two_edges: int) -> float:
        return _rough_work(self.skeletons, two_edges, self.rules, self.kept) / _GRIDS_A_SECOND

    def measured_seconds(self, two_edges: int) -> float:
        tree = _whole(self.skeletons[0], two_edges, self.rules, True, self.kept).tree()
        seconds = seconds_of_a_trial(lambda stop: tree.exhaust(False, stop))
        return _rough_work(self.skeletons, two_edges, self.rules, self.kept) * seconds / max(1, tree.judged)
