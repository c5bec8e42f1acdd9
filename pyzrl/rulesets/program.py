"""The rules of a source, read through clingo's AST, each with the name and cost of its mark."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from clingo import ast

from pyzrl.rulesets.source import Source
from pyzrl.runtime.errors import InputError

__all__ = [
    "Rule",
    "Signature",
    "atoms_in",
    "explain",
    "is_other_part",
    "mentioned",
    "parse",
    "plain_atom",
    "signature",
]

Signature = tuple[str, int]

# These hold for the whole program, in whichever part they stand.
_GLOBAL = (ast.ASTType.Program, ast.ASTType.Definition, ast.ASTType.Defined, ast.ASTType.ShowSignature)
_SPOT = re.compile(r"<(?:string|block)>:([0-9]+):([0-9]+)[-0-9:]*: (?:error: )?")


class Rule(NamedTuple):
    """One statement `head :- body.` An unmarked one has no name and costs nothing."""

    statement: ast.AST
    name: str | None
    cost: int
    place: str
    is_built_in: bool

    @property
    def spot(self) -> str:
        """`file:line:column`."""
        return f"{self.place}:{self.statement.location.begin.column}"


def explain(source: Source, messages: list[str]) -> InputError:
    """clingo's complaint about the joined text, told of the user's own files."""
    errors = [message for message in messages if ": error: " in message] or messages
    text = _SPOT.sub(lambda found: f"{source.place(int(found[1]))}:{found[2]}: ", errors[0].strip())
    spots = [(int(line), column) for line, column in _SPOT.findall(errors[0])]
    own = [(line, column) for line, column in spots if not source.is_built_in(line)]
    if own and own[0] != spots[0]:  # clingo starts with one of several statements that clash
        text = f"{source.place(own[0][0])}:{own[0][1]}: this clashes with a built-in file:\n{text}"
    if "redefinition of constant" in text:
        text += "\nTo replace a constant, write `#const NAME = VALUE. [override]`, once."
    return InputError(text.replace("unexpected #program", "unexpected end of file; is a full stop missing?"))


def is_other_part(statement: ast.AST) -> bool:
    """Whether the statement opens a `#program` part that clingo does not ground by itself."""
    return statement.ast_type == ast.ASTType.Program and (statement.name != "base" or len(statement.parameters) > 0)


def parse(source: Source) -> tuple[list[Rule], list[Rule]]:
    """The rules that are grounded, and the other statements that count. A mark belongs to the first rule below it."""
    statements: list[ast.AST] = []
    messages: list[str] = []
    try:
        ast.parse_string(source.text, statements.append, logger=lambda _, message: messages.append(message))
    except RuntimeError as error:
        raise explain(source, messages or [str(error)]) from None
    rules, others, marks = [], [], list(source.marks)
    grounded = True
    for statement in statements:
        line, last_line = statement.location.begin.line, statement.location.end.line
        if statement.ast_type == ast.ASTType.Program:
            grounded = not is_other_part(statement)
        entry = Rule(statement, None, 0, source.place(line), source.is_built_in(line))
        if statement.ast_type != ast.ASTType.Rule:
            if (grounded or statement.ast_type in _GLOBAL) and not source.is_between_files(line):
                others.append(entry)
            continue
        if marks and marks[0].line <= last_line:
            mark = marks.pop(0)
            if (marks and marks[0].line < line) or source.file_at(mark.line) != source.file_at(line):
                raise InputError(f"{source.place(mark.line)}:1: no rule follows the mark of {mark.name}")
            entry = entry._replace(name=mark.name, cost=mark.cost)
        if grounded:
            rules.append(entry)
    if marks:
        raise InputError(f"{source.place(marks[0].line)}:1: no rule follows the mark of {marks[0].name}")
    return rules, others


def plain_atom(literal: ast.AST, sign: ast.Sign = ast.Sign.NoSign) -> ast.AST | None:
    """The term p(...) of a literal that is just that atom, with the given sign."""
    if literal.ast_type != ast.ASTType.Literal or literal.sign != sign:
        return None
    atom = literal.atom
    if atom.ast_type != ast.ASTType.SymbolicAtom or atom.symbol.ast_type != ast.ASTType.Function:
        return None
    symbol: ast.AST = atom.symbol
    return symbol


def signature(atom: ast.AST) -> Signature:
    """The predicate of an atom."""
    return atom.name, len(atom.arguments)


def atoms_in(node: ast.AST) -> Iterator[ast.AST]:
    """Every positive atom anywhere inside a head or a body literal without pools."""
    if (atom := plain_atom(node)) is not None:
        yield atom
    elif node.ast_type != ast.ASTType.Literal or node.sign == ast.Sign.NoSign:
        for key in node.child_keys:
            child = getattr(node, key)
            for part in child if isinstance(child, ast.ASTSequence) else [child]:
                if part is not None:
                    yield from atoms_in(part)


class _Mentions(ast.Transformer):
    def __init__(self) -> None:
        self.atoms: list[ast.AST] = []

    def visit_SymbolicAtom(self, node: ast.AST) -> ast.AST:
        if node.symbol.ast_type == ast.ASTType.Function:
            self.atoms.append(node.symbol)
        return node


def mentioned(node: ast.AST) -> list[ast.AST]:
    """Every atom of a statement or a literal without pools, negated or not."""
    mentions = _Mentions()
    mentions(node)
    return mentions.atoms
