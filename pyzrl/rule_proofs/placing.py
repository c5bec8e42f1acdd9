"""All that can be proved of one rule set: first that it is sound, and then where it stands."""

from functools import cached_property

from pyzrl import rulesets
from pyzrl.model.criteria import RW3, RW3PLUS
from pyzrl.rule_proofs.axioms import THEORIES, state_axioms
from pyzrl.rule_proofs.claims import NEVER
from pyzrl.rule_proofs.formulas import all_of, negation, occupied, one_cell, one_label
from pyzrl.rule_proofs.including import Carrier, carriers
from pyzrl.rule_proofs.invariants import Outline
from pyzrl.rule_proofs.program import Atom, Predicate, Program
from pyzrl.rule_proofs.query import Query
from pyzrl.rule_proofs.reading import CONSTRAINT
from pyzrl.rule_proofs.solver import Solver
from pyzrl.rule_proofs.verdicts import always_has_verdict
from pyzrl.rule_proofs.within import Attempt
from pyzrl.rulesets import RuleSet

__all__ = ["Placing"]


class Placing:
    """The attributes hold what is proved so far, so they stand if the time runs out. Raises NotUnderstood."""

    def __init__(self, rules: RuleSet, solver: Solver) -> None:
        self.rules, self.solver = rules, solver
        self.soundness: Attempt | None = None
        self.has_verdict: bool | None = None
        self.within: list[str] = []
        self.includes: list[str] = []
        self.meanings: dict[str, str] = {}

    @cached_property
    def _outline(self) -> Outline:
        outline = Outline(Program(self.rules, self.solver.clock), self.solver)
        self.has_verdict = always_has_verdict(outline, self.solver)
        return outline

    @cached_property
    def _carriers(self) -> list[Carrier]:
        """There are none unless the program is known to have an answer set and a verdict on every grid."""
        outline = self._outline
        is_free = all(NEVER in outline.invariants[constraint] for constraint in outline.program.named(CONSTRAINT, 0))
        return list(carriers(outline, self.solver)) if self.has_verdict and (is_free or self.within) else []

    def prove_sound(self, *, rule_by_rule: bool) -> None:
        self.soundness = attempt = Attempt(self._outline, THEORIES["complete"], self.solver)
        if not attempt.run(to_the_end=rule_by_rule):
            failed = {clause.head.predicate for clause, outcome in attempt.outcomes.items() if outcome.proof is None}
            if failed and failed <= set(self._outline.guessed):
                self._prove_without_guesses()
        if self.soundness.holds and self.has_verdict:
            self.within = ["complete"] if self.soundness.uses_squares else ["signed", "complete"]

    def _prove_without_guesses(self) -> None:
        asked = dict(self.solver.asked)
        attempt = Attempt(
            Outline(self._outline.program, self.solver, guessing=False), THEORIES["complete"], self.solver
        )
        if attempt.run():
            self.soundness = attempt
        else:
            self.solver.asked = asked

    def place(self) -> None:
        """After `prove_sound`."""
        if self.soundness and self.within:
            self._find_meanings(self.soundness)
        self._find_plain_closures()
        for name, above in (("rw3plus", "signed"), ("rw3", "rw3plus")):
            is_worth_trying = above in self.within and above not in self.includes
            if (
                self.soundness
                and is_worth_trying
                and Attempt(self.soundness.outline, THEORIES[name], self.solver).run()
            ):
                self.within.insert(0, name)
        has_walks = bool(self._outline.program.named("walk", 3))  # without them the attempt is hopeless
        if "rw3plus" in self.includes and has_walks and self.covers(rulesets.load("signed")):
            self.includes.append("signed")

    def _find_plain_closures(self) -> None:
        for carrier in self._carriers:
            if "rw3plus" not in self.includes and len(carrier.closures) > len(self.includes) and carrier.is_read:
                self.includes = list(carrier.closures)

    def covers(self, other: RuleSet) -> bool:
        """Whether these rules are proved to derive all that the others do, and to accept whatever those accept."""
        below = {closure.name for closure in (RW3, RW3PLUS) if closure.is_within(other.criterion)}
        promising = [carrier for carrier in self._carriers if not below or below <= set(carrier.closures)]
        if not promising:
            return False
        outline = Outline(Program(other, self.solver.clock, "other."), self.solver)
        if not always_has_verdict(outline, self.solver):
            return False
        return any(carrier.is_read and carrier.covers(outline) for carrier in promising)

    def _find_meanings(self, proof: Attempt) -> None:
        program = proof.outline.program
        for predicate in program.predicates:
            is_derived = predicate in proof.outline.goals or not predicate.is_static
            is_alone = program.named(predicate.name, 2) == [predicate] and not predicate.name.startswith("#")
            if predicate.is_on_two_cells and is_derived and is_alone and (meaning := self._meaning(predicate, proof)):
                self.meanings[predicate.signature] = meaning

    def _meaning(self, predicate: Predicate, proof: Attempt) -> str | None:
        query = Query(proof.invariants)
        p, q = query.cell(), query.cell()
        query.assume(query.true(Atom(predicate, (*p, *q))))
        zero, distinct = all_of([occupied(p), occupied(q), query.zero(p, q)]), negation(one_cell(p, q))
        meanings = {
            "same": all_of([zero, distinct, one_label(p, q)]),
            "perp": all_of([zero, negation(one_label(p, q))]),
            "defect 0": all_of([zero, distinct]),
            "one vector": all_of([zero, one_label(p, q)]),
        }
        state_axioms(query, proof.theory)
        shows = f"By {proof.theory.name}: the atoms of {predicate.signature} have the meaning that is recorded."
        proved = self.solver.consequences(query, list(meanings.values()), shows)
        return list(meanings)[proved[0]] if proved else None
