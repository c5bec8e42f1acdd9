"""The values that need no search."""

from math import comb

from pyzrl import rulesets
from pyzrl.catalogue.design import covering_layout, design_grid
from pyzrl.catalogue.formulas import FAMILY_RULES, covering, member_for
from pyzrl.catalogue.narrow import is_narrow, narrow_grid, narrow_total
from pyzrl.catalogue.values import stored_entries
from pyzrl.model.bounds import cell_bound
from pyzrl.model.grid import Grid
from pyzrl.results.theorems import target_total
from pyzrl.results.values import NOT_CERTIFIED, Value
from pyzrl.runtime.files import StrPath

__all__ = ["value_by_formula", "value_from_table"]

_MOST_CELLS_SHOWN = 5000


def _settled(rows: int, columns: int, rules: str, number: str | None, total: int, witness: Grid | None) -> Value:
    return Value(
        rows=rows,
        columns=columns,
        rules=rules,
        number=number or (None if rules == "rw3" else rulesets.NUMBERS[rules]),
        lower=total,
        upper=total,
        cell_bound=cell_bound(rows, columns) or 0,
        witness=witness,
        exhaustive=False,
        excluded=(),
        core_hours=None,
    )


def value_by_formula(rows: int, columns: int, rules: StrPath, number: str | None) -> Value | None:
    """From a stored family, or else the design, or else the count for one or two columns."""
    is_shown = rows * columns <= _MOST_CELLS_SHOWN
    if rules in FAMILY_RULES and (covered := covering(rows, columns)):
        formula, t = covered
        total = target_total(max(rows, columns), formula.columns) or 0
        witness = member_for(formula, t, rows) if is_shown else None
        return _settled(rows, columns, str(rules), number, total, witness)._replace(family=formula.name, t=t)
    if layout := covering_layout(rules, rows, columns):
        total = cell_bound(rows, columns) or 0
        witness = design_grid(layout, rows, columns, total) if is_shown else None
        return _settled(rows, columns, str(rules), number, total, witness)._replace(design=True)
    if is_narrow(rules, rows, columns):
        witness = narrow_grid(rows, columns) if is_shown else None
        return _settled(rows, columns, str(rules), number, narrow_total(rows, columns), witness)
    return None


def value_from_table(rows: int, columns: int, rules: StrPath, number: str | None) -> Value | None:
    """The few shapes with m >= C(n,2) that lie below the first member of their families, where they are settled."""
    m, n = max(rows, columns), min(rows, columns)
    if rules not in FAMILY_RULES or n < 1 or m < comb(n, 2):
        return None
    own = stored_entries("z_2" if number == "z_2" else str(rules))
    at_the_bound = [entry for entry in stored_entries(rulesets.DEFAULT) if entry.lower == entry.cell_bound]
    for entry in own + at_the_bound:
        if (entry.rows, entry.columns) == (m, n) and entry.lower == entry.upper:
            witness = entry.witness if rows == m else entry.witness.transposed()
            found = _settled(rows, columns, str(rules), number, entry.lower, witness)
            excluded = tuple(range(entry.upper + 1, (entry.cell_bound or 0) + 1))
            return found._replace(excluded=excluded, never_certified=entry.upper_reason == NOT_CERTIFIED)
    return None
