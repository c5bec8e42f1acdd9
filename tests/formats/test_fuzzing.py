"""Spoilt skeletons, workbooks and packed files give a grid or a clear error, and nothing else."""

import bz2
import io
import lzma
import random
import zipfile
from pathlib import Path

import pytest
from support import spoilt_bytes

import pyzrl

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")]

DATA = Path(__file__).parent / "data"
MATRIX = b"1 1 0 1\n0 1 1 0\n1 0 1 0\n"
SAMPLES = {
    "matrix": [MATRIX, b"1101\n0110\n1010\n", b"[[1, 1, 0], [0, 1, 1]]", b"[1 1 0; 0 1 1]", b"a,b,c\n1,1,0\n0,1,1\n"],
    "rows": [b"1 2 4\n2 3 5\n-\n3,4;6 # last\n", b"{{1,2,4}, {2,3,5}, {}}", b"B_1: 0 1\nB_2 = [1, 2]\n"],
    "graph6": [b"EFz_\n", b">>graph6<<ECp_\nCr\n", b"M???FAWT@WD_R?h??\n"],
    "json": [(DATA / "flat-cells.json").read_bytes()],
    None: [MATRIX, lzma.compress(MATRIX), bz2.compress(MATRIX), (DATA / "calc.ods").read_bytes()],
}


def outcomes(contents, path, **options):
    """How many are read, and how many refused."""
    counts = [0, 0]
    for data in contents:
        path.write_bytes(data)
        try:
            grid = pyzrl.read_grid(path, **options)
        except pyzrl.InputError as error:
            assert str(path) in str(error), data
            counts[1] += 1
        else:
            assert pyzrl.Grid(grid.written()) == grid, data
            counts[0] += 1
    return counts


@pytest.mark.parametrize("form", SAMPLES)
def test_spoilt_files(form, tmp_path):
    rng = random.Random(0)
    contents = (spoilt_bytes(SAMPLES[form], rng) for _ in range(2000))
    assert min(outcomes(contents, tmp_path / "file", read_as=form)) > 10


def test_a_workbook_whose_sheet_is_spoilt(tmp_path):
    rng = random.Random(0)
    with zipfile.ZipFile(DATA / "calc.ods") as book:
        kind, sheet = book.read("mimetype"), book.read("content.xml")
    head, body = sheet.split(b"<office:body>")

    def workbook():
        with zipfile.ZipFile(data := io.BytesIO(), "w") as book:
            book.writestr("mimetype", kind)
            book.writestr("content.xml", head + b"<office:body>" + spoilt_bytes([body], rng))
        return data.getvalue()

    assert min(outcomes((workbook() for _ in range(2000)), tmp_path / "book.ods")) > 10
