"""`compare --separate`: a smallest grid on which two rule sets differ."""

from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.discovery.rule_tests.separation import require_cells, smallest_separation
from pyzrl.results.comparisons import Separation
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers

__all__ = ["separate"]


@taking_integers
def separate(
    first: StrPath,
    second: StrPath,
    *,
    without: Iterable[str] = (),
    max_cells: int = 12,
    time_limit: float | None = None,
) -> Separation:
    """A grid with the fewest cells, and then the fewest occupied ones, on which the verdicts differ.

    All grids are searched, limited or not. A rule in `without` is switched off in each set that has it.

    >>> print(separate("rw3", "rw3plus").grid)
    1 2
    2 1
    """
    require_cells(max_cells)
    a, b = rulesets.load_each([first, second], without)
    return smallest_separation(a, b, max_cells, time_limit)
