"""The check on a grid that a search has found, within the search's time limit.

The checker takes a step for each pair of edges, so a large grid is found far sooner than it is confirmed. A search
therefore keeps time back. If that is too little, some two-edges become holes, and the smaller grid is confirmed.
"""

from math import isqrt

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import keeps, with_two_edges
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TimeLimit
from pyzrl.runtime.notes import tell

__all__ = ["best_confirmed", "confirmed", "time_for_searching"]

_MOST_CELLS_FOR_CLINGO = 100  # after a search numba is loaded already, so the native engine pays sooner
_SECONDS_A_SQUARED_TOTAL = 3e-6  # what the checker takes, rounded up
_LAST_TRY = 1.5  # seconds


def _seconds_to_confirm(total: int) -> float:
    return _SECONDS_A_SQUARED_TOTAL * total**2


def time_for_searching(clock: Clock, total: int) -> Clock:
    """The clock, less the time for confirming a grid with this total. Searching gets at least half."""
    return clock.keeping_back(min(_seconds_to_confirm(total), clock.left / 2))


def _is_accepted(grid: Grid, rules: rulesets.RuleSet, clock: Clock) -> bool:
    is_small = grid.rows * grid.columns <= _MOST_CELLS_FOR_CLINGO
    limit = None if is_small and rules.preset else clock.limit()  # a limit costs clingo a process of its own
    if rules.preset in engines.NATIVE_RULES:
        lines = certificate_lines(grid, rules, "auto" if is_small else "native", limit)
        return bool(replay_own(lines, clock=None if is_small else clock).admissible)
    return engines.compute(grid, rules, "clingo", Detail.VERDICT, limit).admissible


def _confirm(start: Grid, found: Grid, rules: rulesets.RuleSet, clock: Clock) -> Grid:
    if not (keeps(found, start) and found.c4() is None and _is_accepted(found, rules, clock)):
        raise Disagreement(f"the search found a grid that is not confirmed:\n{found}")
    return found


def confirmed(start: Grid, found: Grid, rules: rulesets.RuleSet, clock: Clock) -> Grid:
    """The grid, once the checker has replayed its certificate or, where there is none, clingo accepts it.

    It must be `start` with further two-edges. TimeLimit is raised if the clock and a short overtime run out.
    """
    try:
        return _confirm(start, found, rules, clock.or_overtime())
    except TimeLimit:
        raise TimeLimit(
            f"a grid with the total {found.total} was found, but the time was up before it was confirmed; "
            "nothing is claimed"
        ) from None


def _thinned(start: Grid, found: Grid, seconds: float) -> Grid:
    """The grid with as many of its further two-edges as can be confirmed in that time."""
    if _seconds_to_confirm(found.total) <= seconds:
        return found
    room = isqrt(int(max(seconds, 0) / _SECONDS_A_SQUARED_TOTAL)) - start.total
    further = sorted(set(board_of(found).halves.values()) - set(board_of(start).halves.values()))
    return with_two_edges(start, further[: max(room, 0)])


def _in_time(start: Grid, found: Grid, rules: rulesets.RuleSet, clock: Clock) -> Grid | None:
    if rules.preset is None:  # a user's rules may reject a grid with fewer two-edges
        return confirmed(start, found, rules, clock)
    for allow in (clock.or_overtime, lambda: Clock(_LAST_TRY)):
        allowed = allow()
        trial = _thinned(start, found, allowed.left)
        if not trial.two_edges and trial.total < found.total:
            break
        try:
            return _confirm(start, trial, rules, allowed)
        except TimeLimit:
            continue
    # Every built-in set accepts one-edges without a C4.
    return start if not start.two_edges and start.c4() is None else None


def best_confirmed(start: Grid, found: Grid, rules: rulesets.RuleSet, clock: Clock) -> Grid:
    """The same; but if time is short, the largest grid between `start` and `found` that is confirmed in it."""
    best = _in_time(start, found, rules, clock)
    if best is None:
        raise TimeLimit("the time was up before any grid was confirmed; nothing is claimed")
    if best.total < found.total:
        tell(
            f"a grid with the total {found.total} was found, but there was only time to confirm it with "
            f"{found.total - best.total} two-edges left out; a longer --time-limit gives more"
        )
    return best
