"""Tables for a paper."""

import re
import shutil
import subprocess

import pytest
from support import DATA, run

import pyzrl
from pyzrl.formats import text

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is absent")
NASTY = pyzrl.Grid([["\\input{x}", "*", "50%&$_^~"], ["é≤λ", "50%&$_^~", "*"], ["*", "\\input{x}", "é≤λ"]])


def compiles(folder):
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], capture_output=True, stdin=subprocess.DEVNULL, cwd=folder
    )
    return done.returncode == 0 and b"Overfull \\vbox" not in done.stdout


@needs_pdflatex
def test_grids_and_tables_compile_too(tmp_path):
    body = [rf"\[{pyzrl.show(NASTY, 'latex')}\]", run("table", "--format", "latex").out]
    body.append(run("compare", DATA / "computed/odd_4x4.grid", "--format", "latex").out)
    start, end = r"\documentclass{article}\usepackage{longtable}\begin{document}", r"\end{document}"
    (tmp_path / "a.tex").write_text("\n".join([start, *body, end]), encoding="utf-8")
    assert compiles(tmp_path)


def test_the_appendix_has_the_papers_notation_and_counts():
    out = run("derive", "--all", "--grid", "m12", "--format", "latex").out
    assert r"$[b_{1},b_{17}]$ & \raggedright $\rho_{3,6}^{35}$ & $[b_{19},b_{19}]$\quad$\mathsf{I}$" in out
    assert re.findall(r"Pairs: (\d+)\. On a common row or column: (\d+)", out)[:2] == [("171", "115"), ("418", "210")]
    assert r"\documentclass" not in out


@needs_pdflatex
@pytest.mark.parametrize(
    "arguments",
    [
        ["--all", "--grid", "m13"],
        ["--all", "--grid", "nasty"],
        ["--all", "--grid", DATA / "computed/seed_unresolved.grid"],
        ["--all", "--grid", DATA / "computed/odd_4x4.grid", "--rules", "signed"],
        ["--all", "--grid", "kt"],
        ["--all", "--grid", DATA / "families/parity.family"],
        ["P_i", "U_j", "--full"],
        ["b_16", "--full"],
        ["P_30", "U_1"],
    ],
)
@pytest.mark.slow
def test_pdflatex_compiles_it(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "nasty").write_text(text.write(NASTY), encoding="utf-8")
    assert run("derive", *arguments, "--format", "latex", "--standalone", "-o", "a.tex").status in (0, 1)
    assert compiles(tmp_path)


PROOF = r"\input{proof}"
LAYOUTS = {
    "one column": (r"\documentclass{article}\usepackage{longtable}", PROOF),
    "two columns": (r"\documentclass[twocolumn]{article}\usepackage{longtable}", PROOF),
    "with array": (r"\documentclass[twocolumn]{amsart}\usepackage{array,longtable,hyperref}", PROOF),
    "multicol": (
        r"\documentclass{article}\usepackage{longtable,multicol}",
        r"\begin{multicols}{2}\input{proof}\end{multicols}",
    ),
}
OWN_TABLE = r"\onecolumn\begin{longtable}{c} a \\ \endhead b \end{longtable}"


@needs_pdflatex
@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_long_tables_break_in_any_layout_and_leave_the_users_own_alone(layout, tmp_path):
    commands = [
        ["derive", "a_10_4", "P_3"],
        ["derive", "P_30", "U_1"],
        ["derive", "--all", "--grid", "m12"],
        ["derive", "--all", "--grid", "kt"],
        ["compare", "m12", "--rules", "rw3"],
    ]
    (tmp_path / "proof.tex").write_text("\n".join(run(*command, "--format", "latex").out for command in commands))
    preamble, body = LAYOUTS[layout]
    (tmp_path / "a.tex").write_text(rf"{preamble}\begin{{document}}{body}{OWN_TABLE}\end{{document}}")
    assert compiles(tmp_path)
    assert int(re.search(r"a\.pdf \((\d+) pages", (tmp_path / "a.log").read_text(errors="replace"))[1]) > 10


@needs_pdflatex
@pytest.mark.slow
@pytest.mark.parametrize("options", [["--all"], ["50%&$", "--full"]])
@pytest.mark.parametrize("rules", ["signed", "complete"])
def test_ties_and_second_sums_compile(options, rules, tmp_path):
    tied = "4 5 . . / 2 3 . . / 5 3 . . / 1 4 * 6 / 1 2 6 *".replace("4", "50%&$")
    (tmp_path / "a_b#.grid").write_text(tied.replace(" / ", "\n"))
    done = run(
        "derive", *options, "--grid", tmp_path / "a_b#.grid", "--rules", rules, "--format", "latex", "--standalone"
    )
    (tmp_path / "a.tex").write_text(done.out, encoding="utf-8")
    assert ("a tie" in done.out) == (rules == "complete") and compiles(tmp_path)
