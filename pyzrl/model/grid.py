"""The immutable grid, as users see it: a cell is (row, column), counted from 1."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from itertools import combinations

from pyzrl.model import display
from pyzrl.model.board import HOLE, ONE, Board, Cell
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["MAX_CELLS", "SIGNS", "Grid", "board_of", "require_size"]

MAX_CELLS = 1_000_000
SIGNS = dict.fromkeys("*•●∙⚫⬤\u2217", ONE) | dict.fromkeys(".◦○∘◯⚪", HOLE)
_NUMBER = re.compile(r"[0-9]+")
_NUMBERED = re.compile(r"b_[0-9]+")
_NAME = re.compile(r"[^\s#]+")
_PLACE = re.compile(r"[av]_[0-9]+_[0-9]+")
_ALIAS = re.compile(r"W|U_[0-9]+")


def require_size(rows: int, columns: int) -> None:
    """Refuse a shape before anything of that size is built."""
    if rows < 1 or columns < 1:
        raise InputError(f"a grid needs at least one row and one column, not {rows} x {columns}")
    if rows * columns > MAX_CELLS:
        raise TooLarge(f"a {rows} x {columns} grid is too large: the limit is {MAX_CELLS:,} cells")


class Grid:
    """An m x n array of one-edges (`*`), holes (`.`) and two-edges (a name that stands twice).

    >>> grid = Grid([["*", "1"], ["1", "."]])
    >>> grid.total, grid.cells_of("b_1")
    (2, ((1, 2), (2, 1)))

    `notes` says what a reader assumed on the way, and `criterion` which test the file claims that the grid
    passes. Neither takes part in equality.
    """

    entries: tuple[tuple[str, ...], ...]
    rows: int
    columns: int
    notes: tuple[str, ...]
    criterion: str | None
    _board: Board

    def __init__(self, entries: Iterable[Iterable[str]], *, notes: Iterable[str] = ()) -> None:
        table = [[SIGNS.get(entry, entry) for entry in row] for row in entries]
        require_size(len(table), len(table[0]) if table else 0)
        aliases = _settle_names(table)
        frozen = tuple(map(tuple, table))
        vars(self).update(
            entries=frozen,
            rows=len(table),
            columns=len(table[0]),
            notes=tuple(notes),
            criterion=None,
            _board=Board(frozen, aliases),
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Grid cannot be changed; build a new one")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and self.entries == other.entries

    def __hash__(self) -> int:
        return hash(self.entries)

    def __repr__(self) -> str:
        return f"Grid({self.written()!r})"

    def __str__(self) -> str:
        table = self.written()
        width = max(len(entry) for row in table for entry in row)
        return "\n".join(" ".join(entry.rjust(width) for entry in row) for row in table)

    def _repr_svg_(self) -> str:
        """How a notebook shows a grid."""
        return display.draw("grid_svg", self)

    def written(self) -> list[list[str]]:
        """The entries as the text form writes them: `3` for the two-edge `b_3`."""
        return [[entry[2:] if _NUMBERED.fullmatch(entry) else entry for entry in row] for row in self.entries]

    @property
    def one_edges(self) -> int:
        """The number of one-edges."""
        return self.total - self.two_edges

    @property
    def two_edges(self) -> int:
        """The number of two-edges."""
        return len(self._board.halves)

    @property
    def holes(self) -> int:
        """The number of holes."""
        return self.rows * self.columns - self.total - self.two_edges

    @property
    def total(self) -> int:
        """The number of edges of either kind."""
        return len(self._board.edges)

    @property
    def labels(self) -> tuple[str, ...]:
        """Every edge: the one-edges in reading order, then the two-edges by name."""
        return tuple(self._board.edges)

    def cells_of(self, label: str) -> tuple[Cell, ...]:
        """The one or two cells of an edge."""
        if label not in self._board.edges:
            raise InputError(f"this grid has no edge {label!r}")
        return tuple(map(self._board.cell, self._board.edges[label]))

    def transposed(self) -> Grid:
        """The grid with rows and columns exchanged."""
        return Grid(zip(*self.entries, strict=True))

    def c4(self) -> tuple[Cell, ...] | None:
        """Four one-edges at the corners of a rectangle, if there are any."""
        seen: dict[tuple[int, int], int] = {}
        tall = self.rows >= self.columns
        for line, entries in enumerate(self.entries if tall else zip(*self.entries, strict=True), 1):
            for places in combinations([k for k, entry in enumerate(entries, 1) if entry == ONE], 2):
                if seen.setdefault(places, line) != line:
                    corners = [(i, k) if tall else (k, i) for i in (seen[places], line) for k in places]
                    return tuple(sorted(corners))
        return None


def board_of(grid: Grid) -> Board:
    """The numbered cells of a grid, for the package's own use."""
    return grid._board


def _settle_names(table: list[list[str]]) -> dict[str, str]:
    """Check every name and write its label in its place. Returns the names given to one-edges."""
    places: dict[str, list[Cell]] = {}
    for r, row in enumerate(table, 1):
        if len(row) != len(table[0]):
            raise InputError(f"row {r} has {len(row)} cells, but row 1 has {len(table[0])}")
        for c, entry in enumerate(row, 1):
            if entry not in (ONE, HOLE):
                if not isinstance(entry, str) or not entry.isprintable() or not _NAME.fullmatch(entry):
                    raise InputError(
                        f"row {r}, column {c}: {entry!r:.60} is no name: a name is text without blanks or #"
                    )
                places.setdefault(entry[2:] if _NUMBERED.fullmatch(entry) else entry, []).append((r, c))
    aliases = {}
    for name, cells in places.items():
        (r, c), label = cells[0], name
        if len(cells) == 1 and (name == f"a_{r}_{c}" or _ALIAS.fullmatch(name)):
            aliases[name], label = f"a_{r}_{c}", ONE
        elif len(cells) != 2 or _PLACE.fullmatch(name):
            raise InputError(_misuse(name, places))
        elif _NUMBER.fullmatch(name):
            label = f"b_{name}"
        for r, c in cells:
            table[r - 1][c - 1] = label
    return aliases


def _misuse(name: str, places: Mapping[str, list[Cell]]) -> str:
    cells = places[name]
    r, c = cells[min(2, len(cells) - 1)]
    start = f"row {r}, column {c}: the name {name!r}"
    if _PLACE.fullmatch(name):
        return f"{start} belongs to another place; a one-edge here is * or a_{r}_{c}"
    if len(cells) > 2:
        shown = ", ".join(f"({i},{j})" for i, j in cells[:4]) + (", ..." if len(cells) > 4 else "")
        return f"{start} occurs {len(cells)} times, at {shown}; a two-edge has exactly two cells"
    lone = [
        f"{other!r} at ({at[0][0]},{at[0][1]})"
        for other, at in places.items()
        if len(at) == 1 and other != name and not _ALIAS.fullmatch(other) and not _PLACE.fullmatch(other)
    ]
    hint = f" (so does {lone[0]}: a typing error?)" if lone else ""
    return f"{start} occurs only once{hint}; a two-edge needs two cells, and a one-edge is written *"
