"""An interval in words: the answer, and for each bound where it is from and what it rests on."""

from collections.abc import Iterator

from pyzrl.model.question import Question
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.reasons import CellBound, Design, FamilyMember, RomanBound, TwoColumns, Witness
from pyzrl.results.values import NOT_REPLAYED

__all__ = ["interval_lines"]


def _why_open(interval: Interval) -> str:
    question, reason = interval.question, interval.upper.reason
    if isinstance(reason, RomanBound):
        least, most = reason.z_between
        return f"z({question.rows},{question.columns}) is not known to us: it lies from {least} to {most}"
    if interval.undecided:
        return "a grid is undecided"
    return "the search is too large" if interval.given_up else "the time was up"


def _answer(interval: Interval) -> str:
    name = interval.question.in_words() if interval.question.number else "total"
    if interval.is_settled:
        return f"{name} = {interval.upper.total}"
    lower = f"{interval.lower.total} <= " if interval.lower else ""
    return f"{lower}{name} <= {interval.upper.total}  ({_why_open(interval)})"


def _basis(bound: Bound, question: Question) -> str:
    reason = bound.reason
    if isinstance(reason, CellBound) and reason.z_source:
        return f"It takes z({question.rows},{question.columns}) as an outside fact ({reason.z_source})."
    if isinstance(reason, TwoColumns):
        return "That bound rests on an argument in the manual, and not on a certificate."
    if reason.basis == "cited":
        return "That is an outside fact: it is cited, and not proved here."
    if reason.basis == "searched":
        return NOT_REPLAYED if reason.side == "upper" else "That bound is not certified: no checker has replayed it."
    return "That bound is certified."


def _origin(bound: Bound, question: Question) -> str:
    """What the bound rests on; and why it holds here, if it was proved for another question."""
    basis, proved_for = _basis(bound, question), bound.question
    if not bound.is_passed_on_to(question):
        return basis
    if bound.reason.side == "upper":
        return f"It was found for {proved_for.in_words()}, which is no smaller. {basis}"
    accepted = "irreducible" if proved_for.asks_for_irreducible else f"admissible under {proved_for.criterion.name}"
    return f"Such a grid is {accepted}, and so it counts here. {basis}"


def _upper_lines(interval: Interval, uncertified: str | None) -> Iterator[str]:
    question, upper, proved = interval.question, interval.upper, interval.certificate
    alone = " It is for this skeleton alone, and bounds no number." if upper.question.given else ""
    yield f"Upper bound: {upper.in_words()}.{alone}"
    yield _origin(upper, question)
    if uncertified:
        yield uncertified
    if proved and proved.outside_facts:
        yield f"The certificate's outside facts: {'; '.join(proved.outside_facts)}."
    if interval.assumption and upper.excluded:
        yield interval.assumption
    if interval.core_hours is not None:
        hours = f"{interval.core_hours:g} core-hours"
        yield f"An exhaustive search of the total {upper.total} would take roughly {hours}."


def _lower_lines(lower: Bound, interval: Interval) -> Iterator[str]:
    question, reason = interval.question, lower.reason
    is_transposed = isinstance(reason, FamilyMember | Design) and question.rows < question.columns
    yield f"Lower bound: {lower.in_words()}{', transposed' if is_transposed else ''}."
    yield _origin(lower, question)
    if isinstance(reason, FamilyMember):
        yield f"`pyzrl certify {reason.family}` writes its proof for all t."
    if isinstance(reason, Design):
        yield "`pyzrl theorem all -o FOLDER` writes its proof for all m and n."
    if isinstance(interval.upper.reason, RomanBound) and not isinstance(reason, Witness):
        yield "`pyzrl search` adds two-edges to the densest skeleton that it finds, and says what follows."


def _by_solver(interval: Interval) -> list[str]:
    fact = interval.question.criterion.outside_fact
    return [f"Outside fact: {fact}."] if fact else []


def interval_lines(interval: Interval, uncertified: str | None) -> list[str]:
    """`uncertified` is what the answer says beyond its certificate."""
    if interval.is_empty:
        alone = " That bounds no number." if interval.question.given else ""
        return [
            f"There is none: {interval.upper.in_words()}.{alone}",
            *_by_solver(interval),
            *filter(None, [interval.assumption, uncertified]),
        ]
    lower = _lower_lines(interval.lower, interval) if interval.lower else ()
    return [_answer(interval), *_by_solver(interval), *_upper_lines(interval, uncertified), *lower]
