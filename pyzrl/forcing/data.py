"""What facial reduction finds. A cell is its index on the `Board`, and a pair is two cells in ascending order."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from pyzrl.checkers import grids
from pyzrl.checkers.ties import Equations
from pyzrl.model.board import Cell, Pair

__all__ = ["Block", "Forcing", "SecondSum", "Term", "Tie", "written_cell", "written_tie"]


class Term(NamedTuple):
    """weight * |the sum of c (v_p - v_q)|^2, over the two-edges (p, q) of `vector` and their whole numbers c."""

    weight: Fraction
    vector: Mapping[Pair, int]


#: Terms with positive weights whose sum is 0, given `signed` and the earlier ties. So each vector is the zero vector.
Tie = tuple[Term, ...]


class Block(NamedTuple):
    """Unresolved two-edges, with the components that hold a half of one. Blocks share no component.

    A component that holds no such half is a block by itself. `unknowns` are places in `Forcing.components`.
    `inside` gives values to the free ones, 0 if absent, at which the matrix of the differences has its largest rank.
    """

    two_edges: tuple[Pair, ...]
    unknowns: tuple[int, ...]
    ties: tuple[Tie, ...]
    inside: Mapping[int, int]


class Forcing(NamedTuple):
    """The pairs that `signed` leaves, sorted into those that are forced and the rest. The checker has replayed both.

    In a sum of squares, each pair of `components[k]` has the defect x_k times its sign. `equations` are those in
    the x_k that the ties give. `direction` has each pair that is not forced: for a small e > 0, e times its numbers
    are the defects of one sum of squares. `grid` is the checker's reading of the grid.
    """

    grid: grids.Grid
    components: tuple[Mapping[Pair, int], ...]
    blocks: tuple[Block, ...]
    equations: Equations
    direction: Mapping[Pair, int]

    @property
    def ties(self) -> tuple[Tie, ...]:
        """All ties, each after those that it needs."""
        return tuple(tie for block in self.blocks for tie in block.ties)

    def is_forced(self, pair: Pair) -> bool:
        """For any pair of occupied cells."""
        return pair not in self.direction


class SecondSum(NamedTuple):
    """Another way to write the squares of some edges, each of which is given by its cells as (row, column).

    A square is a weight, and the coefficient of x_r y_c for some cells. `defects` has all that are not 0.
    """

    edges: tuple[tuple[Cell, ...], ...]
    squares: tuple[tuple[Fraction, Mapping[Cell, Fraction]], ...]
    defects: Mapping[Pair, Fraction]

    def written(self) -> dict[str, Any]:
        """As `check_second_sum` reads it."""
        squares = [
            {"weight": str(weight), "terms": [[list(cell), str(factor), 0] for cell, factor in terms.items()]}
            for weight, terms in self.squares
        ]
        return {"edges": [list(edge[0]) for edge in self.edges], "squares": squares}


def written_cell(grid: grids.Grid, p: int) -> Cell:
    return p // grid.columns + 1, p % grid.columns + 1


def written_tie(grid: grids.Grid, tie: Tie) -> list[dict[str, Any]]:
    """As `Defects.apply_tie` reads it."""
    return [
        {"weight": str(weight), "vector": [[list(written_cell(grid, p)), c] for (p, _), c in vector.items()]}
        for weight, vector in tie
    ]
