"""What an accepted grid says about the Zarankiewicz numbers, and no more."""

from pyzrl.model.bounds import cell_bound, is_limited, most_one_edges, total_bound
from pyzrl.model.criteria import IRREDUCIBLE, Criterion
from pyzrl.model.grid import Grid
from pyzrl.model.question import C4_FREE, LIMITED, number_bounded_by

__all__ = ["about_unknown_z", "consequence", "consequence_on_skeleton"]


def _bound(name: str, grid: Grid) -> str:
    number, most = f"{name}({grid.rows},{grid.columns})", cell_bound(grid.rows, grid.columns)
    if is_limited(grid):  # its one-edges may show a z that is not in the table
        most = total_bound(grid.rows, grid.columns)
    if most is None:
        return f"{number} >= {grid.total}."
    if grid.total == most:
        return f"{number} = {grid.total}: this grid meets the cell bound."
    return f"{number} >= {grid.total}; the cell bound is {most}."


def consequence(grid: Grid, criterion: Criterion, admissible: bool = True, *, any_skeleton: bool = False) -> str:
    """What follows from a verdict. With `any_skeleton` a limited grid, too, is taken as a bound on z_2A or z_A."""
    if not admissible:
        return "Nothing follows: that these rules do not certify the grid does not show it to be reducible."
    over_limited, over_any = number_bounded_by(LIMITED, criterion), number_bounded_by(C4_FREE, criterion)
    if over_limited is None:
        return "These are not published rules and may be unsound, so no bound on any number is claimed."
    rank = f"The form has SOS rank {grid.total}. " if criterion.is_within(IRREDUCIBLE) else ""
    if any_skeleton and over_any:
        return rank + _bound(over_any, grid)
    limited = is_limited(grid)
    if limited:
        return rank + _bound(over_limited, grid)
    cause = f"z({grid.rows},{grid.columns}) is not known to us" if limited is None else "the grid is not limited"
    no_bound = f"No bound on {over_limited} follows: {cause}."
    if over_any is None:
        return f"{no_bound} If rw3plus accepts it too, it bounds z_2A."
    return f"{rank}{_bound(over_any, grid)} {no_bound}"  # no built-in set accepts a C4


def consequence_on_skeleton(grid: Grid, criterion: Criterion, *, any_skeleton: bool = False) -> str:
    """The same for an accepted grid on a user's skeleton, with the bound on z_2 if that is not said already."""
    follows = consequence(grid, criterion, any_skeleton=any_skeleton)
    if not (criterion.is_within(IRREDUCIBLE) and is_limited(grid)) or number_bounded_by(LIMITED, criterion) == "z_2":
        return follows
    relation = "=" if grid.holes < 2 else ">="
    return f"{follows} The grid is limited and irreducible, so z_2({grid.rows},{grid.columns}) {relation} {grid.total}."


def about_unknown_z(grid: Grid, criterion: Criterion) -> str:
    """What an accepted grid says besides, in a shape whose z is not in our table."""
    m, n, ones = grid.rows, grid.columns, grid.one_edges
    size, (most, _), room = f"({m},{n})", most_one_edges(m, n), (m * n + ones) // 2
    if ones == most:
        return f"Its {ones} one-edges meet Roman's bound, so z{size} = {ones}."
    said = f"Its skeleton has room for the total {room}. It and Roman's bound give {ones} <= z{size} <= {most}"
    said += f", so no C4-free grid passes the total {total_bound(m, n)}."
    if (number := number_bounded_by(LIMITED, criterion)) is None:
        return said
    relation = "=" if grid.total == room else ">="
    return f"{said} If z{size} = {ones}, then {number}{size} {relation} {grid.total}."
