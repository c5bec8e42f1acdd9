"""How large a job each engine takes, decided before anything is allocated."""

from math import comb

from pyzrl.engines.closure import Detail
from pyzrl.model.grid import Grid

__all__ = ["cell_pairs", "memory_refusal", "refusal"]

#: The most pairs of positions that an engine takes; K_t has about 12.5 m^2 of them.
MOST_PAIRS = {"clingo": 3_200_000, "pydatalog": 20_000, "native": 20_000_000_000}

# Measured on K_t and rounded up, for each level of detail.
_BYTES_A_PAIR = {"clingo": (1_500, 2_500, 7_000), "pydatalog": (20_000, 20_000, 50_000), "native": (0.7,) * 3}


def cell_pairs(grid: Grid) -> int:
    """The size of a job: two for each rectangle, and one for each pair on a line."""
    return comb(grid.rows * grid.columns, 2)


def memory_refusal(needed: float) -> str | None:
    """Why this many bytes cannot be had, if they cannot."""
    if needed < 1 << 26:
        return None
    available = _available()
    if needed <= available:
        return None
    return f"it needs about {needed / 1e9:.2g} GB of memory, and {available / 1e9:.2g} GB are available"


def _available() -> float:
    """Free memory, within the limits of the container and of `ulimit -v`."""
    import psutil

    me = psutil.Process()
    limits = [psutil.virtual_memory().available]
    if hasattr(psutil, "RLIMIT_AS") and (most := me.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        limits.append(most - me.memory_info().vms)
    try:
        with open("/sys/fs/cgroup/memory.max") as file:
            limits.append(int(file.read()) - me.memory_info().rss)
    except (OSError, ValueError):
        pass
    return max(0, min(limits))


def refusal(engine: str, grid: Grid, detail: Detail) -> str | None:
    """Why the grid is too large for the engine, if it is."""
    pairs = cell_pairs(grid)
    if pairs > MOST_PAIRS[engine]:
        return f"it has {pairs:,} pairs of cells, and the limit is {MOST_PAIRS[engine]:,}"
    return memory_refusal(pairs * _BYTES_A_PAIR[engine][detail])
