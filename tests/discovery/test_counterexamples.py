"""`soundness` on unsound rules. Each second sum is compared with the grid's form at random points."""

import random
from fractions import Fraction
from itertools import islice

import pytest
from literal import Literal
from support import DATA, grid_of, run, slow

import pyzrl
from pyzrl import rulesets
from pyzrl.discovery.rule_tests.counterexamples import Refuter
from pyzrl.discovery.rule_tests.readings import readings
from pyzrl.discovery.rule_tests.samples import batches, size_of, smaller
from pyzrl.model.grid import board_of
from pyzrl.runtime.clock import Clock

INCLUDE = '#include "closure.lp".\n'
RESTATED = (DATA / "between/restated.lp").read_text()


@pytest.fixture
def rules(tmp_path):
    def write(text):
        (tmp_path / "mine.lp").write_text(text)
        return tmp_path / "mine.lp"

    return write


def assert_false_in_its_sum(found):
    grid, why_not, rng = found.grid, found.counterexample.why_not, random.Random(0)
    edges, squares = why_not.second_sum.edges, why_not.second_sum.squares
    assert set(edges) <= set(map(grid.cells_of, grid.labels)) and all(weight > 0 for weight, _ in squares)
    for _ in range(5):
        x, y = ([rng.randint(-99, 99) for _ in range(20)] for _ in range(2))
        old = sum(sum(x[r] * y[c] for r, c in edge) ** 2 for edge in edges)
        assert old == sum(weight * sum(k * x[r] * y[c] for k, (r, c) in terms) ** 2 for weight, terms in squares)
    for (p, q), product in why_not.products:
        vectors = [(weight, {cell: k for k, cell in terms}) for weight, terms in squares]
        assert product == sum(weight * v.get(p, 0) * v.get(q, 0) for weight, v in vectors)
        assert product != Fraction((p, q) in edges)


@pytest.mark.parametrize(
    ("name", "rule", "cells"),
    [
        slow("trusting", "trusting", 4),
        slow("eager", "eager", 6),
        slow("half_tie", "tie", 9),
        slow("reach_even", "across", 8),
        slow("square", "square", 100),
    ],
)
def test_an_unsound_rule_is_refuted(name, rule, cells):
    path = DATA / f"unsound/{name}.lp"
    found = pyzrl.soundness(path)
    assert (found.sound, found.within, found.counterexample.rule) == (False, (), rule)
    assert found.grid.rows * found.grid.columns <= cells and bool(found.outside_facts) == bool(found.includes)
    assert_false_in_its_sum(found)
    proof = found.counterexample.derivation
    assert proof.certified and [set(pair) for pair, _ in found.counterexample.why_not.products] == [set(proof.cells)]
    assert pyzrl.derive(*dict.fromkeys(proof.target), grid=found.grid, rules=path).certified
    if name == "trusting":
        assert pyzrl.check(found.reducible.grid, rules=path).admissible and found.reducible.irreducible is False
        assert "UNSOUND" in str(found) and "<svg" in found._repr_html_()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "statement"),
    [
        (RESTATED.replace("tw(P,Q), tw(R,S)", "tw(P,Q)"), "are identified"),
        (RESTATED.replace("not_admissible :- tw(P,_), lab(P,X), not identified(X).", ""), "is admissible"),
        (INCLUDE + "admissible :- not unresolved(_).", "is admissible"),
        (INCLUDE + "companion(P,Q,R,S) :- companion(P,Q,R,T), halves(T,S).", "are orthogonal"),
        (INCLUDE + "orthogonal(X,Y) :- identified(X), identified(Y), X < Y.", "the edges"),
        (INCLUDE + "identified(X) :- halves(P,_), label(P,X).", "are identified"),
        ("admissible :- cell(_,_,_).", "is admissible"),
    ],
)
def test_other_words_definitions_and_verdicts(text, statement, rules):
    found = pyzrl.soundness(rules(text))
    assert found.sound is False and statement in found.counterexample.statement
    assert_false_in_its_sum(found)


@pytest.mark.slow
@pytest.mark.parametrize(
    "rule", ["perp(P,Q) :- settled(P,Q).", "same(P,Q) :- settled(P,Q).", "orthogonal(X,X) :- edge(X)."]
)
def test_what_is_false_in_the_own_sum(rule, rules):
    ran = run("soundness", rules(f"{INCLUDE}% @rule rash\n{rule}"), "--format", "json")
    found = ran.json["counterexample"]
    assert (ran.status, ran.json["sound"], found["fails_in"], found["steps"][-1]["rule"]) == (
        1,
        False,
        "own sum",
        "rash",
    )
    assert sum(map(len, ran.json["grid"])) <= 2


@pytest.mark.slow
@pytest.mark.parametrize("name", ["reach", "restated", "tie", "triangle"])
def test_a_sound_file_is_never_refuted(name):
    refuter = Refuter(rulesets.load(DATA / f"between/{name}.lp"))
    refuter.sample(4, Clock(None))
    assert refuter.tried > 300 and refuter.counterexample(Clock(None)) is None


@pytest.mark.slow
def test_a_grid_without_one_answer_set_shows_nothing(rules):
    refuter = Refuter(rulesets.load(rules(INCLUDE + "{ settled(P,Q) } :- halves(P,Q).")))
    refuter.sample(1, Clock(None))
    assert refuter.unanswered and refuter.counterexample(Clock(None)) is None


def test_the_smallest_fault_is_found_without_the_solver():
    refuter = Refuter(rulesets.load(DATA / "unsound/trusting.lp"))
    refuter.sample(1, Clock(None))
    found = refuter.counterexample(Clock(None))
    assert found.grid in (grid_of("1 * / * 1"), grid_of("* 1 / 1 *"))
    assert_false_in_its_sum(pyzrl.Soundness("", False, "", counterexample=found))


def test_readings_agree_with_the_definitions():
    grids = next(batches())[::4]
    for grid, reading in readings(grids, rulesets.load("signed"), Clock(None)).items():
        settled = {frozenset(map(board_of(grid).cell, pair)) for pair in reading.settled}
        assert (settled, reading.accepted) == (Literal(grid).settled("signed"), Literal(grid).admissible("signed"))
        grids.remove(grid)
    assert grids == []


def test_samples_are_seeded_and_cuts_are_smaller():
    assert list(islice(batches(), 3)) == list(islice(batches(), 3))
    grid = grid_of("1 . * / . 2 1 / 2 . .")
    assert all(size_of(other) < size_of(grid) for other in smaller(grid))
    assert grid_of("1 . * / 2 2 1") in smaller(grid)
