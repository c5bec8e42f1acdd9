"""Conditions on the indices i and j and on t, and the sets of values that meet them.

A condition compares two of 0, i, j, t, up to a constant of at most REACH, or fixes the parity of their
difference. Any values that meet some conditions and fail others can be pushed together, two at a time, until
they lie in a small box. So inclusions among such sets are decided exactly by bit masks over that box.
"""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

__all__ = ["REACH", "ZERO", "Box", "Condition", "Index", "T", "Zone", "at_most", "box_of", "differ", "equal", "parity"]

REACH = 6


class Index(NamedTuple):
    """`i`, `j`, `t` or nothing, plus a number."""

    symbol: str
    offset: int = 0

    def __str__(self) -> str:
        return f"{self.symbol}{self.offset:+}".removesuffix("+0") if self.symbol else str(self.offset)

    def shifted(self, by: int) -> "Index":
        return Index(self.symbol, self.offset + by)


ZERO, T = Index(""), Index("t")
_ORDER = {"i": 0, "j": 1, "t": 2, "": 3}


class Condition(NamedTuple):
    """left - right is <=, >=, = or != the constant; or, for "~", has its parity."""

    left: str
    right: str
    relation: str
    constant: int

    def __str__(self) -> str:
        if self.relation == "~":
            difference = f"{self.right}-{self.left}" if self.right else self.left
            return f"{difference} {'odd' if self.constant % 2 else 'even'}"
        return f"{self.left} {self.relation} {Index(self.right, self.constant)}"

    def at(self, values: dict[str, Index]) -> "Condition":
        """With these indices put for the symbols."""
        left, right = (values.get(symbol, Index(symbol)) for symbol in (self.left, self.right))
        return _compare(left, self.relation, right.shifted(self.constant))


Zone = frozenset[Condition]


@cache
def _compare(left: Index, relation: str, right: Index) -> Condition:
    if _ORDER[left.symbol] > _ORDER[right.symbol]:
        left, right, relation = right, left, {"<=": ">=", ">=": "<="}.get(relation, relation)
    constant = right.offset - left.offset
    return Condition(left.symbol, right.symbol, relation, constant % 2 if relation == "~" else constant)


def at_most(low: Index, high: Index) -> Condition:
    return _compare(low, "<=", high)


def equal(first: Index, second: Index) -> Condition:
    return _compare(first, "=", second)


def differ(first: Index, second: Index) -> Condition:
    return _compare(first, "!=", second)


def parity(first: Index, second: Index) -> Condition:
    return _compare(first, "~", second)


class Box:
    """The values with start <= t and 0 <= i, j <= t that decide everything, as the bits of an integer."""

    def __init__(self, symbols: str, start: int) -> None:
        last = start + 3 * (REACH + 2) + 2
        t, i, j = np.indices([last + 1 if symbol in symbols + "t" else 1 for symbol in "tij"], np.int64).reshape(3, -1)
        inside = (t >= start) & (i <= t) & (j <= t)
        self._values = {"t": t[inside], "i": i[inside], "j": j[inside], "": 0 * t[inside]}
        self._masks: dict[Condition, int | None] = {}
        self.everything = (1 << int(inside.sum())) - 1

    def _mask(self, condition: Condition) -> int | None:
        left, right, relation, constant = condition
        excess = self._values[left] - self._values[right] - constant
        holds = {"<=": excess <= 0, ">=": excess >= 0, "=": excess == 0, "!=": excess != 0, "~": excess % 2 == 0}
        if left != right and abs(constant) > REACH:
            return None
        return int.from_bytes(np.packbits(holds[relation], bitorder="little").tobytes(), "little")

    def within(self, mask: int, conditions: Iterable[Condition]) -> int | None:
        """The values of the mask that meet the conditions; None if one of them is out of reach."""
        for condition in conditions:
            if condition not in self._masks:
                self._masks[condition] = self._mask(condition)
            if (meets := self._masks[condition]) is None:
                return None
            mask &= meets
        return mask

    def simplest(self, zone: Zone, domain: int) -> tuple[Condition, ...]:
        """Conditions that say the same within the domain, none of them needless."""
        mask = self.within(domain, zone)
        bounds = [c for c in zone if c.relation in ("<=", ">=")]
        bounds += [c._replace(constant=c.constant + (1 if c.relation == ">=" else -1)) for c in bounds]
        sharper = bounds + [c._replace(relation="=") for c in bounds]
        implied = {condition for condition in sharper if mask and self.within(mask, [condition]) == mask}
        kept = sorted(zone | implied, key=lambda c: (c.relation != "!=", c.relation == "=", _ORDER[c.left], c))
        for condition in list(kept):
            if self.within(domain, set(kept) - {condition}) == mask:
                kept.remove(condition)
        return tuple(sorted(kept, key=lambda c: (_ORDER[c.left], c.relation != ">=", c)))


@cache
def box_of(symbols: str, start: int) -> Box:
    return Box(symbols, start)
