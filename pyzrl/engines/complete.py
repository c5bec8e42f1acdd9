"""The complete closure: `signed` by another engine, and then facial reduction on what that leaves."""

from itertools import product

from pyzrl import engines, rulesets
from pyzrl.checkers.reading import Invalid
from pyzrl.engines.closure import Closure, Detail
from pyzrl.model.board import ordered
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement

__all__ = ["beyond_signed", "compute"]

_FEW_CELLS = 49  # up to here the relations cost next to nothing, and a second run for them would double the time


def compute(grid: Grid, rules: rulesets.RuleSet, engine: str, detail: Detail, time_limit: float | None) -> Closure:
    """`engine` and `detail` are those of the run of `signed`. Raises Undecided where there is no answer."""
    clock, below = Clock(time_limit), rulesets.signed_rules()
    if grid.rows * grid.columns <= _FEW_CELLS:
        detail = max(detail, Detail.RELATIONS)
    signed = engines.compute(grid, below, engine, detail, time_limit)
    if not signed.admissible and signed.settled is None:
        signed = signed._replace(settled=engines.compute(grid, below, engine, Detail.RELATIONS, clock.limit()).settled)
    return beyond_signed(signed, rules, clock)


def beyond_signed(signed: Closure, rules: rulesets.RuleSet, clock: Clock) -> Closure:
    """The complete closure, from that under `signed` with its relations. The checker replays all that it adds."""
    grid, board = signed.grid, board_of(signed.grid)
    if signed.admissible:
        return signed._replace(rules=rules, engine=engines.TIES, trace=None, signed=signed)
    if signed.settled is None:
        raise ValueError("the closure was computed without its relations")
    from pyzrl.forcing.closing import forcing_of

    starts = (ordered(board.edges[x][0], board.edges[y][0]) for x, y in signed.open_pairs())
    try:
        forcing = forcing_of(grid, signed.settled, starts, clock)
    except Invalid as error:
        raise Disagreement(f"the checker rejects what signed leaves open: {error}") from None

    def is_open(x: str, y: str) -> bool:
        return not any(forcing.is_forced(ordered(p, q)) for p, q in product(board.edges[x], board.edges[y]))

    unresolved = tuple(label for label in signed.unresolved if not forcing.is_forced(board.halves[label]))
    left = tuple(pair for pair in signed.open_pairs() if is_open(*pair))
    return Closure(
        grid,
        rules,
        engines.TIES,
        not forcing.direction,
        unresolved,
        len(left),
        lambda: left,
        settled=forcing.is_forced,
        signed=signed,
        forcing=forcing,
    )
