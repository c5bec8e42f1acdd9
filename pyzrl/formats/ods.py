"""LibreOffice's spreadsheets, .ods and .fods. Only what the cells show is read."""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from pyzrl.formats.layout import Drawn, Line, Reading, grid_in, pick_one
from pyzrl.model.grid import MAX_CELLS
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["looks_like", "read"]

_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_LARGEST_UNPACKED = 100 << 20
_OFFICE, _TABLE, _TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{x}:1.0}}" for x in ("office", "table", "text"))
_ROW_GROUPS = {_TABLE + name for name in ("table-rows", "table-header-rows", "table-row-group")}


def looks_like(data: bytes) -> bool:
    if data.startswith(b"PK\x03\x04"):
        return _TYPE in data[:200] or (b"META-INF/manifest.xml" in data and b"content.xml" in data)
    return data.startswith(b"<?xml") and _TYPE in data[:10_000]


def _content(data: bytes) -> bytes:
    if not data.startswith(b"PK"):
        return data
    with ZipFile(io.BytesIO(data)) as archive:
        if archive.getinfo("content.xml").file_size > _LARGEST_UNPACKED:
            raise TooLarge(f"too large: the workbook unpacks to over {_LARGEST_UNPACKED >> 20} MiB")
        return archive.read("content.xml")


def _rows(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag == _TABLE + "table-row":
            yield child
        elif child.tag in _ROW_GROUPS:
            yield from _rows(child)


def _shown(element: Element) -> str:
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " "
    return (element.text or "") + "".join(_shown(child) + (child.tail or "") for child in element)


def _value(cell: Element, place: str) -> str:
    paragraphs = cell.findall(_TEXT + "p")  # not those of a comment, which lie deeper
    for kind in ("value", "boolean-value"):
        if (value := cell.get(_OFFICE + kind)) is not None:
            return value
    if cell.get(_TABLE + "formula") and not paragraphs and cell.get(_OFFICE + "value-type") not in ("string", "void"):
        raise InputError(f"{place}: a formula has no saved value")
    return " ".join(map(_shown, paragraphs)) or cell.get(_OFFICE + "string-value", "")


def _repeats(element: Element, what: str) -> int:
    if (times := int(element.get(f"{_TABLE}number-{what}-repeated", 1))) < 1:
        raise ValueError(f"{what} are repeated {times} times")
    return times


def _lines(sheet: Element, name: str) -> list[Line]:
    """Blank cells are stored as long runs up to the sheet's edge, so a run is built only once something follows it."""
    too_large = TooLarge(f"the {name} is too large: the limit is {MAX_CELLS:,} cells")
    rows: list[list[str]] = []
    height = width = 0
    for row in _rows(sheet):
        cells: list[str] = []
        column, copies = 0, _repeats(row, "rows")
        for cell in row:
            times = _repeats(cell, "columns")
            if value := _value(cell, f"{name}, row {height + 1}"):
                width = max(width, column + times)
                if (height + copies) * (width + 1) > 3 * MAX_CELLS:
                    raise too_large
                cells += [""] * (column - len(cells)) + [value] * times
            column += times
        if cells:
            rows += [[]] * (height - len(rows)) + [cells] * copies
        height += copies
    return [Line(k, row + [""] * (width - len(row))) for k, row in enumerate(rows, 1)]


def read(data: bytes, reading: Reading) -> Drawn:
    try:
        tables = fromstring(_content(data)).findall(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
        names = [f"sheet {table.get(_TABLE + 'name')!r}" for table in tables]
        sheets = [(name, _lines(table, name)) for name, table in zip(names, tables, strict=True)]
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise InputError(f"not a readable .ods workbook: {error}") from None
    return pick_one([sheet for sheet in sheets if sheet[1]], lambda lines: grid_in(lines, reading), reading, "sheet")
