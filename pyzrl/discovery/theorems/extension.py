"""From an admissible grid to a proved family: draw blocks and ports, anneal, and prove what reaches cost 0.

What is found depends on the grid and the seed alone, never on the clock or the number of cores.
"""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from random import Random

from pyzrl.discovery.annealing.family_walk import MEMBERS, FamilyChain, drawn_family
from pyzrl.discovery.core.judge import MOST_CELLS
from pyzrl.families.deciding import Decision
from pyzrl.model.criteria import RW3, RW3PLUS, weakest_above
from pyzrl.model.grid import Grid
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TooLarge

__all__ = ["extended", "least_block"]

_MOVES = 20_000  # for one draw; where the fixed rows may change, small grids get more


def least_block(columns: int) -> int:
    """The fewest rows, each with one one-edge, whose other cells can all be paired."""
    return 2 - columns % 2


def extended(
    grid: Grid, blocks: Iterable[int], rules: RuleSet, seed: str, clock: Clock, jobs: int, *, keep_seed: bool
) -> Decision | None:
    """One draw for each height in `blocks`, until a family is settled for all t. The checker has yet to see it."""

    # The annealing knows two sets. Whatever it finds is then decided under the rules that were asked for.
    annealed_under = weakest_above(rules.criterion, [RW3]) or RW3PLUS

    def attempt(k: int, block_rows: int, stop: Array) -> FamilyChain | None:
        if (grid.rows + max(MEMBERS) * block_rows) * grid.columns > MOST_CELLS:
            raise TooLarge(f"the members that are tried would have over {MOST_CELLS:,} cells")
        rng = Random(f"{seed}/{k}")
        if (family := drawn_family(grid, block_rows, rng)) is None:
            return None
        chain = FamilyChain(family, annealed_under.name, rng, keep_seed)
        chain.advance(_MOVES if keep_seed or grid.columns > 5 else 10 * _MOVES, stop)
        return chain

    draws = enumerate(blocks)
    with ThreadPoolExecutor(jobs) as pool, clock.alarm() as stop:
        while batch := [pool.submit(clock.call, attempt, k, rows, stop) for k, rows in islice(draws, jobs)]:
            for chain in (future.result() for future in batch):
                clock.check()
                if chain and chain.least == 0:
                    decision = Decision(chain.family(), rules, 0, clock, "native" if rules.is_built_in else "auto")
                    decision.decide(thorough=False)
                    clock.check()
                    if decision.start == 0:
                        return decision
    return None
