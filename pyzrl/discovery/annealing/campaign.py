"""Share the annealing among the skeletons: short walks on many, longer ones on those that came closest.

What is found depends on the problem and the seed alone, never on the clock or the number of cores.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from random import Random
from typing import Protocol

from pyzrl.discovery.annealing.walk import Chain
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock

__all__ = ["Campaign", "Rounds", "Walks", "campaign_on", "chain_on"]

_MOST_CHAINS, _FEWEST_CHAINS = 16, 4
_FIRST_MOVES, _SLICE, _MOST_SLICES = 2_000, 50_000, 32
_WIDE_SLICE = 1_000
_WIDE, _ALIGNED = 9, 0.4  # from that many columns on, that share of the two-edges starts within a column
_FOCUS = 50  # the percentage of moves that start at a fault

#: For each round its walks, and how many moves each of them makes.
Rounds = Iterator[tuple[Sequence[Chain], int]]


class Campaign(Protocol):
    """The annealing for one total. It can be taken up again where it stopped."""

    moves: int

    def run(self, until: float, clock: Clock, jobs: int) -> Grid | None:
        """Go on until an accepted grid is found, or `until` moves have been made in all."""


def _aligned(cells: list[int], n: int) -> list[int]:
    """The cells in an order that pairs some of them within their columns.

    Those two-edges are resolved at once. On a wide grid a random pairing has too few from which the rest could follow.
    """
    share = int(_ALIGNED * len(cells))
    columns = [[p for p in cells[:share] if p % n == c] for c in range(n)]
    odd = [column.pop() for column in columns if len(column) % 2]
    return [*(p for column in columns for p in column), *odd, *cells[share:]]


def chain_on(skeleton: Skeleton, rules: str, two_edges: int, seed: str) -> Chain:
    """A walk that begins with a random pairing of free cells."""
    rng = Random(seed)
    cells = sorted(skeleton.free, key=lambda _: rng.random())
    if skeleton.columns >= _WIDE:
        cells = _aligned(cells, skeleton.columns)
    pairs = zip(cells[: 2 * two_edges : 2], cells[1 : 2 * two_edges : 2], strict=True)
    return Chain(skeleton.grid(), rules, pairs, rng, _FOCUS)


def _two_long_walks(skeletons: Sequence[Skeleton], rules: str, two_edges: int, seed: int) -> Rounds:
    """On a wide grid a move is slow, and the cost falls steadily; a new start would only lose ground."""
    for epoch in count():
        chosen = (skeletons[(2 * epoch + k) % len(skeletons)] for k in range(2))
        chains = [chain_on(skeleton, rules, two_edges, f"{seed}/{epoch}/{k}") for k, skeleton in enumerate(chosen)]
        for _ in range(two_edges << min(epoch, 20)):
            yield chains, _WIDE_SLICE


def _shrinking_fields(skeletons: Sequence[Skeleton], rules: str, two_edges: int, seed: int) -> Rounds:
    """Several walks start, and after each round only the better half goes on."""
    size = min(_MOST_CHAINS, max(_FEWEST_CHAINS, len(skeletons)))
    for epoch in count():
        # Every other epoch is for the most even skeletons; the rest go round them all.
        start = size * (epoch + 1) // 2 if epoch % 2 else 0
        chosen = [skeletons[(start + k) % len(skeletons)] for k in range(size)]
        chains = [chain_on(skeleton, rules, two_edges, f"{seed}/{epoch}/{k}") for k, skeleton in enumerate(chosen)]
        moves = min(_FIRST_MOVES << min(epoch, 20), _SLICE * _MOST_SLICES // 4)
        while len(chains) > 1:
            for _ in range(max(1, moves // _SLICE)):
                yield chains, min(moves, _SLICE)
            chains, moves = sorted(chains, key=lambda chain: chain.least)[: len(chains) // 2], 2 * moves


class Walks:
    """A campaign that runs rounds of walks on some cores."""

    def __init__(self, rounds: Rounds) -> None:
        self.moves = 0
        self._rounds = rounds

    def run(self, until: float, clock: Clock, jobs: int) -> Grid | None:
        with ThreadPoolExecutor(jobs) as pool, clock.alarm() as stop:
            while self.moves < until:
                clock.check()  # a walk may arrive before it has looked at the flag
                chains, moves = next(self._rounds)
                for walk in [pool.submit(clock.call, chain.advance, moves, stop) for chain in chains]:
                    walk.result()
                self.moves += moves * len(chains)
                for chain in chains:
                    if chain.least == 0:
                        return chain.grid()
            clock.check()
        return None


def campaign_on(skeletons: Sequence[Skeleton], rules: str, two_edges: int, seed: int) -> Campaign:
    """The annealing for so many two-edges on any of these skeletons."""
    schedule = _two_long_walks if skeletons[0].columns >= _WIDE else _shrinking_fields
    return Walks(schedule(skeletons, rules, two_edges, seed))
