"""The C4-free sets of one-edges that need not be extremal, one from each class under row and column permutations."""

from collections.abc import Sequence

from pyzrl.checkers.skeletons import MOST_COLUMNS_LISTED, next_rows
from pyzrl.discovery.core.skeletons import Classes, Rows, Skeleton, in_order
from pyzrl.runtime.clock import Clock

__all__ = ["c4_free_skeletons", "one_edges", "thinned", "with_another_row"]


def one_edges(skeleton: Skeleton) -> int:
    return sum(map(len, skeleton.rows))


def with_another_row(rows: Rows, m: int, n: int, fewest: int) -> list[Rows]:
    """Each way to go on towards m rows and `fewest` one-edges, in the order that the checker expects."""
    return [(*rows, tuple(sorted(row))) for row in next_rows(list(map(frozenset, rows)), m, n, fewest)]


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
        classes = Classes(n)
        for rows in listed:
            clock.check()
            for grown in with_another_row(rows, m, n, fewest):
                classes.add(grown)
                steps += 1
            if steps > most_steps:
                return None
        listed = classes.firsts
    return in_order(n, listed)


def thinned(skeletons: Sequence[Skeleton], most: int, clock: Clock) -> tuple[Skeleton, ...]:
    """Up to `most` of the classes that have one one-edge less than one of these. They are a sample, not all."""
    n = skeletons[0].columns
    classes = Classes(n)
    for skeleton in skeletons:
        for r, row in enumerate(skeleton.rows):
            clock.check()
            for dropped in row:
                rows = (*skeleton.rows[:r], tuple(c for c in row if c != dropped), *skeleton.rows[r + 1 :])
                classes.add(rows)
        if len(classes.firsts) >= most:
            break
    return in_order(n, classes.firsts)[:most]
