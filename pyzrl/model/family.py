"""A family of grids G_0, G_1, ...: fixed rows, and a block that G_t has t times."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pyzrl.model import display
from pyzrl.model.board import HOLE, ONE, Cell
from pyzrl.model.grid import SIGNS, Grid, require_size
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.integers import taking_integers

__all__ = ["Family", "Structure", "has_index", "structure_of", "uses_i", "with_seed_names"]

_INDEXED = re.compile(r"(.+?)_[{(]?([ijt](?:[-+\u2212\u2013][0-9]+)?|0)[})]?")
_BLOCK_ONE_EDGE = re.compile(r"U[0-9]*")


def _split(entry: str) -> tuple[str, str]:
    """A name and its index, which is "" if it has none."""
    found = _INDEXED.fullmatch(entry)
    return (found[1], re.sub("[\u2212\u2013]", "-", found[2])) if found else (entry, "")


def uses_i(entry: str) -> bool:
    return "_" in entry and _split(entry)[1].startswith("i")


def has_index(entry: str) -> bool:
    """Whether the entry can only be meant for a family, or for a grid with odd names."""
    return "_" in entry and _split(entry)[1][:1] in ("i", "t")


class Structure(NamedTuple):
    """How the written cells make edges, for the package's own use. Cells are numbered in reading order from 0."""

    block: range  # its rows, from 0
    links: dict[str, tuple[int, int, int, int]]  # the places of X_i, X_{i-1}, X_0 and X_t
    inner: dict[str, tuple[int, int]]  # the two-edges inside the block
    fixed: dict[str, tuple[int, int]]  # and those inside the fixed rows
    one_edges: dict[int, str]  # each with the name that was written for it, or ""


class Family:
    """Written as a grid in which some rows use the index i; see docs/guide/2-theorem.md.

    >>> family = Family([["P_0", "*", "*"], ["P_i", "*", "P_{i-1}"], [".", "*", "P_t"]])
    >>> print(family.member(2))
    P_0   *   *
    P_1   * P_0
    P_2   * P_1
      .   * P_2
    """

    entries: tuple[tuple[str, ...], ...]
    rows: int
    columns: int
    notes: tuple[str, ...]
    _structure: Structure
    _seed_names: Mapping[str, str]  # what the links are called in G_0, if not X_0

    def __init__(self, entries: Iterable[Iterable[str]]) -> None:
        table = [[_tidy(entry, r, c) for c, entry in enumerate(row, 1)] for r, row in enumerate(entries, 1)]
        require_size(len(table), len(table[0]) if table else 0)
        for r, row in enumerate(table, 1):
            if len(row) != len(table[0]):
                raise InputError(f"row {r} has {len(row)} cells, but row 1 has {len(table[0])}")
        vars(self).update(
            entries=tuple(map(tuple, table)),
            rows=len(table),
            columns=len(table[0]),
            notes=(),
            _structure=_read_structure(table),
            _seed_names={},
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Family cannot be changed; build a new one")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and self._parts() == other._parts()

    def __hash__(self) -> int:
        return hash(self._parts())

    def __repr__(self) -> str:
        return f"Family({self.written()!r})"

    def __str__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self.entries, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in self.entries)

    def _repr_html_(self) -> str:
        return display.draw("family_html", self)

    def _parts(self) -> tuple[range, tuple[str, ...]]:
        """What makes two families equal: the names of one-edges do not count."""
        cells = (entry for row in self.entries for entry in row)
        return self._structure.block, tuple(ONE if p in self._structure.one_edges else x for p, x in enumerate(cells))

    def written(self) -> list[list[str]]:
        """The entries as the text form writes them."""
        return list(map(list, self.entries))

    @property
    def block_rows(self) -> int:
        """The number of rows by which each member exceeds the one before."""
        return len(self._structure.block)

    @property
    def fixed_rows(self) -> int:
        """The number of rows of G_0."""
        return self.rows - self.block_rows

    @taking_integers
    def member(self, t: int) -> Grid:
        """The grid G_t."""
        if type(t) is not int or t < 0:
            raise InputError(f"t is a whole number from 0 on, not {t!r}")
        require_size(self.fixed_rows + t * self.block_rows, self.columns)
        block, links, _, _, one_edges = self._structure
        seed_names = self._seed_names if t == 0 else {}

        def row(r: int, i: int) -> list[str]:
            cells = []
            for place, entry in enumerate(self.entries[r], r * self.columns):
                name, index = _split(entry)
                if place in one_edges:
                    entry = f"U_{i}" if entry == "U_i" else "W" if entry == "W" else ONE
                elif index and (i or name in links):
                    entry = seed_names.get(name) or f"{name}_{ {'i': i, 'i-1': i - 1, '0': 0, 't': t}[index] }"
                cells.append(entry)
            return cells

        copies = ((r, i) for i in range(1, t + 1) for r in block)
        order = [*((r, 0) for r in range(block.start)), *copies, *((r, 0) for r in range(block.stop, self.rows))]
        return Grid(row(r, i) for r, i in order)


def structure_of(family: Family) -> Structure:
    return family._structure


def with_seed_names(family: Family, names: Mapping[str, str]) -> Family:
    """The same family, whose links have these names in G_0."""
    named = Family(family.entries)
    vars(named).update(_seed_names=names)
    return named


def _tidy(entry: str, r: int, c: int) -> str:
    """The entry in the one spelling that we write."""
    if not isinstance(entry, str) or not entry.isprintable() or not re.fullmatch(r"[^\s#]+", entry):
        raise InputError(f"row {r}, column {c}: {entry!r:.60} is no name: a name is text without blanks or #")
    name, index = _split(SIGNS.get(entry, entry))
    if index not in ("", "i", "i-1", "0", "t"):
        cause = "a link reaches only to the block before; write several blocks as one" if "i" in index else "unknown"
        raise InputError(f"row {r}, column {c}: the index of {entry!r} is not i, i-1, 0 or t: {cause}")
    plain = f"{name}_{{i-1}}" if index == "i-1" else f"{name}_{index}" if index else name
    return re.sub(r"^b_([0-9]+)$", r"\1", plain) if index != "0" else plain


def _read_structure(table: list[list[str]]) -> Structure:
    n = len(table[0])
    indexed = [r for r, row in enumerate(table) if any(map(uses_i, row))]
    if not indexed:
        raise InputError("this is no family: no row uses the index i")
    found = Structure(range(indexed[0], indexed[-1] + 1), {}, {}, {}, {})
    if len(found.block) == len(table):
        raise InputError("every row is in the block, but a family needs a fixed row, with the ports of its links")
    places: dict[str, list[int]] = {}
    for place, entry in enumerate(entry for row in table for entry in row):
        if entry == ONE:
            found.one_edges[place] = ""
        elif entry != HOLE:
            places.setdefault(entry, []).append(place)

    def cell(place: int) -> Cell:
        return place // n + 1, place % n + 1

    def wrong(place: int, cause: str) -> InputError:
        return InputError("row {}, column {}: {}".format(*cell(place), cause))

    for entry, at in places.items():
        for place in at:
            if place // n in found.block and not uses_i(entry):
                rows = f"{found.block.start + 1} to {found.block.stop}"
                raise wrong(place, f"{entry!r} has no index i, but stands in the block, which is rows {rows}")
    for name in [name for name, index in map(_split, places) if index in ("i-1", "t")]:
        if name not in found.links:
            ends = {end: places.pop(end, []) for end in (f"{name}_i", f"{name}_{{i-1}}", f"{name}_0", f"{name}_t")}
            for end, at in ends.items():
                what = "port" if end[-1] in "0t" else "end"
                if not at:
                    raise wrong(min(filter(None, ends.values()))[0], f"the link {name} lacks its {what} {end}")
                if len(at) > 1:
                    raise wrong(at[1], f"the {what} {end} of the link {name} stands {len(at)} times, not once")
            new, old, first, last = (at[0] for at in ends.values())
            found.links[name] = new, old, first, last
    for entry, at in places.items():
        name, index = _split(entry)
        own_name = _BLOCK_ONE_EDGE.fullmatch(name) if index == "i" else re.fullmatch("W", entry)
        if len(at) == 1 and (own_name or entry == "a_{}_{}".format(*cell(at[0]))):
            found.one_edges[at[0]] = name if own_name else ""
        elif len(at) != 2 or re.fullmatch(r"[av]_[0-9]+_[0-9]+", entry):
            times = "only once" if len(at) == 1 else f"{len(at)} times"
            link = f", a link has {name}_i and {name}_{{i-1}}" if index else ""
            raise wrong(at[-1], f"{entry!r} stands {times}: a two-edge has a name that stands twice{link}")
        else:
            (found.inner if index == "i" else found.fixed)[name if index == "i" else entry] = at[0], at[1]
    numbered = {*found.links, *found.inner, *filter(_BLOCK_ONE_EDGE.fullmatch, found.one_edges.values())}
    for name, (place, *_) in (found.links | found.inner).items():
        if re.fullmatch(r"[av]_[0-9]+", name) or (name == "U" and "U" in found.one_edges.values()):
            raise wrong(place, f"{name}_i would give names that belong to one-edges")
    for entry, (place, _) in found.fixed.items():
        name, _, number = (f"b_{entry}" if entry.isdigit() else entry).rpartition("_")
        if name in numbered and number.isdigit():
            raise wrong(place, f"the fixed name {entry!r} would clash with {name}_i")
    return found
