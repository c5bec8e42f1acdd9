"""Proofs by ties, and the answer to whether any sound rule could prove a claim."""

import copy
import json
import shlex
import subprocess
import sys
from itertools import product
from random import Random

import pytest
from reader import follow_second_sum, follow_ties
from support import DATA, grid_of, run

import pyzrl
from pyzrl import engines, rulesets
from pyzrl.checkers import grids
from pyzrl.checkers.reading import Invalid
from pyzrl.checkers.tie_steps import check_tie_steps
from pyzrl.proofs.denying import explaining
from pyzrl.proofs.tying import choosing
from pyzrl.render.proof import proof_text

TIED = "4 5 / 2 3 / 5 3 / 1 4 / 1 2"
CASES = json.loads((DATA / "complete.json").read_text())
LADDER = ["rw3", "rw3plus", "signed", "complete"]


def crowded_grid(seed):
    """Mostly two-edges, as ties need."""
    rng = Random(seed)
    rows, columns = rng.randint(3, 6), rng.randint(2, 5)
    entries = [str(k // 2 + 1) for k in range((rows * columns - rng.randint(0, 3)) // 2 * 2)]
    entries += rng.choices("**.", k=rows * columns - len(entries))
    rng.shuffle(entries)
    return pyzrl.Grid([entries[r * columns : (r + 1) * columns] for r in range(rows)])


def left_by(grid, rules):
    closure = engines.compute(grid, rulesets.load(rules))
    return {*((x, x) for x in closure.unresolved), *closure.open_pairs()}


def claimed(grid, target):
    return {frozenset(pair) for pair in product(*map(grid.cells_of, target)) if pair[0] != pair[1]}


def follow(grid, proof):
    text = proof_text(proof, full=True)
    if proof.steps:
        assert claimed(grid, proof.target) & follow_ties(grid, text)
    elif proof.provable is False:
        inner = follow_second_sum(grid, text)
        assert all(inner(*pair) != proof.is_resolution for pair in claimed(grid, proof.target))
        assert all(inner(*pair) == value for pair, value in proof.why_not.products)


def examine(grid):
    left = {rules: left_by(grid, rules) for rules in LADDER}
    for proof in pyzrl.derive_all(grid, rules="complete", resolutions=True):
        assert proof.certified == proof.provable == (proof.target not in left["complete"])
        assert bool(proof.steps) == (proof.target in left["signed"] - left["complete"])
        assert not set(proof.lemmas) & {x for x, y in left["signed"] if x == y}
        follow(grid, proof)
    for proof in pyzrl.derive_all(grid, rules="rw3", resolutions=True):
        if not proof.certified:
            weakest = next((rules for rules in LADDER if proof.target not in left[rules]), None)
            assert (proof.provable, proof.why_not.rules) == (weakest is not None, weakest)
    for target in sorted(left["complete"])[:2]:
        proof = pyzrl.derive(*target, grid=grid)
        assert proof.provable is False
        follow(grid, proof)


def test_the_smallest_grid_that_needs_a_tie():
    examine(grid_of(TIED))
    steps = pyzrl.derive("b_4", grid=grid_of(TIED), rules="complete").to_json()["steps"]
    assert [[len(square["vector"]) for square in step["tie"]] for step in steps if step["tie"]] == [[4]]


@pytest.mark.slow
@pytest.mark.parametrize("grid", [case["grid"] for case in CASES if len(case["grid"]) < 60])
def test_a_reader_can_follow_every_answer(grid):
    examine(grid_of(grid))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_reader_can_follow_the_answers_on_random_grids(seed):
    examine(crowded_grid(seed))


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES[:6], ids=range(6))
def test_the_solvers_own_ties_serve_where_no_short_one_is_found(case, monkeypatch):
    monkeypatch.setattr(choosing, "_LONGEST_TRIED", 0)
    grid = grid_of(case["grid"])
    for proof in pyzrl.derive_all(grid, rules="complete", resolutions=True):
        assert proof.certified
        follow(grid, proof)


def test_the_checker_rejects_each_damaged_step():
    grid = grid_of(TIED)
    proof = pyzrl.derive("b_4", grid=grid, rules="complete")
    table, steps = grids.Grid(grid.written()), proof.to_json()["steps"]
    lemmas, claim = [table.read_pair(grid.cells_of(x)) for x in proof.lemmas], [table.read_pair(proof.cells)]
    check_tie_steps(table, lemmas, steps, claim)
    damages = [
        *(lambda s, k=k: s.pop(k) for k in range(len(steps))),
        lambda s: s[0]["tie"][0].update(weight=-1),
        lambda s: s[0]["tie"][0]["vector"].pop(),
        lambda s: s[0]["terms"].pop(),
        lambda s: s[0]["links"].pop(),
        lambda s: s[0]["links"][0].update(end="line", sign=0, unknown=None),
        lambda s: s[0]["links"][0].update(end="odd", sign=0, unknown=None),
        lambda s: s[0]["links"][1].update(sign=-s[0]["links"][1]["sign"]),
        lambda s: s[0]["links"][1]["moves"].pop(0),
        lambda s: s[0]["links"][2].update(unknown=1),
        lambda s: s[1]["equations"][0].update(factor="2"),
        lambda s: s[1]["equations"][0].update(cell=[5, 1]),
    ]
    for damage in damages:
        damage(damaged := copy.deepcopy(steps))
        with pytest.raises(Invalid):
            check_tie_steps(table, lemmas, damaged, claim)
    with pytest.raises(Invalid):
        check_tie_steps(table, [], steps, claim)


def test_what_signed_proves_is_printed_as_there_and_loads_no_solver():
    ours, theirs = (pyzrl.derive("b_1", "b_17", grid="m12", rules=x, full=True) for x in ("complete", "signed"))
    assert str(ours) == str(theirs).replace("Rules: signed", "Rules: complete")
    script = "import sys, pyzrl; pyzrl.derive('b_8', rules='complete'); print({'clarabel', 'scipy'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


def test_the_command_that_is_named_proves_the_claim(tmp_path):
    path = tmp_path / "my grid.txt"
    path.write_text(TIED.replace("4", "-x").replace(" / ", "\n"))
    refused = run("derive", "--grid", path, "--read-as", "text", "--format", "json", "(-x)")
    answer = json.loads(refused.out)
    assert (refused.status, answer["provable"], answer["why_not"]["rules"]) == (1, True, "complete")
    assert "--read-as text" in answer["why_not"]["command"]
    assert run(*shlex.split(answer["why_not"]["command"])[1:]).status == 0


def test_a_second_sum_keeps_to_the_cells_at_fault():
    proof = pyzrl.derive("b_1", grid=grid_of("* 1 . . / 1 * . . / . . * * / . . * *"))
    assert proof.why_not.second_sum.cells == 4 and {x.weight for x in proof.why_not.second_sum.squares} == {1}
    assert "does not make the grid reducible" in " ".join(str(proof).split())


@pytest.mark.parametrize("failure", [pyzrl.TimeLimit(), pyzrl.TooLarge("too large"), MemoryError(), KeyError()])
def test_a_failure_of_the_why_not_leaves_the_no(failure, monkeypatch, tmp_path):
    def fail(*_):
        raise failure

    monkeypatch.setattr(explaining.Explainer, "_guessed", fail)
    (tmp_path / "g").write_text("* 1\n1 *\n")
    for rules, status in (("signed", 1), ("complete", 3)):
        done = run("derive", "b_1", "--grid", tmp_path / "g", "--format", "json", "--rules", rules)
        assert (done.status, json.loads(done.out)["provable"]) == (status, None)


def test_a_block_past_the_limit_leaves_other_blocks_alone(monkeypatch):
    from pyzrl.forcing import closing

    small = [[f"s{x}" for x in row.split()] for row in TIED.split("/")]
    large = next(
        rows for case in CASES if len(pyzrl.check(rows := grid_of(case["grid"]), rules="signed").unresolved) > 5
    )
    grid = pyzrl.Grid([row + ["."] * large.columns for row in small] + [[".", ".", *row] for row in large.written()])
    monkeypatch.setattr(closing, "MOST_UNRESOLVED", 3)
    proofs = {x.target: x for x in pyzrl.derive_all(grid, rules="complete", resolutions=True)}
    assert proofs["s4", "s4"].certified
    assert any(x.provable is None and "over 3 unresolved" in x.why_not.text for x in proofs.values())


def test_check_and_compare_count_the_answers_on_request():
    grid = grid_of(TIED)
    assert pyzrl.check(grid).why_not is None
    assert pyzrl.check(grid, rules="signed", why_not=True).why_not.proved_by == {
        "complete": len(left_by(grid, "signed"))
    }
    weak, closed = pyzrl.compare(grid_of("* 1 / 1 *"), rules=["weak", "complete"], why_not=True)
    assert weak.why_not is None and closed.to_json()["why_not"]["unprovable"] == 2
    with pytest.raises(pyzrl.InputError, match="no closure"):
        pyzrl.check(grid, rules="weak", why_not=True)


@pytest.mark.slow
def test_a_family_names_the_set_that_proves_it():
    with pytest.raises(pyzrl.TimeLimit, match="use --rules rw3plus"):
        pyzrl.derive("P_i", "U_j", grid="kt", rules="rw3")
    assert "--grid kt --t 0 --rules rw3plus" in run("check", "kt", "--rules", "rw3", "--why-not").out
