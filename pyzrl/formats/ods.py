"""LibreOffice's spreadsheets, .ods and .fods. The XML is far larger than the grid, so it is read in pieces."""

import io
import re
import sys
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from pyzrl.formats.sheets import Area, Sheet, Workbook, opening, require_small_content

__all__ = ["looks_like", "read"]

_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_OFFICE, _TABLE, _TEXT, _STYLE, _DRAWING = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style", "drawing")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_COVERED, _ROW, _COLUMN = (_TABLE + name for name in ("covered-table-cell", "table-row", "table-column"))
_CELLS = {_TABLE + "table-cell", _COVERED}
_PARAGRAPHS = {_TEXT + "p", _TEXT + "h"}
_BLANKS = {_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"}
_VALUE, _TRUTH, _FORMULA = _OFFICE + "value", _OFFICE + "boolean-value", _TABLE + "formula"
_UNSHOWN_VALUES = [_OFFICE + kind for kind in ("string-value", "date-value", "time-value")]
_SPANS = [_TABLE + "number-rows-spanned", _TABLE + "number-columns-spanned"]
_ROWS_REPEATED, _COLUMNS_REPEATED = (f"{_TABLE}number-{what}-repeated" for what in ("rows", "columns"))
_ERROR = re.compile(r"#[^#\s]+|\w+ ?:5[0-9][0-9]")

Events = Iterator[tuple[str, Element]]


def looks_like(data: bytes) -> bool:
    if data.startswith(b"PK\x03\x04"):
        return _TYPE in data[:200] or (b"META-INF/manifest.xml" in data and b"content.xml" in data)
    start = data[:20_000].replace(b"\0", b"")  # it may be UTF-16
    return start.lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n").startswith(b"<") and _TYPE in start


def _content(data: bytes) -> IO[bytes]:
    if not data.startswith(b"PK"):
        return io.BytesIO(data)
    archive = ZipFile(io.BytesIO(data))
    require_small_content(archive.getinfo("content.xml").file_size)
    return archive.open("content.xml")


def _children(events: Events, parent: Element) -> Iterator[Element]:
    """Each child as it starts. The caller must go through it, or `_finish` it; then it is forgotten."""
    for event, element in events:
        if event == "end":
            return
        yield element
        del parent[:]


def _finish(events: Events, element: Element) -> None:
    for _, reached in events:
        if reached is element:
            return


def _shown(element: Element) -> str:
    if element.tag in _BLANKS:
        return " "
    if not element.tag.startswith(_TEXT) or element.tag == _TEXT + "note":  # a comment, a shape or a footnote
        return ""
    return (element.text or "") + "".join([_shown(child) + (child.tail or "") for child in element])


def _paragraphs(parent: Element) -> Iterator[str]:
    for child in parent:
        if child.tag in _PARAGRAPHS:
            yield _shown(child)
        elif child.tag.startswith(_TEXT):  # a list or a section
            yield from _paragraphs(child)


def _count(element: Element, attribute: str) -> int:
    if (times := int(element.get(attribute, 1))) < 1:
        raise ValueError(f"{attribute.removeprefix(_TABLE)} is {times}")
    return times


class _SheetReader:
    def __init__(self, events: Events, book: Workbook, sheet: Sheet) -> None:
        self.events, self.book, self.sheet = events, book, sheet
        self.height = self.columns_described = 0

    def read_group(self, group: Element, is_folded: bool = False) -> None:
        """The sheet itself, or some of its rows or columns."""
        for child in _children(self.events, group):
            is_hidden = is_folded or child.get(_TABLE + "visibility") in ("collapse", "filter")
            if child.tag == _ROW:
                first = self.height + 1
                self._read_row(child)
                self.sheet.hidden_rows += [range(first, self.height + 1)] * is_hidden
            elif child.tag == _COLUMN:
                first = self.columns_described + 1
                self.columns_described += _count(child, _COLUMNS_REPEATED)
                self.sheet.hidden_columns += [range(first, self.columns_described + 1)] * is_hidden
                _finish(self.events, child)
            elif child.tag.startswith(_TABLE + "table-"):
                self.read_group(child, is_folded or child.get(_TABLE + "display") == "false")
            else:
                self.sheet.has_drawings |= child.tag == _TABLE + "shapes"
                _finish(self.events, child)

    def _read_row(self, row: Element) -> None:
        """Blank cells are stored as long runs up to the sheet's edge, so a run is built only if something follows."""
        sheet, top, bottom = self.sheet, self.height + 1, self.height + _count(row, _ROWS_REPEATED)
        cells: list[str] = []
        right = 0
        for cell in _children(self.events, row):
            _finish(self.events, cell)
            if cell.tag not in _CELLS:
                continue
            left, right = right + 1, right + _count(cell, _COLUMNS_REPEATED)
            value = self._value(cell, top, left)
            down, across = _count(cell, _SPANS[0]) - 1, _count(cell, _SPANS[1]) - 1
            if down or across or (value and cell.tag == _COVERED):
                sheet.merged.append(Area(top, left, bottom + down, right + across))
            if value:
                sheet.width = max(sheet.width, right)
                self.book.require_room(bottom, sheet.width)
                cells += [""] * (left - 1 - len(cells)) + [sys.intern(value)] * (right - left + 1)
        if cells:
            sheet.rows += [[]] * (self.height - len(sheet.rows)) + [cells] * (bottom - self.height)
        self.height = bottom

    def _value(self, cell: Element, row: int, column: int) -> str:
        paragraphs = list(_paragraphs(cell))
        shown, formula = " ".join(paragraphs), cell.get(_FORMULA)
        for child in cell:
            self.sheet.has_drawings |= child.tag.startswith(_DRAWING)
        # Some programs store an error as the number 0, and only the text shows it.
        if cell.get(_CALC_TYPE) == "error" or (formula and _ERROR.fullmatch(shown)):
            self.sheet.spoil(row, column, f"a formula gives the error {shown!r:.40}")
        if value := cell.get(_VALUE) or cell.get(_TRUTH) or shown:
            return value
        if formula and not paragraphs and cell.get(_OFFICE + "value-type") not in ("string", "void"):
            self.sheet.spoil(row, column, "a formula has no saved value")
        return next(filter(None, map(cell.get, _UNSHOWN_VALUES)), "")


def read(data: bytes) -> Workbook:
    book, hidden_styles = Workbook(), set()
    with opening(".ods"), _content(data) as content:
        events: Events = iterparse(content, ("start", "end"))
        for event, element in events:
            if event == "end" and element.tag == _STYLE + "style":
                if any(child.get(_TABLE + "display") == "false" for child in element):
                    hidden_styles.add(element.get(_STYLE + "name", ""))
            elif event == "start" and element.tag == _OFFICE + "spreadsheet":
                for child in _children(events, element):
                    if child.tag == _TABLE + "table":
                        sheet = Sheet(child.get(_TABLE + "name", ""), child.get(_TABLE + "style-name") in hidden_styles)
                        _SheetReader(events, book, sheet).read_group(child)
                        book.add(sheet)
                    else:
                        _finish(events, child)
    return book
