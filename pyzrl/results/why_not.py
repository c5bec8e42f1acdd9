"""Whether any sound rule could prove a claim that the rules in use do not."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from pyzrl.model.board import Cell
from pyzrl.results.ties import CellPair

__all__ = ["MOST_SQUARES_SHOWN", "SecondSum", "Shortfall", "WeightedSquare", "WhyNot"]

#: A longer sum is written out only for a single claim, and in text only on request.
MOST_SQUARES_SHOWN = 40


class WeightedSquare(NamedTuple):
    """`weight` times the square of a sum of terms. The cell (r, c) stands for x_r y_c."""

    weight: Fraction
    terms: tuple[tuple[int, Cell], ...]


class SecondSum(NamedTuple):
    """The squares of the edges `replaced`, whose cells are `edges`, have the same sum as the `squares`."""

    replaced: tuple[str, ...]
    edges: tuple[tuple[Cell, ...], ...]
    squares: tuple[WeightedSquare, ...]

    @property
    def cells(self) -> int:
        return sum(map(len, self.edges))

    def to_json(self) -> dict[str, Any]:
        squares = [
            {"weight": str(weight), "terms": [[coefficient, list(cell)] for coefficient, cell in terms]}
            for weight, terms in self.squares
        ]
        edges = [list(map(list, edge)) for edge in self.edges]
        return {"replaced": list(self.replaced), "edges": edges, "squares": squares}


class WhyNot(NamedTuple):
    """The answer for the claim `target`, which has one label twice for a resolution.

    If `provable` is True, `rules` is the weakest built-in set that proves it. If it is False, the claim is false in
    `second_sum`, where its pairs of cells have the inner `products`. `cause` says why it is None, or why a sum
    that is known to exist is not written out.
    `grid_arguments` name the grid in the `command`.
    """

    target: tuple[str, str]
    provable: bool | None
    rules: str | None = None
    second_sum: SecondSum | None = None
    products: tuple[tuple[CellPair, Fraction], ...] = ()
    cause: str = ""
    grid_arguments: tuple[str, ...] = ("--grid", "GRID")

    @property
    def is_resolution(self) -> bool:
        return self.target[0] == self.target[1]

    @property
    def command(self) -> str | None:
        """The command that prints the proof, if there is one."""
        import shlex

        if self.rules is None:
            return None
        # Brackets keep a label from passing for an option, and are ignored when it is looked up.
        labels = [f"({label})" if label.startswith("-") else label for label in dict.fromkeys(self.target)]
        return shlex.join(["pyzrl", "derive", *labels, *self.grid_arguments, "--rules", self.rules])

    @property
    def text(self) -> str:
        """The answer in a sentence or two."""
        if self.provable:
            return f"The rule set {self.rules} proves it, and no weaker built-in set does."
        if self.provable is None:
            return f"It is undecided whether any sound rule can prove it: {self.cause}."
        text = (
            "No sound rule can prove it, because it is false in a second sum of squares of the same form. "
            "This alone does not make the grid reducible."
        )
        if self.second_sum is None:
            text += f" The checker has accepted its Gram matrix, but the sum is not written out: {self.cause}."
        return text

    def to_json(self, *, brief: bool = False) -> dict[str, Any]:
        found = self.second_sum
        is_shown = found and not (brief and len(found.squares) > MOST_SQUARES_SHOWN)
        products = [{"cells": list(map(list, pair)), "product": str(value)} for pair, value in self.products]
        return {
            "target": list(self.target),
            "provable": self.provable,
            "text": self.text,
            "rules": self.rules,
            "command": self.command,
            "second_sum": found.to_json() if found and is_shown else None,
            "products": products,
        }


class Shortfall(NamedTuple):
    """The unresolved two-edges and the open pairs of one closure, counted by their answers.

    `proved_by` counts them under the weakest built-in set that proves them. `examples` has the first of each kind.
    """

    proved_by: dict[str, int]
    unprovable: int
    undecided: int
    examples: tuple[WhyNot, ...]

    @property
    def provable(self) -> bool | None:
        """Whether sound rules can prove them all."""
        return False if self.unprovable else None if self.undecided else True

    def naming(self, grid_arguments: tuple[str, ...]) -> Shortfall:
        """With these arguments for the grid in its commands."""
        return self._replace(examples=tuple(x._replace(grid_arguments=grid_arguments) for x in self.examples))

    def to_json(self) -> dict[str, Any]:
        examples = [example.to_json() for example in self.examples]
        return {"provable": self.provable} | self._asdict() | {"examples": examples}
