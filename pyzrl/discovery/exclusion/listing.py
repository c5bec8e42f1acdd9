"""The lines of a value's certificate that show its list of skeletons to be complete."""

import json
from collections.abc import Iterator, Sequence

from pyzrl.discovery.core.c4_free import with_another_row
from pyzrl.discovery.core.skeletons import Classes, Rows, Skeleton
from pyzrl.runtime.errors import Disagreement

__all__ = ["listing_lines"]


def listing_lines(m: int, n: int, least: int, skeletons: Sequence[Skeleton]) -> Iterator[str]:
    """Grow the grids that can reach `least` one-edges a row at a time. The last list is `skeletons`, in its order."""
    listed: list[Rows] = [()]
    for height in range(1, m + 1):
        grown = [longer for rows in listed for longer in with_another_row(rows, m, n, least)]
        if not grown:
            return
        classes = Classes(n, [skeleton.rows for skeleton in skeletons] if height == m else [])
        moves = [classes.add(rows) for rows in grown]
        listed = classes.firsts
        if height == m and len(listed) != len(skeletons):
            raise Disagreement(f"two enumerations of the skeletons of {m} x {n} differ")
        yield json.dumps({"classes": listed, "moves": moves}, separators=(",", ":"))
