"""A proof that one grid is admissible. See "Admissible" in docs/reference/certificates.md."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import Any

from pyzrl.checkers.classical import most_one_edges
from pyzrl.checkers.grids import Grid, Pair
from pyzrl.checkers.reading import Invalid, Json, need, shortened
from pyzrl.checkers.rules import number_name, switched_on

PAGE = 256  # bytes; a large grid with few steps takes little memory


def empty_page() -> bytearray:
    return bytearray(PAGE)


class Proof:
    """What the steps so far have settled on a grid."""

    def __init__(self, grid: Grid, rules: str = "signed") -> None:
        self.grid = grid
        self.rules = switched_on(rules)
        self.has_saturation = "saturation" in self.rules
        # equal[p] lists the cells that are known to have the vector of p: itself, and by saturation its other half.
        self.equal = [[p] for p in range(len(grid.entries))]
        # proved[a][b // PAGE][b % PAGE] is 1 once the pair a < b is proved. A page is made when it is first needed.
        self.proved: list[dict[int, bytearray]] = [defaultdict(empty_page) for _ in grid.entries]

    def is_settled(self, pair: Pair) -> bool:
        """Whether a step settled this pair, or one that differs from it by halves of resolved two-edges."""
        p, q = pair
        for a in self.equal[p]:
            for b in self.equal[q]:
                if a < b and self.proved[a][b // PAGE][b % PAGE]:
                    return True
                if b < a and self.proved[b][a // PAGE][a % PAGE]:
                    return True
        return q in self.equal[p]

    def are_orthogonal(self, pair: Pair) -> bool:
        """Whether the edges at these two cells have a settled pair, once every two-edge is resolved."""
        if self.has_saturation:
            return self.is_settled(pair)
        return any(map(self.is_settled, self.grid.pairs_of_same_edges(pair)))

    def apply(self, rule: str, pair: Pair, walk: Any = None) -> None:
        """Check that the rule settles the pair, and record that it does."""
        grid = self.grid
        companion = grid.companion(pair)
        if rule == "line":
            need(companion is None, "the cells share no row and no column")
        elif rule == "odd":
            end = self.follow_odd_walk(pair, walk)
            need(end == pair, "an odd walk must be closed")
        elif rule == "opposed":
            end = self.follow_odd_walk(pair, walk)
            need(grid.is_two_edge(pair) and grid.is_two_edge(end), "an opposed walk must join two-edges")
            need(end != pair or "odd" in self.rules, "a closed walk is for the rule odd, which is switched off")
        elif companion is None:
            raise Invalid("the rectangle is degenerate: the cells share a row or a column")
        elif rule == "transfer":
            if not self.is_settled(companion):
                raise Invalid(f"the companion {grid.show(companion)} is not settled yet")
        elif rule == "hole":
            need(grid.has_hole(companion), "the companion has no hole")
        elif rule == "complementary":
            need(grid.is_two_edge(pair) and grid.is_two_edge(companion), "the diagonals are not both two-edges")
        else:
            raise Invalid(f"there is no rule {shortened(rule)}")

        p, q = pair
        if self.has_saturation and grid.is_two_edge(pair):
            self.equal[p] = [p, q]
            self.equal[q] = [p, q]
        else:
            # Record it for the cells with these vectors that is_settled tries first.
            a, b = self.equal[p][0], self.equal[q][0]
            if a > b:
                a, b = b, a
            self.proved[a][b // PAGE][b % PAGE] = 1

    def follow_odd_walk(self, start: Pair, walk: Any) -> Pair:
        """Check each arc of a walk, and that an odd number of them are flips. Returns its last pair."""
        need(isinstance(walk, list), "the step has no walk")
        here = start
        flips = 0
        for written in walk:
            there = self.grid.read_pair(written)
            by_saturation = [pair for pair, two_edge in self.grid.swaps(here) if self.is_settled(two_edge)]
            if "transfer" in self.rules and there == self.grid.companion(here):
                flips += 1
            elif not (self.has_saturation and there in by_saturation):
                raise Invalid(f"no arc leads from {self.grid.show(here)} to {self.grid.show(there)}")
            here = there
        need(flips % 2 == 1, "the walk flips an even number of times")
        return here

    def check_complete(self) -> None:
        """Every two-edge is resolved, and every two distinct edges are orthogonal."""
        grid = self.grid
        for p, q in grid.two_edges:
            if not self.is_settled((p, q)):
                raise Invalid(f"the two-edge {shortened(grid.entries[p])} is never resolved")
        one_cell_of_each_edge = sorted(grid.one_edges + [p for p, _ in grid.two_edges])
        for pair in combinations(one_cell_of_each_edge, 2):
            if not self.is_settled(pair) and not self.are_orthogonal(pair):
                raise Invalid(f"the edges at {grid.show(pair)} are never shown orthogonal")


def check_admissible(grid: Grid, rules: str, steps: Iterable[Json]) -> None:
    """Replay the steps. If this returns, the grid is admissible."""
    proof = Proof(grid, rules)
    allowed = [rule for rule in proof.rules if rule != "saturation"]  # that one is never written as a step
    for step in steps:
        pair = grid.read_pair(step.get("cells"))
        rule: Any = step.get("rule")
        if rule not in allowed:
            raise Invalid(f"{shortened(rule)} is not a rule of {rules}")
        proof.apply(rule, pair, step.get("walk"))
    proof.check_complete()
    need(not grid.has_c4(), "the one-edges hold a C4")


def what_admissible_proves(grid: Grid, rules: str) -> tuple[str, list[str]]:
    """The statement about an admissible grid without a C4, and the outside facts that it relies on."""
    m, n = grid.rows, grid.columns
    rank = f"This {m} x {n} grid is admissible under {rules}, so its form has SOS rank {grid.total}."
    z, source = most_one_edges(m, n)  # an upper bound, and the value if this grid has so many
    cell_bound = (m * n + z) // 2
    bound = f"= {grid.total}, the cell bound" if grid.total == cell_bound else f">= {grid.total}"
    if len(grid.one_edges) == z:
        statement = f"{rank} It is C4-free and limited, so {number_name(rules)}({m},{n}) {bound}."
    else:
        statement = f"{rank} It is C4-free, though not shown to be limited, so z_2A({m},{n}) {bound}."
    is_z_used = len(grid.one_edges) == z or grid.total == cell_bound
    return statement, [f"z({m},{n}) = {z} ({source})"] if is_z_used and source is not None else []
