"""A proof that one grid is not admissible. See "Not admissible" in docs/reference/certificates.md."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from pyzrl.checkers.grids import Grid, Pair
from pyzrl.checkers.reading import Invalid, Json, is_integer, need
from pyzrl.checkers.rules import switched_on


class Mark(NamedTuple):
    """What shows that no walk settles a pair: a sign, or else the sign 0 and the number of a region."""

    sign: int
    region: int


def read_unsettled(grid: Grid, steps: Iterable[Json]) -> dict[Pair, Mark]:
    """The set S, as the mark of each of its pairs."""
    marks: dict[Pair, Mark] = {}
    for step in steps:
        pair = grid.read_pair(step.get("cells"))
        need(step.get("rule") == "unsettled" and pair not in marks, "expected a new unsettled pair")
        if "region" in step:
            need(is_integer(step["region"]) and "sign" not in step, "a region is a whole number, in place of a sign")
            marks[pair] = Mark(0, step["region"])
        else:
            sign = step.get("sign", 1)
            need(is_integer(sign) and sign in (1, -1), "a sign is 1 or -1")
            marks[pair] = Mark(sign, 0)
    return marks


def check_closed(grid: Grid, rules: str, marks: dict[Pair, Mark]) -> None:
    """No rule can be the first to settle a pair of S, and S holds a failure. Then the grid is not admissible."""
    on = switched_on(rules)
    has_walks = "transfer" in on and ("odd" in on or "opposed" in on)  # without transfer no walk flips
    two_edges_with = Counter(mark for pair, mark in marks.items() if grid.is_two_edge(pair))
    for pair, mark in marks.items():
        where = f"the pair {grid.show(pair)}"
        arcs: list[tuple[Pair, int]] = []  # to each pair that would settle this one, with the factor of the sign

        # 1. Line, hole and transfer cannot enter S.
        companion = grid.companion(pair)
        if companion is None:
            need("line" not in on, f"{where} lies on a line")
        elif grid.has_hole(companion):
            need("hole" not in on, f"the companion of {where} has a hole")
        elif "transfer" in on:
            need(companion in marks, f"at {where}, the companion is not in the set")
            arcs.append((companion, -1))

        # 2. Nor can complementary.
        if "complementary" in on and companion is not None and grid.is_two_edge(pair) and grid.is_two_edge(companion):
            raise Invalid(f"{where} is complementary")

        # 3. Nor can saturation: it needs a resolved two-edge, and one in S is never resolved.
        for swapped, two_edge in grid.swaps(pair):
            if "saturation" in on and two_edge not in marks:
                need(swapped in marks, f"saturation could enter {where}")
                arcs.append((swapped, 1))

        # 4. A walk stays among the signed pairs, or in one region. Among the former none is odd, and none is
        # opposed if each two-edge has the sign 1. In a region with at most one two-edge none is opposed.
        if has_walks:
            misfit = f"the signs at {where} do not fit"
            for other, factor in arcs:
                need(marks[other] == Mark(mark.sign * factor, mark.region), misfit)
            if mark.sign == 0:
                need("odd" not in on and two_edges_with[mark] <= 1, misfit)
            elif "opposed" in on and grid.is_two_edge(pair):
                need(mark.sign == 1, misfit)

    # 5. With saturation every pair of an admissible grid is settled. Without it, one for each two edges is enough.
    need(len(marks) > 0, "the set of unsettled pairs is empty")
    if "saturation" not in on:
        for pair in marks:
            if grid.is_two_edge(pair) or all(other in marks for other in grid.pairs_of_same_edges(pair)):
                return
        raise Invalid("the set has neither a two-edge nor all the pairs of two edges")
