"""The forms of a skeleton that are read on request: graph6, and rows of column numbers."""

import random

import pytest
from support import grid_of, run

import pyzrl

pytestmark = pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
SMALL = grid_of("* * . . / . * . * / . . * .")


def read(tmp_path, text, form, **options):
    (tmp_path / "s").write_text(text)
    return pyzrl.read_grid(tmp_path / "s", read_as=form, **options)


def graph6(vertices, edges):
    """As McKay's formats.txt defines it."""
    bits = "".join(str(int({u, v} in map(set, edges))) for v in range(vertices) for u in range(v))
    bits = (f"{vertices:06b}" if vertices < 63 else f"111111{vertices:018b}") + bits + "0" * (-len(bits) % 6)
    return "".join(chr(63 + int(bits[k : k + 6], 2)) for k in range(0, len(bits), 6))


def test_the_example_in_the_definition_of_graph6(tmp_path):
    assert graph6(5, [(0, 2), (0, 4), (1, 3), (3, 4)]) == "DQc"
    assert read(tmp_path, ">>graph6<<DQc\r\n", "graph6") == grid_of(". * * / * . *")  # rows 0 and 3


@pytest.mark.parametrize("seed", range(10))
def test_both_forms_give_the_matrix_back(seed, tmp_path):
    rng = random.Random(seed)
    m, n = rng.randint(1, 45), rng.randint(1, 45)
    rows = [[c for c in range(n) if rng.random() < 0.1 or r == c == 0] for r in range(m)]
    grid = pyzrl.Grid(["*" if c in row else "." for c in range(n)] for row in rows)
    edges = [(r, m + c) for r, row in enumerate(rows) for c in row]
    assert read(tmp_path, graph6(m + n, edges), "graph6", size=(m, n)) == grid
    assert read(tmp_path, str(rows), "rows", size=(m, n)) == pyzrl.read_grid(rows, read_as="rows", size=(m, n)) == grid


def test_one_of_several_graphs_is_picked(tmp_path):
    text = "DQc\n" + graph6(7, [(0, 3), (0, 4), (1, 4), (1, 6), (2, 5)])
    assert read(tmp_path, text, "graph6", pick=2) == SMALL
    with pytest.raises(pyzrl.InputError, match=r"--pick N:\n  1\. line 1: a 2 x 3 grid"):
        read(tmp_path, text, "graph6")


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 4\n3\n",
        "0 1\n\n3 1  # a comment\n2",
        '"1";"2"\r\n2;4\r\n3;\r\n',
        "1.0,2.0\n2.0,4.0\n3.0,\n",
        "1.000000000000000000e+00 2E+00\n2 4\n3",
        "1: 1 2\n2: 2 4\n3: 3",
        "B = {{1,2}, {2,\n4}, {3}}",
        "blocks:\n[(0, 1), (1, 3), (2,)]",
        "Blocks:\n1 2\n2 4\n3\n",
    ],
)
def test_spellings_of_rows(text, tmp_path):
    assert read(tmp_path, text, "rows") == SMALL


def test_what_is_assumed_about_rows_is_said(tmp_path):
    grid = read(tmp_path, "1 3\n-\n", "rows")
    assert grid == grid_of("* . * / . . .")
    assert "counted from 1" in grid.notes[0] and "1 of the columns stand in no row" in grid.notes[1]
    grid = read(tmp_path, "1 3\n-\n", "rows", base=0, size=(2, 5))
    assert (grid, grid.notes) == (grid_of(". * . * . / . . . . ."), ())


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("Bw", "graph6", "not bipartite"),
        ("DQ", "graph6", "takes 3 characters for 5 vertices"),
        ("DQd", "graph6", "bits beyond"),
        ("D c", "graph6", "line 1: character 2"),
        (":Fa@x^", "graph6", "sparse6"),
        ("~~~~~~~~", "graph6", "too large"),
        ("C`", "graph6", "not connected"),
        ("DQc", "graph6 --size 2x3", "the edge 3-4"),
        ("DQc", "graph6 --size 2x2", "5 vertices"),
        ("", "graph6", "no graph"),
        ("1 2\n2 x", "rows", "line 2: 'x' is not the number"),
        ("1,#DIV/0!,3", "rows", "'#DIV/0!' is not the number"),
        ("1 2.5", "rows", "'2.5' is not the number"),
        ("1 2 1", "rows", "column 1 stands twice"),
        ("[1,2]\n3 4", "rows", "line 2: '3' stands outside"),
        ("[[1,2],[3,4]", "rows", "brackets do not match"),
        ("1 2\n0 3", "rows --base 1", "line 2: the column 0"),
        ("1 2\n1 3", "rows --size 3x3", "has 2 rows"),
        ("999999999", "rows", "too large"),
        ("# nothing", "rows", "no column number"),
    ],
)
def test_what_is_refused(text, options, cause, tmp_path):
    (tmp_path / "s").write_text(text)
    ran = run("show", tmp_path / "s", "--read-as", *options.split())
    assert (ran.status, ran.out) == (2, "") and cause in ran.err
