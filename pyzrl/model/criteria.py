"""Which grids count, and the order in which one criterion accepts whatever another does.

A mistake in this order would print a false theorem. So it stands here alone, and tests hold it to the closures.
"""

from collections.abc import Iterable
from typing import NamedTuple

__all__ = [
    "CLOSURE_RULES",
    "COMPLETE",
    "IRREDUCIBLE",
    "PRESETS",
    "RW3",
    "RW3PLUS",
    "SIGNED",
    "SIGN_RULES",
    "STRONG",
    "WEAK",
    "Criterion",
    "closure_under",
    "full_name",
    "incomparable",
    "rules_in",
    "strongest_below",
    "weakest_above",
]

#: The rules of the built-in closures, by the names that `--without` and `off/1` know.
CLOSURE_RULES = ("line", "hole", "transfer", "saturation", "complementary", "odd", "opposed")
#: Those of them that are about walks.
SIGN_RULES = frozenset({"odd", "opposed"})


class Criterion(NamedTuple):
    """A criterion is placed by what it may use to accept a grid: more means accept more grids.

    It accepts whatever the means `at_least` accept, and nothing beyond what the means `at_most` accept. The two are
    the same for all that is built in.
    """

    name: str
    at_least: frozenset[str]
    at_most: frozenset[str]
    #: For a user's file that is placed by the solver: the outside fact that whatever follows from its place rests on.
    outside_fact: str | None = None

    def is_within(self, other: "Criterion") -> bool:
        """Whether `other` is known to accept every grid that this accepts.

        >>> RW3.is_within(SIGNED), SIGNED.is_within(RW3), WEAK.is_within(SIGNED)
        (True, False, False)
        """
        return self.at_most <= other.at_least

    def is_same_as(self, other: "Criterion") -> bool:
        return self.is_within(other) and other.is_within(self)


def _exactly(name: str, *means: str) -> Criterion:
    return Criterion(name, frozenset(means), frozenset(means))


def closure_under(name: str, rules: Iterable[str]) -> Criterion:
    """The three conditions, after the closure under some of the CLOSURE_RULES."""
    return _exactly(name, "the three conditions", *rules)


def rules_in(criterion: Criterion) -> frozenset[str] | None:
    """The rules of a closure under some of the CLOSURE_RULES; None for any other criterion."""
    rules = criterion.at_least.intersection(CLOSURE_RULES)
    return rules if criterion.is_same_as(closure_under(criterion.name, rules)) else None


def incomparable(name: str) -> Criterion:
    """Rules of which nothing is proved."""
    return Criterion(name, frozenset(), frozenset({"unknown means"}))


STRONG = _exactly("strong", "S1 to S3")
WEAK = _exactly("weak", "W1 to W3")
RW3 = closure_under("rw3", ("line", "hole", "transfer", "saturation"))
RW3PLUS = closure_under("rw3plus", ("line", "hole", "transfer", "saturation", "complementary"))
SIGNED = closure_under("signed", CLOSURE_RULES)
COMPLETE = _exactly("complete", *SIGNED.at_most, "ties")
IRREDUCIBLE = _exactly("irreducible", *COMPLETE.at_most, "any argument")

#: The published sets.
PRESETS = {criterion.name: criterion for criterion in (STRONG, WEAK, RW3, RW3PLUS, SIGNED)}


def weakest_above(criterion: Criterion, candidates: Iterable[Criterion]) -> Criterion | None:
    """The first of the candidates that accepts whatever the criterion does. They are given from weak to strong."""
    return next((candidate for candidate in candidates if criterion.is_within(candidate)), None)


def full_name(rules: frozenset[str]) -> str:
    """The one name that certificates give to the closure under these rules: a published set, less some.

    >>> full_name(frozenset({"line", "transfer", "saturation"}))
    'rw3 without hole'
    """
    whole = weakest_above(closure_under("", rules), (RW3, RW3PLUS)) or SIGNED
    off = [rule for rule in CLOSURE_RULES if rule in whole.at_least - rules]
    return f"{whole.name} without {', '.join(off)}" if off else whole.name


def strongest_below(criterion: Criterion, candidates: Iterable[Criterion]) -> Criterion | None:
    """The last of the candidates whose grids the criterion all accepts. They are given from weak to strong."""
    below = [candidate for candidate in candidates if candidate.is_within(criterion)]
    return below[-1] if below else None
