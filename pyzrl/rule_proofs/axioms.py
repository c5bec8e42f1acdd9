"""What is known of defects, stated for the pairs of a query.

The defect of two cells is the inner product of their vectors, less 1 if they belong to one edge. A hole has the zero
vector. So a cell has defect 0 with itself and with a hole, and no axiom needs a case for these.

Each theory has a model on every grid in which exactly the pairs of its closure have defect 0. See
docs/internals/methods.md.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations, product
from math import gcd
from typing import NamedTuple

from pyzrl.rule_proofs.formulas import (
    Cell,
    all_of,
    any_of,
    equal,
    halves,
    implies,
    negation,
    occupied,
    on_a_line,
    one_label,
    vector,
)
from pyzrl.rule_proofs.program import Atom, Clause, Predicate
from pyzrl.rule_proofs.query import Claim, Effort, Invariants, Query

__all__ = [
    "COMPLEMENTARY",
    "HOLE",
    "LINE",
    "NO_AXIOMS",
    "SATURATION",
    "SQUARE",
    "THEORIES",
    "TRANSFER",
    "WORDS",
    "Rival",
    "Theory",
    "state_axioms",
    "state_squares",
]

LINE = "a line gives defect 0"
HOLE = "a hole gives defect 0"
RECTANGLE = "the diagonals of a rectangle sum to 0"
NOT_POSITIVE = "the defect of a two-edge is at most 0"
SATURATION = "the halves of a resolved two-edge stand for each other"
SQUARE = "a squared length is not negative"
ZERO_VECTOR = "a vector of length 0 is orthogonal to every vector"
TRANSFER = "a diagonal is settled if its companion is"
COMPLEMENTARY = "two two-edges on one rectangle are resolved"
#: From plain to deep. A proof does without the later ones where it can.
WORDS = (LINE, HOLE, SATURATION, RECTANGLE, NOT_POSITIVE, SQUARE, ZERO_VECTOR, TRANSFER, COMPLEMENTARY)


class Rival(NamedTuple):
    """Another program, whose derived pairs are taken as those with defect 0."""

    derives: Callable[[Query, Cell, Cell], str]
    invariants: Invariants
    twins: Mapping[Clause, Clause]
    namesakes: Mapping[Predicate, Predicate]

    def claims(self, predicate: Predicate) -> list[Claim]:
        """That the rival has an atom too, or has no need of it."""
        if predicate not in self.namesakes:
            return []

        def shared(query: Query, atom: Atom) -> str:
            return negation(query.false(Atom(self.namesakes[predicate], atom.arguments)))

        def shared_or_settled(query: Query, atom: Atom) -> str:
            return any_of([shared(query, atom), query.zero(*atom.cells[:2])])

        claims = [Claim("the other set derives it", shared)]
        if len(predicate.cell_places) > 2:
            claims.append(Claim("the other set derives it, or settles its first pair", shared_or_settled))
        return claims


class Theory(NamedTuple):
    name: str
    axioms: frozenset[str]
    rival: Rival | None = None

    def query(self, invariants: Invariants, instances: int = 1) -> Query:
        """`instances` says how hard to look for a derivation by the rival."""
        if self.rival is None:
            return Query(invariants)
        return Query(
            {**invariants, **self.rival.invariants}, Effort(3, max(instances, 16), instances), self.rival.twins
        )


_RW3 = frozenset({LINE, HOLE, TRANSFER, SATURATION})
_LINEAR = frozenset({LINE, HOLE, RECTANGLE, NOT_POSITIVE, SATURATION})
NO_AXIOMS = Theory("the grid alone", frozenset())
#: From weak to strong.
THEORIES = {
    theory.name: theory
    for theory in (
        Theory("rw3", _RW3),
        Theory("rw3plus", _RW3 | {COMPLEMENTARY}),
        Theory("signed", _LINEAR),
        Theory("complete", _LINEAR | {SQUARE, ZERO_VECTOR}),
    )
}


def _companion(p: Cell, q: Cell) -> tuple[Cell, Cell]:
    return (p[0], q[1]), (q[0], p[1])


def state_axioms(query: Query, theory: Theory, *, everywhere: bool = False) -> None:
    """For the pairs that the query speaks of, or for all pairs of its cells; and for their companions."""
    query.unfold()
    if not theory.axioms and not theory.rival:
        return
    query.counts_cells |= everywhere
    pairs = _unordered([*query.pairs, *(combinations(query.cells, 2) if everywhere else ())])

    def state(axiom: str, formula: str) -> None:
        if axiom in theory.axioms:
            query.axioms.setdefault(axiom, []).append(formula)

    for p, q in pairs:
        r, s = _companion(p, q)
        state(RECTANGLE, f"(= (+ {query.defect(p, q)} {query.defect(r, s)}) 0.0)")
        state(TRANSFER, equal(query.defect(p, q), query.defect(r, s)))
        state(COMPLEMENTARY, implies(all_of([halves(p, q), halves(r, s)]), query.zero(p, q)))
    for p, q in _unordered([*pairs, *(_companion(p, q) for p, q in pairs)]):
        defect, zero = query.defect(p, q), query.zero(p, q)
        query.assume(equal(defect, query.defect(q, p)))
        state(LINE, implies(on_a_line(p, q), zero))
        state(HOLE, implies(negation(all_of([occupied(p), occupied(q)])), zero))
        state(NOT_POSITIVE, implies(one_label(p, q), f"(<= {defect} 0.0)"))
        state(SATURATION, implies(all_of([halves(p, q), zero]), equal(vector(p), vector(q))))
        if theory.rival:
            query.assume(f"(= {defect} (ite {theory.rival.derives(query, p, q)} 0.0 1.0))")
    for p in dict.fromkeys(cell for pair in pairs for cell in pair):
        state(LINE, query.zero(p, p))


def _unordered(pairs: Iterable[tuple[Cell, Cell]]) -> list[tuple[Cell, Cell]]:
    return list(dict.fromkeys((min(pair), max(pair)) for pair in pairs))


def state_squares(query: Query, two_edges: Sequence[tuple[Cell, Cell]], largest: int) -> None:
    """For each sum of the differences of these halves, with coefficients up to the largest.

    In such a sum the coefficients of each edge cancel, so an inner product with it is a sum of defects alone.
    """
    query.unfold()
    cells = list(query.cells)
    for weights in product(range(-largest, largest + 1), repeat=len(two_edges)):
        if gcd(*weights) != 1 or next(filter(None, weights)) < 0:
            continue
        used = [(weight, pair) for weight, pair in zip(weights, two_edges, strict=True) if weight]
        terms = [term for weight, (p, q) in used for term in ((weight, p), (-weight, q))]
        are_halves = all_of(one_label(*pair) for _, pair in used)
        half_square = _sum((a * b, query.defect(p, q)) for (a, p), (b, q) in combinations(terms, 2))
        is_zero = all_of(f"(= {_sum((a, query.defect(p, x)) for a, p in terms)} 0.0)" for x in cells)
        query.axioms.setdefault(SQUARE, []).append(implies(are_halves, f"(>= {half_square} 0.0)"))
        has_no_length = all_of([are_halves, f"(= {half_square} 0.0)"])
        query.axioms.setdefault(ZERO_VECTOR, []).append(implies(has_no_length, is_zero))


def _sum(terms: Iterable[tuple[int, str]]) -> str:
    products = (f"(* {k}.0 {term})" if k > 0 else f"(* (- {-k}.0) {term})" for k, term in terms)
    return f"(+ 0.0 {' '.join(products)})"
