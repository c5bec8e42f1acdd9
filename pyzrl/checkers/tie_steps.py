"""The steps of a proof by ties, as `derive --format json` prints them.

See "Proofs by ties" in docs/reference/commands.md.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import Any, TypeVar

from pyzrl.checkers.grids import Grid, Pair, pair_of
from pyzrl.checkers.reading import Json, is_integer, need
from pyzrl.checkers.reducible import read_fraction

Key = TypeVar("Key")
CellSum = dict[int, Fraction]  # the coefficient of each cell's vector


def summed(terms: Iterable[tuple[Key, Fraction]]) -> dict[Key, Fraction]:
    total: dict[Key, Fraction] = {}
    for key, value in terms:
        total[key] = total.get(key, 0) + value
    return {key: value for key, value in total.items() if value != 0}


def read_whole(written: Any) -> Fraction:
    need(is_integer(written), "a coefficient is a whole number")
    return Fraction(written)


class TieReplay:
    """What the steps so far have shown, given that some two-edges are resolved."""

    def __init__(self, grid: Grid, resolved: Iterable[Pair]) -> None:
        self.grid = grid
        self.settled = set(resolved)
        self.zero_vectors: list[CellSum] = []

    def read_vector(self, written: Any) -> CellSum:
        return summed((self.grid.read_cell(cell), read_whole(coefficient)) for coefficient, cell in written)

    def read_terms(self, written: Any) -> dict[Pair, Fraction]:
        return summed((self.grid.read_pair(cells), read_whole(coefficient)) for coefficient, cells in written)

    def inner_product(self, first: CellSum, second: CellSum) -> dict[Pair, Fraction]:
        """As a combination of the defects of pairs off a line. Its constant part must be 0."""
        terms = [(pair_of(p, q), first[p] * second[q]) for p, q in product(first, second)]
        constant = sum(value for (p, q), value in terms if p == q or self.grid.is_two_edge((p, q)))
        need(constant == 0, "an inner product has a constant part")
        return summed((pair, value) for pair, value in terms if self.grid.companion(pair) is not None)

    def follow(self, link: Json) -> tuple[Pair, int]:
        """The last pair of a link's moves, and the sign that they give."""
        here, sign = self.grid.read_pair(link["cells"]), 1
        for move in link["moves"]:
            need(not self.grid.has_hole(here), "a walk goes on from a hole")
            if move["lemma"] is None:
                there = self.grid.companion(here)
                named = [[p // self.grid.columns + 1, p % self.grid.columns + 1] for p in there or ()]
                need(there is not None and named == move["cells"], "a move does not lead to the companion")
                here, sign = there or here, -sign
            else:
                swaps = [pair for pair, two_edge in self.grid.swaps(here) if two_edge in self.settled]
                here = self.grid.read_pair(move["cells"])
                need(here in swaps, "a move does not take the other half of a resolved two-edge")
        return here, sign

    def read_links(self, links: Any) -> dict[Pair, tuple[int, Any]]:
        """For each pair, its defect as a sign and an unknown."""
        values: dict[Pair, tuple[int, Any]] = {}
        for link in links:
            start, (last, sign) = self.grid.read_pair(link["cells"]), self.follow(link)
            if link["end"] == "new":
                need(all(link["unknown"] != unknown for _, unknown in values.values()), "an unknown is not new")
                value = (1, link["unknown"])
            elif link["end"] == "above":
                need(last in values, "a link ends at no pair above it")
                value = (sign * values[last][0], values[last][1])
            else:
                holds = {
                    "line": self.grid.companion(last) is None,
                    "hole": self.grid.has_hole(last),
                    "identity": self.grid.is_two_edge(last) and last in self.settled,
                    "odd": last == start and sign == -1,
                }
                need(holds.get(link["end"], False), "a link does not end at its ground")
                value = (0, None)
            need(value == (link["sign"], link["unknown"]), "a link has another value than it states")
            values[start] = value
        return values

    def apply(self, step: Json) -> None:
        """Check that the step's sum of defects is 0, and record what follows."""
        squares = [(read_whole(x["weight"]), self.read_vector(x["vector"])) for x in step["tie"] or ()]
        need(all(weight > 0 for weight, _ in squares), "the weight of a squared length must be positive")
        terms = summed((pair, w * x) for w, vector in squares for pair, x in self.inner_product(vector, vector).items())
        if not squares:
            terms = {self.grid.read_pair(step["cells"]): Fraction(1)}
        need(terms == self.read_terms(step["terms"]), "the terms of a step are not those of its statement")

        difference = list(terms.items())
        for equation in step["equations"]:
            vector = self.read_vector(equation["vector"])
            need(vector in self.zero_vectors, "an equation uses a vector that is not shown to be 0")
            own = self.inner_product(vector, {self.grid.read_cell(equation["cell"]): Fraction(1)})
            need(own == self.read_terms(equation["terms"]), "the terms of an equation are not those of its product")
            difference += [(pair, -read_fraction(equation["factor"]) * x) for pair, x in own.items()]
        values = self.read_links(step["links"])
        need(all(pair in values for pair, _ in difference), "a pair has no link")
        need(not summed((values[pair][1], values[pair][0] * x) for pair, x in difference), "the terms do not cancel")

        if not squares:
            self.settled.update(terms)
        for _, vector in squares:
            self.zero_vectors.append(vector)
            if len(vector) == 2 and self.grid.is_two_edge(pair_of(*vector)):
                self.settled.add(pair_of(*vector))


def check_tie_steps(grid: Grid, lemmas: Iterable[Pair], steps: Iterable[Json], claims: Iterable[Pair]) -> None:
    """If this returns, the claims have defect 0 in every sum of squares in which the `lemmas` are resolved."""
    replay = TieReplay(grid, lemmas)
    for step in steps:
        replay.apply(step)
    need(replay.settled.issuperset(claims), "the steps do not reach the claim")
