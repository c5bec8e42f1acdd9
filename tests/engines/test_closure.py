"""The rule file under bare clingo, the facts, and `check`."""

import re
import shutil
import subprocess

import pytest
from literal import Literal
from support import EXPECTED, ROOT, SHARED, case, computed, grid_of, needs_shared, random_grid, run, spawn

import pyzrl
from pyzrl.model.bounds import classical_z

CLOSURE = ROOT / "rules/closure.lp"
SYSTEM_CLINGO = shutil.which("clingo", path="/usr/bin")


@pytest.mark.parametrize("m", [12, 13, 14, 15, 20])
def test_shipped_facts_are_what_the_command_emits(m):
    path = ROOT / f"facts/m{m}.lp"
    assert run("facts", f"m{m}").out == path.read_text()
    assert pyzrl.read_grid(path) == pyzrl.read_grid(f"m{m}")


@pytest.mark.parametrize("command", [["clingo"], ["pyzrl", "clingo"]])
def test_bare_clingo(command):
    ran = spawn(*command, "rules/closure.lp", "facts/m13.lp", cwd=ROOT)
    atoms = ran.out.split()
    assert ran.status == 30 and "admissible" in atoms and "not_admissible" not in atoms and not ran.err
    assert [sum(atom.startswith(name) for atom in atoms) for name in ("identified(", "orthogonal(")] == [21, 946]
    short = spawn(*command, "rules/closure.lp", "facts/m13.lp", "-c", "show=verdict", "-V0", cwd=ROOT)
    assert short.out.split() == ["admissible", "SATISFIABLE"]


@pytest.mark.parametrize(("program", "status"), [("a :- ", 65), ("a. :- a.", 20), ("{a}.", 10)])
def test_clingo_keeps_its_exit_codes(program, status):
    assert spawn("clingo", input=program).status == status


@pytest.mark.skipif(not SYSTEM_CLINGO, reason="Debian's gringo package is absent")
@pytest.mark.parametrize("rules", ["closure", "rw3plus", "rw3", "signed", "weak", "strong"])
def test_the_system_clingo_agrees(rules, tmp_path):
    for grid in ("m13", computed("odd_4x4"), computed("opposed_4x2"), grid_of("* *")):
        (tmp_path / "g.lp").write_text(pyzrl.facts(grid))
        arguments = [ROOT / f"rules/{rules}.lp", tmp_path / "g.lp", "-V0"]
        old = subprocess.run([SYSTEM_CLINGO, *arguments], capture_output=True, text=True)
        assert sorted(old.stdout.split()) == sorted(spawn("clingo", *arguments).out.split())
        assert "admissible" in old.stdout and not old.stderr


def test_a_label_may_be_changed_by_hand(tmp_path):
    path = tmp_path / "edited.lp"
    path.write_text(pyzrl.facts(grid_of("* * / * .")).replace("cell(2,2,hole)", 'cell(2,2,"a_2_2")'))
    assert pyzrl.read_grid(path) == grid_of("* * / * *")
    assert 'open("a_1_1","a_2_2")' in spawn("clingo", CLOSURE, path).out
    path.write_text(pyzrl.facts(grid_of("1 1 .")).replace("cell(1,3,hole)", 'cell(1,3,"b_1")'))
    assert {'malformed("b_1")', "not_admissible"} <= set(spawn("clingo", CLOSURE, path).out.split())


@pytest.mark.parametrize("name", EXPECTED)
def test_expected_closure(name):
    result, expected = pyzrl.check(case(name), engine="clingo"), EXPECTED[name]
    assert result.admissible == expected["admissible"]["rw3plus"]
    assert result.grid.total == expected["edges"]
    assert sorted(result.unresolved) == expected["rw3plus"]["unresolved"]
    assert result.open_pairs == expected["rw3plus"]["open_pairs"]


@pytest.mark.parametrize("seed", range(40))
def test_verdict_matches_the_literal_definition(seed):
    grid = random_grid(seed)
    assert pyzrl.check(grid).admissible == Literal(grid).admissible()


def test_check_report():
    ran = run("check", "m13")
    assert ran.status == 0 and "z_RL(13,5) = 44: this grid meets the cell bound" in ran.out
    expected = {"admissible": True, "rules": "rw3plus", "engine": "clingo", "rows": 13, "columns": 5, "edges": 44}
    expected |= {"one_edges": 23, "two_edges": 21, "holes": 0, "limited": True, "unresolved": [], "open_pairs": 0}
    assert expected.items() <= run("check", "m13", "--format", "json").json.items()


def test_only_a_limited_grid_bounds_a_number():
    c4 = pyzrl.check(computed("c4"))
    assert (c4.admissible, c4.limited, c4.c4) == (False, False, ((1, 1), (1, 2), (2, 1), (2, 2)))
    sparse = pyzrl.check(grid_of("* . / . *"))
    unknown = pyzrl.check(pyzrl.Grid([["*"] + ["."] * 15] * 40))
    assert (sparse.admissible, sparse.limited, unknown.admissible, unknown.limited) == (True, False, True, None)
    assert not any("z_RL(" in result.conclusion for result in (c4, sparse, unknown))
    assert "z_RL(4,3) >= 7" in pyzrl.check(grid_of("* * . / * . * / . * * / * . .")).conclusion


@needs_shared
def test_classical_values():
    for line in (SHARED / "cases/classical_z.txt").read_text().splitlines()[1:]:
        m, *values = map(int, line.split())
        assert [classical_z(m, n) for n in range(2, 9)] == values == [classical_z(n, m) for n in range(2, 9)]


@pytest.mark.parametrize("label", ['x"y', "a\\", '").admissible.%', "é≤", "<b>", "%*", "hole"])
def test_a_label_stays_text_in_asp(label, tmp_path):
    grid = pyzrl.Grid([[label, "*"], ["*", label]])
    (tmp_path / "g.lp").write_text(pyzrl.facts(grid), encoding="utf-8")
    assert pyzrl.read_grid(tmp_path / "g.lp") == grid
    assert pyzrl.check(grid).unresolved == (label,)
    assert re.search(r"\bnot_admissible", spawn("clingo", CLOSURE, tmp_path / "g.lp", encoding="utf-8").out)
