"""Split an exclusion into chunks. The top of the tree is made here, with all the symmetry of each node.

A plan is the certificate's lines in their order, with a chunk wherever a line has yet to be worked out.
"""

import gzip
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.core.orbits import orbit_steps
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.exclusion.copies import copies_on
from pyzrl.discovery.exclusion.placing import Shape
from pyzrl.discovery.exclusion.search import FOUND, OVERFLOW, STOPPED
from pyzrl.discovery.exclusion.tree import ExclusionTree
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.discovery.running.searches import seconds_of_a_trial
from pyzrl.model.board import Pair
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TimeLimit

__all__ = [
    "ExclusionChunk",
    "ExclusionSearch",
    "line_of",
    "opening_line",
    "packed",
    "planned",
    "split",
    "split_evenly",
    "written_symmetry",
]

_GRAIN = 40_000  # nodes in a chunk: under a second, and a few megabytes of proof
_MOST_CHUNKS = 4000  # in a search that is larger than that allows, chunks grow
_SYMMETRIC_GRAIN = 200  # a chunk makes no use of permutations of the columns, so it must be this small if it has any
_LEMMAS_A_NODE = 4  # setting up a chunk takes longer with more lemmas, so its grain grows with them
_PROBES = 24
_LONGEST_LEMMA = 4  # that a plan looks at; longer ones are too many to file near the root
_NODES_A_SECOND = 3e5
_MEASURING_PROBES, _MEASURING_SECONDS, _BATCH = 5000, 1.0, 4  # for all skeletons together, at most


@cache
def _draws(probes: int) -> Array:
    rng = Random(0)
    return np.array([[rng.random() for _ in range(32)] for _ in range(probes)], np.float64)


@cache
def _row_swaps(skeleton: Skeleton) -> list[list[int]]:
    """Each exchange of two rows with the same one-edges, as a permutation of the cells."""
    m, n = len(skeleton.rows), skeleton.columns
    swaps = ({r: s, s: r} for r, s in combinations(range(m), 2) if skeleton.rows[r] == skeleton.rows[s])
    return [[swap.get(r, r) * n + c for r in range(m) for c in range(n)] for swap in swaps]


def written_symmetry(symmetry: Sequence[int], n: int) -> dict[str, list[int]]:
    return {"rows": [cell // n for cell in symmetry[::n]], "columns": [cell % n for cell in symmetry[:n]]}


def line_of(item: object) -> bytes:
    return json.dumps(item, separators=(",", ":")).encode() + b"\n"


def opening_line(skeleton: Skeleton) -> bytes:
    return line_of(
        {"symmetries": [written_symmetry(swap, skeleton.columns) for swap in _row_swaps(skeleton)], "lemmas": 0}
    )


def packed(text: bytes) -> bytes:
    """As one member of a gzip file; such members can simply be joined."""
    return gzip.compress(text, compresslevel=1, mtime=0)


class ExclusionChunk(NamedTuple):
    """One node. With `transcribe`, its outcome has its lines of the certificate, packed."""

    skeleton: Skeleton
    rules: str
    needed: int
    assumed: tuple[Pair, ...] = ()
    forbidden: tuple[Pair, ...] = ()
    transcribe: bool = False
    reducible: Sequence[Shape] | None = None  # for z_2: the parts that no grid may hold

    @property
    def name(self) -> str:
        name = f"exclusion {self.skeleton.rows} {self.assumed} {self.forbidden} {self.transcribe}"
        return name if self.reducible is None else f"{name} with {len(self.reducible)} parts"

    @property
    def least_grain(self) -> float:
        lemmas = 0 if self.reducible is None else copies_on(self.skeleton, self.reducible).count
        return max(_GRAIN, lemmas / _LEMMAS_A_NODE)

    def tree(self, transcribe: bool = False, longest_lemma: int | None = None) -> ExclusionTree:
        return ExclusionTree(
            skeleton=self.skeleton,
            rules=self.rules,
            needed=self.needed,
            assumed=self.assumed,
            forbidden=self.forbidden,
            symmetries=_row_swaps(self.skeleton),
            transcribe=transcribe,
            copies=None if self.reducible is None else copies_on(self.skeleton, self.reducible),
            longest_lemma=longest_lemma,
        )

    def run(self, first_only: bool, stop: Array) -> Outcome:
        tree = self.tree(self.transcribe)
        status = tree.exhaust(stop)
        if status == STOPPED:
            raise TimeLimit("a chunk was not finished")
        if status == FOUND:
            return Outcome(Fraction(1), self.skeleton.grid(tree.two_edges()))
        if status != OVERFLOW:
            return Outcome(Fraction(0), None, packed(tree.line()) if self.transcribe else b"")
        del tree
        texts = []
        for item in split(self, None, Clock(None), at_least_once=True):
            outcome = (
                Outcome(Fraction(0), None, packed(item)) if isinstance(item, bytes) else item.run(first_only, stop)
            )
            if outcome.witness:
                return outcome
            texts.append(outcome.text)
        return Outcome(Fraction(0), None, b"".join(texts))


def split(
    chunk: ExclusionChunk, grain: float | None, clock: Clock, at_least_once: bool = False
) -> Iterator[bytes | ExclusionChunk]:
    """The lines that refute a node, with chunks of about `grain` nodes."""
    grain = grain or chunk.least_grain
    n, cells = chunk.skeleton.columns, len(chunk.skeleton.rows) * chunk.skeleton.columns
    symmetries = chunk.skeleton.generators(chunk.assumed, as_a_set=True)
    moves_columns = any(cell % n != c for symmetry in symmetries for c, cell in enumerate(symmetry[:n]))
    most_nodes = grain * _SYMMETRIC_GRAIN / _GRAIN if moves_columns else grain
    while two_edge := (tree := chunk.tree(longest_lemma=_LONGEST_LEMMA)).next_two_edge():
        clock.check()
        if not at_least_once and not tree.is_crowded and tree.estimate(_draws(_PROBES)) <= most_nodes:
            break
        yield line_of({"assume": two_edge[0] * cells + two_edge[1]})
        yield from split(chunk._replace(assumed=(*chunk.assumed, two_edge)), grain, clock)
        orbit, at_least_once = [two_edge], False
        for (p, q), symmetry, image in orbit_steps(two_edge, symmetries, set(chunk.forbidden)):
            orbit.append(image)
            yield line_of({"image": p * cells + q, **written_symmetry(symmetry, n)})
        chunk = chunk._replace(forbidden=(*chunk.forbidden, *orbit))
    yield chunk


def split_evenly(root: ExclusionChunk, skeletons: int, clock: Clock) -> list[ExclusionChunk]:
    """The chunks of one among so many skeletons. It gets its share of the most that a search should have."""
    nodes = root.tree(longest_lemma=_LONGEST_LEMMA).estimate(_draws(200)) / root.skeleton.symmetry_beyond_equal_rows()
    plan = split(root, max(root.least_grain, nodes * skeletons / _MOST_CHUNKS), clock)
    return [item for item in plan if isinstance(item, ExclusionChunk)]


def _estimated_nodes(skeletons: Sequence[Skeleton], rules: str, needed: int) -> float:
    """About how many nodes the search has, if it makes full use of the symmetry."""
    draws = _draws(max(4, 200 // len(skeletons)))
    return sum(
        ExclusionChunk(x, rules, needed).tree().estimate(draws) / x.symmetry_beyond_equal_rows() for x in skeletons
    )


def planned(
    skeletons: Sequence[Skeleton], rules: str, needed: int, clock: Clock, transcribe: bool
) -> list[bytes | ExclusionChunk]:
    """The plan depends on the problem alone."""
    grain = max(_GRAIN, _estimated_nodes(skeletons, rules, needed) / _MOST_CHUNKS)
    plan: list[bytes | ExclusionChunk] = []
    for skeleton in skeletons:
        plan.append(opening_line(skeleton))
        plan += split(ExclusionChunk(skeleton, rules, needed, transcribe=transcribe), grain, clock)
    return plan


def _nodes_in_time(tree: ExclusionTree, probes: int, clock: Clock) -> float:
    """The mean of that many probes, or of those that there is time for."""
    draws, means = _draws(probes), []
    for start in range(0, probes, _BATCH):
        means.append(tree.estimate(draws[start : start + _BATCH]))
        if clock.left <= 0:
            break
    return sum(means) / len(means)


@dataclass(frozen=True)
class ExclusionSearch:
    """The search for one grid, as an `ExhaustiveSearch`. Its chunks do not count."""

    skeletons: Sequence[Skeleton]
    rules: str

    def chunks(self, two_edges: int, clock: Clock, first_only: bool) -> list[ExclusionChunk]:
        plan = planned(self.skeletons, self.rules, two_edges, clock, transcribe=False)
        return [item for item in plan if isinstance(item, ExclusionChunk)]

    def nominal_seconds(self, two_edges: int) -> float:
        return _estimated_nodes(self.skeletons, self.rules, two_edges) / _NODES_A_SECOND

    def measured_seconds(self, two_edges: int) -> float:
        tree = ExclusionChunk(self.skeletons[0], self.rules, two_edges).tree()
        seconds = seconds_of_a_trial(tree.exhaust)
        nodes, share = 0.0, len(self.skeletons)
        probes = max(_BATCH, _MEASURING_PROBES // share)
        for skeleton in self.skeletons:
            root = ExclusionChunk(skeleton, self.rules, two_edges).tree()
            nodes += (
                _nodes_in_time(root, probes, Clock(_MEASURING_SECONDS / share)) / skeleton.symmetry_beyond_equal_rows()
            )
        return nodes * seconds / max(1, tree.nodes)
