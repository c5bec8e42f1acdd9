"""The semidefinite program, in floating point. Only this module knows the solver, and nothing here is trusted."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyzrl.runtime.clock import Clock

__all__ = ["Array", "Estimate", "Span", "estimates"]

Array = NDArray[Any]

_TIGHT = {"tol_gap_abs": 1e-12, "tol_gap_rel": 1e-12, "tol_feas": 1e-12}
_SETTINGS: tuple[dict[str, Any], ...] = (
    {},
    {"static_regularization_constant": 1e-6},  # for a first factorisation that fails
    _TIGHT,
    {"static_regularization_constant": 1e-7, "equilibrate_enable": False, "max_step_fraction": 0.8, **_TIGHT},
)
_MUTING = threading.Lock()


class Estimate(NamedTuple):
    """Parameters at which the matrix may be definite, and a matrix that may be semidefinite and orthogonal to all."""

    point: Array
    tie: Array


class Span:
    """The span of some symmetric matrices. A matrix is packed as its lower triangle, with inner products kept."""

    def __init__(self, matrices: Array) -> None:
        self.matrices, self.size = matrices, matrices.shape[1]
        self._rows, self._columns = np.tril_indices(self.size)
        self._scale = np.where(self._rows == self._columns, 1, np.sqrt(2))
        left, values, right = np.linalg.svd(self.packed(matrices), full_matrices=False)
        kept = values > 1e-9
        #: Orthonormal rows.
        self.basis: Array = right[kept]
        self._to_parameters = left[:, kept] / values[kept]

    def packed(self, matrices: Array) -> Array:
        packed: Array = matrices[..., self._rows, self._columns] * self._scale
        return packed

    def estimate(self, coordinates: Array, orthogonal: Array) -> Estimate:
        matrix = np.zeros((self.size, self.size), np.float64)
        matrix[self._rows, self._columns] = matrix[self._columns, self._rows] = orthogonal / self._scale
        return Estimate(self._to_parameters @ coordinates, matrix)


@contextmanager
def _muted() -> Iterator[None]:
    """Rust reports a panic straight to the descriptor of standard error."""
    with _MUTING, ExitStack() as undo:
        with suppress(OSError):  # it may be closed
            undo.callback(os.close, saved := os.dup(2))
            undo.callback(os.dup2, saved, 2)
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), 2)
        yield


def _solved(span: Span, identity: Array, options: dict[str, Any], clock: Clock) -> Estimate:
    """The largest t such that M - t I is semidefinite, for an M of the span with trace 1.

    If t > 0, M is definite. Otherwise the dual solution Z gives the tie Z - t I. Both programs have inner points.
    """
    import clarabel
    from scipy.sparse import csc_matrix

    count = len(span.basis) + 1
    constraints = np.vstack([np.append(span.basis @ identity, 0), np.column_stack([-span.basis.T, identity])])
    bounds, costs = np.eye(1, len(constraints))[0], -np.eye(1, count, count - 1)[0]
    cones = [clarabel.ZeroConeT(1), clarabel.PSDTriangleConeT(span.size)]
    settings = clarabel.DefaultSettings()
    for name, value in {"verbose": False, "time_limit": clock.left, "max_threads": 1, **options}.items():
        setattr(settings, name, value)
    with _muted():
        nothing, sparse = csc_matrix((count, count)), csc_matrix(np.where(abs(constraints) < 1e-14, 0, constraints))
        found = clarabel.DefaultSolver(nothing, costs, sparse, bounds, cones, settings).solve()
    primal, dual = np.array(found.x[:-1], np.float64), np.array(found.z[1:], np.float64)
    return span.estimate(primal, dual - found.x[-1] * identity)


def estimates(span: Span, clock: Clock) -> Iterator[Estimate]:
    """First the two parts of the identity, in the span and across it. Then the solver's, under each setting."""
    identity = span.packed(np.eye(span.size))
    nearest = span.basis @ identity
    yield span.estimate(nearest, identity - nearest @ span.basis)
    for options in _SETTINGS:
        clock.check()
        try:
            found = _solved(span, identity, options, clock)
        except BaseException as failure:
            if not isinstance(failure, Exception) and type(failure).__name__ != "PanicException":
                raise
            continue
        clock.check()
        if np.isfinite(found.point).all() and np.isfinite(found.tie).all():
            yield found
