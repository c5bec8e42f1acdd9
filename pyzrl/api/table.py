"""`table`: the values and intervals that we hold, each with its witness and its reasons."""

from pyzrl import rulesets
from pyzrl.api.any_skeleton import entries_on_any_skeleton
from pyzrl.catalogue.design import DESIGN_RULES, design_formula, design_proved_again
from pyzrl.catalogue.formulas import FAMILY_RULES, proved_again, stored_formulas
from pyzrl.catalogue.values import holds, second_order_entries, stored_entries, wide_entries
from pyzrl.model.display import Listing
from pyzrl.results.theorems import Formula
from pyzrl.results.values import Entry
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.processes import FreshProcesses, cores
from pyzrl.runtime.progress import counted

__all__ = ["formulas", "table"]


def _require_built_in(rules: str) -> None:
    if rules not in rulesets.BUILT_IN:
        raise InputError(
            f"tables exist for {', '.join(rulesets.BUILT_IN)}, not for {rules}; `pyzrl value` takes a file"
        )


def _proved_again(formula: Formula) -> bool:
    return design_proved_again(formula) if formula.name == "design" else proved_again(formula)


def formulas(*, rules: str = rulesets.DEFAULT, verify: bool = False, design: bool = False) -> list[Formula]:
    """The stored families and what they give. `verify` proves each again, which takes minutes for the widest.

    `design` adds a last entry with the name "design", which is no family: its formula holds for every n from
    its `columns` on, and every m >= C(n,2).
    """
    _require_built_in(rules)
    stored = stored_formulas() if rules in FAMILY_RULES else []
    if design and rules in DESIGN_RULES:
        stored.append(design_formula())
    if not verify:
        return Listing("formulas_html", stored)
    with FreshProcesses(cores(None)) as pool:  # the widest first, so that the cores finish together
        verdicts = list(counted(pool.map(_proved_again, stored[::-1]), "formulas", len(stored)))[::-1]
    checked = (formula._replace(verified=verdict) for formula, verdict in zip(stored, verdicts, strict=True))
    return Listing("formulas_html", checked)


def _checked(entries: list[Entry], rules: str, verify: bool) -> list[Entry]:
    if not verify:
        return entries
    from pyzrl.discovery.upper_bounds.recertifying import upper_bound_holds

    loaded = rulesets.load(rules)
    checked = counted(entries, "entries", len(entries))
    return [x._replace(verified=holds(x, loaded), upper_verified=upper_bound_holds(x)) for x in checked]


def table(
    *, rules: str = rulesets.DEFAULT, verify: bool = False, number: str | None = None, any_skeleton: bool = False
) -> list[Entry]:
    """The stored entries. `verify` checks each witness again, and each upper bound whose certificate is small.

    Checking the wide shapes takes some minutes.
    `number="z_2"` gives the table of z_2; "z_RL" and "z_SL" stand for their rule sets. With `any_skeleton`, or the
    number "z_2A" or "z_A", the one-edges need only be C4-free.
    """
    return Listing("entries_html", _entries(rules, verify, number, any_skeleton))


def _entries(rules: str, verify: bool, number: str | None, any_skeleton: bool) -> list[Entry]:
    _require_built_in(rules)
    rules = str(rulesets.rules_for(number, rules))
    if any_skeleton or number in rulesets.ANY_SKELETON_NUMBERS:
        number = rulesets.any_skeleton_number(number, rules)
        wide = _checked(wide_entries(number or rules), rules, verify) if rules in FAMILY_RULES else []
        return entries_on_any_skeleton(rules, number, verify) + [entry._replace(any_skeleton=True) for entry in wide]
    if number == "z_2":
        return _checked(second_order_entries() + wide_entries(number), rules, verify)
    return _checked(stored_entries(rules) + (wide_entries(rules) if rules == rulesets.DEFAULT else []), rules, verify)
