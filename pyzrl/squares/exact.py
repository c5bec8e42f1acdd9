"""From a numerical solution to a proof that the checker accepts: in rational numbers, or else by an enclosure."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from pyzrl.checkers import grids
from pyzrl.checkers.reading import Invalid
from pyzrl.checkers.reducible import Polynomial, check_reducible, coefficient_equations, independent, read_edges
from pyzrl.squares.gram import Array, Edge, Gram
from pyzrl.squares.numerics import refined

__all__ = ["Proof", "proof_at", "relation_proof"]

#: The second line of a certificate.
Proof = dict[str, Any]
#: A vector's coefficient in one square: multiples of unknowns, where the unknown 0 is the number 1.
_Form = dict[int, Fraction]

_ZERO = 1e-7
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


def _rational(gram: Gram, x: Array) -> Proof | None:
    """Round the parameters, and complete the squares exactly."""
    rounded = [Fraction(value).limit_denominator(60) for value in x]
    if any(abs(value - exact) > 1e-4 for value, exact in zip(x, rounded, strict=True)):
        return None
    used = _changed(gram, gram.at(np.array(rounded, np.float64)))
    exact: Any = gram.base.astype(np.int64) + np.tensordot(
        np.array(rounded, np.object_), gram.directions.astype(np.int64), 1
    )
    rest, squares = exact[np.ix_(used, used)] * Fraction(1), []
    for k in range(len(used)):
        if rest[k, k] > 0:
            row = rest[k] / rest[k, k]
            squares.append((rest[k, k], {vector: {0: factor} for vector, factor in zip(used, row, strict=True)}))
            rest = rest - np.outer(row, rest[k])
    return _proof(gram, used, squares)


def _cholesky(matrix: Array) -> tuple[Array, list[int]]:
    """A factor with one column for each pivot. The largest pivot goes first, which keeps the blocks apart."""
    rest, columns, pivots = matrix.copy(), [], []
    while rest.diagonal().max() > 1e-5:
        pivots.append(k := int(np.round(rest.diagonal(), 9).argmax()))
        columns.append(rest[k] / np.sqrt(rest[k, k]))
        rest -= np.outer(columns[-1], columns[-1])
    return np.array(columns, np.float64).T, pivots


def _with_unknowns(gram: Gram, x: Array, sparse: bool) -> tuple[Proof, Array]:
    """The squares of a factor, with unknown coefficients, and the values of those.

    A system is singular where it repeats what holds for a plain reason. So blocks get their own squares, a vector
    that is a simple combination of others is written as one, and with `sparse` every zero entry stays 0.
    """
    used = _changed(gram, matrix := gram.at(x))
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
    return _proof(gram, used, squares), np.array(centre, np.float64)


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
        coefficient_equations(grid, read_edges(grid, proof["edges"]), proof["squares"], len(centre))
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


def _candidates(grid: grids.Grid, gram: Gram, x: Array) -> Iterator[Proof | None]:
    sparse, free = _pinned(gram, x, [0], np.ones(len(x), np.bool_))
    yield _rational(gram, sparse)
    simple, _ = _pinned(gram, sparse, np.linspace(-2, 2, 9).tolist(), free)
    yield _rational(gram, simple)
    for point in (sparse, simple, x):
        for keep_zeros in (True, False):
            yield from _enclosures(grid, *_with_unknowns(gram, point, keep_zeros))


def proof_at(grid: grids.Grid, gram: Gram, x: Array) -> Proof | None:
    """A proof, from this solution or one near it, that the checker has accepted."""
    for proof in filter(None, _candidates(grid, gram, x)):
        try:
            check_reducible(grid, proof)
        except Invalid:
            continue
        return proof
    return None
