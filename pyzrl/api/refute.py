"""`compare --refute`: a smallest reducible grid that a rule set accepts."""

from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.discovery.rule_tests.refutation import smallest_refutation
from pyzrl.discovery.rule_tests.separation import require_cells
from pyzrl.results.ranks import Refutation
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers

__all__ = ["refute"]


@taking_integers
def refute(
    rules: StrPath, *, without: Iterable[str] = (), max_cells: int = 8, time_limit: float | None = 300
) -> Refutation:
    """Show the rules to be unsound, if a grid of up to `max_cells` does. Finding none proves nothing."""
    require_cells(max_cells)
    return smallest_refutation(rulesets.load(rules, without), max_cells, Clock(time_limit))
