"""Close in on a value whose one-edges may be any C4-free set."""

from contextlib import suppress
from math import inf

from pyzrl.discovery.any_skeleton import AnySkeletonProblem
from pyzrl.discovery.interval import closed_interval
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.model.grid import Grid
from pyzrl.results.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit

__all__ = ["accepted_interval", "irreducible_interval"]

_SHARE_FOR_THE_WITNESS = 1 / 3


def accepted_interval(problem: AnySkeletonProblem, runner: Runner, seed: int, start: Grid | None) -> Value:
    """The largest total that the rules accept, or the interval that is proved when the time is up."""
    found = closed_interval(problem, runner, seed, start)._replace(number=None, any_skeleton=True)
    if found.upper is not None:
        return found

    # A user's rules accept nothing from z(m,n) on. Without a limit on the skeleton there are lower totals too.
    upper, witness = problem.z - 1, None
    with suppress(TimeLimit):
        while upper > 0 and (witness := problem.exhaust(upper, runner, True).witness) is None:
            upper -= 1
    return found._replace(
        lower=upper if witness else None,
        upper=upper or None,
        witness=witness,
        exhaustive=witness is not None,
        excluded=tuple(range(upper + 1, problem.cell_bound + 1)),
        assumption=problem.assumption,
    )


def irreducible_interval(
    problem: AnySkeletonProblem, second_order: SecondOrder, runner: Runner, seed: int, start: Grid | None
) -> Value:
    """z_2A. Signed first gets a share of the time to find the witness, and at the end whatever is left."""
    clock = runner.clock
    share = Clock(None if clock.left == inf else clock.left * _SHARE_FOR_THE_WITNESS)
    signed = closed_interval(problem, runner._replace(clock=share), seed, start)
    found = second_order.value(signed.witness)._replace(any_skeleton=True)
    if found.lower == signed.lower:
        found = found._replace(exhaustive=signed.exhaustive)
    if found.lower != found.upper and signed.lower != signed.upper and not clock.expired():
        signed = closed_interval(problem, runner, seed, found.witness)
        if signed.lower != found.lower:
            undecided = None if signed.lower == found.upper else found.undecided
            found = found._replace(
                lower=signed.lower, witness=signed.witness, exhaustive=signed.exhaustive, undecided=undecided
            )
    return found
