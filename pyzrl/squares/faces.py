"""Drop the parameters that semidefiniteness itself forbids.

Let v be a sum of differences between the halves of unresolved two-edges, with any signs. Then v G_0 v = 0. If no
parameter changes v G v, every semidefinite G has G v = 0. The signed rules see that only for a single two-edge. Unless
those equations are solved first, the numerics creep along them and never arrive.
"""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from pyzrl.squares.gram import Array, Gram

__all__ = ["on_its_face"]

_MOST_FOR_THREE = 10  # with more unresolved two-edges, only sums of two are tried


def _sums_of_differences(gram: Gram) -> Iterator[Array]:
    unit = np.eye(len(gram.vectors))
    differences = [unit[first] - unit[second] for first, second in np.argwhere(np.triu(gram.base, 1))]
    for size in (1, 2, 3) if len(differences) <= _MOST_FOR_THREE else (1, 2):
        for first, *others in combinations(differences, size):
            for signs in product((1, -1), repeat=len(others)):
                yield first + sum(sign * other for sign, other in zip(signs, others, strict=True))


def _solving(directions: Array, v: Array) -> Array:
    """Whole combinations of the directions that span those with D v = 0. Each equation removes one."""
    for row in range(len(v)):
        values = directions[:, row] @ v
        if values.any():
            pivot = min(np.flatnonzero(values), key=lambda k: abs(values[k]))
            factors = np.where(values == 0, 1, values[pivot])
            combined = factors[:, None, None] * directions - values[:, None, None] * directions[pivot]
            directions = np.delete(combined, pivot, axis=0)
    return directions


def on_its_face(gram: Gram) -> Gram:
    """The same semidefinite matrices, perhaps with fewer parameters."""
    if gram.unresolved < 2:
        return gram
    sums = np.array(list(_sums_of_differences(gram)), np.float64)
    directions, forced = gram.directions, []
    while len(directions):
        products = directions @ sums.T
        is_forced = ~(products * sums.T).sum(axis=1).any(axis=0) & products.any(axis=(0, 1))
        if not is_forced.any():
            break
        forced.append(sums[is_forced.argmax()])
        directions = _solving(directions, forced[-1])
    return gram._replace(directions=directions, forced=tuple(forced))
