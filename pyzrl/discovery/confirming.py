"""The check on a grid that a search has found on one given skeleton."""

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.model.grid import Grid
from pyzrl.model.growing import keeps
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.runtime.errors import Disagreement

__all__ = ["confirmed_on"]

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
