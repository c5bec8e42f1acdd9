"""A skeleton as rows of column numbers, which is how the blocks of a design are listed.

Almost any line of numbers could be a row, so whatever may be something else is refused, or gets a note.
"""

import re
from collections import Counter
from collections.abc import Iterator

from pyzrl.formats.layout import Line, Reading, annotated, within_limit
from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["from_lines", "read"]

_NUMBER = re.compile(r"[0-9]{1,9}(?:\.[0-9]{0,20})?(?:e\+?0{0,2}[0-8])?", re.IGNORECASE)  # as NumPy saves it, too
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{3,6}[!?]).*")  # but #DIV/0! is a spreadsheet's cell
_SEPARATORS = re.compile(r"[\s,;\"']+")
_LABEL = re.compile(r"(?:[^\n:=(\[{]|\[[0-9]+\]){0,30}?(?::=|[:=]|<-)|\s*\([0-9]+\)(?=\s+[0-9])")
_ITEM = re.compile(r"\s*[A-Za-z]?[0-9]*\.?\)")
_ORDINAL = re.compile(r"\s*[0-9]+\.(?=\s|[(\[{]|$)")
_WHOLE_LIST = re.compile(r"\W*(?:blocks|lines|rows)\W*", re.IGNORECASE)
_NO_ROW = re.compile(r"\W*(?:points?|vertices|col(?:umn)?s|size|shape|order|lambda|param\w*|total)\W*", re.IGNORECASE)
_PARAMETER = re.compile(r"\W*(?:[bkmnqrtv]|blocks|lines|rows)\W*", re.IGNORECASE)
_INNERMOST = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_NOT_BETWEEN = re.compile(r"[^\s,;.()\[\]{}]+")
_EMPTY_ROW = ["-"]

#: The label of each line that has one.
Labels = dict[int, str]


def _words(text: str) -> list[str]:
    return [word for word in _SEPARATORS.split(text) if word]


def _depth_gained(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _without_labels(lines: list[str]) -> tuple[list[str], Labels]:
    """`1.` numbers a row, unless the other numbers end in a point too, as NumPy prints them."""
    ordinals = list(map(_ORDINAL.match, lines))
    are_numbered = any(
        found and re.search(r"(?<![0-9.])[0-9]+(?![0-9.])|\.[0-9]|[-(\[{]", line[found.end() :])
        for line, found in zip(lines, ordinals, strict=True)
    )
    bare, labels, depth = [], {}, 0
    for k, (line, ordinal) in enumerate(zip(lines, ordinals, strict=True), 1):
        numbered = None if depth else (ordinal if are_numbered else None) or _ITEM.match(line)
        if label := _LABEL.match(line) or numbered:
            if re.fullmatch(r"\s*[0-9]+(?:[\s,;]+[0-9]+)+\W*", label[0]):
                raise InputError(f"line {k}: {label[0].strip()!r} may be columns or a label; a label is one word")
            labels[k], line = label[0].strip(), line[label.end() :]
        bare.append(line)
        depth += _depth_gained(line)
    return bare, labels


def _row(number: int, text: str) -> Line:
    for mark in ";,":
        if mark in text and sum(len(_words(part)) > 1 for part in text.split(mark)) > 1:
            raise InputError(f"line {number}: {mark!r} may part columns or rows here; put each row on its own line")
    words = _words(text)
    return Line(number, [] if words == _EMPTY_ROW else words)


def _bracketed_rows(text: str) -> Iterator[Line]:
    """Each innermost pair of brackets is a row, wherever the lines break. A lone pair may hold a matrix of rows."""
    if _depth_gained(text):
        raise InputError("the brackets do not match: is the file cut short?")
    pieces, line = _INNERMOST.split(text), 1
    for k, piece in enumerate(pieces):
        if k % 2 and len(pieces) == 3 and ";" in piece and any(len(_words(part)) > 1 for part in piece.split(";")):
            parts = ((at, part) for at, own in enumerate(piece.split("\n"), line) for part in own.split(";"))
            yield from (_row(at, part) for at, part in parts if _words(part))
        elif k % 2:
            if len(pieces) == 3 and "\n" in piece.strip() and not _depth_gained(pieces[0]):
                raise InputError(f"line {line}: these brackets may hold one row or several; give each row its own")
            yield _row(line, piece)
        elif stray := _NOT_BETWEEN.search(piece):
            line += piece.count("\n", 0, stray.start())
            raise InputError(f"line {line}: {stray[0]!r:.40} stands outside the brackets of a row")
        elif 0 < k < len(pieces) - 1 and _depth_gained(piece):
            line += piece.count("\n")
            raise InputError(f"line {line}: this row lies in more or fewer brackets than the last; leave only the rows")
        line += piece.count("\n")


def _plain_rows(lines: list[str], labels: Labels) -> Iterator[Line]:
    """A lone label is a row without one-edges if it is numbered like the other rows. Any other is a title."""
    stems = {k: re.sub("[0-9]+", "#", label) for k, label in labels.items()}
    filled = {k for k, line in enumerate(lines, 1) if _words(line)}
    numbered = {stems[k] for k in filled if "#" in stems.get(k, "")}
    for k, line in enumerate(lines, 1):
        if k in filled or stems.get(k) in numbered:
            yield _row(k, line)


def _require_labelled_alike(rows: list[Line], labels: Labels) -> None:
    """A line such as `n = 7` has the form of a row with a label. It shows by being unlike the others."""
    rows_on_line = Counter(row.number for row in rows)
    own = [(row, labels.get(row.number, "")) for row in rows if rows_on_line[row.number] == 1]
    if len(own) < 2:
        return
    (first, first_label), *others = own
    is_parameter = len(first.cells) == 1 and _PARAMETER.fullmatch(first_label)
    if _WHOLE_LIST.fullmatch(first_label) and not is_parameter:
        own = others
    with_digit = sum(bool(re.search("[0-9]", label)) for _, label in own)
    labelled = sum(bool(label) for _, label in own)
    for row, label in own:
        is_unlike = bool(label) and (with_digit > 0 and not re.search("[0-9]", label))
        if is_unlike or _NO_ROW.fullmatch(label) or (row is first and is_parameter):
            raise InputError(f"line {row.number}: {label!r} seems to label no row; delete the line, or put # before it")
    if 0 < labelled < len(own):
        row, label = next((row, label) for row, label in own if bool(label) == (2 * labelled <= len(own)))
        raise InputError(
            f"line {row.number} has {f'the label {label!r}' if label else 'no label'}, unlike other rows, and so may "
            "be no row; label all rows or none, or put # before the line"
        )


def _require_parted(rows: list[Line]) -> None:
    """`124` may be the columns 1, 2 and 4. That is suspected if most columns would otherwise stand in no row."""
    used = {word for row in rows for word in row.cells}
    are_all_alike = all(len(row.cells) < 2 for row in rows) or all(len(word) > 1 for word in used)
    for row in rows:
        for word in row.cells:
            could_be_packed = re.fullmatch("[0-9]{2,10}", word) and (len({*word}) == len(word) or {*word} <= {*"01"})
            stands_out = are_all_alike or (len(row.cells) == 1 and len(word) > 2)
            if could_be_packed and stands_out and int(word) > max(9, 2 * len(used)):
                raise InputError(
                    f"line {row.number}: {word!r} may be one column, or a column for each digit; put blanks between "
                    "the columns and each row on its own line, or give --size if it is one column"
                )


def _numbers(row: Line) -> set[int]:
    numbers: set[int] = set()
    for word in row.cells:
        if not (_NUMBER.fullmatch(word) and float(word).is_integer()):
            raise InputError(f"line {row.number}: {word!r:.40} is not the number of a column")
        if (number := int(float(word))) in numbers:
            raise InputError(f"line {row.number}: the column {number} stands twice in one row")
        numbers.add(number)
    return numbers


def _doubts(rows: list[Line], labels: Labels) -> Iterator[str]:
    if len(rows) < 2:
        return
    if ordinal := next((label for label in labels.values() if label.endswith(".")), None):
        yield f"{ordinal!r} and the like are read as the numbers of rows, and not as columns"
    starts = Counter(row.number for row in rows)
    if title := next((k for k in labels if rows[0].number < k <= rows[-1].number and starts[k] != 1), None):
        yield f"the rows before and after {labels[title]!r} in line {title} are read as one list"
    first, *others = map(_numbers, rows)
    size = {len(others), len(set[int]().union(*others))}
    is_unlike = all(len(row) != len(first) for row in others)
    if (
        not labels
        and first
        and len(first) < 4
        and ((is_unlike and size <= first) or (len(first) == 1 and first <= size))
    ):
        yield f"line {rows[0].number} is read as a row; if it gives the size, put # before it"


def from_lines(lines: list[Line], reading: Reading) -> Grid:
    """The skeleton, from the column numbers of each row."""
    if reading.numbers not in (None, "none") or reading.pick not in (None, 1):
        raise InputError("rows of column numbers take neither --numbers nor --pick; a row's label ends in a colon")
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


def read(text: str, reading: Reading) -> Grid:
    """One row a line, or in brackets. A row may follow a label such as `3:`, and `-` is a row without one-edges.

    >>> print(read("1 2\\n2, 3\\n-", Reading()))
    * * .
    . * *
    . . .
    """
    if re.match(r"\s*[,;]0[,;]1[,;0-9]*\n0[,;]", text):
        raise InputError("line 1 seems to number the columns of a table; save it without its header and its index")
    lines, labels = _without_labels([_COMMENT.sub("", line) for line in text.split("\n")])
    bare = "\n".join(lines)
    rows = within_limit(_bracketed_rows(bare) if re.search(r"[()\[\]{}]", bare) else _plain_rows(lines, labels))
    _require_labelled_alike(rows, labels)
    if reading.size is None:
        _require_parted(rows)
    return annotated(from_lines(rows, reading), *_doubts(rows, labels))
