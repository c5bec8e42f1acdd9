"""An interval in words: the answer, and for each bound where it is from and what it rests on."""

from collections.abc import Iterator
from math import comb

from pyzrl.checkers.classical import TAN, roman_bound
from pyzrl.model.bounds import most_one_edges
from pyzrl.model.question import Question
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.reasons import CellBound, Design, Exclusion, FamilyMember, RomanBound, TwoColumns, Witness
from pyzrl.results.values import NOT_REPLAYED

__all__ = ["interval_lines"]


def _name(question: Question) -> str:
    return question.in_words() if question.number else "total"


def _z(question: Question) -> str:
    return f"z({question.rows},{question.columns})"


def _why_open(interval: Interval) -> str:
    question, reason = interval.question, interval.upper.reason
    if isinstance(reason, RomanBound):
        least, most = reason.z_between
        return f"{_z(question)} is not known to us: it lies from {least} to {most}"
    if interval.undecided:
        return "a grid is undecided"
    return "the search is too large" if interval.given_up else "the time was up"


def _answer(interval: Interval) -> str:
    name = _name(interval.question)
    if interval.is_settled:
        return f"{name} = {interval.upper.total}"
    lower = f"{interval.lower.total} <= " if interval.lower else ""
    return f"{lower}{name} <= {interval.upper.total}  ({_why_open(interval)})"


def _before_any_search(upper: Bound) -> Bound:
    return _before_any_search(upper.reason.before) if isinstance(upper.reason, Exclusion) else upper


def _cell_bound_lines(bound: Bound, question: Question) -> Iterator[str]:
    """How the cell bound comes from z(m,n), and where that value comes from."""
    if not isinstance(bound.reason, CellBound):
        return
    m, n = question.shape
    z, _ = most_one_edges(m, n)
    formula = f"floor(({question.rows} * {question.columns} + {z}) / 2)"
    yield f"Since {_z(question)} = {z}, the cell bound is {formula} = {bound.total}."
    if bound.reason.z_source:
        yield f"That value of z is an outside fact ({bound.reason.z_source}): it is cited, and not proved here."
    elif m >= comb(n, 2):
        yield f"That value of z is {m} + C({n},2), by Culik's formula."
    elif z == roman_bound(m, n):
        yield "That value of z is Roman's bound, which is proved by counting, and a known skeleton meets it."
    else:
        yield f"That value of z is in {TAN}, and our list of skeletons confirms it."


def _basis(bound: Bound, question: Question) -> str:
    reason = bound.reason
    subject = f"The {reason.side} bound"
    if question.criterion.outside_fact and bound.is_passed_on_to(question):
        return f"That bound is {reason.basis}. That it holds for {question.criterion.name} rests on the solver."
    if isinstance(reason, CellBound) and reason.z_source:
        return f"{subject} is certified, given that fact."
    if isinstance(reason, TwoColumns):
        return f"{subject} rests on an argument in the manual, and not on a certificate."
    if reason.basis == "cited":
        return f"{subject} is an outside fact: it is cited, and not proved here."
    if reason.basis == "searched":
        return NOT_REPLAYED if reason.side == "upper" else f"{subject} is not certified: no checker has replayed it."
    return f"{subject} is certified."


def _passed_on(bound: Bound, question: Question) -> Iterator[str]:
    """Why the bound holds here, if it was proved for another question."""
    if not bound.is_passed_on_to(question):
        return
    proved_for = bound.question
    if bound.reason.side == "upper":
        yield f"The bound was found for {proved_for.in_words()}, and {question.in_words()} cannot be larger."
        return
    accepted = "irreducible" if proved_for.asks_for_irreducible else f"admissible under {proved_for.criterion.name}"
    yield f"The grid is {accepted}, so it also counts for {question.in_words()}."


def _upper_lines(interval: Interval, uncertified: str | None) -> Iterator[str]:
    question, upper, proved = interval.question, interval.upper, interval.certificate
    alone = " It is for this skeleton alone, and bounds no number." if upper.question.given else ""
    yield f"Upper bound: {upper.in_words()}.{alone}"
    yield from _cell_bound_lines(_before_any_search(upper), question)
    yield from _passed_on(upper, question)
    yield _basis(upper, question)
    if uncertified:
        yield uncertified
    if proved and proved.outside_facts:
        yield f"The certificate's outside facts: {'; '.join(proved.outside_facts)}."
    if interval.assumption and upper.excluded:
        yield interval.assumption
    if interval.core_hours is not None:
        hours = f"{interval.core_hours:g} core-hours"
        yield f"An exhaustive search of the total {upper.total} would take roughly {hours}."


def _lower_lines(lower: Bound, question: Question) -> Iterator[str]:
    reason = lower.reason
    is_transposed = isinstance(reason, FamilyMember | Design) and question.rows < question.columns
    yield f"Lower bound: {lower.in_words()}{', transposed' if is_transposed else ''}."
    yield from _passed_on(lower, question)
    yield _basis(lower, question)
    if isinstance(reason, FamilyMember):
        yield f"`pyzrl certify {reason.family}` writes the family's proof for all t."
    if isinstance(reason, Design):
        yield "`pyzrl theorem all -o FOLDER` writes the design's proof for all n >= 12 and m >= C(n,2)."


def _if_z_is_least(interval: Interval) -> Iterator[str]:
    """What would follow if an unknown z(m,n) were the lower end of its interval."""
    question, lower, reason = interval.question, interval.lower, interval.upper.reason
    if not isinstance(reason, RomanBound) or interval.is_settled:
        return
    least, _ = reason.z_between
    room = (question.rows * question.columns + least) // 2
    supposed = f"If {_z(question)} = {least}, then the cell bound is {room}"
    witness = lower.reason.grid if lower and isinstance(lower.reason, Witness) else None
    densest = interval.on_densest
    if densest and (densest.one_edges, densest.total) == (least, room):
        yield f"{supposed}, and {_name(question)} = {room}."
        yield f"An admissible grid with {least} one-edges has that total; `pyzrl search` prints one."
    elif witness is None:
        yield f"{supposed}."
        yield f"Then {_name(question)} = {room}, provided that some admissible grid with {least} one-edges meets it."
        yield "`pyzrl search` looks for such a grid."
    elif (witness.one_edges, witness.total) == (least, room):
        yield f"{supposed} and this grid meets it, so that {_name(question)} = {room}."
    else:
        yield f"{supposed}."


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
    lower = _lower_lines(interval.lower, interval.question) if interval.lower else ()
    upper = _upper_lines(interval, uncertified)
    return [_answer(interval), *_by_solver(interval), *upper, *lower, *_if_z_is_least(interval)]
