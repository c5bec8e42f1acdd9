"""`compare`: what each rule set, and each rule in it, buys."""

import os
from collections.abc import Collection, Iterable, Sequence
from itertools import product
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.formats import GridSource, read_any
from pyzrl.model.display import Listing
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.proofs.comparison import compare_on
from pyzrl.proofs.prover import require_measure
from pyzrl.results.comparisons import Comparison
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import counted

__all__ = ["compare", "compare_named"]


_MEMBERS = 3


def _members(name: str, subject: Grid | Family) -> list[tuple[str, Grid]]:
    if isinstance(subject, Grid):
        return [(name, subject)]
    tell(f"{name} is a family: its members t = 0 to {_MEMBERS - 1} are compared; --t N picks another")
    return [(f"{name}, t = {t}", subject.member(t)) for t in range(_MEMBERS)]


def _sets(given: Sequence[StrPath], without: Sequence[str], ablate: bool) -> list[RuleSet]:
    """A rule in `without` is dropped from each set that has it."""
    whole = [rulesets.load(rules) for rules in given]
    marked = [{mark.name for mark in rules.source.marks} for rules in whole]
    if unknown := [name for name in without if not any(name in names for names in marked)]:
        raise InputError(f"none of these sets has a rule {unknown[0]!r}; `pyzrl rules` lists them")
    sets = []
    for rules, names in zip(given, marked, strict=True):
        dropped = [name for name in without if name in names]
        sets.append(base := rulesets.load(rules, dropped))
        sets += [rulesets.load(rules, [*dropped, name]) for name in base.names if ablate]
    return sets


def _is_row(item: object) -> bool:
    """A list of single entries, where a grid would be a list of rows."""
    if isinstance(item, str) or not isinstance(item, Collection):
        return False
    return all(len(x.split()) < 2 if isinstance(x, str) else not isinstance(x, Collection) for x in item)


def _sources(grids: Any) -> list[Any]:
    """One grid, perhaps as its rows, or several."""
    if isinstance(grids, Grid | Family | str | os.PathLike):
        return [grids]
    items = list(grids)
    return [items] if items and all(map(_is_row, items)) else items


def compare(
    grids: GridSource | Family | Iterable[GridSource | Family],
    *,
    rules: StrPath | Iterable[StrPath] | None = None,
    without: Iterable[str] = (),
    ablate: bool = False,
    minimize: str = "transfers",
    engine: str = "auto",
    time_limit: float | None = None,
) -> list[Comparison]:
    """Each grid under each set: by default all five, or with `ablate` rw3plus less each rule in turn.

    >>> [(row.rules, row.admissible, row.resolved) for row in compare("m13", rules=["rw3", "rw3plus"])]
    [('rw3', False, 6), ('rw3plus', True, 21)]
    """
    named = [
        (os.fspath(source) if isinstance(source, str | os.PathLike) else f"grid {k}", read_any(source))
        for k, source in enumerate(_sources(grids), 1)
    ]
    return Listing("comparison_html", compare_named(named, rules, without, ablate, minimize, engine, time_limit))


def compare_named(
    named: Sequence[tuple[str, Grid | Family]],
    rules: StrPath | Iterable[StrPath] | None,
    without: Iterable[str],
    ablate: bool,
    minimize: str,
    engine: str,
    time_limit: float | None,
) -> list[Comparison]:
    """`compare`, for grids that are read already."""
    require_measure(minimize)
    grids = [member for name, subject in named for member in _members(name, subject)]
    if rules is None:
        rules = rulesets.DEFAULT if ablate else rulesets.BUILT_IN
    given = [rules] if isinstance(rules, str | os.PathLike) else list(rules)
    sets = _sets(given, [without] if isinstance(without, str) else list(without), ablate)
    for (_, grid), loaded in product(grids, sets):
        engines.choose(grid, loaded, engine, Detail.VERDICT)
    rows = []
    for name, grid in counted(grids, "compare", len(grids)):
        rows += compare_on(name, grid, sets, minimize, engine, time_limit)
    return rows
