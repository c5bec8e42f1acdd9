"""The grids of the stored design, held to two other builders and to the closure."""

import random
import runpy
from itertools import groupby
from math import comb

import pytest
from designs_support import built, fault_of, part
from support import SHARED, needs_shared

import pyzrl
from pyzrl.catalogue.design import stored_design, stored_layouts
from pyzrl.designs.building import layout_for, table_of, word_of


def word(m, n):
    return list(word_of(layout_for(stored_layouts(), n), m, n))


def renumbered(table):
    names = {"*": "*", ".": "."}
    return [[names.setdefault(sign, len(names)) for sign in row] for row in table]


@needs_shared
@pytest.mark.parametrize("n", range(12, 24))
def test_the_published_builder_gives_the_same_grids(n):
    other = runpy.run_path(str(SHARED / "cases/columns/build.py"))
    patterns = other["read_patterns"](SHARED / "cases/columns/patterns.txt")
    assert stored_design()["patterns"] == patterns
    for m in [*range(comb(n, 2), comb(n, 2) + 9), comb(n, 2) + 29]:
        assert renumbered(table_of(word(m, n))) == renumbered(other["build"](m, n, patterns))


@pytest.mark.parametrize("n", range(12, 16))
def test_the_builder_of_the_tests_gives_the_same_grids(n):
    grid = built(part(n), more_fours=2, repeats=3)
    assert renumbered(table_of(word(grid.rows, n + 8))) == renumbered(grid.entries)


def test_each_n_from_12_on_has_a_layout():
    assert [n for n in range(40) if layout_for(stored_layouts(), n)] == list(range(12, 40))


@pytest.mark.slow
@pytest.mark.parametrize("n", range(12, 24))
def test_the_closure_accepts_the_grids_in_any_order(n):
    rng = random.Random(n)
    for further in [*range(8), 19] if n < 16 else [0, rng.randrange(1, 8), rng.randrange(8, 40)]:
        m = comb(n, 2) + further
        stages = [list(blocks) for _, blocks in groupby(word(m, n), lambda block: block.stage)]
        mixed = [block for blocks in stages for block in rng.sample(blocks, len(blocks))]
        for blocks in (word(m, n), mixed):
            grid = pyzrl.Grid(table_of(blocks))
            assert (grid.rows, grid.columns, grid.total) == (m, n, (m * (n + 1) + comb(n, 2)) // 2)
            assert fault_of(grid) is None
