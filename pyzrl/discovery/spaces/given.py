"""One skeleton: the user's, or the densest that is found in a shape whose skeletons are too many to list."""

from contextlib import suppress
from typing import Any

from pyzrl.discovery.annealing.campaign import Campaign
from pyzrl.discovery.annealing.filling import filling, require_room
from pyzrl.discovery.core.layers import Layer
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.counting.search import MOST_FREE, MOST_LINES
from pyzrl.discovery.extremal.finding import best_skeleton
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.spaces.space import Space
from pyzrl.model.board import ONE
from pyzrl.model.criteria import PRESETS, RW3, RW3PLUS, SIGNED
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import most_total, with_two_edges
from pyzrl.model.question import Question
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, TooLarge
from pyzrl.runtime.progress import task

__all__ = ["DensestSkeleton", "GivenSkeleton", "layer_of"]

_MOVES_FOR_A_TRY = 20_000
_MANY_HOLES = 2_000  # with more, the time may be up before all are filled, so a tenth is left at first
_MOST_CELLS = 32_000


class _AtHand:
    """The campaign for a grid that needs no two-edge added."""

    def __init__(self, grid: Grid) -> None:
        self.moves, self._grid = 0, grid

    def run(self, until: float, clock: Clock, jobs: int) -> Grid:
        return self._grid


def layer_of(given: Grid) -> Layer:
    transposed = given.rows < given.columns
    tall = given.transposed() if transposed else given
    rows = tuple(tuple(c for c, entry in enumerate(row) if entry == ONE) for row in tall.entries)
    kept = tuple(sorted(board_of(tall).halves.values()))
    return Layer([Skeleton(tall.columns, rows)], given.total, transposed, given, kept)


class GivenSkeleton(Space):
    """Its rows and columns keep their order, and its two-edges stay."""

    moves_before_exhausting = 200_000

    def __init__(self, start: Grid) -> None:
        require_room(start)
        self.start, self.least_total = start, start.total

    def state_keys(self) -> dict[str, Any]:
        return {"skeleton": [" ".join(row) for row in self.start.written()]}

    def layers(self, total: int) -> list[Layer]:
        holes, lines = self.start.holes, self.start.rows + self.start.columns
        if holes > MOST_FREE or lines > MOST_LINES:
            raise TooLarge(
                f"an exhaustive search takes at most {MOST_FREE} holes and {MOST_LINES} rows and columns together; "
                f"this skeleton has {holes} and {lines}"
            )
        return [layer_of(self.start)]

    def campaign(self, total: int, kernel: str, seed: int) -> Campaign | None:
        if total == self.start.total and not self.start.two_edges:
            return _AtHand(self.start)
        if not self.start.total < total <= most_total(self.start):
            return None
        return filling(self.start, kernel, total - self.start.total, seed)

    def _next_try(self, lower: int, upper: int, kernel: str) -> int:
        """A total above `lower` and up to `upper`, beyond which the tries were in vain."""
        start, criterion = self.start, PRESETS[kernel]
        if not RW3.is_within(criterion):  # weak and strong stay far below the bound, so double from below
            return min(2 * lower - start.total + 1, (lower + upper + 1) // 2)
        if upper < most_total(start):
            return (lower + upper + 1) // 2
        if lower == start.total and start.holes > _MANY_HOLES:
            return upper - start.holes // 20
        needs_a_hole = not RW3PLUS.is_within(criterion)  # without the complementary rule, resolutions start there
        return upper - 1 if needs_a_hole and start.holes % 2 == 0 and lower < upper - 1 else upper

    def head_start(self, kernel: str, seed: int, runner: Runner) -> Grid:
        """The best that short walks find, by bisection on the total."""
        best, upper = self.start, most_total(self.start)
        with suppress(TimeLimit), task("annealing", upper - best.total, lambda: best.total - self.start.total):
            while best.total < upper:
                total = self._next_try(best.total, upper, kernel)
                campaign = self.campaign(total, kernel, seed)
                if found := campaign and campaign.run(_MOVES_FOR_A_TRY, runner.clock, runner.jobs):
                    best = found
                else:
                    upper = total - 1
        return best

    def placed(self, found: Grid) -> Grid:
        halves = board_of(super().placed(found)).halves.values()
        return with_two_edges(self.start, set(halves) - set(board_of(self.start).halves.values()))


class DensestSkeleton(Space):
    """It stands for a wide shape only in part: its grids are witnesses, but to exhaust it would show nothing."""

    def __init__(self, question: Question, seed: int, clock: Clock) -> None:
        if (cells := question.rows * question.columns) > _MOST_CELLS:
            raise TooLarge(f"a search in this shape takes at most {_MOST_CELLS:,} cells, not {cells:,}")
        with task("looking for a skeleton"):
            self._skeleton = best_skeleton(*question.shape, seed, clock.keeping_back(min(clock.left, 1e6) / 2))
        self._tall = GivenSkeleton(self._skeleton.grid())
        self.start, self.least_total = question.oriented(self._tall.start), 1

    def layers(self, total: int) -> list[Layer]:
        raise TooLarge(
            f"the densest skeleton that was found has {self.start.one_edges} one-edges, and room for the total "
            f"{most_total(self.start)}; that does not show that there is no denser one"
        )

    def _first_one_edges(self, count: int) -> Grid:
        rows = []
        for row in self._skeleton.rows:
            rows.append(row[:count])
            count -= len(rows[-1])
        return Skeleton(self._skeleton.columns, tuple(rows)).grid()

    @staticmethod
    def _without_signs(kernel: str) -> str:
        """A large grid that needs the sign rules is far slower to certify."""
        return RW3PLUS.name if kernel == SIGNED.name else kernel

    def campaign(self, total: int, kernel: str, seed: int) -> Campaign | None:
        if total < self.start.total:
            return _AtHand(self._first_one_edges(total))
        return self._tall.campaign(total, self._without_signs(kernel), seed)

    def head_start(self, kernel: str, seed: int, runner: Runner) -> Grid:
        return self._tall.head_start(self._without_signs(kernel), seed, runner)
