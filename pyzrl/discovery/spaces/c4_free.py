"""All sets of one-edges without a C4.

A grid with k one-edges has a total of at most (mn + k) / 2. So the total T needs k >= 2T - mn, and each k from
there up to z(m,n) is a layer: its skeletons are searched as the extremal ones are, for T - k two-edges.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from pyzrl.checkers.any_skeleton import fewest_one_edges
from pyzrl.discovery.annealing.campaign import Campaign, campaign_on
from pyzrl.discovery.core.c4_free import c4_free_skeletons, one_edges, thinned
from pyzrl.discovery.core.layers import Layer
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.counting.search import MOST_FREE
from pyzrl.discovery.spaces.extremal import ExtremalSkeletons
from pyzrl.discovery.spaces.space import Space
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TooLarge
from pyzrl.runtime.progress import task

__all__ = ["C4FreeSkeletons"]

_MOST_STEPS, _MOST_STEPS_FOR_ANNEALING = 500_000, 20_000  # in listing skeletons; a second has some thousands
_LAYERS_ANNEALED, _SAMPLE = 4, 64
_HEAD_START = 30_000  # moves that a layer gets before the next one is begun


class _CampaignsInTurn:
    """A campaign for each number of one-edges, from the most down. The one with the fewest moves goes next."""

    def __init__(self, layers: int, begin: Callable[[int], Campaign]) -> None:
        self.moves = 0
        self._layers, self._begin = layers, begin
        self._campaigns: list[Campaign] = []

    def run(self, until: float, clock: Clock, jobs: int) -> Grid | None:
        campaigns = self._campaigns
        while self.moves < until:
            if len(campaigns) < self._layers and all(x.moves >= _HEAD_START for x in campaigns):
                campaigns.append(self._begin(len(campaigns)))
            campaign = min(campaigns, key=lambda x: x.moves)
            found = campaign.run(campaign.moves + 1, clock, jobs)
            self.moves = sum(x.moves for x in campaigns)
            if found:
                return found
        return None


class C4FreeSkeletons(Space):
    def __init__(self, extremal: ExtremalSkeletons, clock: Clock) -> None:
        self._extremal, self._question, self._clock = extremal, extremal.question, clock
        self.start, self.least_total = extremal.start, 1
        self._listed: dict[int, tuple[Skeleton, ...] | None] = {}
        self._annealed: list[Sequence[Skeleton]] = [extremal.skeletons]

    def state_keys(self) -> dict[str, Any]:
        return {"any_skeleton": True}

    def _with_at_least(self, fewest: int) -> tuple[Skeleton, ...] | None:
        """One from each class with so many one-edges or more; None if they are beyond an exhaustive search."""
        if not self._extremal.is_exhaustible or self._extremal.cells - fewest > MOST_FREE:
            return None
        if fewest not in self._listed:
            with task("listing skeletons"):
                self._listed[fewest] = c4_free_skeletons(*self._question.shape, fewest, _MOST_STEPS, self._clock)
        return self._listed[fewest]

    def layers(self, total: int) -> list[Layer]:
        rows, columns = self._question.rows, self._question.columns
        fewest = fewest_one_edges(rows * columns, total)
        if (skeletons := self._with_at_least(fewest)) is None:
            raise TooLarge(
                f"a {rows} x {columns} grid with the total {total} may have as few as {fewest} one-edges; "
                "those skeletons are beyond an exhaustive search"
            )
        return [Layer(list(alike), k, rows < columns) for k, alike in groupby(skeletons, one_edges) if k <= total]

    def _annealed_with(self, k: int) -> Sequence[Skeleton]:
        """All skeletons with k one-edges where they are few, and otherwise some of those with k + 1, less one."""
        z = self._extremal.z
        while len(self._annealed) <= z - k:
            size, listed = z - len(self._annealed), None
            if self._extremal.is_exhaustible and z - size < _LAYERS_ANNEALED:
                listed = c4_free_skeletons(*self._question.shape, size, _MOST_STEPS_FOR_ANNEALING, self._clock)
            layer = [skeleton for skeleton in listed or () if one_edges(skeleton) == size]
            self._annealed.append(layer or thinned(self._annealed[-1], _SAMPLE, self._clock))
        return self._annealed[z - k]

    def campaign(self, total: int, kernel: str, seed: int) -> Campaign:
        most = min(self._extremal.z, total)
        layers = min(_LAYERS_ANNEALED, most - fewest_one_edges(self._extremal.cells, total) + 1)

        def begin(fewer: int) -> Campaign:
            return campaign_on(self._annealed_with(most - fewer), kernel, total - most + fewer, seed)

        return _CampaignsInTurn(layers, begin)
