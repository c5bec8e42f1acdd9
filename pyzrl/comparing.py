"""`compare` and `rules`: what each rule set, and each rule in it, buys."""

import os
from collections.abc import Iterable, Sequence
from itertools import product
from math import comb
from typing import Any, NamedTuple

from pyzrl import engines, rulesets
from pyzrl.checking import Unsound, unsoundness
from pyzrl.engines.closure import Closure, Detail
from pyzrl.errors import InputError
from pyzrl.files import StrPath
from pyzrl.formats import GridSource, read_grid
from pyzrl.grid import Grid
from pyzrl.progress import counted
from pyzrl.proofs.derivation import Derivation
from pyzrl.proofs.prover import Prover, require_measure
from pyzrl.rulesets import RuleSet

__all__ = ["Comparison", "Gain", "RuleInfo", "compare", "compare_named", "list_rules"]

_MOST_PAIRS_MEASURED = 1_000_000


class Gain(NamedTuple):
    """What one set certifies and the other does not. `shortest` is the shortest derivation of any of it."""

    other: str
    two_edges: tuple[str, ...]
    pairs: tuple[tuple[str, str], ...]
    shortest: Derivation | None

    def to_json(self) -> dict[str, Any]:
        shortest = self.shortest.to_json() if self.shortest else None
        return {
            "other": self.other,
            "two_edges": list(self.two_edges),
            "pairs": list(map(list, self.pairs)),
            "shortest": shortest,
        }


class Comparison(NamedTuple):
    """One grid under one rule set. A figure is None where the set has no closure or no derivations."""

    grid: str
    rules: str
    engine: str
    admissible: bool
    two_edges: int
    pairs: int
    resolved: int | None = None
    certified: int | None = None
    measure: str = "transfers"
    mean: float | None = None
    longest: int | None = None
    failed: tuple[str, ...] = ()
    gain: Gain | None = None
    unsound: Unsound | None = None
    note: str = ""

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict() | {
            "unresolved_count": None if self.resolved is None else self.two_edges - self.resolved,
            "open_pairs": None if self.certified is None else self.pairs - self.certified,
            "failed": list(self.failed),
            "gain": self.gain.to_json() if self.gain else None,
            "unsound": self.unsound.to_json() if self.unsound else None,
        }


class _Outcome(NamedTuple):
    row: Comparison
    closure: Closure
    prover: Prover | None


def _outcome(name: str, grid: Grid, rules: RuleSet, measure: str, engine: str, time_limit: float | None) -> _Outcome:
    pairs, note, prover = comb(grid.total, 2), "", None
    if pairs > _MOST_PAIRS_MEASURED:
        note = f"lengths are measured up to {_MOST_PAIRS_MEASURED:,} pairs"
    elif rules.has_closure:
        try:
            prover = Prover(engines.compute(grid, rules, engine, Detail.PROOFS, time_limit), measure)
        except InputError as error:  # rules that give no derivations may still give a verdict
            note = str(error)
    closure = prover.closure if prover else engines.compute(grid, rules, engine, Detail.VERDICT, time_limit)
    failed = tuple(dict.fromkeys(violation.condition for violation in closure.violations))
    row = Comparison(
        name, rules.name, closure.engine, closure.admissible, grid.two_edges, pairs, measure=measure, failed=failed
    )
    if rules.has_closure:
        resolved, certified = grid.two_edges - len(closure.unresolved), pairs - closure.open_count
        row = row._replace(resolved=resolved, certified=certified, unsound=unsoundness(closure, time_limit), note=note)
    if prover and (costs := [cost for sides in prover.edge_pairs() if (cost := prover.cost(*sides)) is not None]):
        row = row._replace(mean=round(sum(costs) / len(costs), 4), longest=max(costs))
    return _Outcome(row, closure, prover)


def _gain(ours: _Outcome, theirs: _Outcome) -> Gain:
    missed, still_open = set(ours.closure.unresolved), set(ours.closure.open_pairs())
    two_edges = tuple(label for label in theirs.closure.unresolved if label not in missed)
    pairs = tuple(pair for pair in theirs.closure.open_pairs() if pair not in still_open)
    shortest = None
    if prover := ours.prover:
        costs = {(x, y): prover.cost(prover.edge(x), prover.edge(y)) for x, y in pairs}
        least = min((cost for cost in costs.values() if cost is not None), default=None)
        cheapest = (prover.pair(*map(prover.edge, pair)) for pair in pairs if costs[pair] == least)
        proofs = [*map(prover.resolution, two_edges), *cheapest]
        # A proof that leans on none of the gained two-edges shows the difference itself.
        shortest = min(
            (proof for proof in proofs if proof.certified),
            key=lambda proof: (proof.cost, not set(two_edges).isdisjoint(proof.lemmas)),
            default=None,
        )
    return Gain(theirs.row.rules, two_edges, pairs, shortest)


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


def compare(
    grids: GridSource | Iterable[GridSource],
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
    sources = [grids] if isinstance(grids, Grid | str | os.PathLike) else grids
    named = [(f"grid {k}" if isinstance(x, Grid) else os.fspath(x), read_grid(x)) for k, x in enumerate(sources, 1)]
    return compare_named(named, rules, without, ablate, minimize, engine, time_limit)


def compare_named(
    grids: Sequence[tuple[str, Grid]],
    rules: StrPath | Iterable[StrPath] | None,
    without: Iterable[str],
    ablate: bool,
    minimize: str,
    engine: str,
    time_limit: float | None,
) -> list[Comparison]:
    """`compare`, for grids that are read already."""
    require_measure(minimize)
    if rules is None:
        rules = rulesets.DEFAULT if ablate else rulesets.BUILT_IN
    given = [rules] if isinstance(rules, str | os.PathLike) else list(rules)
    sets = _sets(given, [without] if isinstance(without, str) else list(without), ablate)
    for (_, grid), loaded in product(grids, sets):
        engines.choose(grid, loaded, engine, Detail.VERDICT)
    rows = []
    for name, grid in counted(grids, "compare", len(grids)):
        outcomes = (_outcome(name, grid, loaded, minimize, engine, time_limit) for loaded in sets)
        if len(sets) == 2 and all(loaded.has_closure for loaded in sets):
            a, b = outcomes
            rows += [a.row._replace(gain=_gain(a, b)), b.row._replace(gain=_gain(b, a))]
        else:
            rows += [outcome.row for outcome in outcomes]
    return rows


class RuleInfo(NamedTuple):
    """A rule set: its file, the number that it bounds if it is a published one, and the cost of each rule."""

    name: str
    file: str
    number: str | None
    closure: bool
    rules: dict[str, int]

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict()


def list_rules(*sets: StrPath) -> list[RuleInfo]:
    """These rule sets, or by default the five that are built in."""
    return [
        RuleInfo(
            rules.name,
            rules.source.files[-1][1],
            rulesets.NUMBERS[rules.name] if rules.published else None,
            rules.has_closure,
            {mark.name: mark.cost for mark in rules.source.marks if mark.name in rules.names},
        )
        for rules in map(rulesets.load, sets or rulesets.BUILT_IN)
    ]
