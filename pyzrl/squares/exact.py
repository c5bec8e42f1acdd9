"""From a numerical solution to a proof that the checker accepts: in exact numbers, or else by an enclosure."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from pyzrl.checkers import grids
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.checkers.reducible import (
    Polynomial,
    check_reducible,
    coefficient_equations,
    independent,
    is_positive,
    read_edges,
)
from pyzrl.model.board import Cell
from pyzrl.squares.gram import Array, Edge, Gram
from pyzrl.squares.numerics import refined

__all__ = ["Proof", "moved_proof", "proof_at", "relation_proof"]

#: The second line of a certificate.
Proof = dict[str, Any]
#: A vector's coefficient in one square: multiples of unknowns, where the unknown 0 is the number 1.
_Form = dict[int, Fraction]

_ZERO = 1e-7
_ROOTS, _PARTS = (2, 3, 5, 6, 7, 10, 13, 17), 24  # the square roots that are recognised, in multiples of 1/24
_RADII = (10**-12, 10**-10, 10**-8, 10**-6)


def _named(edges: Sequence[Edge]) -> list[list[int]]:
    return [list(edge[0]) for edge in edges]


def relation_proof(gram: Gram) -> Proof:
    """For a Gram with all two-edges resolved: the signs of its first component."""
    direction = gram.directions[0]
    used = np.flatnonzero(direction.any(axis=0))
    signs = np.triu(direction[np.ix_(used, used)])
    relation = [[e, f, int(signs[e, f])] for e, f in np.argwhere(signs).tolist()]
    return {"edges": _named([gram.edges[k] for k in used]), "relation": relation}


def _pinned(gram: Gram, x: Array, values: Sequence[float], free: Array) -> tuple[Array, Array]:
    """Fix as many parameters as can be at one of the values, the nearest first."""
    free, options = free.copy(), np.array(values, np.float64)
    for k in np.argsort(abs(x[:, None] - options).min(axis=1)):
        if free[k]:
            trial, free[k] = x.copy(), False
            trial[k] = options[abs(x[k] - options).argmin()]
            if (found := refined(gram, trial, free)) is None:
                free[k] = True
            else:
                x = found
    return x, free


def _changed(gram: Gram, matrix: Array) -> list[int]:
    """The vectors of the edges that the sum does not leave as they are."""
    moved = {gram.vectors[k][0] for k in np.flatnonzero((abs(matrix - gram.base) > _ZERO).any(axis=0))}
    cells = {cell for edge in gram.edges if moved.intersection(edge) for cell in edge}
    return [k for k, vector in enumerate(gram.vectors) if vector[0] in cells]


def _proof(gram: Gram, used: list[int], squares: list[tuple[Fraction, dict[int, _Form]]]) -> Proof:
    """Each square is a weight, and the coefficients of some vectors."""
    cells = {cell for k in used for cell in gram.vectors[k]}
    written = [
        {
            "weight": str(weight),
            "terms": sorted(
                [list(cell), str(factor), unknown]
                for k, form in forms.items()
                for cell in gram.vectors[k]
                for unknown, factor in form.items()
                if factor
            ),
        }
        for weight, forms in squares
    ]
    return {"edges": _named([edge for edge in gram.edges if edge[0] in cells]), "squares": written}


def _recognised(x: Array) -> Iterator[tuple[int, Array, Array]]:
    """Ways to round x to a + b sqrt(root) with simple fractions a and b. The root 0 comes first."""
    rounded = np.array([Fraction(value).limit_denominator(60) for value in x], np.object_)
    if (abs(x - rounded) < 1e-4).all():
        yield 0, rounded, 0 * rounded
    shares = np.array(sorted(range(-3 * _PARTS, 3 * _PARTS + 1), key=abs), np.int64)
    for root in _ROOTS:
        rests = x[:, None] * _PARTS - shares * np.sqrt(root)
        near = abs(rests - np.round(rests)) < 1e-5
        if near.any(axis=1).all() and (first := near.argmax(axis=1)).any():
            wholes = np.round(x * _PARTS - shares[first] * np.sqrt(root)).astype(np.int64)
            a, b = (
                np.array([Fraction(k, _PARTS) for k in part.tolist()], np.object_) for part in (wholes, shares[first])
            )
            yield root, a, b


def _completed(gram: Gram, root: int, a: Array, b: Array) -> Proof:
    """Complete the squares exactly, for the parameters a + b sqrt(root). Such numbers are kept as pairs."""
    used = _changed(gram, gram.at(a.astype(np.float64) + b.astype(np.float64) * np.sqrt(root)))
    directions, block = gram.directions.astype(np.int64), np.ix_(used, used)
    plain: Any = (gram.base.astype(np.int64) + np.tensordot(a, directions, 1))[block]
    surd: Any = np.tensordot(b, directions, 1)[block]
    squares, weights = [], []
    for k in range(len(used)):
        if is_positive(weight := plain[k, k], of_root := surd[k, k], root) and (norm := weight**2 - root * of_root**2):
            row = (plain[k] * weight - root * surd[k] * of_root) / norm, (surd[k] * weight - plain[k] * of_root) / norm
            squares.append((weight, {vector: {0: p, 1: q} for vector, p, q in zip(used, *row, strict=True)}))
            weights.append(of_root)
            plain, surd = (
                plain - np.outer(row[0], plain[k]) - root * np.outer(row[1], surd[k]),
                surd - np.outer(row[0], surd[k]) - np.outer(row[1], plain[k]),
            )
    proof = _proof(gram, used, squares)
    for square, of_root in zip(proof["squares"], weights, strict=True):
        square.update({"weight_of_root": str(of_root)} if of_root else {})
    return proof | ({"root": root} if root else {})


def _cholesky(matrix: Array) -> tuple[Array, list[int]]:
    """A factor with one column for each pivot. The largest pivot goes first, which keeps the blocks apart."""
    rest, columns, pivots = matrix.copy(), [], []
    while rest.diagonal().max() > 1e-5:
        pivots.append(k := int(np.round(rest.diagonal(), 9).argmax()))
        columns.append(rest[k] / np.sqrt(rest[k, k]))
        rest -= np.outer(columns[-1], columns[-1])
    return np.array(columns, np.float64).T, pivots


def _forced_combinations(gram: Gram, used: list[int]) -> dict[int, dict[int, Fraction]]:
    """Each forced relation writes one vector in terms of others, which may stand later in the result."""
    relations = [np.array(list(map(Fraction, v)), np.object_) for v in gram.forced]
    combinations = {}
    while relations:
        v = relations.pop(0)
        terms = np.flatnonzero(v).tolist()
        if terms and set(terms) <= set(used):
            *others, k = terms
            combinations[k] = {other: -v[other] / v[k] for other in others}
            relations = [rest - v * (rest[k] / v[k]) for rest in relations]
    return combinations


def _with_unknowns(gram: Gram, x: Array, sparse: bool) -> tuple[Proof, Array]:
    """The squares of a factor, with unknown coefficients, and the values of those.

    A system is singular where it repeats what holds for a plain reason. So blocks get their own squares, a vector
    that is a simple combination of others is written as one, and with `sparse` every zero entry stays 0.
    """
    changed = _changed(gram, matrix := gram.at(x))
    forced = _forced_combinations(gram, changed)
    used = [k for k in changed if k not in forced]
    factor, pivots = _cholesky(matrix := matrix[np.ix_(used, used)])
    together: Array = np.linalg.matrix_power(abs(matrix) > _ZERO, len(used))[:, pivots]
    for column, k in enumerate(pivots):
        together[k, column + 1 :] = False
    pattern = together & (abs(factor) > _ZERO) if sparse else together
    combinations = np.linalg.solve(factor[pivots].T, factor.T).T
    simple: Any = (abs(combinations * 12 - np.round(combinations * 12)) < 1e-4).all(axis=1)
    centre: list[float] = []
    forms: dict[int, list[_Form]] = {}
    for k in [*pivots, *(k for k in range(len(used)) if k not in pivots)]:
        forms[k] = [{} for _ in pivots]
        for column, form in enumerate(forms[k]):
            if simple[k] and k not in pivots:
                for pivot, share in zip(pivots, np.round(combinations[k] * 12), strict=True):
                    form |= {unknown: Fraction(int(share), 12) for unknown in forms[pivot][column]}
            elif pattern[k, column]:
                centre.append(factor[k, column])
                form[len(centre)] = Fraction(1)
    squares = [(Fraction(1), {used[k]: forms[k][column] for k in forms}) for column in range(len(pivots))]
    for (_, square), k in product(squares, reversed(forced)):
        square[k] = defaultdict(Fraction)
        for other, share in forced[k].items():
            for unknown, multiple in square[other].items():
                square[k][unknown] += share * multiple
    return _proof(gram, changed, squares), np.array(centre, np.float64)


def _linearised(equations: list[Polynomial], centre: Array) -> tuple[Array, Array]:
    u = np.concatenate([[1.0], centre])
    values, slopes = np.zeros(len(equations), np.float64), np.zeros((len(equations), len(u)), np.float64)
    for k, equation in enumerate(equations):
        for (i, j), exact in equation.items():
            coefficient = float(exact)
            values[k] += coefficient * u[i] * u[j]
            slopes[k, i] += coefficient * u[j]
            slopes[k, j] += coefficient * u[i]
    return values, slopes[:, 1:]


def _enclosures(grid: grids.Grid, proof: Proof, centre: Array) -> Iterator[Proof]:
    equations = independent(
        coefficient_equations(grid, read_edges(grid, proof["edges"]), proof["squares"], len(centre), 0)
    )
    if len(equations) > len(centre):
        return
    for _ in range(2):
        values, slopes = _linearised(equations, centre)
        if np.linalg.svd(slopes, compute_uv=False)[-1] < 1e-4:
            return
        inverse = np.linalg.pinv(slopes)
        centre = centre - inverse @ values
    rest = {
        "centre": [f"{round(value * 10**16)}/{10**16}" for value in centre.tolist()],
        "inverse": np.round(inverse * 10**4).astype(np.int64).tolist(),
        "scale": f"1/{10**4}",
    }
    yield from (proof | rest | {"radius": f"1/{round(1 / radius)}"} for radius in _RADII)


def _candidates(grid: grids.Grid, gram: Gram, x: Array) -> Iterator[Proof]:
    sparse, free = _pinned(gram, x, [0], np.ones(len(x), np.bool_))
    yield from (_completed(gram, *exact) for exact in _recognised(sparse) if exact[0] == 0)
    simple, _ = _pinned(gram, sparse, np.linspace(-2, 2, 9).tolist(), free)
    yield from (_completed(gram, *exact) for point in (simple, sparse) for exact in _recognised(point))
    for point in (sparse, simple, x):
        for keep_zeros in (True, False):
            yield from _enclosures(grid, *_with_unknowns(gram, point, keep_zeros))


def _first_accepted(grid: grids.Grid, proofs: Iterable[Proof]) -> Proof | None:
    with suppress(Unreadable):  # a proof beyond the checker's limits is no proof
        for proof in proofs:
            try:
                check_reducible(grid, proof)
            except Invalid:
                continue
            return proof
    return None


def proof_at(grid: grids.Grid, gram: Gram, x: Array) -> Proof | None:
    """A proof, from this solution or one near it, that the checker has accepted."""
    return _first_accepted(grid, _candidates(grid, gram, x))


def moved_proof(proof: Proof, moved: Mapping[Cell, Cell]) -> Proof:
    """The proof with its cells renamed. For an enclosure, the rows and the columns must keep their order."""
    copy = proof | {"edges": [list(moved[r, c]) for r, c in proof["edges"]]}
    if "squares" in proof:
        copy["squares"] = [
            square | {"terms": [[list(moved[r, c]), factor, unknown] for (r, c), factor, unknown in square["terms"]]}
            for square in proof["squares"]
        ]
    return copy
