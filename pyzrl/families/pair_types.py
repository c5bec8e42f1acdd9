"""The types of the pairs of a family, and what each step would need. docs/reference/certificates.md defines the terms.

All pairs of places with the same gaps are handled at once, as arrays.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyzrl.model.board import HOLE
from pyzrl.model.family import Family, structure_of
from pyzrl.runtime.clock import Clock

__all__ = ["GROUNDS", "MOVES", "UNSTEADY", "Array", "Scheme", "TypeGraph", "short_gaps"]

Array = NDArray[Any]  # not that of runtime.compiled, whose import would load numba
Gaps = tuple[int, int, int]
Cells = tuple[Array, Array]  # positions and places

GROUNDS = ("line", "hole", "complementary")
MOVES = ("transfer", "first half", "second half")
UNSTEADY = 3  # in place of a change of a gap that is large, or grows with the member
_NO_GROUND = -1


class Scheme(NamedTuple):
    depth: int
    period: int
    first: int


def short_gaps(scheme: Scheme) -> list[Gaps]:
    """The gaps at which the checker will try the steps."""
    depth, period, first = scheme
    sizes = range(max(depth + 2, first + 1) + period)
    return [
        gaps
        for gaps in product(sizes, sizes, sizes[1:])
        if sum(gaps) > first and (max(gaps) - period < depth + 2 or sum(gaps) - period <= first)
    ]


def _ordered(x: Cells, y: Cells) -> tuple[Cells, Cells]:
    swap = (x[0] > y[0]) | ((x[0] == y[0]) & (x[1] > y[1]))
    low = np.where(swap, y[0], x[0]), np.where(swap, y[1], x[1])
    return low, (x[0] + y[0] - low[0], x[1] + y[1] - low[1])


def _distinct(parts: list[Array]) -> Array:
    """Their values in order, each once. For millions of integers this is many times quicker than np.unique."""
    values = np.concatenate(parts)
    values.sort()
    distinct: Array = values[np.diff(values, prepend=-1) != 0]
    return distinct


def _gaps(x: Cells, y: Cells, t: int) -> Array:
    return np.stack([x[0], y[0] - x[0], t + 1 - y[0]])


class _Geometry:
    def __init__(self, family: Family, rules: frozenset[str]) -> None:
        self._rules = rules
        structure, self.n = structure_of(family), family.columns
        self.size = family.rows * self.n
        self.occupied = np.array([entry != HOLE for row in family.entries for entry in row], np.bool_)
        in_block = np.isin(np.arange(self.size, dtype=np.int64) // self.n, structure.block)
        self.fixed, self.block = (np.flatnonzero(self.occupied & x).astype(np.int64) for x in (~in_block, in_block))
        self._structure = structure

    def places_at(self, gaps: Gaps) -> tuple[Array, Array]:
        first = self.block if gaps[0] else self.fixed
        if gaps[1] == 0:
            left, right = np.triu_indices(len(first), 1)
            return first[left], first[right]
        return np.repeat(first, len(self.block)), np.tile(self.block, len(first))

    def other_half(self, position: int, places: Array, t: int) -> Cells:
        """A one-edge gets the place -1."""
        table = np.full((self.size, 2), -1, np.int64)
        for p, q in (*self._structure.inner.values(), *self._structure.fixed.values()):
            table[p], table[q] = (position, q), (position, p)
        for new, old, first, last in self._structure.links.values():
            table[new] = (position + 1, old) if position < t else (0, last)
            table[old] = (position - 1, new) if position > 1 else (0, first)
            table[first], table[last] = (1, old), (t, new)
        return table[places, 0], table[places, 1]

    def _if_on(self, rule: str, pairs: Array) -> Array:
        """The mask of the pairs that suit a rule; an empty one if the rule is switched off."""
        return pairs if rule in self._rules else np.zeros_like(pairs)

    def steps(self, gaps: Gaps, a: Array, b: Array) -> tuple[Array, list[tuple[int, Array, Cells, Cells]]]:
        """The ground of each pair; and each premise of each move, with the pairs to which the move applies."""
        i, j, t = gaps[0], gaps[0] + gaps[1], sum(gaps) - 1
        x, y = (np.full(len(a), i, np.int64), a), (np.full(len(a), j, np.int64), b)
        shift = b % self.n - a % self.n
        u, v = (x[0], a + shift), (y[0], b - shift)
        x_twin, y_twin, u_twin = self.other_half(i, a, t), self.other_half(j, b, t), self.other_half(i, u[1], t)
        two_edge = (x_twin[0] == j) & (x_twin[1] == b)
        on_line = (shift == 0) | ((i == j) & (b - a == shift))
        faces_hole = ~(self.occupied[u[1]] & self.occupied[v[1]])
        complementary = two_edge & ~on_line & (u_twin[0] == j) & (u_twin[1] == v[1])
        conditions = [
            self._if_on(rule, where) for rule, where in zip(GROUNDS, (on_line, faces_hole, complementary), strict=True)
        ]
        transfers = self._if_on("transfer", ~(on_line | faces_hole))
        saturates = self._if_on("saturation", ~(conditions[0] | conditions[1] | two_edge))
        first, second = (saturates & (twin[1] >= 0) for twin in (x_twin, y_twin))
        premises = [(0, transfers, u, v), (1, first, x_twin, y), (1, first, x, x_twin)]
        premises += [(2, second, y_twin, x), (2, second, y, y_twin)]
        ground = np.select(conditions, list(range(len(GROUNDS))), _NO_GROUND)
        return ground, [(move, applies, *_ordered(p, q)) for move, applies, p, q in premises]


class TypeGraph:
    """Types are numbered from 0, and the option 3k + j is MOVES[j] at the type k.

    An option needs the `premise` of every row that has it as its `option`; the rows are sorted by option.
    `change[k]` is how the gap k changes on the way to that premise.
    """

    def __init__(self, family: Family, rules: frozenset[str], scheme: Scheme, clock: Clock | None = None) -> None:
        self.scheme, self._geometry, self._clock = scheme, _Geometry(family, rules), clock or Clock(None)
        self._classes = scheme.depth + scheme.period
        samples = short_gaps(scheme)
        by_class = {tuple(self._class(np.array(gaps, np.int64)).tolist()): gaps for gaps in samples}
        self._keys = np.sort(np.concatenate([self._own_keys(gaps) for gaps in by_class.values()]))
        self.count = len(self._keys)
        self.ground = np.full(self.count, _NO_GROUND, np.int64)
        rows = _distinct([_distinct(list(self._rows(gaps))) for gaps in samples])
        self._clock.check()
        self.option, self.premise = divmod(rows >> 9, max(1, self.count))
        self.change = np.stack([((rows >> shift & 7) - 3).astype(np.int8) for shift in (6, 3, 0)])

    def _class(self, gaps: Array) -> Array:
        depth, period, _ = self.scheme
        return np.where(gaps < depth, gaps, depth + (gaps - depth) % period)

    def _key(self, a: Array, b: Array, gaps: Array) -> Array:
        left, middle, right = self._class(gaps)
        key: Array = (
            ((left * self._classes + middle) * self._classes + right) * self._geometry.size + a
        ) * self._geometry.size + b
        return key

    def _own_keys(self, gaps: Gaps) -> Array:
        self._clock.check()
        return self._key(*self._geometry.places_at(gaps), np.array(gaps, np.int64))

    def _rows(self, gaps: Gaps) -> Iterator[Array]:
        """The rows that the pairs with these gaps give, each packed into one number."""
        a, b = self._geometry.places_at(gaps)
        own, t = np.searchsorted(self._keys, self._own_keys(gaps)), sum(gaps) - 1
        self.ground[own], premises = self._geometry.steps(gaps, a, b)
        changes = [_gaps(x, y, t) - np.array(gaps, np.int64)[:, None] for _, _, x, y in premises]
        for k in (k for k in range(3) if gaps[k] >= self.scheme.depth + 2):
            longer = np.array(gaps, np.int64) + self.scheme.period * (np.arange(3, dtype=np.int64) == k)
            stretched = self._geometry.steps(tuple(longer.tolist()), a, b)[1]
            for change, (_, _, x, y) in zip(changes, stretched, strict=True):
                change[change != _gaps(x, y, t + self.scheme.period) - longer[:, None]] = UNSTEADY
        for change, (move, applies, x, y) in zip(changes, premises, strict=True):
            left, middle, right = np.where(abs(change) < UNSTEADY, change, UNSTEADY)[:, applies] + 3
            premise = np.searchsorted(self._keys, self._key(x[1], y[1], _gaps(x, y, t))[applies])
            yield (
                ((own[applies].astype(np.int64) * 3 + move) * self.count + premise) << 9
                | left << 6
                | middle << 3
                | right
            )

    def places_and_gaps(self) -> Array:
        """For each type: its two places and the classes of its three gaps."""
        size = self._geometry.size
        left, middle, right, a, b = np.unravel_index(self._keys, (self._classes,) * 3 + (size, size))
        return np.stack([a, b, left, middle, right], axis=1)
