"""The proofs of the built-in files and of known variants."""

import subprocess
import sys
from pathlib import Path

import pytest

from pyzrl import rule_proofs, rulesets
from pyzrl.rulesets.standing import Standing
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from scripts import mutate_rules

DATA = Path(__file__).parents[1] / "data"
ORDER = ("rw3", "rw3plus", "signed", "complete")
SOUND = {
    "rw3": ("rw3", "rw3"),
    "rw3plus": ("rw3plus", "rw3plus"),
    "signed": ("signed", "signed"),
    "no_hole.lp": ("rw3plus", None),
    "restated.lp": ("rw3plus", "rw3plus"),
    "shortcut.lp": ("rw3plus", "rw3plus"),
    "triangle.lp": ("signed", "rw3plus"),
    "reach.lp": ("signed", "rw3plus"),
    "tie.lp": ("complete", "rw3plus"),
    "minor.lp": ("complete", "signed"),
}


def path_of(name):
    return min(DATA.rglob(name)) if name.endswith(".lp") else name


def load(name, *without):
    return rulesets.load(path_of(name), without)


def test_a_file_in_its_own_words_is_proved_rule_by_rule_and_kept():
    proof = rule_proofs.prove(load("restated.lp"), Clock(60))
    facts = {rule.name: rule.facts for rule in proof.rules}
    assert facts["line"] == ("a line gives defect 0",)
    assert facts["hole"] == ("a hole gives defect 0", "the diagonals of a rectangle sum to 0")
    assert proof.verdict.proved and all(rule.proved for rule in proof.rules)
    meanings = {"known/2": "defect 0", "same/2": "same", "perp/2": "perp"}
    assert load("restated.lp").standing == Standing(ORDER[1:], ORDER[:2], meanings)


def test_a_proof_that_is_cut_short_claims_nothing_and_is_not_kept():
    proof = rule_proofs.prove(load("triangle.lp"), Clock(0))
    assert proof.cut_short and not proof.sound and not any(rule.proved for rule in proof.rules)
    rule_proofs.with_proof(load("triangle.lp"), Clock(0.01))
    assert load("triangle.lp").standing is None


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    (tmp_path / "paper.tex").write_text("mine")
    with pytest.raises(InputError, match="holds other files"):
        rule_proofs.prove(load("rw3"), Clock(60), tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["paper.tex"]


@pytest.mark.slow
def test_z3_is_imported_only_for_a_proof():
    code = (
        "import sys; from pyzrl import rule_proofs, rulesets; from pyzrl.runtime.clock import Clock;"
        "print(rule_proofs.with_proof(rulesets.load(sys.argv[1]), Clock(60)).standing.within[0], 'z3' in sys.modules)"
    )
    command = [sys.executable, "-c", code, path_of("restated.lp")]
    assert [subprocess.check_output(command, text=True) for _ in range(2)] == ["rw3plus True\n", "rw3plus False\n"]


def cvc5_says(file):
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(file))
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return said.strip()


@pytest.mark.slow
@pytest.mark.parametrize("name", SOUND)
def test_sound_files_are_placed_and_cvc5_agrees(name, tmp_path):
    rules, (above, below) = load(name), SOUND[name]
    proof = rule_proofs.prove(rules, Clock(120), tmp_path / "queries")
    assert proof.within == ORDER[ORDER.index(above) :]
    assert proof.includes == (ORDER[: ORDER.index(below) + 1] if below else ())
    assert not [
        fault for grid in mutate_rules.sample_of_grids(5, 0) for fault in mutate_rules.faults(rules, proof, grid)
    ]
    needs_squares = any("length" in fact for rule in proof.rules for fact in rule.facts)
    assert needs_squares == (above == "complete")
    proofs = [file for file in (tmp_path / "queries").iterdir() if "(set-info :status unsat)" in file.read_text()]
    assert len(proofs) > 20 and {cvc5_says(file) for file in proofs} == {"unsat"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rule"),
    [("half_tie.lp", "tie"), ("reach_even.lp", "across"), ("eager.lp", "eager"), ("trusting.lp", "trusting")],
)
def test_an_unsound_rule_is_the_one_obstacle(name, rule):
    proof = rule_proofs.prove(load(name), Clock(60))
    assert (proof.within, proof.includes, proof.meanings) == ((), ORDER[:2], {})
    assert [obstacle.name for obstacle in proof.obstacles] == [rule]
    assert proof.candidates[0].two_edges > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("larger", "smaller"),
    [
        (("triangle.lp",), ("restated.lp",)),
        (("tie.lp",), ("tie.lp", "transfer")),
        (("triangle.lp",), ("triangle.lp", "complementary")),
        (("triangle.lp", "hole"), ("triangle.lp", "hole", "triangle")),
        (("trusting.lp",), ("trusting.lp", "line")),
    ],
)
def test_one_file_derives_all_of_another(larger, smaller):
    assert rule_proofs.derives_all_of(load(*larger), load(*smaller), Clock(120))
    assert not rule_proofs.derives_all_of(load(*smaller), load(*larger), Clock(120))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "redundant"), [("shortcut.lp", ("shortcut",)), ("triangle.lp", ()), ("rw3plus", ())])
def test_redundant_rules(name, redundant):
    assert rule_proofs.redundant_rules(load(name), Clock(120)) == redundant


@pytest.mark.slow
def test_nothing_false_is_proved_of_a_mutant():
    files = [path_of(name) for name in ("rw3plus", "restated.lp", "reach.lp")]
    counts, false = mutate_rules.run(files, 10, mutate_rules.sample_of_grids(5, 0), seed=0)
    assert false == [] and counts["sound"] > 0 and counts["not proved sound"] > 0


def test_the_grids_expose_a_false_claim():
    grids = mutate_rules.sample_of_grids(0, 0)[:4]
    claimed = Standing(("rw3",), ("signed",), {})
    found = {fault for grid in grids for fault in mutate_rules.faults(load("rw3plus"), claimed, grid)}
    assert found == {"not within rw3", "does not include signed"}
