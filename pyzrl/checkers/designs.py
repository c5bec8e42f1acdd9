"""A proof that a design works for all its m and n. See "Designs" in docs/certificates.md."""

from collections.abc import Iterator
from typing import Any

from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, need, shortened
from pyzrl.checkers.stages import Layout, check_stages, read_layouts
from pyzrl.checkers.windows import SPLITS, EdgePair, Window, first_windows, sights_of

MOST_SPLITS_IN_A_ROW = 8


def stuck_pairs(layout: Layout) -> Iterator[tuple[Window, EdgePair]]:
    """Every pair of edges of every grid of the layout is settled, if these are."""
    for sight in sights_of(layout):
        for window in first_windows(sight):
            for pair in window.stuck_pairs():
                yield window, pair


def name_of(window: Window, pair: EdgePair) -> Json:
    """How the certificate names a stuck pair. Views and cells count from 1."""
    i, first, j, second = pair
    r, c = window.views[i].x.edges[first].cells[0]
    s, d = window.views[j].y.edges[second].cells[0]
    return {
        "n": window.sight.first_n,
        "groups": window.sight.kinds,
        "views": [view.number + 1 for view in window.views.values()],
        "cells": [[r + 1, c + 1], [s + 1, d + 1]],
    }


def in_words(window: Window, pair: EdgePair) -> str:
    name = name_of(window, pair)
    blocks = ", and ".join(str(view) for view in window.views.values())
    cells = " and ".join(f"({r},{c})" for r, c in name["cells"])
    return f"the cells {cells} of the groups {' and '.join(name['groups'])}, for n = {name['n']}, with {blocks}"


def check_cases(window: Window, pair: EdgePair, splits: Iterator[Any], depth: int) -> None:
    """The pair reaches a ground here. If not, the next split says on which block to split, and so on in each case."""
    is_grounded, _ = window.flood(pair, set())
    if is_grounded:
        return
    split = next(splits, None)
    if split is None:
        raise Invalid(f"no ground is reached from {in_words(window, pair)}")
    need(isinstance(split, str) and split in SPLITS, f"there is no split {shortened(split)}")
    need(SPLITS[split][0] in window.views, "two edges of one block have no later block")
    if depth == MOST_SPLITS_IN_A_ROW:
        raise Unreadable(f"too large: the limit is {MOST_SPLITS_IN_A_ROW} splits in a row")
    for case in window.cases(split):
        check_cases(case, pair, splits, depth + 1)


def check_pairs_of_edges(layout: Layout, reader: Reader) -> None:
    """The certificate has one line for each stuck pair, in order."""
    for window, pair in stuck_pairs(layout):
        line = next(reader.objects, {})
        if any(line.get(key) != value for key, value in name_of(window, pair).items()):
            raise Invalid(f"expected the splits for {in_words(window, pair)}")
        need(isinstance(line.get("splits"), list), "the splits are missing")
        splits = iter(line["splits"])
        check_cases(window, pair, splits, 0)
        need(list(splits) == [], "the pair is settled, but the splits go on")


def widths_covered(layouts: list[Layout]) -> str:
    """The values of n, in words."""
    firsts = sorted(layout.first_n for layout in layouts)
    if firsts == list(range(firsts[0], firsts[0] + 4)):
        return f"n >= {firsts[0]}"
    return " or ".join(f"n = {n}, {n + 4}, {n + 8}, ..." for n in firsts)


def verify_design(header: Json, reader: Reader) -> Json:
    need(header.get("rules") == "rw3", "designs are proved under rw3")
    layouts = read_layouts(header.get("design"))
    for layout in layouts:
        check_stages(layout)
    for layout in layouts:
        check_pairs_of_edges(layout, reader)
    need(next(reader.texts, None) is None, "the proof is complete, but the file goes on")
    statement = (
        f"For every {widths_covered(layouts)} and every m >= C(n,2), the design gives an m x n grid that is admissible "
        "under rw3, is limited, and has at most one hole. So z_RL(m,n) = z_2(m,n) = floor((m(n + 1) + C(n,2))/2)."
    )
    return {"kind": "design", "admissible": True, "rules": "rw3", "statement": statement, "outside_facts": []}
