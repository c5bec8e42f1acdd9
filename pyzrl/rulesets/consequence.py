"""What an accepted grid says about the Zarankiewicz numbers."""

from pyzrl.model.bounds import cell_bound, is_limited
from pyzrl.model.grid import Grid
from pyzrl.rulesets import NUMBERS, RuleSet

__all__ = ["consequence"]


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
