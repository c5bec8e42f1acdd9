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
from pyzrl.model.grid import Grid, require_size
from pyzrl.results.theorems import Formula
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.files import StrPath

__all__ = [
    "DESIGN_FILE",
    "DESIGN_RULES",
    "covering_layout",
    "design_formula",
    "design_grid",
    "design_proved_again",
    "stored_design",
    "stored_design_lines",
    "stored_layouts",
]

DESIGN_FILE = Path(__file__).parent.parent / "data" / "design.jsonl.gz"

#: The design is proved under rw3, and the other two accept whatever that does.
DESIGN_RULES = ("rw3", "rw3plus", "signed")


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


def covering_layout(rules: StrPath, rows: int, columns: int) -> Layout | None:
    """The layout that has a grid of this shape or of its transpose, if the rules are sure to accept that."""
    m, n = max(rows, columns), min(rows, columns)
    if rules not in DESIGN_RULES or n < 1 or m < comb(n, 2):
        return None
    return layout_for(stored_layouts(), n)


def design_grid(layout: Layout, rows: int, columns: int, total: int) -> Grid:
    require_size(rows, columns)
    return Grid(grid_rows(layout, rows, columns, total))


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
