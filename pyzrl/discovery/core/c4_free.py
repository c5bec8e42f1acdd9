"""The C4-free sets of one-edges that need not be extremal, one from each class under row and column permutations."""

from collections.abc import Iterable, Sequence

from pyzrl.checkers.skeletons import MOST_COLUMNS_LISTED, next_rows
from pyzrl.discovery.core.skeletons import Rows, Skeleton, canonical_form
from pyzrl.runtime.clock import Clock

__all__ = ["c4_free_skeletons", "one_edges", "thinned"]


def one_edges(skeleton: Skeleton) -> int:
    return sum(map(len, skeleton.rows))


def _in_order(n: int, found: Iterable[Rows]) -> tuple[Skeleton, ...]:
    """Those with the most one-edges first, and among them those with the most even rows and columns."""

    def place(rows: Rows) -> tuple[int, int]:
        in_columns = [sum(c in row for row in rows) for c in range(n)]
        return -sum(in_columns), sum(k * k for k in [*map(len, rows), *in_columns])

    return tuple(Skeleton(n, rows) for rows in sorted(found, key=place))


def c4_free_skeletons(m: int, n: int, fewest: int, most_steps: int, clock: Clock) -> tuple[Skeleton, ...] | None:
    """All with `fewest` one-edges or more, for m >= n. None if that takes over `most_steps` additions of a row.

    They are grown a row at a time, the longest first, as the checker does it. Rows and columns may be empty.

    >>> [one_edges(skeleton) for skeleton in c4_free_skeletons(2, 2, 0, 100, Clock(None))]
    [3, 2, 2, 2, 1, 0]
    """
    if n > MOST_COLUMNS_LISTED:
        return None
    listed: list[Rows] = [()]
    steps = 0
    for _ in range(m):
        classes: dict[object, Rows] = {}
        for rows in listed:
            clock.check()
            for row in next_rows(list(map(frozenset, rows)), m, n, fewest):
                grown = (*rows, tuple(sorted(row)))
                classes.setdefault(canonical_form(n, grown)[0], grown)
                steps += 1
            if steps > most_steps:
                return None
        listed = list(classes.values())
    return _in_order(n, listed)


def thinned(skeletons: Sequence[Skeleton], most: int, clock: Clock) -> tuple[Skeleton, ...]:
    """Up to `most` of the classes that have one one-edge less than one of these. They are a sample, not all."""
    n = skeletons[0].columns
    classes: dict[object, Rows] = {}
    for skeleton in skeletons:
        for r, row in enumerate(skeleton.rows):
            clock.check()
            for dropped in row:
                rows = (*skeleton.rows[:r], tuple(c for c in row if c != dropped), *skeleton.rows[r + 1 :])
                classes.setdefault(canonical_form(n, rows)[0], rows)
        if len(classes) >= most:
            break
    return _in_order(n, classes.values())[:most]
