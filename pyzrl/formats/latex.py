"""A grid as a LaTeX array."""

from pyzrl.formats.tex_names import tex_label
from pyzrl.grid import HOLE, ONE, Grid

__all__ = ["entries", "write"]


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
