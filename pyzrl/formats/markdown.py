"""Markdown tables."""

import re
from itertools import groupby, islice

from pyzrl.formats.layout import Drawn, Line, Reading, annotated, grid_in, pick_one
from pyzrl.formats.tex_names import from_tex

__all__ = ["looks_like", "read"]


def _is_rule(line: str) -> bool:
    return "|" in line and "-" in line and not line.strip(" \t|:-") and bool(re.search("--|:-|-:", line))


def looks_like(text: str) -> bool:
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    return any(map(_is_rule, lines)) or (bool(lines) and all(line[0] == line[-1] == "|" for line in lines))


def _cell(cell: str) -> str:
    cell = re.sub(r"^(\*\*|__|`)(.+)\1$", r"\2", cell.replace("&nbsp;", " ").strip())
    return from_tex(cell) if cell.startswith("$") else re.sub(r"\\(\W|_)", r"\1", cell)


def _grid(block: list[tuple[int, str]], reading: Reading) -> Drawn:
    rows, notes = [], []
    for k, (number, line) in enumerate(block):
        if _is_rule(line):
            notes += [f"line {number} is read as a ruler"] * (1 < k < len(block) - 1)
        else:
            inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
            rows.append(Line(number, list(map(_cell, re.split(r"(?<!\\)\|", inner)))))
    return annotated(grid_in(rows, reading), *notes[:3])


def read(text: str, reading: Reading) -> Drawn:
    blocks = [list(block) for piped, block in groupby(enumerate(text.split("\n"), 1), lambda x: "|" in x[1]) if piped]
    tables = [(f"line {block[0][0]}", block) for block in blocks]
    grid = pick_one(tables, lambda block: _grid(block, reading), reading, "table")
    beside = (k for k, line in enumerate(text.split("\n"), 1) if "|" not in line and line.strip()[:1] not in ("", "#"))
    return annotated(grid, *(f"the text outside the table, from line {k}, is passed over" for k in islice(beside, 1)))
