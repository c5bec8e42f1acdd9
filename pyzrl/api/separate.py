"""`compare --separate`: a smallest grid on which two rule sets differ."""

from collections.abc import Iterable

from pyzrl import engines, rulesets
from pyzrl.api.inclusions import known_inclusion, proved_inclusion
from pyzrl.discovery.rule_tests.excesses import ExcessFinder
from pyzrl.discovery.rule_tests.samples import in_one_line
from pyzrl.discovery.rule_tests.separation import require_cells, shapes_up_to, smallest_separation
from pyzrl.model.grid import Grid
from pyzrl.results.comparisons import Separation
from pyzrl.results.orders import Excess, Inclusion
from pyzrl.results.soundness import SOLVER
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell

__all__ = ["separate"]

_FEW_BATCHES, _MANY_BATCHES = 2, 12
_SECONDS_BEFORE = 120.0  # for the proofs and the random grids, if half of the time limit is not less


def _both_directions(a: RuleSet, b: RuleSet, clock: Clock) -> list[Inclusion]:
    """Random grids come before the solver, which is slow to give up, and more of them come after it."""
    directions = [(a, b), (b, a)]
    if a.is_built_in and b.is_built_in:
        return [known_inclusion(*direction) for direction in directions]
    finder, found = ExcessFinder(clock), []
    for lower, upper in directions:
        known = known_inclusion(lower, upper)
        excess = None if known.holds else finder.excess(lower, upper, _FEW_BATCHES, verdict_only=True)
        known = known if excess else proved_inclusion(lower, upper, clock)
        if not (excess or known.holds):
            excess = finder.excess(lower, upper, _MANY_BATCHES)
        found.append(known._replace(holds=False, excess=excess) if excess else known)
    return found


def _in_words(inclusion: Inclusion) -> str:
    lower, upper, holds, by_solver, excess = inclusion
    if holds:
        basis = f" That rests on {SOLVER}." * by_solver
        return f"On every grid of any size, {upper} derives and accepts all that {lower} does.{basis}"
    if excess is None:
        return f"It stays open whether {upper} accepts every grid that {lower} does."
    rows = in_one_line(excess.grid)
    if excess.pair:
        return f"On {rows}, {lower} settles a pair that {upper} does not; whether it accepts more grids stays open."
    return f"{lower} accepts the grid {rows}, and {upper} rejects it."


def _sampled(inclusions: list[Inclusion], cause: TimeLimit) -> Separation:
    """The answer when the search for a smallest grid ran out of time."""
    for lower, upper, _, _, excess in inclusions:
        if excess and not excess.pair:
            statement = (
                f"{lower} accepts this {excess.grid.rows} x {excess.grid.columns} grid and {upper} rejects it. "
                f"It was found among random grids. The search for a smallest one ended: {cause}."
            )
            return Separation(excess.grid, lower, upper, (), statement)
    raise TimeLimit(" ".join([f"{cause}.", *map(_in_words, inclusions)]))


@taking_integers
def separate(
    first: StrPath,
    second: StrPath,
    *,
    without: Iterable[str] = (),
    max_cells: int = 12,
    time_limit: float | None = None,
) -> Separation:
    """Find a smallest grid, limited or not, on which two rule sets give different verdicts.

    A proof that the sets are equal is tried first. The grid has the fewest cells, and then the fewest occupied ones.

    Parameters
    ----------
    first
        A rule set.
    second
        The other rule set.
    without
        The names of rules to switch off.
    max_cells
        The most cells of a grid that is searched.
    time_limit
        The limit in seconds. None means no limit.

    Returns
    -------
    Separation
        Its `grid` is None if none was found, and `equal` says whether the sets are proved to agree.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up before there was an answer.

    Examples
    --------
    >>> print(separate("rw3", "rw3plus").grid)
    1 2
    2 1
    """
    require_cells(max_cells)
    a, b = rulesets.load_each([first, second], without)
    for rules in (a, b):  # a fault in either file is reported here, under that file's name
        engines.compute(Grid([["*"]]), rules, time_limit=time_limit)
    clock = Clock(time_limit)
    inclusions = _both_directions(a, b, Clock(min(clock.left / 2, _SECONDS_BEFORE)))
    if all(inclusion.holds for inclusion in inclusions):
        statement = f"{a.name} and {b.name} are equal: they agree on every grid, of any size."
        statement += f" That rests on {SOLVER}." * any(inclusion.by_solver for inclusion in inclusions)
        shapes = tuple(shapes_up_to(max_cells, both_ways=True))
        return Separation(None, None, None, shapes, statement, True, tuple(inclusions))
    if not (a.is_built_in and b.is_built_in):
        tell(" ".join([*map(_in_words, inclusions), f"Searching all grids of up to {max_cells} cells."]))
    try:
        found = smallest_separation(a, b, max_cells, clock)
    except TimeLimit as cause:
        found = _sampled(inclusions, cause)
    shown = [x for x in inclusions if found.grid and x.lower == found.accepts]
    statement = " ".join([found.statement, *(_in_words(x) for x in inclusions if x not in shown)])
    denied = {x: x._replace(holds=False, excess=Excess(found.grid)) for x in shown if found.grid}
    return found._replace(statement=statement, inclusions=tuple(denied.get(x, x) for x in inclusions))
