"""`check`: the verdict of a rule set on a grid, and what follows from it."""

from collections.abc import Iterable
from itertools import islice
from typing import Any, NamedTuple

from pyzrl import bounds, engines, rulesets
from pyzrl.engines.closure import Closure, Detail, Violation
from pyzrl.errors import InputError, TimeLimit
from pyzrl.files import StrPath
from pyzrl.formats import GridSource, read_grid
from pyzrl.grid import Cell, Grid
from pyzrl.proofs.derivation import Inference

__all__ = ["Check", "Unsound", "check", "unsoundness"]

_EXAMPLES = 10


class Unsound(NamedTuple):
    """A statement that a user's rules derive although it is false, with its derivation."""

    statement: str
    derivation: tuple[Inference, ...]

    def to_json(self) -> dict[str, Any]:
        return {"statement": self.statement, "derivation": [step.to_json() for step in self.derivation]}


class Check(NamedTuple):
    """A verdict. `conditions` and `open_pairs` are None under a set that has no closure."""

    grid: Grid
    rules: str
    engine: str
    admissible: bool
    conditions: dict[str, bool] | None
    unresolved: tuple[str, ...]
    open_pairs: int | None
    open_examples: tuple[tuple[str, str], ...]
    violations: tuple[Violation, ...]
    c4: tuple[Cell, ...] | None
    limited: bool | None
    conclusion: str
    unsound: Unsound | None
    cross_checked: dict[str, str]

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
            "z": bounds.classical_z(grid.rows, grid.columns),
            "cell_bound": bounds.cell_bound(grid.rows, grid.columns),
            "c4": list(map(list, self.c4)) if self.c4 else None,
            "conditions": self.conditions,
            "unresolved": sorted(self.unresolved),
            "open_pairs": self.open_pairs,
            "open_examples": list(map(list, self.open_examples)),
            "violations": [{"condition": name, "cells": list(map(list, at))} for name, at in self.violations],
            "unsound": self.unsound.to_json() if self.unsound else None,
            "cross_checked": self.cross_checked,
            "conclusion": self.conclusion,
        }


def check(
    grid: GridSource,
    *,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    cross_check: bool = False,
    time_limit: float | None = None,
) -> Check:
    """Whether the rules accept the grid. `cross_check` raises Disagreement if the engines differ at all.

    >>> check("m13").conclusion
    'The form has SOS rank 44. z_RL(13,5) = 44: this grid meets the cell bound.'
    """
    grid, loaded = read_grid(grid), rulesets.load(rules, without)
    closure = engines.compute(grid, loaded, engine, Detail.RELATIONS if cross_check else Detail.VERDICT, time_limit)
    opinions = {}
    if cross_check:
        from pyzrl.engines.opinions import second_opinions

        opinions = second_opinions(closure, time_limit)
    unsound = unsoundness(closure, time_limit)
    conditions = {
        "resolved": not closure.unresolved,
        "distinct": not closure.merged,
        "orthogonal": not closure.open_count,
    }
    return Check(
        grid=grid,
        rules=loaded.name,
        engine=closure.engine,
        admissible=closure.admissible,
        conditions=conditions if loaded.has_closure else None,
        unresolved=closure.unresolved,
        open_pairs=closure.open_count if loaded.has_closure else None,
        open_examples=tuple(islice(closure.open_pairs(), _EXAMPLES)),
        violations=closure.violations,
        c4=grid.c4(),
        limited=bounds.is_limited(grid),
        conclusion="These rules are unsound, so nothing follows from their verdict."
        if unsound
        else bounds.consequence(grid, loaded, closure.admissible),
        unsound=unsound,
        cross_checked=opinions,
    )


def unsoundness(closure: Closure, time_limit: float | None) -> Unsound | None:
    """The most easily derived falsehood of a closure, if it has one."""
    if not closure.falsehoods:
        return None
    from pyzrl.proofs.prover import Prover

    try:
        if closure.trace is None:
            closure = engines.compute(closure.grid, closure.rules, "clingo", Detail.PROOFS, time_limit)
    except (InputError, TimeLimit) as error:
        return Unsound(f"{next(iter(closure.falsehoods.values()))} (no derivation is shown: {error})", ())
    return Unsound(*Prover(closure, "size").falsehood())
