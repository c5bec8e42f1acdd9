"""ASP terms, and what clingo's comparisons and arithmetic say of them.

A value is a term without variables or operations. It may have unknowns, each of which stands for a row, a column or
the label of an edge. Conditions on unknowns are formulas of SMT-LIB.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from pyzrl.rule_proofs.formulas import FALSE, TRUE, all_of, any_of, equal, negation, numeral

__all__ = [
    "COLUMN",
    "LABEL",
    "ROW",
    "Function",
    "Operation",
    "Term",
    "Text",
    "Unknown",
    "Unreadable",
    "Variable",
    "compared",
    "evaluated",
    "is_number",
    "parts",
    "smt",
    "variables",
]

ROW, COLUMN, LABEL = "row", "column", "label"


class Unreadable(Exception):
    """Something that the translation does not cover. The message goes on from "it has"."""


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Text:
    string: str


@dataclass(frozen=True)
class Function:
    """Also an atom, a constant (no arguments) or a tuple (no name)."""

    name: str
    arguments: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Operation:
    sign: str
    arguments: tuple[Term, ...]


@dataclass(frozen=True)
class Unknown:
    kind: str
    name: str = ""


Term = int | Variable | Text | Function | Operation | Unknown

_ARITHMETIC: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "\\": operator.mod,
    "^": operator.xor,
    "&": operator.and_,
    "?": operator.or_,
    "minus": operator.neg,
    "abs": abs,
}


def parts(term: Term) -> Iterator[Term]:
    """The term and all inside it, from left to right."""
    yield term
    if isinstance(term, Function | Operation):
        for argument in term.arguments:
            yield from parts(argument)


def variables(*terms: Term) -> list[Variable]:
    return list(dict.fromkeys(part for term in terms for part in parts(term) if isinstance(part, Variable)))


def is_number(value: Term) -> bool:
    return isinstance(value, int) or (isinstance(value, Unknown) and value.kind != LABEL)


def smt(value: Term) -> str:
    """A number or an unknown, for the solver."""
    if isinstance(value, Unknown):
        return value.name
    if isinstance(value, int):
        return numeral(value)
    raise TypeError(f"{value} is no number")


def evaluated(term: Term, values: Mapping[Variable, Term]) -> Term:
    """The value of a term whose variables all have one."""
    if isinstance(term, Variable):
        return values[term]
    if isinstance(term, Function):
        return Function(term.name, tuple(evaluated(argument, values) for argument in term.arguments))
    if not isinstance(term, Operation):
        return term
    numbers = [value for argument in term.arguments if isinstance(value := evaluated(argument, values), int)]
    if len(numbers) < len(term.arguments):
        raise Unreadable("arithmetic on a row, a column or something that is no number")
    if term.sign in ("/", "\\") and (numbers[0] < 0 or numbers[1] <= 0):
        raise Unreadable("a division by 0 or with a negative number")
    result = _ARITHMETIC[term.sign](*numbers)
    if abs(result) >= 1 << 31:
        raise Unreadable("arithmetic that leaves clingo's 32 bits")
    return result


def compared(sign: str, left: Term, right: Term) -> str:
    """The condition under which a comparison of two values holds.

    >>> compared("<", Function("", (1, Unknown(ROW, "i"))), Function("", (1, 3)))
    '(< i 3)'
    """
    if sign in ("=", "!="):
        return _equal(left, right) if sign == "=" else negation(_equal(left, right))
    if sign in ("<", ">="):
        return _less(left, right) if sign == "<" else negation(_less(left, right))
    return _less(right, left) if sign == ">" else negation(_less(right, left))


def _are_alike(left: Term, right: Term) -> bool:
    """Whether both are numbers, or both labels."""
    are_labels = all(isinstance(value, Unknown) and value.kind == LABEL for value in (left, right))
    return are_labels or (is_number(left) and is_number(right))


def _paired(left: Term, right: Term) -> list[tuple[Term, Term]] | None:
    """The arguments of two functions with one name and arity."""
    if not (isinstance(left, Function) and isinstance(right, Function)):
        return None
    if left.name != right.name or len(left.arguments) != len(right.arguments):
        return None
    return list(zip(left.arguments, right.arguments, strict=True))


def _equal(left: Term, right: Term) -> str:
    if left == right:
        return TRUE
    if isinstance(left, int) and isinstance(right, int):
        return FALSE
    if _are_alike(left, right):
        return equal(smt(left), smt(right))
    if (pairs := _paired(left, right)) is not None:
        return all_of(_equal(*pair) for pair in pairs)
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Text) and isinstance(other, Unknown) and other.kind == LABEL:
            raise Unreadable("a string in the place of a label")
    return FALSE


def _less(left: Term, right: Term) -> str:
    if isinstance(left, int) and isinstance(right, int):
        return TRUE if left < right else FALSE
    if left == right:
        return FALSE
    if _are_alike(left, right):
        return f"(< {smt(left)} {smt(right)})"
    if (pairs := _paired(left, right)) is not None:
        less = FALSE
        for pair in reversed(pairs):
            less = any_of([_less(*pair), all_of([_equal(*pair), less])])
        return less
    if Function("hole") in (left, right) and any(
        isinstance(one, Unknown) and one.kind == LABEL for one in (left, right)
    ):
        return TRUE if left == Function("hole") else FALSE  # clingo puts constants before strings
    raise Unreadable("a comparison that depends on how clingo orders terms of different kinds")
