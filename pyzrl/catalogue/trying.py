"""Try the stored grids under rules that the order does not show to accept them."""

from collections.abc import Iterable
from contextlib import suppress

from pyzrl import engines
from pyzrl.catalogue.formulas import proved_again, stored_family
from pyzrl.catalogue.lookup import shown_grid_of
from pyzrl.model.criteria import IRREDUCIBLE
from pyzrl.model.question import Question
from pyzrl.proofs.certifying import can_certify
from pyzrl.proofs.confirming import basis_of_witnesses, is_witness
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.reasons import FamilyMember, Witness
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, TooLarge

__all__ = ["with_accepted_grids"]


def _tried(stored: Bound, question: Question, rules: RuleSet, clock: Clock) -> Bound | None:
    """The same bound for this question, if the rules accept its grid."""
    if grid := shown_grid_of(stored, question):
        if not is_witness(grid, question, rules, clock):
            return None
        command = stored.reason.command if isinstance(stored.reason, Witness) else None
        return Bound(question, stored.total, Witness(grid, command, basis=basis_of_witnesses(rules)))
    reason = stored.reason
    if not (isinstance(reason, FamilyMember) and can_certify(rules)):
        return None
    first = stored_family(reason.family).member(0)  # most families that fail do so here, which is far sooner seen
    is_promising = engines.compute(first, rules, time_limit=clock.limit()).admissible
    return stored._replace(question=question) if is_promising and proved_again(reason.family, rules, clock) else None


def with_accepted_grids(known: Interval, bounds: Iterable[Bound], rules: RuleSet, clock: Clock) -> Interval:
    """The interval, with the best of these lower bounds whose grid the rules are found to accept in time."""
    question = known.question
    if not rules.has_closure:
        return known
    irreducible = question._replace(criterion=IRREDUCIBLE)
    candidates = [bound for bound in bounds if bound.reason.side == "lower" and bound.holds_for(irreducible)]
    for stored in sorted(candidates, key=lambda bound: -bound.total):
        if stored.total <= known.upper.total and (known.lower is None or known.lower.total < stored.total):
            with suppress(TimeLimit, TooLarge):
                known = known.narrowed(_tried(stored, question, rules, clock))
    return known
