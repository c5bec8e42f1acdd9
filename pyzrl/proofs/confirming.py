"""The only check of a witness. It keeps to the time limit of the search that found the grid.

The checker takes a step for each pair of edges, so a large grid is found far sooner than it is confirmed. A search
therefore keeps time back. If that is too little, some two-edges become holes, and the smaller grid is confirmed.
"""

from contextlib import suppress
from math import isqrt

from pyzrl import engines
from pyzrl.engines.closure import Detail
from pyzrl.model.bounds import is_limited
from pyzrl.model.criteria import COMPLETE
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import keeps, one_edges_of, with_two_edges
from pyzrl.model.question import LIMITED, Question
from pyzrl.proofs.certifying import can_certify, certificate_lines, replay_own
from pyzrl.results.reasons import Basis
from pyzrl.rulesets import RuleSet, load
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TimeLimit
from pyzrl.runtime.notes import tell

__all__ = ["basis_of_witnesses", "best_confirmed", "confirmed", "is_witness", "time_for_searching"]

_MOST_SMALL_CELLS = 100  # so small a grid is confirmed in a moment, and a time limit would cost more than that
_SECONDS_A_SQUARED_TOTAL = 3e-6  # what the checker takes, rounded up
_LAST_TRY = 1.5  # seconds


def _seconds_to_confirm(total: int) -> float:
    return _SECONDS_A_SQUARED_TOTAL * total**2


def time_for_searching(clock: Clock, total: int) -> Clock:
    """The clock, less the time for confirming a grid with this total. Searching gets at least half."""
    return clock.keeping_back(min(_seconds_to_confirm(total), clock.left / 2))


def basis_of_witnesses(rules: RuleSet) -> Basis:
    return "certified" if can_certify(rules) else "searched"


def _has_a_skeleton_of(question: Question, grid: Grid) -> bool:
    if (grid.rows, grid.columns) != (question.rows, question.columns) or grid.c4():
        return False
    if question.given:
        return keeps(grid, question.given)
    return question.skeletons != LIMITED or bool(is_limited(grid))


def is_witness(grid: Grid, question: Question, rules: RuleSet, clock: Clock) -> bool:
    """Whether the grid counts: the checker replays its certificate or, where there is none, clingo accepts it."""
    if not _has_a_skeleton_of(question, grid):
        return False
    is_small = grid.rows * grid.columns <= _MOST_SMALL_CELLS
    if not can_certify(rules):
        limit = None if is_small and rules.preset else clock.limit()
        return engines.compute(grid, rules, "clingo" if is_small else "auto", Detail.VERDICT, limit).admissible
    if is_small:
        return bool(replay_own(certificate_lines(grid, rules, "auto", None)).admissible)
    return bool(replay_own(certificate_lines(grid, rules, "auto", clock.limit()), clock=clock).admissible)


def _required(grid: Grid, question: Question, rules: RuleSet, clock: Clock) -> Grid:
    if is_witness(grid, question, rules, clock):
        return grid
    if question.asks_for_irreducible and is_witness(grid, question, load(COMPLETE.name), clock):
        return grid
    raise Disagreement(f"the search found a grid that is not confirmed:\n{grid}")


def confirmed(found: Grid, question: Question, rules: RuleSet, clock: Clock) -> Grid:
    """A grid that must be a witness. TimeLimit is raised if the clock and a short overtime run out."""
    try:
        return _required(found, question, rules, clock.or_overtime())
    except TimeLimit:
        raise TimeLimit(
            f"a grid with the total {found.total} was found, but the time was up before it was confirmed; "
            "nothing is claimed"
        ) from None


def _thinned(found: Grid, start: Grid, seconds: float) -> Grid:
    """`start`, with as many of the further two-edges of `found` as can be confirmed in that time."""
    if _seconds_to_confirm(found.total) <= seconds:
        return found
    room = isqrt(int(max(seconds, 0) / _SECONDS_A_SQUARED_TOTAL)) - start.total
    further = sorted(set(board_of(found).halves.values()) - set(board_of(start).halves.values()))
    return with_two_edges(start, further[: max(room, 0)])


def _largest_in_time(found: Grid, question: Question, rules: RuleSet, clock: Clock) -> Grid:
    start = question.given or one_edges_of(found)
    for allow in (clock.or_overtime, lambda: Clock(_LAST_TRY)):
        allowed = allow()
        trial = _thinned(found, start, allowed.left)
        if not trial.two_edges and trial.total < found.total:
            break
        with suppress(TimeLimit):
            return _required(trial, question, rules, allowed)
    if start.two_edges or not _has_a_skeleton_of(question, start):
        raise TimeLimit("the time was up before any grid was confirmed; nothing is claimed")
    return start  # hereditary rules accept any one-edges without a C4


def best_confirmed(found: Grid, question: Question, rules: RuleSet, clock: Clock) -> Grid:
    """The same; but if time is short, the grid with as many of its two-edges as can be confirmed."""
    if not rules.is_hereditary:
        return confirmed(found, question, rules, clock)
    best = _largest_in_time(found, question, rules, clock)
    if best.total < found.total:
        tell(
            f"a grid with the total {found.total} was found, but there was only time to confirm it with "
            f"{found.total - best.total} two-edges left out; a longer --time-limit gives more"
        )
    return best
