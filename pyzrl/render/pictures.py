"""Patterns, grids and families in LaTeX's own `picture` environment. They need only the package color.

The macros and colours that they use are defined in templates/paper.tex.
"""

from collections.abc import Iterator, Mapping, Sequence

from pyzrl.checkers.patterns import IN_PORT, OUT_PORT, Signs
from pyzrl.designs.building import Placed, table_of
from pyzrl.formats import latex
from pyzrl.formats.tex_names import tex_label, tex_text
from pyzrl.model.board import HOLE, ONE
from pyzrl.model.family import Family, structure_of
from pyzrl.model.grid import Grid

__all__ = ["construction_picture", "pattern_picture", "window_picture", "word_picture"]

_SIGNS = {ONE: r"\oneedge", HOLE: r"\hole", OUT_PORT: r"\downarrow", IN_PORT: r"\uparrow"}
_GROUP_COLOURS = ("sky", "sand", "leaf")


class _Canvas:
    """Rows and columns count from 0 at the top left. Sizes are in points, and what comes later lies on top."""

    def __init__(self, rows: int, columns: int, cell: tuple[float, float]) -> None:
        self.rows, self.columns = rows, columns
        self.width, self.height = cell
        self.parts: list[str] = []

    def _put(self, row: float, column: float, content: str) -> None:
        self.parts.append(rf"\put({column * self.width:g},{(self.rows - row) * self.height:g}){{{content}}}")

    def fill(self, row: int, column: int, rows: int, columns: int, colour: str) -> None:
        self._put(row + rows, column, rf"\patch{{{colour}}}{{{columns * self.width:g}}}{{{rows * self.height:g}}}")

    def frame(self, row: int, column: int, rows: int, columns: int) -> None:
        self._put(row + rows, column, rf"\framebox({columns * self.width:g},{rows * self.height:g}){{}}")

    def text(self, row: float, column: float, content: str, anchor: str = "") -> None:
        self._put(row, column, rf"\makebox(0,0){f'[{anchor}]' if anchor else ''}{{{content}}}")

    def entry(self, row: int, column: int, formula: str) -> None:
        self._put(row + 0.5, column + 0.5, rf"\entry{{{formula}}}")

    def lines(self) -> Iterator[str]:
        yield rf"\begin{{picture}}({self.columns * self.width:g},{self.rows * self.height:g})"
        yield from self.parts
        yield r"\end{picture}"


def _symbol(sign: str) -> str:
    return _SIGNS.get(sign) or tex_label(sign)


def pattern_picture(signs: Signs) -> str:
    """Every second strand is shaded, and the ports are coloured."""
    rows, columns = len(signs), len(signs[0])
    canvas = _Canvas(rows, columns, (13, 11))
    for column in range(2, columns, 4):
        canvas.fill(0, column, rows, 2, "mist")
    for r, row in enumerate(signs):
        for c, sign in enumerate(row):
            if sign in (OUT_PORT, IN_PORT):
                canvas.fill(r, c, 1, 1, "sand")
            canvas.entry(r, c, _symbol(sign))
    canvas.frame(0, 0, rows, columns)
    return "\n".join(canvas.lines())


def window_picture(blocks: Mapping[int, Signs], colours: Mapping[tuple[int, int, int], str]) -> str:
    """The patterns of one group in the blocks B_0 and, if given, B_-1, whose row numbers have a prime.

    `colours` is for some cells, each given by its block, row and column.
    """
    width = len(blocks[0][0])
    canvas = _Canvas(sum(map(len, blocks.values())) + 1, width + 1, (13, 11))
    for c in range(width):
        canvas.entry(0, c + 1, rf"\scriptstyle {c + 1}")
    top = 1
    for block, signs in sorted(blocks.items()):
        for r, row in enumerate(_numbered(signs)):
            canvas.entry(top + r, 0, rf"\scriptstyle {r + 1}" + "'" * -block)
            for c, sign in enumerate(row):
                if colour := colours.get((block, r, c)):
                    canvas.fill(top + r, c + 1, 1, 1, colour)
                canvas.entry(top + r, c + 1, _symbol(sign))
        canvas.frame(top, 1, len(signs), width)
        top += len(signs)
    return "\n".join(canvas.lines())


def _numbered(signs: Signs) -> Signs:
    """The pattern with its two-edges numbered in reading order, for those of idle rows have no printable names."""
    names = list(dict.fromkeys(sign for row in signs for sign in row if sign not in _SIGNS))
    return [[sign if sign in _SIGNS else str(names.index(sign) + 1) for sign in row] for row in signs]


def word_picture(word: Sequence[Placed]) -> str:
    """The grid of a word, with a colour for each group and a frame round each pattern. Links are underlined."""
    table = list(table_of(list(word)))
    canvas = _Canvas(len(table), len(table[0]), (22, 9))
    top = 0
    for block in word:
        left = 0
        for group, pattern in enumerate(block.patterns):
            colour = _GROUP_COLOURS[group % len(_GROUP_COLOURS)]
            canvas.fill(top, left, block.height, pattern.width, f"pale{colour}" if pattern.name == "idle" else colour)
            for r, c in pattern.cells:
                symbol = _symbol(table[top + r][left + c])
                canvas.entry(top + r, left + c, rf"\link{{{symbol}}}" if pattern.edge((r, c)).leads else symbol)
            canvas.frame(top, left, block.height, pattern.width)
            if top == 0:
                canvas.text(-1, left + pattern.width / 2, rf"\small group {group + 1}")
            left += pattern.width
        names = ", ".join("idle" if pattern.name == "idle" else tex_text(pattern.name) for pattern in block.patterns)
        canvas.text(top + block.height / 2, -0.4, rf"\small stage {block.stage + 1}", "r")
        canvas.text(top + block.height / 2, left + 0.4, rf"\small {names}", "l")
        top += block.height
    return "\n".join(canvas.lines())


def construction_picture(construction: Family | Grid) -> str:
    """A grid, or a written family with its block coloured."""
    canvas = _Canvas(construction.rows, construction.columns, (20, 7.4))
    if isinstance(construction, Family):
        entries = [row[1:] for row in latex.family_rows(construction)]
        block = structure_of(construction).block
        canvas.fill(block.start, 0, len(block), construction.columns, "sky")
    else:
        entries = latex.entries(construction)
    for r, row in enumerate(entries):
        for c, formula in enumerate(row):
            canvas.entry(r, c, {r"\bullet": _SIGNS[ONE], r"\circ": _SIGNS[HOLE]}.get(formula, formula))
    canvas.frame(0, 0, construction.rows, construction.columns)
    return "\n".join(canvas.lines())
