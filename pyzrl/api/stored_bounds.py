"""What the table knows beyond a search, which may have had less time than the one whose result is stored."""

from collections.abc import Iterable

from pyzrl.results.values import Entry, Value
from pyzrl.runtime.notes import tell

__all__ = ["entry_for", "tell_of_a_better_bound"]


def entry_for(rows: int, columns: int, entries: Iterable[Entry]) -> Entry | None:
    """The one for this shape or its transpose."""
    shape = max(rows, columns), min(rows, columns)
    return next((entry for entry in entries if (entry.rows, entry.columns) == shape), None)


def tell_of_a_better_bound(found: Value, entry: Entry | None) -> None:
    if entry and found.upper and entry.upper < found.upper:
        tell(f"the table has the upper bound {entry.upper}, from `{entry.upper_command}`")
