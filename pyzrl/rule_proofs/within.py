"""Prove that all that a program derives is true in a theory, and that it accepts only if every pair has defect 0."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

from pyzrl.model.grid import Grid
from pyzrl.rule_proofs.axioms import SQUARE, Theory, state_axioms, state_squares
from pyzrl.rule_proofs.claims import about_defects
from pyzrl.rule_proofs.formulas import Cell, all_of, halves, negation
from pyzrl.rule_proofs.invariants import Outline, described, surviving
from pyzrl.rule_proofs.program import Clause, Predicate
from pyzrl.rule_proofs.query import Claim, Query
from pyzrl.rule_proofs.solver import Solver
from pyzrl.rule_proofs.verdicts import verdict_is

__all__ = ["Attempt", "Outcome"]

_MOST_TWO_EDGES = 4  # in one square
_RIVALS_INSTANCES = 40


class Outcome(NamedTuple):
    """The query that proved a goal, or else what was tried."""

    proof: Query | None
    tried: tuple[str, ...] = ()
    gave_up: bool = False
    candidate: Grid | None = None


class Attempt:
    """One induction. Each clause may assume the goals of its premises, so nothing is proved unless all are."""

    def __init__(self, outline: Outline, theory: Theory, solver: Solver) -> None:
        self.outline, self.theory, self._solver = outline, theory, solver
        self.invariants: dict[Predicate, list[Claim]] = {}
        self.outcomes: dict[Clause, Outcome] = {}
        self.verdict: Outcome | None = None
        self.holds = False

    def run(self, *, to_the_end: bool = False) -> bool:
        """Whether all is proved. It stops at the first failure, unless told to go on to the other rules."""
        goals, rival = self.outline.goals, self.theory.rival
        given = {p: [*claims, *([goals[p]] if p in goals else [])] for p, claims in self.outline.invariants.items()}
        candidates = {
            p: [*([] if p in goals else about_defects(p)), *(rival.claims(p) if rival else [])] for p in given
        }
        self.invariants = surviving(candidates, given, self.theory, self._solver)
        failed = set[str]()
        for clause in sorted((clause for goal in goals for clause in goal.clauses), key=lambda clause: clause.size):
            place = clause.rule.spot if clause.rule else ""
            if place not in failed:
                self.outcomes[clause] = self._prove_clause(clause)
                if self.outcomes[clause].proof is None:
                    failed.add(place)
            if failed and not to_the_end:
                return False
        shows = f"By {self.theory.name}: if {self.outline.program.rules.name} accepts a grid, every pair has defect 0."
        self.verdict = self._prove(self._accepted_with_defect, shows)
        self.holds = not failed and self.verdict.proof is not None
        return self.holds

    @property
    def uses_squares(self) -> bool:
        outcomes = [*self.outcomes.values(), self.verdict]
        return any(outcome and outcome.proof and SQUARE in outcome.proof.axioms for outcome in outcomes)

    def _prove_clause(self, clause: Clause) -> Outcome:
        goal = self.outline.goals[clause.head.predicate]

        def fails(query: Query) -> None:
            query.assume(negation(goal.formula(query, query.derivation(clause))))

        return self._prove(fails, f"By {self.theory.name}: if the body of {described(clause)} is true, {goal.words}.")

    def _accepted_with_defect(self, query: Query) -> None:
        edges = query.unknown(), query.unknown()
        cells = [cell for edge in edges for cell in query.ends(edge)]
        query.cells.update(dict.fromkeys(cells))
        query.keep_to_these_cells()
        query.assume(all_of(map(query.is_edge, edges)))
        query.assume(negation(all_of(query.zero(p, q) for p, q in combinations(cells, 2))))
        query.assume(verdict_is(True, self.outline.program, query))

    def _prove(self, assume_failure: Callable[[Query], None], shows: str) -> Outcome:
        tried, gave_up, candidate = [], False, None
        for words, query in self._queries(assume_failure):
            answer = self._solver.refutes(query, shows)
            if answer.is_proved:
                return Outcome(query)
            tried.append(words)
            gave_up, candidate = answer.gave_up, answer.candidate or candidate
        return Outcome(None, tuple(tried), gave_up, candidate)

    def _queries(self, assume_failure: Callable[[Query], None]) -> Iterator[tuple[str, Query]]:
        """The same question with more and more instances of the axioms."""

        def query(*, everywhere: bool, two_edges: list[tuple[Cell, Cell]] | None = None, largest: int = 1) -> Query:
            made = self.theory.query(self.invariants, _RIVALS_INSTANCES if everywhere else 1)
            assume_failure(made)
            if two_edges:
                state_squares(made, two_edges, largest)
            state_axioms(made, self.theory, everywhere=everywhere)
            return made

        plain = query(everywhere=False)
        yield "the linear facts, for the pairs that it names", plain
        two_edges = self._two_edges(plain) if SQUARE in self.theory.axioms else []
        yield "the linear facts, for all pairs of its cells", query(everywhere=True)
        if two_edges:
            words = "squared lengths of sums of differences of halves"
            yield f"{words}, with the coefficients 1 and -1", query(everywhere=False, two_edges=two_edges)
            if 1 < len(two_edges) < _MOST_TWO_EDGES:
                yield f"{words}, with coefficients up to 2", query(everywhere=False, two_edges=two_edges, largest=2)

    def _two_edges(self, query: Query) -> list[tuple[Cell, Cell]]:
        """The pairs of a query that must be two-edges."""
        pairs = [pair for pair in query.pairs if set(pair) <= set(query.cells)]
        return [pairs[k] for k in self._solver.consequences(query, [halves(*pair) for pair in pairs])][:_MOST_TWO_EDGES]
