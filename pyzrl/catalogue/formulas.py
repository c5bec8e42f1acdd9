"""The families that are stored with the package, and the values that they give at any height."""

import re
from collections.abc import Iterator
from math import comb

from pyzrl import rulesets
from pyzrl.formats import read_family, stored_families
from pyzrl.model.criteria import RW3PLUS
from pyzrl.model.family import Family
from pyzrl.model.question import LIMITED, Question
from pyzrl.results.bounds import Bound
from pyzrl.results.reasons import FamilyMember
from pyzrl.results.theorems import THREE_COLUMNS, Formula, formula_text, target_total
from pyzrl.runtime.clock import Clock

__all__ = ["family_bounds", "meets_target", "proved_again", "stored_family", "stored_formulas"]


def stored_family(name: str) -> Family:
    return read_family(stored_families()[name])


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


def family_bounds(question: Question) -> Iterator[Bound]:
    """The member of this shape, if a stored family has one. They are proved under rw3plus."""
    m, n = question.shape
    for formula in stored_formulas(n) if m >= comb(n, 2) else ():
        t, rest = divmod(m - formula.rows, formula.step)
        if t >= 0 and not rest:
            yield Bound(Question(m, n, LIMITED, RW3PLUS), target_total(m, n) or 0, FamilyMember(formula.name, t))


def meets_target(family: Family) -> bool:
    """Whether each member has the one-edges of a limited grid and the total of the formula.

    Three members show it: the counts are linear in t, and the formula is, on even and on odd t.
    """
    return all(
        grid.one_edges == grid.rows + comb(grid.columns, 2) and grid.total == target_total(grid.rows, grid.columns)
        for grid in map(family.member, range(3))
    )


def proved_again(name: str, rules: rulesets.RuleSet, clock: Clock) -> bool:
    """Find a stored family's proof for all t, and have the checker replay it."""
    from pyzrl.families.deciding import Decision
    from pyzrl.proofs.certifying import replay_own

    family = stored_family(name)
    decision = Decision(family, rules, 0, clock)
    decision.decide(thorough=False)
    decision.clock.check()
    return decision.start == 0 and replay_own(decision.lines(), clock=clock).start == 0 and meets_target(family)
