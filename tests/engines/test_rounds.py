"""The rounds, their hand-over to the flood and the renumbering of rows are held to clingo and to the flood alone."""

import random
from functools import cache

import numpy as np
import pytest
from support import computed, random_grid, shuffled

import pyzrl
from benchmarks.baselines import union_find
from pyzrl import engines, rulesets
from pyzrl.engines import native
from pyzrl.engines.banding import best_order
from pyzrl.engines.closure import Detail
from pyzrl.engines.opinions import differences
from pyzrl.model.grid import board_of

RULES = pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
NEVER = 10**9
# Every round counts as lean, so _PATIENCE is the number of rounds before the flood.
WAYS = [{"_SMALL": 0, "_BANDED": NEVER, "_LEAN": 0, "_PATIENCE": count} for count in (0, 1, 2, NEVER)]
WAYS += [{"_SMALL": 0, "_BANDED": 0}, {"_SMALL": 0, "_BANDED": NEVER, "_BUDGET": 50}]


def closure(grid, rules, settings):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in settings.items():
            patch.setattr(native, name, value)
        return engines.compute(grid, rulesets.load(rules), "native", Detail.RELATIONS)


def scattered(m, n, seed):
    """Random two-edges, among so many holes that anything from little to all is settled."""
    rng = random.Random(seed)
    two_edges = int(m * n * rng.choice([0.25, 0.35, 0.45]))
    holes = int((m * n - 2 * two_edges) * rng.choice([0, 0.3, 0.6, 0.9]))
    cells = ["."] * holes + [str(k) for k in range(two_edges)] * 2
    cells = rng.sample(cells + ["*"] * (m * n - len(cells)), m * n)
    return pyzrl.Grid(cells[n * r : n * r + n] for r in range(m))


@cache
def incidence(p):
    """Löfberg and Qi's hole-free grid. rw3plus accepts it at 5 and 7, and only signed at 3."""
    factors = [
        [(a, a + p)] + [((a + d) % p + side, (a - d) % p + side) for d in range(1, (p + 1) // 2) for side in (0, p)]
        for a in range(p)
    ]
    factors += [[(x, (x + j) % p + p) for x in range(p)] for j in range(1, p)]
    table = [["*"] * (2 * p) for _ in range(p * len(factors))]
    for f, factor in enumerate(factors):
        for a, (u, v) in enumerate(factor):
            for t in set(range(p)) - {a}:
                table[f * p + t][u] = table[f * p + (2 * a - t) % p][v] = f"e_{f}_{a}_{t}"
    return pyzrl.Grid(table)


def damaged(grid, seed):
    """The grid with up to three pairs of cells swapped, turned at random."""
    rng, n = random.Random(seed), grid.columns
    cells = [entry for row in grid.entries for entry in row]
    for _ in range(seed % 4):
        p, q = rng.sample(range(len(cells)), 2)
        cells[p], cells[q] = cells[q], cells[p]
    return shuffled(pyzrl.Grid(cells[n * r : n * r + n] for r in range(grid.rows)), seed)[0]


def assert_as_clingo(grid, rules):
    theirs = engines.compute(grid, rulesets.load(rules), "clingo", Detail.RELATIONS)
    for way in WAYS:
        assert list(differences(closure(grid, rules, way), theirs)) == [], (way, grid)
    return theirs.admissible


@RULES
def test_small_grids(rules):
    for grid in [computed("odd_4x4"), computed("opposed_4x2"), *(random_grid(seed) for seed in range(300, 312))]:
        assert_as_clingo(grid, rules)


@RULES
@pytest.mark.slow
def test_wide_grids(rules):
    grids = [scattered(8 + seed % 3, 12 - seed % 4, seed) for seed in range(4)]
    grids += [damaged(incidence(3), seed) for seed in range(2)]
    assert {assert_as_clingo(grid, rules) for grid in grids} == {True, False}


@RULES
@pytest.mark.slow
def test_two_words_against_clingo(rules):
    assert_as_clingo(scattered(66, 3, 5), rules)


def relation(result):
    """The verdict, and a seeded sample of the pairs."""
    rng, cells = random.Random(0), [p for p, label in enumerate(board_of(result.grid).label) if label]
    sample = [result.settled(tuple(sorted(rng.sample(cells, 2)))) for _ in range(200)]
    return result.admissible, result.unresolved, result.open_count, sample


@RULES
@pytest.mark.slow
def test_planes_of_several_words(rules):
    grids = [scattered(m, n, m) for m, n in [(63, 9), (64, 10), (65, 11), (12, 128), (200, 7)]]
    grids += [damaged(grid, seed) for grid in (incidence(7), pyzrl.read_grid("m200")) for seed in range(2)]
    for grid in grids:
        flooded = relation(closure(grid, rules, {"_SMALL": NEVER}))
        for way in [{}, *WAYS[:-1]]:
            assert relation(closure(grid, rules, way)) == flooded, (way, grid)


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow
def test_every_pair_of_a_large_wide_grid(seed):
    grid = damaged(incidence(7), seed)
    ours, cells = closure(grid, "rw3plus", {}), grid.rows * grid.columns
    left = sum(not ours.settled((p, q)) for q in range(cells) for p in range(q))
    assert (len(ours.unresolved), left) == union_find(grid)


@pytest.mark.parametrize("seed", range(4))
def test_the_band_of_a_shuffled_member_is_found(seed):
    rows = random.Random(seed).sample(pyzrl.read_grid("m1000").entries, 1000)
    order = best_order(native.arrays(board_of(pyzrl.Grid(rows)))[0].reshape(1000, 5))
    assert np.array_equal(np.sort(order.rank), np.arange(1000, dtype=np.int64))
    assert order.halves_a_shift > 30


def test_the_time_limit_stops_the_rounds():
    with pytest.raises(pyzrl.TimeLimit):
        engines.compute(incidence(13), rulesets.load(), "native", time_limit=1e-6)
