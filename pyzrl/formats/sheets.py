"""What the formats of workbooks share: the limit, and cells that are merged, hidden or in error."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import errors

from pyzrl.formats.layout import Drawn, Line, Reading, annotated, grid_in, pick_one, without_title
from pyzrl.model.grid import MAX_CELLS
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["Area", "Sheet", "Workbook", "opening", "require_small_content"]

_LARGEST_UNPACKED = 256 << 20  # LibreOffice takes about 130 bytes for a cell
_MOST_SPANNED = 3 * MAX_CELLS  # with room for numbering and padding
_MOST_NAMED = 8


def _letters(column: int) -> str:
    """
    >>> _letters(28)
    'AB'
    """
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column > 0 else ""


class Area(NamedTuple):
    """A rectangle of cells, counted from 1."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{_letters(self.left)}{self.top}:{_letters(self.right)}{self.bottom}"

    def meets(self, other: "Area") -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right


@dataclass
class Sheet:
    """The values of a sheet, and whatever makes it look different from them."""

    name: str
    is_hidden: bool = False
    has_drawings: bool = False
    rows: list[list[str]] = field(default_factory=list)  # of any lengths
    width: int = 0
    merged: list[Area] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    fault: str = ""

    def __str__(self) -> str:
        return f"{'hidden ' * self.is_hidden}sheet {self.name!r}"

    def spoil(self, row: int, column: int, cause: str) -> None:
        """The sheet is refused if it is the one to be read. Another sheet may still be picked."""
        self.fault = self.fault or f"{self}, cell {_letters(column)}{row}: {cause}"

    def grid(self, reading: Reading) -> Drawn:
        if self.fault:
            raise InputError(self.fault)
        lines = [Line(k, row + [""] * (self.width - len(row))) for k, row in enumerate(self.rows, 1)]
        used = self._used(lines, reading)
        if merged := next((area for area in self.merged if area.meets(used)), None):
            raise InputError(f"{self}: the cells {merged} are merged; unmerge them, and give each cell its own entry")
        return annotated(grid_in(lines, reading), *self._notes(used))

    def _used(self, lines: list[Line], reading: Reading) -> Area:
        """Where the grid lies. A title above it may well be merged."""
        body = without_title(lines, [])
        filled = [line for line in body if any(line.cells)]
        if reading.blank == "holes" or not filled:
            return Area(body[0].number, 1, len(lines), self.width)
        columns = {c for line in filled for c, cell in enumerate(line.cells, 1) if cell}
        return Area(filled[0].number, min(columns), filled[-1].number, max(columns))

    def _notes(self, used: Area) -> Iterator[str]:
        for noun, runs, first, last, name in (
            ("row", self.hidden_rows, used.top, used.bottom, str),
            ("column", self.hidden_columns, used.left, used.right, _letters),
        ):
            inside = (range(max(run.start, first), min(run.stop, last + 1))[: _MOST_NAMED + 1] for run in runs)
            if hidden := sorted({k for run in inside for k in run}):
                named = ", ".join(map(name, hidden[:_MOST_NAMED])) + ", ..." * (len(hidden) > _MOST_NAMED)
                subject = f"{noun}s {named} are" if len(hidden) > 1 else f"{noun} {named} is"
                yield f"{self}: the hidden {subject} read like any other; delete what is no part of the grid"
        if self.is_hidden:
            yield f"the grid is that of the {self}"
        if self.has_drawings:
            yield f"{self}: pictures and shapes are passed over"


class Workbook:
    """The sheets that have been read so far."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._spanned = 0

    def require_room(self, height: int, width: int) -> None:
        """Refuse a further sheet of this size before it is built. The limit counts all sheets together."""
        if self._spanned + height * (width + 1) > _MOST_SPANNED:
            raise TooLarge(
                f"the workbook is too large: the limit is {MAX_CELLS:,} cells for a grid, and {_MOST_SPANNED:,} "
                "for all sheets together, with their blank cells"
            )

    def add(self, sheet: Sheet) -> None:
        self._spanned += len(sheet.rows) * (sheet.width + 1)
        if sheet.fault or any(map(any, sheet.rows)):
            self.sheets.append(sheet)

    def grid(self, reading: Reading) -> Drawn:
        named = [(str(sheet), sheet) for sheet in self.sheets]
        return pick_one(named, lambda sheet: sheet.grid(reading), reading, "sheet")


def require_small_content(size: int) -> None:
    if size > _LARGEST_UNPACKED:
        raise TooLarge(f"too large: the workbook unpacks to over {_LARGEST_UNPACKED >> 20} MiB")


@contextmanager
def opening(ending: str) -> Iterator[None]:
    """A damaged archive fails in many ways. Lack of memory is not one of them."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, ParseError) and error.code == errors.codes[errors.XML_ERROR_NO_MEMORY]:
            raise MemoryError from None
        raise InputError(f"not a readable {ending} workbook: {str(error) or type(error).__name__}") from None
