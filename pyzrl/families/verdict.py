"""From a decision to a verdict. "Proved" and "fails" are said only on the checker's word."""

from collections.abc import Iterator

from pyzrl.families.deciding import PROVED_RULES, Decision
from pyzrl.model.family import Family
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.results.family_verdicts import FamilyCheck
from pyzrl.results.verdicts import Check
from pyzrl.runtime.errors import Disagreement, TimeLimit

__all__ = ["family_verdict", "undecided"]

_TYPES_SHOWN = 10


def _types_left(decision: Decision) -> Iterator[str]:
    if decision.ranking is None:
        return
    graph, family = decision.ranking.graph, decision.family
    depth, period, _ = graph.scheme
    for a, b, *classes in graph.places_and_gaps()[decision.ranking.left[:_TYPES_SHOWN]].tolist():
        gaps = (f"{gap}" if gap < depth else f"{gap}+{period if period > 1 else ''}k" for gap in classes)
        yield f"{_place(family, a)} with {_place(family, b)}, gaps {', '.join(gaps)}"


def _place(family: Family, place: int) -> str:
    r, c = divmod(place, family.columns)
    return f"{family.entries[r][c]} at ({r + 1},{c + 1})"


def undecided(decision: Decision) -> str:
    """Why there is neither a proof nor a member that fails."""
    checked = sorted(decision.verdicts)
    members = f"the members t = {checked[0]} to {checked[-1]} are admissible" if checked else "no member was checked"
    if decision.rules.mirror not in PROVED_RULES:
        cause = (
            f"Proofs for all t exist only under {' and '.join(PROVED_RULES)}, so checking members is all that was done"
        )
    else:
        cause = "The time was up" if decision.timed_out else "No proof for all t was found"
    return f"Undecided. {cause}: {members}. Nothing follows for other t."


def family_verdict(decision: Decision, failure: Check | None) -> FamilyCheck:
    """`failure` is the verdict on the least member that fails."""
    failing, rules, sentences, proved = decision.failing, decision.rules, [], None
    if failure:
        if failure.admissible or (
            rules.mirror in PROVED_RULES and replay_own(certificate_lines(failure.grid, rules, "auto", None)).admissible
        ):
            raise Disagreement(f"the engines differ on the member t = {failing[0]}")
        sentences.append(f"The member t = {failing[0]} is not admissible under {rules.name}.")
    if decision.start is not None:
        try:
            proved = replay_own(decision.lines())
        except TimeLimit:
            decision.timed_out = True
    if proved and rules.published:
        sentences.append(proved.statement or "")
    elif proved:
        sentences.append(f"Every member with t >= {proved.start} is admissible under {rules.name}.")
        sentences.append("These rules were given as a file, so no bound on any number is claimed.")
    elif failure:
        sentences.append("Nothing is proved of the members that were not checked.")
    else:
        sentences.append(undecided(decision))
    return FamilyCheck(
        family=decision.family,
        rules=rules.name,
        asked=decision.asked,
        admissible=False if failure else True if proved else None,
        start=proved.start if proved else None,
        counterexample=failing[0] if failing else None,
        failure=failure,
        checked=tuple(sorted(decision.verdicts)),
        failing=tuple(failing),
        method=decision.method,
        types_left=len(decision.ranking.left) if decision.ranking else 0,
        left=tuple(_types_left(decision)),
        conclusion=" ".join(sentences),
        outside_facts=tuple(proved.outside_facts or ()) if proved and rules.published else (),
    )
