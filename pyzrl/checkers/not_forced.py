"""Proofs that pairs are not forced. See "The complete closure" in docs/reference/certificates.md."""

from collections.abc import Iterable
from fractions import Fraction

from pyzrl.checkers.grids import Grid, Pair
from pyzrl.checkers.reading import Json, is_integer, need
from pyzrl.checkers.reducible import Work, coefficient_equations, read_edges, read_fraction, read_terms
from pyzrl.checkers.ties import Form, add_multiple


def read_direction(grid: Grid, lines: Iterable[Json]) -> dict[Pair, int]:
    direction: dict[Pair, int] = {}
    for line in lines:
        pair = grid.read_pair(line.get("cells"))
        need(line.get("rule") == "defect" and pair not in direction, "expected the defect of a new pair")
        need(is_integer(line.get("value")), "a defect must be a whole number")
        direction[pair] = line["value"]
    return direction


def check_direction(grid: Grid, direction: dict[Pair, int], work: Work) -> None:
    """If this returns, G_0 + e D is a Gram matrix of the form for each small e > 0, so no pair of D is forced.

    G_0 is the grid's own Gram matrix. D is symmetric, with these entries for pairs of occupied cells, and 0 elsewhere.
    """
    # 1. D changes no coefficient of the form.
    need(len(direction) > 0, "no pair has a defect")
    for pair, value in direction.items():
        companion = grid.companion(pair)
        need(value != 0, "a defect is 0")
        is_cancelled = companion is not None and direction.get(companion) == -value
        need(is_cancelled, f"the companion of {grid.show(pair)} does not have the opposite defect")

    # 2. The kernel of G_0 has a vector n_p for each two-edge p < q: 1 at p and -1 at q. image[p] is D n_p.
    image: dict[int, dict[int, int]] = {}
    for pair, value in direction.items():
        for half, other in (pair, pair[::-1]):
            if half in grid.other_half:
                p = min(half, grid.other_half[half])
                column = image.setdefault(p, {})
                column[other] = column.get(other, 0) + (value if half == p else -value)

    def product(p: int, y: Form) -> Fraction:
        """n_p' D y, where y is a combination of the n_q."""
        total = Fraction(0)
        for q, coefficient in y.items():
            total = work.paid(total + coefficient * (image[p].get(q, 0) - image[p].get(grid.other_half[q], 0)))
        return total

    # 3. On that kernel y' D y >= 0, and it is 0 only if D y = 0. Gram-Schmidt gives a basis that shows this.
    positive: list[tuple[Form, Fraction]] = []
    for p in sorted(p for p in image if any(image[p].values())):
        y = {p: Fraction(1)}
        for earlier, length in positive:
            share = product(p, earlier) / length
            if share != 0:
                add_multiple(y, -share, earlier, work)
        length = product(p, y)
        if length > 0:
            positive.append((y, length))
        else:
            moved: Form = {}
            for q, coefficient in y.items():
                add_multiple(moved, coefficient, {cell: Fraction(value) for cell, value in image[q].items()}, work)
            need(len(moved) == 0, "the defects do not give a semidefinite matrix")


def check_second_sum(grid: Grid, proof: Json, pairs: Iterable[Pair]) -> list[Fraction]:
    """The `squares` add up to those of the `edges`, and each of the pairs has a defect in them. Returns the defects."""
    edges = read_edges(grid, proof.get("edges"))
    for equation in coefficient_equations(grid, edges, proof.get("squares"), 0, 0):
        need(len(equation) == 0, "the squares do not add up to those of the edges")
    work = Work()
    squares = [
        (read_fraction(square["weight"]), {p: factor for p, factor, _ in read_terms(grid, square["terms"], 0, work)})
        for square in proof["squares"]
    ]
    cells = {p for edge in edges for p in edge}
    defects = []
    for p, q in pairs:
        need(p != q and p in cells and q in cells, "a pair must be two cells of the edges that are replaced")
        defect = Fraction(-1 if grid.is_two_edge((p, q)) else 0)
        for weight, factors in squares:
            if p in factors and q in factors:
                defect = work.paid(defect + weight * factors[p] * factors[q])
        need(defect != 0, f"the pair {grid.show((p, q))} has no defect")
        defects.append(defect)
    return defects
