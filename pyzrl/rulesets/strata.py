"""Which predicates depend on which."""

from collections.abc import Sequence
from typing import NamedTuple

from clingo import ast

from pyzrl.rulesets.program import Rule, Signature, plain_atom, signature

__all__ = ["Clause", "clauses", "strata"]


class Clause(NamedTuple):
    """A rule without pools. `head` is None unless it is one atom."""

    rule: Rule
    head: ast.AST | None
    positive: list[ast.AST]
    negative: list[ast.AST]
    rest: list[ast.AST]


def clauses(rules: Sequence[Rule]) -> list[Clause]:
    """The rules with their pools multiplied out and their bodies sorted by kind."""
    found = []
    for rule in rules:
        for statement in rule.statement.unpool():
            clause = Clause(rule, plain_atom(statement.head), [], [], [])
            for literal in statement.body:
                if (atom := plain_atom(literal)) is not None:
                    clause.positive.append(atom)
                elif (atom := plain_atom(literal, ast.Sign.Negation)) is not None:
                    clause.negative.append(atom)
                else:
                    clause.rest.append(literal)
            found.append(clause)
    return found


def strata(program: Sequence[Clause]) -> list[set[Signature]]:
    """The sets of mutually recursive predicates, each after all that it depends on."""
    below: dict[Signature, set[Signature]] = {}
    for clause in program:
        if clause.head is not None:
            head = signature(clause.head)
            below.setdefault(head, {head}).update(map(signature, clause.positive + clause.negative))
    for middle in below:
        for reached in below.values():
            if middle in reached:
                reached |= below[middle]
    groups = {frozenset(q for q in below[p] if p in below.get(q, ())): len(below[p]) for p in below}
    return [set(group) for group in sorted(groups, key=groups.__getitem__)]
