"""What a table needs in order to be read as a family, and a family as text."""

import re
from collections.abc import Sequence
from itertools import pairwise

from pyzrl.model.board import ONE
from pyzrl.model.family import Family, structure_of, uses_i
from pyzrl.runtime.errors import InputError

__all__ = [
    "HEADER",
    "are_row_labels",
    "marked_by_labels",
    "require_labels_agree",
    "row_names",
    "without_range",
    "write",
]

VERSION = 1
HEADER = re.compile(r"\s*#\s*pyzrl family, format (\w+)")

_AT_MOST = r" *(?:\\leq?(?:slant)?|<=|\u2264|\u2a7d) *"
_DOTS = r"\s*,?\s*(?:\\l?dots|\\cdots|\.\.\.?|\u2026)\s*,?\s*"
_FROM_1 = rf"1{_AT_MOST}[a-z]{_AT_MOST}[A-Za-z]|[a-z]\s*=\s*1(?:\s*,\s*2)?{_DOTS}[A-Za-z]"
_FROM_0 = rf"(?:0{_AT_MOST}[a-z]{_AT_MOST}|[a-z]\s*=\s*0(?:\s*,\s*1)?{_DOTS})[A-Za-z] *[-\u2212] *1"
_RANGE = re.compile(rf"(?:\( *)?\b(?:{_FROM_1}|{_FROM_0}|0{_AT_MOST}[a-z] *< *[A-Za-z])\b(?: *\))?")
_ROW_LABEL = re.compile(r"(?:[A-Za-z]'*_?\{?)?[0-9imtw+,'-]*\}?(?:_i)?'*")
_BLOCK_LETTERS = "rsuvxyz"


def without_range(text: str) -> str:
    """The text without the range (1 <= i <= t, or 0 <= i <= t-1, in any letters), which every block has anyway."""
    return _RANGE.sub("", text) if any(sign in text for sign in "=<\\\u2264\u2a7d") else text


def are_row_labels(cells: Sequence[str]) -> bool:
    """Whether these are such as 1, 2, 3, r_i, w: numbers that count up, and then symbols."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 9]
    in_order = numbers[:1] in ([], [0], [1]) and all(b == a + 1 for a, b in pairwise(numbers))
    return in_order and len(set(cells)) == len(cells) and all(cell and _ROW_LABEL.fullmatch(cell) for cell in cells)


def marked_by_labels(rows: list[list[str]], labels: Sequence[str]) -> list[list[str]]:
    """A row that only its label puts in the block gets a named one-edge, which says the same."""
    for k, (row, label) in enumerate(zip(rows, labels, strict=True)):
        if "i" in label and not any(map(uses_i, row)) and ONE in row:
            taken = {entry for other in rows for entry in other}
            row[row.index(ONE)] = "U_i" if "U_i" not in taken else f"U{k + 1}_i"
    return rows


def require_labels_agree(family: Family, labels: Sequence[str]) -> None:
    """Refuse row labels that say another block than the cells do. Numbers throughout say nothing about it."""
    block = structure_of(family).block
    indexed = any("i" in label for label in labels)
    for r, (row, label) in enumerate(zip(family.entries, labels, strict=True)):
        if "i" in label and r not in block:
            raise InputError(
                f"row {r + 1}: its label {label!r} puts it in the block, but it has no one-edge and no name with the "
                "index i; a row of holes can be in the block only between two other rows of it"
            )
        if "i" in label or r not in block:
            continue
        fixed = label.isdecimal() or label[0] in "wmt"
        if any(map(uses_i, row)):
            contradicts = indexed and fixed
        else:
            contradicts = indexed or (fixed and not labels[block.start].isdecimal())
        if contradicts:
            raise InputError(
                f"row {r + 1}: its label {label!r} makes it a fixed row, but it stands in the block, which is rows "
                f"{block.start + 1} to {block.stop}; give the label the index i, or move the row out of the block"
            )


def row_names(family: Family) -> list[str]:
    """Numbers before the block, r, s, ... in it (each to take an index), and w or w1, w2, ... after it."""
    block, after = structure_of(family).block, family.rows - structure_of(family).block.stop
    letters = _BLOCK_LETTERS if len(block) <= len(_BLOCK_LETTERS) else [f"r{k + 1}" for k in range(len(block))]
    last = ["w"] if after == 1 else [f"w{k + 1}" for k in range(after)]
    return [*map(str, range(1, block.start + 1)), *letters[: len(block)], *last]


def write(family: Family, *comments: str) -> str:
    lines = [f"pyzrl family, format {VERSION}", *(line for comment in comments for line in comment.splitlines())]
    return "".join(f"# {line}\n" for line in lines) + f"{family}\n"
