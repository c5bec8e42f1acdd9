"""Look for a semidefinite Gram matrix of lower rank, in floating point. Nothing here is trusted.

The unknowns are the few parameters x of the Gram matrices, not the many entries of a factor. Levenberg-Marquardt
drives the lowest eigenvalues to 0, one more of them than G_0 has; the matrix is then semidefinite by itself.
"""

import numpy as np

from pyzrl.squares.gram import Array, Gram

__all__ = ["refined", "shorter_points"]

_SOLVED = 1e-22  # the sum of the squares of the lowest eigenvalues
_STEPS = 120
_PATIENCE = 6  # steps in which that sum must fall by a third


def _descend(gram: Gram, x: Array, free: Array) -> Array:
    """From each row of x, changing only the free parameters. Returns the rows that reach a solution."""
    nullity, directions = gram.unresolved + 1, gram.directions[free]
    identity, solved = np.eye(len(directions)), []
    earlier = np.full(len(x), np.inf, np.float64)
    for step in range(_STEPS):
        values, vectors = np.linalg.eigh(gram.at(x))
        error = (values[:, :nullity] ** 2).sum(axis=1)
        solved += list(x[error < _SOLVED])
        going = error >= _SOLVED
        if step % _PATIENCE == 0:
            going, earlier = going & (error < earlier / 1.5), error
        if not going.any() or not len(directions):
            break
        x, earlier, error = x[going], earlier[going], error[going]
        kernel, lowest = vectors[going][:, None, :, :nullity], values[going][:, :nullity]
        slopes = kernel.transpose(0, 1, 3, 2) @ (directions @ kernel)
        gradient = (np.diagonal(slopes, axis1=2, axis2=3) * lowest[:, None]).sum(axis=2)
        slopes = slopes.reshape(len(x), len(directions), -1)
        normal = slopes @ slopes.transpose(0, 2, 1) + (0.3 * error + 1e-14)[:, None, None] * identity
        x[:, free] -= np.linalg.solve(normal, gradient[..., None])[..., 0]
    return np.array(solved, np.float64).reshape(len(solved), len(gram.directions))


def shorter_points(gram: Gram, starts: int, rng: np.random.Generator) -> Array:
    """The solutions that are reached from some random starts. Half of those leave most parameters at 0."""
    size = len(gram.directions)
    x = rng.uniform(-1, 1, (starts, size))
    x[::2] *= rng.random((len(x[::2]), size)) < 0.5
    return _descend(gram, x, np.ones(size, np.bool_))


def refined(gram: Gram, x: Array, free: Array) -> Array | None:
    """A solution near x that differs from it only in the free parameters."""
    found = _descend(gram, x[None].copy(), free)
    return found[0] if len(found) else None
