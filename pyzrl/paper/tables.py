"""The paper's printed paths as data. `r,s;c,d` is the rectangle on rows r, s and columns c, d."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, decode, read_bytes

__all__ = ["Printed", "Row", "Symbolic", "read_tables"]

#: Two row names and two columns.
Symbolic = tuple[str, str, int, int]

_SHIPPED = Path(__file__).parent.parent / "data" / "tables.tsv"
_HEADER = ["table", "id", "target", "rectangles", "terminal", "ground"]
_TABLES = (
    "resolution",
    "seed-two-two",
    "seed-mixed-one",
    "seed-mixed-long",
    "interior",
    "terminal",
    "prefix",
    "single",
)


class Row(NamedTuple):
    """One printed path."""

    id: str
    target: tuple[str, str]
    rectangles: tuple[Symbolic, ...]
    terminal: tuple[str, str]
    ground: str


Printed = dict[str, list[Row]]


def read_tables(path: StrPath | None) -> Printed:
    """The rows of each table, in their order; by default from the copy that is shipped."""
    path = _SHIPPED if path is None else path
    printed: Printed = {name: [] for name in _TABLES}
    reader = csv.reader(decode(read_bytes(path), str(path)).split("\n"), delimiter="\t")
    try:
        for fields in ([field.strip() for field in line] for line in reader):
            if not any(fields) or fields[0].startswith("#") or [x.lower() for x in fields[:6]] == _HEADER:
                continue
            if len(fields) < len(_HEADER) or any(fields[len(_HEADER) :]):
                raise InputError(f"expected the tab-separated fields {', '.join(_HEADER)}")
            if fields[0] not in printed:
                raise InputError(f"row {fields[1]}: unknown table {fields[0]!r}; expected one of {', '.join(_TABLES)}")
            printed[fields[0]].append(_row(*fields[1:6]))
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: line {reader.line_num}: {error}") from None
    return printed


def _row(name: str, target: str, path: str, terminal: str, ground: str) -> Row:
    rectangles = []
    for text in [] if path == "-" else path.split():
        found = re.fullmatch(r"(\w+),(\w+);([0-9]{1,9}),([0-9]{1,9})", text)
        if not found:
            raise InputError(f"row {name}: {text!r} is not a rectangle r,s;c,d")
        rectangles.append((found[1], found[2], int(found[3]), int(found[4])))
    match target.split(), terminal.split():
        case [x, y], [z, t]:
            return Row(name, (x, y), tuple(rectangles), (z, t), ground)
    raise InputError(f"row {name}: the target and the terminal are two labels each")
