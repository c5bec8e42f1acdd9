"""No output destroys an input or another output."""

from pathlib import Path

import pytest
from support import run

import pyzrl

GRID = "* *\n* .\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g").write_text(GRID)
    Path("soft").symlink_to("g")
    Path("hard").hardlink_to("g")
    Path("here").symlink_to(".")


@pytest.mark.parametrize("name", ["g", "./g", "soft", "hard", "here/g"])
@pytest.mark.parametrize(
    "command",
    [
        "rank g --certificate",
        "certify g -o",
        "verify g -o",
        "compare m12 g -o",
        "compare m12 --rules rw3,g -o",
        "derive b_1 --grid g -o",
        "audit --tables g -o",
        "count 4 4 --total 10 --rules g --state",
        "value 4 4 --state g --certificate",
    ],
)
def test_an_input_is_kept(command, name):
    ran = run(*command.split(), name)
    assert ran.status == 2 and "same file" in ran.err and Path("g").read_text() == GRID


@pytest.mark.parametrize("command", ["rank g --certificate", "value 4 4 --certificate", "value 4 4 --state"])
def test_two_new_outputs(command):
    ran = run(*command.split(), "x", "-o", "here/x")
    assert ran.status == 2 and "same file" in ran.err and not Path("x").exists()


def test_a_file_that_the_rules_include_is_kept():
    Path("outer.lp").write_text('#include "inner.lp".')
    Path("inner.lp").write_text('#include "rw3plus.lp".')
    ran = run("check", "g", "--rules", "outer.lp", "-o", "here/inner.lp")
    assert ran.status == 2 and "the rules include" in ran.err and "rw3plus" in Path("inner.lp").read_text()


def test_a_device_may_take_both():
    assert run("rank", "g", "--certificate", "/dev/null", "-o", "/dev/null").status == 0


def test_in_python():
    with pytest.raises(pyzrl.InputError, match="same file"):
        pyzrl.rank("g", certificate=Path("soft"))
    assert Path("g").read_text() == GRID
