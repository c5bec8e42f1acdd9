"""Proofs that pairs are forced. See "The complete closure" in docs/reference/certificates.md.

Fix any sum of squares of the form. The defect of a pair is the inner product of its vectors, less 1 for a two-edge.
A linear form in unknowns is a dictionary from the number of an unknown to its coefficient, which is never 0.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from typing import Any

from pyzrl.checkers.grids import Grid, Pair, pair_of
from pyzrl.checkers.reading import Unreadable, is_integer, need
from pyzrl.checkers.reducible import Work, read_fraction, read_list

Form = dict[int, Fraction]

MOST_LINEAR_WORK = 20_000_000  # operations on short fractions


class LinearWork(Work):
    def add(self, operations: int) -> None:
        self.done += operations
        if self.done > MOST_LINEAR_WORK:
            raise Unreadable(f"too large: the limit for the complete closure is {MOST_LINEAR_WORK:,} operations")


def add_multiple(form: Form, factor: "Fraction | int", other: Form, work: Work) -> None:
    """form += factor * other"""
    for unknown, coefficient in other.items():
        form[unknown] = work.paid(form.get(unknown, 0) + coefficient * factor)
        if form[unknown] == 0:
            del form[unknown]


class Equations:
    """Homogeneous linear equations, by Gaussian elimination."""

    def __init__(self, work: Work) -> None:
        self.work = work
        self.solved: dict[int, Form] = {}  # an unknown, as a form in lesser ones

    def reduced(self, form: Form) -> Form:
        """An equal form without solved unknowns. It is empty if and only if the equations make the form 0."""
        rest = dict(form)
        while True:
            self.work.add(len(rest) // 10)
            greatest = max((unknown for unknown in rest if unknown in self.solved), default=None)
            if greatest is None:
                return rest
            add_multiple(rest, rest.pop(greatest), self.solved[greatest], self.work)

    def add(self, form: Form) -> None:
        """Record that the form is 0."""
        rest = self.reduced(form)
        if len(rest) > 0:
            greatest = max(rest)
            factor = -rest.pop(greatest)
            self.solved[greatest] = {unknown: self.work.paid(value / factor) for unknown, value in rest.items()}


class Defects:
    """What is known of all defects. `is_settled` names pairs whose defect is proved to be 0, and must not change."""

    def __init__(self, grid: Grid, is_settled: Callable[[Pair], bool], work: Work) -> None:
        self.grid = grid
        self.is_settled = is_settled
        self.work = work
        self.cells = [p for p, entry in enumerate(grid.entries) if entry != "."]
        self.equations = Equations(work)
        self.components: list[dict[Pair, int]] = []  # for each unknown, the pairs that have it or its negative
        self.unknown_of: dict[Pair, int] = {}
        self.grounded: set[Pair] = set()  # further pairs with the defect 0

    def flood(self, start: Pair) -> None:
        """Find all pairs whose defect is that of `start` or its negative, by rectangles and resolved two-edges."""
        signs, queue = {start: 1}, [start]
        for pair in queue:
            self.work.add(4)
            companion = self.grid.companion(pair)
            if companion is None or self.grid.has_hole(companion) or pair in self.grounded or self.is_settled(pair):
                self.grounded.update(signs)
                return
            arcs = [(companion, -signs[pair])]
            arcs += [(swapped, signs[pair]) for swapped, two_edge in self.grid.swaps(pair) if self.is_settled(two_edge)]
            for reached, sign in arcs:
                if reached not in signs:
                    signs[reached] = sign
                    queue.append(reached)
                elif signs[reached] != sign:  # the defect is its own negative
                    self.grounded.update(signs)
                    return
        self.unknown_of.update(dict.fromkeys(signs, len(self.components)))
        self.components.append(signs)

    def of(self, p: int, q: int) -> Form:
        """The defect of two occupied cells. That of a cell with itself is 0, since its vector has length 1."""
        pair = pair_of(p, q)
        if pair not in self.unknown_of and p != q and pair not in self.grounded and not self.is_settled(pair):
            self.flood(pair)
        if pair not in self.unknown_of:
            return {}
        unknown = self.unknown_of[pair]
        return {unknown: Fraction(self.components[unknown][pair])}

    def is_forced(self, pair: Pair) -> bool:
        return len(self.equations.reduced(self.of(*pair))) == 0

    def product(self, vector: dict[int, int], q: int) -> Form:
        """The inner product of v_q with a sum of differences of halves, which has a coefficient for some cells."""
        form: Form = {}
        self.work.add(len(vector))
        for p, coefficient in vector.items():
            add_multiple(form, coefficient, self.of(p, q), self.work)
        return form

    def apply_tie(self, written: Any) -> None:
        """The weighted squared lengths of some vectors add up to 0. So each is the zero vector."""
        vectors = []
        total: Form = {}
        for term in read_list(written, "a tie"):
            need(isinstance(term, dict), "a term of a tie has a weight and a vector")
            weight = read_fraction(term.get("weight"))
            need(weight > 0, "the weights of a tie must be positive")
            vector = read_differences(self.grid, term.get("vector"))
            vectors.append(vector)
            for q, coefficient in vector.items():
                add_multiple(total, weight * coefficient, self.product(vector, q), self.work)
        need(len(vectors) > 0, "the tie is empty")
        need(len(self.equations.reduced(total)) == 0, "the squared lengths of the tie do not add up to 0")
        for vector in vectors:
            for q in self.cells:
                self.equations.add(self.product(vector, q))

    def check_all_forced(self) -> None:
        """Once the halves of each two-edge have one vector, a cell can stand for its edge."""
        grid = self.grid
        for pair in grid.two_edges:
            need(self.is_forced(pair), f"the two-edge at {grid.show(pair)} is never resolved")
        for pair in combinations(sorted(grid.one_edges + [p for p, _ in grid.two_edges]), 2):
            if not self.is_settled(pair):
                need(self.is_forced(pair), f"the edges at {grid.show(pair)} are never shown orthogonal")


def read_differences(grid: Grid, written: Any) -> dict[int, int]:
    """Each [cell, c] stands for c (v_cell - v_other half). Returns the coefficient of each cell."""
    vector: dict[int, int] = {}
    for term in read_list(written, "a vector"):
        cell, coefficient = read_list(term, "a term of a vector", 2)
        p = grid.read_cell(cell)
        need(p in grid.other_half and p not in vector, "a vector must name distinct two-edges")
        need(is_integer(coefficient) and coefficient != 0, "a coefficient must be a whole number other than 0")
        vector[p] = coefficient
        vector[grid.other_half[p]] = -coefficient
    need(len(vector) > 0, "a vector is empty")
    return vector
