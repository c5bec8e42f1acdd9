"""A reader understands what it passes over, or says that it did, or refuses."""

import json
import re
import zipfile

import pytest
from support import DATA, ROOT, grid_of, run, spawn_within

import pyzrl

REPORTED = DATA / "reported"
SMALL = grid_of("* 1 / 1 .")
ROWS = r"\bullet & 1 \\ 1 & \circ"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "g").write_text(text, encoding="utf-8")
        return tmp_path / "g"

    return save


@pytest.mark.parametrize("name", ["hhline-misread.tex", "longtable.tex", "nicematrix.tex", "varnothing.tex"])
def test_reported_latex(name):
    grid = pyzrl.read_grid(REPORTED / name)
    assert (grid, grid.notes) == (SMALL, ())


@pytest.mark.parametrize(
    "text",
    [
        rf"\[ {ROWS} \]",
        rf"$$ {ROWS} $$",
        rf"\begin{{equation}}\label{{g}} {ROWS} \end{{equation}}",
        rf"\begin{{NiceArray}}[t]{{cc}}[hvlines, margin] {ROWS} \CodeAfter \line{{1-1}}{{2-2}} \end{{NiceArray}}",
        rf"\begin{{bNiceMatrix}}[r,small] \CodeBefore \rowcolor{{red}}{{1}} \Body {ROWS} \end{{bNiceMatrix}}",
        r"\begin{pNiceMatrix}[first-row,first-col] & c_1 & c_2 \\ r_1 & * & 1 \\ r_2 & 1 & . \end{pNiceMatrix}",
        rf"\begin{{tblr}}{{colspec={{Q[c]Q[c]}}, hlines}} \SetRow{{red}} {ROWS} \\ \hline[2pt] \end{{tblr}}",
        rf"\begin{{longtblr}}[caption={{A [big] grid}}]{{cc}} {ROWS} \end{{longtblr}}",
        rf"\begin{{blockarray}}{{cc}} \begin{{block}}{{(cc)}} {ROWS} \\ \end{{block}} \end{{blockarray}}",
        r"\begin{longtable}[c]{cc}\caption{G}\label{g}\\ \hline\endhead \hline\endfoot * & 1 \\ 1 & .\end{longtable}",
        r"\begin{array}{cc}\Xhline{2pt}\specialrule{1pt}{0pt}{0pt} * & 1\rule{0pt}{3ex} \\[.5ex] \cdashline{1-2}"
        r"\cmidrule[1pt](lr){1-2} 1 & \emptyset \\ \lasthline\end{array}",
        r"\begin{array}{c|cc} \diagbox{r}{c} & 1 & 2 \\ 1 & * & 1 \\ 2 & 1 & . \end{array}",
        "• 1\n1 ∅\n",
    ],
)
def test_understood_without_a_note(text, saved):
    grid = pyzrl.read_grid(saved(text))
    assert (grid, grid.notes) == (SMALL, ())


@pytest.mark.parametrize(
    "text",
    [
        rf"\begin{{array}}{{cc}}\myrule {ROWS}\end{{array}}",
        r"\begin{array}{cc}\one & 1 \\ 1 & \circ\end{array}",
        r"\begin{array}{ccc}\one & 1 & 2 \\ 1 & * & . \\ 2 & . & *\end{array}",
        r"\begin{array}{cc}\myrule \bullet & \\ \bullet & \bullet \\ \bullet & \circ\end{array}",
        rf"\begin{{array}}{{cc}} \bullet & \begin{{matrix}} {ROWS} \end{{matrix}} \end{{array}}",
        r"\begin{matrix} * & 1 \\[x] 1 & . \end{matrix}",
        rf"\[ G = {ROWS} \]",
        "x,1\n1,.\n",
        "E_1 = {(1,1), ...}\nE_2 = {}",
        r"E_1 = \{(1,1)\} \setminus \{(1,1)\}, E_2 = \emptyset",
        "E_1 = {(1,1)}, (2,2)\nE_2 = {}",
        "E_1 = {(1,1)}\nE_2 = {(1,2;2,1;2,2)}",
        "E_1 = {(1,1)}\nE_2 = {}\nE_3 = {(1,2;2,1;2,2)}",
        "E_1 = {(1,1)\nE_2 = {(1,2;2,1)}",
        '{"m": 2, "n": 2, "E1": [], "E2": [], "e2": [[0, 0, 1, 1]]}',
        '{"rows": 1, "columns": 2, "total": 1, "witness": [["*", "*"]]}',
        '{"rows": 1, "columns": 2, "witness": null}',
    ],
)
def test_refused(text, saved):
    ran = run("check", saved(text))
    assert (ran.status, ran.out) == (2, "")


@pytest.mark.parametrize(
    ("text", "grid", "note"),
    [
        ((REPORTED / "row-end-star.tex").read_text(), "* * / . *", r"the * in \\*"),
        ("oops,1,2\n1,*,*\n2,*,.\n", "* * / * .", "'oops'"),
        (rf"\begin{{matrix}} {ROWS} \end{{matrix}} \\ * & *", "* 1 / 1 .", "outside"),
        (r"\begin{matrix} \multicolumn{2}{c}{*} \\ * & * \end{matrix}", "* . / * *", "across 2 columns"),
        ("|*|*|\n|--|--|\n|*|.|\n* *\n", "* * / * .", "from line 4"),
        ("* *\n--- ---\n* .\n", "* * / * .", "line 2 is read as a ruler"),
        ('{"m": 1, "n": 1, "E1": [[1, 1]], "E2": [], "E3": [1]}', "*", "'E3'"),
        ("E_1 = {(1,1)}, E_2 = {} and its mirror image", "*", "mirror image"),
    ],
)
def test_passed_over_with_a_note(text, grid, note, saved):
    with pytest.warns(pyzrl.ReadingWarning):
        assert pyzrl.read_grid(saved(text)) == grid_of(grid)
    assert note in run("show", saved(text)).err


def test_a_named_one_edge_in_the_corner_is_no_heading(saved):
    assert pyzrl.read_grid(saved("W,1\n1,.\n")) == SMALL


@pytest.mark.parametrize(
    "text",
    [
        (REPORTED / "edge-lists.txt").read_text(),
        "E\u2081 = {(1, 1), (2, 3)},\nE\u2082 = {((1,2),(2,1))}.",
        r"\begin{align*} E_1 &= \bigl\{(1,1), \\ &\quad (2,3)\bigr\}, \\ E_{2} &= \{\{(1,2),(2,1)\}\}. \end{align*}",
        r"\[ E_1=\left\{(1,1)\right\}\cup\{(2,3)\},\qquad E_2=\{(1,2;\,2,1)\} \]",
        "E1 = [(0, 0), (1, 2)]  # one-edges\nE2 = [((0, 1), (1, 0)),]",
        "m, n = 2, 3\ne1: list[Cell] = {(0, 0), (1, 2)}\ne2 = frozenset([(0, 1, 1, 0)])",
        '{"E1": [[1, 1], [2, 3]], "E2": [[1, 2, 2, 1]]}',
    ],
)
@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_lists_of_edges(text, saved):
    grid = pyzrl.read_grid(saved(text))
    assert grid == grid_of("* 1 . / 1 . *")
    assert any("counted from" in note for note in grid.notes) and any("2 x 3" in note for note in grid.notes)


@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_base_and_size_can_be_given():
    ran = run("show", REPORTED / "edge-lists.txt", "--base", 0, "--size", "3x5")
    assert (ran.out.split("\n")[1:4], ran.err) == ([". . . . .", ". * 1 . .", ". 1 . * ."], "")
    assert "outside the 2 x 2 grid" in run("show", REPORTED / "edge-lists.txt", "--size", "2x2").err
    assert "--size says" in run("show", REPORTED / "quadruple.json", "--size", "3x3").err
    assert pyzrl.read_grid(REPORTED / "quadruple.json") == SMALL


@pytest.mark.parametrize("command", ["search 4 4 --total 10", "value 4 4", "value 20 5", "count 4 4 --total 10"])
@pytest.mark.slow
def test_our_own_results(command, saved):
    ran = run(*command.split(), "--format", "json")
    assert pyzrl.read_grid(saved(ran.out)).written() == ran.json["witness"]
    assert pyzrl.check(REPORTED / "search-output.json").admissible


def test_a_criterion_is_kept_and_never_falsely_claimed(saved):
    path = REPORTED / "criterion-sd.json"
    assert run("show", path, "--format", "json").json["criterion"] == "SD"
    ran = run("check", path)
    assert ran.status == 1 and "--rules signed" in ran.err and not run("check", path, "--rules", "signed").err
    ran = run("show", saved(path.read_text().replace('"SD"', '"RW3+"')), "--format", "json")
    assert ran.json["criterion"] == "SD" and "fails its file's criterion" in ran.err
    assert json.loads(pyzrl.show(saved(path.read_text().replace('"SD"', '"XY"')), "json"))["criterion"] == "XY"
    assert "criterion" not in run("show", DATA / "computed/c4.grid", "--format", "json").json


def test_a_sheet_is_read_whole_or_refused(tmp_path):
    pytest.importorskip("openpyxl")
    assert pyzrl.read_grid(REPORTED / "stale-dimension.xlsx") == grid_of("* * / * . / * *")
    with zipfile.ZipFile(REPORTED / "stale-dimension.xlsx") as old, zipfile.ZipFile(tmp_path / "g", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb'(<row r="2">.*?</row>)(<row.*?</row>)', rb"\2\1", old.read(name)))
    assert "would be lost" in run("show", tmp_path / "g").err


@pytest.mark.parametrize(
    "content", ["*\n" * 5_000_000, "* " * 9_000_000, "*," * 9_000_000, "\n" * 30_000_000, "[" + "[]," * 9_000_000],
    ids=["rows", "columns", "commas", "blank lines", "json"],
)  # fmt: skip
@pytest.mark.slow
def test_a_huge_grid_is_refused_in_little_memory(content, saved):
    ran = spawn_within(500, "pyzrl", "check", saved(content))
    assert ran.status == 2 and "too large" in ran.err


@pytest.mark.slow
def test_far_apart_cells_are_refused_in_little_memory():
    pytest.importorskip("openpyxl")
    ran = spawn_within(900, "pyzrl", "check", REPORTED / "far-apart-cells.xlsx")
    assert ran.status == 2 and "too large" in ran.err


@pytest.mark.slow
def test_the_main_uses_need_little_memory():
    for command in ("derive a_10_4 P_3", "compare m13", "check facts/m13.lp"):
        assert spawn_within(488, "pyzrl", *command.split(), cwd=ROOT).status == 0


def test_a_long_name_is_shortened(saved):
    for arguments in (["check", saved("* " + "x" * 10**6)], ["derive", "y" * 10**5, "b_1"], ["z" * 10**5]):
        ran = run(*arguments)
        assert ran.status == 2 and len(ran.err) < 1000
