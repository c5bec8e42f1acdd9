"""A proof that one grid is not admissible. See "Not admissible" in docs/certificates.md."""

from collections.abc import Iterable

from pyzrl.checkers.grids import Grid, Pair
from pyzrl.checkers.reading import Invalid, Json, is_integer, need


def read_unsettled(grid: Grid, steps: Iterable[Json]) -> dict[Pair, int]:
    """The set S, as the sign of each of its pairs."""
    signs: dict[Pair, int] = {}
    for step in steps:
        pair = grid.read_pair(step.get("cells"))
        need(step.get("rule") == "unsettled" and pair not in signs, "expected a new unsettled pair")
        sign = step.get("sign", 1)
        need(is_integer(sign) and sign in (1, -1), "a sign is 1 or -1")
        signs[pair] = sign
    return signs


def check_closed(grid: Grid, rules: str, signs: dict[Pair, int]) -> None:
    """No rule can be the first to settle a pair of S. If this returns, the grid is not admissible."""
    need(len(signs) > 0, "the set of unsettled pairs is empty")
    for pair, sign in signs.items():
        where = f"the pair {grid.show(pair)}"

        # 1. Line, hole and transfer cannot enter S. (A pair with a hole is never in S.)
        companion = grid.companion(pair)
        if companion is None or companion not in signs:
            raise Invalid(f"{where} lies on a line, or its companion is not in the set")

        # 2. Nor can complementary.
        if rules != "rw3" and grid.is_two_edge(pair) and grid.is_two_edge(companion):
            raise Invalid(f"{where} is complementary")

        # 3. Nor can saturation: it needs a resolved two-edge, and one in S is never resolved.
        by_saturation = [swapped for swapped, two_edge in grid.swaps(pair) if two_edge not in signs]
        for swapped in by_saturation:
            need(swapped in signs, f"saturation could enter {where}")

        # 4. No walk in S is odd or opposed.
        if rules == "signed":
            misfit = f"the signs at {where} do not fit"
            need(signs[companion] == -sign, misfit)
            for swapped in by_saturation:
                need(signs[swapped] == sign, misfit)
            if grid.is_two_edge(pair):
                need(sign == 1, misfit)
