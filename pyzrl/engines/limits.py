"""How large a job each engine takes, decided before anything is allocated."""

from math import comb

from pyzrl.engines.classes import helpful_classes
from pyzrl.engines.closure import Detail
from pyzrl.model.grid import Grid
from pyzrl.runtime.memory import memory_refusal

__all__ = ["cell_pairs", "refusal", "refusal_of_pairs"]

#: The most pairs of positions that an engine takes; K_t has about 12.5 m^2 of them.
MOST_PAIRS = {"clingo": 3_200_000, "pydatalog": 20_000, "native": 20_000_000_000}

# Measured on K_t and rounded up, for each level of detail.
_BYTES_A_PAIR = {"clingo": (1_500, 2_500, 7_000), "pydatalog": (20_000, 20_000, 50_000), "native": (0.7,) * 3}


def cell_pairs(grid: Grid) -> int:
    """The size of a job: two for each rectangle, and one for each pair on a line."""
    return comb(grid.rows * grid.columns, 2)


def refusal(engine: str, grid: Grid, detail: Detail) -> str | None:
    """Why the grid is too large for the engine, if it is."""
    cause = refusal_of_pairs(engine, cell_pairs(grid), detail)
    if cause and engine == "native" and detail != Detail.PROOFS and (classes := helpful_classes(grid)):
        widest_two = sum(sorted(map(len, classes))[-2:])
        return refusal_of_pairs(engine, comb(max(grid.rows, grid.columns) * widest_two, 2), detail)
    return cause


def refusal_of_pairs(engine: str, pairs: int, detail: Detail) -> str | None:
    """The same for this many pairs of cells, held at once."""
    if pairs > MOST_PAIRS[engine]:
        return f"it has {pairs:,} pairs of cells, and the limit is {MOST_PAIRS[engine]:,}"
    return memory_refusal(pairs * _BYTES_A_PAIR[engine][detail])
