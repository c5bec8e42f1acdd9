"""The folder, the refusals and the outcomes. Nothing here needs Coq: where it is called, a script stands in for it."""

import gzip
import json
import os
import re
import time

import psutil
import pytest
from support import DATA, SHARED, grid_of, needs_shared, run, spawn

import pyzrl
from pyzrl.catalogue.design import stored_design_lines
from pyzrl.formal import translating
from pyzrl.formal.building import CLOSED, INSTALL
from pyzrl.formal.project import LIBRARY, project_files
from pyzrl.formal.translating import translate

SMALL = "* * 1 / . * * / * . * / * 1 ."


def certified(folder, grid=SMALL, name="c.jsonl", **options):
    pyzrl.certify(grid_of(grid) if " / " in str(grid) else grid, folder / name, **options)
    return folder / name


def code_of(text):
    return re.sub(r"\(\*.*?\*\)", "", text, flags=re.S).split()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def without_coq(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))


@needs_shared
def test_the_statement_has_the_shared_definitions():
    shared = code_of((SHARED / "formal/Statement.v").read_text())
    assert code_of((LIBRARY / "Statement.v").read_text())[: len(shared)] == shared


def test_the_library_assumes_nothing_and_switches_off_no_check():
    forbidden = r"\b(Admitted|admit|Axioms?|Parameters?|Uint63|PArray|bypass_check|Checking|native_compute)\b"
    for path in LIBRARY.glob("*.v"):
        assert not re.search(forbidden, " ".join(code_of(path.read_text()))), path.name


@pytest.mark.parametrize(
    ("grid", "options", "words"),
    [
        ("kt", {}, "five_columns"),
        ("m13", {}, "z_RL_is 13 5 44 /\\ z_2_is 13 5 44"),
        (SMALL, {}, "exists G : grid 4 3, limited G /\\ admissible G /\\"),
        ("* . / . *", {"rules": "rw3"}, "exists G : grid 2 2, admissible G /\\"),
        ("n4_odd", {}, "forall m, 13 <= m -> m %% 2 = 1 -> z_RL_is m 4 ((5 * m + 6) %/ 2) /\\"),
        ("kt", {"start": 2}, "forall m, 14 <= m -> z_RL_is m 5 (3 * m + 5) /\\"),
    ],
)
def test_statements(grid, options, words, tmp_path):
    statement = translate(certified(tmp_path, grid, **options).read_text().splitlines()).statement
    assert " ".join(statement.split()).startswith(words)


def test_a_grid_that_is_limited_by_romans_bound_gives_no_number(tmp_path):
    translation = translate(certified(tmp_path, pyzrl.value(4, 4).witness).read_text().splitlines())
    assert "limited" not in translation.statement and "#|one_edges G| = 9" in translation.statement
    assert "Roman's bound z(4,4) <= 9" in translation.remark


@pytest.mark.parametrize(("m", "n", "is_cited"), [(5, 4, False), (9, 9, True)])
def test_the_remark_and_the_checker_agree_on_outside_facts(m, n, is_cited, without_coq, tmp_path):
    out = run("verify", certified(tmp_path, pyzrl.value(m, n).witness), "--coq", tmp_path / "proof").out
    assert ("an outside fact (J. Tan" in out, "an outside fact" in out) == (is_cited, is_cited)
    assert ("Outside facts: none" in out) != is_cited and "pyzrl value" not in out


def test_the_design_covers_every_n_from_12():
    translation = translate(stored_design_lines())
    assert translation.statement.startswith("forall m n, 12 <= n -> 'C(n, 2) <= m ->") and len(translation.modules) == 4


def test_no_name_reaches_coq(tmp_path):
    lines = certified(tmp_path).read_text()
    renamed = lines.replace('"1"', '"*)Axiom/**/x:False.(*"')
    assert renamed != lines
    assert project_files(translate(renamed.splitlines())) == project_files(translate(lines.splitlines()))


def test_without_coq_the_folder_is_written(without_coq, tmp_path):
    ran = run("verify", certified(tmp_path), "--coq", tmp_path / "new/proof")
    assert ran.status == 3 and INSTALL in ran.out and "nothing is claimed" in ran.out
    names = set(os.listdir(tmp_path / "new/proof"))
    assert {"Makefile", "Result.v", "Statement.v", "Admissible.v"} <= names and not {"Families.v", "Designs.v"} & names


def test_a_packed_certificate_on_standard_input(without_coq, tmp_path):
    (tmp_path / "c.gz").write_bytes(gzip.compress(certified(tmp_path).read_bytes()))
    with open(tmp_path / "c.gz", "rb") as packed:
        ran = spawn("pyzrl", "verify", "-", "--coq", tmp_path / "proof", "--format", "json", stdin=packed)
    assert (ran.status, ran.json["valid"], ran.json["coq"]["outcome"]) == (3, True, "not installed")


@pytest.mark.parametrize(
    ("file", "named"),
    [
        ("release-a798618/signed.jsonl", "`signed`"),
        ("release-a798618/refuted.jsonl", '"not admissible"'),
        ("release-2baaf9d/reducible.jsonl", "reducibility"),
        ("release-2baaf9d/value-z2.jsonl.gz", "`signed`"),
    ],
)
def test_what_is_out_of_scope_is_refused_by_name(file, named, tmp_path):
    ran = run("verify", DATA / file, "--coq", tmp_path / "proof")
    assert ran.status == 2 and named in ran.err and not (tmp_path / "proof").exists()


def test_a_users_rules_are_refused_by_name(tmp_path):
    path = certified(tmp_path)
    path.write_text(path.read_text().replace("rw3plus", "mine.lp"))
    with pytest.raises(pyzrl.InputError, match=r"a user's rules such as 'mine\.lp'"):
        pyzrl.verify(path, coq=tmp_path / "proof")


@pytest.mark.parametrize(("rows", "limit"), [(700, "2,000 edges"), (1001, "5,000 cells")])
def test_too_large_is_refused_from_the_first_line(rows, limit, tmp_path):
    header = json.loads(certified(tmp_path).read_text().splitlines()[0])
    header["grid"] = pyzrl.read_grid(f"m{rows}").written()
    (tmp_path / "c.jsonl").write_text(json.dumps(header))
    with pytest.raises(pyzrl.TooLarge, match=f"the limit is {limit}"):
        pyzrl.verify(tmp_path / "c.jsonl", coq=tmp_path / "proof")


def test_too_many_lines(monkeypatch, tmp_path):
    monkeypatch.setattr(translating, "MOST_LINES", 10)
    with pytest.raises(pyzrl.TooLarge, match="the limit is 10 lines"):
        pyzrl.verify(certified(tmp_path), coq=tmp_path / "proof")


@pytest.mark.parametrize("path", sorted(DATA.glob("certificates/[iu]n*/*.jsonl")), ids=lambda path: path.stem)
def test_a_bad_certificate_writes_nothing(path, tmp_path):
    ran, plain = run("verify", path, "--coq", tmp_path / "proof"), run("verify", path)
    assert ran == plain or (ran.status == 2 and "do not cover" in ran.err)
    assert not (tmp_path / "proof").exists()


@pytest.mark.parametrize("name", ["Makefile", "Result.v", "Data.vo", "coq-project.json"])
def test_a_users_file_is_not_overwritten(name, without_coq, tmp_path):
    folder = tmp_path / "proof"
    folder.mkdir()
    (folder / name).write_text("mine")
    ran = run("verify", certified(tmp_path), "--coq", folder)
    assert ran.status == 2 and name in ran.err and contents(folder) == {name: b"mine"}


def test_a_folder_takes_another_certificate_unless_a_file_was_edited(without_coq, tmp_path):
    folder = tmp_path / "proof"
    family, grid = certified(tmp_path, "kt", "kt.jsonl"), certified(tmp_path)
    pyzrl.verify(family, coq=folder)
    (folder / "Members.v").write_text("edited, and not needed for a grid")
    pyzrl.verify(grid, coq=folder)
    assert "grid 4 3" in (folder / "Result.v").read_text()
    assert not (folder / "Families.v").exists() and (folder / "Members.v").read_text().startswith("edited")
    (folder / "Statement.v").write_text("edited")
    before = contents(folder)
    with pytest.raises(pyzrl.InputError, match=r"Statement\.v was edited"):
        pyzrl.verify(grid, coq=folder)
    assert contents(folder) == before


def test_the_report_cannot_replace_a_file_of_the_project(without_coq, tmp_path):
    ran = run("verify", certified(tmp_path), "--coq", tmp_path, "-o", tmp_path / "Result.v")
    assert ran.status == 2 and not (tmp_path / "Result.v").exists()


@pytest.mark.parametrize(
    ("script", "status", "outcome"),
    [
        ("accept", 0, "accepted"),
        (f'[ $file != Result.v ] || echo "{CLOSED}"', 4, "rejected"),
        ('[ $file != Result.v ] || printf "result\\n  : True\\nAxioms:\\nwishful : False\\n"', 4, "rejected"),
        (":", 4, "rejected"),
        ("accept; [ $file != Result.v ] || exit 1", 4, "rejected"),
        ('[ $file != GridData.v ] || { echo "Error: wrong" >&2; exit 1; }', 4, "rejected"),
        ('echo "Error: Out of memory." >&2; exit 1', 3, "out of memory"),
    ],
)
def test_only_a_closed_proof_gives_status_0(script, status, outcome, stand_in, monkeypatch, tmp_path):
    stand_in(script)
    monkeypatch.setenv("MAKEFLAGS", "--ignore-errors")
    ran = run("verify", certified(tmp_path), "--coq", tmp_path / "proof", "--format", "json")
    assert (ran.status, ran.json["coq"]["outcome"], ran.json["coq"]["accepted"]) == (status, outcome, status == 0)


@pytest.mark.slow
def test_the_time_limit_stops_coq_and_the_next_run_goes_on(stand_in, tmp_path):
    path, folder = certified(tmp_path), tmp_path / "proof"
    stand_in(f"[ $file != GridData.v ] || {{ echo $$ > {folder}/pid; exec sleep 60; }}")
    assert pyzrl.verify(path, coq=folder, time_limit=3).coq.outcome == "timed out"
    time.sleep(0.3)
    pid = int((folder / "pid").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    stand_in(f"echo $file >> {folder}/again; accept")
    assert pyzrl.verify(path, coq=folder).coq.accepted
    again = (folder / "again").read_text().split()
    assert "GridData.v" in again and "Admissible.v" not in again


@pytest.mark.slow
def test_a_theorem_without_coq(without_coq, tmp_path):
    ran = run("theorem", 3, "-o", tmp_path, "--coq")
    assert ran.status == 3 and INSTALL in ran.out and "total_edges G = 2 * m" in (tmp_path / "Result.v").read_text()
    assert run("theorem", 3, "-o", tmp_path).status == 0
