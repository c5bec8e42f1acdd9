"""A rule file as plain clauses. Whatever is not listed here is refused, with its rule.

Pools are multiplied out and constants replaced. An anonymous variable under `not`, `not not`, a conditional literal and
a count each become a helper predicate. That keeps their meaning in a stratified program, and no other is accepted.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, count

import clingo
from clingo import ast

from pyzrl.rule_proofs.terms import Function, Operation, Term, Text, Unreadable, Variable, evaluated, variables
from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.program import Rule, explain

__all__ = ["CONSTRAINT", "Body", "NotUnderstood", "PlainClause", "read"]

#: The head that a constraint is given.
CONSTRAINT = "#constraint"

_Type = ast.ASTType
_HARMLESS = (_Type.Program, _Type.Definition, _Type.Defined, _Type.ShowSignature, _Type.ShowTerm, _Type.Comment)
_ENGINES_OWN = ("_label", "_edge")
_READ_BY_NAME = ("hole", "admissible", "not_admissible")
_LARGEST_COUNT = 3
_SIGNS = {
    ast.ComparisonOperator.Equal: "=",
    ast.ComparisonOperator.NotEqual: "!=",
    ast.ComparisonOperator.LessThan: "<",
    ast.ComparisonOperator.LessEqual: "<=",
    ast.ComparisonOperator.GreaterThan: ">",
    ast.ComparisonOperator.GreaterEqual: ">=",
}
_OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_BINARY = {
    ast.BinaryOperator.Plus: "+",
    ast.BinaryOperator.Minus: "-",
    ast.BinaryOperator.Multiplication: "*",
    ast.BinaryOperator.Division: "/",
    ast.BinaryOperator.Modulo: "\\",
    ast.BinaryOperator.XOr: "^",
    ast.BinaryOperator.And: "&",
    ast.BinaryOperator.Or: "?",
}
_UNARY = {ast.UnaryOperator.Minus: "minus", ast.UnaryOperator.Absolute: "abs"}


class NotUnderstood(Exception):
    """A statement that the translation does not cover."""

    def __init__(self, rule: Rule, what: str) -> None:
        super().__init__(f"it has {what}, which the prover does not cover")
        self.rule = rule


@dataclass
class Body:
    positive: list[Function] = field(default_factory=list)
    negative: list[Function] = field(default_factory=list)
    comparisons: list[tuple[str, Term, Term]] = field(default_factory=list)
    intervals: list[tuple[Variable, Term, Term]] = field(default_factory=list)

    def binding_part(self) -> Body:
        """A copy of what gives the variables their values."""
        return Body(list(self.positive), [], list(self.comparisons), list(self.intervals))

    def bound(self) -> tuple[Variable, ...]:
        sides = [side for _, *sides in self.comparisons for side in sides]
        return tuple(variables(*self.positive, *sides, *(variable for variable, _, _ in self.intervals)))


@dataclass
class PlainClause:
    rule: Rule
    head: Function
    body: Body


def read(rules: RuleSet) -> list[PlainClause]:
    """Raises NotUnderstood, or InputError if clingo itself rejects the file."""
    for directive in rules.directives:
        if directive.statement.ast_type not in _HARMLESS:
            raise NotUnderstood(directive, "a directive that can change the answer sets")
    _require_safe(rules)
    constants = _constants(rules.directives)
    clauses = []
    for number, rule in enumerate(rules.rules):
        try:
            clauses += _Reader(rule, number, constants).clauses()
        except Unreadable as error:
            raise NotUnderstood(rule, str(error)) from None
        except RecursionError:
            raise NotUnderstood(rule, "a term that is nested too deeply") from None
    return clauses


def _require_safe(rules: RuleSet) -> None:
    """clingo checks the program, and grounds none of it."""
    messages: list[str] = []
    control = clingo.Control(logger=lambda _, message: messages.append(message))
    try:
        control.add("base", [], rules.text)
        control.ground([])
    except RuntimeError as error:
        raise explain(rules.source, messages or [str(error)]) from None


def _constants(directives: Iterable[Rule]) -> dict[str, ast.AST]:
    found: dict[str, ast.AST] = {}
    for directive in directives:
        statement = directive.statement
        if statement.ast_type == _Type.Definition:
            if statement.name in _READ_BY_NAME:
                raise NotUnderstood(directive, f"a new meaning for `{statement.name}`")
            if statement.name not in found or not statement.is_default:
                found[statement.name] = statement.value
    return found


def _nodes(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for key in node.child_keys:
        child = getattr(node, key)
        for part in child if isinstance(child, ast.ASTSequence) else [child]:
            if part is not None:
                yield from _nodes(part)


def _is_nested(literal: ast.AST) -> bool:
    """Whether a literal of a body can have variables of its own."""
    if literal.ast_type == _Type.ConditionalLiteral:
        return True
    return literal.atom.ast_type in (_Type.BodyAggregate, _Type.Aggregate)


def _is_anonymous(node: ast.AST) -> bool:
    return bool(node.ast_type == _Type.Variable and node.name == "_")


class _Reader:
    """The clauses of one rule, and of the helpers that it needs."""

    def __init__(self, rule: Rule, number: int, constants: dict[str, ast.AST]) -> None:
        self._rule, self._constants = rule, constants
        self._helper_names = (f"#helper {number}.{k}" for k in count())
        self._fresh = (Variable(f"#{k}") for k in count())
        self._clauses: list[PlainClause] = []

    def clauses(self) -> list[PlainClause]:
        for literal in filter(_is_nested, self._rule.statement.body):
            if any(node.ast_type in (_Type.Pool, _Type.Interval) for node in _nodes(literal)):
                raise Unreadable("a pool or an interval inside a condition or an aggregate")
        for statement in self._rule.statement.unpool():
            body = Body()
            head = self._head(statement.head, body)
            for literal in statement.body:
                if not _is_nested(literal):
                    self._literal(literal, body)
            outer = body.binding_part()
            for literal in filter(_is_nested, statement.body):
                if literal.ast_type == _Type.ConditionalLiteral:
                    body.negative.append(self._exception_to(literal, outer))
                else:
                    self._count(literal, outer, body)
            self._clauses.append(PlainClause(self._rule, head, body))
        return self._clauses

    def _head(self, head: ast.AST, body: Body) -> Function:
        if head.ast_type == _Type.Literal and head.sign == ast.Sign.NoSign:
            if head.atom.ast_type == _Type.BooleanConstant and not head.atom.value:
                return Function(CONSTRAINT)
            if head.atom.ast_type == _Type.SymbolicAtom:
                atom = self._atom(head.atom, body)
                if (atom.name, len(atom.arguments)) == ("cell", 3):
                    raise Unreadable("a head that adds to the cells of the grid")
                return atom
        raise Unreadable("a choice, a disjunction or another head that is not one atom")

    def _helper(self, arguments: Iterable[Term], body: Body) -> Function:
        head = Function(next(self._helper_names), tuple(arguments))
        self._clauses.append(PlainClause(self._rule, head, body))
        return head

    def _literal(self, literal: ast.AST, body: Body, *, negated: bool = False) -> None:
        """Add a literal to a body, or its negation."""
        atom, is_positive = literal.atom, (literal.sign == ast.Sign.Negation) == negated
        if atom.ast_type == _Type.BooleanConstant:
            body.comparisons.append(("=" if bool(atom.value) == is_positive else "!=", 0, 0))
        elif atom.ast_type == _Type.Comparison:
            self._comparison(atom, body, is_positive)
        elif atom.ast_type != _Type.SymbolicAtom:
            raise Unreadable("a theory atom")
        elif literal.sign == ast.Sign.NoSign and not negated:
            body.positive.append(self._atom(atom, body))
        else:
            found = self._atom(atom, body)
            if any(map(_is_anonymous, _nodes(atom))):
                if any(node.ast_type == _Type.Interval for node in _nodes(atom)):
                    raise Unreadable("an interval beside an anonymous variable under `not`")
                named = [variable for variable in variables(found) if not variable.name.startswith("#")]
                found = self._helper(named, Body([found]))
            if is_positive:  # it must not support the head, so it stays under two negations
                absent = body.binding_part()
                absent.negative.append(found)
                found = self._helper(absent.bound(), absent)
                if not set(variables(*absent.negative)) <= set(absent.bound()):
                    raise Unreadable("a double negation before the atoms that bind its variables")
            body.negative.append(found)

    def _comparison(self, atom: ast.AST, body: Body, is_positive: bool) -> None:
        if len(atom.guards) > 1 and not is_positive:
            raise Unreadable("a chain of comparisons under `not`")
        if len(atom.guards) > 1 and any(
            node.ast_type == _Type.Interval or _is_anonymous(node) for node in _nodes(atom)
        ):
            raise Unreadable("an interval or an anonymous variable in a chain of comparisons")
        left = self._term(atom.term, body)
        for guard in atom.guards:
            sign, right = _SIGNS[ast.ComparisonOperator(guard.comparison)], self._term(guard.term, body)
            body.comparisons.append((sign if is_positive else _OPPOSITE[sign], left, right))
            left = right

    def _under(self, condition: Iterable[ast.AST], outer: Body) -> Body:
        body = outer.binding_part()
        for literal in condition:
            self._literal(literal, body)
        return body

    def _exception_to(self, conditional: ast.AST, outer: Body) -> Function:
        """An atom that says that the condition holds somewhere without the literal."""
        body = self._under(conditional.condition, outer)
        names = {node.name for node in _nodes(conditional.literal) if node.ast_type == _Type.Variable}
        if not names <= {variable.name for variable in body.bound()}:
            raise Unreadable("a conditional literal with a variable that its condition does not bind")
        self._literal(conditional.literal, body, negated=True)
        return self._helper(outer.bound(), body)

    def _count(self, literal: ast.AST, outer: Body, body: Body) -> None:
        aggregate = literal.atom
        is_count = aggregate.ast_type == _Type.BodyAggregate and aggregate.function == ast.AggregateFunction.Count
        if not is_count or literal.sign != ast.Sign.NoSign:
            raise Unreadable("an aggregate other than a plain #count")
        name, context = next(self._helper_names), outer.bound()
        for element in aggregate.elements:
            condition = self._under(element.condition, outer)
            counted = Function("", tuple(self._term(term, condition) for term in element.terms))
            self._clauses.append(PlainClause(self._rule, Function(name, (*context, counted)), condition))

        def at_least(number: int) -> Function:
            members = [next(self._fresh) for _ in range(number)]
            several = outer.binding_part()
            several.positive += [Function(name, (*context, member)) for member in members]
            several.comparisons += [("!=", one, other) for one, other in combinations(members, 2)]
            return self._helper(context, several)

        for guard, is_left in ((aggregate.left_guard, True), (aggregate.right_guard, False)):
            if guard is None:
                continue
            sign, term = _SIGNS[ast.ComparisonOperator(guard.comparison)], self._term(guard.term, body)
            sign, bound = _MIRRORED[sign] if is_left else sign, None if variables(term) else evaluated(term, {})
            if sign == "!=" or not isinstance(bound, int) or not 0 <= bound <= _LARGEST_COUNT:
                raise Unreadable(f"a #count that is not bounded by a number from 0 to {_LARGEST_COUNT}")
            if sign in ("=", ">=", ">"):
                body.positive.append(at_least(bound + (sign == ">")))
            if sign in ("=", "<=", "<"):
                body.negative.append(at_least(bound + (sign != "<")))

    def _atom(self, atom: ast.AST, body: Body) -> Function:
        symbol = atom.symbol
        if symbol.ast_type != _Type.Function or symbol.external:
            raise Unreadable("classical negation")
        if symbol.name in _ENGINES_OWN:
            raise Unreadable(f"the predicate `{symbol.name}` of pyzrl's own questions")
        if not symbol.arguments and symbol.name in self._constants:
            raise Unreadable(f"an atom with the name of the constant `{symbol.name}`")
        return Function(symbol.name, tuple(self._term(argument, body) for argument in symbol.arguments))

    def _term(self, term: ast.AST, body: Body) -> Term:
        kind = term.ast_type
        if kind == _Type.Variable:
            return next(self._fresh) if term.name == "_" else Variable(term.name)
        if kind == _Type.SymbolicTerm:
            return self._symbol(term.symbol, body)
        if kind == _Type.Function and not term.external and (term.arguments or term.name not in self._constants):
            return Function(term.name, tuple(self._term(argument, body) for argument in term.arguments))
        if kind == _Type.Interval:
            variable = next(self._fresh)
            body.intervals.append((variable, self._term(term.left, body), self._term(term.right, body)))
            return variable
        if kind == _Type.UnaryOperation and (sign := _UNARY.get(ast.UnaryOperator(term.operator_type))):
            return Operation(sign, (self._term(term.argument, body),))
        if kind == _Type.BinaryOperation and (sign := _BINARY.get(ast.BinaryOperator(term.operator_type))):
            return Operation(sign, (self._term(term.left, body), self._term(term.right, body)))
        raise Unreadable(f"the term `{term}`")

    def _symbol(self, symbol: clingo.Symbol, body: Body) -> Term:
        if symbol.type == clingo.SymbolType.Number:
            return symbol.number
        if symbol.type == clingo.SymbolType.String:
            return Text(symbol.string)
        if symbol.type != clingo.SymbolType.Function or symbol.arguments or symbol.negative:
            raise Unreadable(f"the term `{symbol}`")
        if symbol.name in self._constants:
            return self._term(self._constants[symbol.name], body)
        return Function(symbol.name)
