"""`table`: the values and intervals that we hold, each with its witness and its reasons."""

from collections.abc import Iterable

from pyzrl import rule_proofs, rulesets
from pyzrl.api.adapting import entry_of
from pyzrl.api.asking import which_grids
from pyzrl.catalogue.design import design_formula, design_proved_again
from pyzrl.catalogue.formulas import proved_again, stored_formulas
from pyzrl.catalogue.lookup import Catalogue
from pyzrl.catalogue.trying import with_accepted_grids
from pyzrl.model.bounds import is_wide
from pyzrl.model.criteria import RW3, RW3PLUS
from pyzrl.model.display import Listing
from pyzrl.model.question import Question
from pyzrl.proofs.confirming import is_witness
from pyzrl.results.bounds import best_interval
from pyzrl.results.theorems import Formula
from pyzrl.results.values import Entry
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import FreshProcesses, cores
from pyzrl.runtime.progress import counted

__all__ = ["formulas", "table", "verified"]


def _require_place_in_the_order(rules: RuleSet) -> None:
    rule_proofs.with_proof(rules, Clock(None))
    if rules.criterion.outside_fact:
        tell(f"outside fact: {rules.criterion.outside_fact}")
    elif not rules.is_built_in:
        raise InputError(
            f"nothing stored is known to hold under {rules.name}, for `pyzrl soundness` does not place it; "
            "`pyzrl value` searches under any file"
        )


def _proved_again(formula: Formula) -> bool:
    if formula.name == "design":
        return design_proved_again(formula)
    return proved_again(formula.name, rulesets.load(), Clock(None))


def formulas(
    *, rules: StrPath = rulesets.DEFAULT, without: Iterable[str] = (), verify: bool = False, design: bool = False
) -> list[Formula]:
    """List the formulas that the stored families give.

    Parameters
    ----------
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    verify
        Prove each formula again, which takes minutes.
    design
        Add a last entry for the design. It holds for every n from its `columns` on, and every m >= C(n,2).

    Returns
    -------
    list of Formula
        One for each family.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    """
    loaded = rulesets.load(rules, without)
    _require_place_in_the_order(loaded)
    stored = stored_formulas() if RW3PLUS.is_within(loaded.criterion) else []
    if design and RW3.is_within(loaded.criterion):
        stored.append(design_formula())
    if not verify:
        return Listing("formulas_html", stored)
    with FreshProcesses(cores(None)) as pool:  # the widest first, so that the cores finish together
        verdicts = list(counted(pool.map(_proved_again, stored[::-1]), "formulas", len(stored)))[::-1]
    checked = (formula._replace(verified=verdict) for formula, verdict in zip(stored, verdicts, strict=True))
    return Listing("formulas_html", checked)


def _entry(question: Question, rules: RuleSet, catalogue: Catalogue) -> Entry | None:
    """Rules that have no stored set below them get those stored witnesses that they are found to accept."""
    bounds = list(catalogue.table_bounds(question))
    known = best_interval(question, bounds)
    if not RW3.is_within(question.criterion) and not is_wide(*question.shape):
        known = with_accepted_grids(known, bounds, rules, Clock(None))
    return entry_of(known, rules)


def verified(entry: Entry, question: Question, rules: RuleSet) -> Entry:
    from pyzrl.discovery.upper_bounds.recertifying import upper_bound_holds

    holds = entry.witness.total == entry.lower and is_witness(entry.witness, question, rules, Clock(None))
    return entry._replace(verified=holds, upper_verified=upper_bound_holds(entry))


def table(
    *,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    verify: bool = False,
    number: str | None = None,
    any_skeleton: bool = False,
) -> list[Entry]:
    """List the stored values and intervals.

    Parameters
    ----------
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    verify
        Check each witness again, and each upper bound whose certificate is small. This takes minutes.
    number
        A number such as `"z_SL"`, `"z_2"` or `"z_2A"`. It decides the rules and which grids count.
    any_skeleton
        Let the one-edges be any C4-free set, as they are for z_2A and z_A.

    Returns
    -------
    list of Entry
        One for each shape.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    """
    kind, criterion, judge = which_grids(rules, without, number, any_skeleton)
    _require_place_in_the_order(judge)
    catalogue, entries = Catalogue(), []
    shapes = catalogue.shapes()
    for shape in counted(shapes, "shapes", len(shapes)):
        question = Question(*shape, kind, criterion if judge.is_built_in else judge.criterion)
        if entry := _entry(question, judge, catalogue):
            entries.append(verified(entry, question, judge) if verify else entry)
    return Listing("entries_html", entries)
