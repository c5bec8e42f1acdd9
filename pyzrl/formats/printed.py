"""A 0/1 matrix as a program prints it, or as it is typed into one.

Programs differ in what stands around the rows: a prompt, a name, a size, brackets, or the headings of blocks of
columns. That is taken off here, and what it says is held against the rows. Anything unknown is refused, for it might
transpose or reshape the matrix.
"""

import re
from itertools import pairwise

from pyzrl.formats.layout import MOST_READ, Drawn, Line, Reading, annotated, grid_in, within_limit
from pyzrl.formats.matrices import FaultyMatrix, require_aligned
from pyzrl.model.board import HOLE

__all__ = ["read"]

_COMMENT = re.compile(r"#.*|%(?![0-9]).*")
_PROMPT = re.compile(r"\s*(?:>{1,3}|sage:|(?:julia|gap|octave(?::[0-9]+)?)>|In ?\[[0-9]+\]:=?)(?:\s+|$)")
_NAME = re.compile(r"\s*(?!Columns? [0-9])(?:[^\W\d]|%[0-9])(?:[\w .$/]|\[[0-9]*\]){0,60}(?::=|=|<-|:)")
_SIZE = re.compile(
    r"\s*\[?([0-9]{1,9})(?: rows)? ?[x\u00d7] ?([0-9]{1,9}) "
    r'(?:columns\]|\w+ (?:array|matrix)|\w+ Matrix of class "\w+"|[\w.]*(?:Matrix|Array)(?:\w*\{.*)?:|\w+\(::.*:)\s*'
)
_KIND = re.compile(r"\s*(?:(?:Diagonal|Permutation) Matrix|[0-9]+-element Vector\{.*:)\s*")
_LEFT_OUT = re.compile(r"(?<![^\s,\[])(?:\.\.\.|[\u2026\u22ee\u22ef\u22f1])(?![^\s,\]])|<<[0-9]+>>|reached .*max")
_CONTINUED = re.compile(r"(?<=[0-9e,;\[])[ \t]*(?:\.\.\.|\\)[ \t]*\n")
_COLUMNS = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|to|and) ([0-9]{1,9}))?:?")
_R_INDEX = re.compile(r"\[,?([0-9]{1,9}),?\]")

# These calls leave the rows as they are. A ring and a size may come before the rows.
_CALL = re.compile(
    r"\b(?:\w+\.)?(?:(?:as)?array|(?:immutable|bit)?matrix|mat|tensor|dataframe|(?:matrix|table)form|logical|sparse"
    r"|double|bool|u?int[0-9]*|float[0-9]+)\s*(?=[(\[{])"
    r"(?:(\()\s*(?:(?:[A-Z]{2}|GF\(2\)|Integers\(2?\))\s*,\s*)?(?:([0-9]{1,9}), *([0-9]{1,9}),(?=\s*\[))?)?",
    re.IGNORECASE,
)
_OPTION = re.compile(r",\s*(?:dtype ?= ?[\w.'\"]+|shape=\([0-9, ]*\))|// *(?:Matrix|Table)Form")
_SPELLINGS = {
    r"(?:np\.)(?:u?int|float)[0-9]+\(([0-9.]+)\)": r"\1",
    r"np\.(True|False)_": r"\1",
    r"0\*Z\(2\)": "0",
    r"Z\(2\)\^0": "1",
    r"(?m)^ *(?:\[[-+]+\]|[\u23a2\u239c] *[\u23a5\u239f]) *$": "",  # a ruler or a spacer between rows
}
_PLAIN = str.maketrans(
    "{(\u23a1\u23a2\u23a3\u239b\u239c\u239d})\u23a4\u23a5\u23a6\u239e\u239f\u23a0", "[" * 8 + "]" * 8
)
_STARTS_WITH_ROW = re.compile(r"\s*(?:[\w.]+\[)?\[[\s\[]*(?:[-+]?[01.\u22c5\u00b7]|true|false)", re.IGNORECASE)
_INNERMOST = re.compile(r"\[([^\[\]]*)\]")


class _Print:
    """The text with its lines in place, and what has been taken off it."""

    def __init__(self, text: str) -> None:
        self.lines = _COMMENT.sub("", text).split("\n")
        self.size: tuple[int, int] | None = None
        self.notes: list[str] = []
        self.is_named = False
        self.wraps_rows = False  # whether a line end in a lone pair of brackets is just a break
        self._take_off_prompts()
        self._take_off_heading()

    def _filled(self) -> list[int]:
        return [k for k, line in enumerate(self.lines) if line.strip()]

    def _take_off_prompts(self) -> None:
        """A command before the output is passed over. If there is no output, the matrix is in the command."""
        filled = self._filled()
        if filled and _PROMPT.fullmatch(self.lines[filled[-1]]):
            self.lines[filled.pop()] = ""
        for k in filled:
            if not (prompt := _PROMPT.match(self.lines[k])):
                break
            self.is_named = True
            command = self.lines[k][prompt.end() :]
            if k == filled[-1] or sum(map(command.count, "([{")) != sum(map(command.count, ")]}")):
                self.lines[k] = command
                break
            self.notes.append(f"line {k + 1} is read as a command, and passed over")
            self.lines[k] = ""

    def _take_off_heading(self) -> None:
        filled = self._filled()
        for k in [*filled[:3], *filled[3:][-1:]]:
            if size := _SIZE.fullmatch(self.lines[k]):
                if "gCMatrix" in size[0]:  # R shows a true entry of a sparse matrix as a bar
                    self.lines = [line.replace("|", "1") for line in self.lines]
                self.size, self.lines[k] = (int(size[1]), int(size[2])), ""
        for k in self._filled()[:2]:
            if not (name := _KIND.fullmatch(self.lines[k]) or _NAME.match(self.lines[k])):
                break
            rest = self.lines[k][name.end() :]
            if rest.strip() and not re.search(r"[(\[{]", rest):  # the label of a row
                break
            self.is_named, self.lines[k] = True, rest
            if rest.strip():
                break

    def bracketed(self) -> str | None:
        """The text with plain brackets in place of calls, if the rows are in brackets."""
        text = "\n".join(self.lines)
        if not re.match(r"\s*[\w.]*\s*\[", text[:2000].translate(_PLAIN)) or re.match(r"\s*\[[0-9]*,[0-9]*\] ", text):
            return None
        for spelling, plain in _SPELLINGS.items():
            text = re.sub(spelling, plain, text)
        while call := _CALL.search(text, 0, 2000):
            self.size = (int(call[2]), int(call[3])) if call[2] else self.size
            text = text[: call.start()] + (call[1] or "") + "\n" * call[0].count("\n") + text[call.end() :]
        self.wraps_rows = bool(re.match(r"[\s(]*[\[{]\s*[\[{]|\s*\(\s*\[[^\]]*,\s*\n", text))
        text = _OPTION.sub("", text).translate(_PLAIN)
        return text if _STARTS_WITH_ROW.match(text) and not re.search(r'["*]', text) else None


def _words(text: str) -> list[str]:
    return text.replace(",", " ").replace("|", " ").split(None, MOST_READ)


def _require_whole(text: str) -> None:
    if gap := _LEFT_OUT.search(text):
        line = text.count("\n", 0, gap.start()) + 1
        raise FaultyMatrix(f"line {line}: the program left out part of the matrix; print all of it, or save it as CSV")


def _innermost(text: str) -> tuple[list[tuple[int, str]], list[str]]:
    """What the innermost brackets hold, with the lines where they start, and the text around them."""
    pieces, line, groups = _INNERMOST.split(text), 1, []
    if text.count("[") != text.count("]"):
        raise FaultyMatrix("the brackets do not match: is the file cut short?")
    for k, piece in enumerate(pieces):
        if k % 2:
            groups.append((line, piece))
        elif stray := re.search(r"[^\s,;\[\]]+", piece.rstrip().rstrip(":$.") if k == len(pieces) - 1 else piece):
            line += piece.count("\n", 0, stray.start())
            raise FaultyMatrix(f"line {line}: {stray[0]!r:.40} is no part of one matrix; leave only the matrix itself")
        line += piece.count("\n")
    return groups, pieces[::2]


def _rows_in_brackets(text: str, found: _Print) -> list[Line]:
    """Each innermost pair of brackets is a row. In a lone pair, semicolons and line ends part the rows."""
    if ";" in text or "..." not in text or text.count("[") == 1:
        text = _CONTINUED.sub(" ", text)
    _require_whole(text)
    if missing := re.search(r"[\[,]\s*,", text):
        line = text.count("\n", 0, missing.end()) + 1
        raise FaultyMatrix(f"line {line}: an entry is missing before a comma")
    groups, (before, *between, _) = _innermost(text)
    if any(re.search(r"[\[\]]", gap) for gap in between):
        raise FaultyMatrix("the brackets hold several matrices, or more than two dimensions; leave only one matrix")
    if not between and (";" in groups[0][1] or not found.wraps_rows):
        first, inside = groups[0]
        if ";;" in inside:
            raise FaultyMatrix(f"line {first}: ;; parts columns and not rows; print the matrix row by row")
        parts = ((k, part) for k, line in enumerate(inside.split("\n"), first) for part in line.split(";"))
        return within_limit(Line(k, words) for k, part in parts if (words := _words(part)))
    for (line, inside), gap in zip(groups, [*between, ","], strict=True):
        if ";" in inside.rstrip("; ") or ("\n" in inside.strip() and "[" not in before):
            raise FaultyMatrix(f"line {line}: these brackets may hold a row or a whole matrix; leave only one matrix")
        if "," in inside and "[" in before and not gap.strip(" "):
            raise FaultyMatrix(f"line {line}: lists side by side may be columns; put commas between rows")
    if len({gap.count("\n") > 1 for gap in between}) > 1:
        found.notes.append("the rows before and after a blank line are read as one matrix")
    return within_limit(Line(line, _words(inside)) for line, inside in groups)


def _side_by_side(blocks: list[list[Line]]) -> list[Line]:
    for block in blocks:
        if len(block) != len(blocks[0]):
            raise FaultyMatrix(f"line {block[0].number}: this block of columns has not as many rows as the first")
    return [Line(row[0].number, [cell for part in row for cell in part.cells]) for row in zip(*blocks, strict=True)]


def _from_numbered_blocks(lines: list[Line]) -> list[Line] | None:
    """Blocks under headings such as "Columns 1 through 13"."""
    headings = {k: found for k, line in enumerate(lines) if (found := _COLUMNS.fullmatch(" ".join(line.cells[:5])))}
    if not headings:
        return None
    if 0 not in headings:
        raise FaultyMatrix(f"line {lines[0].number} stands before the first block of columns")
    blocks, done = [], 0
    for start, stop in pairwise([*headings, len(lines)]):
        first, last = int(headings[start][1]), int(headings[start][2] or headings[start][1])
        block = lines[start + 1 : stop]
        if first != done + 1:
            raise FaultyMatrix(f"line {lines[start].number}: this block starts at column {first}, not at {done + 1}")
        if wrong := [line for line in block or [lines[start]] if not block or len(line.cells) != last - done]:
            raise FaultyMatrix(f"line {wrong[0].number} does not hold the columns {first} to {last}")
        blocks.append(block)
        done = last
    return _side_by_side(blocks)


def _from_labelled_blocks(lines: list[Line]) -> list[Line] | None:
    """Blocks that each have a line of column labels, and the same row labels."""
    starts = [
        k
        for k, (heading, row) in enumerate(pairwise(lines))
        if len(row.cells) == len(heading.cells) + 1 and row.cells[0] == lines[1].cells[0]
    ]
    if len(starts) < 2 or starts[0] != 0:
        return None
    blocks = [lines[start:stop] for start, stop in pairwise([*starts, len(lines)])]
    labels = [row.cells[0] for row in blocks[0][1:]]
    for heading, *rows in blocks:
        if [row.cells[0] for row in rows] != labels or any(len(row.cells) != len(heading.cells) + 1 for row in rows):
            raise FaultyMatrix(f"line {heading.number}: this block of columns has not the same rows as the first")
    further = [[heading, *(Line(k, cells[1:]) for k, cells in rows)] for heading, *rows in blocks[1:]]
    return _side_by_side([blocks[0], *further])


def _require_counted(labels: list[str]) -> None:
    """R's own labels count from 1, so they show if a part is missing or stands twice."""
    for k, index in enumerate(filter(None, map(_R_INDEX.fullmatch, labels)), 1):
        if int(index[1]) != k:
            raise FaultyMatrix(f"{index[0]} stands in place {k}: this is not one whole matrix")


def read(text: str, reading: Reading, *, surely: bool = False) -> Drawn | None:
    """The matrix, or None if the text is no such print. A mere name above a table does not make it `surely` one.

    >>> print(read("A = [1 1 0; 0 1 1];", Reading(matrix=True)))
    * * .
    . * *
    """
    found = _Print(text)
    is_sure, joined = True, None
    if (bracketed := found.bracketed()) is not None:
        rows = _rows_in_brackets(bracketed, found)
        reading = reading._replace(numbers=reading.numbers or "none", blank=reading.blank or "holes")
    else:
        split = (line.rstrip().removesuffix("\\").split(None, MOST_READ) for line in found.lines)
        lines = within_limit(Line(k, words) for k, words in enumerate(split, 1) if words)
        if not lines:
            return None
        is_from_r = bool(_R_INDEX.fullmatch(lines[0].cells[0]))
        is_sure = is_from_r or found.size is not None
        if is_sure:
            _require_whole("\n".join(found.lines))
        joined = _from_numbered_blocks(lines) or _from_labelled_blocks(lines)
        rows, is_sure = joined or lines, is_sure or joined is not None
        # Between tabs a cell may be blank, which is left to the reader of TSV.
        if not is_sure and (surely or not found.is_named or "\t" in text):
            return None
        _require_counted(rows[0].cells[rows[0].cells[0] == "[1,]" :])
        _require_counted([row.cells[0] for row in rows if not row.cells[0].startswith("[,")])
    if not rows:
        return None
    grid = grid_in(rows, reading._replace(matrix=True, gaps=reading.gaps or is_sure))
    if bracketed is None and joined is None and all(HOLE not in row for row in grid.entries):
        require_aligned(text)
    if found.size not in (None, (grid.rows, grid.columns)):
        said = "{} x {}".format(*found.size or ())
        raise FaultyMatrix(f"the matrix is said to be {said}, but its rows give {grid.rows} x {grid.columns}")
    return annotated(grid, *found.notes)
