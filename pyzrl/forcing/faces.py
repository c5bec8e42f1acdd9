"""Facial reduction on one block (Borwein and Wolkowicz).

The differences of the halves of the unresolved two-edges have a Gram matrix M(x), which is linear in the unknowns x
of the components. Either some x makes it definite, or there is a tie: weights w > 0 and vectors y such that the sum
of the w y' M(x) y is 0 for all x. Each y is then the zero vector. That gives equations in x, and one dimension less.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement

import numpy as np

from pyzrl.checkers.reading import Invalid
from pyzrl.checkers.ties import Defects, Equations, Form, add_multiple
from pyzrl.forcing import rounding
from pyzrl.forcing.data import Block, Term, Tie, written_tie
from pyzrl.forcing.linear import TimedWork, completed_squares, solution, whole
from pyzrl.forcing.solver import Array, Span, estimates
from pyzrl.model.board import Pair
from pyzrl.runtime.clock import Clock

__all__ = ["Face"]

_Vector = dict[int, int]  # a coefficient for some of the block's two-edges, by their places
_Terms = list[tuple[Fraction, _Vector]]
_SCALES = (1, 2, 6, 60, 10**3, 10**5, 10**8)  # of the weights, before they are rounded
_MOST_CANDIDATES = 3000  # vectors, among which weights are sought


def _basis(equations: Equations, unknowns: Sequence[int], wanted: Iterable[int]) -> tuple[list[int], dict[int, Array]]:
    """The free unknowns on which the wanted ones depend, and each wanted one in terms of them."""
    forms = {unknown: equations.reduced({unknown: Fraction(1)}) for unknown in wanted}
    used = {k for form in forms.values() for k in form}
    place = {unknown: k for k, unknown in enumerate(k for k in unknowns if k in used)}
    rows = {unknown: np.zeros(len(place), np.float64) for unknown in forms}
    for unknown, form in forms.items():
        rows[unknown][[place[k] for k in form]] = list(map(float, form.values()))
    return list(place), rows


class Face:
    """Applies the ties of one block to `defects`, whose checker tests each of them."""

    def __init__(self, defects: Defects, two_edges: Sequence[Pair], unknowns: Sequence[int], clock: Clock) -> None:
        self._defects, self._two_edges, self._unknowns, self._clock = defects, two_edges, unknowns, clock
        self._work, self._rng = TimedWork(clock), np.random.default_rng(0)
        self.ties: list[Tie] = []
        self._zero = Equations(self._work)  # the vectors of the ties; the two-edges that they solve for are dropped
        self._entries: dict[tuple[int, int], Form] = {}
        for (i, (p, q)), (j, (r, s)) in combinations_with_replacement(enumerate(two_edges), 2):
            form = defects.product({p: 1, q: -1}, r)
            add_multiple(form, -1, defects.product({p: 1, q: -1}, s), self._work)
            self._entries[i, j] = self._entries[j, i] = form
        self._in_entries = {unknown for form in self._entries.values() for unknown in form}

    def reduced(self) -> Block | None:
        """The block with all its ties. None if neither a further tie nor a definite point is found."""
        while True:
            self._clock.check()
            kept = [k for k in range(len(self._two_edges)) if k not in self._zero.solved]
            inside: dict[int, int] = {}
            if kept:
                free, matrices = self._matrices()
                if self._apply_single_vectors(matrices):
                    continue
                count = len(self.ties)
                point = self._point_or_tie(Span(matrices[:, kept][:, :, kept]), kept)
                if len(self.ties) > count:
                    continue
                if point is None:
                    return None
                inside = {unknown: value for unknown, value in zip(free, point, strict=True) if value}
            return Block(tuple(self._two_edges), tuple(self._unknowns), tuple(self.ties), inside)

    def _matrices(self) -> tuple[list[int], Array]:
        """The free unknowns that M depends on, and the matrix of each."""
        free, rows = _basis(self._defects.equations, self._unknowns, self._in_entries)
        matrices = np.zeros((len(self._two_edges), len(self._two_edges), len(free)), np.float64)
        for place, form in self._entries.items():
            for unknown, factor in form.items():
                matrices[place] += float(factor) * rows[unknown]
        return free, matrices.transpose(2, 0, 1)

    def _apply(self, terms: _Terms) -> bool:
        """Whether the checker accepts the tie."""
        weights = whole(dict(enumerate(weight for weight, _ in terms)))
        tie = tuple(
            Term(Fraction(weight), {self._two_edges[k]: c for k, c in terms[place][1].items()})
            for place, weight in weights.items()
        )
        try:
            self._defects.apply_tie(written_tie(self._defects.grid, tie))
        except Invalid:
            return False
        self.ties.append(tie)
        for place in weights:
            self._zero.add({k: Fraction(c) for k, c in terms[place][1].items()})
        return True

    def _apply_single_vectors(self, matrices: Array) -> bool:
        """Apply the ties of one small vector, as far as they are of the shortest kind. They show at a random x."""
        size, count = len(self._two_edges), len(self.ties)
        vectors = rounding.small_vectors(size)
        matrix = np.tensordot(self._rng.normal(size=len(matrices)), matrices, 1)
        vectors = vectors[abs(((vectors @ matrix) * vectors).sum(axis=1)) < 1e-9]
        if len(vectors):
            _, rest = _basis(self._zero, range(size), range(size))
            vectors = vectors[(abs(vectors @ np.array(list(rest.values()), np.float64)) > 1e-9).any(axis=1)]
        lengths = abs(vectors).sum(axis=1)
        for row in vectors[lengths == lengths.min(initial=size)]:
            vector = self._placed(row, range(size))
            if self._zero.reduced({k: Fraction(c) for k, c in vector.items()}):
                self._apply([(Fraction(1), vector)])
        return len(self.ties) > count

    def _point_or_tie(self, span: Span, kept: list[int]) -> list[int] | None:
        """A point at which M is definite on the kept two-edges. Failing that, one tie is applied if one is found."""
        small = rounding.small_vectors(len(kept))
        for estimate in estimates(span, self._clock):
            if point := rounding.definite_point(span.matrices, estimate.point):
                return point
            if rounding.is_semidefinite(estimate.tie) and any(map(self._apply, self._near(span, estimate.tie, kept))):
                return None
        any(map(self._apply, self._among(span, small, kept)))
        return None

    def _near(self, span: Span, tie: Array, kept: list[int]) -> Iterator[_Terms]:
        """Exact ties near a numerical one. Those of small vectors come first, since they are easier to read."""
        small = rounding.small_vectors(len(kept))
        for rows in rounding.ranges(tie):
            yield from self._among(span, small[abs(small - small @ rows.T @ rows).max(axis=1) < 1e-2], kept)
            for basis in rounding.rational_bases(rows):
                yield from self._among(span, basis, kept)
                inverse = np.linalg.pinv(basis)
                places = list(combinations_with_replacement(range(len(basis)), 2))
                weights = inverse.T @ tie @ inverse
                yield from self._weighted(
                    [self._placed(row, kept) for row in basis], {at: weights[at] for at in places}
                )

    def _among(self, span: Span, vectors: Array, kept: list[int]) -> Iterator[_Terms]:
        """Ties that consist of some of these vectors."""
        self._clock.check()
        if found := rounding.cancelling(span, vectors[:_MOST_CANDIDATES]):
            chosen = [self._placed(row, kept) for row in found[0]]
            yield from self._weighted(chosen, {(k, k): weight for k, weight in enumerate(found[1])})

    @staticmethod
    def _placed(row: Array, places: Sequence[int]) -> _Vector:
        return {k: int(c) for k, c in zip(places, row.tolist(), strict=True) if c}

    def _product(self, y: _Vector, z: _Vector) -> Form:
        """y' M(x) z, in the free unknowns."""
        form: Form = {}
        for i, a in y.items():
            for j, b in z.items():
                add_multiple(form, a * b, self._entries[i, j], self._work)
        return self._defects.equations.reduced(form)

    def _weighted(self, vectors: list[_Vector], near: dict[tuple[int, int], float]) -> Iterator[_Terms]:
        """Solve for a symmetric W such that the sum of the W_ij y_i' M(x) y_j is 0, and complete its squares.

        `near` has rough values for the entries with i <= j that may differ from 0.
        """
        conditions: dict[int, Form] = {}
        for place, (i, j) in enumerate(near):
            for unknown, factor in self._product(vectors[i], vectors[j]).items():
                conditions.setdefault(unknown, {})[place] = factor if i == j else 2 * factor
        equations, largest = Equations(self._work), max(map(abs, near.values()))
        for condition in conditions.values():
            equations.add(condition)
        for scale in _SCALES:
            rounded = {place: round(value / largest * scale) for place, value in enumerate(near.values())}
            values = solution(equations, rounded, rounded)
            matrix: dict[int, Form] = {k: {} for k in range(len(vectors))}
            for place, (i, j) in enumerate(near):
                if place in values:
                    matrix[i][j] = matrix[j][i] = values[place]
            if squares := completed_squares(matrix, self._work):
                yield [self._term(weight, shares, vectors) for weight, shares in squares]

    def _term(self, weight: Fraction, shares: Form, vectors: list[_Vector]) -> tuple[Fraction, _Vector]:
        """The weighted square of a combination of the vectors, with whole coefficients."""
        combined: Form = {}
        for k, share in shares.items():
            add_multiple(combined, share, {j: Fraction(c) for j, c in vectors[k].items()}, self._work)
        vector, first = whole(dict(sorted(combined.items()))), min(combined)
        return weight * (combined[first] / vector[first]) ** 2, vector
