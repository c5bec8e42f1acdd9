"""`soundness` on sound rules, and the proofs in `compare`. Grids are held against the literal definitions."""

import subprocess
import sys

import pytest
from literal import Literal
from support import DATA, run

import pyzrl

RESTATED, TRIANGLE = DATA / "between/restated.lp", DATA / "between/triangle.lp"
INCLUDE = '#include "closure.lp".\n'


def test_the_built_in_order_has_its_grids():
    found = pyzrl.order("signed", "rw3", "rw3plus")
    names = ["rw3", "rw3plus", "signed"]
    for lower, upper, holds, by_solver, excess in found.inclusions:
        assert holds == (names.index(lower) < names.index(upper)) and not by_solver
        assert holds or (Literal(excess.grid).admissible(lower) and not Literal(excess.grid).admissible(upper))
    relations = [line.strip() for line in str(found).splitlines()[1:] if "<" in line]
    assert relations == ["rw3 < rw3plus", "rw3plus < signed"] and found.outside_facts == ()


def test_a_table_ends_with_the_order_only_if_sets_are_named():
    assert "rw3plus accepts m12, and rw3 does not" in run("compare", "m12", "--rules", "rw3,rw3plus").out
    assert "order" not in run("compare", DATA / "computed/c4.grid").out
    assert run("compare", "--rules", "rw3,rw3plus", "--format", "csv").status == 2


def test_built_in_sets_are_equal_or_sound_by_their_order():
    found = pyzrl.separate("rw3", "rw3plus", without=["complementary"])
    assert (found.equal, found.grid) == (True, None) and "z3" not in found.statement
    assert pyzrl.refute("signed").sound and pyzrl.soundness("complete").includes[-1] == "complete"


@pytest.mark.slow
def test_a_table_never_waits_for_the_solver():
    script = f"import sys, pyzrl.cli as c; c.main(['compare', 'm12', '--rules', 'rw3plus,{TRIANGLE}'])"
    done = subprocess.run([sys.executable, "-c", f"{script}; sys.exit('z3' in sys.modules)"], capture_output=True)
    assert done.returncode == 0 and b"tries to settle their order" in done.stdout


@pytest.mark.slow
def test_a_proof_is_reported_written_and_cached(tmp_path):
    ran = run("soundness", RESTATED, "--smt", tmp_path / "smt", "--format", "json")
    assert (ran.status, ran.json["sound"], ran.json["grid"]) == (0, True, None)
    assert (ran.json["within"], ran.json["includes"]) == (["rw3plus", "signed", "complete"], ["rw3", "rw3plus"])
    assert all(rule["proved"] for rule in ran.json["rules"]) and "z3" in ran.json["outside_facts"][0]
    assert list((tmp_path / "smt").glob("*.smt2")) and pyzrl.list_rules(RESTATED)[0].includes == ("rw3", "rw3plus")


@pytest.mark.slow
def test_a_silent_sample_gives_no_answer(tmp_path):
    (tmp_path / "far.lp").write_text(INCLUDE + "% @rule far\nsettled(P,Q) :- halves(P,Q), #count{ X : edge(X) } > 900.")
    ran = run("soundness", tmp_path / "far.lp", "--time-limit", 10)
    assert ran.status == 3 and "far.lp:3" in ran.out and "proves nothing" in " ".join(ran.out.split())


@pytest.mark.slow
def test_separate_and_refute_hold_for_all_sizes():
    ran = run("compare", "--separate", f"rw3plus,{RESTATED}", "--format", "json")
    assert (ran.status, ran.json["equal"]) == (1, True) and "z3" in ran.json["statement"]
    ran = run("compare", "--refute", RESTATED)
    assert ran.status == 1 and "of any size" in ran.out and "z3" in ran.out


@pytest.mark.slow
def test_refute_tells_of_a_fault_beyond_its_bound():
    found = pyzrl.refute(DATA / "unsound/reach_even.lp", max_cells=4)
    assert (found.rank, found.sound) == (None, False) and "UNSOUND" in found.statement


@pytest.mark.slow
def test_the_place_of_a_file_and_its_redundant_rules(tmp_path):
    spare = tmp_path / "spare.lp"
    spare.write_text(INCLUDE + "% @rule spare\nsettled(P,Q) :- companion(P,Q,R,S), not occupied(R), not occupied(S).")
    found = pyzrl.order("rw3plus", TRIANGLE, "signed", spare)
    of = {(x.lower, x.upper): x for x in found.inclusions}
    assert of["rw3plus", str(TRIANGLE)].holds and of[str(TRIANGLE), "signed"].by_solver
    assert of[str(spare), "rw3plus"].holds and "spare" in found.redundant[str(spare)]
    assert "triangle" not in found.redundant[str(TRIANGLE)]
    grid = of[str(TRIANGLE), "rw3plus"].excess.grid
    assert pyzrl.check(grid, rules=TRIANGLE, engine="clingo").admissible and not Literal(grid).admissible()
