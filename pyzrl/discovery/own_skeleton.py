"""One given skeleton under one rule set. Its rows and columns keep their order, and its two-edges stay."""

from contextlib import suppress
from math import inf
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.discovery.annealing.campaign import Campaign
from pyzrl.discovery.annealing.filling import filling, require_room
from pyzrl.discovery.confirming import time_for_searching
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.counting.by_clingo import ClingoSearch
from pyzrl.discovery.counting.plan import CountingSearch
from pyzrl.discovery.counting.search import MOST_FREE, MOST_LINES
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.searches import Searches
from pyzrl.engines.closure import Detail
from pyzrl.model.board import ONE
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import most_total, with_two_edges
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import task

__all__ = ["OwnSkeletonProblem"]

_MOVES_FOR_A_TRY, _MOVES_BEFORE_EXHAUSTING = 20_000, 200_000
_LARGE = 2_000  # holes; with more, the time may be up before all are filled, so a tenth is left at first


class OwnSkeletonProblem(Problem):
    """`z` is the total of `start`, and `cell_bound` the most that its holes have room for."""

    def __init__(self, start: Grid, rules: StrPath, engine: str, clock: Clock) -> None:
        self.clock = clock
        self.start, self.rows, self.columns, self.rules = start, start.rows, start.columns, rulesets.load(rules)
        self.z, self.cell_bound = start.total, most_total(start)
        self._choose_engine(engine)
        self.exhaustible = start.holes <= MOST_FREE and start.rows + start.columns <= MOST_LINES
        self._sampled = False
        tall = start if start.rows >= start.columns else start.transposed()
        rows = tuple(tuple(c for c, entry in enumerate(row) if entry == ONE) for row in tall.entries)
        self.skeletons, self._kept = (Skeleton(tall.columns, rows),), tuple(sorted(board_of(tall).halves.values()))
        self._searches = self._chosen_searches()

    def _chosen_searches(self) -> Searches:
        if self.native is None:
            return Searches(counting=ClingoSearch([self.start], self.rules, as_given=True), exclusion=None)
        if self._kept:
            return Searches(counting=CountingSearch(self.skeletons, self.native, kept=self._kept), exclusion=None)
        return super()._chosen_searches()

    def describe(self, **more: Any) -> dict[str, Any]:
        return super().describe(skeleton=[" ".join(row) for row in self.start.written()], **more)

    def require_total(self, total: int) -> None:
        if total < self.z:
            raise InputError(f"the skeleton has {self.z} edges, and all are kept, so the total is not {total}")

    def is_hopeless(self, clock: Clock) -> bool:
        """Whether built-in rules reject the skeleton for its own two-edges. Then they reject it with any more, too."""
        if not (self._kept and self.rules.preset):
            return False
        return not engines.compute(self.start, self.rules, time_limit=clock.limit()).admissible

    def campaign(self, total: int, seed: int) -> Campaign | None:
        if self.native is None or not self.z < total <= self.cell_bound:
            return None
        require_room(self.start)
        engines.choose(self.start, self.rules, "auto", Detail.VERDICT)  # refuses what could not be confirmed
        return filling(self.start, self.native, total - self.z, seed)

    def exhaust(self, total: int, runner: Runner, first_only: bool) -> Outcome:
        if not self.exhaustible:
            raise TooLarge(
                f"an exhaustive search takes at most {MOST_FREE} holes and {MOST_LINES} rows and columns together; "
                f"this skeleton has {self.start.holes} and {self.rows + self.columns}"
            )
        return super().exhaust(total, runner, first_only)

    def placed(self, found: Grid) -> Grid:
        """A grid from the kernels, turned back and with the names that `start` gives its two-edges."""
        new = set(board_of(self.turned(found)).halves.values()) - set(board_of(self.start).halves.values())
        return with_two_edges(self.start, new)

    def _as_asked(self, found: Grid, total: int) -> tuple[Grid, Grid]:
        if found.total != total:
            raise Disagreement(f"the search found a grid that is not confirmed:\n{found}")
        return self.start, self.placed(found) if self.native else found

    def _next_try(self, lower: int, upper: int) -> int:
        """A total above `lower` and up to `upper`, beyond which the tries were in vain."""
        if self.native not in engines.NATIVE_RULES:  # weak and strong stay far below the bound, so double from below
            return min(2 * lower - self.z + 1, (lower + upper + 1) // 2)
        if upper < self.cell_bound:
            return (lower + upper + 1) // 2
        if lower == self.z and self.start.holes > _LARGE:
            return upper - self.start.holes // 20
        # Under rw3 the resolutions start best from a hole.
        return upper - 1 if self.native == "rw3" and self.start.holes % 2 == 0 and lower < upper - 1 else upper

    def first_witness(self, runner: Runner, seed: int) -> Grid | None:
        """The best that short walks find, by bisection on the total. It is not confirmed."""
        best, upper, clock = self.start, self.cell_bound, time_for_searching(runner.clock, self.cell_bound)
        with suppress(TimeLimit), task("annealing", upper - self.z, lambda: best.total - self.z):
            while best.total < upper and (walks := self.campaign(total := self._next_try(best.total, upper), seed)):
                if found := walks.run(_MOVES_FOR_A_TRY, clock, runner.jobs):
                    best = found
                else:
                    upper = total - 1
        return best if self.rules.preset else None

    def grid_with(self, total: int, runner: Runner, seed: int) -> Grid | None:
        """A confirmed grid with a total up to the bound. None means that the rules accept none."""
        if total == self.z and self.rules.preset:
            return self.confirmed(self.start, total)
        if campaign := self.campaign(total, seed):
            clock = runner.clock
            with task(f"searching for total {total}", clock.seconds, lambda: clock.seconds - clock.left):
                found = campaign.run(_MOVES_BEFORE_EXHAUSTING, clock, runner.jobs)
                if not found and clock.call(self.seconds, total) > clock.seconds / 2:
                    found = campaign.run(inf, clock, runner.jobs)
            if found:
                return self.confirmed(found, total)
        return self.exhaust(total, runner, True).witness
