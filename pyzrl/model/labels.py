"""Labels as people type them: `a_{10,4}`, `a10,4`, `P3`, `p_3`, `b14`, `U_2`, `W`, `v_9_2`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pyzrl.model.board import Pair, ordered
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.kt import SEED_ROWS, is_kt, kt_grid
from pyzrl.runtime.errors import InputError

__all__ = ["Subject", "claimed_pairs", "find", "is_symbolic", "loose", "smallest_kt"]


class Subject(NamedTuple):
    """One side of a question: a whole edge, or a single half of a two-edge."""

    label: str
    cells: tuple[int, ...]
    alias: str = ""  # the other name of a one-edge, such as U_5, if that was typed


def claimed_pairs(sides: Sequence[Subject]) -> list[Pair]:
    """The halves of one two-edge, or the pairs with a cell of each side. To settle one of them proves the claim."""
    if len(sides) == 1:
        return [ordered(*sides[0].cells)]
    return [ordered(p, q) for p in sides[0].cells for q in sides[1].cells]


def loose(text: str) -> tuple[str, ...]:
    """What is left of a label without its case, subscript marks and brackets."""
    return tuple(re.findall(r"[0-9]+|[^0-9\s_{}()\[\],$]+", text.casefold()))


def find(grid: Grid, typed: str) -> Subject:
    """The edge or cell that `typed` names. An exact label always wins over a loose reading.

    >>> find(kt_grid(15), "p3").label, find(kt_grid(15), "W").label
    ('P_3', 'a_15_5')
    """
    board = board_of(grid)
    if typed in board.edges:
        return Subject(typed, board.edges[typed])
    parts = loose(typed)
    if len(parts) == 3 and parts[0] in ("a", "v") and all(re.fullmatch("[0-9]{1,9}", x) for x in parts[1:]):
        return _at_place(grid, typed, parts[0], int(parts[1]), int(parts[2]))
    names = {**board_of(kt_grid(grid.rows) if is_kt(grid) else grid).aliases, **{x: x for x in board.halves}}
    matches = [typed] if typed in names else [name for name in names if loose(name) in (parts, ("b", *parts))]
    if len(matches) == 1:
        label = names[matches[0]]
        return Subject(label, board.edges[label], "" if label == matches[0] else matches[0])
    if matches:
        raise InputError(f"{typed!r} could be any of {', '.join(matches)}; type the label exactly")
    raise _unknown(grid, typed, list(names))


def _at_place(grid: Grid, typed: str, kind: str, row: int, column: int) -> Subject:
    if not (1 <= row <= grid.rows and 1 <= column <= grid.columns):
        raise _unknown(grid, typed, [], f"({row},{column}) is outside the {grid.rows} x {grid.columns} grid")
    board = board_of(grid)
    p = board.index(row, column)
    if not board.label[p]:
        raise _unknown(grid, typed, [], f"({row},{column}) is a hole")
    if board.partner[p] < 0:
        return Subject(board.label[p], (p,))
    if kind == "a":
        half = f"({row},{column}) is {board.cell_label(p)}, a half of the two-edge {board.label[p]}"
        raise _unknown(grid, typed, [], half)
    return Subject(board.cell_label(p), (p,))


def _unknown(grid: Grid, typed: str, others: list[str], cause: str = "") -> InputError:
    from difflib import get_close_matches

    names = {"_".join(loose(name[:60])): name for name in (*grid.labels, *others)}
    near = [names[key] for key in get_close_matches("_".join(loose(typed[:60])), names, n=4, cutoff=0)]
    cause = f": {cause}" if cause else ""
    return InputError(f"unknown label {typed!r}{cause}. Nearest names: {', '.join(near) or 'none'}")


def is_symbolic(typed: str) -> bool:
    """Whether the label has one of a family's indices, as P_i and Q_{t-1} have."""
    return bool(re.fullmatch(r"\$?[A-Za-z]_?\{?[ijt]\s*([-+]\s*[0-9]+)?\}?\$?", typed))


def smallest_kt(*typed: str) -> Grid:
    """The smallest K_t that has all these labels.

    >>> smallest_kt("a_10_4", "P_3").rows
    15
    """
    m = SEED_ROWS
    for parts in map(loose, typed):
        if len(parts) > 1 and re.fullmatch("[0-9]{1,9}", parts[1]):
            if parts[0] in ("p", "q", "u"):
                m = max(m, SEED_ROWS + max(1, int(parts[1])))
            elif parts[0] in ("a", "v"):
                m = max(m, int(parts[1]))
    grid = kt_grid(m)
    for text in typed:
        try:
            find(grid, text)
        except InputError as error:
            raise InputError(f"no K_t has all of these labels (--grid names a grid); in m{m}: {error}") from None
    return grid
