"""Sparse exact elimination that remembers how each row was made."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Generic, TypeVar

__all__ = ["Form", "Span", "combined"]

Key = TypeVar("Key", bound=Hashable)
#: A linear form in numbered unknowns, without zero coefficients.
Form = dict[int, Fraction]


def combined(parts: Iterable[tuple[Fraction | int, Mapping[Key, Fraction]]]) -> dict[Key, Fraction]:
    """The sum of some sparse vectors, each with its factor."""
    total: dict[Key, Fraction] = {}
    for factor, vector in parts:
        for key, value in vector.items():
            total[key] = total.get(key, 0) + factor * value
    return {key: value for key, value in total.items() if value}


class Span(Generic[Key]):
    """The combinations of some named forms."""

    def __init__(self) -> None:
        self._rows: dict[int, tuple[Form, dict[Key, Fraction]]] = {}  # by the greatest unknown, whose coefficient is 1

    def divide(self, form: Form) -> tuple[Form, dict[Key, Fraction]]:
        """A remainder, and the factors of the named forms that make up the rest. Equivalent forms leave the same."""
        used = []
        while (pivot := max(form.keys() & self._rows.keys(), default=None)) is not None:
            row, recipe = self._rows[pivot]
            used.append((form[pivot], recipe))
            form = combined([(1, form), (-form[pivot], row)])
        return form, combined(used)

    def add(self, name: Key, form: Form) -> dict[Key, Fraction] | None:
        """Add a form. If it adds nothing, return the factors by which it follows from the others."""
        rest, factors = self.divide(form)
        if not rest:
            return factors
        scale = 1 / rest[max(rest)]
        self._rows[max(rest)] = combined([(scale, rest)]), combined([(scale, {name: Fraction(1)}), (-scale, factors)])
        return None
