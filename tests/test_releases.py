"""Both promises: what a release offered is still there, and what it wrote still opens.

Each folder tests/data/release-* was written by that release, and is never edited.
"""

import json
import shutil

import pytest
from support import DATA, grid_of, run
from surface import surface

import pyzrl

FIRST = DATA / "release-a798618"


def test_every_name_argument_flag_and_json_key_is_still_there(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    released = {line for path in DATA.glob("release-*/surface.txt") for line in path.read_text().splitlines()}
    assert len(released) > 500 and sorted(released - set(surface())) == []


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


def test_its_state_does_not_stand_in_the_way_of_a_certificate(tmp_path):
    state = shutil.copy(FIRST / "value-7-6.state", tmp_path / "s")
    pyzrl.value(7, 6, state=state, certificate=tmp_path / "c")
    assert pyzrl.verify(tmp_path / "c").upper == 28
