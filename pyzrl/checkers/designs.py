"""A proof that a design works for all its m and n. See "Designs" in docs/reference/certificates.md."""

from collections.abc import Iterator
from typing import Any

from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, need, shortened
from pyzrl.checkers.stages import Layout, check_stages, read_layouts
from pyzrl.checkers.windows import SPLITS, EdgePair, Window, first_windows, sights_of

MOST_SPLITS_IN_A_ROW = 8
MOST_VIEWS = 200  # in one sight
MOST_EDGE_PAIRS = 20_000_000  # in all first windows together


def read_design(design: Any) -> list[Layout]:
    """The layouts, with everything checked but their pairs of edges."""
    layouts = read_layouts(design)
    edge_pairs = 0
    for layout in layouts:
        for sight in sights_of(layout):
            if len(sight.views) > MOST_VIEWS:
                raise Unreadable(f"too large: the limit is {MOST_VIEWS} views for two groups")
            x_edges = sum(len(view.x.edges) for view in sight.views)
            y_edges = sum(len(view.y.edges) for view in sight.views)
            edge_pairs += x_edges * y_edges
    if edge_pairs > MOST_EDGE_PAIRS:
        raise Unreadable(f"too large: the limit is {MOST_EDGE_PAIRS:,} pairs of edges")
    for layout in layouts:
        check_stages(layout)
    return layouts


def stuck_pairs(layouts: list[Layout]) -> Iterator[tuple[Window, EdgePair]]:
    """Every pair of edges of every grid of the layouts is settled, if these are."""
    # Moves and grounds depend only on the patterns, and many windows have the same ones.
    found: dict[object, list[EdgePair]] = {}
    for layout in layouts:
        for sight in sights_of(layout):
            for window in first_windows(sight):
                key = (sight.same_group, *[(view.x.text, view.y.text) for view in window.views.values()])
                if key not in found:
                    found[key] = list(window.stuck_pairs())
                for pair in found[key]:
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
    groups = ("one group, " if window.sight.same_group else "the groups ") + " and ".join(name["groups"])
    return f"the cells {cells} of {groups}, for n = {name['n']}, with {blocks}"


def check_cases(window: Window, reached: set[EdgePair], splits: Iterator[Any], depth: int) -> None:
    """The pairs reached have no ground here. The next split names a block, and they must be settled in each case."""
    split = next(splits, None)
    if split is None:
        raise Invalid(f"no ground is reached in the case with {', and '.join(map(str, window.views.values()))}")
    need(isinstance(split, str) and split in SPLITS, f"there is no split {shortened(split)}")
    need(SPLITS[split][0] in window.views, "two edges of one block have no later block")
    if depth == MOST_SPLITS_IN_A_ROW:
        raise Unreadable(f"too large: the limit is {MOST_SPLITS_IN_A_ROW} splits in a row")
    starts = window.leaving(reached, split)
    for case in window.cases(split):
        reached_in_case = set(reached)
        if not case.flood(starts, reached_in_case):
            check_cases(case, reached_in_case, splits, depth + 1)


def check_pairs_of_edges(layouts: list[Layout], reader: Reader) -> None:
    """The certificate has one line for each stuck pair, in order."""
    for window, pair in stuck_pairs(layouts):
        line = next(reader.objects, {})
        if any(line.get(key) != value for key, value in name_of(window, pair).items()):
            raise Invalid(f"expected the splits for {in_words(window, pair)}")
        need(isinstance(line.get("splits"), list), "the splits are missing")
        splits = iter(line["splits"])
        reached = {pair}
        if not window.flood([pair], reached):
            check_cases(window, reached, splits, 0)
        need(list(splits) == [], "the pair is settled, but the splits go on")


def widths_covered(layouts: list[Layout]) -> str:
    """The values of n, in words."""
    firsts = sorted(layout.first_n for layout in layouts)
    if firsts == list(range(firsts[0], firsts[0] + 4)):
        return f"n >= {firsts[0]}"
    return " or ".join(f"n = {n}, {n + 4}, {n + 8}, ..." for n in firsts)


def verify_design(header: Json, reader: Reader) -> Json:
    need(header.get("rules") == "rw3", "designs are proved under rw3")
    layouts = read_design(header.get("design"))
    check_pairs_of_edges(layouts, reader)
    need(next(reader.texts, None) is None, "the proof is complete, but the file goes on")
    statement = (
        f"For every {widths_covered(layouts)} and every m >= C(n,2), the design gives an m x n grid that is admissible "
        "under rw3, is limited, and has at most one hole. So z_RL(m,n) = z_2(m,n) = floor((m(n + 1) + C(n,2))/2)."
    )
    return {"kind": "design", "admissible": True, "rules": "rw3", "statement": statement, "outside_facts": []}
