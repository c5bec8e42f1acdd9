"""Find the grid in a table of cells: past a title, row and column numbers, and blank padding.

Every possible reading is tried. If only one is a valid grid, that is the grid. Whatever had to be assumed
goes into the grid's notes, with the option that says otherwise.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import NamedTuple, TypeVar

from pyzrl.formats import doubts, indices, matrices
from pyzrl.formats.cells import UNKNOWN, Line, Verbatim
from pyzrl.formats.families import are_row_labels, marked_by_labels, require_labels_agree
from pyzrl.formats.headings import (
    ONE_OR_HOLE,
    USUAL_CORNER,
    counts_up,
    first_column,
    matrix_headings,
    may_be_corner,
    numberings,
)
from pyzrl.model.board import HOLE
from pyzrl.model.family import Family, has_index, structure_of
from pyzrl.model.grid import MAX_CELLS, SIGNS, Grid, board_of
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = [
    "BLANKS",
    "MOST_READ",
    "NUMBERS",
    "UNKNOWN",
    "Drawn",
    "Line",
    "Reading",
    "Verbatim",
    "annotated",
    "grid_in",
    "pick_one",
    "within_limit",
    "without_title",
]

Drawn = Grid | Family
D = TypeVar("D", Grid, Drawn)
T = TypeVar("T")
NUMBERS = ("none", "rows", "columns", "both")
BLANKS = ("holes", "padding")

MOST_READ = 2 * MAX_CELLS + 1000  # a grid of one column has as many row numbers as cells

_HOLES = dict.fromkeys("\u00b7\u22c5\u2205\u2300", HOLE)
_NUMBERED = {"both": "row and column are", "rows": "column is", "columns": "row is"}
_MISSING = {"nan", "na", "n/a", "<na>", "none", "null"}
_ERROR_VALUE = re.compile(r"(?:Err|Error|Errore|Fehler):5[0-9][0-9]")  # LibreOffice's; the others have a #
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u2060\ufeff\ufe0e\ufe0f\u00ad"))


class Reading(NamedTuple):
    """What the user has said about a file; None leaves it to the content."""

    numbers: str | None = None
    blank: str | None = None
    pick: int | None = None
    base: int | None = None
    size: tuple[int, int] | None = None
    family: bool | None = None  # whether names with an index make the table a family
    matrix: bool = False  # whether the table is a 0/1 matrix
    gaps: bool = False  # whether blanks and dots in that matrix are zeros


def annotated(drawn: D, *notes: str, criterion: str | None = None) -> D:
    """The same grid or family with more notes, and perhaps with the criterion that its file names."""
    noted = copy(drawn)
    vars(noted).update(notes=tuple(dict.fromkeys((*drawn.notes, *notes))))
    if criterion is not None:
        vars(noted).update(criterion=criterion)
    return noted


def within_limit(lines: Iterable[Line]) -> list[Line]:
    """The lines of a table; one that is too large is refused before the rest of it is built."""
    table, cells = [], 0
    for line in lines:
        table.append(line)
        cells += len(line.cells)
        if cells > MOST_READ or len(table) > MAX_CELLS + 1000:
            raise TooLarge(f"line {line.number}: too large: the limit is {MAX_CELLS:,} cells")
    return table


def pick_one(tables: Sequence[tuple[str, T]], read: Callable[[T], D], reading: Reading, noun: str) -> D:
    """The grid in the only table of a file, or in the one that was picked; else a list of them."""
    if len(tables) == 1 and reading.pick in (None, 1):
        return read(tables[0][1])
    if reading.pick is not None and 1 <= reading.pick <= len(tables):
        return read(tables[reading.pick - 1][1])
    if not tables:
        raise InputError(f"there is no {noun} here")
    listing = []
    for k, (place, table) in enumerate(tables[:60], 1):
        try:
            grid = read(table)
            what = (
                f"a {grid.rows} x {grid.columns} grid with total {grid.total}" if isinstance(grid, Grid) else "a family"
            )
            listing.append(f"\n  {k}. {place}: {what}")
        except InputError as error:
            listing.append(f"\n  {k}. {place}: not a grid ({str(error).partition(';')[0].partition(' (')[0]:.90})")
    raise InputError(f"there are {len(tables)} {noun}s; choose one with --pick N:{''.join(listing)}")


def _tidy(cell: str, line: int, notes: list[str]) -> str:
    cell = indices.without_blanks(cell.translate(_INVISIBLE).strip(), one_cell=True)
    if _ERROR_VALUE.fullmatch(cell):
        raise InputError(f"line {line}: {cell!r} is the error value of a spreadsheet")
    if cell.lower() in _MISSING:
        notes.append(f"{cell} is read as a blank cell")
        return ""
    whole = re.fullmatch(r"([0-9]+)[.,]0+", cell)
    return whole[1] if whole else _HOLES.get(cell) or SIGNS.get(cell, cell)


def _tidied(table: list[Line], notes: list[str]) -> list[Line]:
    """A large table has few distinct cells, so each is looked at once."""
    tidy: dict[str, str] = {}
    for number, cells in table:
        for cell in cells:
            if cell not in tidy and not isinstance(cell, Verbatim):
                tidy[cell] = _tidy(cell, number, notes)
    return [Line(k, [cell if isinstance(cell, Verbatim) else tidy[cell] for cell in cells]) for k, cells in table]


def without_title(lines: list[Line], notes: list[str]) -> list[Line]:
    """A title is a first line with a lone piece of text that can be no part of the grid."""
    counts = Counter(cell for line in lines for cell in line.cells)
    start = 0
    for k, line in enumerate(lines[:-1]):
        match [cell for cell in line.cells if cell]:
            case []:
                continue
            case [text] if (
                counts[text] == 1 and re.search(r"[^\W\d_]{3}|[^\W\d_].*\s", text) and not ONE_OR_HOLE.search(text)
            ):
                notes.append(f"line {line.number} ({text!r:.40}) is read as a title")
                start = k + 1
            case _:
                break
    return lines[start:]


def _without_padding(lines: list[Line], reading: Reading, notes: list[str]) -> list[Line]:
    """Drop rows and columns that are wholly blank, unless they are taken for holes."""
    if reading.blank == "holes":
        return lines
    rows = [k for k, line in enumerate(lines) if any(line.cells)]
    if not rows:
        raise InputError("there is no grid here, only blank cells")
    columns = sorted({c for line in lines for c, cell in enumerate(line.cells) if cell})
    spelt = any(HOLE in line.cells for line in lines) and all(
        cell for k in rows for c in columns for cell in lines[k].cells[c : c + 1]
    )
    # Where holes are spelt out, or rows are numbered, a blank row inside is a spacer; otherwise it is holes.
    first = [cell for k in rows for cell in lines[k].cells[columns[0] :][:1]]
    numbered = len(first) > 2 and (counts_up(first) or counts_up(first[1:]))
    if reading.blank is None and not spelt:
        inside = (0 if numbered else rows[-1] - rows[0] + 1 - len(rows)) + columns[-1] - columns[0] + 1 - len(columns)
        if inside:
            notes.append(f"{inside} blank row(s) or column(s) inside are read as holes; --blank padding drops them")
        rows = rows if numbered else list(range(rows[0], rows[-1] + 1))
        columns = list(range(columns[0], columns[-1] + 1))
    dropped = len(lines) - len(rows) + max(len(line.cells) for line in lines) - len(columns)
    if dropped and reading.blank is None:
        notes.append(f"{dropped} blank row(s) or column(s) are read as padding; --blank holes keeps them")
    return [Line(lines[k].number, [lines[k].cells[c] for c in columns if c < len(lines[k].cells)]) for k in rows]


def _cells(lines: list[Line], numbers: str) -> list[list[str]]:
    body = lines[1:] if numbers in ("both", "columns") else lines
    if not body:
        raise InputError("there is no grid under the column numbers")
    width = len(body[0].cells)
    heading = [lines[0]] if body is not lines and not (numbers == "both" and len(lines[0].cells) == width - 1) else []
    for line in body + heading:
        if len(line.cells) != width:
            raise InputError(f"line {line.number} has {len(line.cells)} cells, but line {body[0].number} has {width}")
    return [[str(cell) or HOLE for cell in line.cells[numbers in ("both", "rows") :]] for line in body]


def _block_of_rows(lines: list[Line], reading: Reading, notes: list[str]) -> Family:
    top, left = lines[0].cells, first_column(lines)
    short = len(lines) > 1 and len(top) == len(lines[1].cells) - 1
    headed = counts_up(top) if short else may_be_corner(top[0], len(top)) and counts_up(top[1:])
    possible = {
        "none": True,
        "both": headed and are_row_labels(left[1:]),
        "rows": are_row_labels(left),
        "columns": counts_up(top),
    }
    errors = []
    for numbers in [reading.numbers] if reading.numbers else [name for name in possible if possible[name]]:
        try:
            rows = _cells(lines, numbers)
            labels = left[-len(rows) :] if numbers in ("both", "rows") else None
            family = Family(marked_by_labels(rows, labels) if labels else rows)
        except InputError as error:
            errors.append(error)
            continue
        if labels:
            require_labels_agree(family, labels)
        if not reading.numbers and numbers != "none" and (numbers != "both" or (not short and top[0])):
            what = _NUMBERED[numbers]
            notes.append(f"the first {what} read as numbering; --numbers none takes all as part of the family")
        return family
    raise errors[min(1, len(errors) - 1)]


def _transposed(lines: list[Line]) -> list[Line]:
    """The columns as lines, or none if the table is ragged. A heading may lack its corner."""
    rows = [line.cells for line in lines]
    if len(rows[0]) == len(rows[-1]) - 1:
        rows[0] = ["", *rows[0]]
    if len(set(map(len, rows))) > 1:
        return []
    return [
        Line(c, [re.sub(r"^a_([0-9]+)_([0-9]+)$", r"a_\2_\1", cell) for cell in column])
        for c, column in enumerate(zip(*rows, strict=True), 1)
    ]


def _in_any_spelling(lines: list[Line], reading: Reading, notes: list[str]) -> Family:
    """The indices are respelt only if they give no family as they stand."""
    try:
        return _block_of_rows(lines, reading, notes)
    except InputError:
        rows, changes = indices.respelt([line.cells for line in lines])
        if not changes:
            raise
    try:
        family = _block_of_rows([Line(x.number, row) for x, row in zip(lines, rows, strict=True)], reading, notes)
    except InputError as error:
        raise type(error)(f"{error} ({'; '.join(changes[:3])})") from None
    notes += changes
    return family


def _family_in(lines: list[Line], reading: Reading, notes: list[str]) -> Family:
    """A block of rows; failing that, a block of columns, if the indices run down the table."""
    try:
        return _in_any_spelling(lines, reading, notes)
    except InputError as error:
        columns, failure = _transposed(lines), error
    most_in_row, most_in_column = (
        max((sum(map(indices.has_letter, line.cells)) for line in table), default=0) for table in (lines, columns)
    )
    if most_in_column < 2:
        raise failure
    turned = "the block is one of columns, so the family is transposed: its rows are the file's columns"
    numbers = {"rows": "columns", "columns": "rows"}.get(reading.numbers or "", reading.numbers)
    try:
        family = _in_any_spelling(columns, reading._replace(numbers=numbers), notes)
    except InputError as error:
        raise type(error)(f"{error} ({turned})") if most_in_column > most_in_row else failure from None
    notes.append(turned)
    return family


def _matrix_in(lines: list[Line], reading: Reading, notes: list[str]) -> Grid:
    """Here a first row or column is a heading only if it cannot be part of the matrix."""
    errors = {}
    for numbers in [reading.numbers] if reading.numbers else matrix_headings(lines):
        body = lines[numbers in ("both", "columns") :]
        rows = [(line.number, matrices.unpacked(line.cells[numbers in ("both", "rows") :])) for line in body]
        try:
            grid = Grid(matrices.signs_of(rows, gaps=reading.gaps) if rows else [])
            if not reading.numbers and numbers in ("both", "columns"):
                _require_heading_fits(lines[0], grid.columns, has_corner=numbers == "both")
        except TooLarge:
            raise
        except InputError as error:
            errors[numbers] = error
            continue
        if not reading.numbers and numbers != "none":
            notes.append(f"the first {_NUMBERED[numbers]} read as numbering or names")
        if not reading.gaps or not any("" in cells for _, cells in rows) or not any("0" in cells for _, cells in rows):
            return annotated(grid, *notes, matrices.NOTE)
        return annotated(grid, *notes, "blank cells are read as 0, although other zeros are written", matrices.NOTE)
    raise errors[next((numbers for numbers in errors if numbers != "none"), "none")]


def _require_heading_fits(heading: Line, columns: int, *, has_corner: bool) -> None:
    if len(heading.cells) not in (columns, columns + has_corner):
        raise InputError(f"line {heading.number} has {len(heading.cells)} headings, but there are {columns} columns")


def _doubts(names: Iterable[str], lines: list[Line]) -> list[str]:
    plain = {cell for line in lines for cell in line.cells if not isinstance(cell, Verbatim)}
    return doubts.about_names(name for name in names if name in plain)


def grid_in(table: Sequence[Line], reading: Reading) -> Drawn:
    """The grid or family in a table whose blank cells are holes. What is a valid grid is taken for one."""
    if not table:
        raise InputError("there is no grid here, only comments and blank lines")
    table = within_limit(table)
    notes: list[str] = []
    lines = _tidied(table, notes)
    lines = _without_padding(without_title(lines, notes), reading, notes)
    if reading.matrix:
        return _matrix_in(lines, reading, notes)
    indexed = reading.family is None and any(has_index(cell) for line in lines for cell in line.cells)
    if not reading.family:
        try:
            grid = _grid_in(lines, reading, notes)
            return annotated(grid, *["read as one grid; --read-as family takes i for an index"] * indexed)
        except InputError:
            linked = reading.family is None and any(indices.has_offset(x) for line in lines for x in line.cells)
            if not indexed and not linked:
                raise
    family = _family_in(lines, reading, notes)
    drawn: Drawn = family
    return annotated(drawn, *notes, *_doubts(structure_of(family).fixed, lines))


def _grid_in(lines: list[Line], reading: Reading, notes: list[str]) -> Grid:
    grids, errors = {}, []
    for numbers in [reading.numbers] if reading.numbers else numberings(lines):
        try:
            grids[numbers] = Grid(_cells(lines, numbers))
        except InputError as error:
            errors.append(error if numbers == "none" else type(error)(f"{error} (read with --numbers {numbers})"))
    if not grids:
        numeric = any(
            sum(map(str.isdigit, cells)) > 0.7 * len(cells) > 1 for cells in (lines[0].cells, first_column(lines))
        )
        if numeric and len(errors) == 1 and not reading.numbers:
            raise type(errors[0])(f"{errors[0]} (numbering must count up from 0 or 1, or be named with --numbers)")
        raise errors[0]
    numbers, grid = next(iter(grids.items()))
    if not reading.numbers and (len(grids) > 1 or numbers in ("rows", "columns")):
        what = _NUMBERED[numbers]
        notes.append(f"the first {what} read as numbering; --numbers none takes all as part of the grid")
    if numbers == "both" and len(lines[0].cells) > grid.columns:
        corner = lines[0].cells[0]
        if corner and not USUAL_CORNER.fullmatch(corner):
            notes.append(f"the corner cell {corner!r:.40} is read as a heading of the row and column numbers")
    names = (re.sub(r"^b_(?=[0-9]+$)", "", label) for label in board_of(grid).halves)
    return annotated(grid, *notes, *_doubts(names, lines))
