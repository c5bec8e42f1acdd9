"""The families that are stored with the package, and the values that they give at any height."""

import re
from math import comb

from pyzrl import rulesets
from pyzrl.formats import read_family, stored_families
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.results.theorems import THREE_COLUMNS, Formula, formula_text, target_total
from pyzrl.runtime.clock import Clock

__all__ = ["FAMILY_RULES", "covering", "meets_target", "member_for", "proved_again", "stored_formulas"]

#: What rw3plus accepts, signed accepts, and the upper bounds hold for z_2.
FAMILY_RULES = ("rw3plus", "signed")


def stored_formulas(columns: int | None = None) -> list[Formula]:
    formulas = []
    for name, path in stored_families().items():
        if columns is None or name.partition("_")[0] == f"n{columns}":
            with open(path, encoding="utf-8") as file:
                command = re.findall(r"found by: (.*)", file.read())[0]
            family = read_family(path)
            n, reason = family.columns, THREE_COLUMNS if family.columns == 3 else "the cell bound"
            formulas.append(Formula(name, n, family.fixed_rows, family.block_rows, formula_text(n), reason, command))
    return sorted(formulas, key=lambda formula: (formula.columns, formula.rows))


def covering(rows: int, columns: int) -> tuple[Formula, int] | None:
    """The stored family that has a member of this shape or of its transpose, and that member's t."""
    m, n = max(rows, columns), min(rows, columns)
    for formula in stored_formulas(n):
        t, rest = divmod(m - formula.rows, formula.step)
        if t >= 0 and not rest:
            return formula, t
    return None


def member_for(formula: Formula, t: int, rows: int) -> Grid:
    """The member, turned so that it has that many rows."""
    member = read_family(stored_families()[formula.name]).member(t)
    return member if member.rows == rows else member.transposed()


def meets_target(family: Family) -> bool:
    """Whether each member has the one-edges of a limited grid and the total of the formula.

    Three members show it: the counts are linear in t, and the formula is, on even and on odd t.
    """
    return all(
        grid.one_edges == grid.rows + comb(grid.columns, 2) and grid.total == target_total(grid.rows, grid.columns)
        for grid in map(family.member, range(3))
    )


def proved_again(formula: Formula, clock: Clock | None = None) -> bool:
    """Find the family's proof, and have the checker replay it."""
    from pyzrl.families.deciding import Decision
    from pyzrl.proofs.certifying import replay_own

    family = read_family(stored_families()[formula.name])
    decision = Decision(family, rulesets.load(), 0, clock or Clock(None))
    decision.decide(thorough=False)
    decision.clock.check()
    return decision.start == 0 and replay_own(decision.lines(), clock=clock).start == 0 and meets_target(family)
