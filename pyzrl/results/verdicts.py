"""What `check` returns."""

from typing import TYPE_CHECKING, Any, NamedTuple

from pyzrl.model import bounds, display
from pyzrl.model.board import Cell, Violation
from pyzrl.model.grid import Grid
from pyzrl.results.derivation import Inference

if TYPE_CHECKING:
    from pyzrl.results.why_not import Shortfall

__all__ = ["Check", "Unsound"]


class Unsound(NamedTuple):
    """A statement that a user's rules derive although it is false, with its derivation."""

    statement: str
    derivation: tuple[Inference, ...]

    def to_json(self) -> dict[str, Any]:
        return {"statement": self.statement, "derivation": [step.to_json() for step in self.derivation]}


class Check(NamedTuple):
    """A verdict. `conditions` and `open_pairs` are None under a set that has no closure.

    `admissible` is None if the complete closure is undecided. So are those two then, and `conclusion` says why.
    `outside_facts` has what the verdict takes from the solver, where a user's rules were not run. If they are not
    proved sound either, the condition `distinct` is None.
    """

    grid: Grid
    rules: str
    engine: str
    admissible: bool | None
    conditions: dict[str, bool | None] | None
    unresolved: tuple[str, ...]
    open_pairs: int | None
    open_examples: tuple[tuple[str, str], ...]
    violations: tuple[Violation, ...]
    c4: tuple[Cell, ...] | None
    limited: bool | None
    conclusion: str
    unsound: Unsound | None
    cross_checked: dict[str, str]
    warnings: tuple[str, ...] = ()
    why_not: "Shortfall | None" = None
    outside_facts: tuple[str, ...] = ()

    def _repr_html_(self) -> str:
        return display.draw("verdict_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        grid = self.grid
        return {
            "admissible": self.admissible,
            "rules": self.rules,
            "engine": self.engine,
            "rows": grid.rows,
            "columns": grid.columns,
            "one_edges": grid.one_edges,
            "two_edges": grid.two_edges,
            "holes": grid.holes,
            "edges": grid.total,
            "limited": self.limited,
            "z": grid.one_edges if self.limited else bounds.classical_z(grid.rows, grid.columns),
            "cell_bound": (bounds.total_bound if self.limited else bounds.cell_bound)(grid.rows, grid.columns),
            "c4": list(map(list, self.c4)) if self.c4 else None,
            "conditions": self.conditions,
            "unresolved": None if self.admissible is None else sorted(self.unresolved),
            "open_pairs": self.open_pairs,
            "open_examples": list(map(list, self.open_examples)),
            "violations": [{"condition": name, "cells": list(map(list, at))} for name, at in self.violations],
            "unsound": self.unsound.to_json() if self.unsound else None,
            "cross_checked": self.cross_checked,
            "conclusion": self.conclusion,
            "outside_facts": list(self.outside_facts),
            "warnings": list(self.warnings),
            "why_not": self.why_not.to_json() if self.why_not else None,
        }
