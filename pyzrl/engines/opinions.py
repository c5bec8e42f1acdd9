"""Run every engine that applies, and compare their whole relations."""

from collections.abc import Iterator
from itertools import combinations, zip_longest

from pyzrl import engines
from pyzrl.engines.closure import Closure, Detail
from pyzrl.model.grid import board_of
from pyzrl.runtime.errors import Disagreement, InputError

__all__ = ["differences", "second_opinions"]


def differences(ours: Closure, theirs: Closure) -> Iterator[str]:
    """Where two closures of one grid differ."""
    board = board_of(ours.grid)
    if ours.settled and theirs.settled:
        for pair in combinations([p for p, label in enumerate(board.label) if label], 2):
            if ours.settled(pair) != theirs.settled(pair):
                who = ours.engine if ours.settled(pair) else theirs.engine
                yield "only {} settles [{}, {}]".format(who, *map(board.cell_label, pair))
    for field in ("admissible", "unresolved", "open_count", "merged", "falsehoods", "violations"):
        if getattr(ours, field) != getattr(theirs, field):
            yield f"{field} is {getattr(ours, field)!r:.200} against {getattr(theirs, field)!r:.200}"
    if any(a != b for a, b in zip_longest(ours.open_pairs(), theirs.open_pairs())):
        yield "the open pairs are not the same"


def second_opinions(closure: Closure, time_limit: float | None) -> dict[str, str]:
    """What each other engine says of a closure with its relations. Raises Disagreement on any difference."""
    opinions = {}
    for engine in (name for name in engines.ENGINES if name not in ("auto", closure.engine)):
        try:
            other = engines.compute(closure.grid, closure.rules, engine, Detail.RELATIONS, time_limit)
        except InputError as refusal:
            opinions[engine] = f"not run: {refusal}"
            continue
        if difference := next(differences(closure, other), None):
            raise Disagreement(f"the engines {closure.engine} and {engine} DISAGREE: {difference}")
        opinions[engine] = "agrees on every relation"
    return opinions
