"""The projective planes over finite fields, and their densest subgrids. Two lines share one point, so none has a C4."""

from functools import cache
from itertools import product
from math import isqrt
from random import Random

import numpy as np

from pyzrl.runtime.compiled import Array

__all__ = ["dense_subgrid", "orders_near", "plane"]

_SWEEPS = 150
_FIRST_NOISE, _LAST_NOISE = 2.5, 0.8  # in one-edges


def _prime_power(q: int) -> tuple[int, int] | None:
    p = next(d for d in range(2, q + 1) if q % d == 0)
    return next(((p, k) for k in range(1, q) if p**k == q), None)


def _difference_set(q: int, p: int, k: int) -> list[int]:
    """Singer's: the i modulo q^2 + q + 1 for which x^i has the trace 0 from GF(q^3) to GF(q), where x is primitive."""
    size, one = q**3 - 1, (1,) + (0,) * (3 * k - 1)
    for reduction in product(range(p), repeat=3 * k):  # what x^(3k) is taken to be
        if reduction[0] == 0:
            continue
        powers = [one]
        while len(powers) == 1 or powers[-1] != one:
            *lower, top = powers[-1]
            powers.append(tuple((a + top * b) % p for a, b in zip([0, *lower], reduction, strict=True)))
        if len(powers) == size + 1:
            break
    conjugates = ([powers[i * q**j % size] for j in range(3)] for i in range(q * q + q + 1))
    return [i for i, three in enumerate(conjugates) if not any(sum(x) % p for x in zip(*three, strict=True))]


@cache
def plane(q: int) -> Array:
    """The 0/1 matrix of lines and points, for a prime power q.

    >>> plane(4).shape, int(plane(4).sum())
    ((21, 21), 105)
    """
    factors = _prime_power(q)
    if factors is None:
        raise ValueError(f"{q} is no prime power")
    first = np.zeros(q * q + q + 1, np.int64)
    first[_difference_set(q, *factors)] = 1
    return np.stack([np.roll(first, shift) for shift in range(len(first))])


def orders_near(m: int, n: int) -> list[int]:
    """The orders that are worth a try for m >= n: from the last plane with at most n points to the first with m."""
    orders = [q for q in range(2, 2 * isqrt(m) + 3) if _prime_power(q)]
    least = max((q for q in orders if q * q + q + 1 <= n), default=2)
    most = min(q for q in orders if q * q + q + 1 >= m)
    return [q for q in orders if least <= q <= most][:4]


def dense_subgrid(q: int, m: int, n: int, rng: Random) -> Array:
    """An m x n part of a plane with many ones; where the plane is too small, the other rows or columns are empty.

    It takes in turn the lines with the most chosen points and the points on the most chosen lines, under a noise
    that dies down.
    """
    whole, noise = plane(q), np.random.RandomState(int(rng.random() * 2**32))

    def fullest(counts: Array, how_many: int, width: float) -> Array:
        return np.argsort(-counts - width * noise.random_sample(len(counts)), kind="stable")[:how_many]

    points = fullest(np.zeros(len(whole), np.int64), n, 1)
    best = whole[:0, :0]
    for width in np.linspace(_FIRST_NOISE, _LAST_NOISE, _SWEEPS).tolist():
        lines = fullest(whole[:, points].sum(axis=1), m, width)
        points = fullest(whole[lines].sum(axis=0), n, width)
        part = whole[lines][:, points]
        if part.sum() > best.sum():
            best = part
    return np.pad(best, ((0, m - best.shape[0]), (0, n - best.shape[1])))
