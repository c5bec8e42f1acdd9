"""From a decision to a verdict. "Proved" and "fails" are said only on the checker's word."""

from collections.abc import Iterator, Sequence
from itertools import count, takewhile
from typing import TYPE_CHECKING

from pyzrl.families.deciding import Decision, proving_rules
from pyzrl.model.family import Family
from pyzrl.model.question import LIMITED, number_bounded_by
from pyzrl.proofs.certifying import can_certify, certificate_lines, replay_own
from pyzrl.results.family_verdicts import FamilyCheck
from pyzrl.results.verdicts import Check
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TimeLimit

if TYPE_CHECKING:
    from pyzrl.families.pair_types import Scheme

__all__ = ["family_verdict", "undecided"]

_TYPES_SHOWN = 10


def _replays_as_admissible(decision: Decision, t: int, clock: Clock) -> bool:
    lines = certificate_lines(decision.family.member(t), decision.rules, "auto", clock.limit())
    return bool(replay_own(lines, clock=clock).admissible)


def _replayed(decision: Decision, start: int) -> Verification:
    """The checker's word on the proof, and on each member from `start` on that a borrowed proof leaves out."""
    proved = replay_own((decision.borrowed or decision).lines(), clock=decision.clock)
    for t in range(start, proved.start or 0):
        if can_certify(decision.rules) and not _replays_as_admissible(decision, t, decision.clock):
            raise Disagreement(f"the engines differ on the member t = {t}")
    return proved


def _what_is_proved(decision: Decision, proved: Verification) -> list[str]:
    rules, statement = decision.rules, proved.statement or ""
    if not decision.borrowed:
        return [statement]
    every = f"Every member with t >= {decision.start} is admissible under {rules.name}: "
    every += f"it accepts whatever {proved.rules} accepts"
    if rules.criterion.outside_fact:
        every += ", as the solver z3 has proved"
    if decision.start != proved.start:
        every += ", and the earlier members were checked one by one"
    sentences = [statement, f"{every}."]
    theirs = number_bounded_by(LIMITED, decision.borrowed.rules.criterion)
    ours = number_bounded_by(LIMITED, rules.criterion_without_solver)
    if theirs and ours and ours != theirs and theirs in statement:
        sentences.append(f"As {theirs} <= {ours} <= the cell bound, the formula holds for {ours} too.")
    return sentences


def _types_left(decision: Decision) -> Iterator[str]:
    if decision.ranking is None:
        return
    graph = decision.ranking.graph
    for a, b, *gaps in graph.places_and_gaps()[decision.ranking.left[:_TYPES_SHOWN]].tolist():
        first, second = (_place(decision.family, place) for place in (a, b))
        yield _type_in_words(first, second, gaps, graph.scheme)


def _place(family: Family, place: int) -> str:
    r, c = divmod(place, family.columns)
    return f"({r + 1},{c + 1})"


def _type_in_words(first: str, second: str, gaps: Sequence[int], scheme: "Scheme") -> str:
    """The gaps of cells in the blocks i <= j are i, j - i and t + 1 - j. A fixed cell counts as one of block 0."""

    def condition(term: str, gap: int, less: int = 0) -> str:
        least = gap - less
        if gap < scheme.depth:
            return f"{term} = {least}"
        return f"{term} >= {least}" if scheme.period == 1 else f"{term} = {least}, {least + scheme.period}, ..."

    before, between, after = gaps
    if not before and not between:
        return f"the fixed cells {first} and {second}, for {condition('t', after, 1)}"
    if not before:
        cells, place = f"the fixed cell {first} and the cell {second} of block j", condition("j", between)
    elif not between:
        cells, place = f"the cells {first} and {second} of block j", condition("j", before)
    else:
        cells = f"the cell {first} of block i and the cell {second} of block j"
        place = f"{condition('i', before)} and {condition('j - i', between)}"
    return f"{cells}, for {place} and {condition('t - j', after, 1)}"


def undecided(decision: Decision) -> str:
    """Why there is neither a proof nor a member that fails."""
    checked = list(takewhile(decision.verdicts.__contains__, count(decision.asked)))
    members = f"the members t = {checked[0]} to {checked[-1]} are admissible" if checked else "no member was checked"
    if decision.timed_out:
        cause = "The time was up"
        if decision.start is not None:
            cause += " before the checker had replayed the proof"
    elif decision.obstacle:
        cause = f"The complete closure was not found ({decision.obstacle})"
    elif proving_rules(decision.rules) is None:
        cause = "Proofs for all t exist only under the built-in closures and rules that are proved to include one, "
        cause += "so checking members is all that was done"
    else:
        cause = "No proof for all t was found"
    if checked and decision.outside_facts:
        members += ", given what the solver z3 has proved of these rules"
    return f"Undecided. {cause}: {members}. Nothing follows for other t."


def family_verdict(decision: Decision, failure: Check | None) -> FamilyCheck:
    """`failure` is the verdict on the least member that fails."""
    failing, rules, sentences, proved = decision.failing, decision.rules, [], None
    if failure:
        if failure.admissible or (
            can_certify(rules) and _replays_as_admissible(decision, failing[0], decision.clock.or_overtime())
        ):
            raise Disagreement(f"the engines differ on the member t = {failing[0]}")
        sentences.append(f"The member t = {failing[0]} is not admissible under {rules.name}.")
    if decision.start is not None:
        try:
            proved = _replayed(decision, decision.start)
        except TimeLimit:
            decision.timed_out = True
    if proved:
        sentences += _what_is_proved(decision, proved)
    elif failure:
        sentences.append("Nothing is proved of the members that were not checked.")
    else:
        sentences.append(undecided(decision))
    cited = (proved.outside_facts or []) if proved else []
    return FamilyCheck(
        family=decision.family,
        rules=rules.name,
        asked=decision.asked,
        admissible=False if failure else True if proved else None,
        start=decision.start if proved else None,
        counterexample=failing[0] if failing else None,
        failure=failure,
        checked=tuple(sorted(decision.verdicts)),
        failing=tuple(failing),
        method=decision.method,
        types_left=len(decision.ranking.left) if decision.ranking else 0,
        left=tuple(_types_left(decision)),
        conclusion=" ".join(sentences),
        outside_facts=(*cited, *sorted(decision.outside_facts)),
        proved_under=proved.rules if proved and not rules.is_built_in else None,
    )
