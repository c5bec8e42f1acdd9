"""Matrices as programs print them, and lists of blocks as people write them."""

import random
from pathlib import Path

import numpy
import pytest
from support import grid_of

import pyzrl
from pyzrl.formats.detection import grid_from
from pyzrl.formats.layout import Reading

pytestmark = pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
SAVED = Path(__file__).parent / "data/saved"
A = grid_of("* * * . / * . . * / . * . * / . . * *")
SMALL = grid_of("* * . / . * *")


def of_bits(rows):
    return pyzrl.Grid(["*" if bit else "." for bit in row] for row in rows)


def read(text, read_as=None, **options):
    return grid_from(text.encode(), "file", read_as, Reading(**options))


B = pyzrl.Grid(["***.....................**", "*..*...............*......", ".*.*................**...."])
FANO = of_bits([(c - r) % 7 in (0, 1, 3) for c in range(7)] for r in range(7))


@pytest.mark.parametrize(
    ("names", "form", "grid"),
    [
        ("numpy_repr.txt numpy_bool.txt matlab_display.txt matlab_literal.txt market.mtx", None, A),
        ("numpy_wrapped.txt matlab_columns.txt", None, B),
        ("mat_R_csv.txt mat_named.txt", None, FANO),
        ("mat_dots.txt mat_named.txt", "matrix", FANO),
        ("rows_assign.txt rows_numparen.txt", "rows", FANO),
        ("rows_numbered_list.txt", "rows", grid_of(". * * . . . / . . . * * . / . . . * . * / * . . . . *")),
    ],
)
def test_saved_files(names, form, grid):
    for name in names.split():
        assert pyzrl.read_grid(SAVED / name, read_as=form) == grid, name


@pytest.mark.parametrize(
    "text",
    [
        ">>> A\narray([[1, 1, 0],\n       [0, 1, 1]], dtype=int8)\n>>> ",
        "A = np.array([[1, 1, 0],  # first\n [0, 1, 1]])",
        "[[np.int64(1), np.int64(1), np.int64(0)], [np.False_, np.True_, np.True_]]",
        "tensor([[1., 1., -0.],\n        [0., 1., 1.]], dtype=torch.float64)",
        "Matrix([\n[1, 1, 0],\n[0, 1, 1]])",
        "⎡1  1  0⎤\n⎢       ⎥\n⎣0  1  1⎦",
        "sage: M\n[1 1|0]\n[---+-]\n[0 1|1]",
        "M = matrix(GF(2), 2, 3, [[1,1,0],[0,1,1]])",
        ">> A\n\nA =\n\n  2\u00d73 logical array\n\n   1   1   0\n   0   1   1\n",
        ">> A = logical([1 1 ...\n 0  % first\n 0 1 1]);",
        "A = [1, 1, 0; ...\n     0, 1, 1];",
        "A =\n\n Columns 1 and 2:\n\n 1 1\n 0 1\n\n Column 3:\n\n 0\n 1\n",
        "> m\n     [,1] [,2] [,3]\n[1,]    1    1    0\n[2,]    0    1    1",
        "      [,1] [,2]\n[1,]  TRUE TRUE\n[2,] FALSE TRUE\n      [,3]\n[1,] FALSE\n[2,]  TRUE",
        '2 x 3 sparse Matrix of class "dgCMatrix"\n          \n[1,] 1 1 .\n[2,] . 1 1',
        '2 x 3 sparse Matrix of class "ngCMatrix"\n          \n[1,] | | .\n[2,] . | |',
        '"V1" "V2" "V3"\n"1" 1 1 0\n"2" 0 1 1',
        "   one  two  six\n0    1    1    0\n1    0    1    1",
        "   0  1  \\\n0  1  1   \n1  0  1   \n\n   2  \n0  0  \n1  1  \n\n[2 rows x 3 columns]",
        "x,y,z\n1,1,0\n0,1,1",
        "id,x,y,z\n0,1,1,0\n1,0,1,1",
        "line;10;20;30\nfirst;1;1;0\nsecond;0;1;1",
        ",0,1,2\n0,True,True,False\n1,False,True,True",
        "L1: 1 1 0\nL2: 0 1 1",
        "julia> A\n2\u00d73 Matrix{Int64}:\n 1  1  0\n 0  1  1",
        "2\u00d73 SparseMatrixCSC{Int64, Int64} with 4 stored entries:\n 1  1  ⋅\n ⋅  1  1",
        "Bool[1 1 0; 0 1 1]",
        "2-element Vector{Vector{Int64}}:\n [1, 1, 0]\n [0, 1, 1]",
        "Out[3]= {{1, 1, 0}, {0, \n   1, 1}}",
        "Out[3]//MatrixForm=\n1 1 0\n0 1 1",
        "m = {{1, 1, 0}, {0, 1, 1}} // MatrixForm",
        "gap> M := [ [ 1, 1, 0 ], \n  [ 0, 1, 1 ] ];;",
        "[ [ Z(2)^0, Z(2)^0, 0*Z(2) ], [ 0*Z(2), Z(2)^0, Z(2)^0 ] ]",
        "%1 =\n[1 1 0]\n\n[0 1 1]\n",
        "matrix([1,1,0],[0,1,1])",
        "[110]\n[011]",
        "%%MatrixMarket matrix array integer general\n2 3\n1\n0\n1\n1\n0\n1\n",
        "%%MatrixMarket matrix coordinate real general\n%\n2 3 5\n1 1 1.0\n1 2 1\n2 2 1e+00\n2 3 1\n2 1 0\n",
    ],
)
def test_a_print(text):
    assert read(text) == read(text, "matrix") == SMALL


@pytest.mark.parametrize("seed", range(12))
def test_whatever_numpy_prints(seed):
    rng = random.Random(seed)
    m, n = rng.choice([1, 2, 5]), rng.choice([1, 2, 48, 74])
    bits = [[rng.randint(0, 1) for _ in range(n)] for _ in range(m)]
    for kind in (int, float, bool, "uint8"):
        for show in (str, repr):
            assert read(show(numpy.array(bits, kind))) == of_bits(bits)


def test_a_print_whose_words_all_stand_twice_is_no_grid():
    assert read("[1 0]\n[1 0]") == grid_of("* . / * .")
    assert read("2\u00d72 BitMatrix:\n 1 0\n 0 1") == grid_of("* . / . *")


@pytest.mark.parametrize("text", ["1,1,\n,1,1", "1\t1\t\n\t1\t1", "1 1 .\n. 1 1", "11.\n.11", ",0,1,2\n0,1,1,\n1,,1,1"])
def test_blanks_and_dots_are_zeros_on_request(text):
    assert read(text, "matrix") == SMALL
    with pytest.raises(pyzrl.InputError, match="--read-as matrix"):
        read(text)


def test_a_symmetric_matrix_is_filled_in():
    assert read("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1") == grid_of("* * / * .")
    assert read("%%MatrixMarket matrix array real symmetric\n2 2\n1\n1\n0") == grid_of("* * / * .")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(numpy.eye(40)), "left out part"),
        (repr(numpy.eye(40, dtype=int)), "left out part"),
        (str(numpy.ones((2, 2, 2), int)), "more than two dimensions"),
        ("A = [1 1 0; 0 1 1]';", "no part of one matrix"),
        ("np.array([[1, 1, 0], [0, 1, 1]]).T", "no part of one matrix"),
        ("Transpose[{{1, 1, 0}, {0, 1, 1}}]", "no part of one matrix"),
        ("A = [1 1; 0 1]\nB = [1 1; 1 0]", "no part of one matrix"),
        ("[1 1\n 0 1]\n[1 1\n 1 0]", "a whole matrix"),
        ("[[1, 0] [1, 1] [0, 1]]", "may be columns"),
        ("[[1,,0], [,1,1]]", "entry is missing"),
        ("A =\n1 1\n  1 1\n1   1", "do not stand below each other"),
        ("[1; 0;; 1; 1]", "parts columns"),
        ("[[1 1 0]\n [0 1 1]", "cut short"),
        ("matrix(ZZ, 2, 3, [1,1,0,0,1,1])", "said to be 2 x 3"),
        ("3\u00d73 Matrix{Int64}:\n 1 1 0\n 0 1 1", "said to be 3 x 3"),
        ("Columns 3 through 5\n1 1 0\n0 1 1", "starts at column 3"),
        ("Columns 1 through 3\n1 1 0\n0 1 1\nColumn 4\n1", "not as many rows"),
        ("     [,4] [,5]\n[1,] 1 1\n[2,] 0 1", "not one whole matrix"),
        ("matrix(c(1,0,1,1,0,1), nrow=2)", "by rows or by columns"),
        ("A =\n   (1,1)        1\n   (2,2)        1", "sparse matrix"),
        ("1 1\n  1 1\n1   1", "do not stand below each other"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1", "announces 2"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n1 1", "given twice"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n0 1", "outside"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 1 2", "only 0 and 1"),
        ("%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 1", "general and symmetric"),
    ],
)
def test_what_might_be_another_matrix_is_refused(text, cause):
    for form in (None, "matrix"):
        with pytest.raises(pyzrl.InputError, match=cause):
            read(text, form)


@pytest.mark.parametrize(
    ("name", "form"),
    [("checks.alist", "alist"), ("gap_record.txt", "GAP record"), ("magma_design.txt", "Magma design")],
)
def test_a_foreign_format_is_named(name, form):
    for read_as in (None, "matrix", "rows"):
        with pytest.raises(pyzrl.InputError, match=f"{form}.*--read-as rows"):
            pyzrl.read_grid(SAVED / name, read_as=read_as)


@pytest.mark.parametrize(
    "text",
    [
        "1. 1 2\n2. 2 3",
        "1. {1, 2}\n2. {2, 3}",
        "1. 2.\n2. 3.",
        "(1) 1 2\n(2) 2 3",
        "a) 1 2\nb) 2 3",
        "a: 1 2\nb: 2 3",
        "Design 1:\nB1: 1 2\nB2: 2 3",
        "B[1] := [1, 2];\nB[2] := [2, 3];",
        "Blocks: 1 2\n2 3",
        "B = [1 2; 2 3];",
        "B = {1, 2}, {2, 3}",
        "01 02\n02 03",
    ],
)
def test_rows(text):
    assert read(text, "rows") == SMALL


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ((SAVED / "rows_header_n.txt").read_text(), "line 1: 'n =' seems to label no row"),
        ((SAVED / "rows_packed.txt").read_text(), "'124' may be one column"),
        ("1 2\n2 3\nw = 2", "line 3 has the label 'w ='"),
        ("v = 3\nB1 = 1 2\nB2 = 2 3", "'v ='"),
        ("points: 1 2 3\nblocks:\n1 2\n2 3", "'points:'"),
        ("P = {1,2,3}\nB = {{1,2},{2,3}}", "more or fewer brackets"),
        ("B1: 1 2\n  3\nB2: 2 3", "line 2 has no label"),
        ("1. 1 2\n2 3", "label"),
        ("124 235 346", "'124' may be"),
        ("{12}, {13}, {23}", "'12' may be"),
        ("1 2 4\n235", "'235' may be"),
        ("0110\n1100", "may be one column"),
        ("1 2; 3 4", "columns or rows"),
        ("[1 2\n 3 4]", "one row or several"),
        ("1 2 : 3\n2 3 : 4", "columns or a label"),
        (",0,1\n0,2,3\n1,3,4", "header"),
    ],
)
def test_rows_that_may_be_something_else_are_refused(text, cause):
    with pytest.raises(pyzrl.InputError, match=cause):
        read(text, "rows")


def test_a_lone_high_column_can_be_meant():
    assert read("12\n31", "rows", size=(2, 31)) == pyzrl.read_grid([[12], [31]], read_as="rows")


def test_a_first_line_that_may_give_the_size_gets_a_note():
    assert "if it gives the size" in read("3 4\n1 2 3\n2 3 4\n1 2 4", "rows").notes[-1]
