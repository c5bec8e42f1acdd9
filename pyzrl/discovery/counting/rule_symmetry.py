"""A search takes one skeleton from each class. For a user's rules, test that this loses nothing.

The test is a sample, so it can show that the rules depend on the order of rows and columns, but not that they do not.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import permutations, product
from math import factorial
from random import Random

from pyzrl.discovery.counting.choices import accepted_among
from pyzrl.model.board import HOLE
from pyzrl.model.grid import Grid
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError

__all__ = ["ASSUMPTION", "arrangements", "asymmetry", "asymmetry_at", "every_permutation", "refusal"]

ASSUMPTION = (
    "This assumes that the rules give the same verdict when rows or columns are permuted or two-edges renamed. "
    "That was tested on permuted grids, and is not proved."
)
_SAMPLES, _SHUFFLES = 10, 8
_MOST_PERMUTATIONS, _MOST_ARRANGEMENTS = 20_000, 150


def refusal(rules: RuleSet, accepted: Grid, rejected: Grid) -> InputError:
    return InputError(
        f"{rules.name} depends on the order of rows and columns, so one skeleton cannot stand for its class. "
        f"It accepts\n{accepted}\nand rejects its permutation\n{rejected}"
    )


def _permuted(grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> Grid:
    return Grid([grid.entries[r][c] for c in columns] for r in rows)


def _filled(skeleton: Grid, two_edges: int, rng: Random) -> Grid:
    cells = [entry for row in skeleton.entries for entry in row]
    for k, p in enumerate(rng.sample([p for p, entry in enumerate(cells) if entry == HOLE], 2 * two_edges)):
        cells[p] = str(k // 2 + 1)
    return Grid(cells[start : start + skeleton.columns] for start in range(0, len(cells), skeleton.columns))


def _copies(grid: Grid, rng: Random) -> Iterator[Grid]:
    """The grid, its cyclic shifts along both axes, and some shuffles."""
    rows, columns = list(range(grid.rows)), list(range(grid.columns))
    yield from (_permuted(grid, rows[k:] + rows[:k], columns) for k in rows[:8])
    yield from (_permuted(grid, rows, columns[k:] + columns[:k]) for k in columns[1:8])
    for _ in range(_SHUFFLES):
        yield _permuted(grid, rng.sample(rows, len(rows)), rng.sample(columns, len(columns)))


def asymmetry(skeletons: Sequence[Grid], two_edges: int, rules: RuleSet, clock: Clock) -> tuple[Grid, Grid] | None:
    """A grid that the rules accept and a permutation of it that they reject, if the sample has one."""
    rng = Random(0)
    sizes = [two_edges * k // (_SAMPLES - 1) for k in range(_SAMPLES)]  # fuller grids are mostly rejected anyway
    samples = dict.fromkeys(_filled(skeletons[k % len(skeletons)], size, rng) for k, size in enumerate(sizes))
    return asymmetry_at(samples, rules, rng, clock.expired)


def asymmetry_at(
    samples: Iterable[Grid], rules: RuleSet, rng: Random, expired: Callable[[], bool]
) -> tuple[Grid, Grid] | None:
    """The same among some permutations of these grids."""
    classes = [list(dict.fromkeys(_copies(sample, rng))) for sample in samples]
    accepted = accepted_among([grid for copies in classes for grid in copies], rules, expired)
    for copies in classes:
        by_verdict = {grid in accepted: grid for grid in copies}
        if len(by_verdict) == 2:
            return by_verdict[True], by_verdict[False]
    return None


def every_permutation(grid: Grid) -> list[Grid]:
    orders = product(permutations(range(grid.rows)), permutations(range(grid.columns)))
    return list(dict.fromkeys(_permuted(grid, *order) for order in orders))


def arrangements(skeletons: Sequence[Grid]) -> list[Grid] | None:
    """Every permutation of these skeletons, if there are few enough to search them all."""
    m, n = skeletons[0].rows, skeletons[0].columns
    if factorial(m) * factorial(n) > _MOST_PERMUTATIONS:
        return None
    found = list(dict.fromkeys(grid for skeleton in skeletons for grid in every_permutation(skeleton)))
    return found if len(found) <= _MOST_ARRANGEMENTS else None
