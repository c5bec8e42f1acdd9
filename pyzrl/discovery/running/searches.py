"""What an exhaustive search offers: it plans a total as independent chunks, and estimates its cost."""

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from pyzrl.discovery.running.chunks import Chunk
from pyzrl.runtime.clock import Clock

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["ExhaustiveSearch", "Searches", "seconds_of_a_trial"]

_TRIAL_SECONDS = 0.2


class ExhaustiveSearch(Protocol):
    """A search through the limited grids of one shape under one rule set."""

    def chunks(self, two_edges: int, clock: Clock, first_only: bool) -> Sequence[Chunk]:
        """Together they cover the grids with so many two-edges. They depend on the problem alone."""

    def nominal_seconds(self, two_edges: int) -> float:
        """About how long one core would take. It is the same on every machine, so choices may depend on it."""

    def measured_seconds(self, two_edges: int) -> float | None:
        """A closer estimate, at this machine's speed, if there is one."""


class _Counting(ExhaustiveSearch, Protocol):
    def without_pruning(self) -> "_Counting":
        """The same count, with only finished grids judged."""


class Searches(NamedTuple):
    """The searches that were chosen for a problem."""

    counting: _Counting
    exclusion: ExhaustiveSearch | None  # says far sooner whether there is a grid at all, where it knows the rules

    @property
    def fastest(self) -> ExhaustiveSearch:
        return self.exclusion or self.counting


def seconds_of_a_trial(search: Callable[["Array"], object]) -> float:
    """Let a search run for a moment, and return the core's time. Compiling it is not counted."""
    with Clock(None).alarm() as stop:
        stop.fill(1)
        search(stop)  # compiles, and returns before its first step
    start = time.thread_time()
    with Clock(_TRIAL_SECONDS).alarm() as stop:
        search(stop)
    return time.thread_time() - start
