"""`theorem all`, and `theorem N` from the design. Only one test pays for a whole replay of the design."""

import json
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from math import comb

import pytest
from support import run

import pyzrl
from pyzrl.catalogue.design import stored_design, stored_design_lines
from pyzrl.discovery.theorems import assembling
from pyzrl.formats import stored_families
from pyzrl.formats.tex_names import tex_text
from pyzrl.results.ranges import GENERAL_FORMULA, Range, merged
from pyzrl.results.theorems import Piece, first_covered


@pytest.fixture
def design_accepted(monkeypatch):
    """The design's replay says yes at once, and only the families for three and four columns are stored."""
    narrow = {name: path for name, path in stored_families().items() if name in ("n3", "n4_even", "n4_odd")}
    monkeypatch.setattr(assembling, "stored_families", lambda: narrow)
    monkeypatch.setattr(assembling, "FreshProcesses", ThreadPoolExecutor)
    monkeypatch.setattr(assembling, "replay_file", lambda *_: pyzrl.Verification(True, kind="design", statement="Yes."))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def pages(folder):
    """Compile the paper, which must have no undefined reference and nothing in the margin."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    for _ in range(2):
        done = subprocess.run(["pdflatex", "-halt-on-error", "theorem.tex"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0 and not re.search("Warning|Overfull", done.stdout), done.stdout
    return int(re.search(r"\((\d+) pages", done.stdout)[1])


@pytest.mark.slow
def test_the_whole_theorem(tmp_path):
    ran = run("theorem", "all", "-o", tmp_path, "--format", "json")
    found = ran.json
    assert ran.status == 0 and found["outside_facts"] == []
    assert found["statement"] == (
        "z_RL(m,n) = z_2(m,n) = floor((m(n + 1) + C(n,2))/2) for all n >= 6 and m >= C(n,2). "
        "z_RL(m,5) = z_2(m,5) = 3m + 5 for all m >= 12. "
        "z_RL(m,4) = z_2(m,4) = floor((5m + 6)/2) for m = 13 and all m >= 15. z_RL(m,3) >= 2m for all m >= 3."
    )
    starts = [(each["columns"], each["from"]) for each in found["ranges"]]
    assert starts == [(3, 3), (4, 15), (5, 12), *((n, comb(n, 2)) for n in range(6, 13))]
    assert f"every n >= {found['design']['columns']} and every m >= C(n,2)" in found["design"]["statement"]
    index = json.loads((tmp_path / "theorem.json").read_text())
    assert index["ranges"] == found["ranges"]
    assert sorted(index["certificates"]) == sorted(path.name for path in tmp_path.glob("*.jsonl"))
    paper = (tmp_path / "theorem.tex").read_text()
    assert all(tex_text(name) in paper for name in index["certificates"])
    checker = [sys.executable, "-I", "checker.py", "family-12x5.jsonl"]
    assert "z_RL(m,5) = 3m + 5" in subprocess.run(checker, cwd=tmp_path, capture_output=True, text=True).stdout
    assert 10 <= pages(tmp_path) <= 14


@pytest.mark.parametrize(("n", "asked"), [(21, False), (10**9, False), (12, True)])
def test_one_width_from_the_design(design_accepted, tmp_path, n, asked):
    found = pyzrl.theorem(n, tmp_path, from_design=asked)
    assert found.start == comb(n, 2) and found.certificates == ("design.jsonl",) and found.uncertified is None
    assert f"z_RL(m,{n}) = z_2(m,{n})" in found.statement
    assert (tmp_path / "design.jsonl").read_text().splitlines() == list(stored_design_lines())
    paper = (tmp_path / "theorem.tex").read_text()
    assert r"For every $n\ge 12$ and every $m\ge\binom n2$" in paper and rf"every $m\ge {comb(n, 2)}$" in paper
    assert "Appendix" not in paper
    assert paper[: paper.index(r"\label{patterns}")].count(r"\plate{") == len(stored_design()["patterns"])


@pytest.mark.slow
def test_the_paper_for_one_width_compiles(design_accepted, tmp_path):
    pyzrl.theorem(22, tmp_path)
    assert pages(tmp_path) <= 9


def test_the_paper_names_only_functions_that_the_checker_has(design_accepted, tmp_path):
    pyzrl.theorem(21, tmp_path)
    names = re.findall(r"\\texttt\{([a-z]+(?:\\_[a-z]+)+)\}", (tmp_path / "theorem.tex").read_text())
    checker = (tmp_path / "checker.py").read_text()
    assert names and all("def " + name.replace("\\", "") + "(" in checker for name in names)


def test_a_design_that_the_checker_refuses_gives_no_paper(tmp_path, monkeypatch):
    monkeypatch.setattr(assembling, "stored_design_lines", lambda: islice(stored_design_lines(), 1))
    with pytest.raises(pyzrl.Disagreement, match="does not confirm the design"):
        pyzrl.theorem(21, tmp_path)
    assert not (tmp_path / "theorem.tex").exists()
    assert "ranges" not in json.loads((tmp_path / "theorem.json").read_text())


@pytest.mark.parametrize("columns", ["all", 30])
def test_out_of_time_claims_nothing(tmp_path, columns):
    ran = run("theorem", columns, "-o", tmp_path, "--time-limit", 0.001, "--format", "json")
    assert ran.status == 3 and ran.json["ranges"] == ran.json["certificates"] == []
    assert "z_RL" not in ran.json["statement"] and not (tmp_path / "theorem.tex").exists()


@pytest.mark.slow
def test_a_second_run_mends_the_folder_and_keeps_edits(design_accepted, tmp_path):
    found = pyzrl.theorem("all", tmp_path, jobs=1)
    assert "n >= 12" in found.statement and "z_RL(m,5)" not in found.statement
    before = contents(tmp_path)
    (tmp_path / "family-13x4.jsonl").unlink()
    for name in ("design.jsonl", "theorem.tex"):
        (tmp_path / name).write_text("mine\n")
    assert pyzrl.theorem("all", tmp_path, jobs=2) == found._replace(saved=("design.saved-1.jsonl",))
    assert contents(tmp_path) == before | {"design.saved-1.jsonl": b"mine\n", "theorem.tex": b"mine\n"}


def test_a_search_and_the_design_share_no_folder(design_accepted, tmp_path):
    pyzrl.theorem(12, tmp_path, from_design=True)
    before = contents(tmp_path)
    for columns in (12, "all"):
        with pytest.raises(pyzrl.InputError, match="another run"):
            pyzrl.theorem(columns, tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "arguments", [["every"], [2], [0], [10**200], [11, "--from-design"], ["all", "--tables"], [21, "--tables"]]
)
def test_bad_arguments_write_nothing(tmp_path, arguments):
    assert run("theorem", *arguments, "-o", tmp_path / "out").status == 2 and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("heights", "start"),
    [([(13, 2)], None), ([(13, 2), (15, 2)], None), ([(13, 2), (18, 2)], 17), ([(13, 2), (18, 2), (16, 0)], 15)],
)
def test_every_height_from_the_start_is_covered(heights, start):
    assert first_covered([Piece(None, "", "", rows, step, "", ()) for rows, step in heights]) == start


def test_the_general_range_stops_at_a_gap():
    wide, whole = Range(12, 66, GENERAL_FORMULA, and_wider=True), Range(11, 55, "f")
    assert merged([whole, wide]) == [wide._replace(columns=11, start=55)]
    for other in (Range(10, 45, "f"), whole._replace(start=56), whole._replace(exact=False)):
        assert merged([other, wide]) == [wide, other]
