"""Find a minimal reducible part of a small set of edges, and prove it reducible."""

from collections.abc import Sequence

import numpy as np

from pyzrl.checkers import grids
from pyzrl.checkers.reducible import check_reducible
from pyzrl.runtime.clock import Clock
from pyzrl.squares.exact import Proof, proof_at, relation_proof
from pyzrl.squares.faces import on_its_face
from pyzrl.squares.gram import Array, Edge, Gram, gram_of
from pyzrl.squares.numerics import shorter_points

__all__ = ["Reducer"]

_BATCH = 8  # starts at a time
_POINTS_PROVED = 6  # solutions that are tried before a part is given up


class Reducer:
    """For the parts of one grid. What it finds depends on the questions alone."""

    def __init__(self, grid: grids.Grid, clock: Clock) -> None:
        self._grid, self._clock = grid, clock
        self._rng = np.random.default_rng(0)
        self.starts = 0
        #: Whether the numerics found a solution that could not be proved.
        self.unproved = False

    def _points(self, edges: Sequence[Edge], batches: int) -> tuple[Gram, Array] | None:
        """Some numerical solutions. Dependent products give one at once, from the extreme eigenvalues."""
        self._clock.check()
        gram = gram_of(edges)
        if not len(gram.directions):
            return None
        whole = gram_of(gram.edges, all_resolved=True) if gram.unresolved else gram
        if len(whole.directions):
            values = np.linalg.eigvalsh(whole.directions[0])
            return whole, np.outer(-1 / values[[0, -1]], np.eye(len(whole.directions))[0])
        gram = on_its_face(gram, self._clock)
        for _ in range(batches if len(gram.directions) else 0):
            self._clock.check()
            self.starts += _BATCH
            if len(points := shorter_points(gram, _BATCH, self._rng)):
                return gram, points
        return None

    def _shrunk(self, found: tuple[Gram, Array], batches: int) -> list[tuple[Gram, Array]]:
        """Smaller and smaller parts, down to one from which no edge can go. Two-edges are tried first."""
        parts = [found]
        for edge in sorted(found[0].edges, key=lambda edge: (-len(edge), edge)):
            edges = parts[-1][0].edges
            if edge in edges and (smaller := self._points([other for other in edges if other != edge], batches)):
                parts.append(smaller)
        return parts

    def _proved(self, gram: Gram, points: Array, explicit: bool) -> Proof | None:
        if gram.unresolved == 0 and not explicit:
            check_reducible(self._grid, proof := relation_proof(gram))
            return proof
        for x in points[:_POINTS_PROVED]:
            if found := proof_at(self._grid, gram, x):
                return found
        return None if gram.unresolved else self._proved(gram, points, False)

    def reduce(self, edges: Sequence[Edge], batches: int, shrinking: int, explicit: bool = True) -> Proof | None:
        """A proof that the checker has accepted. With `explicit` it has the new squares, if they can be proved.

        `batches` of starts are spent on the whole, and `shrinking` on each part.
        """
        if found := self._points(edges, batches):
            for gram, points in reversed(self._shrunk(found, shrinking)):
                if proof := self._proved(gram, points, explicit):
                    return proof
                if (more := self._points(gram.edges, batches)) and (proof := self._proved(*more, explicit)):
                    return proof
            self.unproved = True
        return None
