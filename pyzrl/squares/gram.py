"""The Gram matrices of a small set of edges: G_0 + sum of x_k D_k, one D_k for each component of unsettled pairs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyzrl.model.board import Cell

__all__ = ["Array", "Edge", "Gram", "components", "gram_of"]

Array = NDArray[Any]  # not that of runtime.compiled, whose import would load numba
Edge = tuple[Cell, ...]
CellPair = tuple[Cell, Cell]
Signs = dict[CellPair, int]


class Gram(NamedTuple):
    """Only the edges that a component touches take part. A vector belongs to one edge, or to one unresolved half."""

    edges: list[Edge]
    vectors: list[Edge]
    base: Array
    directions: Array
    forced: tuple[Array, ...] = ()  # some v with G v = 0 for all parameters

    @property
    def unresolved(self) -> int:
        """The nullity of G_0. A sum is shorter if its Gram matrix has a larger one."""
        return len(self.vectors) - len(self.edges)

    def at(self, x: Array) -> Array:
        """For one point or for several."""
        matrix: Array = self.base + np.tensordot(x, self.directions, 1)
        return matrix


def _pair(p: Cell, q: Cell) -> CellPair:
    return (p, q) if p < q else (q, p)


def components(
    mate: Mapping[Cell, Cell], resolved: set[Cell], starts: Iterable[CellPair], settled: set[CellPair]
) -> Iterator[Signs]:
    """The components of these pairs that the signed rules leave, given the resolved cells.

    `mate` has the other half of each occupied cell, or the cell itself. What is found settled goes into `settled`.
    """
    seen: set[CellPair] = set()
    for start in starts:
        if start in seen or start in settled:
            continue
        signs, queue, two_edge_signs, grounded = {start: 1}, [start], set(), False
        for pair in queue:
            (r, c), (s, d) = p, q = pair
            if r == s or c == d or (r, d) not in mate or (s, c) not in mate or (mate[p] == q and p in resolved):
                grounded = True
                break
            if mate[p] == q:
                two_edge_signs.add(signs[pair])
            arcs = [(((r, d), (s, c)), -signs[pair])]
            arcs += [(_pair(mate[half], kept), signs[pair]) for half, kept in (pair, (q, p)) if half in resolved]
            for reached, sign in arcs:
                if reached not in signs:
                    signs[reached] = sign
                    queue.append(reached)
                grounded = grounded or reached in settled or signs[reached] != sign
            if grounded:
                break
        if grounded or len(two_edge_signs) == 2:
            settled.update(signs)
        else:
            seen.update(signs)
            yield signs


def gram_of(edges: Sequence[Edge], all_resolved: bool = False) -> Gram:
    """Every other cell counts as a hole. With `all_resolved`, only sums that keep each two-edge whole are meant."""
    mate = {cell: edge[-1 - k] for edge in edges for k, cell in enumerate(edge)}
    halves = [(edge[0], edge[1]) for edge in edges if len(edge) == 2]
    resolved = {cell for edge in halves for cell in edge} if all_resolved else set()
    settled: set[CellPair] = set()
    while True:
        list(components(mate, resolved, halves, settled))
        if not (new := {cell for edge in halves if edge in settled for cell in edge} - resolved):
            break
        resolved |= new
    found = list(components(mate, resolved, combinations(sorted(mate), 2), settled))
    touched = {cell for signs in found for pair in signs for cell in pair}
    kept = [edge for edge in edges if edge[0] in touched]
    vectors = [part for edge in kept for part in ([edge] if edge[0] in resolved else [(cell,) for cell in edge])]
    number = {cell: k for k, vector in enumerate(vectors) for cell in vector}
    base, directions = np.eye(len(vectors)), np.zeros((len(found), len(vectors), len(vectors)), np.float64)
    for edge in kept:
        base[number[edge[0]], number[edge[-1]]] = base[number[edge[-1]], number[edge[0]]] = 1
    for direction, signs in zip(directions, found, strict=True):
        for (p, q), sign in signs.items():
            direction[number[p], number[q]] = direction[number[q], number[p]] = sign
    return Gram(kept, vectors, base, directions)
