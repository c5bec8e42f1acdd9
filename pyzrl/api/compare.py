"""`compare`: what each rule set, and each rule in it, buys."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import chain, product
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.api.check import check_family, grid_arguments
from pyzrl.engines.closure import Detail
from pyzrl.formats import GridSource, read_any
from pyzrl.model.display import Listing
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.proofs.comparison import compare_on
from pyzrl.proofs.prover import require_measure
from pyzrl.results.comparisons import Comparison, FamilyComparison
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import counted

__all__ = ["compare", "compare_named", "sets_to_compare"]


_MEMBERS = 3


def _members(name: str, subject: Grid | Family, ablate: bool) -> list[tuple[str, Grid]]:
    if isinstance(subject, Grid):
        return [(name, subject)]
    if not ablate:
        tell(f"{name} is a family: its members t = 0 to {_MEMBERS - 1} are compared; --t N picks another")
    return [(f"{name}, t = {t}", subject.member(t)) for t in range(_MEMBERS)]


def _with_ablations(rules: RuleSet) -> list[RuleSet]:
    return [rules, *(rules.less([name]) for name in rules.names)]


def _for_all_t(name: str, family: Family, rules: RuleSet, engine: str, time_limit: float | None) -> FamilyComparison:
    verdict = check_family(family, rules, 0, engine, time_limit, until_failure=True)
    if (fact := rules.criterion.outside_fact) in verdict.outside_facts:
        tell(f"the verdict on all members rests on an outside fact: {fact}")
    return FamilyComparison(name, rules.name, verdict.admissible, verdict.counterexample, verdict.conclusion)


def _explained(
    row: Comparison, grid: Grid, rules: RuleSet, engine: str, time_limit: float | None, named: tuple[str, ...]
) -> Comparison:
    if row.resolved is None or row.certified is None:
        return row
    from pyzrl.proofs.denying.counting import shortfall

    claims = row.two_edges - row.resolved + row.pairs - row.certified
    return row._replace(why_not=shortfall(grid, rules, engine, Clock(time_limit), claims).naming(named))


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
    why_not: bool = False,
) -> list[Comparison]:
    """Run several rule sets on several grids.

    A family stands for its first three members.

    Parameters
    ----------
    grids
        One grid or family, or several.
    rules
        One rule set or several. The default is the five published sets, or rw3plus with `ablate`.
    without
        The names of rules to switch off.
    ablate
        Also switch off each rule in turn. For a family, each result's `family` then has the verdict on all members.
    minimize
        The measure of a derivation: `"transfers"`, `"size"` or `"rectangles"`.
    engine
        `"auto"`, `"clingo"`, `"native"` or `"pydatalog"`.
    time_limit
        The limit in seconds. None means no limit.
    why_not
        Also ask whether any sound rule could prove what is not certified.

    Returns
    -------
    list of Comparison
        One for each grid and rule set.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up before there was an answer.

    Examples
    --------
    >>> [(row.rules, row.admissible, row.resolved) for row in compare("m13", rules=["rw3", "rw3plus"])]
    [('rw3', False, 6), ('rw3plus', True, 21)]
    """
    sources = _sources(grids)
    named = [
        (os.fspath(source) if isinstance(source, str | os.PathLike) else f"grid {k}", read_any(source))
        for k, source in enumerate(sources, 1)
    ]
    naming = (lambda name: grid_arguments(name if name in map(str, sources) else None)) if why_not else None
    rows = compare_named(named, sets_to_compare(rules, without, ablate), ablate, minimize, engine, time_limit, naming)
    return Listing("comparison_html", rows)


def sets_to_compare(rules: StrPath | Iterable[StrPath] | None, without: Iterable[str], ablate: bool) -> list[RuleSet]:
    if rules is None:
        rules = rulesets.DEFAULT if ablate else rulesets.BUILT_IN
    sets = rulesets.load_each([rules] if isinstance(rules, str | os.PathLike) else rules, without)
    return [fewer for whole in sets for fewer in _with_ablations(whole)] if ablate else sets


def compare_named(
    named: Sequence[tuple[str, Grid | Family]],
    sets: Sequence[RuleSet],
    ablate: bool,
    minimize: str,
    engine: str,
    time_limit: float | None,
    why_not: Callable[[str], tuple[str, ...]] | None = None,
) -> list[Comparison]:
    """`compare`, for grids that are read already. `why_not` asks for it, and gives the arguments that name a grid."""
    require_measure(minimize)
    members = [_members(name, subject, ablate) for name, subject in named]
    for (_, grid), loaded in product(chain(*members), sets):
        engines.choose(grid, loaded, engine, Detail.VERDICT)
    rows = []
    for (name, subject), grids in counted(zip(named, members, strict=True), "compare", len(named)):
        verdicts: list[FamilyComparison | None] = [None] * len(sets)
        if ablate and isinstance(subject, Family):
            each_set = counted(sets, "all t", len(sets))
            verdicts = [_for_all_t(name, subject, loaded, engine, time_limit) for loaded in each_set]
        for t, (member, grid) in enumerate(grids):
            compared = compare_on(member, grid, sets, minimize, engine, time_limit)
            if why_not:
                arguments = why_not(name) + (("--t", str(t)) if isinstance(subject, Family) else ())
                compared = [
                    _explained(row, grid, loaded, engine, time_limit, arguments)
                    for row, loaded in zip(compared, sets, strict=True)
                ]
            rows += [row._replace(family=verdict) for row, verdict in zip(compared, verdicts, strict=True)]
    return rows
