"""Formulas as SMT-LIB text, and the words in which they speak of a grid.

A cell is a row and a column. `label` gives 0 for a hole and for a place outside the grid. The labels of edges are the
other integers, in the order of their strings.
"""

from collections.abc import Iterable

__all__ = [
    "DECLARATIONS",
    "FALSE",
    "TRUE",
    "Cell",
    "all_of",
    "any_of",
    "before",
    "equal",
    "halves",
    "implies",
    "inside",
    "label",
    "negation",
    "numeral",
    "occupied",
    "on_a_line",
    "one_cell",
    "one_label",
    "vector",
]

Cell = tuple[str, str]
TRUE, FALSE = "true", "false"

DECLARATIONS = """(set-logic QF_UFLIRA)
(declare-const rows Int)
(declare-const columns Int)
(declare-fun label (Int Int) Int)
(declare-fun first_row (Int) Int)
(declare-fun first_column (Int) Int)
(declare-fun last_row (Int) Int)
(declare-fun last_column (Int) Int)
(declare-sort Vector 0)
(declare-fun vector (Int Int) Vector)
(declare-fun defect (Vector Vector) Real)
(assert (and (<= 1 rows) (<= 1 columns)))"""


def _joined(connective: str, formulas: Iterable[str], neutral: str, decisive: str) -> str:
    kept = [formula for formula in dict.fromkeys(formulas) if formula != neutral]
    if decisive in kept:
        return decisive
    return f"({connective} {' '.join(kept)})" if len(kept) > 1 else kept[0] if kept else neutral


def all_of(formulas: Iterable[str]) -> str:
    return _joined("and", formulas, TRUE, FALSE)


def any_of(formulas: Iterable[str]) -> str:
    return _joined("or", formulas, FALSE, TRUE)


def negation(formula: str) -> str:
    return {TRUE: FALSE, FALSE: TRUE}.get(formula) or f"(not {formula})"


def implies(premise: str, conclusion: str) -> str:
    return any_of([negation(premise), conclusion])


def equal(left: str, right: str) -> str:
    return TRUE if left == right else f"(= {left} {right})"


def numeral(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def label(p: Cell) -> str:
    return f"(label {p[0]} {p[1]})"


def vector(p: Cell) -> str:
    return f"(vector {p[0]} {p[1]})"


def occupied(p: Cell) -> str:
    return f"(not (= {label(p)} 0))"


def inside(p: Cell) -> str:
    return f"(and (<= 1 {p[0]}) (<= {p[0]} rows) (<= 1 {p[1]}) (<= {p[1]} columns))"


def one_cell(p: Cell, q: Cell) -> str:
    return all_of([equal(p[0], q[0]), equal(p[1], q[1])])


def on_a_line(p: Cell, q: Cell) -> str:
    return any_of([equal(p[0], q[0]), equal(p[1], q[1])])


def before(p: Cell, q: Cell) -> str:
    """In reading order, which is how clingo orders cells."""
    return f"(or (< {p[0]} {q[0]}) (and (= {p[0]} {q[0]}) (< {p[1]} {q[1]})))"


def one_label(p: Cell, q: Cell) -> str:
    return equal(label(p), label(q))


def halves(p: Cell, q: Cell) -> str:
    return all_of([occupied(p), one_label(p, q), negation(one_cell(p, q))])
