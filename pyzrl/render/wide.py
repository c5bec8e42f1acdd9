"""What a grid says in a shape whose z is not in our table."""

from pyzrl.model.bounds import most_one_edges, total_bound
from pyzrl.model.grid import Grid
from pyzrl.rulesets import NUMBERS, RuleSet

__all__ = ["about_unknown_z"]


def about_unknown_z(grid: Grid, rules: RuleSet) -> str:
    """The sentences that follow the usual conclusion on an accepted grid."""
    m, n, ones = grid.rows, grid.columns, grid.one_edges
    size, (most, _), room = f"({m},{n})", most_one_edges(m, n), (m * n + ones) // 2
    if ones == most:
        return f"Its {ones} one-edges meet Roman's bound, so z{size} = {ones}."
    said = f"Its skeleton has room for the total {room}. It and Roman's bound give {ones} <= z{size} <= {most}"
    said += f", so no C4-free grid passes the total {total_bound(m, n)}."
    if not rules.published:
        return said
    relation = "=" if grid.total == room else ">="
    return f"{said} If z{size} = {ones}, then {NUMBERS[rules.name]}{size} {relation} {grid.total}."
