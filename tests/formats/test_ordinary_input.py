"""Input as people have it: matrices, workbooks, lists of rows, and families in their own spelling."""

import bz2
import io
import json
import lzma
import re
import warnings
import zipfile
from pathlib import Path

import numpy
import pytest
from support import grid_of, run

import pyzrl

pytestmark = pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
HERE = Path(__file__).parent / "data"
TRIANGLE = grid_of("* * . / * . * / . * *")
BITS = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]
CHAIN = pyzrl.Family([["P_0", "*", "*"], ["P_i", "*", "P_{i-1}"], [".", "*", "P_t"]])


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "g").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "g"

    return save


@pytest.mark.parametrize("name", ["hole", "-1", "Ø", "ø", "EMPTY", "(blank)", "--", "nil", "00", "FALSE", "{}"])
def test_a_name_for_nothing_gets_a_note(name, saved):
    path = saved((HERE / "two-holes-word.csv").read_text().replace("hole", name))
    with pytest.warns(pyzrl.ReadingWarning, match="stands twice") as heard:
        assert pyzrl.read_grid(path).holes == 0
    assert heard[0].filename == __file__ and run("show", path).err.count("stands twice") == 1
    assert "stands twice" in pyzrl.read_family(saved(f"P_0 {name} *\nP_i * P_{{i-1}}\n{name} * P_t")).notes[0]


def test_only_what_is_assumed_is_warned_of(saved):
    with pytest.warns(pyzrl.ReadingWarning, match="no one-edge"):
        pyzrl.check(HERE / "block-list.txt")
    with warnings.catch_warnings(action="error"):
        assert pyzrl.read_grid(saved("* a 10\na 10 ."))
        assert pyzrl.read_family("n7")


@pytest.mark.parametrize(
    "text",
    [
        (HERE / "zero-one-matrix.txt").read_text(),
        "110\n101\n011\n",
        "1,1,0\n1,0,1\n0,1,1\n",
        ",0,1,2\n0,1,1,0\n1,1,0,1\n2,0,1,1\n",
        r"\begin{pmatrix}1&1&0\\1&0&1\\0&1&1\end{pmatrix}",
        "[1 1 0; 1 0 1; 0 1 1]",
        json.dumps(BITS),
        str(numpy.array(BITS, float)),
        "\n".join(" ".join(f"{x:.18e}" for x in row) for row in BITS),
    ],
)
def test_a_matrix(text, saved):
    assert pyzrl.read_grid(saved(text)) == TRIANGLE


def test_a_matrix_that_is_a_grid_stays_one(saved):
    grid = pyzrl.read_grid(saved("1 0\n0 1"))
    assert grid.two_edges == 2 and "--read-as matrix" in grid.notes[-1]
    assert pyzrl.read_grid(saved("1 0\n0 1"), read_as="matrix") == grid_of("* . / . *")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("110\n10\n011", "line 2 has 2 cells"),
        ("1 1 0\n1 0 2\n0 1 1", "line 2, cell 3"),
        ("1 1 *\n1 . *", "occurs 3 times"),
        ('{"m":2,"n":2,"E1":[0,4],"E2":[]}', "cell 4 is outside"),
        ('{"m":2,"n":2,"E1":[0,1],"E2":[],"holes":[2]}', "cell 3 is in none"),
        ('{"m":2,"n":2,"E1":[0,1],"E2":[[1,2]]}', "cell 1 is used twice"),
        ((HERE / "lastrow-hole.tex").read_text(), "row 3: its label 's_i'"),
        ((HERE / "numbered-row-joins-block.tex").read_text(), "row 3: its label '2'"),
        ("P_0 * *\nP_k * P_{k-1}\n. * .", "lacks its port"),
        ("P_1 * *\nP_{i+1} * P_i\n. * P_t", "lacks its port"),
        (lzma.compress(b"* *")[:-5], "xz file is damaged"),
        (bz2.compress(b"* *")[:-5], "bzip2 file is damaged"),
        ((HERE / "calc.ods").read_bytes()[:3000], "not a readable .ods"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_the_cause_is_named(content, cause, saved):
    ran = run("show", saved(content))
    assert ran.status == 2 and cause in ran.err


def test_flat_cells(saved):
    assert pyzrl.read_grid(HERE / "flat-cells.json") == grid_of("* * 1 / . * * / * . * / * 1 .")
    assert pyzrl.read_grid(saved('{"m":2,"n":2,"e1":[4],"e2":[[2,3]]}')) == grid_of(". 1 / 1 *")


@pytest.mark.parametrize("packing", [lzma, bz2])
def test_packed(packing, saved):
    assert pyzrl.read_grid(saved(packing.compress(str(TRIANGLE).encode()))) == TRIANGLE


def test_libreoffice():
    grid = pyzrl.read_grid(HERE / "calc.ods")
    assert grid.rows == 7 and grid.written()[:4] == [list(row) for row in ("*123", "**44", "*5*.", "3**5")]


def test_a_formula_that_gives_empty_text_is_a_hole(saved):
    book, plain = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    book.active.append(["*", '=""'])
    book.active.append(["*", "*"])
    book.save(plain)

    def with_cell(cell):
        with zipfile.ZipFile(plain) as old, zipfile.ZipFile(changed := io.BytesIO(), "w") as new:
            for name in old.namelist():
                new.writestr(name, re.sub(rb'<c r="B1".*?</c>', cell, old.read(name)))
        return saved(changed.getvalue())

    assert pyzrl.read_grid(with_cell(b'<c r="B1" t="str"><f>""</f><v></v></c>')) == grid_of("* . / * *")
    assert "no saved value" in run("show", with_cell(b'<c r="B1" t="str"><f>""</f></c>')).err


def test_a_list_of_rows():
    for rows in (BITS, numpy.array(BITS), numpy.array(BITS, bool), TRIANGLE.entries, ["110", "101", "011"]):
        assert pyzrl.read_grid(rows) == TRIANGLE
    rows, grid = [["*", 1], [1, None]], grid_of("* 1 / 1 .")
    assert pyzrl.check(rows).to_json() == pyzrl.check(grid).to_json()
    assert pyzrl.show(rows) == pyzrl.show(grid) and pyzrl.facts(rows) == pyzrl.facts(grid)
    assert pyzrl.read_family(CHAIN.written()) == CHAIN
    for wrong in ([], [[]], 5, None, {"*": 1}, [1, 2], [["*"], ["*", "*"]], [[["*"]]]):
        with pytest.raises(pyzrl.InputError):
            pyzrl.check(wrong)


@pytest.mark.parametrize("name", ["kn.family", "plus.family", "cols.family", "spaced.csv"])
def test_other_spellings_of_kt(name):
    assert pyzrl.read_grid(HERE / name, t=3) == pyzrl.read_grid("m15")
    assert run("show", HERE / name).out == run("show", "kt").out


@pytest.mark.parametrize(
    "text",
    [
        "P_0 * *\nP_j * P_{ j - 1 } (1 <= j <= N)\n. * P_N",
        "P_0 * *\nP_t * P_{t-1}\n. * P_T",
        "P_1 * *\nP_{k+1} * P_k\n. * P_{n+1}",
        "P_0 P_{k+1} .\n* * *\n* P_k P_n",
        "P_0;*;*\nP_i;*;P_i - 1\n;*;P_t",
        r"\begin{array}{c|ccc}1&P_0&*&*\\ r_k&P_k&*&P_{k - 1}&(1\le k\le n)\\ w&.&*&P_n\end{array}",
        r"\begin{array}{c|ccc}1&P_0&*&*\\ 2&P_i&*&P_{i-1}\\ 3&.&*&P_t\end{array}",
    ],
)
def test_other_spellings_of_a_chain(text, saved):
    assert pyzrl.read_grid(saved(text), t=2) == CHAIN.member(2) and pyzrl.read_family(saved(text)) == CHAIN
