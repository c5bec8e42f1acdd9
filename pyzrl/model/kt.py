"""The family K_t of Xi and Chang (section 3.2 of their paper), with m = 12 + t rows."""

from pyzrl.model.family import Family, with_seed_names
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["SEED_ROWS", "is_kt", "kt_family", "kt_grid"]

SEED_ROWS = 12
_SEED = """\
 *  *  4  3  4
 *  5  * 13  6
 * 13 19  *  1
 *  7 18  7  *
 2  *  *  2  1
18  * 17  * 19
15  * 16 17  *
12  6  *  *  5
14 15  *  3  *
11  8  9  *  *
10  9  8  * 12
10 14 11 16  W"""


def kt_grid(m: int) -> Grid:
    """The grid K_(m-12).

    >>> kt_grid(13).total
    44
    """
    if m < SEED_ROWS:
        raise InputError(f"m{m}: the family K_t starts at m{SEED_ROWS}")
    require_size(m, 5)
    rows = [line.split() for line in _SEED.splitlines()]
    if t := m - SEED_ROWS:
        rows[8][0], rows[6][2] = "P_0", "Q_0"
        rows[11:] = [[f"P_{i}", f"P_{i - 1}", f"Q_{i}", f"Q_{i - 1}", f"U_{i}"] for i in range(1, t + 1)]
        rows.append(["10", f"P_{t}", "11", f"Q_{t}", "W"])
    return Grid(rows)


def kt_family() -> Family:
    """All the K_t at once. Its G_0 is K_0, with the two-edges 14 and 16."""
    rows = [line.split() for line in _SEED.splitlines()[:-1]]
    rows[8][0], rows[6][2] = "P_0", "Q_0"
    rows += [["P_i", "P_{i-1}", "Q_i", "Q_{i-1}", "U_i"], ["10", "P_t", "11", "Q_t", "W"]]
    return with_seed_names(Family(rows), {"P": "14", "Q": "16"})


def is_kt(grid: Grid) -> bool:
    """Whether the grid is some K_t, label for label."""
    return grid.columns == 5 and grid.rows >= SEED_ROWS and grid == kt_grid(grid.rows)
