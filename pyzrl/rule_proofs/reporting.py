"""A proof, told rule by rule."""

from collections.abc import Iterable
from contextlib import suppress

from pyzrl.results.rule_proofs import DEFINITION, NOT_PROVED, NOT_TRIED, PROVED, RuleProof
from pyzrl.rule_proofs.axioms import WORDS, state_axioms
from pyzrl.rule_proofs.formulas import all_of, negation
from pyzrl.rule_proofs.invariants import premises
from pyzrl.rule_proofs.placing import Placing
from pyzrl.rule_proofs.program import Clause, Predicate
from pyzrl.rule_proofs.query import Claim, Query
from pyzrl.rule_proofs.reading import NotUnderstood
from pyzrl.rule_proofs.within import Attempt, Outcome
from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.program import Rule
from pyzrl.runtime.errors import TimeLimit

__all__ = ["Report", "untried"]

_VERDICT = "a grid is accepted only if every pair has defect 0"


def _entry(rule: Rule, status: str) -> RuleProof:
    return RuleProof(rule.name, rule.place, str(rule.statement), status, is_built_in=rule.is_built_in)


def _verdict_entry(rules: RuleSet, status: str) -> RuleProof:
    """It is placed at a rule for `admissible` or `not_admissible`, and at the user's own if there is one."""
    deciding = [rule for rule in rules.rules if str(rule.statement.head) in ("admissible", "not_admissible")]
    rule = min(deciding, key=lambda one: (one.is_built_in, str(one.statement.head)), default=None)
    entry = _entry(rule, status) if rule else RuleProof(None, rules.name, "", status)
    return entry._replace(name="verdict", shows=_VERDICT)


def untried(rules: RuleSet, fault: NotUnderstood | None) -> tuple[tuple[RuleProof, ...], RuleProof]:
    """The rules and the verdict of a file on which no proof was begun."""
    entries = [_entry(rule, NOT_TRIED) for rule in rules.rules]
    if fault:
        culprit = _entry(fault.rule, NOT_PROVED)._replace(obstacle=str(fault), tried=("a translation for the solver",))
        at = next((k for k, rule in enumerate(rules.rules) if rule is fault.rule), len(entries))
        entries[at : at + 1] = [culprit]
    return tuple(entries), _verdict_entry(rules, NOT_TRIED)


def _failure(entry: RuleProof, outcome: Outcome) -> RuleProof:
    why = "the solver gave up on" if outcome.gave_up else "the facts that were tried do not give"
    obstacle = f"{why} the claim that {entry.shows}"
    return entry._replace(status=NOT_PROVED, obstacle=obstacle, tried=outcome.tried, candidate=outcome.candidate)


class Report:
    def __init__(self, placing: Placing, attempt: Attempt, *, with_facts: bool) -> None:
        self._placing, self._attempt, self._outline = placing, attempt, attempt.outline
        self._with_facts = with_facts
        self._needs: dict[Clause, list[str]] = {}

    def rules(self) -> tuple[RuleProof, ...]:
        clauses = self._outline.program.clauses
        return tuple(self._rule(rule, [c for c in clauses if c.rule is rule]) for rule in self._placing.rules.rules)

    def verdict(self) -> RuleProof:
        entry, outcome = _verdict_entry(self._placing.rules, NOT_TRIED), self._attempt.verdict
        if outcome and outcome.proof is None:
            return _failure(entry, outcome)
        if not self._placing.has_verdict:
            obstacle = "on some grid the rules may derive both admissible and not_admissible, or neither"
            return entry._replace(status=NOT_PROVED, obstacle=obstacle, tried=("unfolding the two",))
        if outcome and outcome.proof:
            return entry._replace(status=PROVED, facts=tuple(self._needed(outcome.proof)))
        return entry

    def _rule(self, rule: Rule, clauses: list[Clause]) -> RuleProof:
        goals, outcomes = self._outline.goals, self._attempt.outcomes
        claiming = [clause for clause in clauses if self._claims(clause.head.predicate)]
        if not claiming:
            return _entry(rule, DEFINITION if self._attempt.invariants else NOT_TRIED)
        shows = dict.fromkeys(self._words(clause.head.predicate) for clause in claiming)
        entry = _entry(rule, PROVED)._replace(shows="; or ".join(shows))
        for clause in claiming:
            if clause in outcomes and outcomes[clause].proof is None:
                return _failure(entry, outcomes[clause])
        if any(clause.head.predicate in goals and clause not in outcomes for clause in claiming):
            return entry._replace(status=NOT_TRIED)
        needed = {axiom for clause in self._with_helpers(claiming) for axiom in self._needed_by(clause)}
        return entry._replace(facts=tuple(axiom for axiom in WORDS if axiom in needed))

    def _claims(self, predicate: Predicate) -> list[Claim]:
        """What is claimed of a predicate beyond the grid alone."""
        if predicate in self._outline.goals:
            return [self._outline.goals[predicate]]
        return self._attempt.invariants.get(predicate, [])[len(self._outline.invariants.get(predicate, ())) :]

    def _words(self, predicate: Predicate) -> str:
        words = [claim.words for claim in self._claims(predicate)]
        equations = [one for one in words if not one.startswith(("if ", "the defect "))]
        return ", and ".join((equations or words)[:3])

    def _with_helpers(self, clauses: Iterable[Clause]) -> list[Clause]:
        """The clauses, and those of the recursive helpers whose invariants they use."""
        found = list(clauses)
        helpers = [predicate for predicate in premises(found, self._outline.goals) if self._claims(predicate)]
        return found + [clause for one in helpers if one not in self._outline.goals for clause in one.clauses]

    def _needed_by(self, clause: Clause) -> list[str]:
        if clause not in self._needs:
            outcome = self._attempt.outcomes.get(clause)
            self._needs[clause] = self._needed(outcome.proof if outcome and outcome.proof else self._keeping(clause))
        return self._needs[clause]

    def _keeping(self, clause: Clause) -> Query:
        """The query that showed that a clause keeps the invariant of a helper."""
        query = Query(self._attempt.invariants)
        head = query.derivation(clause)
        query.assume(negation(all_of(claim.formula(query, head) for claim in self._claims(head.predicate))))
        state_axioms(query, self._attempt.theory)
        return query

    def _needed(self, proof: Query) -> list[str]:
        """With no time left to spare any, a proof needs all the axioms that it was given."""
        with suppress(TimeLimit):
            if self._with_facts:
                return self._placing.solver.needed(proof)
        return [axiom for axiom in WORDS if axiom in proof.axioms]
