"""CSV and TSV as Excel and pandas save them."""

import csv
import re

from pyzrl.formats.layout import Drawn, Line, Reading, Verbatim, grid_in, within_limit
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["delimiters", "read", "write"]

_DECLARED = re.compile(r'\A"?sep=([,;\t|])"?[,;\t]*\n', re.IGNORECASE)
# But #N/A, in any language, is a cell that Excel spoilt.
_COMMENT = re.compile(r"(?:^|[ \t])#(?![¡¿]?(?:[A-Z\u00c0-\u00de\u0400-\u042f][/0_]*){2,}[!?]?[,;\t]).*")
_PLAIN = re.compile(r"[*.]|[1-9][0-9]{0,8}|[A-Za-z]_[0-9]+")


def delimiters(text: str) -> list[str]:
    """The characters that may separate the cells, the likeliest first."""
    if declared := _DECLARED.match(text):
        return [declared[1]]
    lines = [bare for line in text.split("\n") if (bare := _COMMENT.sub("", line)).strip(" ")]
    lines = [re.sub(r'"[^"]*"', "", line) for line in lines]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;,|"}
    return sorted((mark for mark in counts if 2 * counts[mark] >= len(lines) > 0), key=lambda mark: -counts[mark])


def read(text: str, reading: Reading, delimiter: str) -> Drawn:
    lines = [_COMMENT.sub("", line) for line in _DECLARED.sub("\n", text, 1).split("\n")]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        rows = within_limit(
            Line(reader.line_num, [Verbatim(cell[1:]) if cell[:1] == "'" else cell for cell in cells])
            for cells in reader
            if len(cells) > 1 or "".join(cells).strip()
        )
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    return grid_in(rows, reading)


def write(grid: Grid) -> str:
    """A name that a spreadsheet could take for a formula, a date or a number gets an apostrophe before it."""

    def cell(entry: str) -> str:
        return entry if _PLAIN.fullmatch(entry) else '"\'{}"'.format(entry.replace('"', '""'))

    end = ",\n" if grid.columns == 1 else "\n"  # without a comma the file would not be known for CSV
    return "".join(",".join(map(cell, row)) + end for row in grid.written())
