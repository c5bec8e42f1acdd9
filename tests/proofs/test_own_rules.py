"""Derivations under a user's rules read like those under ours."""

import json
import re
from xml.etree import ElementTree

import pytest
from path_reader import follow_paths
from support import DATA, grid_of, random_grid, run

import pyzrl
from pyzrl import rulesets
from pyzrl.proofs.measures import prover_for
from pyzrl.render.latex import appendix_latex
from pyzrl.render.svg import proof_svg

RULES = {path.stem: path for path in (*(DATA / "reading").glob("*.lp"), DATA / "between/triangle.lp")}
RULES["restated"] = DATA / "between/restated.lp"
INCLUDE = '#include "closure.lp".\n'
TRIANGLE = grid_of("* * . * / 6 5 4 4 / 3 2 3 6 / 2 1 1 5")
TIED = grid_of("3 * / 1 2 / 2 * / 1 3")
ATOM = re.compile(r"\w\(\(\d")


def written(tmp_path, text):
    (tmp_path / "mine.lp").write_text(text)
    return tmp_path / "mine.lp"


def whole_proofs(grid, rules, measure="transfers"):
    prover = prover_for(grid, rulesets.load(rules), measure, "clingo", None)
    proofs = [*prover.resolutions(), *(prover.pair(*sides) for sides in prover.edge_pairs())]
    return [prover.with_proofs(proof) for proof in proofs if proof.certified]


def test_a_restated_closure_has_our_derivation():
    ours, theirs = (pyzrl.derive("b_1", "b_3", rules=rules, full=True) for rules in ("rw3plus", RULES["restated"]))
    assert str(theirs).split("\n")[1:] == str(ours).split("\n")[1:]
    assert follow_paths(theirs.grid, str(theirs)) == []


def test_an_own_rule_is_one_step_with_its_rectangles():
    proof = pyzrl.derive("a_1_1", "b_5", grid=TRIANGLE, rules=RULES["triangle"], full=True)
    assert follow_paths(TRIANGLE, str(proof)) == [("triangle", [], [(1, 2, 1, 2), (1, 3, 2, 4), (1, 4, 1, 4)])]
    assert "equal" not in str(proof) and "triangle are not checked" in str(proof) and proof.provable is None
    (step,) = proof.to_json()["ground"]["inferences"]
    assert step["rectangles"][1] == {"rows": [1, 3], "columns": [2, 4]} and step["cells"] == [[1, 1], [2, 2]]
    assert r"using $\rho_{1,2}^{12}$, $\rho_{1,3}^{24}$, $\rho_{1,4}^{14}$" in "".join(
        appendix_latex(TRIANGLE, [proof])
    )
    assert "triangle" in "".join(ElementTree.fromstring(proof_svg(proof)).itertext())


def test_a_rule_with_several_premises_has_a_proof_of_each():
    proof = pyzrl.derive("v_1_2", "v_3_1", grid=TIED, rules=RULES["tie"], full=True)
    ((rule, uses, rectangles),) = follow_paths(TIED, str(proof))
    assert (rule, len(uses), len(rectangles), proof.cost) == ("tie", 5, 4, 4)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("rows 1, 6; columns", "rows 1, 8; columns"), ("= -[", "=  ["), ("Lemma b_4 (", "Lemma b_20 (")],
)
def test_the_reader_finds_a_wrong_step(right, wrong):
    proof = pyzrl.derive("b_1", "b_3", full=True)
    with pytest.raises(AssertionError):
        follow_paths(proof.grid, str(proof).replace(right, wrong))


@pytest.mark.parametrize("name", ["transfer", "hole", "line", "complementary", "saturation"])
def test_a_false_step_is_not_dressed_up_by_its_name(name, tmp_path):
    rules = written(tmp_path, f"{INCLUDE}% @rule {name}\nsettled(P,Q) :- halves(P,Q), companion(P,Q,_,_).")
    grid = grid_of("* 1 / 1 *")
    proof = pyzrl.derive("b_1", grid=grid, rules=rules)
    assert follow_paths(grid, str(proof)) == [(name, [], [(1, 2, 1, 2)])] and not proof.path


def test_an_atom_about_the_other_half_is_no_defect(tmp_path):
    """`far(P,Q)` makes two edges orthogonal, but it is the other half of P that has defect 0 with Q."""
    text = RULES["flat"].read_text().replace("orthogonal(X,Y) :- fact(zero,P,Q)", "orthogonal(X,Y) :- far(P,Q)")
    rules = written(tmp_path, f"{text}far(H,Q;Q,H) :- fact(zero,P,Q), tw(P,H).")
    grid = grid_of("* 1 . / 1 * *")
    forced = {(p.target, p.cells) for p in whole_proofs(grid, rules) if p.ground.cells}
    assert pyzrl.derive("b_1", "a_1_1", grid=grid, rules=rules).certified
    for _, ((r, c), (s, d)) in forced:
        assert r == s or c == d or (1, 3) in ((r, d), (s, c))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["restated", "flat"])
def test_the_appendix_is_as_long_as_ours(name):
    ours, theirs = (
        run("derive", "--all", "--grid", "m12", "--format", "latex", "--rules", rules).out
        for rules in ("rw3plus", RULES[name])
    )
    assert theirs.count("\n") == ours.count("\n") and theirs.count("none") <= ours.count("none")
    assert r"\mathsf{R}" not in theirs


@pytest.mark.slow
@pytest.mark.parametrize("name", RULES)
def test_every_printed_equation_holds(name):
    grids = [TRIANGLE, TIED, grid_of("4 1 / 4 3 / 3 2 / 2 1"), grid_of("1 3 / 2 1 / 4 3 / 2 4")]
    trusted = set()
    for grid in [*grids, *(random_grid(seed, 5) for seed in range(25))]:
        for proof in whole_proofs(grid, RULES[name]):
            assert not ATOM.search(str(proof) + json.dumps(proof.to_json()))
            trusted |= {rule for rule, _, _ in follow_paths(grid, str(proof))}
    own = {"reach": {"across"}, "reach_even": {"across"}, "restated": set(), "flat": set()}.get(name, {name})
    assert trusted <= own and (trusted or name not in ("reach", "reach_even", "triangle"))


@pytest.mark.slow
def test_the_pairs_that_a_rule_uses_are_proved_in_turn(tmp_path):
    rules = written(tmp_path, RULES["shortcut"].read_text().replace("cost 2", "cost 1"))
    proofs = whole_proofs(pyzrl.derive("b_16").grid, rules)[::7]
    steps = [step for proof in proofs for step in follow_paths(proof.grid, str(proof))]
    assert len(steps) > 30 and all(len(uses) <= 1 and len(rectangles) <= 2 for _, uses, rectangles in steps)
    assert any(step.path for proof in proofs for step in proof.ground.inferences)


@pytest.mark.slow
@pytest.mark.parametrize("measure", ["size", "rectangles"])
def test_the_other_measures_agree_with_ours(measure):
    ours, theirs = (pyzrl.derive("b_12", rules=rules, minimize=measure) for rules in ("rw3plus", RULES["restated"]))
    assert (theirs.cost, theirs.replayed) == (ours.cost, ours.replayed)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("n(0).\nn(X+1) :- n(X).", "the one at {}:3"),
        (
            "a(P) :- occupied(P).\n% @rule wide\n"
            "settled(P,Q) :- halves(P,Q), occupied(A), occupied(B), occupied(C), occupied(D), (A,B,C,D) < P.\n"
            "b(P,Q) :- settled(P,Q).",
            "wide, at {}:4",
        ),
    ],
)
def test_a_stopped_grounding_names_the_costliest_rule(text, named, tmp_path):
    rules = written(tmp_path, INCLUDE + text)
    ran = run("check", "m40", "--rules", rules, "--time-limit", 0.5)
    assert ran.status == 3 and f"The rule that costs most is {named.format(rules)}" in ran.err
