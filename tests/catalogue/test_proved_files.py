"""A rule file that the solver has placed takes its values from the sets below and above it."""

import pytest
from support import DATA, run

import pyzrl
from pyzrl import rulesets
from pyzrl.rulesets.standing import Standing, store_standing

TRIANGLE = DATA / "between/triangle.lp"


@pytest.fixture
def placed():
    rules = rulesets.load(TRIANGLE)
    store_standing(rules.source, (), Standing(("signed", "complete"), ("rw3", "rw3plus"), {}))


def test_its_value_has_both_reasons_and_names_the_solver(placed):
    found = run("value", 1000, 17, "--rules", TRIANGLE, "--format", "json").json
    assert (found["lower"], found["upper"], found["number"]) == (9068, 9068, None)
    assert (found["lower_bound"]["reason"], found["upper_bound"]["reason"]) == ("design", "cell bound")
    assert "solver z3" in found["outside_facts"][0] and "solver z3" in run("value", 7, 4, "--rules", TRIANGLE).out
    assert pyzrl.value(7, 4, rules=TRIANGLE).upper_bound.question.number == "z_SL"


def test_its_table_takes_no_upper_bound_from_below(placed):
    table = {(entry.rows, entry.columns): entry for entry in pyzrl.table(rules=TRIANGLE)}
    assert len(table) == len(pyzrl.table()) and all(entry.outside_facts for entry in table.values())
    assert (table[14, 4].lower, table[14, 4].upper) == (37, 38)  # what rw3plus excludes, these rules may accept


@pytest.mark.slow
def test_its_searches_agree_with_clingo_on_the_file(placed, tmp_path):
    native, by_clingo = (pyzrl.count(4, 4, total=10, rules=TRIANGLE, engine=engine) for engine in ("auto", "clingo"))
    assert (native.engine, native.accepted) == ("native", by_clingo.accepted)
    assert native.outside_facts and not by_clingo.outside_facts
    assert pyzrl.count(6, 5, total=20, rules=TRIANGLE).accepted == 74
    found = pyzrl.value(5, 4, rules=TRIANGLE, from_scratch=True, certificate=tmp_path / "c")
    assert (found.lower, found.upper, found.certificate.admissible) == (13, 13, True)
    assert "z_RL(7,4) >= 19" in run("search", 7, 4, "--rules", TRIANGLE).out


def test_a_stored_grid_at_the_cell_bound_needs_no_proof(monkeypatch):
    monkeypatch.setattr("pyzrl.rule_proofs.with_proof", None)
    found = pyzrl.value(9, 5, rules=TRIANGLE)
    assert (found.lower, found.upper, found.outside_facts) == (31, 31, ())


@pytest.mark.slow
def test_a_large_job_proves_the_rules_first():
    assert pyzrl.value(1000, 17, rules=TRIANGLE).lower == 9068
    assert rulesets.load(TRIANGLE).standing.within[0] == "signed"
