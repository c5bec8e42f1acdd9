"""Excel workbooks, with the extra `xlsx`."""

import io
import warnings
from typing import Any

from pyzrl.formats.layout import Line, Reading, grid_in, pick_one
from pyzrl.model.grid import MAX_CELLS, Grid
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["looks_like", "read"]


def looks_like(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def _lines(values: Any, formulas: Any) -> list[Line]:
    rows: list[list[str]] = []
    cells = 0
    for shown, typed in zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True):
        if (cells := cells + len(shown) + 1) > 3 * MAX_CELLS:
            raise TooLarge(f"the sheet {values.title!r} is too large: the limit is {MAX_CELLS:,} cells")
        if any(value is None and formula is not None for value, formula in zip(shown, typed, strict=True)):
            raise InputError(f"sheet {values.title!r}, row {len(rows) + 1}: a formula has no saved value")
        rows.append(["" if value is None else str(value) for value in shown])
    width = max(map(len, rows), default=0)
    return [Line(k, row + [""] * (width - len(row))) for k, row in enumerate(rows, 1)]


def read(data: bytes, reading: Reading) -> Grid:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise InputError("reading .xlsx needs an extra: pip install '.[xlsx]', or save the sheet as CSV") from None
    try:
        with warnings.catch_warnings(action="ignore"):
            books = [
                load_workbook(io.BytesIO(data), read_only=True, data_only=shown).worksheets for shown in (True, False)
            ]
            sheets = [
                (f"sheet {values.title!r}", _lines(values, formulas)) for values, formulas in zip(*books, strict=True)
            ]
    except InputError:
        raise
    except Exception as error:  # a damaged archive fails in many ways
        raise InputError(f"not a readable .xlsx workbook: {error}") from None
    used = [(name, lines) for name, lines in sheets if any(any(line.cells) for line in lines)]
    return pick_one(used, lambda lines: grid_in(lines, reading), reading, "sheet")
