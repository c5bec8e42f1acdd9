"""Find the tables in LaTeX source, and split them into rows and cells.

This is a list of the environments and commands that are understood. Any other command stays in its cell,
which is then refused, so nothing is dropped unseen.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pyzrl.formats.families import without_range
from pyzrl.formats.layout import Line
from pyzrl.formats.tex_names import SIGN_COMMANDS, from_tex
from pyzrl.runtime.errors import InputError

__all__ = ["BOUNDARY", "SIGN", "Table", "rows_of", "tables_in", "uncommented"]

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
_PIECES = {
    "m": rf"\s*{_GROUP}",
    "o": rf"(?:\s*\[(?:[^\[\]{{}}&]|{_GROUP})*\])?",
    "a": r"(?:\s*\[[lcrtb|: ]+\])?",
    "p": r"(?:\(\w*\))?",
}
# The arguments of each environment and command: m is {...}, o is [...], a an alignment and p is (...).
_ENVIRONMENTS = {
    r"[pbBvV]?(?:small)?matrix\*?": "a",
    r"array|tabular|longtable\*?|supertabular|xtabular|blockarray|IEEEeqnarraybox": "am",
    r"tabular[xy*]|xltabular": "mam",
    r"[pbBvV]?NiceMatrix|\+[pbBvV]?matrix": "o",
    r"[pbBvV]?NiceArray|NiceTabular": "omo",
    r"NiceTabular[X*]": "momo",
    r"NiceArrayWithDelims": "mmomo",
    r"(?:long|tall)?tblr|booktabs|longtabs|talltabs|\+array": "om",
}
_DECORATIONS = {
    r"[hH]line|hdashline|(?:first|last)h(?:dash)?line|(?:top|mid|bottom)rule": "o",
    r"BAhline|addlinespace|(?:no)?pagebreak": "o",
    r"morecmidrules|strut|mathstrut|nonumber|notag|centering": "",
    r"cline|cdashline|cmidrule|cmidrulemore": "opmo",
    r"hhline|BAhhline|Xhline|label|[vh]space\*?|SetRow|SetHline|RowStyle|arrayrulecolor|caption\*?": "om",
    r"rowcolor": "omoo",
    r"Xcline": "mm",
    r"rule(?=\s*(?:\[[^\[\]]*\])?\{0[a-z]{2}\})": "omm",  # a strut; a rule with a width might be a sign
    r"specialrule": "mmm",
    r"begin\{block\*?\}": "m",
    r"end\{block\*?\}": "",
}


def _arguments(letters: str) -> str:
    return "".join(_PIECES[letter] for letter in letters)


BOUNDARY = re.compile(rf"\\(begin|end)\s*\{{({'|'.join(_ENVIRONMENTS)})\}}")
SIGN = re.compile(rf"\\(?:{'|'.join(SIGN_COMMANDS)})(?![A-Za-z])|(?<![A-Za-z\\^{{])\*|[\u2022\u25cf\u25e6\u25cb]")
_DECORATION = re.compile(
    "|".join(rf"\\(?:{name})(?:(?<=\}})|(?![A-Za-z])){_arguments(letters)}" for name, letters in _DECORATIONS.items())
    + r"|\\(?:BA)?noalign\{(?:[^{}&]|\{[^{}&]*\})*\}|\\CodeBefore\b(?s:.*?)\\Body\b|\\CodeAfter\b(?s:.*)"
)
_DISPLAY = re.compile(
    r"(?<!\\)\\\[(.*?)(?<!\\)\\\]|\$\$(.*?)\$\$|\\begin\{(align\*?|aligned|equation\*?)\}(.*?)\\end\{\3\}", re.DOTALL
)
_LENGTH = r" *\[ *[-+]?[0-9.]*\s*(?:[a-z]{2}|\\[A-Za-z]+) *\]"
_ROW_END = re.compile(rf"(\\\\\*?|\\tabularnewline\b|\\cr\b|\\end(?:firsthead|head|foot|lastfoot)\b)(?:{_LENGTH})?")
_SPAN = re.compile(rf"\s*\\(?:BA)?multicolumn\{{([0-9]{{1,3}})\}}{_GROUP}\{{(.*)\}}\s*", re.DOTALL)


class Table(NamedTuple):
    """The text of a table's rows, the line where it starts, and what was assumed in finding it."""

    line: int
    body: str
    notes: tuple[str, ...] = ()


def uncommented(text: str) -> str:
    return re.sub(r"(\\.)|%[^\n]*", lambda found: found[1] or "", text)


def _line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _environments(text: str) -> Iterator[tuple[str, Table, int, int]]:
    """The innermost environments, each with its name, its start and its end."""
    opened: list[tuple[re.Match[str], int]] = []
    line, counted, inner = 1, 0, None
    for boundary in BOUNDARY.finditer(text):
        line, counted = line + text.count("\n", counted, boundary.start()), boundary.start()
        if boundary[1] == "begin":
            opened.append((boundary, line))
        elif opened and opened[-1][0][2] == boundary[2]:
            (begin, first), name = opened.pop(), boundary[2]
            if inner and inner[0] > begin.start():
                if SIGN.search(text, begin.end(), inner[0]) or SIGN.search(text, inner[1], boundary.start()):
                    raise InputError(f"line {first}: this {name} has another table among its cells")
                continue
            letters = next(letters for names, letters in _ENVIRONMENTS.items() if re.fullmatch(names, name))
            arguments = re.compile(_arguments(letters)).match(text, begin.end(), boundary.start())
            if not arguments:
                raise InputError(f"line {first}: this {name} has no column specification such as {{ccc}}")
            if exterior := re.search(r"last-(row|col)", arguments[0]):
                raise InputError(f"line {first}: take the {exterior[0]} away: it is no part of the matrix")
            inner = begin.start(), boundary.end()
            body = text[arguments.end() : boundary.start()]
            yield f"{name} at line {first}", Table(first + arguments[0].count("\n"), body), *inner
    if opened:
        raise InputError(f"line {opened[-1][1]}: this {opened[-1][0][2]} has no \\end")


def _displays(text: str) -> Iterator[tuple[str, Table, int, int]]:
    for found in _DISPLAY.finditer(text):
        body = found[1] or found[2] or found[4] or ""
        if "&" in body or "\\\\" in body:
            line = text.count("\n", 0, found.start()) + 1
            body = re.sub(r"\\(?:begin|end)\{aligned\}", "", body)
            yield f"display at line {line}", Table(line, body), *found.span()


def tables_in(text: str) -> list[tuple[str, Table]]:
    """The environments; failing those, displays with bare rows; failing those, the whole text."""
    found = list(_environments(text)) or list(_displays(text))
    if len(found) == 1:
        place, table, start, end = found[0]
        around = _DECORATION.sub("", text[:start] + " " + text[end:])
        if SIGN.search(around) or "&" in around:
            return [(place, table._replace(notes=(f"the cells or signs outside the {place} are passed over",)))]
    return [(place, table) for place, table, _, _ in found] or [("line 1", Table(1, text))]


def _cells(row: str, number: int, notes: list[str]) -> list[str]:
    cells, pieces = [], re.split(r"(?<!\\)&", row)
    if (last := without_range(pieces[-1])) != pieces[-1]:  # the range may have a cell of its own
        pieces[-1:] = [last] if from_tex(last).strip(",") else []
    for cell in pieces:
        if span := _SPAN.fullmatch(cell):
            cells += [from_tex(span[2])] + [""] * (int(span[1]) - 1)
            if int(span[1]) > 1:
                notes.append(f"line {number}: a cell across {span[1]} columns is read as one cell and blanks")
        else:
            cells.append(from_tex(cell))
    return cells


def rows_of(table: Table, notes: list[str]) -> Iterator[Line]:
    """The rows as they would be printed on one page: of a longtable's heads the first, and of its feet the last."""
    pieces = _ROW_END.split(_DECORATION.sub(_line_ends, table.body))
    sections: dict[str, list[Line]] = {}
    rows: list[Line] = []
    number, before = table.line, ""
    for row, end in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
        if before == "\\\\*":
            notes.append(
                f"line {number}: as in LaTeX itself, the * in \\\\* belongs to the row's end and is no one-edge; "
                "write \\\\ {*} if it is one"
            )
        if row.strip():
            start = number + row.removesuffix(row.lstrip()).count("\n")
            rows.append(Line(start, _cells(row, start, notes)))
        if end.startswith("\\end"):
            sections[end], rows = rows, []
        number, before = number + row.count("\n"), end
    if sections.get("\\endfoot") or (sections.get("\\endhead") and "\\endfirsthead" in sections):
        notes.append("what a longtable repeats at a page break is passed over")
    yield from sections.get("\\endfirsthead", sections.get("\\endhead", []))
    yield from rows
    foot = sections.get("\\endlastfoot", sections.get("\\endfoot", []))
    yield from (line for line in foot if "\\endlastfoot" in sections or not re.search("(?i)contin", line.cells[0]))
