"""What the atoms of a predicate must mean, since pyzrl reads them, and what those of a helper might mean."""

from collections.abc import Callable, Iterator
from itertools import combinations, permutations, product

from pyzrl.rule_proofs.formulas import (
    FALSE,
    Cell,
    all_of,
    any_of,
    before,
    equal,
    implies,
    inside,
    label,
    negation,
    occupied,
    on_a_line,
    one_cell,
    one_label,
)
from pyzrl.rule_proofs.program import Atom, Predicate
from pyzrl.rule_proofs.query import Claim, Query
from pyzrl.rule_proofs.reading import CONSTRAINT
from pyzrl.rule_proofs.terms import LABEL

__all__ = ["DEFECT_ZERO", "NEVER", "about_defects", "about_the_grid", "required"]

_MOST_CELLS = 8  # of a predicate, about which claims are tried
_FEW_CELLS = 4  # up to here, pairs with a cell in common are compared too


def _resolved(query: Query, edge: str) -> str:
    return query.zero(*query.ends(edge))


def _some_zero(query: Query, ones: list[Cell], others: list[Cell]) -> str:
    return any_of(query.zero(p, q) for p, q in product(ones, others))


def _same(query: Query, atom: Atom) -> str:
    return all_of([query.zero(*atom.cells), one_label(*atom.cells)])


def _perp(query: Query, atom: Atom) -> str:
    p, q = atom.cells
    return all_of([query.zero(p, q), implies(one_label(p, q), negation(occupied(p)))])


def _orthogonal(query: Query, atom: Atom) -> str:
    x, y = atom.labels
    return all_of([negation(equal(x, y)), _some_zero(query, query.ends(x), query.ends(y))])


NEVER = Claim("it never holds", lambda query, atom: FALSE)
_NOT_ON_EDGES = NEVER._replace(words="it holds only of edges")
DEFECT_ZERO = Claim("the pair has defect 0", lambda query, atom: query.zero(*atom.cells))
_OF_CELLS = {
    "settled": DEFECT_ZERO,
    "certified": DEFECT_ZERO,
    "same": Claim("the two cells have one vector", _same),
    "perp": Claim("the two cells are orthogonal", _perp),
}
_OF_EDGES = {
    "identified/1": Claim("the edge is resolved", lambda query, atom: _resolved(query, atom.labels[0])),
    "orthogonal/2": Claim("a cell of one edge is orthogonal to a cell of the other", _orthogonal),
}


def required(predicate: Predicate) -> Claim | None:
    """What pyzrl takes the atoms of a predicate to say. This is to be proved, and never assumed for its name."""
    if predicate.signature == "merged/2" or predicate.name == CONSTRAINT:
        return NEVER
    if predicate.signature in _OF_EDGES:
        return _OF_EDGES[predicate.signature] if predicate.is_on_edges else _NOT_ON_EDGES
    return _OF_CELLS.get(predicate.name) if predicate.is_on_two_cells else None


def _places(predicate: Predicate) -> tuple[range, range]:
    """The numbers of its cells, and of its labels."""
    return range(min(len(predicate.cell_places), _MOST_CELLS)), range(predicate.kinds.count(LABEL))


def _of_cells(words: str, formula: Callable[..., str], *places: int) -> Claim:
    """The formula takes the query, and the cells at these places."""
    numbered = words.format(*(place + 1 for place in places))
    return Claim(numbered, lambda query, atom: formula(query, *(atom.cells[place] for place in places)))


def _of_labels(words: str, formula: Callable[..., str], *places: int) -> Claim:
    numbered = words.format(*(place + 1 for place in places))
    return Claim(numbered, lambda query, atom: formula(query, *(atom.labels[place] for place in places)))


def _of_both(words: str, formula: Callable[[Query, Cell, str], str], cell: int, edge: int) -> Claim:
    numbered = words.format(cell + 1, edge + 1)
    return Claim(numbered, lambda query, atom: formula(query, atom.cells[cell], atom.labels[edge]))


def about_the_grid(predicate: Predicate) -> Iterator[Claim]:
    """Candidates that do not speak of defects."""
    cells, labels = _places(predicate)
    yield NEVER
    for a in cells:
        yield _of_cells("cell {} is occupied", lambda _, p: occupied(p), a)
        yield _of_cells("cell {} is in the grid", lambda _, p: inside(p), a)
    for a, b in combinations(cells, 2):
        yield _of_cells("cells {} and {} are one", lambda _, p, q: one_cell(p, q), a, b)
        yield _of_cells("cells {} and {} differ", lambda _, p, q: negation(one_cell(p, q)), a, b)
        yield _of_cells("cell {} comes before cell {}", lambda _, p, q: before(p, q), a, b)
        yield _of_cells("cells {} and {} have one label", lambda _, p, q: one_label(p, q), a, b)
        yield _of_cells("cells {} and {} differ in label", lambda _, p, q: negation(one_label(p, q)), a, b)
        yield _of_cells("cells {} and {} are on a line", lambda _, p, q: on_a_line(p, q), a, b)
    for x in labels:
        yield _of_labels("label {} is that of an edge", Query.is_edge, x)
    for x, y in combinations(labels, 2):
        yield _of_labels("labels {} and {} are one", lambda _, u, v: equal(u, v), x, y)
        yield _of_labels("labels {} and {} differ", lambda _, u, v: negation(equal(u, v)), x, y)
        yield _of_labels("label {} comes before label {}", lambda _, u, v: f"(< {u} {v})", x, y)
    for a, x in product(cells, labels):
        yield _of_both("cell {} has label {}", lambda _, p, u: equal(label(p), u), a, x)
        yield _of_both("cell {} lacks label {}", lambda _, p, u: negation(equal(label(p), u)), a, x)


def _equal_defects(query: Query, p: Cell, q: Cell, r: Cell, s: Cell) -> str:
    return equal(query.defect(p, q), query.defect(r, s))


def _opposite_defects(query: Query, p: Cell, q: Cell, r: Cell, s: Cell) -> str:
    return equal(query.defect(p, q), f"(- {query.defect(r, s)})")


def _zero_carries(query: Query, p: Cell, q: Cell, r: Cell, s: Cell) -> str:
    return implies(query.zero(p, q), query.zero(r, s))


def _zero_of_edges(query: Query, x: str, y: str) -> str:
    return _some_zero(query, query.ends(x), query.ends(y))


def _zero_with_edge(query: Query, p: Cell, x: str) -> str:
    return _some_zero(query, [p], query.ends(x))


def about_defects(predicate: Predicate) -> Iterator[Claim]:
    """Candidates that do. Of two that say much the same, the stronger comes first."""
    cells, labels = _places(predicate)
    pairs = list(combinations(cells, 2))
    for pair in pairs:
        yield _of_cells("cells {} and {} have defect 0", Query.zero, *pair)
        yield _of_cells("the defect of cells {} and {} is at most 0", lambda q, *c: f"(<= {q.defect(*c)} 0.0)", *pair)
        yield _of_cells("the defect of cells {} and {} is at least 0", lambda q, *c: f"(>= {q.defect(*c)} 0.0)", *pair)
    for one, other in permutations(pairs, 2):
        if len(cells) <= _FEW_CELLS or not set(one) & set(other):
            if one < other:
                yield _of_cells("cells {} and {} have the defect of cells {} and {}", _equal_defects, *one, *other)
                words = "cells {} and {} have the opposite defect to cells {} and {}"
                yield _of_cells(words, _opposite_defects, *one, *other)
            yield _of_cells("if cells {} and {} have defect 0, so have cells {} and {}", _zero_carries, *one, *other)
    if len(cells) == 1:
        yield _of_cells("the edge of cell {} is resolved", lambda query, p: _resolved(query, label(p)), 0)
    for x in labels:
        yield _of_labels("edge {} is resolved", _resolved, x)
    for x, y in combinations(labels, 2):
        yield _of_labels("a cell of edge {} has defect 0 with one of edge {}", _zero_of_edges, x, y)
    for a, x in product(cells, labels):
        yield _of_both("cell {} has defect 0 with a cell of edge {}", _zero_with_edge, a, x)
