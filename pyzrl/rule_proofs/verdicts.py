"""The verdict of a program, as the engines read it."""

from pyzrl.rule_proofs.formulas import any_of, negation
from pyzrl.rule_proofs.invariants import Outline
from pyzrl.rule_proofs.program import Atom, Program
from pyzrl.rule_proofs.query import Effort, Query
from pyzrl.rule_proofs.solver import Solver

__all__ = ["always_has_verdict", "verdict_is"]

_ACCEPTS, _REJECTS = "admissible", "not_admissible"


def _atom_is(value: bool, name: str, program: Program, query: Query) -> str:
    atoms = [Atom(predicate, ()) for predicate in program.named(name, 0)]
    derived = any_of(query.true(atom) if value else negation(query.false(atom)) for atom in atoms)
    return derived if value else negation(derived)


def verdict_is(accepted: bool, program: Program, query: Query) -> str:
    """That the program accepts the grid, or that it does not."""
    if (_ACCEPTS, 0) in program.rules.defined:
        return _atom_is(accepted, _ACCEPTS, program, query)
    return _atom_is(not accepted, _REJECTS, program, query)


def always_has_verdict(outline: Outline, solver: Solver) -> bool:
    """Whether a program that defines both verdicts derives exactly one of them on every grid."""
    program = outline.program
    if not {(_ACCEPTS, 0), (_REJECTS, 0)} <= program.rules.defined:
        return True

    def is_excluded(value: bool, depth: int) -> bool:
        query = Query(outline.invariants, Effort(depth))
        query.cells["1", "1"] = None
        query.counts_cells = True
        for name in (_ACCEPTS, _REJECTS):
            query.assume(_atom_is(value, name, program, query))
        which = "both admissible and" if value else "neither admissible nor"
        return solver.refutes(query, f"{program.rules.name} never derives {which} not_admissible.").is_proved

    return all(any(is_excluded(value, depth) for depth in (0, 1, 4)) for value in (True, False))
