"""Drop the parameters that semidefiniteness itself forbids, by the ties of the complete closure.

Unless their equations are solved first, the numerics creep along them and never arrive.
"""

from contextlib import suppress

import numpy as np

from pyzrl.checkers import grids
from pyzrl.checkers.reading import Unreadable
from pyzrl.checkers.ties import Defects
from pyzrl.forcing.faces import Face
from pyzrl.forcing.linear import TimedWork, solution, whole
from pyzrl.model.board import HOLE, ONE, ordered
from pyzrl.runtime.clock import Clock
from pyzrl.squares.gram import Gram

__all__ = ["on_its_face"]


def _alone(gram: Gram) -> tuple[grids.Grid, list[list[int]]]:
    """The grid of these edges, in their own rows and columns, and its cells for each vector."""
    rows, columns = (sorted({cell[axis] for edge in gram.edges for cell in edge}) for axis in (0, 1))
    name = {cell: str(k) if len(edge) == 2 else ONE for k, edge in enumerate(gram.edges) for cell in edge}
    grid = grids.Grid([[name.get((r, c), HOLE) for c in columns] for r in rows])
    return grid, [[rows.index(r) * len(columns) + columns.index(c) for r, c in vector] for vector in gram.vectors]


def on_its_face(gram: Gram, clock: Clock) -> Gram:
    """The same semidefinite matrices, perhaps with fewer parameters."""
    if gram.unresolved < 2:
        return gram
    grid, cells = _alone(gram)
    number = {p: k for k, vector in enumerate(cells) for p in vector}
    is_open = abs(gram.directions).sum(axis=0)
    defects = Defects(grid, lambda pair: not is_open[number[pair[0]], number[pair[1]]], TimedWork(clock))
    for direction in gram.directions:  # so that the unknown k is the parameter k
        i, j = divmod(int(direction.argmax()), len(direction))
        defects.flood(ordered(cells[i][0], cells[j][0]))
    unknowns = range(len(gram.directions))
    face = Face(defects, [(p, q) for p, q in grid.two_edges if number[p] != number[q]], unknowns, clock)
    with suppress(Unreadable, np.linalg.LinAlgError):  # the ties that were found hold all the same
        face.reduced()
    if not face.ties:
        return gram
    basis = [
        whole(solution(defects.equations, unknowns, {k: 1})) for k in unknowns if k not in defects.equations.solved
    ]
    shares = np.array([[values.get(k, 0) for k in unknowns] for values in basis], np.float64).reshape(-1, len(unknowns))
    unit = np.eye(len(cells))
    forced = tuple(
        np.sum([c * (unit[number[p]] - unit[number[q]]) for (p, q), c in term.vector.items()], axis=0)
        for tie in face.ties
        for term in tie
    )
    return gram._replace(directions=np.tensordot(shares, gram.directions, 1), forced=forced)
