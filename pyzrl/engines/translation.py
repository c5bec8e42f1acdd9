"""Translate the stratified, arithmetic-free part of ASP into pyDatalog clauses.

pyDatalog runs its program text through `exec`, so the text holds only names that are made here. Every
term of the rules or the grid reaches it as data. It has no nested terms either, so each atom of a body
becomes a flat `View`, and each head is built from the variables that a query returns.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from clingo import Symbol, SymbolType, ast

from pyzrl.rulesets.blame import unstratified
from pyzrl.rulesets.program import Rule, Signature, signature
from pyzrl.rulesets.strata import Clause, clauses, strata
from pyzrl.runtime.errors import InputError

__all__ = ["Query", "Stratum", "Term", "View", "compound", "number", "string", "substitute", "translate", "variables"]

#: A variable is a str. Anything else is a tuple that sorts as in ASP: (0, number), (1, constant),
#: (2, string), or (3, arity, name, *arguments).
Term = str | tuple["int | Term", ...]

_SIGNS = {
    ast.ComparisonOperator.Equal: "==",
    ast.ComparisonOperator.NotEqual: "!=",
    ast.ComparisonOperator.LessThan: "<",
    ast.ComparisonOperator.LessEqual: "<=",
    ast.ComparisonOperator.GreaterThan: ">",
    ast.ComparisonOperator.GreaterEqual: ">=",
}
_HARMLESS = (ast.ASTType.ShowSignature, ast.ASTType.ShowTerm, ast.ASTType.Defined, ast.ASTType.Program)


def number(value: int) -> Term:
    return 0, value


def string(value: str) -> Term:
    return 2, value


def compound(name: str, *arguments: Term) -> Term:
    return (3, len(arguments), name, *arguments) if arguments else (1, name)


def variables(term: Term | int) -> list[str]:
    """The named variables of a term, each once."""
    if isinstance(term, str):
        return [] if term == "_" else [term]
    parts = term[3:] if isinstance(term, tuple) else ()
    return list(dict.fromkeys(name for part in parts for name in variables(part)))


def substitute(term: Term, values: dict[str, Term]) -> Term:
    if isinstance(term, str):
        return values.get(term, term)
    return (*term[:3], *(substitute(part, values) for part in term[3:] if not isinstance(part, int)))


class View(NamedTuple):
    """The values of a pattern's variables in the atoms that match it, after a first column.

    That column is the round in which the atom was derived; atoms of earlier strata have round 0.
    """

    predicate: Signature
    pattern: Term


class Query(NamedTuple):
    """A pyDatalog predicate: for a round, the values of the variables of `head`."""

    name: str
    predicate: Signature
    head: Term
    recursive: bool


class Stratum(NamedTuple):
    text: str
    queries: list[Query]
    views: dict[View, str]
    constants: dict[Term, str]


def _refuse(rule: Rule, what: str) -> InputError:
    return InputError(f"{rule.spot}: pyDatalog cannot evaluate {what}; use --engine clingo")


class _Translator:
    def __init__(self, directives: Sequence[Rule]) -> None:
        self.count = 0
        self.defined: dict[str, Rule] = {}
        for rule in sorted(directives, key=lambda rule: not rule.is_built_in):
            if rule.statement.ast_type == ast.ASTType.Definition:
                self._define(rule)
            elif rule.statement.ast_type not in _HARMLESS:
                raise _refuse(rule, f"the statement `{rule.statement}`")

    def _define(self, rule: Rule) -> None:
        """As in clingo, an override replaces a default, and two of one kind clash."""
        name, earlier = rule.statement.name, self.defined.get(rule.statement.name)
        if earlier and earlier.statement.is_default == rule.statement.is_default:
            raise InputError(f"{rule.spot}: redefinition of constant {name}, which {earlier.place} defines")
        if not earlier or earlier.statement.is_default:
            self.defined[name] = rule

    def fresh(self, prefix: str) -> str:
        self.count += 1
        return f"{prefix}{self.count}"

    def term(self, node: ast.AST, rule: Rule, expanding: tuple[str, ...] = ()) -> Term:
        if node.ast_type == ast.ASTType.Variable:
            return str(node.name)
        if node.ast_type == ast.ASTType.Function and not node.external and (node.name or node.arguments):
            return compound(node.name, *(self.term(part, rule, expanding) for part in node.arguments))
        if node.ast_type == ast.ASTType.SymbolicTerm:
            symbol: Symbol = node.symbol
            if symbol.type == SymbolType.Number:
                return number(symbol.number)
            if symbol.type == SymbolType.String:
                return string(symbol.string)
            if symbol.type == SymbolType.Function:
                if symbol.name in expanding:
                    raise InputError(f"{rule.spot}: the constant {symbol.name} is defined by itself")
                if definition := self.defined.get(symbol.name):
                    return self.term(definition.statement.value, definition, (*expanding, symbol.name))
                return compound(symbol.name)
        raise _refuse(rule, f"the term `{node}` (it has no arithmetic and no intervals)")

    def comparisons(self, clause: Clause) -> Iterator[tuple[Term, str, Term]]:
        for literal in clause.rest:
            plain = literal.ast_type == ast.ASTType.Literal and literal.sign == ast.Sign.NoSign
            if not plain or literal.atom.ast_type != ast.ASTType.Comparison:
                raise _refuse(clause.rule, f"`{literal}`")
            left = self.term(literal.atom.term, clause.rule)
            for guard in literal.atom.guards:
                right = self.term(guard.term, clause.rule)
                yield left, _SIGNS[ast.ComparisonOperator(guard.comparison)], right
                left = right

    def clause(self, clause: Clause, head: ast.AST, group: set[Signature], into: Stratum) -> Iterator[str]:
        """One clause for each recursive premise, which comes first and is read from the last round only."""
        rule, values, tests = clause.rule, dict[str, Term](), []
        for left, sign, right in self.comparisons(clause):
            left, right = sorted(
                (substitute(left, values), substitute(right, values)),
                key=lambda x: sign == "==" and not isinstance(x, str),
            )
            if sign == "==" and isinstance(left, str) and left not in variables(right):
                values = {name: substitute(value, {left: right}) for name, value in values.items()} | {left: right}
            else:
                tests.append((left, sign, right))
        tests = [(substitute(left, values), sign, substitute(right, values)) for left, sign, right in tests]
        positive, negative, ((_, built),) = (
            [(signature(atom), substitute(self.term(atom, rule), values)) for atom in atoms]
            for atoms in (clause.positive, clause.negative, [head])
        )
        names = {name: self.fresh("X") for _, atom in positive for name in variables(atom)}
        used = [built, *(atom for _, atom in negative), *(side for test in tests for side in test[::2])]
        if unsafe := [name for term in used for name in variables(term) if name not in names]:
            raise _refuse(rule, f"a rule with the unsafe variable {unsafe[0]}")

        def literal(predicate: Signature, atom: Term, first: str) -> str:
            pattern = substitute(atom, {name: f"V{k}" for k, name in enumerate(variables(atom))})
            view = into.views.setdefault(View(predicate, pattern), self.fresh("view"))
            return f"{view}({','.join([first, *map(names.__getitem__, variables(atom))])})"

        def side(term: Term, body: list[str]) -> str:
            if isinstance(term, str) and term != "_":
                return names[term]
            if variables(term) or term == "_":
                raise _refuse(rule, "a comparison of compound terms")
            body.append(f"{into.constants.setdefault(term, self.fresh('constant'))}({(name := self.fresh('X'))})")
            return name

        recursive = [k for k, (predicate, _) in enumerate(positive) if predicate in group]
        for start in recursive or [-1]:
            body, bound, waiting = ["clock(Round)"], set[str](), dict(enumerate(positive))
            checks, denials = list(tests), list(negative)
            while True:
                for test in [test for test in checks if {*variables(test[0]), *variables(test[2])} <= bound]:
                    checks.remove(test)
                    body.append(f"({side(test[0], body)}{test[1]}{side(test[2], body)})")
                if not waiting:
                    break
                k = (
                    start
                    if start in waiting
                    else min(waiting, key=lambda k: _priority(variables(waiting[k][1]), bound))
                )
                predicate, atom = waiting.pop(k)
                body.append(literal(predicate, atom, "Round" if k == start else self.fresh("X")))
                bound.update(variables(atom))
            body += [f"~{literal(*denial, '0')}" for denial in denials]
            query = Query(self.fresh("query"), signature(head), built, bool(recursive))
            into.queries.append(query)
            answer = ["Round", *map(names.__getitem__, variables(built))]
            yield f"{query.name}({','.join(answer)}) <= {' & '.join(body)}"


def _priority(names: list[str], bound: set[str]) -> tuple[bool, bool]:
    """Filters first, then joins, then products."""
    return not bound.issuperset(names), bound.isdisjoint(names)


def translate(rules: Sequence[Rule], directives: Sequence[Rule]) -> list[Stratum]:
    """The program, a stratum at a time. Raises InputError for what is outside the fragment."""
    if fault := unstratified(rules):
        raise _refuse(fault.rule, f"this rule, which {fault.what}")
    translator, program, translated = _Translator(directives), clauses(rules), []
    for group in strata(program):
        stratum = Stratum("", [], {}, {})
        lines = [
            line
            for clause in program
            if clause.head is not None and signature(clause.head) in group
            for line in translator.clause(clause, clause.head, group, stratum)
        ]
        translated.append(stratum._replace(text="\n".join(lines)))
    return translated
