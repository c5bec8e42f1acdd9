"""A grid, and a derivation on it, as SVG. Colours are attributes, so that any program can show the file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from textwrap import wrap

from pyzrl.model.board import HOLE, ONE, Cell
from pyzrl.model.grid import Grid, board_of
from pyzrl.render.aliases import as_asked
from pyzrl.render.minimality import completeness, standing
from pyzrl.render.proof import claim, first_pair, length, numbering, rectangles, where
from pyzrl.render.rule_steps import sentence
from pyzrl.render.words import plural
from pyzrl.results.derivation import Derivation, Inference, Outline, Rectangle

__all__ = ["Frame", "grid_svg", "proof_svg"]

_INK, _FAINT, _RULE = "#1c2330", "#667085", "#d5dae1"
_FROM, _TO, _GROUND, _OPEN = "#0072b2", "#d55e00", "#00875f", "#c1121f"
_TINTS = {_FROM: "#d6e9f6", _TO: "#fbe3d1", _GROUND: "#d2efe3", _OPEN: "#fad7da"}
_WHOLE = 16  # in a derivation on a larger grid, a panel has only the rows and columns that matter
_PANELS_A_ROW = 4


class Frame:
    """Where the shown rows and columns of a grid lie."""

    left, top, height = 30, 24, 30

    def __init__(self, grid: Grid, keep: Sequence[Cell] | None = None) -> None:
        self.written = grid.written()
        self.rows, self.columns = (
            {
                line: k
                for k, line in enumerate(
                    range(1, size + 1) if keep is None or size <= _WHOLE else sorted({at[axis] for at in keep})
                )
            }
            for axis, size in enumerate((grid.rows, grid.columns))
        )
        longest = max((len(self.written[r - 1][c - 1]) for r in self.rows for c in self.columns), default=1)
        self.width = max(44, 10 + 9 * longest)
        self.size = self.left + self.width * len(self.columns) + 4, self.top + self.height * len(self.rows) + 4

    def centre(self, cell: Cell) -> tuple[int, int]:
        x = self.left + self.width * self.columns[cell[1]] + self.width // 2
        return x, self.top + self.height * self.rows[cell[0]] + self.height // 2

    def box(self, cell: Cell, attributes: str, far: Cell | None = None) -> str:
        """The outline of a cell, or of all from there down to the cell `far`."""
        (x, y), (far_x, far_y) = self.centre(cell), self.centre(far or cell)
        size = f'width="{far_x - x + self.width}" height="{far_y - y + self.height}"'
        return f'<rect x="{x - self.width // 2}" y="{y - self.height // 2}" {size} {attributes}/>'

    def paper(self) -> Iterator[str]:
        """The numbers and the empty cells."""
        yield f'<g class="numbers" fill="{_FAINT}" font-size="11">'
        yield from (_text(self.left + self.width * k + self.width // 2, 16, str(c)) for c, k in self.columns.items())
        yield from (_text(15, self.top + self.height * k + 19, str(r)) for r, k in self.rows.items())
        yield f'</g><g class="paper" fill="none" stroke="{_RULE}">'
        yield from (self.box((r, c), "") for r in self.rows for c in self.columns)
        yield "</g>"

    def entries(self) -> Iterator[str]:
        yield f'<g class="entries" fill="{_INK}" font-size="15">'
        for r in self.rows:
            for c in self.columns:
                (x, y), entry = self.centre((r, c)), self.written[r - 1][c - 1]
                if entry == HOLE:
                    yield f'<circle class="hole" cx="{x}" cy="{y}" r="3.5" fill="none" stroke="{_FAINT}"/>'
                else:
                    yield f'<circle cx="{x}" cy="{y}" r="4"/>' if entry == ONE else _text(x, y + 5, entry)
        yield "</g>"

    def links(self, grid: Grid) -> Iterator[str]:
        """An arc between the halves of each two-edge."""
        yield f'<g class="links" fill="none" stroke="{_FROM}" stroke-opacity="0.3" stroke-width="1.4">'
        for label in board_of(grid).halves:
            a, b = (complex(*self.centre(cell)) for cell in grid.cells_of(label))
            bend = (a + b) / 2 + 1j * (b - a) * min(0.25, 26 / abs(b - a))
            a, b = (end + 11 * (bend - end) / abs(bend - end) for end in (a, b))
            yield '<path d="M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}"/>'.format(
                *(v for z in (a, bend, b) for v in (z.real, z.imag))
            )
        yield "</g>"

    def pair(self, cells: Sequence[Cell], colour: str, dashed: bool = False) -> Iterator[str]:
        """Tint some cells, and join them if there are two."""
        yield from (self.box(cell, f'fill="{_TINTS[colour]}" stroke="{colour}"') for cell in cells)
        if len(cells) == 2:
            a, b = (complex(*self.centre(cell)) for cell in cells)
            a, b = a + 12 * (b - a) / abs(b - a), b + 12 * (a - b) / abs(a - b)
            style = f'stroke="{colour}" stroke-width="2"' + ' stroke-dasharray="5 3"' * dashed
            yield f'<path d="M{a.real:.0f} {a.imag:.0f}L{b.real:.0f} {b.imag:.0f}" {style}/>'


#: A grid, what is marked on it, and a caption.
_Panel = tuple[Frame, Iterable[str], list[str]]


def _text(x: int, y: int, text: str, attributes: str = "") -> str:
    """Text in which labels such as a_10_4 have their subscripts."""
    first, *rest = map(escape, re.split(r"(?<=\b[A-Za-z])_([0-9]+(?:_[0-9]+)?)\b", text))
    spans = (
        f'<tspan dy="3" font-size="75%">{index.replace("_", ",")}</tspan><tspan dy="-3">{after}</tspan>'
        for index, after in zip(rest[::2], rest[1::2], strict=True)
    )
    return f'<text x="{x}" y="{y}"{attributes}>{first}{"".join(spans)}</text>'


def _document(width: int, height: int, title: str, body: Iterable[str]) -> str:
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="Helvetica, Arial, sans-serif" text-anchor="middle"><title>{escape(title)}</title>'
        f'<rect width="{width}" height="{height}" fill="white"/>'
    )
    return "\n".join([start, *body, "</svg>\n"])


def grid_svg(grid: Grid) -> str:
    """The grid with its two-edges linked."""
    frame = Frame(grid)
    return _document(
        *frame.size, f"A {grid.rows} x {grid.columns} grid", [*frame.paper(), *frame.links(grid), *frame.entries()]
    )


def _outline(frame: Frame, step: Rectangle | Outline) -> str:
    (r, s), (c, d) = step.rows, step.columns
    return frame.box((r, c), f'fill="{_INK}" fill-opacity="0.05" stroke="{_FAINT}"', (s, d))


def _inference(grid: Grid, step: Inference) -> _Panel:
    """A step of a user's own rule, or the proof of a pair that it uses, with all its rectangles."""
    outlines: list[Rectangle | Outline] = [*step.path, *step.rectangles]
    corners = [cell for each in outlines for cell in zip(each.rows, each.columns, strict=True)]
    frame = Frame(grid, (*step.cells, *corners))
    marks = [*(_outline(frame, each) for each in outlines), *frame.pair(step.cells, _FROM if step.ground else _GROUND)]
    return frame, marks, [sentence(step)]


def _rectangle(frame: Frame, step: Rectangle) -> Iterator[str]:
    yield _outline(frame, step)
    yield from frame.pair(step.diagonal, _FROM)
    yield from frame.pair(step.companion, _TO, dashed=True)


def _panels(proof: Derivation, names: Sequence[str]) -> Iterator[_Panel]:
    pair = first_pair(proof)
    for name, step in zip(names, rectangles(proof), strict=True):
        frame = Frame(proof.grid, step.diagonal)
        equation = f"[{', '.join(pair)}] = \u2212[{', '.join(step.pair)}]"
        yield (
            frame,
            _rectangle(frame, step),
            [f"{name.removeprefix('rectangle ').capitalize()}: {where(step)}", equation],
        )
        pair = step.pair
    cells = proof.ground.cells if proof.ground and proof.ground.cells else proof.cells
    frame = Frame(proof.grid, cells)
    if proof.ground and proof.ground.inferences:
        yield from (_inference(proof.grid, step) for step in reversed(proof.ground.inferences))
    elif proof.ground:
        yield frame, frame.pair(cells, _GROUND), [f"Ground: {proof.ground.text}"]
    elif proof.reason:
        yield (
            frame,
            frame.pair(cells, _OPEN),
            [f"It reaches {plural(len(proof.reason.reaches), 'pair')}. {proof.reason.text}"],
        )


def _sections(proof: Derivation, title: str) -> Iterator[tuple[list[str], list[_Panel]]]:
    """Headings, each with the panels below it. A whole proof has one for each lemma too."""
    *lemma_names, names = numbering(proof)
    lemmas = f"Resolved two-edges used: {', '.join(proof.lemmas)}." if proof.lemmas else ""
    if proof.optimal is None:
        yield [title, f"{lemmas} {proof.caveat}"], list(_panels(proof, names))
        return
    yield [title, f"{standing(proof)} {proof.caveat}"], []
    for lemma, own in zip(proof.proofs, lemma_names, strict=True):
        yield [f"Lemma {lemma.target[0]}: {claim(lemma)}."], list(_panels(lemma, own))
    yield [f"Proof of the claim. {lemmas}"], list(_panels(proof, names))


def _caption(panel: _Panel, width: int) -> list[str]:
    return [line for text in panel[2] for line in wrap(text, (width - 30) // 6, break_on_hyphens=False)]


def _drawn(panel: _Panel, left: int, top: int, width: int) -> Iterator[str]:
    frame, marks, _ = panel
    yield f'<g transform="translate({left + (width - frame.size[0]) // 2} {top})">'
    yield from (*frame.paper(), *marks, *frame.entries())
    middle = (frame.size[0] + frame.left) // 2 - 6
    for k, line in enumerate(_caption(panel, width)):
        yield _text(middle, frame.size[1] + 16 + 16 * k, line, f' font-size="12" fill="{_INK}"')
    yield "</g>"


def proof_svg(proof: Derivation) -> str:
    """One panel for each rectangle, with its two diagonals, and one for each ground."""
    title = f"{claim(as_asked(proof))}: {length(proof) if proof.certified else 'not certified'} under {proof.rules}"
    sections: list[tuple[list[str], list[_Panel]]] = []
    for number, each in enumerate(proof.alternatives or [proof], 1):
        sections += _sections(as_asked(each), f"Derivation {number}. {title}" if proof.alternatives else title)
    if proof.alternatives:
        sections.append(([completeness(proof)], []))
    width = max(250, *(frame.size[0] for _, panels in sections for frame, _, _ in panels)) + 20
    whole = max(2, min(_PANELS_A_ROW, max(len(panels) for _, panels in sections))) * width
    body, top = [], 0
    for texts, panels in sections:
        heading = [line for text in texts for line in wrap(text, whole // 8)]
        style = f' font-size="14" fill="{_INK}"'
        body += [_text(whole // 2, top + 22 + 18 * k, line, style) for k, line in enumerate(heading)]
        top += 18 * len(heading) + 14
        height = max((panel[0].size[1] + 16 * len(_caption(panel, width)) + 24 for panel in panels), default=0)
        for k, panel in enumerate(panels):
            body += _drawn(panel, k % _PANELS_A_ROW * width, top + k // _PANELS_A_ROW * height, width)
        top += -(-len(panels) // _PANELS_A_ROW) * height
    return _document(whole, top, title, body)
