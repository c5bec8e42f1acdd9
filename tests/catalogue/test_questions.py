"""Bounds pass along the order of questions, and keep their reasons."""

from itertools import product

import pytest
from support import grid_of, run, slow

import pyzrl
from pyzrl.model.criteria import IRREDUCIBLE, PRESETS, RW3PLUS, SIGNED, incomparable
from pyzrl.model.growing import one_edges_of
from pyzrl.model.question import C4_FREE, LIMITED, NUMBERS, Question

ASKED = [{"number": number} for number in NUMBERS] + [{"rules": "rw3"}, {"any_skeleton": True}]


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr("pyzrl.api.answering._searched", lambda start, *_: start)


def test_the_numbers_are_in_the_published_order():
    questions = {name: Question(5, 4, *meaning) for name, meaning in NUMBERS.items()}
    below = {(a, b) for a, b in product(questions, repeat=2) if a != b and questions[a].is_within(questions[b])}
    chain = ["z_RL", "z_SL", "z_2", "z_2A"]
    assert below == {("z_L", "z_A"), *((a, b) for k, a in enumerate(chain) for b in chain[k + 1 :])}


def test_an_unproved_file_and_another_shape_are_comparable_with_nothing():
    own = Question(5, 4, LIMITED, incomparable("own.lp"))
    for criterion in (*PRESETS.values(), IRREDUCIBLE, incomparable("other.lp")):
        other = own._replace(criterion=criterion)
        assert not own.is_within(other) and not other.is_within(own)
    assert not Question(5, 4, LIMITED, RW3PLUS).is_within(Question(6, 4, C4_FREE, SIGNED))
    assert Question(4, 5, LIMITED, RW3PLUS).is_within(Question(5, 4, C4_FREE, SIGNED))


def test_a_skeleton_takes_a_limited_bound_only_if_it_is_limited():
    sparse = one_edges_of(pyzrl.value(4, 4, number="z_2A").witness)  # it allows 11, and z_RL(4,4) = 10
    assert pyzrl.value(skeleton=sparse).lower == 11
    limited = pyzrl.value(skeleton=grid_of("* * * . / * . . * / . * . * / . . * *"))
    assert (limited.upper, limited.upper_bound.question.number) == (10, "z_RL")


@pytest.mark.parametrize("step", [23, slow(1)])
@pytest.mark.parametrize("asked", ASKED, ids=str)
def test_value_and_table_never_differ(asked, step, no_search):
    for entry in pyzrl.table(**asked)[::step]:
        found = pyzrl.value(entry.rows, entry.columns, **asked)
        assert (found.lower, found.upper_bound) == (entry.lower, entry.upper_bound), entry[:3]


def test_a_number_between_two_equal_ones_needs_no_search(no_search):
    found = run("value", 12, 4, "--number", "z_SL", "--format", "json").json
    assert (found["lower"], found["upper"]) == (32, 32)
    assert (found["lower_bound"]["proved_for"], found["lower_bound"]["basis"]) == ("z_RL(12,4)", "certified")
    assert (found["upper_bound"]["proved_for"], found["upper_bound"]["basis"]) == ("z_2(12,4)", "certified")
    assert len(pyzrl.table(number="z_SL")) == len(pyzrl.table()) == len(pyzrl.table(number="z_2"))
    assert pyzrl.value(8, 7).upper == pyzrl.value(7, 8).lower == 38


@pytest.mark.parametrize(
    ("asked", "basis"),
    [
        ("14 4 --rules rw3", "searched"),
        ("14 4 --without hole", "searched"),
        ("30 3", "certified"),
        ("31 3", "cited"),
        ("30 3 --number z_2", "cited"),
        ("9 9 --number z_2A", "cited"),
        ("5 4 --rules weak", "searched"),
    ],
)
def test_an_upper_bound_keeps_its_basis(asked, basis, no_search):
    found = run("value", *asked.split(), "--format", "json").json
    assert found["upper_bound"]["basis"] == basis and found["never_certified"] == (basis == "searched")
    says = {"certified": "is certified", "cited": "outside fact", "searched": "not certified"}[basis]
    assert says in run("value", *asked.split()).out.partition("Lower bound")[0]


@pytest.mark.parametrize("without", ["hole", "complementary", slow("transfer"), slow("line"), slow("saturation")])
def test_a_value_under_a_subset_is_what_clingo_finds(without):
    for shape in [(3, 3), (4, 3)]:
        by_clingo = pyzrl.value(*shape, without=[without], engine="clingo")
        for from_scratch in (False, True):
            found = pyzrl.value(*shape, without=[without], from_scratch=from_scratch)
            assert (found.lower, found.upper) == (by_clingo.lower, by_clingo.upper)
    counts = [pyzrl.count(4, 3, total=8, without=[without], engine=engine).accepted for engine in ("auto", "clingo")]
    assert counts[0] == counts[1]


def test_the_stored_witnesses_are_tried_under_other_rules(no_search, tmp_path):
    (tmp_path / "own.lp").write_text('#include "closure.lp".\nsettled(P,Q) :- settled(Q,P), halves(P,Q).\n')
    assert pyzrl.value(7, 4, rules=tmp_path / "own.lp").lower == 19
    assert pyzrl.value(13, 5, rules="rw3").lower is None  # it rejects the stored grids, as it does K_1


@pytest.mark.slow
def test_a_subset_has_values_for_all_m_and_a_table(tmp_path):
    found = pyzrl.value(2000, 5, without=["hole"], certificate=tmp_path / "c")
    assert (found.lower, found.upper, found.family, found.certificate.kind) == (6005, 6005, "n5", "family")
    table = {(entry.rows, entry.columns): entry for entry in pyzrl.table(without=["hole"])}
    assert table[13, 5].lower == 44
    assert all(pyzrl.check(entry.witness, without=["hole"]).admissible for entry in table.values())


def test_a_total_that_the_table_excludes_is_a_no_with_its_reason():
    ran = run("search", 7, 7, "--total", 34)
    assert ran.status == 1 and "z_RL(7,7) is at most 33 (certified)" in ran.err
