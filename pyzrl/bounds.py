"""The classical number z(m,n), and what an accepted grid says about the other numbers."""

from pyzrl.checker import classical
from pyzrl.grid import Grid
from pyzrl.rulesets import NUMBERS, RuleSet

__all__ = ["cell_bound", "classical_z", "consequence", "is_limited"]


def classical_z(m: int, n: int) -> int | None:
    """The most cells of an m x n grid that hold no C4; None where that is not known to us.

    >>> classical_z(7, 7), classical_z(5, 13), classical_z(9, 9)
    (21, 23, None)
    """
    known = classical(m, n)
    return known[0] if known else None


def cell_bound(m: int, n: int) -> int | None:
    """The largest total that a limited grid has room for."""
    z = classical_z(m, n)
    return None if z is None else (m * n + z) // 2


def is_limited(grid: Grid) -> bool | None:
    """Whether the one-edges hold no C4 and number z(m,n); None if only an unknown z(m,n) could tell."""
    z = classical_z(grid.rows, grid.columns)
    if grid.c4() is not None:
        return False
    return None if z is None else grid.one_edges == z


def consequence(grid: Grid, rules: RuleSet, admissible: bool) -> str:
    """What follows from a verdict, and no more."""
    size, limited = f"({grid.rows},{grid.columns})", is_limited(grid)
    if not admissible:
        return "Nothing follows: that these rules do not certify the grid does not show it to be reducible."
    if not rules.published:
        return "These are not published rules and may be unsound, so no bound on any number is claimed."
    rank = f"The form has SOS rank {grid.total}. " if rules.has_closure else ""
    if not limited:
        cause = f"z{size} is not known to us" if limited is None else "the grid is not limited"
        return f"{rank}No bound on a Zarankiewicz number follows: {cause}."
    number, most = NUMBERS[rules.name] + size, cell_bound(grid.rows, grid.columns)
    if grid.total == most:
        return f"{rank}{number} = {grid.total}: this grid meets the cell bound."
    return f"{rank}{number} >= {grid.total}; the cell bound is {most}."
