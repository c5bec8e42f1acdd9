"""The text form: one row a line, `*` a one-edge, `.` a hole, a name that occurs twice a two-edge."""

import re

from pyzrl.formats import families, indices, matrices
from pyzrl.formats.layout import MOST_READ, Drawn, Line, Reading, Verbatim, annotated, grid_in, within_limit
from pyzrl.model.board import HOLE
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["is_ours", "read", "write"]

VERSION = 1
_HEADER = re.compile(r"\s*#\s*pyzrl grid, format (\w+)")
_RULER = re.compile(r"[\s|+=_\-─═┼│]*[=_\-─═]{3}[\s|+=_\-─═┼│]*")
_TITLE = re.compile(r"[^*.•●◦○∘]*\b[^\W\d_]{3,}\b[^*•●◦○∘]*")


def is_ours(text: str) -> bool:
    """Whether the text starts as `write` starts it, so that every word in it is exactly what it says."""
    return bool(_HEADER.match(text) or families.HEADER.match(text))


def _names_columns(rows: list[Line], text: str) -> bool:
    """Names that leave room for the labels of the rows are no title."""
    line = text.split("\n", rows[0].number)[rows[0].number - 1]
    return (
        line[:1].isspace()
        and len(rows[0].cells) == len(rows[1].cells) - 1
        and len({row.cells[0] for row in rows}) == len(rows)
    )


def read(text: str, reading: Reading) -> Drawn:
    """Also text copied from a PDF, with its numbers, bullets and rulers."""
    if header := families.HEADER.match(text):
        if header[1] != str(families.VERSION):
            raise InputError(f"family format {header[1]} is unknown; this pyzrl reads format {families.VERSION}")
        reading = reading._replace(family=True)
    elif is_ours(text):
        reading = reading._replace(family=bool(reading.family))
    if not _HEADER.match(text):
        text = indices.without_blanks(families.without_range(text))
    rows = within_limit(
        Line(k, row)
        for k, line in enumerate(text.split("\n"), 1)
        if (row := line.partition("#")[0].split(None, MOST_READ))
    )
    if (header := _HEADER.match(text)) and header[1] != str(VERSION):
        raise InputError(f"grid format {header[1]} is unknown; this pyzrl reads format {VERSION}")
    if is_ours(text):
        rows = [Line(k, list(map(Verbatim, row))) for k, row in rows]
        return grid_in(rows, reading._replace(numbers=reading.numbers or "none"))
    rulers = {row.number for row in rows if len(line := " ".join(row.cells)) <= 2000 and _RULER.fullmatch(line)}
    doubtful = [row.number for row in rows if row.number in rulers and len(row.cells) > 1]
    rows = [row for row in rows if row.number not in rulers]
    if (
        len(rows) > 1
        and all(row.cells[1:2] in (["|"], ["│"]) for row in rows[1:])
        and {"|", "│"} & {*rows[0].cells[:2]}
    ):
        rows = [Line(k, [cell for cell in row if cell not in "|│"]) for k, row in rows]
    if (
        len(rows) > 1
        and not (reading.matrix and _names_columns(rows, text))
        and len(title := " ".join(rows[0].cells)) < 200
        and _TITLE.fullmatch(title)
    ):
        # Only words that stand nowhere else: a row of long names is no title.
        words = [word for word in rows[0].cells if re.search(r"[^\W\d_]{3}", word)]
        if len(rows[0].cells) != len(rows[-1].cells) and all(text.count(word) == 1 for word in words):
            rows[0] = Line(rows[0].number, [title])
    drawn = grid_in(rows, reading)
    if reading.matrix and all(HOLE not in row for row in drawn.entries):
        matrices.require_aligned(text)
    return annotated(drawn, *(f"line {k} is read as a ruler" for k in doubtful[:3]))


def write(grid: Grid, *comments: str) -> str:
    """The grid under a line that gives the format's version."""
    lines = [f"pyzrl grid, format {VERSION}", *(line for comment in comments for line in comment.splitlines())]
    return "".join(f"# {line}\n" for line in lines) + f"{grid}\n"
