"""What a user's rule file takes from the built-in sets: bounds, certificates, proofs for all t and closures."""

from collections import Counter

import pytest
from support import DATA, computed, grid_of, random_grid, run, slow

import pyzrl
from pyzrl import engines, rulesets
from pyzrl.engines import bracketing
from pyzrl.engines.closure import Detail
from pyzrl.engines.opinions import differences
from pyzrl.rulesets.standing import Standing, store_standing
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TooLarge

TRIANGLE, RESTATED, REACH, TIE = (DATA / f"between/{name}.lp" for name in ("triangle", "restated", "reach", "tie"))
TRUSTING = DATA / "unsound/trusting.lp"
WITHIN = {
    TRIANGLE: ("signed", "complete"),
    RESTATED: ("rw3plus", "signed", "complete"),
    REACH: ("signed", "complete"),
    TIE: ("complete",),
    TRUSTING: (),
}
NEEDS_TIES = "4 5 / 2 3 / 5 3 / 1 4 / 1 2"
NOT_FORCED = "* 1 / 1 *"


def place(path, includes=("rw3", "rw3plus")):
    store_standing(rulesets.load(path).source, (), Standing(WITHIN.get(path, ()), includes, {}))
    return path


@pytest.fixture
def accepts_all(tmp_path):
    (tmp_path / "all.lp").write_text("admissible.")
    return tmp_path / "all.lp"


@pytest.fixture
def rejects_all(tmp_path):
    (tmp_path / "none.lp").write_text('#include "closure.lp".\nnot_admissible.')
    return tmp_path / "none.lp"


@pytest.fixture
def no_solver(monkeypatch):
    monkeypatch.setattr(bracketing, "placed", lambda *_: pytest.fail("the solver was asked"))


# The bound of an accepted grid


@pytest.mark.parametrize(
    ("grid", "weakest", "bound"),
    [
        ("* * / * .", "rw3", "z_RL(2,2) = 3"),
        slow("m12", "rw3plus", "z_RL(12,5) = 41"),
        ("4 1 / 4 3 / 3 2 / 2 1", "signed", "z_2A(4,2) >= 4"),
        slow(NEEDS_TIES, "complete", "z_2A(5,2) >= 5"),
    ],
)
def test_even_unsound_rules_get_the_bound_of_the_weakest_set(grid, weakest, bound, accepts_all, no_solver, tmp_path):
    grid = grid_of(grid) if "/" in grid else grid
    conclusion = pyzrl.check(grid, rules=accepts_all).conclusion
    assert f"accepts this grid is {weakest}," in conclusion and bound in conclusion
    assert pyzrl.certify(grid, tmp_path / "c", rules=accepts_all).admissible
    proved = pyzrl.verify(tmp_path / "c")
    assert proved.rules == weakest and bound in proved.statement and "all.lp" not in (tmp_path / "c").read_text()


@pytest.mark.parametrize("grid", [slow(NOT_FORCED), "* * / * *"])
def test_no_bound_where_no_built_in_set_accepts(grid, accepts_all, tmp_path):
    result = pyzrl.check(grid_of(grid), rules=accepts_all)
    assert result.admissible and "none of rw3, rw3plus, signed and complete" in result.conclusion
    assert "z_" not in result.conclusion and "rank" not in result.conclusion
    proved = pyzrl.certify(grid_of(grid), tmp_path / "c", rules=accepts_all)
    assert (proved.valid, proved.admissible, proved.rules) == (True, False, "complete")


def test_what_the_file_rejects_gets_no_certificate(rejects_all, tmp_path):
    (kept := tmp_path / "c").write_text("kept")
    ran = run("certify", "m12", "--rules", rejects_all, "-o", kept)
    assert ran.status == 1 and "No certificate was written" in ran.out and kept.read_text() == "kept"


def test_a_small_job_does_not_depend_on_the_cache(no_solver):
    grids = [computed("opposed_4x2"), grid_of("* * / * .")]

    def answers():
        checks = [pyzrl.check(grid, rules=RESTATED, why_not=True).to_json() for grid in grids]
        return checks, pyzrl.list_rules(RESTATED)[0].number

    before = answers()
    place(RESTATED)
    assert answers() == before


# Closures


@pytest.mark.slow
@pytest.mark.parametrize("path", [TRIANGLE, RESTATED, REACH, TIE], ids=lambda path: path.stem)
def test_a_bracketed_closure_is_that_of_the_file(path):
    rules, outcomes = rulesets.load(place(path)), Counter()
    special = [computed("opposed_4x2"), computed("odd_4x4"), grid_of(NEEDS_TIES), grid_of("3 * / 1 2 / 2 * / 1 3")]
    for grid in [*special, *(random_grid(seed, 5) for seed in range(60))]:
        own = engines.compute(grid, rules, "clingo", Detail.RELATIONS)
        for detail in (Detail.VERDICT, Detail.RELATIONS):
            closure = bracketing.bracketed(grid, rules, detail, Clock(None))
            outcomes[closure and closure.admissible] += 1
            assert closure is None or list(differences(closure, own)) == []
    assert outcomes[True] and outcomes[False] and bool(outcomes[None]) == (path != RESTATED)


@pytest.mark.slow
def test_a_large_verdict_names_the_solver_and_its_bound_does_not():
    ran = run("check", "m1000", "--rules", place(TRIANGLE), "--format", "json")
    assert (ran.status, ran.json["engine"]) == (0, "native") and "z3" in ran.json["outside_facts"][0]
    assert "z_RL(1000,5) = 3005" in ran.json["conclusion"] and "z3" not in ran.json["conclusion"]
    assert "z3" in run("check", "m1000", "--rules", TRIANGLE).out
    assert "z3" in run("compare", "m1000", "--rules", TRIANGLE).out


@pytest.mark.slow
def test_without_a_set_above_only_a_yes_is_known():
    result = pyzrl.check("m1000", rules=place(TRUSTING))
    assert result.admissible and result.conditions == {"resolved": True, "distinct": None, "orthogonal": True}
    with pytest.raises(TooLarge, match="does not give their closure"):
        pyzrl.check("m1000", rules=place(TRUSTING, includes=("rw3",)))


@pytest.mark.slow
def test_the_file_itself_is_run_on_request(rejects_all):
    place(rejects_all)  # a false entry, so that the answer shows where it came from
    assert pyzrl.check("m61", rules=rejects_all).admissible
    for options in ({"engine": "clingo"}, {"cross_check": True}):
        result = pyzrl.check("m61", rules=rejects_all, **options)
        assert (result.admissible, result.engine, result.outside_facts) == (False, "clingo", ())
    assert pyzrl.derive("b_1", "b_3", grid="m61", rules=rejects_all).engine == "clingo"
    with pytest.raises(Disagreement):
        pyzrl.check("kt", rules=rejects_all, engine="clingo")


@pytest.mark.slow
@pytest.mark.parametrize("subject", ["m1000", "kt"])
def test_a_large_job_proves_the_file_first(subject):
    assert rulesets.load(RESTATED).standing is None
    result = pyzrl.check(subject, rules=RESTATED)
    assert result.admissible and "includes rw3plus" in result.outside_facts[0]
    assert "rw3plus" in rulesets.load(RESTATED).standing.within


# Families


@pytest.mark.parametrize("path", [RESTATED, slow(TRIANGLE), slow(TRUSTING)], ids=lambda path: path.stem)
def test_an_included_set_proves_a_family(path):
    result = pyzrl.check("kt", rules=place(path))
    assert (result.admissible, result.start, result.proved_under) == (True, 0, "rw3plus")
    assert "z3" in result.outside_facts[-1] and "z3" in result.conclusion and "z_SL" not in result.conclusion
    assert "3m + 5" in result.conclusion


@pytest.mark.slow
@pytest.mark.parametrize("path", [RESTATED, TRUSTING], ids=lambda path: path.stem)
@pytest.mark.parametrize("name", ["from_1", "fails_at_9"])
def test_the_file_judges_the_members_that_the_included_set_rejects(name, path):
    family = pyzrl.read_family(DATA / f"families/{name}.family")
    result = pyzrl.check(family, rules=place(path))
    failing = [t for t in result.checked if not pyzrl.check(family.member(t), rules=path, engine="clingo").admissible]
    assert result.checked and list(result.failing) == failing and (result.admissible is False) == bool(failing)


@pytest.mark.slow
def test_the_other_commands_on_families(tmp_path):
    place(RESTATED)
    assert pyzrl.certify("kt", tmp_path / "c", rules=RESTATED).rules == "rw3plus"
    assert pyzrl.verify(tmp_path / "c").outside_facts == []
    rejected = pyzrl.certify(DATA / "families/from_1.family", tmp_path / "d", rules=RESTATED)
    assert rejected.admissible is False and "--from 1" in rejected.error and not (tmp_path / "d").exists()
    ran = run("derive", "P_i", "U_j", "--grid", "kt", "--rules", RESTATED)
    assert ran.status == 0 and "made under rw3plus" in ran.err and "z3" in ran.err
    found = pyzrl.extend("m12", rules=RESTATED, jobs=1)
    assert found.admissible and "z3" in found.conclusion and pyzrl.check(found.family).admissible


@pytest.mark.slow
def test_without_an_included_set_only_members_are_checked(accepts_all):
    result = pyzrl.check("kt", rules=place(accepts_all, includes=()))
    assert result.admissible is None and result.outside_facts == () and "proved to include" in result.conclusion
    with pytest.raises(InputError, match="proved to include"):
        pyzrl.extend("m12", rules=accepts_all)
