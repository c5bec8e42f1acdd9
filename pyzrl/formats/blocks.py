"""A skeleton as rows of column numbers, which is how the blocks of a design are listed."""

import re
from collections.abc import Iterator

from pyzrl.formats.layout import Line, Reading, within_limit
from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["read"]

_NUMBER = re.compile(r"[0-9]{1,9}(?:\.[0-9]{0,20})?(?:e\+?0{0,2}[0-8])?", re.IGNORECASE)  # as NumPy saves it, too
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{3,6}[!?]).*")  # but #DIV/0! is a spreadsheet's cell
_SEPARATORS = re.compile(r"[\s,;\"']+")
_LABEL = re.compile(r"[^\n:=(\[{]{0,20}[:=]")
_INNERMOST = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_NOT_BETWEEN = re.compile(r"[^\s,;.()\[\]{}]+")
_EMPTY_ROW = ["-"]


def _words(text: str) -> list[str]:
    return [word for word in _SEPARATORS.split(text) if word]


def _bracketed_rows(text: str) -> Iterator[Line]:
    """Each innermost pair of brackets is a row, wherever the lines break."""
    if sum(map(text.count, "([{")) != sum(map(text.count, ")]}")):
        raise InputError("the brackets do not match: is the file cut short?")
    line = 1
    for k, piece in enumerate(_INNERMOST.split(text)):
        if k % 2:
            yield Line(line, _words(piece))
        elif stray := _NOT_BETWEEN.search(piece):
            line += piece.count("\n", 0, stray.start())
            raise InputError(f"line {line}: {stray[0]!r:.40} stands outside the brackets of a row")
        line += piece.count("\n")


def _rows(text: str) -> Iterator[Line]:
    lines = [_COMMENT.sub("", line) for line in text.split("\n")]
    labels = list(map(_LABEL.match, lines))
    lines = [line[label.end() :] if label else line for line, label in zip(lines, labels, strict=True)]
    if re.search(r"[()\[\]{}]", bare := "\n".join(lines)):
        yield from _bracketed_rows(bare)
        return
    are_all_labelled = all(label or not _words(line) for line, label in zip(lines, labels, strict=True))
    for k, (words, label) in enumerate(zip(map(_words, lines), labels, strict=True), 1):
        if words or (label and are_all_labelled and re.search("[0-9]", label[0])):  # any other lone label is a title
            yield Line(k, [] if words == _EMPTY_ROW else words)


def _numbers(row: Line) -> set[int]:
    numbers: set[int] = set()
    for word in row.cells:
        if not (_NUMBER.fullmatch(word) and float(word).is_integer()):
            raise InputError(f"line {row.number}: {word!r:.40} is not the number of a column")
        if (number := int(float(word))) in numbers:
            raise InputError(f"line {row.number}: the column {number} stands twice in one row")
        numbers.add(number)
    return numbers


def read(text: str, reading: Reading) -> Grid:
    """One row a line, or in brackets. A row may follow a label such as `3:`, and `-` is a row without one-edges.

    >>> print(read("1 2\\n2, 3\\n-", Reading()))
    * * .
    . * *
    . . .
    """
    if reading.numbers not in (None, "none") or reading.pick not in (None, 1):
        raise InputError("rows of column numbers take neither --numbers nor --pick; a row's label ends in a colon")
    lines = within_limit(_rows(text))
    rows = list(map(_numbers, lines))
    used = set[int]().union(*rows)
    if not used:
        raise InputError("there is no column number here")
    base, notes = reading.base, []
    if base is None:
        base = 0 if 0 in used else 1
        cause = "a 0 occurs" if base == 0 else "no 0 occurs; --base 0 says otherwise"
        notes.append(f"columns are taken to be counted from {base}: {cause}")
    m, n = reading.size or (len(rows), max(1, max(used) - base + 1))
    require_size(m, n)
    if m != len(rows):
        raise InputError(f"the file has {len(rows)} rows, which is not what --size says; - is a row without one-edges")
    for line, row in zip(lines, rows, strict=True):
        if outside := [c for c in row if not 0 <= c - base < n]:
            raise InputError(f"line {line.number}: the column {min(outside)} is not among {base} to {n + base - 1}")
    if reading.size is None:
        unused = f", and {n - len(used)} of the columns stand in no row" * (len(used) < n)
        notes.append(f"the size is taken to be {m} x {n}{unused}; --size says otherwise")
    return Grid(([ONE if c + base in row else HOLE for c in range(n)] for row in rows), notes=notes)
