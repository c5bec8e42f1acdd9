"""What an accepted grid says about the Zarankiewicz numbers."""

from pyzrl.model.bounds import cell_bound, is_limited, total_bound
from pyzrl.model.grid import Grid
from pyzrl.rulesets import NUMBERS, RuleSet

__all__ = ["any_skeleton_consequence", "consequence", "second_order_consequence"]


def _bound(name: str, grid: Grid) -> str:
    number, most = f"{name}({grid.rows},{grid.columns})", cell_bound(grid.rows, grid.columns)
    if is_limited(grid):  # its one-edges may show a z that is not in the table
        most = total_bound(grid.rows, grid.columns)
    if most is None:
        return f"{number} >= {grid.total}."
    if grid.total == most:
        return f"{number} = {grid.total}: this grid meets the cell bound."
    return f"{number} >= {grid.total}; the cell bound is {most}."


def consequence(grid: Grid, rules: RuleSet, admissible: bool) -> str:
    """What follows from a verdict, and no more."""
    size, limited = f"({grid.rows},{grid.columns})", is_limited(grid)
    if not admissible:
        return "Nothing follows: that these rules do not certify the grid does not show it to be reducible."
    if not rules.published:
        return "These are not published rules and may be unsound, so no bound on any number is claimed."
    rank = f"The form has SOS rank {grid.total}. " if rules.has_closure else ""
    if limited:
        return rank + _bound(NUMBERS[rules.name], grid)
    cause = f"z{size} is not known to us" if limited is None else "the grid is not limited"
    if rules.name == "weak":
        return f"No bound on z_wL follows: {cause}. If rw3plus accepts it too, it bounds z_2A."
    bound = _bound("z_2A" if rules.has_closure else "z_A", grid)  # no published set accepts a C4
    return f"{rank}{bound} No bound on {NUMBERS[rules.name]} follows: {cause}."


def any_skeleton_consequence(grid: Grid, rules: RuleSet) -> str:
    """What an accepted grid says about z_2A or z_A, whether it is limited or not."""
    if not rules.published or rules.name == "weak":
        return consequence(grid, rules, True)
    if rules.has_closure:
        return f"The form has SOS rank {grid.total}. {_bound('z_2A', grid)}"
    return _bound("z_A", grid)


def second_order_consequence(grid: Grid, number: str) -> str:
    """What an irreducible C4-free grid says about z_2 or z_2A."""
    rank = f"The form has SOS rank {grid.total}."
    if number == "z_2A" or is_limited(grid):
        return f"{rank} {_bound(number, grid)}"
    return f"{rank} {_bound('z_2A', grid)} No bound on z_2 follows: the grid is not known to be limited."
