"""With rules switched off, every way of the native engine is held to clingo, for every subset that it runs."""

import random

import pytest
from support import computed, grid_of, random_grid, shuffled, slow, subsets_of, with_only

import pyzrl
from pyzrl import engines
from pyzrl.engines import native
from pyzrl.engines.classes import classes_of
from pyzrl.engines.closure import Detail
from pyzrl.engines.opinions import differences

ALWAYS = {"line", "transfer", "saturation"}
SUBSETS = [ALWAYS | some for some in subsets_of(["hole", "complementary", "odd", "opposed"])]
IN_ROUNDS = {"_SMALL": 0, "_BANDED": 10**9, "_LEAN": 0}
WAYS = [{}, IN_ROUNDS | {"_PATIENCE": 1}, IN_ROUNDS | {"_PATIENCE": 10**9}, {"helpful_classes": classes_of}]
EVERY_SUBSET = pytest.mark.parametrize(
    "subset", [slow(subset) for subset in SUBSETS], ids=lambda x: "+".join(sorted(x))
)


def with_holes(grid, seed):
    """Up to two edges are taken out, and the grid is turned at random."""
    rng = random.Random(seed)
    gone = {cell for label in rng.sample(grid.labels, seed % 3) for cell in grid.cells_of(label)}
    table = [["." if (r, c) in gone else x for c, x in enumerate(row, 1)] for r, row in enumerate(grid.entries, 1)]
    return shuffled(pyzrl.Grid(table), seed)[0]


def assert_as_clingo(grid, rules):
    theirs = engines.compute(grid, rules, "clingo", Detail.RELATIONS)
    for way in WAYS:
        with pytest.MonkeyPatch.context() as patch:
            for name, value in way.items():
                patch.setattr(native, name, value)
            ours = engines.compute(grid, rules, "native", Detail.RELATIONS)
        assert list(differences(ours, theirs)) == [], (way, grid)


def grids(count):
    special = [computed("odd_4x4"), computed("opposed_4x2"), grid_of("1 2 / 2 1")]
    return [*(random_grid(seed, 5) for seed in range(count)), *(with_holes(x, k) for x in special for k in range(3))]


@EVERY_SUBSET
def test_relations(subset):
    for grid in [*grids(40), with_holes(pyzrl.read_grid("m12"), 1)]:
        assert_as_clingo(grid, with_only(subset))


@pytest.mark.slow
def test_holes_in_planes_of_two_words():
    assert_as_clingo(with_holes(pyzrl.read_grid("m66"), 2), with_only(ALWAYS | {"complementary"}))


@EVERY_SUBSET
def test_derivations_cost_the_same(subset):
    without = with_only(subset).without
    for grid in grids(10):
        ours, theirs = (
            [
                proof.cost
                for proof in pyzrl.derive_all(grid, resolutions=True, rules="signed", without=without, engine=x)
            ]
            for x in ("native", "clingo")
        )
        assert ours == theirs, grid


def test_the_native_engine_takes_what_it_can_switch_off():
    bare = grid_of("* . / . *")
    assert not pyzrl.check(bare, without=["hole"], engine="native").admissible
    assert pyzrl.check(bare, without=["complementary"], engine="native").admissible
    with pytest.raises(pyzrl.InputError, match="use --engine clingo"):
        pyzrl.check(bare, without=["saturation"], engine="native")
