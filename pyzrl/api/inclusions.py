"""Proofs that one rule set derives all that another does: by the built-in order, from the cache, or by the solver."""

from contextlib import suppress

from pyzrl.results.orders import Inclusion
from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.standing import LANDMARKS
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit

__all__ = ["known_inclusion", "proved_inclusion"]


def _is_landmark(rules: RuleSet) -> bool:
    return rules.is_built_in and any(map(rules.criterion.is_same_as, LANDMARKS))


def known_inclusion(lower: RuleSet, upper: RuleSet) -> Inclusion:
    """As far as it needs no work."""
    if lower.criterion.is_within(upper.criterion):
        return Inclusion(lower.name, upper.name, True, not (lower.is_built_in and upper.is_built_in))
    is_copy = not (lower.is_complete or upper.is_complete) and lower.text == upper.text
    return Inclusion(lower.name, upper.name, is_copy or None)


def proved_inclusion(lower: RuleSet, upper: RuleSet, clock: Clock) -> Inclusion:
    """The solver is asked only about a user's file. What it does not prove in the time stays open."""
    known = known_inclusion(lower, upper)
    if known.holds or (lower.is_built_in and upper.is_built_in) or not (lower.has_closure and upper.has_closure):
        return known
    from pyzrl import rule_proofs

    with suppress(TimeLimit):
        known = known_inclusion(rule_proofs.with_proof(lower, clock), rule_proofs.with_proof(upper, clock))
        is_placed = any(map(_is_landmark, (lower, upper)))  # the solver has just tried that
        if not (known.holds or is_placed) and rule_proofs.derives_all_of(upper, lower, clock):
            return Inclusion(lower.name, upper.name, True, by_solver=True)
    return known
