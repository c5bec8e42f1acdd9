"""Small pieces of wording that several outputs share."""

from collections.abc import Iterable, Sequence
from textwrap import fill

from pyzrl.model.board import Cell
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.model.kt import SEED_ROWS, is_kt, kt_family
from pyzrl.runtime.errors import brief

__all__ = [
    "aligned",
    "cells",
    "edge_counts",
    "family_name",
    "grid_name",
    "listed",
    "outside_lines",
    "plural",
    "wrapped",
]


def plural(count: int, noun: str) -> str:
    """
    >>> plural(1, "hole"), plural(1200, "pair")
    ('1 hole', '1,200 pairs')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int, count: int | None = None) -> str:
    """The first few of `count` items, and how many are left out."""
    left_out = (len(items) if count is None else count) - len(items[:most])
    return ", ".join(map(brief, items[:most])) + (f" and {left_out:,} more" if left_out else "")


def cells(places: Iterable[Cell]) -> str:
    return " ".join(f"({r},{c})" for r, c in places)


def edge_counts(grid: Grid) -> str:
    return ", ".join(map(plural, (grid.one_edges, grid.two_edges, grid.holes), ("one-edge", "two-edge", "hole")))


def grid_name(grid: Grid) -> str:
    size = f"{grid.rows} x {grid.columns}"
    return f"m{grid.rows} (K_{grid.rows - SEED_ROWS}, {size})" if is_kt(grid) else f"a {size} grid"


def family_name(family: Family) -> str:
    rows = f"{plural(family.fixed_rows, 'fixed row')}, a block of {plural(family.block_rows, 'row')}"
    return "K_t; " * (family == kt_family()) + f"{rows}, {plural(family.columns, 'column')}"


def aligned(table: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    """The rows of a table, with its columns lined up."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [(indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in table]


def wrapped(text: str, width: int = 100) -> str:
    """A paragraph. No name of a file is broken."""
    return fill(text, width, break_long_words=False, break_on_hyphens=False)


def outside_lines(facts: Sequence[str]) -> list[str]:
    """The last paragraph of an answer that rests on something which pyzrl has not checked."""
    return ["", wrapped(f"Outside facts: {'; '.join(facts)}.")] if facts else []
