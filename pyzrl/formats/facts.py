"""A grid as ASP facts, and back."""

import re
from collections.abc import Iterator
from itertools import combinations

from pyzrl.model.board import HOLE
from pyzrl.model.grid import Grid, board_of, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["STRING", "geometry", "lines", "looks_like", "quote", "read", "unquote"]

VERSION = 1
STRING = r'"(?:[^"\\\n]|\\.)*"'
_COMMENT = re.compile(rf"({STRING})|%\*.*?\*%|%(?!\*)[^\n]*", re.DOTALL)
_NUMBER = r"\s*[0-9]{1,9}\s*"
_FACT = re.compile(
    rf"cell\s*\((?P<at>{_NUMBER},{_NUMBER}),\s*(?P<label>{STRING}|hole)\s*\)\s*\.\s*"
    rf"|(?P<geometry>(?:line|rectangle)\s*\((?:{_NUMBER},){{3}}{_NUMBER}\)\s*\.)\s*"
)


def quote(label: str) -> str:
    """A label as an ASP string."""
    return '"' + label.replace("\\", "\\\\").replace('"', '\\"') + '"'


def unquote(string: str) -> str:
    """The label in an ASP string."""
    return re.sub(r"\\(.)", lambda escape: "\n" if escape[1] == "n" else escape[1], string[1:-1])


def geometry(rows: int, columns: int) -> Iterator[str]:
    """The line and rectangle facts of a shape."""
    at = [[f"{r},{c}" for c in range(1, columns + 1)] for r in range(1, rows + 1)]
    for line in (*at, *zip(*at, strict=True)):
        for p, q in combinations(line, 2):
            yield f"line({p},{q})."
    column_pairs = [f"{c},{d}" for c, d in combinations(range(1, columns + 1), 2)] if rows > 1 else []
    for r, s in combinations(range(1, rows + 1), 2):
        for pair in column_pairs:
            yield f"rectangle({r},{s},{pair})."


def lines(grid: Grid) -> Iterator[str]:
    """The facts file, line by line. The geometry covers every position, holes too."""
    board = board_of(grid)
    yield f"% pyzrl facts, format {VERSION}: a {grid.rows} x {grid.columns} grid"
    yield from (f"%   {row}" for row in str(grid).split("\n"))
    yield "% cell(row,column,label); line(row,column,row,column); rectangle(row,row,column,column)."
    yield "% Only the facts count: a cell's label may be changed by hand to another string, or to hole."
    yield ""
    for p, label in enumerate(board.label):
        yield "cell({},{},{}).".format(*board.cell(p), quote(label) if label else "hole")
    yield ""
    yield from geometry(grid.rows, grid.columns)


def looks_like(text: str) -> bool:
    """Whether the text is meant as a facts file."""
    return bool(re.search(r"^[ \t]*(%\s*pyzrl facts|(cell|line|rectangle)\s*\(\s*[0-9]+\s*,.*\)\s*\.)", text, re.M))


def read(text: str) -> Grid:
    """The grid of a facts file, whose lines and rectangles must be those of its cells."""
    version = re.search(r"%\s*pyzrl facts, format (\w+)", text)
    if version and version[1] != str(VERSION):
        raise InputError(f"facts format {version[1]} is unknown; this pyzrl reads format {VERSION}")
    text = _COMMENT.sub(lambda found: found[1] or " " + "\n" * found[0].count("\n"), text)

    def line_of(offset: int) -> str:
        return f"line {text.count(chr(10), 0, offset) + 1}"

    cells: dict[tuple[int, ...], str] = {}
    given: dict[str, int] = {}
    offset = len(text) - len(text.lstrip())
    while offset < len(text):
        fact = _FACT.match(text, offset)
        if not fact:
            found = text[offset : offset + 50].split("\n")[0]
            raise InputError(f"{line_of(offset)}: {found!r} is not a cell, line or rectangle fact")
        if fact["geometry"]:
            given["".join(fact["geometry"].split())] = offset
        else:
            at = tuple(map(int, re.findall("[0-9]+", fact["at"])))
            if fact["label"] != "hole" and unquote(fact["label"]) in ("*", HOLE):
                raise InputError(f'{line_of(offset)}: in facts, write "a_R_C" for * and hole for a dot')
            entry = HOLE if fact["label"] == "hole" else unquote(fact["label"])
            if min(at) < 1 or cells.setdefault(at, entry) != entry:
                cause = "is not counted from 1" if min(at) < 1 else "has two labels"
                raise InputError(f"{line_of(offset)}: cell ({fact['at']}) {cause}")
        offset = fact.end()
    if not cells:
        raise InputError("there is no cell fact")
    rows, columns = map(max, zip(*cells, strict=True))
    require_size(rows, columns)
    try:
        grid = Grid([[cells[r, c] for c in range(1, columns + 1)] for r in range(1, rows + 1)])
    except KeyError as missing:
        raise InputError(f"there is no cell fact for {missing.args[0]}; a hole is cell(R,C,hole)") from None
    mismatch = f"the geometry does not match the {rows} x {columns} cells"
    absent = next((fact for fact in geometry(rows, columns) if given.pop(fact, None) is None), None)
    if absent:
        raise InputError(f"{mismatch}: the fact {absent} is missing")
    for extra, offset in given.items():
        raise InputError(f"{line_of(offset)}: {mismatch}: the fact {extra} does not belong")
    return grid
