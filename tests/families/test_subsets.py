"""Proofs for all t with rules switched off, and which rules a theorem needs."""

import io
import json

import pytest
from support import run, subsets_of

import pyzrl
from pyzrl.proofs.certifying import replay

STEP_RULES = ["line", "hole", "transfer", "saturation", "complementary"]

WITH_HOLES = pyzrl.Family([["*", "*"], ["X_i", "X_i"], ["*", "."]])


def test_a_subset_bounds_a_number():
    assert pyzrl.check("m13", without=["hole"]).conclusion.endswith("z_RL(13,5) = 44: this grid meets the cell bound.")


@pytest.mark.slow
def test_kt_needs_no_hole():
    verdict = pyzrl.check("kt", without=["hole"])
    assert verdict.admissible
    assert "under rw3plus without hole" in verdict.conclusion
    assert verdict.conclusion.endswith("z_RL(m,5) = 3m + 5 for all m >= 12.")
    assert pyzrl.check("kt", rules="signed", without=["hole", "odd"]).conclusion.endswith("holds for z_SL too.")
    assert pyzrl.derive("P_i", "Q_j", without=["hole"]).cases


@pytest.mark.slow
def test_a_familys_verdict_is_that_of_its_members_under_every_subset():
    seen = set()
    for off in subsets_of(STEP_RULES):
        verdict = pyzrl.check(WITH_HOLES, without=off)
        members = [pyzrl.check(WITH_HOLES.member(t), without=off, engine="clingo").admissible for t in range(6)]
        assert verdict.counterexample == (None if all(members) else members.index(False))
        seen.add(verdict.admissible)
    assert seen >= {True, False}


@pytest.mark.slow
def test_a_familys_certificate_holds_only_under_its_rules():
    file = io.StringIO()
    assert pyzrl.certify("kt", file, rules="signed", without=["hole"]).rules == "signed without hole"
    header, *steps = file.getvalue().splitlines()
    for rule in ("line", "transfer", "saturation", "complementary"):
        assert not replay([json.dumps(json.loads(header) | {"rules": f"rw3plus without {rule}"}), *steps]).valid


@pytest.mark.slow
def test_which_rules_the_theorem_needs():
    rows = json.loads(run("compare", "kt", "--ablate", "--format", "json").out)
    least = {row["rules"]: row["family"]["counterexample"] for row in rows}
    assert {row["rules"] for row in rows if row["family"]["admissible"]} == {"rw3plus", "rw3plus without hole"}
    for row in rows:
        t = int(row["grid"][-1])
        if least[row["rules"]] is None or t <= least[row["rules"]]:
            assert row["admissible"] == (t != least[row["rules"]])


@pytest.mark.slow
@pytest.mark.parametrize("format", ["text", "csv", "latex", "markdown"])
def test_each_format_has_the_verdicts(format, tmp_path):
    (tmp_path / "mine.family").write_text(pyzrl.show(WITH_HOLES))
    shown = run("compare", tmp_path / "mine.family", "--ablate", "--format", format).out
    assert "proved for all t" in shown
    assert "fails first at t" in shown
