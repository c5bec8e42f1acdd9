"""Conventions that all commands keep, and the public interface."""

import os
import subprocess

import pytest
from support import BIN, run, spawn

import pyzrl

COMMANDS = ["check", "derive", "show", "facts", "certify", "verify", "audit", "compare", "rules", "search", "count"]
COMMANDS += ["value", "table", "extend", "theorem", "rank"]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example_and_every_command_a_function(command):
    ran = run(command, "--help")
    assert ran.status == 0 and f"example:\n  pyzrl {command}" in ran.out and command in run("--help").out
    assert callable(getattr(pyzrl, "list_rules" if command == "rules" else command))


def test_every_public_name_is_there():
    assert sorted(pyzrl.__all__) == sorted(" ".join(pyzrl._HOMES.values()).split())
    assert all(getattr(pyzrl, name).__doc__ for name in pyzrl.__all__)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_the_functions_print_nothing(capfd, tmp_path):
    (tmp_path / "g").write_text("A title,\n*,*\n")
    assert pyzrl.check(tmp_path / "g").grid.notes and pyzrl.derive("b_1") and pyzrl.value(4, 4)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "arguments",
    [
        ["nonsense"],
        ["check"],
        ["check", "nowhere"],
        ["check", "."],
        ["check", "m" + "9" * 25],
        ["check", "m12", "--rules", "nope"],
        ["check", "m12", "--rules", "."],
        ["check", "m12", "--time-limit", "nan"],
        ["check", "m12", "-o", "nowhere/out"],
        ["check", "m12", "-o", "."],
        ["facts", "m9000"],
        ["derive", "", "--grid", "m12"],
        ["derive", "a_" + "9" * 5000 + "_1", "W"],
        ["show", "m500", "--format", "html"],
        ["verify", "nowhere"],
        ["audit", "5"],
        ["compare"],
        ["compare", "m12", "--rules", "rw3,,weak"],
        ["table", "--rules", "mine.lp"],
        ["theorem", "2", "-o", "out"],
        ["extend", "m12", "--rules", "weak"],
        ["rank", "kt"],
        ["rank", "m12", "--certificate", "nowhere/c"],
        ["value", "4", "4", "--rules", "weak", "--certificate", "c"],
        ["value", "4", "4", "--number", "z_2", "--rules", "weak"],
        ["count", "4", "4", "--total", "10", "--state", "nowhere/s"],
    ],
)
def test_bad_input_is_status_2(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = run(*arguments)
    assert (ran.status, ran.out) == (2, "") and "error" in ran.err and not list(tmp_path.iterdir())


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen([BIN / "pyzrl", "facts", "m100"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize(
    "arguments",
    [
        "derive --all --full --grid tests/data/computed/odd_4x4.grid --rules signed",
        "certify m13",
        "show m12 --format html",
    ],
)
@pytest.mark.slow
def test_same_input_same_bytes(arguments, pytestconfig):
    options = {"cwd": pytestconfig.rootpath}
    one, two = (
        spawn("pyzrl", *arguments.split(), env=os.environ | {"PYTHONHASHSEED": seed}, **options) for seed in "12"
    )
    assert one == two and one.status == 0
