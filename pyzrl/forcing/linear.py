"""Exact linear algebra, on the checker's forms and equations."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import TypeVar

from pyzrl.checkers.ties import Equations, Form, LinearWork, add_multiple
from pyzrl.runtime.clock import Clock

__all__ = ["TimedWork", "completed_squares", "solution", "whole"]

_Key = TypeVar("_Key")
_BETWEEN_LOOKS = 500  # operations


class TimedWork(LinearWork):
    """The checker's count of its operations, which also keeps it to a time limit."""

    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self.clock, self._next_look = clock, 0

    def add(self, operations: int) -> None:
        self.done += operations
        if self.done >= self._next_look:
            self._next_look = self.done + _BETWEEN_LOOKS
            self.clock.check()
            super().add(0)


def solution(equations: Equations, unknowns: Iterable[int], free: Mapping[int, int | Fraction]) -> Form:
    """The unknowns that are not 0, when the free ones have these values, or 0 if they are absent."""
    values: Form = {}
    for unknown in sorted(unknowns):
        value = free.get(unknown, 0)
        if unknown in equations.solved:
            value = sum(factor * values[k] for k, factor in equations.solved[unknown].items() if k in values)
        if value:
            values[unknown] = Fraction(value)
    return values


def whole(values: Mapping[_Key, Fraction]) -> dict[_Key, int]:
    """The least positive multiple in whole numbers, without its zeros.

    >>> whole({"a": Fraction(2, 3), "b": Fraction(0), "c": Fraction(-4)})
    {'a': 1, 'c': -6}
    """
    scale = lcm(*(value.denominator for value in values.values()))
    common = gcd(*(value.numerator for value in values.values()))
    return {key: value.numerator * (scale // value.denominator) // common for key, value in values.items() if value}


def completed_squares(matrix: Mapping[int, Form], work: LinearWork) -> list[tuple[Fraction, Form]] | None:
    """Weights w and vectors y with the matrix as the sum of the w y y', or None if it is not semidefinite.

    The matrix is symmetric, and given by its rows. The shortest row goes first, which keeps the vectors short.
    """
    rows, squares = {k: dict(row) for k, row in matrix.items()}, []
    while rows:
        row = rows.pop(k := min(rows, key=lambda k: len(rows[k])))
        if not row:
            continue
        if (weight := row.get(k, Fraction(0))) <= 0:
            return None
        squares.append((weight, vector := {j: row[j] / weight for j in sorted(row)}))
        for j in row.keys() - {k}:
            add_multiple(rows[j], -row[j], vector, work)
    return squares
