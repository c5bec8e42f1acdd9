"""The bound that a grid gives when a user's rules accept it.

It comes from a built-in set that accepts the grid too, so it trusts neither the user's rules nor a proof of them.
"""

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Closure
from pyzrl.model.criteria import COMPLETE, RW3, RW3PLUS, SIGNED
from pyzrl.model.grid import Grid
from pyzrl.results.consequence import consequence
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, TooLarge, Undecided

__all__ = ["NONE_ACCEPTS", "conclusion_of", "weakest_accepting"]

_CERTIFYING = (RW3, RW3PLUS, SIGNED, COMPLETE)
NONE_ACCEPTS = "none of rw3, rw3plus, signed and complete accepts this grid"
_UNSOUND = "These rules are unsound, so nothing follows from their verdict."


def weakest_accepting(grid: Grid, clock: Clock, accepting: rulesets.RuleSet | None = None) -> rulesets.RuleSet | None:
    """The first of rw3, rw3plus, signed and complete that accepts the grid, or None if they all reject it.

    `accepting` is one that is known to accept it. Raises Undecided if signed rejects the grid and its
    complete closure is not found.
    """
    for criterion in _CERTIFYING:
        rules = rulesets.load(criterion.name)
        if (accepting and accepting.criterion == criterion) or engines.compute(
            grid, rules, time_limit=clock.limit()
        ).admissible:
            return rules
    return None


def _by_a_built_in_set(closure: Closure, clock: Clock) -> str:
    grid = closure.grid
    try:
        rules = weakest_accepting(grid, clock.or_overtime(), closure.borrowed_from)
    except Undecided as cause:
        return f"No bound is claimed: signed rejects this grid, and its complete closure was not found ({cause})."
    except TimeLimit:
        return "No bound is claimed: the time was up before a built-in set was found to accept this grid."
    except TooLarge as cause:
        return f"No bound is claimed, since the built-in sets could not all be tried: {cause}."
    if rules is None:
        return f"No bound is claimed: {NONE_ACCEPTS}. That does not show it to be reducible."
    weakest = f"The weakest built-in set that accepts this grid is {rules.name}, and the following rests on that alone."
    return f"{weakest} {consequence(grid, rules.criterion)}"


def conclusion_of(closure: Closure, clock: Clock) -> str:
    """What follows from the verdict of any rule set."""
    grid, rules = closure.grid, closure.rules
    if closure.admissible and not rules.is_built_in:
        follows = _by_a_built_in_set(closure, clock)
        return f"{_UNSOUND} {follows}" if closure.falsehoods else follows
    return _UNSOUND if closure.falsehoods else consequence(grid, rules.criterion, closure.admissible)
