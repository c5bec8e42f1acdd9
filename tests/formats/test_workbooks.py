"""What a sheet shows may differ from its values. Then it is refused, or a note says so."""

import gzip
import zipfile
from pathlib import Path

import pytest
from support import grid_of, run, spawn_within

import pyzrl
from pyzrl.formats import ods

pytestmark = pytest.mark.filterwarnings("ignore::pyzrl.ReadingWarning")
SAVED = Path(__file__).parent / "data/saved"
SQUARE = grid_of("* * / * .")
SPACES = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text"))


def cell(text, attributes="", inside=""):
    return f"<table:table-cell {attributes}>{inside}<text:p>{text}</text:p></table:table-cell>"


def row(*cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def document(*sheets):
    tables = "".join(f'<table:table table:name="S">{sheet}</table:table>' for sheet in sheets)
    return (
        f'<office:document {SPACES} office:mimetype="application/vnd.oasis.opendocument.spreadsheet">'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document>"
    )


STAR = cell("*")
ROWS = row(STAR, STAR) + row(STAR)


@pytest.fixture
def read(tmp_path):
    def read(*sheets, **options):
        (tmp_path / "g").write_text(document(*sheets))
        return pyzrl.read_grid(tmp_path / "g", **options)

    return read


@pytest.mark.parametrize(
    ("name", "status", "said"),
    [
        ("merged.xlsx", 2, "A1:B1 are merged"),
        ("covered_content.fods", 2, "A1:B1 are merged"),
        ("hiddenrow.xlsx", 0, "the hidden row 3 is"),
        ("error_502.fods", 2, "cell C1: a formula gives the error 'Err:502'"),
        ("strict.xlsx", 2, "Strict OOXML"),
        ("many_sheets.ods", 2, "too large"),
        ("second_bad.bz2", 2, "is damaged"),
    ],
)
def test_what_is_said(name, status, said):
    if name.endswith("xlsx"):
        pytest.importorskip("openpyxl")
    ran = run("show", SAVED / name)
    assert ran.status == status and said in ran.err


def test_saved_files():
    for name in ("text_h.fods", "bom.fods"):
        assert pyzrl.read_grid(SAVED / name) == grid_of("* * a / * a *")
    assert [pyzrl.read_grid(SAVED / name).rows for name in ("padded.xz", "padend.xz")] == [3, 2]
    pytest.importorskip("openpyxl")
    matrix = pyzrl.read_grid(SAVED / "ones_and_blanks.xlsx", read_as="matrix")
    assert matrix == grid_of("* * * . / * . . * / . * . * / . . * *")


@pytest.mark.parametrize(
    ("sheet", "note"),
    [
        (row(STAR, STAR) + row(STAR, attributes='table:visibility="filter"'), "hidden row 2 is"),
        (f'<table:table-row-group table:display="false">{ROWS}</table:table-row-group>', "hidden rows 1, 2 are"),
        (f'<table:table-column/><table:table-column table:visibility="collapse"/>{ROWS}', "hidden column B is"),
        (row(cell("My grid", 'table:number-columns-spanned="2"'), "<table:covered-table-cell/>") + ROWS, "a title"),
    ],
)
def test_read_with_a_note(sheet, note, read):
    grid = read(sheet)
    assert grid == SQUARE and any(note in said for said in grid.notes)


def test_comments_and_what_is_hidden_elsewhere_do_not_count(read):
    comment = "<office:annotation><text:p>why?</text:p></office:annotation>"
    listed = "<table:table-cell><text:list><text:list-item><text:p>*</text:p></text:list-item></text:list>"
    sheet = row(cell("*" + comment), listed + "</table:table-cell>") + row(STAR, cell("", inside=comment))
    grid = read(sheet + row(attributes='table:visibility="collapse" table:number-rows-repeated="1000000"'))
    assert (grid, grid.notes) == (SQUARE, ())


def test_an_error_spoils_only_its_own_sheet(read):
    spoilt = row(cell("1", 'office:value="1"'), cell("#DIV/0!", 'office:value="0" table:formula="of:=1/0"'))
    assert read(spoilt, ROWS, pick=2) == SQUARE
    with pytest.raises(pyzrl.InputError, match="cell B1: a formula gives the error"):
        read(spoilt, ROWS, pick=1)


@pytest.mark.parametrize("text", ["*,Err:502\nErr:502,*\n", "*;*\n#¡DIV/0!;*\n*;*\n"])
def test_an_error_value_in_csv_is_refused(text, tmp_path):
    (tmp_path / "g").write_text(text, encoding="utf-8")
    assert run("show", tmp_path / "g").status == 2


def test_excel(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    sheet, path = book.active, tmp_path / "g.xlsx"
    for cells in (["My grid"], ["*", "*"], ["*"]):
        sheet.append(cells)
    sheet.merge_cells("A1:B1")
    sheet.column_dimensions["B"].hidden = True
    book.save(path)
    assert pyzrl.read_grid(path) == SQUARE and "hidden column B" in run("show", path).err
    sheet.merge_cells("B2:B3")
    book.save(path)
    assert "B2:B3 are merged" in run("show", path).err
    sheet["A3"] = "#N/A"
    book.save(path)
    assert "cell A3: a formula gives the error '#N/A'" in run("show", path).err


def test_lack_of_memory_is_not_called_damage(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(ods, "iterparse", fail)
    assert "out of memory" in run("show", SAVED / "text_h.fods").err


@pytest.mark.slow
def test_the_largest_sheet_needs_little_memory(tmp_path):
    line = row(*[cell("*", 'office:value-type="string"'), cell(".", 'office:value-type="string"')] * 500)
    with zipfile.ZipFile(tmp_path / "g.ods", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("META-INF/manifest.xml", "")
        book.writestr("content.xml", document(line * 1000))
    ran = spawn_within(400, "pyzrl", "show", tmp_path / "g.ods")
    assert ran.status == 0 and ran.out.count("*") == 500_000


@pytest.mark.parametrize("line", ["01" * 2500, "0 1 " * 2500], ids=["packed", "spaced"])
@pytest.mark.slow
def test_a_huge_matrix_is_refused_in_little_memory(line, tmp_path):
    (tmp_path / "g").write_bytes(gzip.compress(f"{line}\n".encode() * 5000, 1))
    ran = spawn_within(400, "pyzrl", "show", tmp_path / "g")
    assert ran.status == 2 and "too large" in ran.err
