"""The reducible parts of the search for z_2: their copies against brute force, and runs that learn them."""

import json
import pickle
import random
import threading
from itertools import combinations, permutations

import numpy as np
import pytest
from support import grid_of, run

import pyzrl
from pyzrl.checkers import grids
from pyzrl.checkers.reducible import check_reducible
from pyzrl.discovery.core.judge import UNSPLIT
from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.discovery.exclusion import lemmas
from pyzrl.discovery.exclusion.copies import copies_on
from pyzrl.discovery.exclusion.plan import ExclusionChunk
from pyzrl.discovery.exclusion.search import FOUND, REFUTED
from pyzrl.discovery.exclusion.tree import ExclusionTree
from pyzrl.discovery.upper_bounds import irreducible, parts
from pyzrl.discovery.upper_bounds.blaming import reducible_part
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TooLarge

pytestmark = pytest.mark.slow


def copies(shape, skeleton):
    """The two-edges of each copy, by trying all rows and columns."""
    m, n = len(skeleton.rows), skeleton.columns
    for table in (shape, list(zip(*shape, strict=True))):
        for rows in permutations(range(m), len(table)):
            for columns in permutations(range(n), len(table[0])):
                cells = {}
                for r, row in zip(rows, table, strict=True):
                    for c, entry in zip(columns, row, strict=True):
                        cells.setdefault(entry, []).append(r * n + c)
                ones = cells.pop("*", [])
                cells.pop(".", None)
                free = set(skeleton.free)
                if free.isdisjoint(ones) and all(free.issuperset(pair) for pair in cells.values()):
                    yield frozenset(tuple(sorted(pair)) for pair in cells.values())


def allowed(skeleton, assumed, shapes):
    search = ExclusionChunk(skeleton, UNSPLIT, len(assumed) + 1, tuple(assumed), reducible=shapes).tree()._search
    partners, free = search.partners[len(assumed)], skeleton.free
    return {
        (free[i], free[j])
        for i, j in combinations(range(len(free)), 2)
        if partners[i] >> j & 1 and partners[j] >> i & 1
    }


@pytest.mark.parametrize("size", range(1, 7))
def test_a_two_edge_is_cut_exactly_if_it_completes_a_copy(size):
    """The shapes here need not be reducible. Each is a piece of the grid at which the walk ends."""
    rng, skeleton, walk = random.Random(size), skeletons(6, 4)[0], []
    while len(walk) < 6:
        options = sorted(allowed(skeleton, walk, None))
        walk = [*walk, rng.choice(options)] if options else []
    table = skeleton.grid(walk[-size:]).written()
    shape = tuple("".join(rng.choice("*.") if entry == "*" else entry for entry in row) for row in table)
    every_copy, cuts = set(copies(shape, skeleton)), 0
    for depth in range(len(walk)):
        assumed = set(walk[:depth])
        if any(copy <= assumed for copy in every_copy):
            break
        plain = allowed(skeleton, walk[:depth], None)
        completing = {pair for pair in plain if any(copy <= assumed | {pair} for copy in every_copy)}
        assert allowed(skeleton, walk[:depth], [shape]) == plain - completing
        cuts += len(completing)
    assert cuts > 0


@pytest.mark.parametrize(("m", "n", "needed", "top"), [(4, 4, 2, 0), (5, 4, 4, 1)])
def test_a_search_that_goes_on_misses_no_grid(m, n, needed, top):
    """Each grid that is found is then ruled out, with its copies. Those must be all the grids that there are."""
    skeleton, never = skeletons(m, n)[0], np.zeros(1, np.int64)
    whole = ExclusionChunk(skeleton, UNSPLIT, needed).tree()
    assert whole.exhaust(never) == FOUND
    assumed = whole.two_edges()[:top]
    every_grid = {frozenset(assumed)}
    for _ in range(top, needed):
        every_grid = {grid | {pair} for grid in every_grid for pair in allowed(skeleton, sorted(grid), None)}

    shapes, ruled_out = [], set()
    tree = ExclusionChunk(skeleton, UNSPLIT, needed, tuple(assumed), reducible=[]).tree()
    status = tree.exhaust(never)
    while status == FOUND:
        assert frozenset(tree.two_edges()) in every_grid - ruled_out
        shapes.append(tuple(map("".join, skeleton.grid(tree.two_edges()).written())))
        ruled_out |= set(copies(shapes[-1], skeleton))
        tree.drop_lemmas()
        tree = pickle.loads(pickle.dumps(tree))
        status = tree.go_on(copies_on(skeleton, shapes), never)
    assert status == REFUTED and len(shapes) > 1 and every_grid <= ruled_out


def test_every_stored_part_is_reducible():
    assert len(parts.stored_parts()) > 100
    assert all(check_reducible(grids.Grid(part["grid"]), part) for part in parts.stored_parts())


def test_a_part_is_proved_where_semidefiniteness_ties_two_two_edges_together():
    grid = grid_of("* * 1 1 / * 2 * 3 / * 4 5 * / 6 * * 7 / 5 * . * / 2 3 * 8 / 9 7 * 8 / 6 9 4 *")
    part = reducible_part(grid, Clock(None))
    assert check_reducible(grids.Grid(part["grid"]), part) < grid.total
    assert reducible_part(pyzrl.search(5, 4), Clock(None)) is None


@pytest.fixture
def nothing_stored(monkeypatch):
    monkeypatch.setattr(parts, "stored_parts", tuple)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_search_learns_what_it_needs(jobs, nothing_stored, tmp_path):
    found = pyzrl.value(5, 4, number="z_2", jobs=jobs, certificate=tmp_path / "c")
    assert found.certificate.statement.startswith("z_2(5,4) = 13.")


def test_a_state_keeps_the_parts_and_the_finished_nodes(nothing_stored, monkeypatch, tmp_path):
    command = ["value", 6, 4, "--number", "z_2", "--jobs", 1, "--format", "json", "--state", tmp_path / "s"]
    assert run(*command).json["upper"] == 16
    lines = (tmp_path / "s").read_text().splitlines(keepends=True)
    assert sum("grid" in json.loads(line).get("learnt", ()) for line in lines) > 1

    # With the last line torn, one node is searched again; with none, nothing is.
    monkeypatch.setattr(irreducible, "reducible_part", None)
    (tmp_path / "s").write_text("".join(lines)[:-9])
    assert run(*command).json["upper"] == 16 and (tmp_path / "s").read_text() == "".join(lines)
    monkeypatch.setattr(ExclusionTree, "exhaust", None)
    assert run(*command).json["upper"] == 16
    assert "another problem" in run("value", 6, 4, "--rules", "signed", "--state", tmp_path / "s").err


@pytest.mark.parametrize("limit", ["lemmas._MOST_ENTRIES", "copies._MOST_LEMMAS"])
def test_too_many_copies_end_the_search_and_claim_nothing(limit, monkeypatch):
    monkeypatch.setattr(f"pyzrl.discovery.exclusion.{limit}", 0)
    monkeypatch.setattr("pyzrl.discovery.exclusion.copies._latest", threading.local())
    ran = run("value", 5, 4, "--number", "z_2", "--from-scratch", "--format", "json")
    assert (ran.status, ran.json["lower"], ran.json["upper"]) == (3, 13, 15) and "more copies" in ran.err
    assert "(the search is too large)" in run("value", 5, 4, "--number", "z_2", "--from-scratch").out


def test_a_finished_root_needs_no_room_for_its_long_lemmas(monkeypatch):
    """Every plan ends with such a root. It gives the same line of the certificate as with all its lemmas."""
    shapes, never = parts.ReducibleParts().shapes, np.zeros(1, np.int64)
    node = ExclusionChunk(skeletons(7, 4)[0], UNSPLIT, 7, reducible=shapes)
    while two_edge := node.tree().next_two_edge():
        unfinished, node = node, node._replace(forbidden=(*node.forbidden, two_edge))
    whole = node.tree(transcribe=True)
    assert whole.exhaust(never) == REFUTED

    monkeypatch.setattr(lemmas, "_CROWDED", 0)
    monkeypatch.setattr(lemmas, "_MOST_ENTRIES", len(whole._search.lemmas.entries) - 1)
    short = node.tree(transcribe=True)
    assert short.exhaust(never) == REFUTED and short.line() == whole.line()
    with pytest.raises(TooLarge):
        unfinished.tree()
