"""certify, and above all what the checker must reject."""

import ast
import json
import random
import subprocess
import sys
from io import StringIO
from math import comb

import pytest
from literal import Literal
from support import DATA, EXPECTED, as_cases, case, computed, grid_of, lone_checker, random_grid, run, spawn_within

import pyzrl
from pyzrl.checkers import main as checker
from pyzrl.checkers.rules import WHOLE_SETS
from pyzrl.model.grid import SIGNS

FOLDERS = {"valid": 0, "invalid": 1, "unreadable": 2}
STORED = sorted((DATA / "certificates").glob("*/*.jsonl"))
RULES = pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
SAMPLES = [*map(computed, ["odd_4x4", "opposed_4x2", "c4"]), grid_of("1 2 / 2 1"), *map(random_grid, range(25))]


def lines_of(grid, **options):
    out = StringIO()
    pyzrl.certify(grid, out, **options)
    return out.getvalue().splitlines()


def accepted(lines):
    try:
        return checker.verify(lines)
    except (checker.Invalid, checker.Unreadable):
        return None


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_stored_certificates(path, tmp_path):
    status = FOLDERS[path.parent.name]
    ran = run("verify", path)
    assert ran.status == status
    if status:
        reasons = json.loads((DATA / "certificates/reasons.json").read_text())
        assert "line " in ran.out + ran.err and reasons[path.stem] in ran.out + ran.err
    alone = lone_checker(tmp_path)
    assert subprocess.run([sys.executable, "-O", "-I", "-S", alone, path], capture_output=True).returncode == status


def test_the_checker_stands_alone():
    tree = ast.parse(run("verify", "--checker").out)
    imports = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imports |= {name.name for node in ast.walk(tree) if isinstance(node, ast.Import) for name in node.names}
    assert {name.split(".")[0] for name in imports} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Assert) for node in ast.walk(tree))


@pytest.mark.parametrize("m", [12, 13, 20, 100])
@pytest.mark.slow
def test_close_to_the_floor(m, tmp_path):
    assert run("certify", f"m{m}", "-o", tmp_path / "c").status == 0
    result = run("verify", tmp_path / "c", "--format", "json").json
    assert result["valid"] and result["admissible"]
    assert 0 <= result["steps"] - comb(3 * m + 5, 2) - (2 * m - 5) <= 10
    assert f"z_RL({m},5) = {3 * m + 5}" in result["statement"] and result["outside_facts"] == []


@RULES
@pytest.mark.parametrize("name", as_cases(name for name in EXPECTED if name != "m40"))
def test_both_verdicts_are_certified(name, rules):
    result = checker.verify(lines_of(case(name), rules=rules))
    assert (result["admissible"], result["rules"]) == (EXPECTED[name]["admissible"][rules], rules)


def test_a_bound_needs_a_limited_grid_and_names_its_number():
    sparse = checker.verify(lines_of(grid_of("1 2 / 2 1")))
    assert "z_RL" not in sparse["statement"] and sparse["outside_facts"] == []
    assert "z_SL(2,2) = 3" in checker.verify(lines_of(grid_of("* * / * ."), rules="signed"))["statement"]


def test_a_grid_at_romans_bound_needs_no_outside_fact():
    short = checker.verify(lines_of(grid_of("* * * . / * . . * / . * . * / . . * *")))
    assert "z_RL(4,4) >= 9" in short["statement"]
    assert short["outside_facts"] == []
    tall = checker.verify(lines_of(grid_of("* * . / * . * / . * *")))
    assert "z_RL(3,3) >= 6" in tall["statement"] and tall["outside_facts"] == []


@RULES
@pytest.mark.parametrize("engine", ["clingo", "native"])
@pytest.mark.slow
def test_no_step_can_be_dropped(rules, engine):
    for grid in SAMPLES:
        lines = lines_of(grid, rules=rules, engine=engine)
        assert accepted(lines)["admissible"] == Literal(grid).admissible(rules)
        assert not any(accepted(lines[:k] + lines[k + 1 :]) for k in range(len(lines)))


@pytest.mark.slow
def test_no_step_of_a_resolution_can_be_dropped_on_the_family():
    lines = lines_of("m13")
    assert not any(accepted(lines[:k] + lines[k + 1 :]) for k in range(1, 90))


def mutate(lines, rng):
    items = list(map(json.loads, lines))
    header, step = items[0], rng.choice(items[1:] or [{"cells": [[1, 1], [1, 1]]}])
    grid = header["grid"]
    (r, c), (s, d) = ((rng.randrange(len(grid)), rng.randrange(len(grid[0]))) for _ in range(2))
    match rng.randrange(8):
        case 0:
            grid[r][c], grid[s][d] = grid[s][d], grid[r][c]
        case 1:
            header["claim"]["total"] += (grid[r][c] == ".") - (grid[r][c] == "*")
            grid[r][c] = {"*": ".", ".": "*"}.get(grid[r][c], grid[r][c])
        case 2:
            header["rules"] = rng.choice(list(WHOLE_SETS))
        case 3:
            header["claim"]["admissible"] ^= True
        case 4:
            step["rule"] = rng.choice([*WHOLE_SETS["signed"], "unsettled"])
        case 5:
            step[rng.choice(["cells", "walk", "sign"])] = rng.choice(
                [[[r + 1, c + 1], [s + 1, d + 1]], [[-1, 1], [True, 2]], -1, 1, None, "", [], [[]], {}, 1.0]
            )
        case 6:
            del items[rng.randrange(len(items)) + 1 :]
        case 7:
            items[1:] = rng.sample(items[1:], len(items) - 1)
    return list(map(json.dumps, items))


@RULES
@pytest.mark.slow
def test_no_mutation_gets_a_false_claim_accepted(rules):
    rng, outcomes = random.Random(rules), []
    for grid in SAMPLES:
        lines = lines_of(grid, rules=rules)
        for _ in range(60):
            result = accepted(mutate(mutate(lines, rng) if rng.random() < 0.3 else lines, rng))
            outcomes.append(result is not None)
            if result:
                assert result["admissible"] == Literal(pyzrl.Grid(result["grid"])).admissible(result["rules"])
    assert 0.02 < sum(outcomes) / len(outcomes) < 0.5


@RULES
@pytest.mark.slow
def test_no_set_of_pairs_refutes_an_admissible_grid(rules):
    """What weaker rules leave unsettled is the best candidate, whatever signs it is given."""
    rng = random.Random(1)
    for grid in SAMPLES:
        header, *steps = map(json.loads, lines_of(grid, rules="rw3"))
        if not header["claim"]["admissible"] and Literal(grid).admissible(rules):
            for _ in range(50):
                signed = [step | {"sign": rng.choice([1, -1])} for step in steps]
                assert not accepted(map(json.dumps, [header | {"rules": rules}, *signed]))
        else:
            assert accepted(lines_of(grid, rules=rules))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_saved_by_a_windows_editor(encoding, tmp_path):
    (tmp_path / "c").write_bytes(("\r\n".join(lines_of("m12")) + "\r\n\r\n").encode(encoding))
    assert pyzrl.verify(tmp_path / "c").steps == 839


def test_a_failure_leaves_the_old_file(tmp_path, monkeypatch):
    (tmp_path / "c").write_text("old")
    assert run("certify", "m12", "--rules", "weak", "-o", tmp_path / "c").status == 2
    lines = lines_of("m12")
    monkeypatch.setattr("pyzrl.api.certify.certificate_lines", lambda *_: iter(lines[:-1]))
    assert run("certify", "m12", "-o", tmp_path / "c").status == 4
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_parts_of_the_checker_define_no_name_twice():
    body = ast.parse(run("verify", "--checker").out).body
    names = [node.name for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    names += [node.targets[0].id for node in body if isinstance(node, ast.Assign)]
    assert len(names) == len(set(names)) > 20


@pytest.mark.parametrize("sign", [*sorted(SIGNS.keys() - {"*", "."}), "\u00b7", "a_1_1"])
def test_a_sign_is_no_name(sign):
    lines = (DATA / "reported/bullets.jsonl").read_text(encoding="utf-8")
    assert accepted(lines.replace("\u2022", "x").splitlines())
    assert not accepted(lines.replace("\u2022", sign).splitlines())


def test_a_name_that_looks_like_a_sign_is_quoted_or_renamed():
    assert "'\\uff0a' '\\uff0a'" in checker.report(checker.verify(lines_of(grid_of("\uff0a \uff0a / * *"))))
    assert checker.verify(lines_of(grid_of("\u00b7 \u00b7")))["grid"] == [["\u00b7'"] * 2]


@pytest.mark.parametrize(("m", "n", "status"), [(1100, 1100, 2), (440, 440, 1), (2, 100_000, 1)])
@pytest.mark.slow
def test_a_huge_grid_takes_little_memory(m, n, status, tmp_path):
    header = json.loads(lines_of(grid_of("*"))[0]) | {"grid": [["*"] * n] * m}
    header["claim"]["total"] = m * n
    steps = [{"rule": "line", "cells": [[r, c], [r, n]]} for r in range(1, min(m, 50)) for c in range(1, 400)]
    (tmp_path / "c").write_text("\n".join(map(json.dumps, [header, *steps])))
    assert spawn_within(300, "python", lone_checker(tmp_path), tmp_path / "c").status == status
