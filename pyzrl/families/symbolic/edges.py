"""The edges of a family by name, and where their halves lie for which values of the index."""

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from pyzrl.families.symbolic.conditions import REACH, ZERO, Condition, Index, T, at_most, equal
from pyzrl.formats.families import row_names
from pyzrl.model.family import Family, structure_of
from pyzrl.model.labels import loose
from pyzrl.runtime.errors import InputError

__all__ = ["Edges", "Side", "Spot"]

_ONE = Index("", 1)
_TYPED_INDEX = re.compile(r"(.+?)_?[{(]?\s*([ijt]|(?=[0-9]))\s*([-+]?\s*[0-9]{1,9})?\s*[})]?")


class _Kind(NamedTuple):
    """One edge of the fixed rows, or one edge for each index. A link has the places of X_i, X_{i-1}, X_0, X_t."""

    name: str
    places: tuple[int, ...]
    indexed: bool


class Side(NamedTuple):
    """An edge; or, until its kind is resolved, its half 0 or 1. The index of a fixed edge is ZERO."""

    kind: int
    at: Index = ZERO
    half: int = -1


class Spot(NamedTuple):
    """A cell: its written place, and its position if that is in the block."""

    place: int
    position: Index = ZERO


class Edges:
    def __init__(self, family: Family) -> None:
        self.family, self.columns = family, family.columns
        self._block, links, inner, fixed, one_edges = structure_of(family)
        self._rows = row_names(family)
        self.kinds = [_Kind(name, places, True) for name, places in (links | inner).items()]
        taken = {*links, *inner, *fixed, *one_edges.values()}
        spare = (name for k in count(1) if (name := "U" if k == 1 else f"U{k}") not in taken)
        in_block = [place for place in one_edges if place // self.columns in self._block]
        self.kinds += [_Kind(one_edges[place] or next(spare), (place,), True) for place in sorted(in_block)]
        last = [place for place in one_edges if place // self.columns >= self._block.stop]
        for place in sorted(one_edges.keys() - in_block):
            is_w = one_edges[place] or (last == [place] and "W" not in taken)
            self.kinds.append(_Kind("W" if is_w else self._cell_name("a", place), (place,), False))
        for name in sorted(fixed, key=lambda name: name.zfill(12)):
            self.kinds.append(_Kind(f"b_{name}" if name.isdigit() else name, fixed[name], False))
        self._owner = {place: (k, end) for k, kind in enumerate(self.kinds) for end, place in enumerate(kind.places)}

    def _cell_name(self, letter: str, place: int) -> str:
        return f"{letter}_{self._rows[place // self.columns]}_{place % self.columns + 1}"

    def is_two_edge(self, kind: int) -> bool:
        return len(self.kinds[kind].places) > 1

    def exists(self, side: Side) -> list[Condition]:
        """The range of the side's index."""
        _, places, indexed = self.kinds[side.kind]
        return [at_most(ZERO if len(places) == 4 else _ONE, side.at), at_most(side.at, T)] if indexed else []

    def spots(self, side: Side, half: int) -> list[tuple[Spot, tuple[Condition, ...]]]:
        """Where that half of the side's edge lies, and when."""
        places, k = self.kinds[side.kind].places, side.at
        if len(places) < 4:
            return [(Spot(places[half], k), ())]
        if half == 0:
            return [(Spot(places[0], k), (at_most(_ONE, k),)), (Spot(places[2]), (equal(k, ZERO),))]
        return [(Spot(places[1], k.shifted(1)), (at_most(k.shifted(1), T),)), (Spot(places[3]), (equal(k, T),))]

    def column(self, kind: int, half: int) -> int | None:
        """The column of that half, if it is the same for every index."""
        columns = {place % self.columns for place in self.kinds[kind].places[half::2]}
        return columns.pop() if len(columns) == 1 else None

    def side_at(self, spot: Spot) -> Side | None:
        """The half that lies there; None for a hole."""
        if spot.place not in self._owner:
            return None
        kind, end = self._owner[spot.place]
        if len(self.kinds[kind].places) < 4:
            return Side(kind, spot.position, end)
        return Side(kind, (spot.position, spot.position.shifted(-1), ZERO, T)[end], end % 2)

    def row_name(self, spot: Spot) -> str:
        row = spot.place // self.columns
        return _subscripted(self._rows[row], spot.position) if row in self._block else self._rows[row]

    def name(self, side: Side) -> str:
        """The halves of X_k, while they are not known to be equal, are X_k' and X_k''."""
        name, places, indexed = self.kinds[side.kind]
        if not indexed:
            return name if side.half < 0 else self._cell_name("v", places[side.half])
        return _subscripted(name, side.at) + "'" * (side.half + 1)

    def _readings(self, typed: str) -> Iterator[Side]:
        found = _TYPED_INDEX.fullmatch(typed.strip("$ ").replace("\u2212", "-"))
        for k, (name, places, indexed) in enumerate(self.kinds):
            if not indexed:
                names = [name, name.removeprefix("b_"), self._cell_name("a", places[0]) * (len(places) == 1)]
                yield from [Side(k)] * (loose(typed) in map(loose, filter(None, names)))
            elif found and found[1].casefold() == name.casefold():
                yield Side(k, Index(found[2], int((found[3] or "0").replace(" ", ""))))

    def find(self, typed: str) -> Side:
        """The edge that a user means by P_i, Q_{t-1}, U_2, a_10_4, b3 or W."""
        sides = list(self._readings(typed))
        sides = [side for side in sides if self.name(side) == typed] or sides
        if len(sides) != 1:
            names = [self.name(Side(k, Index("i"))) for k in range(len(self.kinds))]
            known = ", ".join(map(self.name, sides) if sides else [*names[:8], "...", names[-1]])
            raise InputError(
                f"{typed!r} is not one edge of this family; type one of {known}, or pick a member with --t"
            )
        if abs(sides[0].at.offset) > REACH - 2:
            raise InputError(f"the index of {typed!r} is far from 0, i, j and t; use i, or pick a member with --t")
        return sides[0]


def _subscripted(name: str, index: Index) -> str:
    return f"{name}_{{{index}}}" if index.symbol and index.offset else f"{name}_{index}"
