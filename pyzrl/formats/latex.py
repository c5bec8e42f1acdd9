"""A grid as a LaTeX array, matrix or tabular."""

import re

from pyzrl.formats.layout import Line, Reading, grid_in, pick_one
from pyzrl.formats.tex_names import from_tex, tex_label
from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["entries", "looks_like", "read", "write"]

_BOUNDARY = re.compile(r"\\(begin|end)\s*\{((?:[pbBvV]?(?:small)?matrix|array|tabular[xy]?)\*?)\}")
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_ROW_END = re.compile(r"(?:\\\\\*?|\\tabularnewline|\\cr\b)(?: *\[[^\[\]&]{0,30}\])?")
_RULES = re.compile(
    r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|addlinespace)\b(?:\[[^\[\]]*\])?"
    rf"|\\(?:cline|cmidrule(?:\(\w*\))?|noalign|rowcolor(?:\[\w+\])?|label){_GROUP}"
)
_SPAN = re.compile(rf"\s*\\multicolumn\{{([0-9]{{1,3}})\}}{_GROUP}\{{(.*)\}}\s*", re.DOTALL)


def _uncommented(text: str) -> str:
    return re.sub(r"(\\.)|%[^\n]*", lambda found: found[1] or "", text)


def looks_like(text: str) -> bool:
    return bool(_BOUNDARY.search(text)) or ("&" in text and "\\\\" in text)


def _bodies(text: str) -> list[tuple[str, tuple[int, str]]]:
    """The innermost environments: where each is, the line where its rows start, and their text."""
    bodies, opened, line, counted = [], None, 1, 0
    for boundary in _BOUNDARY.finditer(text):
        line, counted = line + text.count("\n", counted, boundary.start()), boundary.start()
        if boundary[1] == "begin":
            opened = boundary, line
        elif opened and opened[0][2] == boundary[2]:
            name, body = boundary[2], text[opened[0].end() : boundary.start()]
            groups = 0 if "matrix" in name else 1 if name in ("array", "tabular") else 2
            option = r"(?:\s*\[\w{1,2}\])?"
            arguments = re.match(option + rf"(?:\s*{_GROUP}{option}){{{groups}}}", body)
            if not arguments:
                raise InputError(f"line {opened[1]}: this {name} has no column specification such as {{ccc}}")
            rows = opened[1] + arguments[0].count("\n"), body[arguments.end() :]
            bodies.append((f"{name} at line {opened[1]}", rows))
            opened = None
    if opened:
        raise InputError(f"line {opened[1]}: this {opened[0][2]} has no \\end")
    return bodies


def _lines(number: int, body: str) -> list[Line]:
    lines = []
    for row in _ROW_END.split(body):
        bare = _RULES.sub(lambda rule: "\n" * rule[0].count("\n"), row)
        cells: list[str] = []
        for cell in re.split(r"(?<!\\)&", bare) if bare.strip() else ():
            span = _SPAN.fullmatch(cell)
            cells += [from_tex(span[2])] + [""] * (int(span[1]) - 1) if span else [from_tex(cell)]
        if cells:
            lines.append(Line(number + bare.removesuffix(bare.lstrip()).count("\n"), cells))
        number += row.count("\n")
    return lines


def read(text: str, reading: Reading) -> Grid:
    """Also bare rows without an environment."""
    text = _uncommented(text)
    bodies = _bodies(text) or [("line 1", (1, text))]
    return pick_one(bodies, lambda rows: grid_in(_lines(*rows), reading), reading, "array")


def entries(grid: Grid) -> list[list[str]]:
    """Each entry in math mode."""
    return [
        [{ONE: r"\bullet", HOLE: r"\circ"}.get(entry) or tex_label(entry) for entry in row] for row in grid.written()
    ]


def write(grid: Grid) -> str:
    """An array for math mode, with row and column numbers as in the paper."""
    lines = [rf"\begin{{array}}{{c|{'c' * grid.columns}}}"]
    lines.append(" & " + " & ".join(map(str, range(1, grid.columns + 1))) + r" \\ \hline")
    lines += [" & ".join([str(r), *row]) + r" \\" for r, row in enumerate(entries(grid), 1)]
    return "\n".join([*lines, r"\end{array}", ""])
