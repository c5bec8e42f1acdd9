"""The lines of a value's certificate that show its list of skeletons to be complete."""

import json
from collections.abc import Iterator, Sequence

from pyzrl.checkers.skeletons import Rows, next_rows
from pyzrl.discovery.core.skeletons import Skeleton, canonical_form
from pyzrl.runtime.errors import Disagreement

__all__ = ["listing_lines"]


def listing_lines(m: int, n: int, least: int, skeletons: Sequence[Skeleton]) -> Iterator[str]:
    """Grow the grids that can reach `least` one-edges a row at a time. The last list is `skeletons`, in its order."""
    listed: list[Rows] = [[]]
    for height in range(1, m + 1):
        grown = [[*rows, row] for rows in listed for row in next_rows(rows, m, n, least)]
        if not grown:
            return
        given = [list(map(frozenset, skeleton.rows)) for skeleton in skeletons] if height == m else []
        classes: dict[object, tuple[int, list[int]]] = {}
        listed, moves = [], []
        for rows in given + grown:
            form, labels = canonical_form(n, tuple(tuple(sorted(row)) for row in rows))
            if form not in classes:
                classes[form] = len(listed), labels
                listed.append(rows)
            number, its_labels = classes[form]
            moves.append([number, list(map(its_labels.index, labels))])
        if height == m and len(listed) != len(given):
            raise Disagreement(f"two enumerations of the skeletons of {m} x {n} differ")
        line = {"classes": [list(map(sorted, rows)) for rows in listed], "moves": moves[len(given) :]}
        yield json.dumps(line, separators=(",", ":"))
