"""One shape under one rule set, where the one-edges may be any set without a C4.

A grid with k one-edges has a total of at most (mn + k) / 2. So the total T needs k >= 2T - mn, and each k from
there up to z(m,n) is a *layer*: its skeletons are searched as the extremal ones are, for T - k two-edges.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import groupby
from math import inf
from typing import Any

from pyzrl import engines
from pyzrl.checkers.any_skeleton import fewest_one_edges
from pyzrl.discovery.annealing.campaign import Campaign, campaign_on
from pyzrl.discovery.core.c4_free import c4_free_skeletons, one_edges, thinned
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.counting.by_clingo import ClingoSearch
from pyzrl.discovery.counting.plan import CountingSearch
from pyzrl.discovery.counting.search import MOST_FREE
from pyzrl.discovery.exclusion.plan import ExclusionChunk, ExclusionSearch, planned
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.searches import ExhaustiveSearch
from pyzrl.model.grid import Grid
from pyzrl.model.growing import one_edges_of
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import task

__all__ = ["AnySkeletonProblem"]

_MOST_STEPS, _MOST_STEPS_FOR_ANNEALING = 500_000, 20_000  # in listing skeletons; a second has some thousands
_LAYERS_ANNEALED, _SAMPLE = 4, 64
_HEAD_START = 30_000  # moves that a layer gets before the next one is begun


class _LayeredCampaign:
    """A campaign for each number of one-edges, from the most down. They take turns."""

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


class AnySkeletonProblem(Problem):
    """`skeletons` are still the extremal ones; `skeletons_for` has all that a total allows.

    Listing those can be slow, and counts against the clock.
    """

    def __init__(self, rows: int, columns: int, rules: StrPath, engine: str, clock: Clock) -> None:
        super().__init__(rows, columns, rules, engine, clock)
        self._clock = clock
        self._shape = max(rows, columns), min(rows, columns)
        self._listed: dict[int, tuple[Skeleton, ...] | None] = {}
        self._annealed: list[Sequence[Skeleton]] = [self.skeletons]
        self._assumption: str | None = None

    @property
    def assumption(self) -> str | None:
        return self._assumption

    def describe(self, **more: Any) -> dict[str, Any]:
        return super().describe(**more, any_skeleton=True)

    def require_total(self, total: int) -> None:
        if total < 1:
            raise InputError(f"the total is at least 1, not {total}")

    def fewest_one_edges(self, total: int) -> int:
        return fewest_one_edges(self.rows * self.columns, total)

    def skeletons_for(self, total: int) -> tuple[Skeleton, ...] | None:
        """One from each class that has room for the total; None if they are beyond an exhaustive search."""
        fewest = self.fewest_one_edges(total)
        if fewest > self.z:
            return ()
        if not self.exhaustible or self.rows * self.columns - fewest > MOST_FREE:
            return None
        if fewest not in self._listed:
            with task("listing skeletons"):
                self._listed[fewest] = c4_free_skeletons(*self._shape, fewest, _MOST_STEPS, self._clock)
        return self._listed[fewest]

    def _layers(self, total: int) -> list[tuple[list[Skeleton], int]]:
        """The skeletons with each number of one-edges, and the two-edges that they need."""
        skeletons = self.skeletons_for(total)
        if skeletons is None:
            raise TooLarge(
                f"a {self.rows} x {self.columns} grid with the total {total} may have as few as "
                f"{self.fewest_one_edges(total)} one-edges; those skeletons are beyond an exhaustive search"
            )
        return [(list(layer), total - k) for k, layer in groupby(skeletons, one_edges) if k <= total]

    def _search(self, skeletons: list[Skeleton]) -> ExhaustiveSearch:
        if self.native is None:
            return ClingoSearch([self.turned(skeleton.grid()) for skeleton in skeletons], self.rules)
        if self.native in engines.NATIVE_RULES:
            return ExclusionSearch(skeletons, self.native)
        return CountingSearch(skeletons, self.native)

    def _annealed_layer(self, k: int) -> Sequence[Skeleton]:
        """All skeletons with k one-edges where they are few, and otherwise some chunks of those with more."""
        while len(self._annealed) <= self.z - k:
            size = self.z - len(self._annealed)
            listed = None
            if self.exhaustible and self.z - size < _LAYERS_ANNEALED:
                listed = c4_free_skeletons(*self._shape, size, _MOST_STEPS_FOR_ANNEALING, self._clock)
            layer = [skeleton for skeleton in listed or () if one_edges(skeleton) == size]
            self._annealed.append(layer or thinned(self._annealed[-1], _SAMPLE, self._clock))
        return self._annealed[self.z - k]

    def campaign(self, total: int, seed: int) -> Campaign | None:
        if (rules := self.native) is None:
            return None
        most = min(self.z, total)
        layers = min(_LAYERS_ANNEALED, most - self.fewest_one_edges(total) + 1)
        return _LayeredCampaign(
            layers, lambda d: campaign_on(self._annealed_layer(most - d), rules, total - most + d, seed)
        )

    def seconds(self, total: int) -> float:
        if self.skeletons_for(total) is None:
            return inf
        seconds = 0.0
        for skeletons, two_edges in self._layers(total):
            self._clock.check()
            seconds += self._search(skeletons).nominal_seconds(two_edges)
        return seconds

    def core_hours(self, total: int) -> float | None:
        """There is no estimate: the skeletons are too many to probe once the time is up."""
        return None

    def certificate_plan(self, total: int, clock: Clock) -> list[bytes | ExclusionChunk]:
        plan: list[bytes | ExclusionChunk] = []
        with task("planning"):
            for skeletons, two_edges in self._layers(total):
                plan += planned(skeletons, self.native or "", two_edges, clock, transcribe=True)
        return plan

    def exhaust(self, total: int, runner: Runner, first_only: bool) -> Outcome:
        """Search the layers in turn, until one has a grid. It is confirmed."""
        if not first_only:
            raise InputError("only limited grids are counted")
        for skeletons, two_edges in self._layers(total):
            search = self._search(skeletons)
            with task("planning"), runner.clock.bounding_compilation():
                chunks = search.chunks(two_edges, runner.clock, first_only)
            if isinstance(search, ClingoSearch):
                self._assumption = self._assumption or search.assumption
            if (outcome := runner.run(chunks, total, first_only)).witness:
                return outcome._replace(witness=self.confirmed(outcome.witness, total))
        return Outcome(Fraction(0), None)

    def _as_asked(self, found: Grid, total: int) -> tuple[Grid, Grid]:
        grid = self.turned(found)
        if grid.total != total:
            raise Disagreement(f"the search found a grid that is not confirmed:\n{grid}")
        return one_edges_of(grid), grid
