"""A grid as a LaTeX array, matrix or tabular."""

import re

from pyzrl.formats.families import row_names
from pyzrl.formats.layout import Drawn, Reading, annotated, grid_in, pick_one, within_limit
from pyzrl.formats.tex_names import tex_label
from pyzrl.formats.tex_tables import BOUNDARY, SIGN, Table, rows_of, tables_in, uncommented
from pyzrl.model.board import HOLE, ONE
from pyzrl.model.family import Family, structure_of
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["entries", "family_rows", "has_signs", "looks_like", "read", "write", "write_family"]


def looks_like(text: str) -> bool:
    return bool(BOUNDARY.search(text)) or ("&" in text and "\\\\" in text) or ("\\[" in text and "\\]" in text)


def has_signs(text: str) -> bool:
    """Whether there is a table, and a one-edge or hole is drawn somewhere."""
    return bool(BOUNDARY.search(text) and SIGN.search(text))


def _grid(table: Table, reading: Reading) -> Drawn:
    notes = list(table.notes)
    try:
        grid = grid_in(within_limit(rows_of(table, notes)), reading)
    except InputError as error:
        raise type(error)("; ".join([str(error), *notes[:2]])) from None
    return annotated(grid, *notes[:10])


def read(text: str, reading: Reading) -> Drawn:
    """Also bare rows without an environment."""
    return pick_one(tables_in(uncommented(text)), lambda table: _grid(table, reading), reading, "array")


def _symbol(entry: str) -> str:
    """An entry of a family, or the name of one of its rows."""
    if indexed := re.fullmatch(r"([A-Za-z][A-Za-z0-9]*)_\{?(i|i-1|0|t)\}?", entry):
        return f"{indexed[1]}_{{{indexed[2]}}}"
    return {ONE: r"\bullet", HOLE: r"\circ"}.get(entry) or tex_label(entry)


def family_rows(family: Family) -> list[list[str]]:
    """Each row in math mode, after its name."""
    block = structure_of(family).block
    names = [
        f"{name}_{{i}}" if r in block else re.sub(r"w([0-9]+)", r"w_{\1}", name)
        for r, name in enumerate(row_names(family))
    ]
    return [[name, *map(_symbol, row)] for name, row in zip(names, family.entries, strict=True)]


def write_family(family: Family) -> str:
    """An array as the paper prints its block."""
    block = structure_of(family).block
    lines = [rf"\begin{{array}}{{c|{'c' * family.columns}l}}"]
    lines.append(" & " + " & ".join(map(str, range(1, family.columns + 1))) + r" \\ \hline")
    for r, row in enumerate(family_rows(family)):
        end = r" & (1\le i\le t) \\" if r == block[-1] else r" \\"
        lines.append(" & ".join(row) + end + r" \hline" * (r + 1 in (block.start, block.stop)))
    return "\n".join([*lines, r"\end{array}", ""])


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
