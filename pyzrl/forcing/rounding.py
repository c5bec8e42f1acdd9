"""From floating point to candidates in whole numbers: the vectors of a tie, and points inside the cone."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, product
from math import comb

import numpy as np

from pyzrl.forcing.linear import whole
from pyzrl.forcing.solver import Array, Span

__all__ = ["cancelling", "definite_point", "is_semidefinite", "ranges", "rational_bases", "small_vectors"]

_MOST_SMALL = 12_000  # vectors with the same number of entries
_DENOMINATORS = (1, 2, 6, 30, 200)


@lru_cache(maxsize=32)
def small_vectors(size: int) -> Array:
    """Rows with up to four entries 1 or -1, the first of them 1, as far as there are not too many. Shortest first."""
    parts = []
    for count in range(1, min(size, 4) + 1):
        if count > 2 and comb(size, count) << (count - 1) > _MOST_SMALL:
            break
        signs = np.array([(1, *rest) for rest in product((1, -1), repeat=count - 1)], np.float64)
        places = np.array(list(combinations(range(size), count)), np.int64)
        parts.append((signs @ np.eye(size)[places]).reshape(-1, size))
    return np.concatenate(parts)


def is_semidefinite(matrix: Array) -> bool:
    """Roughly, and not 0."""
    values = np.linalg.eigvalsh(matrix)
    return bool(values[-1] > 1e-6 and values[0] > -1e-4 * values[-1])


def definite_point(matrices: Array, point: Array) -> list[int] | None:
    """Small whole numbers, near a multiple of the point, at which the matrix is definite."""

    def is_definite(x: Array) -> bool:
        values = np.linalg.eigvalsh(np.tensordot(x, matrices, 1))
        return bool(values[0] > 1e-8 * values[-1] > 0)

    if not point.any() or not is_definite(point):
        return None
    rounded = (np.round(point * 2**bits / abs(point).max()) for bits in range(40))
    return next(([int(value) for value in x] for x in rounded if is_definite(x)), None)


def ranges(tie: Array) -> Iterator[Array]:
    """Orthonormal rows that may span the range of the matrix: it is cut at the widest gaps between eigenvalues."""
    values, vectors = np.linalg.eigh(tie)
    values = np.maximum(values[::-1] / values[-1], 1e-9)
    gaps = values / np.append(values[1:], 1e-6)
    for last in np.argsort(-gaps)[:3]:
        if gaps[last] > 10:
            yield vectors.T[::-1][: last + 1]


def rational_bases(rows: Array) -> Iterator[Array]:
    """Whole rows with nearly the same span: the echelon form, rounded to finer and finer fractions."""
    rows = rows.copy()
    for k in range(len(rows)):
        row, column = divmod(int(abs(rows[k:]).argmax()), rows.shape[1])
        rows[[k, k + row]] = rows[[k + row, k]]
        pivot = rows[k] / rows[k, column]
        rows -= np.outer(rows[:, column], pivot)
        rows[k] = pivot
    earlier = None
    for denominator in _DENOMINATORS:
        near = [[Fraction(value).limit_denominator(denominator) for value in row] for row in rows.tolist()]
        if near != earlier and abs(np.array(near, np.float64) - rows).max() < 0.1 / denominator:
            scaled = [whole(dict(enumerate(row))) for row in near]
            yield np.array([[row.get(k, 0) for k in range(rows.shape[1])] for row in scaled], np.float64)
        earlier = near


def cancelling(span: Span, vectors: Array) -> tuple[Array, Array] | None:
    """A few of the vectors y, with weights w > 0 such that the sum of the w y y' is orthogonal to the span."""
    from scipy.optimize import nnls

    if not len(vectors):
        return None
    squares = span.packed(vectors[:, :, None] * vectors[:, None, :])
    system = np.vstack([span.basis @ squares.T, np.ones(len(vectors), np.float64)])
    try:
        weights, error = nnls(system, np.eye(1, len(system), len(system) - 1)[0])
    except (RuntimeError, ValueError):
        return None
    return (vectors[weights > 1e-9], weights[weights > 1e-9]) if error < 1e-8 else None
