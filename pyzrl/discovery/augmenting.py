"""From a skeleton to a confirmed grid, by annealing alone."""

from math import inf

from pyzrl import engines, rulesets
from pyzrl.discovery.annealing.filling import Filling, require_room
from pyzrl.engines.closure import Detail
from pyzrl.model.grid import Grid
from pyzrl.model.growing import keeps, most_total
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError
from pyzrl.runtime.files import StrPath

__all__ = ["augmented", "confirmed_on"]

_MOST_CELLS_FOR_CLINGO = 100  # after a search numba is loaded already, so the native engine pays sooner


def confirmed_on(start: Grid, found: Grid, total: int, rules: rulesets.RuleSet) -> Grid:
    """The grid, once the checker has replayed its certificate or, where there is none, clingo accepts it."""
    if rules.mirror in engines.NATIVE_RULES:
        engine = "native" if found.rows * found.columns > _MOST_CELLS_FOR_CLINGO else "auto"
        accepted = replay_own(certificate_lines(found, rules, engine, None)).admissible
    else:
        accepted = engines.compute(found, rules, "clingo", Detail.VERDICT).admissible
    if not (accepted and keeps(found, start) and found.total == total):
        raise Disagreement(f"the search found a grid that is not confirmed:\n{found}")
    return found


def augmented(
    start: Grid,
    *,
    total: int | None = None,
    rules: StrPath = rulesets.DEFAULT,
    seed: int = 0,
    time_limit: float | None = 60,
    jobs: int = 1,
) -> Grid:
    """A confirmed grid that has the edges of `start`, and two-edges in its holes: up to a total, or in all but one.

    TimeLimit is raised if none is found in time, which proves nothing. The time limit is not for the confirming.
    """
    rule_set, most = rulesets.load(rules), most_total(start)
    total = most if total is None else total
    if rule_set.mirror is None:
        raise InputError(f"annealing knows only the built-in sets, and not {rule_set.name}")
    if not start.total < total <= most:
        raise InputError(f"two-edges in the holes of this grid give a total above {start.total}, up to {most}")
    require_room(start)
    found = Filling(start, rule_set.mirror, total - start.total, seed).run(inf, Clock(time_limit), jobs)
    assert found is not None
    return confirmed_on(start, found, total, rule_set)
