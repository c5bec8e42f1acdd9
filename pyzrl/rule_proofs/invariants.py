"""What is true of every atom of a recursive predicate, by Houdini (Flanagan and Leino).

Start from all candidates, and drop those that a clause does not keep, until none goes. The rest hold by induction on
the derivation of an atom.
"""

from collections.abc import Iterable, Mapping, Sequence

from pyzrl.rule_proofs.axioms import NO_AXIOMS, Theory, state_axioms
from pyzrl.rule_proofs.claims import DEFECT_ZERO, about_the_grid, required
from pyzrl.rule_proofs.program import Clause, Predicate, Program
from pyzrl.rule_proofs.query import Claim, Invariants
from pyzrl.rule_proofs.solver import Solver

__all__ = ["Outline", "described", "premises", "surviving"]


class Outline:
    """A program, with what is to be proved of its predicates, and what is known of them from the grid alone."""

    def __init__(self, program: Program, solver: Solver, *, guessing: bool = True) -> None:
        """If `guessing`, a predicate that just feeds a settled pair must mean one too. Faults then show there."""
        self.program = program
        self.goals = {predicate: claim for predicate in program.predicates if (claim := required(predicate))}
        self.guessed = _feeders(self.goals) if guessing else []
        self.goals |= dict.fromkeys(self.guessed, DEFECT_ZERO)
        summarised = _cutting_all_cycles(program, self.goals)
        candidates = {predicate: list(about_the_grid(predicate)) for predicate in summarised}
        self.invariants = surviving(candidates, {}, NO_AXIOMS, solver)


def _feeders(goals: Iterable[Predicate]) -> list[Predicate]:
    found = [goal for goal in goals if goal.name in ("settled", "certified", "perp", "orthogonal")]
    known = len(found)
    for goal in found:  # it grows on the way
        for clause in goal.clauses:
            derived = [atom for atom in clause.positive if not atom.predicate.is_static]
            is_plain = goal.name in ("perp", "orthogonal") or len(clause.positive) == 1
            if len(derived) == 1 and is_plain and (feeder := derived[0].predicate).is_on_a_pair:
                is_same_pair = not clause.head.cells or set(clause.head.cells) == set(derived[0].cells)
                if is_same_pair and feeder not in found and feeder not in goals:
                    found.append(feeder)
    return found[known:]


def premises(clauses: Iterable[Clause], summarised: Iterable[Predicate]) -> set[Predicate]:
    """The predicates that unfolding these clauses can reach. It stops at those that are summarised."""
    stops, reached, waiting = set(summarised), set[Predicate](), list(clauses)
    while waiting:
        for atom in waiting.pop().atoms:
            if atom.predicate not in reached and atom.predicate not in stops:
                waiting += atom.predicate.clauses
            reached.add(atom.predicate)
    return reached


def _cutting_all_cycles(program: Program, given: Iterable[Predicate]) -> list[Predicate]:
    """These predicates, and enough others that unfolding the rest comes to an end."""
    cuts = list(given)

    def directness(predicate: Predicate) -> tuple[bool, int]:
        return predicate not in premises(predicate.clauses, program.predicates), len(predicate.kinds)

    for predicate in sorted(program.predicates, key=directness):
        if predicate not in cuts and predicate in premises(predicate.clauses, cuts):
            cuts.append(predicate)
    return cuts


def described(clause: Clause) -> str:
    """Which clause this is, for the comment of a query."""
    predicate = clause.head.predicate
    place = f"the rule at {clause.rule.place}" if clause.rule else "the facts"
    return f"{place} (clause {predicate.clauses.index(clause) + 1} of {predicate.symbol})"


def surviving(
    candidates: Mapping[Predicate, Sequence[Claim]], given: Invariants, theory: Theory, solver: Solver
) -> dict[Predicate, list[Claim]]:
    """The given invariants, and the candidates that all clauses keep if those hold."""
    left = {predicate: list(claims) for predicate, claims in candidates.items()}

    def invariants() -> dict[Predicate, list[Claim]]:
        return {predicate: [*given.get(predicate, ()), *left.get(predicate, ())] for predicate in {**given, **left}}

    clauses = [clause for predicate in left for clause in predicate.clauses]
    uses = {clause: premises([clause], invariants()) for clause in clauses}
    clauses.sort(key=lambda clause: (len(uses[clause] & set(left)), clause.size))
    waiting = set(clauses)
    while waiting:
        clause = next(clause for clause in clauses if clause in waiting)
        waiting.remove(clause)
        predicate = clause.head.predicate
        if not (claims := left[predicate]):
            continue
        query = theory.query(invariants())
        head = query.derivation(clause)
        formulas = [claim.formula(query, head) for claim in claims]
        state_axioms(query, theory)
        shows = f"By {theory.name}: {described(clause)} keeps the invariant of its head."
        kept = solver.consequences(query, formulas, shows)
        if len(kept) < len(claims):
            left[predicate] = [claims[k] for k in kept]
            waiting.update(other for other in clauses if predicate in uses[other])
    return invariants()
