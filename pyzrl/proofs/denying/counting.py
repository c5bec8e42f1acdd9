"""The answers for all that one closure leaves, counted."""

from collections import Counter
from itertools import chain

from pyzrl import engines
from pyzrl.engines.closure import Detail
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.labels import Subject, claimed_pairs
from pyzrl.proofs.denying.explaining import Explainer
from pyzrl.results.why_not import Shortfall, WhyNot
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, TooLarge
from pyzrl.runtime.progress import counted

__all__ = ["shortfall"]


def shortfall(grid: Grid, rules: RuleSet, engine: str, clock: Clock, claims: int) -> Shortfall:
    """`claims` counts the unresolved two-edges and the open pairs. Those that are not reached in time are undecided."""
    counts: Counter[str | bool | None] = Counter()
    examples: dict[str | bool | None, WhyNot] = {}
    try:
        closure = engines.compute(grid, rules, engine, Detail.RELATIONS, clock.limit()) if claims else None
    except (TimeLimit, TooLarge):
        closure = None
    if closure and (settled := (closure.signed or closure).settled or closure.settled):
        edges = board_of(grid).edges
        explainer = Explainer(grid, rules.criterion_without_solver, settled, clock, shrink=False)
        for x, y in counted(chain(((x, x) for x in closure.unresolved), closure.open_pairs()), "why not", claims):
            answer = explainer.why_not((x, y), claimed_pairs([Subject(z, edges[z]) for z in dict.fromkeys((x, y))]))
            counts[kind := answer.rules or answer.provable] += 1
            examples.setdefault(kind, answer)
            if explainer.is_out_of_time:
                break
    proved_by = {name: count for name, count in counts.items() if isinstance(name, str)}
    return Shortfall(proved_by, counts[False], claims - counts.total() + counts[None], tuple(examples.values()))
