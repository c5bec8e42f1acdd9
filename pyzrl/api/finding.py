"""The last step of `search`, for limited grids and for those on any skeleton."""

from math import inf
from typing import TYPE_CHECKING

from pyzrl.discovery.running.runner import Runner
from pyzrl.model.grid import Grid
from pyzrl.results.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import task

if TYPE_CHECKING:
    from pyzrl.discovery.problem import Problem

__all__ = ["grid_with_total", "not_found_in", "witness_of"]


def not_found_in(clock: Clock) -> TimeLimit:
    return TimeLimit(f"no grid was found in {clock.seconds:g} s; that does not show that there is none")


def witness_of(best: Value) -> Grid | None:
    """None means that the rules accept no grid."""
    if best.witness is None and best.upper is not None:
        raise TimeLimit("no grid was found in time; that does not show that there is none")
    if best.assumption and best.lower == best.upper:
        tell(f"no better grid is accepted. {best.assumption}")
    return best.witness


def grid_with_total(problem: "Problem", total: int, seed: int, clock: Clock, threads: int) -> Grid | None:
    """A confirmed grid, by annealing if the kernels know the rules. None means that the rules accept none."""
    from pyzrl.discovery.confirming import time_for_searching

    try:
        if (campaign := problem.campaign(total, seed)) is None:
            witness = problem.exhaust(total, Runner(clock, threads, None, None), True).witness
            if witness is None and problem.assumption:
                tell(f"no grid is accepted. {problem.assumption}")
            return witness
        with task(f"searching for total {total}", clock.seconds, lambda: clock.seconds - clock.left):
            found = campaign.run(inf, time_for_searching(clock, total), threads)
    except TimeLimit:
        raise not_found_in(clock) from None
    return found and problem.confirmed(found, total)
