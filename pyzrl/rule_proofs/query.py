"""A question to the solver, without quantifiers: some assumptions, and true statements about the atoms in them.

Of an atom that may be true it states the invariant, or else that one of its clauses derived it. Of an atom that may be
false it states some instances of its clauses. Leaving statements out can only cost a proof.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from pyzrl.rule_proofs.formulas import (
    DECLARATIONS,
    TRUE,
    Cell,
    all_of,
    any_of,
    before,
    equal,
    implies,
    inside,
    label,
    negation,
    occupied,
    one_cell,
    vector,
)
from pyzrl.rule_proofs.guessing import instances
from pyzrl.rule_proofs.program import Atom, Clause, Predicate

__all__ = ["Claim", "Effort", "Invariants", "Query"]

_MOST_STATEMENTS = 20_000


class Claim(NamedTuple):
    """Something that may be true of each atom of a predicate."""

    words: str
    formula: Callable[[Query, Atom], str]


#: The predicates that are not unfolded, each with what is known of its atoms. Every recursion passes through one.
Invariants = Mapping[Predicate, Sequence[Claim]]


class Effort(NamedTuple):
    """How far to follow the clauses of an atom that may be false."""

    depth: int = 8
    instances: int = 300  # of one clause
    instances_if_invariant: int = 0


class Query:
    def __init__(
        self, invariants: Invariants, effort: Effort | None = None, twins: Mapping[Clause, Clause] | None = None
    ) -> None:
        """Wherever a clause is unfolded, its twin in another program is stated at the same values."""
        self._invariants, self._effort, self._twins = invariants, effort or Effort(), twins or {}
        self._declarations: dict[str, str] = {}
        self._statements: dict[str, None] = {}
        self._numbers = count()
        self._names: dict[Atom, str] = {}
        self._seen: set[tuple[Atom, bool]] = set()
        self._maybe_true: deque[tuple[Atom, int]] = deque()
        self._maybe_false: deque[tuple[Atom, int]] = deque()
        self._depth = 0
        self._only_cells: list[Cell] | None = None
        #: The cells and the pairs that the question is about, and the further cells that some statement has.
        self.cells: dict[Cell, None] = {}
        self.pairs: dict[tuple[Cell, Cell], None] = {}
        self.other_cells: dict[Cell, None] = {}
        #: Whether to state that a label stands on at most two cells.
        self.counts_cells = False
        #: The instances of each axiom. They are kept apart, so that one can ask which are needed.
        self.axioms: dict[str, list[str]] = {}

    def unknown(self) -> str:
        name = f"x{next(self._numbers)}"
        self._declarations[name] = f"(declare-const {name} Int)"
        return name

    def cell(self) -> Cell:
        cell = self.unknown(), self.unknown()
        self.cells[cell] = None
        return cell

    def keep_to_these_cells(self) -> None:
        """Guess no cells but those that are there by now."""
        self._only_cells = list(self.cells)

    def ends(self, edge: str) -> list[Cell]:
        """The first and the last cell with a label. They are the same for a one-edge."""
        self.counts_cells = True
        ends = _ends(edge)
        self.other_cells.update(dict.fromkeys(ends))
        return ends

    def is_edge(self, edge: str) -> str:
        return all_of([negation(equal(edge, "0")), equal(label(self.ends(edge)[0]), edge)])

    def defect(self, p: Cell, q: Cell) -> str:
        self._note_pair(p, q)
        return f"(defect {vector(p)} {vector(q)})"

    def zero(self, p: Cell, q: Cell) -> str:
        return f"(= {self.defect(p, q)} 0.0)"

    def assume(self, formula: str) -> None:
        if formula != TRUE:
            self._statements[formula] = None

    def true(self, atom: Atom) -> str:
        """The atom, for a place where it helps to know what follows if it is true."""
        if (atom, True) not in self._seen:
            self._seen.add((atom, True))
            self._maybe_true.append((atom, self._depth))
            cells = atom.cells
            self.cells.update(dict.fromkeys(cells))
            for p, q in zip(cells[::2], cells[1::2], strict=False):
                self._note_pair(p, q)
        return self._name(atom)

    def false(self, atom: Atom) -> str:
        """The negation of the atom, for a place where it helps to know what follows if the atom is false."""
        if (atom, False) not in self._seen:
            self._seen.add((atom, False))
            self._maybe_false.append((atom, self._depth))
            self.other_cells.update(dict.fromkeys(atom.cells))
        return negation(self._name(atom))

    def either_way(self, atom: Atom) -> str:
        """The atom, with what follows in both cases."""
        self.false(atom)
        return self.true(atom)

    def derivation(self, clause: Clause) -> Atom:
        """Assume that the body of a clause holds somewhere, and give the head."""
        values = [self.unknown() for _ in range(clause.size)]
        self.assume(self._holds(clause, values))
        head = clause.head.at(values)
        self.cells.update(dict.fromkeys(head.cells))
        return head

    def unfold(self) -> None:
        """State what is known of the atoms so far, and of those that this brings in."""
        while (self._maybe_true or self._maybe_false) and len(self._statements) < _MOST_STATEMENTS:
            if self._maybe_true:
                atom, self._depth = self._maybe_true.popleft()
                self.assume(implies(self._name(atom), self._consequence(atom)))
            else:
                atom, depth = self._maybe_false.popleft()
                self._depth = depth + (not atom.predicate.is_static)
                self._state_clauses(atom)
        self._depth = 0

    def text(self) -> str:
        """The declarations and all statements but the axioms."""
        self.unfold()
        statements = [*self._statements, *self._grid()]
        return "\n".join([DECLARATIONS, *self._declarations.values(), *(f"(assert {s})" for s in statements)])

    def _note_pair(self, p: Cell, q: Cell) -> None:
        self.other_cells[p] = self.other_cells[q] = None
        if (q, p) not in self.pairs:
            self.pairs[p, q] = None

    def _name(self, atom: Atom) -> str:
        """A static atom is a plain truth value, which is quicker for the solver than a function."""
        if atom not in self._names:
            symbol, arguments = atom.predicate.symbol, atom.arguments
            if atom.predicate.is_static and atom.predicate not in self._invariants:
                symbol, arguments = f"{symbol}.{len(self._names)}", ()
            self._declarations[symbol] = f"(declare-fun {symbol} ({' '.join(['Int'] * len(arguments))}) Bool)"
            self._names[atom] = f"({symbol} {' '.join(arguments)})" if arguments else symbol
        return self._names[atom]

    def _consequence(self, atom: Atom) -> str:
        if atom.predicate in self._invariants:
            return all_of(claim.formula(self, atom) for claim in self._invariants[atom.predicate])
        cases = []
        for clause in atom.predicate.clauses:
            given = dict(zip(clause.head.arguments, atom.arguments, strict=True))
            values = [given.get(f"{{{k}}}") or self.unknown() for k in range(clause.size)]
            is_head = map(equal, clause.head.at(values).arguments, atom.arguments)
            cases.append(all_of([*is_head, self._holds(clause, values)]))
        return any_of(cases)

    def _holds(self, clause: Clause, values: Sequence[str]) -> str:
        if clause in self._twins:
            self._state(self._twins[clause], values)
        positive = [self.true(atom.at(values)) for atom in clause.positive]
        negative = [implies(when.format(*values), self.false(atom.at(values))) for when, atom in clause.negative]
        return all_of([clause.condition.format(*values), *positive, *negative])

    def _state_clauses(self, atom: Atom) -> None:
        cells, most = self._only_cells or list(self.cells) or [("1", "1")], self._effort.instances
        if not atom.predicate.is_static:
            is_elsewhere = self._only_cells is not None and not set(atom.cells) <= set(cells)
            if self._depth > self._effort.depth or is_elsewhere:
                return
            if atom.predicate in self._invariants:
                most = self._effort.instances_if_invariant if len(atom.cells) <= 2 else 0
        for clause in atom.predicate.clauses if most else ():
            for values in instances(clause, atom, cells, most):
                self._state(clause, values, atom)

    def _state(self, clause: Clause, values: Sequence[str], atom: Atom | None = None) -> None:
        """State one instance of a clause: the atom holds if it is the head, unless the body fails."""
        head = clause.head.at(values)
        atom = atom or head
        given = all_of([clause.condition.format(*values), *map(equal, head.arguments, atom.arguments)])
        positive = [self.false(premise.at(values)) for premise in clause.positive]
        negative = [all_of([when.format(*values), self.true(other.at(values))]) for when, other in clause.negative]
        self.assume(any_of([negation(given), *positive, *negative, self._name(atom)]))

    def _grid(self) -> list[str]:
        """What holds in every grid, for the cells at hand."""
        statements = []
        for cell in self.cells | self.other_cells:
            known = [inside(cell)]
            if self.counts_cells:
                first, last = _ends(label(cell))
                known += [any_of([one_cell(cell, first), one_cell(cell, last)]), negation(before(last, first))]
                known += [equal(label(end), label(cell)) for end in (first, last)]
            statements.append(implies(occupied(cell), all_of(known)))
        return statements


def _ends(edge: str) -> list[Cell]:
    return [(f"({end}_row {edge})", f"({end}_column {edge})") for end in ("first", "last")]
