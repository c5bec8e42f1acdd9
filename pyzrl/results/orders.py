"""What `order` returns."""

from typing import Any, NamedTuple

from pyzrl.model import display
from pyzrl.model.board import Cell
from pyzrl.model.grid import Grid

__all__ = ["Excess", "Inclusion", "Order"]


class Excess(NamedTuple):
    """A grid that one set accepts and another rejects; or on which only the one settles the `pair`."""

    grid: Grid
    pair: tuple[Cell, Cell] | None = None
    name: str = ""  # of a grid that the user gave


class Inclusion(NamedTuple):
    """Whether `upper` derives and accepts all that `lower` does, on every grid.

    `holds` is True if that is proved, False if `excess` shows the contrary, and None if it is open.
    """

    lower: str
    upper: str
    holds: bool | None
    by_solver: bool = False
    excess: Excess | None = None

    def to_json(self) -> dict[str, Any]:
        grid, pair = self.excess[:2] if self.excess else (None, None)
        return {
            "lower": self.lower,
            "upper": self.upper,
            "holds": self.holds,
            "by_solver": self.by_solver,
            "grid": grid.written() if grid else None,
            "pair": list(map(list, pair)) if pair else None,
        }


class Order(NamedTuple):
    """There is an inclusion for each two of the `sets`, in each direction.

    `redundant` has, for each file of the user's, the rules that are each proved to follow from all its others.
    """

    sets: tuple[str, ...]
    inclusions: tuple[Inclusion, ...]
    redundant: dict[str, tuple[str, ...]]
    outside_facts: tuple[str, ...]

    def __str__(self) -> str:
        return display.draw("order_text", self)

    def _repr_html_(self) -> str:
        return display.draw("order_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "sets": list(self.sets),
            "inclusions": [inclusion.to_json() for inclusion in self.inclusions],
            "redundant": {name: list(rules) for name, rules in self.redundant.items()},
            "outside_facts": list(self.outside_facts),
        }
