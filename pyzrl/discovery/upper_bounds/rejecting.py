"""Find a small part of a grid that the complete closure rejects."""

from string import ascii_letters

from pyzrl import engines, rulesets
from pyzrl.model.board import HOLE, ONE, Cell
from pyzrl.model.criteria import COMPLETE
from pyzrl.model.grid import Grid
from pyzrl.model.growing import without_edge
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Undecided
from pyzrl.squares.exact import Proof
from pyzrl.squares.gram import Edge

__all__ = ["complete_verdict", "cropped", "rejected_part"]


def cropped(edges: list[Edge]) -> tuple[list[list[str]], dict[Cell, Cell]]:
    """The grid that has only these edges, in only their rows and columns; and where each of their cells goes."""
    rows, columns = (sorted({cell[side] for edge in edges for cell in edge}) for side in range(2))
    table, names, moved = [[HOLE] * len(columns) for _ in rows], iter(ascii_letters), {}
    for edge in edges:
        entry = ONE if len(edge) == 1 else next(names)
        for r, c in edge:
            table[rows.index(r)][columns.index(c)] = entry
            moved[r, c] = rows.index(r) + 1, columns.index(c) + 1
    return table, moved


def complete_verdict(grid: Grid) -> bool | None:
    """None if the complete closure is undecided."""
    try:
        return engines.compute(grid, rulesets.load(COMPLETE.name)).admissible
    except Undecided:
        return None


def rejected_part(grid: Grid, clock: Clock) -> Proof | None:
    """A part's `grid`, which the complete closure rejects, and from which no edge can be spared. None if it has none.

    A second sum of squares of a part gives one of any grid that holds it.
    """
    if complete_verdict(grid) is not False:
        return None
    for label in sorted(grid.labels, key=lambda label: -len(grid.cells_of(label))):
        clock.check()
        if complete_verdict(smaller := without_edge(grid, label)) is False:
            grid = smaller
    return {"grid": cropped([grid.cells_of(label) for label in grid.labels])[0]}
