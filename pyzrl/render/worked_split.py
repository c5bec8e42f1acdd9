"""The paper's worked example: one split of the stored certificate, with the moves that end each of its cases."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pyzrl.checkers.patterns import Edge, Pattern
from pyzrl.checkers.reading import Json
from pyzrl.checkers.stages import FOUR, Layout
from pyzrl.checkers.windows import EARLY, Sight, View, Window

__all__ = ["Cell", "Pair", "SplitCase", "WorkedSplit", "worked_split"]

_SPLIT = "before early"


class Cell(NamedTuple):
    """A cell of the block B_0 or B_-1. Rows and columns count from 0."""

    block: int
    row: int
    column: int


Pair = tuple[Cell, Cell]


class SplitCase(NamedTuple):
    """The views of B_-1 that have one pattern, and the pairs on a shortest way to a ground."""

    views: list[View]
    path: list[Pair]
    ground: int  # 1 to 3, as the paper numbers them
    line: int  # the column or row that the two edges share, for the grounds 2 and 3


class WorkedSplit(NamedTuple):
    """`reached` has all the pairs to which moves lead in the first window, beginning with the certificate's."""

    view: View
    reached: list[Pair]
    cases: list[SplitCase]


def _pattern(window: Window, block: int) -> Pattern:
    return window.views[EARLY + block].x


def _edge(window: Window, cell: Cell) -> Edge:
    return _pattern(window, cell.block).edge((cell.row, cell.column))


def _other_halves(window: Window, cell: Cell) -> list[Cell]:
    """Empty for a one-edge, and for a link that leaves the window."""
    edge = _edge(window, cell)
    block = cell.block + edge.leads
    if EARLY + block not in window.views:
        return []
    if edge.leads:
        pattern = _pattern(window, block)
        edge = pattern.edges[pattern.port_in_column[cell.column + edge.leads]]
    return [half for half in (Cell(block, *spot) for spot in edge.cells) if half != cell]


def _paths(window: Window, start: Pair) -> Iterator[list[Pair]]:
    """A shortest path of moves to each pair that can be reached, the nearest first."""
    paths, seen = [[start]], {frozenset(start)}
    for path in paths:
        yield path
        p, q = path[-1]
        moved = [(half, q) for half in _other_halves(window, p)] + [(p, half) for half in _other_halves(window, q)]
        for pair in [*moved, (q._replace(column=p.column), p._replace(column=q.column))]:
            if frozenset(pair) not in seen:
                seen.add(frozenset(pair))
                paths.append([*path, pair])


def _case(window: Window, start: Pair) -> SplitCase:
    for path in _paths(window, start):
        p, q = path[-1]
        e, f = _edge(window, p), _edge(window, q)
        if window.is_ground(EARLY + p.block, e, EARLY + q.block, f):
            if e.is_hole or f.is_hole:
                return SplitCase([], path, 1, 0)
            if columns := e.columns & f.columns:
                return SplitCase([], path, 2, min(columns))
            return SplitCase([], path, 3, min(e.rows & f.rows))
    raise ValueError("a case of the certificate's split reaches no ground")


def _worked(window: Window, cells: list[list[int]]) -> WorkedSplit:
    p, q = (Cell(0, row - 1, column - 1) for row, column in cells)
    cases: dict[str, SplitCase] = {}
    for wider in window.cases(_SPLIT):
        added = wider.views[EARLY - 1]
        cases.setdefault(added.x.text, _case(wider, (p, q))).views.append(added)
    return WorkedSplit(window.views[EARLY], [path[-1] for path in _paths(window, (p, q))], list(cases.values()))


def worked_split(layout: Layout, lines: Iterable[Json]) -> WorkedSplit:
    """The shortest to print, of the certificate's pairs in one block of one four that need only the block before."""
    sight = Sight(layout, [FOUR])
    found = (
        _worked(Window(sight, {EARLY: sight.views[line["views"][0] - 1]}), line["cells"])
        for line in lines
        if (line["n"], line["groups"], len(line["views"]), line["splits"]) == (layout.first_n, [FOUR], 1, [_SPLIT])
    )
    return min(found, key=lambda split: len(split.reached) + sum(len(case.path) for case in split.cases))
