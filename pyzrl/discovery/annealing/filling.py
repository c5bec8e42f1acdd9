"""Put two-edges into the holes of a given grid by annealing, and keep the edges that it has.

A pairing costs what its faults cost, such as unresolved two-edges and open pairs; see `walk.py`. The first pairing
comes from `planting.py` and has few faults, so most moves take one of their two cells from a fault.
The result depends on the grid and the seed alone, never on the clock or the number of cores.
"""

from itertools import count
from random import Random

from pyzrl.discovery.annealing.campaign import Campaign, Rounds, Walks
from pyzrl.discovery.annealing.planting import planted
from pyzrl.discovery.annealing.walk import Chain
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import TooLarge
from pyzrl.runtime.memory import memory_refusal

__all__ = ["filling", "require_room"]

_MOST_CELLS = 32_000  # the judge has 15 bits for a cell
_BYTES_A_SQUARED_CELL = 8  # its marks on pairs; of its other tables only the start is ever touched
_FOCUS = 80  # the percentage of moves that start at a fault
_SLICE, _FIRST_SLICES = 2_000, 10
_MOST_CELLS_FOR_TWO = 400  # on a larger grid the first walk nearly always arrives
_MOST_CELLS_FOR_SIGNS = 3_000  # a larger grid that needed the sign rules would get no certificate


def require_room(start: Grid) -> None:
    """Refuse a grid that is too large to anneal, before anything of that size is built."""
    cells = start.rows * start.columns
    if cells > _MOST_CELLS:
        raise TooLarge(f"a search on one skeleton takes at most {_MOST_CELLS:,} cells, not {cells:,}")
    if cause := memory_refusal(_BYTES_A_SQUARED_CELL * cells**2):
        raise TooLarge(f"this {start.rows} x {start.columns} skeleton is too large to search: {cause}")


def _planted_chain(start: Grid, rules: str, two_edges: int, seed: str) -> Chain:
    rng = Random(seed)
    return Chain(start, rules, planted(start, rules, two_edges, rng), rng, _FOCUS)


def _longer_and_longer_walks(start: Grid, rules: str, two_edges: int, seed: int) -> Rounds:
    cells = start.rows * start.columns
    walks = 2 if cells <= _MOST_CELLS_FOR_TWO else 1
    rules = "rw3plus" if rules == "signed" and cells > _MOST_CELLS_FOR_SIGNS else rules
    for epoch in count():
        chains = [_planted_chain(start, rules, two_edges, f"{seed}/{epoch}/{k}") for k in range(walks)]
        for _ in range(_FIRST_SLICES << min(epoch, 10)):
            yield chains, _SLICE


def filling(start: Grid, rules: str, two_edges: int, seed: int) -> Campaign:
    """The annealing for a grid with some more two-edges than `start`, at least one."""
    return Walks(_longer_and_longer_walks(start, rules, two_edges, seed))
