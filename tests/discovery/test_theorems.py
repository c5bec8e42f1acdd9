"""`extend`, `theorem`, and the values that the stored families give. Members are judged by clingo."""

import shutil
import subprocess
import sys
import time
from math import comb

import pytest
from support import BIN, grid_of, run

import pyzrl
from pyzrl import rulesets
from pyzrl.catalogue import formulas
from pyzrl.model.bounds import is_limited
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.processes import FreshProcesses


def bound(m, n):
    return 2 * m if n == 3 else (m * (n + 1) + comb(n, 2)) // 2


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def shape_of(grid):
    return sorted(map(grid.cells_of, grid.labels))


@pytest.mark.slow
def test_extend_keeps_the_grid_and_its_distance_to_the_bound(tmp_path):
    assert run("extend", "m12", "-o", tmp_path / "f").status == 0
    family = pyzrl.read_family(tmp_path / "f")
    assert shape_of(family.member(0)) == shape_of(pyzrl.read_grid("m12"))
    for member in map(family.member, (1, 2, 9)):
        assert member.total == 3 * member.rows + 5 and pyzrl.check(member, engine="clingo").admissible


def test_extend_says_no_and_not_found_apart(tmp_path):
    assert pyzrl.extend(grid_of("* * / * *")) is None
    ran = run("extend", "m12", "--time-limit", 0.001, "-o", tmp_path / "f")
    assert ran.status == 3 and not list(tmp_path.iterdir())


@pytest.fixture(scope="module")
def seven(tmp_path_factory):
    folder = tmp_path_factory.mktemp("theorem") / "seven"
    ran = run("theorem", 7, "-o", folder, "--format", "json")
    assert ran.status == 0
    return folder, ran.json


@pytest.mark.slow
def test_the_theorem_is_true_of_the_members_and_the_folder_proves_it(seven):
    folder, found = seven
    assert found["from"] <= 21 and "z_RL(m,7) = z_2(m,7) = 4m + 10 for all m >= 21" in found["statement"]
    assert [piece["rows"] for piece in found["witnesses"]] == list(range(found["from"], found["families"][0]["rows"]))
    for member in map(pyzrl.read_family(folder / found["families"][0]["file"]).member, (0, 1, 11)):
        assert member.total == 4 * member.rows + 10 and pyzrl.check(member, engine="clingo").admissible
    for piece in found["families"] + found["witnesses"][:1]:
        done = subprocess.run(
            [sys.executable, "-I", "checker.py", piece["certificate"]], cwd=folder, capture_output=True
        )
        assert done.returncode == 0 and piece["statement"] in done.stdout.decode()


@pytest.mark.slow
def test_a_killed_run_goes_on_to_the_same_bytes(seven, tmp_path):
    with subprocess.Popen([BIN / "pyzrl", "theorem", "7", "-o", tmp_path, "--jobs", "1"]) as process:
        while not list(tmp_path.glob("grid-*.grid")) and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    (family,) = tmp_path.glob("*.family")
    finished = family.stat().st_mtime_ns
    assert run("theorem", 7, "-o", tmp_path).status == 0
    assert contents(tmp_path) == contents(seven[0]) and family.stat().st_mtime_ns == finished


@pytest.mark.slow
def test_a_damaged_piece_is_made_again_and_another_runs_folder_is_refused(seven, tmp_path):
    folder = shutil.copytree(seven[0], tmp_path / "copy")
    path = folder / seven[1]["witnesses"][-1]["certificate"]
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:-1]))
    assert "made again" in run("theorem", 7, "-o", folder).err
    assert run("theorem", 7, "-o", folder, "--seed", 1).status == run("theorem", 5, "-o", folder).status == 2
    assert contents(folder) == contents(seven[0])


def test_out_of_time_is_no_theorem(tmp_path):
    ran = run("theorem", 12, "-o", tmp_path, "--time-limit", 0.2, "--format", "json")
    assert ran.status == 3 and ran.json["from"] is None and "z_RL" not in ran.json["statement"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.slow
def test_the_document_compiles_and_has_long_tables_only_on_request(tmp_path):
    sizes = []
    for tables in (False, True):
        assert "upper bound in print" in pyzrl.theorem(3, tmp_path, tables=tables).statement
        subprocess.run(["pdflatex", "-halt-on-error", "theorem.tex"], cwd=tmp_path, check=True, capture_output=True)
        sizes.append((tmp_path / "theorem.tex").stat().st_size)
    assert sizes[0] < sizes[1]


@pytest.mark.slow
@pytest.mark.parametrize("formula", pyzrl.formulas(), ids=lambda formula: formula.name)
def test_each_stored_family_gives_its_formula(formula):
    """Those for 6 to 11 columns are proved with the whole theorem, in test_full_theorem.py."""
    member = formulas.stored_family(formula.name).member(3)
    assert is_limited(member) and member.total == bound(member.rows, formula.columns)
    assert pyzrl.check(member).admissible
    if not 6 <= formula.columns <= 11:
        with FreshProcesses(1) as pool:  # the widest take more memory than a worker should keep
            assert pool.submit(formulas.proved_again, formula.name, rulesets.load(), Clock(None)).result()


def test_every_height_is_covered():
    table = {(entry.rows, entry.columns): entry for entry in pyzrl.table()}
    for n, least in {3: 3, 4: 15, 5: 12, **{n: comb(n, 2) for n in range(6, 17)}}.items():
        for m in range(least, least + 6):
            assert pyzrl.value(m, n).family or table[m, n].lower == bound(m, n)
    assert all(entry.lower == entry.upper for entry in table.values())


@pytest.mark.parametrize(("m", "n"), [(100, 5), (10**9, 12), (10**9 + 1, 4), (16, 10**9 + 1), (10**9, 3)])
def test_value_at_any_height(m, n):
    found = run("value", m, n, "--format", "json").json
    assert found["lower"] == found["upper"] == bound(max(m, n), min(m, n))
    family = pyzrl.read_family(found["family"])
    assert family.fixed_rows + found["t"] * family.block_rows == max(m, n)
    assert (found["witness"] is None) == (m > 100 or n > 100)


@pytest.mark.slow
def test_search_returns_the_member_and_can_start_from_nothing():
    stored, searched = (pyzrl.search(7, 60, total=250, from_scratch=scratch) for scratch in (False, True))
    assert stored == pyzrl.value(7, 60).witness != searched
    assert all(pyzrl.check(grid, engine="clingo").admissible and grid.total == 250 for grid in (stored, searched))


@pytest.mark.slow
def test_weaker_rules_get_no_value_from_a_family():
    assert pyzrl.formulas(rules="weak") == [] and pyzrl.value(4, 3, rules="weak").family is None


def test_a_family_with_another_total_fails_verification(monkeypatch):
    formula = next(formula for formula in pyzrl.formulas() if formula.columns == 5)
    monkeypatch.setattr(formulas, "target_total", lambda m, n: 3 * m + 6)
    assert not formulas.proved_again(formula.name, rulesets.load(), Clock(None))
