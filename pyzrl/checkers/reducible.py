"""A proof that some squares of a grid's form are a sum of fewer. See "Reducible" in docs/reference/certificates.md.

All arithmetic is exact. A polynomial in the unknowns u_1, u_2, ... is a dictionary from (i, j) with i <= j to the
coefficient of u_i u_j, where u_0 stands for 1.
"""

import re
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import lcm
from typing import Any

from pyzrl.checkers.grids import Grid
from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, is_integer, need

Polynomial = dict[tuple[int, int], Fraction]
Monomial = tuple[int, int, int, int]  # x_r x_s y_c y_d, with r <= s and c <= d

MOST_TERMS = 5000
MOST_WORK = 2_000_000  # operations on short fractions, in each of the three stages of a proof


class Work:
    """A few terms can ask for many products, and for very long numbers. This counts both."""

    def __init__(self) -> None:
        self.done = 0

    def add(self, operations: int) -> None:
        self.done += operations
        if self.done > MOST_WORK:
            raise Unreadable(f"too large: the limit for a sum of squares is {MOST_WORK:,} operations")

    def paid(self, number: Fraction) -> Fraction:
        """Count the operation that gave this number. Its time grows with the square of the length."""
        self.add(1 + ((number.numerator.bit_length() + number.denominator.bit_length()) // 400) ** 2)
        return number


def read_fraction(written: Any) -> Fraction:
    is_fraction = isinstance(written, str) and re.fullmatch(r"-?[0-9]{1,200}(/[1-9][0-9]{0,200})?", written)
    need(is_fraction, 'a number must be written as "p" or "p/q"')
    return Fraction(written)


def read_list(written: Any, what: str, length: "int | None" = None) -> list[Any]:
    need(isinstance(written, list) and length in (None, len(written)), f"{what} is malformed")
    if len(written) > MOST_TERMS:
        raise Unreadable(f"too large: the limit for {what} is {MOST_TERMS} items")
    return list(written)


def read_edges(grid: Grid, written: Any) -> list[list[int]]:
    """Distinct edges, each named by one of its cells."""
    edges = []
    for cell in map(grid.read_cell, read_list(written, "the list of edges")):
        edges.append(sorted({cell, grid.other_half.get(cell, cell)}))
    need(len({edge[0] for edge in edges}) == len(edges), "an edge is listed twice")
    return edges


def monomial(grid: Grid, p: int, q: int) -> Monomial:
    """The product of x_r y_c for the cell p and x_s y_d for the cell q."""
    r, c = divmod(p, grid.columns)
    s, d = divmod(q, grid.columns)
    return min(r, s), max(r, s), min(c, d), max(c, d)


def check_relation(grid: Grid, edges: list[list[int]], relation: Any) -> None:
    """A combination of products of distinct edges that is 0, although its coefficients are not."""
    pairs = set()
    total: dict[Monomial, int] = {}
    for term in read_list(relation, "the relation"):
        e, f, coefficient = read_list(term, "a term of the relation", 3)
        need(all(map(is_integer, term)) and 0 <= e < f < len(edges), "a term needs two edges, the earlier first")
        need(coefficient != 0 and (e, f) not in pairs, "a term of the relation is 0, or stands twice")
        pairs.add((e, f))
        for p, q in product(edges[e], edges[f]):
            total[monomial(grid, p, q)] = total.get(monomial(grid, p, q), 0) + coefficient
    need(len(pairs) > 0, "the relation is empty")
    need(all(coefficient == 0 for coefficient in total.values()), "the products do not cancel")


def is_positive(a: Fraction, b: Fraction, root: int) -> bool:
    """Whether a + b sqrt(root) > 0. That holds if and only if it does with each summand x replaced by x |x|."""
    return a * abs(a) + b * abs(b) * root > 0


def read_terms(grid: Grid, written: Any, unknowns: int, work: Work) -> list[tuple[int, Fraction, int]]:
    """The cell, factor and unknown of each term of a square, with like terms collected."""
    factors: dict[tuple[int, int], Fraction] = {}
    for term in read_list(written, "a square"):
        cell, factor, unknown = read_list(term, "a term of a square", 3)
        need(is_integer(unknown) and 0 <= unknown <= unknowns, "a term names no unknown")
        key = (grid.read_cell(cell), unknown)
        factors[key] = work.paid(factors.get(key, 0) + read_fraction(factor))
    return [(p, factor, unknown) for (p, unknown), factor in factors.items() if factor != 0]


def coefficient_equations(
    grid: Grid, edges: list[list[int]], squares: Any, unknowns: int, root: int
) -> list[Polynomial]:
    """For each monomial, its coefficient in the new squares less that in the old. All of these must be 0.

    If `root` is not 0, then u_1 is no unknown, but the square root of `root`.
    """
    difference: dict[Monomial, Polynomial] = {}
    work = Work()

    def add(p: int, q: int, factors: list[int], value: Fraction) -> None:
        """Add value times the product of some u_i to the coefficient of the cells' monomial."""
        if root != 0:
            value *= root ** (factors.count(1) // 2)
            factors = [0, factors.count(1) % 2]
        polynomial = difference.setdefault(monomial(grid, p, q), {})
        key = (min(factors), max(factors))
        polynomial[key] = work.paid(polynomial.get(key, 0) + value)

    for edge in edges:
        for p, q in product(edge, edge):
            add(p, q, [0, 0], Fraction(-1))
    expansions = []
    foreseen = Work()  # too many products are refused before any is made
    for square in read_list(squares, "the list of squares"):
        need(isinstance(square, dict), "a square has a weight and terms")
        weight = read_fraction(square.get("weight"))
        weight_of_root = read_fraction(square.get("weight_of_root", "0")) if root != 0 else Fraction(0)
        need(is_positive(weight, weight_of_root, root), "the weight of a square must be positive")
        terms = read_terms(grid, square.get("terms"), unknowns, work)
        foreseen.add(len(terms) * (len(terms) + 1) // 2)
        expansions.append((weight, weight_of_root, terms))
    for weight, weight_of_root, terms in expansions:
        for (p, a, i), (q, b, j) in combinations_with_replacement(terms, 2):
            both = work.paid(a * b if (p, i) == (q, j) else 2 * a * b)
            add(p, q, [i, j], weight * both)
            if weight_of_root != 0:
                add(p, q, [i, j, 1], weight_of_root * both)
    return [{key: value for key, value in difference[at].items() if value != 0} for at in sorted(difference)]


def independent(equations: list[Polynomial]) -> list[Polynomial]:
    """The equations that are no linear combination of earlier ones, by Gaussian elimination. They imply the rest."""
    kept = []
    work = Work()
    reduced: dict[tuple[int, int], Polynomial] = {}  # by the greatest key, whose coefficient is 1
    for equation in equations:
        rest = equation
        while len(rest) > 0 and max(rest) in reduced:
            factor, other = rest[max(rest)], reduced[max(rest)]
            work.add(len(rest) // 10)  # for copying it
            rest = rest | {key: work.paid(rest.get(key, 0) - factor * value) for key, value in other.items()}
            rest = {key: value for key, value in rest.items() if value != 0}
        if len(rest) > 0:
            greatest = max(rest)
            reduced[greatest] = {key: work.paid(value / rest[greatest]) for key, value in rest.items()}
            kept.append(equation)
    return kept


def check_enclosure(equations: list[Polynomial], centre: list[Fraction], proof: Json) -> None:
    """The equations F = 0 have a real solution within the radius of the centre, by Brouwer's theorem."""
    radius = read_fraction(proof.get("radius"))
    scale = read_fraction(proof.get("scale"))
    need(radius > 0 and scale > 0, "the radius and the scale must be positive")
    inverse = [
        read_list(row, "the inverse", len(equations))
        for row in read_list(proof.get("inverse"), "the inverse", len(centre))
    ]
    need(all(is_integer(entry) for row in inverse for entry in row), "the inverse must hold whole numbers")
    norm = scale * max((sum(map(abs, row)) for row in inverse), default=0)  # of R = scale * inverse
    need(norm > 0, "the inverse is zero")
    rho = radius / norm  # if |v| <= rho, then |R v| <= radius

    u = [Fraction(1), *centre]
    work = Work()
    for k, equation in enumerate(equations):
        value = curvature = Fraction(0)
        gradient: dict[int, Fraction] = {}
        for (i, j), coefficient in equation.items():
            value = work.paid(value + coefficient * u[i] * u[j])
            if i > 0:
                curvature = work.paid(curvature + abs(coefficient))
            gradient[i] = work.paid(gradient.get(i, 0) + coefficient * u[j])
            gradient[j] = work.paid(gradient.get(j, 0) + coefficient * u[i])
        gradient.pop(0, None)

        # Row k of J R - I. A common denominator keeps the long sums in whole numbers.
        denominator = 1
        for slope in gradient.values():
            denominator = lcm(denominator, slope.denominator)
            work.add((denominator.bit_length() // 1000) ** 2 + len(equations) * denominator.bit_length() // 100_000)
        row: list[int] = [0] * len(equations)
        for i, slope in gradient.items():
            factor = int(slope * denominator)
            row = [row[j] + factor * entry for j, entry in enumerate(inverse[i - 1])]
        unit = scale / denominator
        error = abs(row[k] * unit - 1) + sum(abs(entry) for j, entry in enumerate(row) if j != k) * unit

        need(abs(value) + error * rho + curvature * radius**2 <= rho, "the enclosure does not hold")


def check_reducible(grid: Grid, proof: Json) -> int:
    """If this returns, the squares of some edges are a sum of fewer real squares. Returns how many edges."""
    edges = read_edges(grid, proof.get("edges"))
    if "relation" in proof:
        check_relation(grid, edges, proof["relation"])
        return len(edges)
    need(len(read_list(proof.get("squares"), "the list of squares")) < len(edges), "the new squares are not fewer")
    if "centre" in proof:
        centre = [read_fraction(written) for written in read_list(proof["centre"], "the centre")]
        equations = coefficient_equations(grid, edges, proof["squares"], len(centre), 0)
        check_enclosure(independent(equations), centre, proof)
    else:
        root = proof.get("root", 0)
        need(is_integer(root) and root >= 0, "the root must be of a whole number that is not negative")
        for equation in coefficient_equations(grid, edges, proof["squares"], 1 if root != 0 else 0, root):
            need(len(equation) == 0, "the squares do not add up to those of the edges")
    return len(edges)


def verify_reducible(header: Json, reader: Reader) -> Json:
    grid = Grid(header.get("grid"))
    claim = header.get("claim", {})
    need(isinstance(claim, dict) and set(claim) == {"irreducible", "total"}, "the claim is malformed")
    need(claim["irreducible"] is False, "the claim is malformed")
    need(is_integer(claim["total"]) and claim["total"] == grid.total, "the claimed total is not the grid's")
    proof = next(reader.objects, None)
    if proof is None:
        raise Invalid("the proof is missing")
    replaced = check_reducible(grid, proof)
    need(next(reader.texts, None) is None, "the proof is complete, but the file goes on")
    statement = f"This {grid.rows} x {grid.columns} grid is reducible: the squares of {replaced} of its edges are a sum"
    statement += f" of fewer real squares, so its form has SOS rank less than {grid.total}."
    return {
        "kind": "reducible",
        "irreducible": False,
        "grid": header["grid"],
        "statement": statement,
        "outside_facts": [],
    }
