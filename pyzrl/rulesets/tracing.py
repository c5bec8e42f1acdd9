"""Make clingo list the instances of the rules, whatever those rules are.

The grounder forgets why it derived a fact. So each rule `head :- body` that takes part in a derivation
gets a shadow, `#show (number, head, premises) : body`. Its premises are the atoms of the body that are
derived in their turn; the rest of the body is a side condition. Of a user's side conditions the shadow also shows those
with four arguments, since they may be rectangles.
"""

import os
from typing import NamedTuple

from clingo import ast

from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.program import Rule, Signature, atoms_in, plain_atom, signature
from pyzrl.runtime.errors import InputError

__all__ = ["Shadow", "shadows"]

_ON_CELLS = {("settled", 2), ("certified", 2), ("same", 2), ("perp", 2)}
_ON_EDGES = {("identified", 1), ("orthogonal", 2), ("merged", 2)}

# These say of a pair only what their premise said already, so they are no step of a proof.
_RESTATEMENTS = {
    "settled(Q,P) :- settled(P,Q).",
    "certified(P,Q) :- settled(P,Q); P < Q.",
    "same(P,Q) :- certified(P,Q); halves(P,Q).",
    "perp(P,Q) :- certified(P,Q); not halves(P,Q).",
}


class Shadow(NamedTuple):
    """A rule as text: its head and premises, and its whole body. An unmarked rule is named by its place.

    The last `beside` of the atoms are side conditions.
    """

    name: str
    cost: int
    atoms: list[str]
    body: list[str]
    beside: int


class _Pin(ast.Transformer):
    """Give each `_` and each interval in a premise a variable, so that the shadow shows its value."""

    def __init__(self) -> None:
        self.count = 0
        self.equations: list[str] = []

    def _fresh(self, node: ast.AST) -> ast.AST:
        self.count += 1
        return ast.Variable(node.location, f"_Pinned{self.count}")

    def visit_Variable(self, node: ast.AST) -> ast.AST:
        return self._fresh(node) if node.name == "_" else node

    def visit_Interval(self, node: ast.AST) -> ast.AST:
        variable = self._fresh(node)
        self.equations.append(f"{variable} = {node}")
        return variable


class _Plain(NamedTuple):
    rule: Rule
    statement: ast.AST
    heads: set[Signature]
    needs: set[Signature]


def _closed(start: set[Signature], links: list[tuple[set[Signature], set[Signature]]]) -> set[Signature]:
    found = set(start)
    while new := {x for source, targets in links if source & found for x in targets} - found:
        found |= new
    return found


def shadows(rules: RuleSet) -> list[Shadow]:
    """One shadow for each rule that a derivation can use."""
    plain = [
        _Plain(
            rule,
            statement,
            set(map(signature, atoms_in(statement.head))),
            {signature(atom) for literal in statement.body for atom in atoms_in(literal)},
        )
        for rule in rules.rules
        for statement in rule.statement.unpool()
    ]
    goals = _ON_CELLS if rules.is_built_in else _ON_CELLS | _ON_EDGES
    marked = {head for entry in plain if entry.rule.name for head in entry.heads}
    derived = _closed(goals | marked, [(entry.needs, entry.heads) for entry in plain])
    traced = derived & _closed(goals, [(entry.heads, entry.needs) for entry in plain])
    return [
        _shadow(entry, traced, not (rules.is_built_in or (entry.rule.is_built_in and entry.heads <= goals)))
        for entry in plain
        if entry.heads & traced and (entry.rule.name or str(entry.statement) not in _RESTATEMENTS)
    ]


def _shadow(entry: _Plain, traced: set[Signature], with_rectangles: bool) -> Shadow:
    rule, head = entry.rule, plain_atom(entry.statement.head)
    if head is None:
        raise InputError(f"{rule.place}: no derivation can be read from a rule whose head is not one atom")
    atoms, body, pin = [str(head)], [], _Pin()
    beside: list[str] = []
    for literal in entry.statement.body:
        atom, text = plain_atom(literal), str(literal)
        if atom is not None and (signature(atom) in traced or (with_rectangles and len(atom.arguments) == 4)):
            text = str(pin(atom)) if "_" in text or ".." in text else text
            (atoms if signature(atom) in traced else beside).append(text)
        elif atom is None and traced & set(map(signature, atoms_in(literal))):
            raise InputError(f"{rule.place}: no derivation can be read from a premise inside `{literal}`")
        body.append(text)
    name = rule.name or os.path.basename(rule.place)
    return Shadow(name, rule.cost, atoms + beside, body + pin.equations, len(beside))
