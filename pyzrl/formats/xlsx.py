"""Excel workbooks, with the extra `xlsx`. openpyxl gives the values; what it leaves out is taken from the XML."""

import io
import sys
import warnings
from typing import IO, Any
from xml.parsers.expat import ParserCreate
from zipfile import ZipFile

from pyzrl.formats.sheets import Area, Sheet, Workbook, opening, require_small_content
from pyzrl.runtime.errors import InputError

__all__ = ["looks_like", "read"]

_STRICT = b"purl.oclc.org/ooxml"
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main "
_CELL, _VALUE, _TEXT, _FORMULA, _ROW, _COLUMN, _MERGED, _DRAWING = (
    _MAIN + tag for tag in ("c", "v", "t", "f", "row", "col", "mergeCell", "drawing")
)


def looks_like(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def _is_hidden(attributes: dict[str, str], extent: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(extent, 1)) == 0


class _Survey:
    """One pass through a sheet's XML, for merged, hidden and faulty cells and for the number of values."""

    def __init__(self, book: Workbook, sheet: Sheet, content: IO[bytes]) -> None:
        self.book, self.sheet = book, sheet
        self.values = self.cells = self.row = self.column = 0
        self.cell: dict[str, str] = {}  # the attributes of the latest cell
        self.tags: list[str] = []  # the elements that have started since
        self.text = ""
        parser = ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        parser.ParseFile(content)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == _CELL:
            self.cell, self.tags, self.text = attributes, [], ""
            self.column += 1
        elif tag in (_VALUE, _TEXT, _FORMULA):
            self.tags.append(tag)
        elif tag == _ROW:
            self.row, self.column = int(float(attributes.get("r", self.row + 1))), 0
            self.book.require_room(1, self.cells)
            self.sheet.hidden_rows += [range(self.row, self.row + 1)] * _is_hidden(attributes, "ht")
        elif tag == _COLUMN and _is_hidden(attributes, "width"):
            self.sheet.hidden_columns.append(range(int(attributes["min"]), int(attributes["max"]) + 1))
        elif tag == _MERGED:
            self.sheet.merged.append(_area(attributes["ref"]))
        elif tag == _DRAWING:
            self.sheet.has_drawings = True

    def _characters(self, text: str) -> None:
        if self.tags and self.tags[-1] != _FORMULA:
            self.text = self.text or text.strip()

    def _end(self, tag: str) -> None:
        if tag != _CELL:
            return
        self.cells += 1
        self.values += bool(self.text)
        kind = self.cell.get("t")
        if kind == "e":
            self._spoil(f"a formula gives the error {self.text!r:.40}")
        # A formula that gives "" has an empty value, of the type of text.
        elif _FORMULA in self.tags and not self.text and not (kind == "str" and _VALUE in self.tags):
            self._spoil("a formula has no saved value")

    def _spoil(self, cause: str) -> None:
        row, column = _area(self.cell["r"])[:2] if "r" in self.cell else (self.row, self.column)
        self.sheet.spoil(row, column, cause)


def _area(reference: str) -> Area:
    from openpyxl.worksheet.cell_range import CellRange

    cells = CellRange(reference)
    return Area(cells.min_row, cells.min_col, cells.max_row, cells.max_col)


def _read_values(book: Workbook, sheet: Sheet, source: Any) -> int:
    """Returns how many cells hold something."""
    count = 0
    source.reset_dimensions()  # the size that a sheet states may be stale, and would cut rows off
    for values in source.iter_rows(values_only=True):
        sheet.width = max(sheet.width, len(values))
        book.require_room(len(sheet.rows) + 1, sheet.width)
        count += len(values) - values.count(None)
        sheet.rows.append(["" if value is None else sys.intern(str(value)) for value in values])
    return count


def _require_usual_form(archive: ZipFile) -> None:
    require_small_content(sum(member.file_size for member in archive.infolist()))
    names = archive.namelist()
    if "xl/workbook.bin" in names:
        raise InputError("an Excel Binary Workbook (.xlsb) cannot be read; save it as .xlsx or as CSV")
    if "_rels/.rels" not in names or "word/document.xml" in names:
        raise InputError("this zip archive is no .xlsx or .ods workbook; save the grid as text or as CSV")
    if any(_STRICT in archive.read(name) for name in ("_rels/.rels", "xl/workbook.xml") if name in names):
        raise InputError('a workbook in Strict OOXML cannot be read; save it as "Excel Workbook (.xlsx)" or as CSV')


def read(data: bytes) -> Workbook:
    book = Workbook()
    with opening(".xlsx"), ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
        _require_usual_form(archive)
        try:
            from openpyxl.reader.excel import ExcelReader
        except ImportError:
            raise InputError("reading .xlsx needs an extra: pip install '.[xlsx]', or save the sheet as CSV") from None
        reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True)
        reader.read()
        for entry, relation in reader.parser.find_sheets():
            if "chartsheet" in relation.Type:
                continue
            sheet = Sheet(entry.name, is_hidden=entry.state in ("hidden", "veryHidden"))
            with archive.open(relation.target) as content:
                stored = _Survey(book, sheet, content).values
            if _read_values(book, sheet, reader.wb[entry.name]) < stored:
                raise InputError("some cells would be lost, perhaps being stored out of order; save the workbook again")
            book.add(sheet)
    return book
