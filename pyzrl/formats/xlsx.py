"""Excel workbooks, with the extra `xlsx`."""

import io
import re
import warnings
from typing import Any
from zipfile import ZipFile

from pyzrl.formats.layout import MOST_READ, Drawn, Line, Reading, grid_in, pick_one
from pyzrl.model.grid import MAX_CELLS
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["looks_like", "read"]

_LARGEST_UNPACKED = 100 << 20
_TEXT_WITHOUT_VALUE = re.compile(rb'<c r="(\w+)"[^<>]* t="str"[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)</c>')


def looks_like(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def _lines(values: Any, formulas: Any) -> tuple[list[Line], int]:
    """The rows of a sheet, and how many values they hold."""
    rows: list[list[str]] = []
    width = count = 0
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # the size that a sheet states may be stale, and would cut rows off
    for cells, typed in zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True):
        shown = [cell.value for cell in cells]
        width = max(width, len(shown))
        if (len(rows) + 1) * (width + 1) > 3 * MAX_CELLS:
            raise TooLarge(f"the sheet {values.title!r} is too large: the limit is {MAX_CELLS:,} cells")
        # A formula that gives "" has no value either, but it has the type of text.
        if any(x.value is None and x.data_type != "str" and f is not None for x, f in zip(cells, typed, strict=True)):
            raise InputError(f"sheet {values.title!r}, row {len(rows) + 1}: a formula has no saved value")
        count += len(shown) - shown.count(None)
        rows.append(["" if value is None else str(value) for value in shown])
    return [Line(k, row + [""] * (width - len(row))) for k, row in enumerate(rows, 1)], count


def _values_stored(archive: ZipFile) -> int:
    """How many cells of the workbook hold something. An archive that unpacks to too much is refused."""
    if sum(member.file_size for member in archive.infolist()) > _LARGEST_UNPACKED:
        raise TooLarge(f"too large: the workbook unpacks to over {_LARGEST_UNPACKED >> 20} MiB")
    sheets = [archive.read(name) for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name)]
    for sheet in sheets:
        if unsaved := _TEXT_WITHOUT_VALUE.search(sheet):
            raise InputError(f"cell {unsaved[1].decode()}: a formula has no saved value")
    count = sum(len(re.findall(rb"<v>[^<]|<is><t[^>/]*>[^<]", sheet)) for sheet in sheets)
    if count > MOST_READ:
        raise TooLarge(f"too large: the limit is {MAX_CELLS:,} cells")
    return count


def read(data: bytes, reading: Reading) -> Drawn:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InputError("reading .xlsx needs an extra: pip install '.[xlsx]', or save the sheet as CSV") from None
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            stored = _values_stored(archive)
        with warnings.catch_warnings(action="ignore"):
            books = [
                load_workbook(io.BytesIO(data), read_only=True, data_only=shown).worksheets for shown in (True, False)
            ]
            sheets = [
                (f"sheet {values.title!r}", *_lines(values, formulas)) for values, formulas in zip(*books, strict=True)
            ]
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise InputError(f"not a readable .xlsx workbook: {error}") from None
    if sum(count for _, _, count in sheets) < stored:
        raise InputError("some cells would be lost, perhaps being stored out of order; save the workbook again")
    used = [(name, lines) for name, lines, _ in sheets if any(any(line.cells) for line in lines)]
    return pick_one(used, lambda lines: grid_in(lines, reading), reading, "sheet")
