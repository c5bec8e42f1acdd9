"""Both promises: what a release offered is still there, and what it wrote still opens.

Each folder tests/data/release-* was written by that release, and is never edited.
"""

import json
import re
import shutil

import pytest
from support import DATA, grid_of, run, slow, spawn
from surface import surface

import pyzrl

FIRST = DATA / "release-a798618"
SECOND = DATA / "release-2baaf9d"
THIRD = DATA / "release-2998c4c"
# These lists are still there, but have no item to show its type: the count m + C(n,2) is proved, not cited.
NOW_EMPTY = {f"{key}.outside_facts[]: str" for key in ("check", "extend", "theorem.families[]", "theorem.witnesses[]")}


@pytest.mark.slow
def test_every_name_argument_flag_and_json_key_is_still_there(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    released = {line for path in DATA.glob("release-*/surface.txt") for line in path.read_text().splitlines()}
    assert len(released) > 500 and sorted(released - set(surface()) - NOW_EMPTY) == []


@pytest.mark.parametrize("ending", ["grid", "tex", "json", "csv", "lp"])
def test_its_grids_open_with_their_names(ending):
    expected = grid_of("* * P_1 . / * x%y * 3 / * . x%y * / . * * 3 / P_1 * . *")
    assert pyzrl.read_grid(FIRST / f"small.{ending}") == expected


@pytest.mark.parametrize(("name", "admissible"), [("small", True), ("refuted", False), ("signed", True)])
def test_its_certificates_replay(name, admissible):
    result = pyzrl.verify(FIRST / f"{name}.jsonl")
    assert (result.valid, result.admissible) == (True, admissible)


@pytest.mark.parametrize(
    ("name", "command", "key", "answer"),
    [
        ("count-8-5-27", "count 8 5 --total 27", "accepted", 2436),
        ("count-5-4-11-clingo", "count 5 4 --total 11 --engine clingo", "accepted", None),
        ("value-7-6", "value 7 6", "upper", 28),
        ("value-6-5-signed", "value 6 5 --rules signed", "upper", 20),
    ],
)
def test_its_half_finished_states_resume(name, command, key, answer, tmp_path):
    state = shutil.copy(FIRST / f"{name}.state", tmp_path / "s")
    before = state.read_text()
    found = run(*command.split(), "--state", state, "--format", "json").json
    assert found[key] == (answer or pyzrl.count(5, 4, total=11).accepted)
    parts = [(record["total"], record["part"]) for record in map(json.loads, state.read_text().splitlines()[1:])]
    assert state.read_text().startswith(before) and state.read_text() != before and len(parts) == len(set(parts))


@pytest.mark.slow
def test_its_state_does_not_stand_in_the_way_of_a_certificate(tmp_path):
    state = shutil.copy(FIRST / "value-7-6.state", tmp_path / "s")
    pyzrl.value(7, 6, state=state, certificate=tmp_path / "c")
    assert pyzrl.verify(tmp_path / "c").upper == 28


@pytest.mark.parametrize(
    ("name", "kind", "says"),
    [
        ("admissible.jsonl", "grid", "z_RL(5,4) >= 13"),
        ("refuted.jsonl", "grid", "is not admissible under rw3plus"),
        ("reducible.jsonl", "reducible", "SOS rank less than 5"),
        ("value.jsonl", "value", "z_RL(4,4) = 10"),
        ("value-z2.jsonl.gz", "value", "z_2(5,4) = 13"),
        ("three/family-4.jsonl", "family", "z_RL(m,3) >= 2m"),
        ("three/grid-3.jsonl", "grid", "z_RL(3,3) >= 6"),
    ],
)
def test_each_kind_of_certificate_of_the_second_replays(name, kind, says):
    result = pyzrl.verify(SECOND / name)
    assert (result.valid, result.kind) == (True, kind) and says in result.statement


def test_its_family_opens_and_its_checker_accepts_our_certificate(tmp_path):
    ours = pyzrl.certify(SECOND / "three/family-4.family", tmp_path / "c")
    theirs = pyzrl.verify(SECOND / "three/family-4.jsonl")
    assert (ours.grid, ours.statement) == (theirs.grid, theirs.statement)
    assert spawn("python", "-I", SECOND / "three/checker.py", tmp_path / "c").status == 0


def test_its_theorem_folder_is_taken_up_and_its_proofs_are_kept(tmp_path):
    folder = shutil.copytree(SECOND / "three", tmp_path / "three")
    assert run("theorem", 3, "-o", folder).status == 0
    for name in ("family-4.family", "family-4.jsonl", "grid-3.grid", "grid-3.jsonl"):
        assert (folder / name).read_bytes() == (SECOND / "three" / name).read_bytes()


@pytest.mark.slow
def test_its_half_finished_state_of_format_2_resumes(tmp_path):
    state = shutil.copy(SECOND / "count-6-6-24.state", tmp_path / "s")
    before = state.read_text()
    assert pyzrl.count(6, 6, total=24, state=state).accepted == 808
    parts = [(record["plan"], record["part"]) for record in map(json.loads, state.read_text().splitlines()[1:])]
    assert state.read_text().startswith(before) and len(parts) == len(set(parts)) == 32


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("grid.jsonl", "z_RL(4,4) >= 10"),
        ("value-z2.jsonl.gz", "z_2(4,4) = 10"),
        ("any-skeleton.jsonl.gz", "z_2A(4,4) = 11"),
        ("cited-value.jsonl.gz", "z_RL(9,9) = 55"),
        slow("design.jsonl.gz", "every n >= 12 and every m >= C(n,2)"),
    ],
)
def test_each_kind_of_certificate_of_the_third_replays(name, says):
    result = pyzrl.verify(THIRD / name)
    assert result.valid and says in result.statement


@pytest.mark.slow
@pytest.mark.parametrize(("shape", "number"), [((4, 4), "z_2"), ((4, 4), "z_2A"), ((9, 9), "z_RL")])
def test_the_checker_of_the_third_accepts_our_values(shape, number, tmp_path):
    found = pyzrl.value(*shape, number=number, certificate=tmp_path / "c")
    ran = spawn("python", "-I", THIRD / "checker.py", tmp_path / "c")
    assert ran.status == 0 and f"{number}({shape[0]},{shape[1]}) = {found.upper}" in ran.out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "command", "key", "answer"),
    [
        ("value-8-4-z2", "value 8 4 --number z_2", "upper", 21),
        ("value-5-5-z2A", "value 5 5 --number z_2A", "upper", 17),
        ("value-own-skeleton", "value --skeleton own.grid --number z_2", "lower", 21),
        ("count-5-4-11-own-rules", "count 5 4 --total 11 --rules own.lp", "accepted", 64),
    ],
)
def test_the_half_finished_states_of_the_third_resume(name, command, key, answer, tmp_path, monkeypatch):
    """No part is done twice, and nothing is learnt twice."""
    monkeypatch.chdir(THIRD)
    state = shutil.copy(f"{name}.state", tmp_path / "s")
    before = state.read_text()
    assert run(*command.split(), "--state", state, "--jobs", 1, "--format", "json").json[key] == answer
    lines = state.read_text().splitlines()
    assert state.read_text().startswith(before) and state.read_text() != before and len(lines) == len(set(lines))


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")
def test_the_coq_folder_of_the_third_is_taken_up(tmp_path):
    """It is stored without its compiled files."""
    folder = shutil.copytree(THIRD / "coq", tmp_path / "coq")
    assert run("verify", THIRD / "grid.jsonl", "--coq", folder).status == 0
    ours, released = (re.sub(r"(?s)\(\*.*?\*\)", "", (f / "Statement.v").read_text()) for f in (folder, THIRD / "coq"))
    assert ours == released
