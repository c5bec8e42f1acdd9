"""Writing a design's certificate, in the format of docs/reference/certificates.md.

The checker floods the pairs of edges by itself. What it cannot do is choose: where a pair reaches no ground, it must
be told on which unknown block to split into cases. That is found here, by trying, with as few splits in a row as
will do.
"""

import json
from collections.abc import Iterator

from pyzrl.checkers.designs import in_words, name_of, read_design, stuck_pairs
from pyzrl.checkers.reading import Invalid, Json
from pyzrl.checkers.windows import SPLITS, EdgePair, Window
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.progress import counted

__all__ = ["design_lines"]

VERSION = 1
MOST_IN_A_ROW = 3


def design_lines(design: Json, clock: Clock) -> Iterator[str]:
    """The header, and the splits for each stuck pair. Raises Invalid if no proof is found."""
    layouts = read_design(design)
    yield _line({"format": "pyzrl-design", "version": VERSION, "rules": "rw3", "design": design})
    for window, pair in counted(stuck_pairs(layouts), "splitting into cases"):
        clock.check()
        yield _line({**name_of(window, pair), "splits": _fewest_splits(window, pair)})


def _line(item: Json) -> str:
    return json.dumps(item, separators=(",", ":"))


def _fewest_splits(window: Window, pair: EdgePair) -> list[str]:
    for depth in range(1, MOST_IN_A_ROW + 1):
        splits = _splits(window, [pair], {pair}, depth)
        if splits is not None:
            return splits
    raise Invalid(f"{MOST_IN_A_ROW} splits in a row do not settle {in_words(window, pair)}")


def _splits(window: Window, starts: list[EdgePair], reached: set[EdgePair], depth: int) -> list[str] | None:
    """Splits that settle the pairs, with at most `depth` in a row, in the order in which the checker needs them."""
    if window.flood(starts, reached):
        return []
    if depth == 0:
        return None
    for split in SPLITS:
        leaving = window.leaving(reached, split)
        if not leaving:  # then this split cannot help
            continue
        found = [split]
        for case in window.cases(split):
            more = _splits(case, leaving, set(reached), depth - 1)
            if more is None:
                break
            found += more
        else:
            return found
    return None
