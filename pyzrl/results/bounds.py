"""A bound with its reason, and the best bounds that are known for a question."""

from collections.abc import Iterable
from typing import Any, NamedTuple, get_args

from pyzrl.model.grid import Grid
from pyzrl.model.question import Question
from pyzrl.results.reasons import Basis, Exclusion, Reason
from pyzrl.results.verification import Verification
from pyzrl.runtime.errors import Disagreement

__all__ = ["Bound", "Interval", "best_interval"]


class Bound(NamedTuple):
    """`question` is the one that it was proved for. It keeps that, and its reason, when it is passed on to another."""

    question: Question
    total: int
    reason: Reason

    def holds_for(self, question: Question) -> bool:
        if self.question == question:
            return True
        if self.reason.side == "lower":
            return self.question.is_within(question)
        return question.is_within(self.question)

    def is_passed_on_to(self, question: Question) -> bool:
        """Whether it was proved for another question than this."""
        if self.question == question:
            return False
        is_same = self.question.is_within(question) and question.is_within(self.question)
        return not is_same or question.criterion.outside_fact is not None

    def in_words(self) -> str:
        return self.reason.in_words(self)

    @property
    def excluded(self) -> tuple[int, ...]:
        """The totals above an upper bound that were searched in vain."""
        if not isinstance(self.reason, Exclusion):
            return ()
        return (*range(self.total + 1, self.reason.before.total + 1), *self.reason.before.excluded)

    def to_json(self) -> dict[str, Any]:
        return {
            "total": self.total,
            "reason": self.reason.name,
            "basis": self.reason.basis,
            "proved_for": self.question.in_words(),
            "text": self.in_words(),
        }


class Interval(NamedTuple):
    """What is known of a question. The fields after `upper` are what a search has to add."""

    question: Question
    lower: Bound | None
    upper: Bound
    is_empty: bool = False  # no grid counts at all
    undecided: Grid | None = None  # it has the upper total, and was shown neither reducible nor irreducible
    on_densest: Grid | None = None  # where z(m,n) is not known: an accepted grid on the densest skeleton at hand
    given_up: str | None = None  # why more time would not help
    core_hours: float | None = None  # an estimate for searching the upper total
    assumption: str | None = None  # what the search took on trust
    certificate: Verification | None = None

    @property
    def is_settled(self) -> bool:
        return self.is_empty or (self.lower is not None and self.lower.total == self.upper.total)

    def narrowed(self, *bounds: Bound | None) -> "Interval":
        """With those of the bounds that hold for the question, and are better."""
        best = best_interval(self.question, filter(None, [self.lower, self.upper, *bounds]))
        return self._replace(lower=best.lower, upper=best.upper)


def _doubt(bound: Bound) -> int:
    return get_args(Basis).index(bound.reason.basis)


def best_interval(question: Question, bounds: Iterable[Bound]) -> Interval:
    """Of two bounds with one total, a certified one is taken before a cited or a searched one, and then the first."""
    holding = [bound for bound in bounds if bound.holds_for(question)]
    lowers = [bound for bound in holding if bound.reason.side == "lower"]
    uppers = [bound for bound in holding if bound.reason.side == "upper"]
    lower = min(lowers, key=lambda bound: (-bound.total, _doubt(bound)), default=None)
    upper = min(uppers, key=lambda bound: (bound.total, _doubt(bound)))
    if lower and lower.total > upper.total:
        raise Disagreement(f"{question.in_words()} is at least {lower.total}, and at most {upper.total}")
    return Interval(question, lower, upper)
