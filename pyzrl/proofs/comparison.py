"""What each of several rule sets certifies on one grid, and how long its derivations are."""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from pyzrl import engines
from pyzrl.engines.closure import Closure, Detail
from pyzrl.model.grid import Grid
from pyzrl.proofs.measures import prover_for
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.unsoundness import unsoundness
from pyzrl.results.comparisons import Comparison, Gain
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.errors import InputError, TimeLimit, Undecided
from pyzrl.runtime.progress import counted

__all__ = ["compare_on"]

_MOST_PAIRS_MEASURED = {"transfers": 1_000_000, "size": 1_000_000, "rectangles": 10_000}


class _Outcome(NamedTuple):
    row: Comparison
    closure: Closure | None  # None if it is undecided
    prover: Prover | None


def _outcome(name: str, grid: Grid, rules: RuleSet, measure: str, engine: str, time_limit: float | None) -> _Outcome:
    pairs, note, prover = comb(grid.total, 2), "", None
    if rules.is_complete:
        note = "the complete closure has no measure of length"
    elif pairs > _MOST_PAIRS_MEASURED[measure]:
        note = f"lengths are measured up to {_MOST_PAIRS_MEASURED[measure]:,} pairs"
    elif rules.has_closure:
        try:
            prover = prover_for(grid, rules, measure, engine, time_limit)
        except InputError as error:  # rules that give no derivations may still give a verdict
            note = str(error)
    try:
        closure = prover.closure if prover else engines.compute(grid, rules, engine, Detail.VERDICT, time_limit)
    except Undecided as cause:
        row = Comparison(name, rules.name, engines.TIES, None, grid.two_edges, pairs, measure=measure, note=str(cause))
        return _Outcome(row, None, None)
    failed = tuple(dict.fromkeys(violation.condition for violation in closure.violations))
    row = Comparison(
        name, rules.name, closure.engine, closure.admissible, grid.two_edges, pairs, measure=measure, failed=failed
    )
    if rules.has_closure:
        note = "; ".join(filter(None, [note, *(f"outside fact: {fact}" for fact in closure.outside_facts)]))
        resolved, certified = grid.two_edges - len(closure.unresolved), pairs - closure.open_count
        row = row._replace(resolved=resolved, certified=certified, unsound=unsoundness(closure, time_limit), note=note)
    try:
        sides = counted(prover.edge_pairs(), "lengths", pairs) if prover else ()
        costs = [cost for pair in sides if prover and (cost := prover.cost(*pair)) is not None]
    except TimeLimit as error:
        return _Outcome(row._replace(note=str(error)), closure, None)
    if costs:
        row = row._replace(mean=round(sum(costs) / len(costs), 4), longest=max(costs))
    return _Outcome(row, closure, prover)


def _gain(ours: _Outcome, theirs: _Outcome) -> Gain | None:
    if ours.closure is None or theirs.closure is None:
        return None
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


def compare_on(
    name: str, grid: Grid, sets: Sequence[RuleSet], measure: str, engine: str, time_limit: float | None
) -> list[Comparison]:
    """One row for each set. Two sets with a closure also get what only one of them certifies."""
    outcomes = (_outcome(name, grid, rules, measure, engine, time_limit) for rules in sets)
    if len(sets) == 2 and all(rules.has_closure for rules in sets):
        a, b = outcomes
        return [a.row._replace(gain=_gain(a, b)), b.row._replace(gain=_gain(b, a))]
    return [outcome.row for outcome in outcomes]
