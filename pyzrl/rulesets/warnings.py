"""What is suspect in a user's rules although they run: each of these makes a rule do nothing, in silence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches

from clingo import ast

from pyzrl.rulesets.program import Rule, Signature, atoms_in, is_other_part, mentioned, signature
from pyzrl.rulesets.source import Source

__all__ = ["passed_on", "suspicions"]

_FACTS = {("cell", 3), ("line", 4), ("rectangle", 4)}
_READ_BY_PYZRL = {("admissible", 0), ("not_admissible", 0), ("identified", 1), ("orthogonal", 2), ("merged", 2)}
_READ_BY_PYZRL |= {("settled", 2), ("certified", 2), ("same", 2), ("perp", 2), ("violated", 2)}
_MOST = 20


def _made_and_used(statement: ast.AST) -> tuple[list[ast.AST], list[ast.AST]]:
    atoms = mentioned(statement)
    made: list[ast.AST] = []
    if statement.ast_type == ast.ASTType.External:
        made = atoms[:1]
    elif statement.ast_type == ast.ASTType.Rule:
        made = list(_head_atoms(statement.head))
    places = {atom.location for atom in made}
    return made, [atom for atom in atoms if atom.location not in places]


def _head_atoms(head: ast.AST) -> Iterator[ast.AST]:
    """The atoms that a head derives, without those of its conditions."""
    if head.ast_type == ast.ASTType.Literal:
        yield from atoms_in(head)
    elif head.ast_type != ast.ASTType.TheoryAtom:
        for element in head.elements:
            conditional = element.condition if head.ast_type == ast.ASTType.HeadAggregate else element
            yield from atoms_in(conditional.literal)


def _hint(predicate: Signature, others: set[Signature]) -> str:
    name, _ = predicate
    near = [name] if any(name == other for other, _ in others) else get_close_matches(name, [x for x, _ in others], 1)
    meant = " or ".join(f"{other}/{arity}" for other, arity in sorted(others) if other in near)
    return f"; is {meant} meant?" if meant else ""


def suspicions(source: Source, statements: Sequence[Rule]) -> Iterator[str]:
    """Predicates that no rule derives or that nothing reads, and program parts that are never grounded."""
    made: dict[Signature, ast.Position] = {}
    used: dict[Signature, ast.Position] = {}
    declared: set[Signature] = set()

    def at(position: ast.Position) -> str:
        return f"{source.place(position.line)}:{position.column}: warning:"

    for node in (rule.statement for rule in statements):
        if is_other_part(node):
            yield f"{at(node.location.begin)} only the part `base` is run, so the rules of `{node}` do nothing"
        elif node.ast_type == ast.ASTType.Defined:
            declared.add((node.name, node.arity))
        elif node.ast_type == ast.ASTType.ShowSignature and node.name and node.positive:
            used.setdefault((node.name, node.arity), node.location.begin)
        for plain in node.unpool():
            for atoms, found in zip(_made_and_used(plain), (made, used), strict=True):
                for atom in atoms:
                    found.setdefault(signature(atom), atom.location.begin)
    given, read = {*made, *_FACTS, *declared}, {*used, *_READ_BY_PYZRL}
    for (name, arity), position in used.items():
        if (name, arity) not in given:
            yield f"{at(position)} {name}/{arity} does not occur in any rule head{_hint((name, arity), given)}"
    for (name, arity), position in made.items():
        if (name, arity) not in read and (hint := _hint((name, arity), read)):
            yield f"{at(position)} {name}/{arity} is derived but never used{hint}"


def passed_on(source: Source, messages: Iterable[str]) -> list[str]:
    """What clingo said while it grounded the user's own lines, told of the user's own files."""
    warnings = []
    for message in messages:
        found = re.match(r"<\w+>:([0-9]+):([0-9]+)[-0-9:]*: (?:info|warning): (.*)", message, re.DOTALL)
        if found and int(found[1]) <= source.text.count("\n"):
            warnings.append(f"{source.place(int(found[1]))}:{found[2]}: warning: {' '.join(found[3].split())}")
    return list(dict.fromkeys(warnings))[:_MOST]
