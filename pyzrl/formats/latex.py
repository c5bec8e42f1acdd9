"""A grid as a LaTeX array, matrix or tabular."""

from pyzrl.formats.layout import Reading, grid_in, pick_one, within_limit
from pyzrl.formats.tex_names import tex_label
from pyzrl.formats.tex_tables import BOUNDARY, SIGN, Table, rows_of, tables_in, uncommented
from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import Grid, annotated
from pyzrl.runtime.errors import InputError

__all__ = ["entries", "has_signs", "looks_like", "read", "write"]


def looks_like(text: str) -> bool:
    return bool(BOUNDARY.search(text)) or ("&" in text and "\\\\" in text) or ("\\[" in text and "\\]" in text)


def has_signs(text: str) -> bool:
    """Whether there is a table, and a one-edge or hole is drawn somewhere."""
    return bool(BOUNDARY.search(text) and SIGN.search(text))


def _grid(table: Table, reading: Reading) -> Grid:
    notes = list(table.notes)
    try:
        grid = grid_in(within_limit(rows_of(table, notes)), reading)
    except InputError as error:
        raise type(error)("; ".join([str(error), *notes[:2]])) from None
    return annotated(grid, *notes[:10])


def read(text: str, reading: Reading) -> Grid:
    """Also bare rows without an environment."""
    return pick_one(tables_in(uncommented(text)), lambda table: _grid(table, reading), reading, "array")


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
