"""Grids as people save and paste them."""

import csv
import json
import random
import xml.etree.ElementTree as ET

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import DATA, SHARED, grid_of, needs_shared, random_grid, run, spawn, spoilt_bytes

import pyzrl
from pyzrl.formats.detection import grid_from
from pyzrl.formats.layout import Reading

GRID = grid_of("* 1 . / . * 2 / 2 * 1 / * . *")
WRITTEN = ["text", "latex", "json", "csv", "edges", "latex-edges"]
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=300)
REFUSED = {
    "cell_outside.json": "E1[1]: the cell [3, 1] is outside",
    "cell_used_twice.json": "E2[0]: the cell [1, 1] is used twice",
    "label_once.grid": "row 1, column 2: the name 'P_1' occurs only once",
    "label_three_times.grid": "row 2, column 1: the name '1' occurs 3 times",
    "only_comments.grid": "only comments",
    "ragged.grid": "line 2 has 2 cells, but line 1 has 3",
    "too_large.json": "too large",
    "wrong_total.json": "total is 3",
}
SPELLINGS = [
    "*\t1\t\n\t*\t2\n2\t*\t1\n*\t\t*\n",
    "\t* 1 .  # a, b; c\n\t. * 2\n\t2 * 1\n\t* . *\n",
    "*\t\t1\t.\n.\t*\t\t2\n2\t*\t1\n*\t.\t*\n",
    "Table 3. A small grid\n  1 2 3\n1 • 1 ◦\n2 ◦ • 2\n3 2 • 1\n4 • ◦ •\n",
    "  | 1 2 3\n--+------\n1 | * 1 .\n2 | . * 2\n3 | 2 * 1\n4 | * . *\n",
    "   0    1    2\n0  *  1.0  NaN\n1  NaN  *  2\n2  2.0  *  1\n3  *  NaN  *\n",
    "a_1_1 b_1 .\n. U_1 b_2\nb_2 W b_1\na_4_1 . *\n",
    "sep=;\n*;1,0;\n;*;2\n2;*;1\n*;;*\n",
    '"My grid, v2",,,\n,,,\nrow,c1,c2,c3\nr1,*,1,\nr2,,*,2\nr3,2,*,1\nr4,*,,*\n,,,\n',
    "0,1,2\n*,1,\n,*,2\n2,*,1\n*,,*\n",
    "```csv\n*, 1, .,\n., *, 2,\n2, *, 1,\n*, ., *,\n```\n",
    "# Notes\n\n| | | |\n|:-:|---|--|\n| \\* | **1** | |\n"
    "| | $\\bullet$ | `2` |\n| 2 | \\* | 1 |\n| * | | * |\n\nText.",
    "A | B | C\n--|--|--\n* | 1 | .\n. | * | 2\n2 | * | 1\n* | . | *\n",
    "\\bullet & 1 & \\circ \\\\\n\\circ & \\bullet & 2\\\\ 2 & * & 1 \\\\[2pt] * & & *",
    "\\begin{tabular}[t]{@{}r|*{3}{c}@{}}\\toprule "
    "\\multicolumn{4}{c}{A title}\\\\ $r\\backslash c$ & 1 & 2 & 3\\\\\\midrule\n"
    "1 & $\\bullet$ & \\textbf{1} & \\\\ % 5 & 6 \\\\\n2 & & $\\ast$ & $b_2$\\\\\\cline{2-3}\n"
    "3 & \\textcolor{red}{2} & $\\bullet$ & $b_{1}$\\\\"
    "4 & $a_{4,1}$ & $\\cdot$ & $\\bullet$\\\\\\bottomrule\\end{tabular}",
    '{"m": 4, "n": 3, "E1": [[1,1],[2,2],[3,2],[4,1],[4,3]], "E2": [[[1,2],[3,3]], [[3,1],[2,3]]]}',
]


def read(text, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return grid_from(data, "file", options.pop("read_as", None), Reading(**options))


@needs_shared
@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_the_shared_spellings(tmp_path):
    folder = SHARED / "cases/spellings"
    for path in folder.iterdir():
        assert pyzrl.read_grid(path) == read(path.read_bytes()) == pyzrl.read_grid(folder / "clean.grid"), path.name
    theirs = json.loads((folder / "lofberg_qi.json").read_text())
    assert json.loads(pyzrl.show(folder / "clean.grid", "json")) == theirs


@needs_shared
def test_the_papers_own_source():
    paper = SHARED / "paper/xi-chang.tex"
    text = paper.read_text()
    block = text[text.index(r"\begin{equation}\label{eq:seed}") : text.index("Specifically, its first ten")]
    assert read(block) == pyzrl.read_grid(paper, pick=1) == pyzrl.read_grid("m12")
    ran = run("check", paper)
    assert ran.status == 2 and "--pick N" in ran.err and "1. array at line 361: a 12 x 5 grid" in ran.err


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings_in_every_encoding(text):
    for encoding, end in [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\r")]:
        assert read(text.replace("\n", end).encode(encoding)) == GRID


@pytest.mark.parametrize("name", REFUSED)
def test_refused_files(name):
    ran = run("check", DATA / "refused" / name)
    assert (ran.status, ran.out) == (2, "") and name in ran.err and REFUSED[name] in ran.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a_1_2 *\n* .", "belongs to another place"),
        ("1 1\nb_1 b_1", "occurs 4 times"),
        ("*\t*\t\n*\t\t*\n\t*", "line 3 has 2 cells"),
        ("*,#N/A\n*,*\n", "#N/A"),
        ("#N/A,*\n*,*\n*,*\n", "#N/A"),
        (r"\begin{matrix} * & \dots \\ * & \dots \end{matrix}", r"dots (unknown here)"),
        ("\n\\begin{array}{cc} * & * \\\\", "line 2: this array has no"),
        ("\\begin{matrix}\n* & * \\\\\n* \\\\\n\\end{matrix}", "line 3 has 1 cells"),
        ('{"m": 1, "n": 1, "E1": [[true, 1]], "E2": []}', "whole number"),
        ('{"m": 1, "n": 1, "m": 2, "E1": [], "E2": []}', "stands twice"),
        ('{"m": 1, "n": 1, "e1": [], "e2": [], "coordinate_system": "zero-based [column,row]"}', "coordinate_system"),
        ("# pyzrl grid, format 2\n*", "format 2 is unknown"),
        ("%PDF-1.7", "copy the grid"),
    ],
)
def test_more_refusals(text, message):
    with pytest.raises(pyzrl.InputError) as error:
        read(text)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("line(1,1,1,2).\n", "", "line(1,1,1,2). is missing"),
        ("rectangle(1,2,1,2).", "rectangle(1,2,1,2). rectangle(1,1,1,2).", "rectangle(1,1,1,2). does not belong"),
        ("line(1,1,1,2).", "line(1,1,1,2). line(1,1,2,2).", "line(1,1,2,2). does not belong"),
        ("cell(1,3,hole).", "", "no cell fact for (1, 3)"),
        ("cell(1,3,hole).", 'cell(1,3,hole). cell(1,3,"a_1_3").', "two labels"),
        ("cell(1,3,hole).", "cell(1,3,hole). settled((1,1),(2,2)).", "is not a cell, line or rectangle fact"),
        ("format 1", "format 7", "format 7 is unknown"),
    ],
)
def test_facts_must_match_their_cells(old, new, message):
    assert read(pyzrl.facts(GRID).replace("\n", "\r\n").encode("utf-16")) == GRID
    with pytest.raises(pyzrl.InputError) as error:
        read(pyzrl.facts(GRID).replace(old, new))
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("text", "assumed", "option", "value", "other"),
    [
        (",1,2\n1,*,*\n2,*,\n", "* * / * .", "numbers", "none", ". 1 2 / 1 * * / 2 * ."),
        ("*,*\n,\n*,\n", "* * / . . / * .", "blank", "padding", "* * / * ."),
        ("*,*\n*,\n,\n", "* * / * .", "blank", "holes", "* * / * . / . ."),
        ("*,,*\n*,,\n", "* . * / * . .", "blank", "padding", "* * / * ."),
        ("1,2\n1,2\n", "1 2 / 1 2", "read_as", "text", "1,2 / 1,2"),
    ],
)
def test_two_readings_are_never_settled_in_silence(text, assumed, option, value, other, tmp_path):
    (tmp_path / "g").write_text(text)
    flag = f"--{option.replace('_', '-')}"
    ran = run("show", tmp_path / "g")
    assert read(ran.out) == grid_of(assumed) and f"{flag} {value}" in ran.err
    assert read(run("show", tmp_path / "g", flag, value).out) == grid_of(other)


def test_a_first_column_of_two_edges_is_not_taken_for_numbers():
    grid = read("1,*,3\n2,1,*\n3,*,2\n")
    assert (grid, grid.notes) == (grid_of("1 * 3 / 2 1 * / 3 * 2"), ())
    assert "read as a two-edge" in read("* -\n- *").notes[0]


def test_a_named_one_edge_can_be_asked_for():
    assert pyzrl.derive("w", "U1", grid=read(SPELLINGS[6])).target == ("a_3_2", "a_2_2")


def test_standard_input():
    assert spawn("pyzrl", "check", "-", input=pyzrl.show("m12", "latex")).status == 0


@pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
def test_xlsx(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for r, row in enumerate(GRID.written(), 3):
        for c, entry in enumerate(row, 2):
            book.active.cell(r, c, None if entry == "." else entry if entry == "*" else float(entry))
    book.save(tmp_path / "g")
    assert pyzrl.read_grid(tmp_path / "g") == GRID
    book.create_sheet("more").append(["*", "*"])
    book.save(tmp_path / "g")
    assert "2. sheet 'more'" in run("show", tmp_path / "g").err and pyzrl.read_grid(tmp_path / "g", pick=1) == GRID
    book["more"].append(["=A1", "*"])
    book.save(tmp_path / "g")
    assert "no saved value" in run("show", tmp_path / "g", "--pick", 2).err
    (tmp_path / "g").write_bytes((tmp_path / "g").read_bytes()[:900])
    assert run("show", tmp_path / "g").status == 2


AWKWARD = [
    "=1+1",
    "+x",
    "-",
    "@a",
    "3.0",
    "NaN",
    "007",
    "0",
    "A",
    "B",
    "'",
    '"',
    "a,b",
    ";",
    "|",
    "&",
    "\\\\",
    "<b>",
    "%",
]
AWKWARD += [r"\begin{array}", r"\bullet", "W", "U_1", "λ", "·", "P_3", "title", "sep=;", "{", "---", "```", "r1", "r2"]
NAMES = st.lists(st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4) | st.integers(1, 6).map(str), unique=True)


@SEEDED
@given(st.integers(0, 10**6), NAMES, st.booleans())
@example(0, [], False)
@pytest.mark.slow
def test_every_written_form_reads_back(seed, names, turned):
    grid = random_grid(seed, 4).transposed() if turned else random_grid(seed, 4)
    renamed = dict(zip(grid.labels[grid.one_edges :], names, strict=False))
    try:
        grid = pyzrl.Grid([[renamed.get(entry, entry) for entry in row] for row in grid.entries])
    except pyzrl.InputError:
        return
    assert [read(pyzrl.show(grid, form)) for form in WRITTEN] + [read(pyzrl.facts(grid))] == [grid] * 7
    assert not any(
        cell.startswith(tuple("=+-@")) for row in csv.reader(pyzrl.show(grid, "csv").split("\n")) for cell in row
    )
    assert ET.fromstring(pyzrl.show(grid, "svg")).tag.endswith("svg")


@pytest.mark.parametrize("form", WRITTEN)
@pytest.mark.parametrize("text", ["*", ".", "1 2 / 1 2", "1 / 1", ". . / . .", ". 1 2 / 1 * * / 2 * .", "* * / * ."])
def test_grids_that_look_like_something_else_read_back(text, form):
    assert read(pyzrl.show(grid_of(text), form)) == grid_of(text)


@pytest.mark.parametrize("seed", range(8))
def test_fuzzed_input_gives_a_grid_or_a_clear_error(seed):
    rng, grids = random.Random(seed), 0
    samples = [text.encode() for text in (*SPELLINGS, pyzrl.facts(GRID), *(pyzrl.show(GRID, form) for form in WRITTEN))]
    for _ in range(700):
        data = spoilt_bytes(samples, rng)
        try:
            grid = read(
                data, numbers=rng.choice([None] * 6 + ["both", "rows"]), blank=rng.choice([None, None, "holes"])
            )
        except pyzrl.InputError as error:
            assert len(str(error)) > 10
        else:
            grids += read(pyzrl.show(grid)) == grid or pytest.fail(repr(data))
    assert grids > 20
