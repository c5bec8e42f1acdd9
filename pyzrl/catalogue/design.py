"""The stored design, which covers every large n. It is kept as its certificate, whose first line holds it."""

import gzip
import json
from collections.abc import Iterator
from functools import cache
from math import comb
from pathlib import Path

from pyzrl.checkers.reading import Json
from pyzrl.checkers.stages import Layout, read_layouts
from pyzrl.designs.building import grid_rows, layout_for
from pyzrl.model.bounds import total_bound
from pyzrl.model.criteria import RW3
from pyzrl.model.question import LIMITED, Question
from pyzrl.results.bounds import Bound
from pyzrl.results.reasons import Design
from pyzrl.results.theorems import Formula
from pyzrl.runtime.errors import Disagreement

__all__ = [
    "DESIGN_FILE",
    "design_bounds",
    "design_formula",
    "design_proved_again",
    "design_rows",
    "stored_design",
    "stored_design_lines",
    "stored_layouts",
]

DESIGN_FILE = Path(__file__).parent.parent / "data" / "design.jsonl.gz"


def stored_design_lines() -> Iterator[str]:
    """The certificate. `scripts/store_design.py` writes it."""
    with gzip.open(DESIGN_FILE, "rt", encoding="utf-8") as file:
        for line in file:
            yield line.rstrip("\n")


def stored_design() -> Json:
    """The patterns and the layouts, as the certificate has them."""
    design: Json = json.loads(next(stored_design_lines()))["design"]
    return design


@cache
def stored_layouts() -> list[Layout]:
    return read_layouts(stored_design())


def _layout(question: Question) -> Layout | None:
    m, n = question.shape
    return layout_for(stored_layouts(), n) if m >= comb(n, 2) else None


def design_bounds(question: Question) -> Iterator[Bound]:
    """The design is proved under rw3, and its grids meet the cell bound."""
    if _layout(question):
        yield Bound(Question(*question.shape, LIMITED, RW3), total_bound(*question.shape), Design())


def design_rows(question: Question, total: int) -> Iterator[list[str]]:
    """Its grid, row by row, for any total from z(m,n) up. It may be larger than a Grid can be."""
    if (layout := _layout(question)) is None:
        raise ValueError("the design has no grid of this shape")
    return grid_rows(layout, question.rows, question.columns, total)


def design_formula() -> Formula:
    """The design's line among the formulas. Its `columns` and `rows` are those of its smallest grid."""
    n = max(layout.first_n for layout in stored_layouts()) - 3
    formula = "floor((m(n + 1) + C(n,2))/2)"
    return Formula("design", n, comb(n, 2), 1, formula, "the cell bound", "pyzrl theorem all")


def design_proved_again(formula: Formula) -> bool:
    """Whether the checker accepts the stored certificate, and states the formula for its whole range."""
    from pyzrl.proofs.certifying import replay_own

    try:
        statement = replay_own(stored_design_lines()).statement or ""
    except Disagreement:
        return False
    return f"n >= {formula.columns} and" in statement and f"z_2(m,n) = {formula.formula}" in statement
