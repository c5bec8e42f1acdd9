"""The closure under a user's rules, from the compiled closures of the built-in sets below and above them.

The solver proves which sets those are. So a closure from here rests on it, and names that as an outside fact.
"""

from math import isinf

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Closure, Detail
from pyzrl.engines.limits import cell_pairs, refusal
from pyzrl.model.criteria import COMPLETE, RW3, RW3PLUS, SIGNED, Criterion, strongest_below, weakest_above
from pyzrl.model.grid import Grid
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TooLarge, Undecided

__all__ = ["bracketed", "placed"]

_COMPILED = (RW3, RW3PLUS, SIGNED)
# From this many pairs of cells on, clingo takes about as long as the solver does.
_PROVED_FROM = 250_000


def placed(rules: RuleSet, clock: Clock) -> RuleSet:
    """The rules with their place in the order. The solver gets half the time, so that clingo can still run them."""
    if rules.is_built_in or rules.standing is not None:
        return rules
    from pyzrl.rule_proofs import with_proof

    return with_proof(rules, clock if isinf(clock.seconds) else clock.keeping_back(clock.left / 2))


def _closure_under(criterion: Criterion, grid: Grid, detail: Detail, clock: Clock) -> Closure:
    return engines.compute(grid, rulesets.load(criterion.name), "native", detail, clock.limit())


def _leave_the_same(lower: Closure, upper: Closure) -> bool:
    """The upper closure has all that the lower one has, so it is enough to count what they leave."""
    return (lower.unresolved, lower.open_count) == (upper.unresolved, upper.open_count)


def bracketed(grid: Grid, rules: RuleSet, detail: Detail, clock: Clock) -> Closure | None:
    """The closure, if the sets below and above settle it. It has no trace."""
    if cell_pairs(grid) >= _PROVED_FROM or refusal("clingo", grid, detail):
        rules = placed(rules, clock)
    below, above = strongest_below(rules.criterion, _COMPILED), weakest_above(rules.criterion, (*_COMPILED, COMPLETE))
    if below is None:
        return None
    try:
        closure = _closure_under(below, grid, detail, clock)
        if not closure.admissible and above != below:
            # Two closures can leave the same pairs of edges, and still differ on pairs of cells.
            if above is None or detail != Detail.VERDICT:
                return None
            if not _leave_the_same(closure, _closure_under(above, grid, detail, clock)):
                return None
    except (TooLarge, Undecided):
        return None
    settled, merged = None if detail == Detail.VERDICT else closure.settled, None if above is None else False
    return closure._replace(rules=rules, borrowed_from=closure.rules, settled=settled, merged=merged)
