"""A program whose predicates have only rows, columns and labels as arguments.

Each predicate of the file is split by the shapes of its atoms: `walk(((1,2),(3,4)),((1,4),(3,2)),1)` belongs to a
predicate with eight numbers, and the same with 0 at the end to another. So constants, tuples and arithmetic on
constants never reach the solver. A clause has the variables `{0}`, `{1}`, ..., which `str.format` fills in.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from pyzrl.rule_proofs.formulas import FALSE, Cell, all_of, before, inside, label, negation, occupied, on_a_line
from pyzrl.rule_proofs.reading import Body, NotUnderstood, PlainClause, read
from pyzrl.rule_proofs.terms import (
    COLUMN,
    LABEL,
    ROW,
    Function,
    Operation,
    Term,
    Text,
    Unknown,
    Unreadable,
    Variable,
    compared,
    evaluated,
    is_number,
    parts,
    smt,
    variables,
)
from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.program import Rule
from pyzrl.runtime.clock import Clock

__all__ = ["Atom", "Clause", "Predicate", "Program"]

CELL = Function("", (Unknown(ROW), Unknown(COLUMN)))
EDGE = Unknown(LABEL)

_EQUATION = re.compile(r"\(= (\{[0-9]+\}) (\{[0-9]+\})\)")
_MOST_SHAPES = 40  # of one predicate
_LARGEST_SHAPE = 80  # terms
_MOST_CASES = 2000  # of one clause


@dataclass(eq=False)
class Predicate:
    """The atoms of one shape. An atom of the file is true if it is so in any shape that it fits."""

    shape: Function
    symbol: str
    clauses: list[Clause] = field(default_factory=list, repr=False)
    #: All that it depends on. That has the predicate itself if it is recursive.
    below: set[Predicate] = field(default_factory=set, repr=False)
    #: Whether it is defined from the facts without recursion.
    is_static: bool = False

    def __post_init__(self) -> None:
        self.name = self.shape.name
        self.signature = f"{self.name}/{len(self.shape.arguments)}"
        self.kinds = [part.kind for part in parts(self.shape) if isinstance(part, Unknown)]
        #: The positions of the arguments that are the row of a cell, with its column next.
        self.cell_places = [k for k, kinds in enumerate(pairwise(self.kinds)) if kinds == (ROW, COLUMN)]

    @property
    def is_on_two_cells(self) -> bool:
        return self.shape.arguments == (CELL, CELL)

    @property
    def is_on_edges(self) -> bool:
        return all(argument == EDGE for argument in self.shape.arguments)

    @property
    def is_on_a_pair(self) -> bool:
        """Whether it has two cells and no other unknown, however they are written."""
        return self.kinds == [ROW, COLUMN, ROW, COLUMN]


class Atom(NamedTuple):
    predicate: Predicate
    arguments: tuple[str, ...]

    def at(self, values: Sequence[str]) -> Atom:
        return Atom(self.predicate, tuple(argument.format(*values) for argument in self.arguments))

    @property
    def cells(self) -> list[Cell]:
        return [(self.arguments[k], self.arguments[k + 1]) for k in self.predicate.cell_places]

    @property
    def labels(self) -> list[str]:
        return [argument for argument, kind in zip(self.arguments, self.predicate.kinds, strict=True) if kind == LABEL]


@dataclass(eq=False)
class Clause:
    """The head holds if the condition and the positive atoms do, and no negative atom does under its own condition."""

    rule: Rule | None  # None for the facts of the grid
    size: int  # the number of variables
    head: Atom
    condition: str
    positive: tuple[Atom, ...] = ()
    negative: tuple[tuple[str, Atom], ...] = ()
    #: Variables that the condition makes equal. They only guide the guessing.
    equations: tuple[tuple[str, str], ...] = ()

    @property
    def atoms(self) -> list[Atom]:
        return [*self.positive, *(atom for _, atom in self.negative)]

    @property
    def wording(self) -> object:
        """It is equal for the same clause in two programs."""
        atoms = tuple((atom.predicate.shape, atom.arguments) for atom in (self.head, *self.atoms))
        return self.size, atoms, self.condition, tuple(condition for condition, _ in self.negative)


class _Case(NamedTuple):
    """A part of a body, with a shape chosen for each of its atoms."""

    values: dict[Variable, Term]
    size: int = 0
    conditions: tuple[str, ...] = ()
    atoms: tuple[Atom, ...] = ()

    def given(self, condition: str) -> _Case | None:
        return None if condition == FALSE else self._replace(conditions=(*self.conditions, condition))

    def knows(self, *terms: Term) -> bool:
        return all(variable in self.values for variable in variables(*terms))

    def can_match(self, pattern: Term) -> bool:
        return self.knows(*(part for part in parts(pattern) if isinstance(part, Operation)))


class Program:
    """Raises NotUnderstood unless the program is stratified, so that it has one answer set but for its constraints."""

    def __init__(self, rules: RuleSet, clock: Clock, prefix: str = "") -> None:
        """Two programs in one query need different prefixes."""
        self.rules, self._prefix = rules, prefix
        self._by_signature: dict[tuple[str, int], dict[Function, Predicate]] = {}
        self.predicates: list[Predicate] = []
        self._add_facts()
        plain = read(rules)
        known, cases = 0, list[tuple[PlainClause, _Case, Atom]]()
        while known < len(self.predicates):
            known = len(self.predicates)
            cases = [(clause, case, head) for clause in plain for case, head in self._heads(clause, clock)]
        for clause, case, head in cases:
            negative = tuple(self._negative(clause, case))
            equations = _EQUATION.findall(" ".join(one for one in case.conditions if one.startswith(("(=", "(and"))))
            flat = Clause(clause.rule, case.size, head, all_of(case.conditions), case.atoms, negative, tuple(equations))
            head.predicate.clauses.append(flat)
        self._find_dependencies()

    def named(self, name: str, arity: int) -> list[Predicate]:
        return list(self._by_signature.get((name, arity), {}).values())

    @property
    def clauses(self) -> list[Clause]:
        return [clause for predicate in self.predicates for clause in predicate.clauses]

    def _predicate(self, shape: Function) -> Predicate:
        shapes = self._by_signature.setdefault((shape.name, len(shape.arguments)), {})
        if shape not in shapes:
            if len(shapes) == _MOST_SHAPES or len(list(parts(shape))) > _LARGEST_SHAPE:
                raise Unreadable("a head that takes too many different constants or forms")
            word = re.sub(r"\W", "_", shape.name)
            shapes[shape] = Predicate(shape, f"{self._prefix}{word}.{len(self.predicates)}")
            self.predicates.append(shapes[shape])
        return shapes[shape]

    def _add_facts(self) -> None:
        row, column, p, q = Unknown(ROW), Unknown(COLUMN), ("{0}", "{1}"), ("{2}", "{3}")
        corners = [inside(("{0}", "{2}")), inside(("{1}", "{3}"))]
        facts = {
            Function("cell", (row, column, EDGE)): [f"(= {{2}} {label(p)})", occupied(p)],
            Function("cell", (row, column, Function("hole"))): [inside(p), negation(occupied(p))],
            Function("line", (row, column, row, column)): [inside(p), inside(q), on_a_line(p, q), before(p, q)],
            Function("rectangle", (row, row, column, column)): [*corners, "(< {0} {1})", "(< {2} {3})"],
        }
        for shape, conditions in facts.items():
            predicate = self._predicate(shape)
            head = Atom(predicate, tuple(f"{{{k}}}" for k in range(len(predicate.kinds))))
            predicate.clauses.append(Clause(None, len(head.arguments), head, all_of(conditions)))

    def _heads(self, clause: PlainClause, clock: Clock) -> list[tuple[_Case, Atom]]:
        found = []
        try:
            for case in self._cases(clause.body, _Case({}), clock):
                if not case.knows(clause.head, *clause.body.negative):
                    raise Unreadable("a variable that no positive atom binds")
                is_on_edges = clause.head.name in ("identified", "orthogonal")
                if is_on_edges and any(isinstance(term, Text) for term in clause.head.arguments):
                    raise Unreadable("a string in the place of a label")
                arguments: list[str] = []
                shape = tuple(_shape(evaluated(term, case.values), arguments) for term in clause.head.arguments)
                found.append((case, Atom(self._predicate(Function(clause.head.name, shape)), tuple(arguments))))
                if len(found) > _MOST_CASES:
                    raise Unreadable("too many cases")
        except Unreadable as error:
            raise NotUnderstood(clause.rule, str(error)) from None
        except RecursionError:
            raise NotUnderstood(clause.rule, "too long a body, or a term that is nested too deeply") from None
        return found

    def _cases(self, body: Body, case: _Case, clock: Clock) -> Iterator[_Case]:
        clock.check()
        if not (body.positive or body.comparisons or body.intervals):
            yield case
            return
        rest, cases = self._step(body, case)
        for further in cases:
            if further is not None:
                yield from self._cases(rest, further, clock)

    def _step(self, body: Body, case: _Case) -> tuple[Body, Iterable[_Case | None]]:
        """Take one literal off the body, and give the cases in which it holds."""
        for k, (sign, left, right) in enumerate(body.comparisons):
            rest = replace(body, comparisons=body.comparisons[:k] + body.comparisons[k + 1 :])
            if case.knows(left, right):
                return rest, [case.given(compared(sign, evaluated(left, case.values), evaluated(right, case.values)))]
            for pattern, term in ((left, right), (right, left)):
                if sign == "=" and case.knows(term) and case.can_match(pattern):
                    return rest, [_matched(pattern, evaluated(term, case.values), case)]
        for k, (variable, *ends) in enumerate(body.intervals):
            if case.knows(*ends):
                low, high = (evaluated(end, case.values) for end in ends)
                if not (isinstance(low, int) and isinstance(high, int)) or high - low > _MOST_SHAPES:
                    raise Unreadable("an interval that is long, or whose ends are not constants")
                rest = replace(body, intervals=body.intervals[:k] + body.intervals[k + 1 :])
                return rest, [_matched(variable, number, case) for number in range(low, high + 1)]
        for k, atom in enumerate(body.positive):
            if case.can_match(atom):
                rest = replace(body, positive=body.positive[:k] + body.positive[k + 1 :])
                return rest, [_joined(atom, shape, case) for shape in self.named(atom.name, len(atom.arguments))]
        raise Unreadable("a variable that only arithmetic or a comparison binds")

    def _negative(self, clause: PlainClause, case: _Case) -> Iterator[tuple[str, Atom]]:
        try:
            for atom in clause.body.negative:
                evaluated(atom, case.values)  # clingo drops the instance if this is undefined
                for predicate in self.named(atom.name, len(atom.arguments)):
                    if (found := _joined(atom, predicate, _Case(case.values, case.size))) is not None:
                        yield all_of(found.conditions), found.atoms[0]
        except Unreadable as error:
            raise NotUnderstood(clause.rule, str(error)) from None

    def _find_dependencies(self) -> None:
        for clause in self.clauses:
            clause.head.predicate.below.update(atom.predicate for atom in clause.atoms)
        for middle in self.predicates:
            for predicate in self.predicates:
                if middle in predicate.below:
                    predicate.below |= middle.below
        for predicate in self.predicates:
            predicate.is_static = not any(lower in lower.below for lower in predicate.below)
        in_cycles = [
            clause.rule
            for clause in self.clauses
            if clause.rule and any(clause.head.predicate in atom.predicate.below for _, atom in clause.negative)
        ]
        if in_cycles:
            rule = min(in_cycles, key=lambda rule: rule.is_built_in)
            raise NotUnderstood(rule, "a cycle through negation, and so perhaps no answer set or several")


def _shape(value: Term, arguments: list[str]) -> Term:
    """The value with its unknowns taken out, into the list. A pair of numbers is a cell, even if they are constants."""
    if isinstance(value, Unknown):
        arguments.append(value.name)
        return Unknown(value.kind)
    if not isinstance(value, Function):
        return value
    if not value.name and len(value.arguments) == 2 and all(map(is_number, value.arguments)):
        arguments += map(smt, value.arguments)
        return CELL
    return Function(value.name, tuple(_shape(argument, arguments) for argument in value.arguments))


def _matched(pattern: Term, value: Term, case: _Case) -> _Case | None:
    """The case in which a pattern has a value."""
    if case.knows(pattern):
        return case.given(compared("=", evaluated(pattern, case.values), value))
    if isinstance(pattern, Variable):
        return case._replace(values=case.values | {pattern: value})
    if not (isinstance(pattern, Function) and isinstance(value, Function)):
        return None
    if pattern.name != value.name or len(pattern.arguments) != len(value.arguments):
        return None
    for inner_pattern, inner_value in zip(pattern.arguments, value.arguments, strict=True):
        if (further := _matched(inner_pattern, inner_value, case)) is None:
            return None
        case = further
    return case


def _joined(atom: Function, predicate: Predicate, case: _Case) -> _Case | None:
    """The case in which an atom of a body has the shape of this predicate."""
    size, arguments = case.size, []

    def filled(shape: Term, pattern: Term | None) -> Term:
        """A value of this shape. It takes what the pattern already has, and new variables elsewhere."""
        nonlocal size
        if isinstance(pattern, Variable | Operation):
            pattern = evaluated(pattern, case.values) if case.knows(pattern) else None
        if isinstance(shape, Function):
            inner: Sequence[Term | None] = [None] * len(shape.arguments)
            if isinstance(pattern, Function) and len(pattern.arguments) == len(inner):
                inner = pattern.arguments
            return Function(shape.name, tuple(map(filled, shape.arguments, inner)))
        if not isinstance(shape, Unknown):
            return shape
        if not isinstance(pattern, int | Unknown) or is_number(pattern) != is_number(shape):
            pattern, size = Unknown(shape.kind, f"{{{size}}}"), size + 1
        arguments.append(smt(pattern))
        return pattern

    value = filled(predicate.shape, atom)
    return _matched(atom, value, case._replace(size=size, atoms=(*case.atoms, Atom(predicate, tuple(arguments)))))
