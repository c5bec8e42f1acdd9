"""The count between two compiled sets, held to the count by clingo."""

import pickle

import numpy as np
import pytest
from support import DATA, slow

from pyzrl import engines, rulesets
from pyzrl.discovery.core.layers import Layer
from pyzrl.discovery.core.skeletons import Skeleton, skeletons
from pyzrl.discovery.counting import between
from pyzrl.discovery.counting.between import BetweenSearch
from pyzrl.discovery.counting.by_clingo import ClingoSearch
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.state import open_state
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit

TRIANGLE = DATA / "between" / "triangle.lp"
NO_HOLE_IN_ROW_2 = '#include "closure.lp".\nnot_admissible :- cell(2,_,hole).\n'


def limited(m, n):
    tall = skeletons(max(m, n), min(m, n))
    return Layer(tall, edges=tall[0].grid().total, transposed=m < n)


def own(*rows):
    given = Grid(rows)
    tall = given.transposed() if given.rows < given.columns else given
    ones = tuple(tuple(c for c, entry in enumerate(row) if entry == "*") for row in tall.entries)
    kept = tuple(sorted(board_of(tall).halves.values()))
    return Layer([Skeleton(tall.columns, ones)], given.total, given.rows < given.columns, given, kept)


def searched(search, two_edges, first_only=False, state=None):
    clock = Clock(None)
    return Runner(clock, 1, None, state).run(search.chunks(two_edges, clock, first_only), two_edges, first_only)


def by_clingo(layer, rules, two_edges):
    return searched(ClingoSearch(layer.grids(), rules, as_given=True), two_edges).accepted


def written(tmp_path, text):
    (tmp_path / "own.lp").write_text(text)
    return rulesets.load(tmp_path / "own.lp")


@pytest.mark.parametrize(
    ("layer", "two_edges", "base", "without", "below", "is_any"),
    [
        (own("*..", "*..", "..."), 2, "rw3plus", "transfer", None, True),
        slow(own("*...", ".1..", "..1."), 2, "rw3plus", "saturation", None, True),
        slow(limited(3, 5), 2, "rw3plus", "hole", None, False),
        slow(limited(3, 4), 1, "signed", "odd", "rw3plus", True),
        slow(limited(6, 3), 3, "rw3plus", "complementary", "rw3", True),
    ],
)
def test_a_subset_of_the_rules_has_clingos_count(layer, two_edges, base, without, below, is_any):
    rules = rulesets.load(base, [without])
    search = BetweenSearch(layer, rules, below, base)
    accepted, witness, *_ = searched(search, two_edges)
    assert accepted == by_clingo(layer, rules, two_edges) == searched(search.without_pruning(), two_edges).accepted
    assert is_any == bool(accepted) == bool(witness) == bool(searched(search, two_edges, first_only=True).witness)
    assert not witness or (witness.rows >= witness.columns and engines.compute(witness, rules).admissible)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "below", "name", "accepted"),
    [((7, 4), None, "rw3plus", 18), ((6, 5), "rw3", "signed", 90), ((5, 4), "rw3", "rw3plus", 124)],
)
def test_weights_are_those_of_the_compiled_count(shape, below, name, accepted, monkeypatch):
    planner = between.native_chunks
    monkeypatch.setattr(between, "native_chunks", lambda *given, **named: planner(*given, grain=2000, **named))
    search, two_edges = (
        BetweenSearch(limited(*shape), rulesets.load(name), below, "signed"),
        3 if shape == (5, 4) else 6,
    )
    assert len(search.chunks(two_edges, Clock(None), False)) > 1
    assert searched(search, two_edges).accepted == accepted


@pytest.mark.slow
@pytest.mark.parametrize("rows", [("**..", "*...", "*...", ".*.."), (".1...", "1***.", "*..*."), ("**", "..", "..")])
def test_on_a_given_grid_no_symmetry_is_assumed(rows, tmp_path):
    layer, rules, two_edges = own(*rows), written(tmp_path, NO_HOLE_IN_ROW_2), len(rows) // 2
    search = BetweenSearch(layer, rules, None, "rw3plus")
    assert searched(search, two_edges).accepted == by_clingo(layer, rules, two_edges) > 0
    assert search.assumption is None


@pytest.mark.slow
def test_rules_that_depend_on_the_order_are_not_counted_but_have_a_witness(tmp_path):
    rules = written(tmp_path, NO_HOLE_IN_ROW_2)
    search = BetweenSearch(limited(4, 5), rules, None, "rw3plus")
    assert engines.compute(searched(search, 2, first_only=True).witness.transposed(), rules).admissible
    assert search.assumption is None
    with pytest.raises(InputError, match="depends on the order of rows and columns"):
        searched(search, 2)


def test_with_nothing_between_clingo_is_not_started_and_nothing_is_assumed(monkeypatch):
    monkeypatch.setattr(between, "accepted_among", None)
    search = BetweenSearch(limited(4, 4), rulesets.load(TRIANGLE), "rw3plus", "signed")
    assert [searched(search, two_edges).accepted for two_edges in (1, 2)] == [6, 0]
    assert search.assumption is None


@pytest.mark.slow
def test_a_users_rule_is_counted_resumed_and_sent_away(tmp_path, monkeypatch):
    layer, rules = limited(6, 5), rulesets.load(TRIANGLE)
    search = BetweenSearch(layer, rules, "rw3plus", "signed")
    with open_state(tmp_path / "state", {}) as state:
        first = searched(search, 6, state=state)
    assert first.accepted == searched(BetweenSearch(layer, rules, None, "signed"), 6).accepted
    assert first.accepted == 74 and "not proved" in search.assumption
    sent = pickle.loads(pickle.dumps(search.chunks(6, Clock(None), False)))
    assert sum(chunk.run(False, np.zeros(1, np.int64)).accepted for chunk in sent) == first.accepted
    with pytest.raises(TimeLimit):
        sent[0].run(False, np.ones(1, np.int64))
    monkeypatch.setattr(between.BetweenChunk, "run", None)
    again = BetweenSearch(layer, rules, "rw3plus", "signed")
    with open_state(tmp_path / "state", {}) as state:
        assert searched(again, 6, state=state) == first and again.assumption == search.assumption


@pytest.mark.slow
def test_large_batches_of_a_subset_go_to_the_native_engine(monkeypatch):
    layer, rules = limited(6, 3), rulesets.load("rw3")
    monkeypatch.setattr(between, "_NATIVE_FROM", 1)
    monkeypatch.setattr(between, "accepted_among", None)
    assert searched(BetweenSearch(layer, rules, None, "signed"), 3).accepted == 84  # of 93 under rw3plus
