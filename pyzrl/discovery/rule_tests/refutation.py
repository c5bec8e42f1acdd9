"""Test a rule set for soundness: look for a small grid that it accepts, although the grid is reducible.

What signed accepts is irreducible, so clingo is asked only for grids that the rules accept and signed rejects.
"""

from collections.abc import Iterator
from itertools import combinations, groupby, product

from pyzrl import engines, rulesets
from pyzrl.discovery.core.skeletons import isomorphism_class
from pyzrl.discovery.counting.choices import choosing, chosen_grid
from pyzrl.discovery.rule_tests.separation import shapes_up_to, side_by_side
from pyzrl.engines import asp
from pyzrl.engines.closure import Detail
from pyzrl.model.board import HOLE, Cell
from pyzrl.model.grid import Grid
from pyzrl.proofs.prover import Prover
from pyzrl.results.derivation import Derivation
from pyzrl.results.ranks import Rank, Refutation
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit
from pyzrl.runtime.progress import counted
from pyzrl.squares.deciding import decide_rank

__all__ = ["smallest_refutation", "wrong_derivation"]

_MOST_GRIDS = 20_000  # of one shape with one number of occupied cells


def _inner_products(rank: Rank) -> dict[frozenset[Cell], float]:
    """Of the vectors of the replaced cells, in the shorter sum."""
    products: dict[frozenset[Cell], float] = {}
    for weight, terms in rank.squares:
        for (p, a), (q, b) in combinations(terms, 2):
            products[frozenset((p, q))] = products.get(frozenset((p, q)), 0) + float(weight) * float(a) * float(b)
    return products


def _false_claims(rank: Rank) -> Iterator[tuple[str, str]]:
    """The two-edges that the shorter sum splits; failing those, the edges that are not orthogonal in it."""
    yield from ((x, y) for x, y, _ in rank.relation)
    products, cells = _inner_products(rank), rank.grid.cells_of

    def defect(pair: tuple[Cell, ...], delta: int) -> bool:
        return abs(products.get(frozenset(pair), 0.0) - delta) > 1e-5

    if split := [x for x in rank.replaced if rank.squares and len(cells(x)) == 2 and defect(cells(x), 1)]:
        yield from ((x, x) for x in split)
    else:
        yield from ((x, y) for x, y in combinations(rank.replaced, 2) if defect((cells(x)[0], cells(y)[0]), 0))


def wrong_derivation(rank: Rank, rules: RuleSet, clock: Clock) -> Derivation | None:
    """The smallest derivation of a false claim. A lemma counts towards the size, so none of its own is false."""
    try:
        prover = Prover(engines.compute(rank.grid, rules, "clingo", Detail.PROOFS, clock.limit()), "size")
    except (InputError, TimeLimit, ValueError):  # not every rule set has derivations
        return None
    claims = list(_false_claims(rank))
    proofs = (prover.resolution(x) if x == y else prover.pair(prover.edge(x), prover.edge(y)) for x, y in claims)
    best = min((proof for proof in proofs if proof.certified), key=lambda proof: proof.cost or 0, default=None)
    return prover.with_proofs(best) if best else None


class _Hunt:
    def __init__(self, rules: RuleSet, clock: Clock) -> None:
        self.rules, self.clock = rules, clock
        self.program = [
            *side_by_side(rules, rulesets.load("signed")),
            ":- not _yes(1). :- _yes(2). #project _pair/2. #project _one/1.",
        ]
        self.searched: list[tuple[int, int]] = []
        self.undecided: list[Grid] = []
        self.complete = True
        self._seen: set[object] = set()

    def _candidates(self, m: int, n: int, occupied: int | None) -> list[Grid]:
        """With that many occupied cells; or, for None, one with any number."""
        empty = Grid([[HOLE] * n] * m)
        size = [] if occupied is None else [f":- #count{{ P : _taken(P) }} != {occupied}."]
        options = [f"--models={1 if occupied is None else _MOST_GRIDS}", "--project=project", "--opt-mode=ignore"]
        models = asp.solve(self.rules, [*self.program, *size, *choosing(empty)], options, self.clock.expired)
        self.complete &= len(models) < _MOST_GRIDS
        return sorted((chosen_grid(empty, model) for model in models), key=lambda grid: grid.entries)

    def among(self, shapes: list[tuple[int, int]]) -> Rank | None:
        """The shapes have one number of cells. Grids with fewer of them occupied come first."""
        promising = [(m, n) for m, n in shapes if min(m, n) > 1 and self._candidates(m, n, None)]
        for occupied, (m, n) in product(range(4, shapes[0][0] * shapes[0][1] + 1), promising):
            for grid in self._candidates(m, n, occupied):
                if (form := isomorphism_class(grid)) not in self._seen:
                    self._seen.add(form)
                    rank, _ = decide_rank(grid, self.clock)
                    self.clock.check()
                    if rank.irreducible is False:
                        return rank
                    if rank.irreducible is None:
                        self.undecided.append(grid)
        self.searched += shapes
        return None


def smallest_refutation(rules: RuleSet, max_cells: int, clock: Clock) -> Refutation:
    engines.compute(Grid([["*"]]), rules, "clingo", time_limit=clock.limit())  # a fault in the file shows here
    hunt, rank, reached = _Hunt(rules, clock), None, 0
    sizes = [
        list(shapes) for _, shapes in groupby(shapes_up_to(max_cells, not rules.is_built_in), lambda x: x[0] * x[1])
    ]
    try:
        for shapes in counted(sizes, "sizes", len(sizes)):
            if rank := hunt.among(shapes):
                break
            reached += 1
    except TimeLimit:
        hunt.complete = False
    if rank is None:
        statement = f"No grid of up to {reached} cells was found that {rules.name} accepts and that is reducible."
        if hunt.undecided:
            statement += f" The rules accept {len(hunt.undecided)} that are undecided."
        if not hunt.complete:
            statement += " The search was cut short."
        return Refutation(rules.name, None, None, tuple(hunt.searched), tuple(hunt.undecided), hunt.complete, statement)
    if not engines.compute(rank.grid, rules, "clingo").admissible:
        raise Disagreement(f"a grid was found to refute the rules, but they do not accept it:\n{rank.grid}")
    statement = (
        f"{rules.name} is UNSOUND: it accepts this {rank.grid.rows} x {rank.grid.columns} grid, which is reducible. "
        "No accepted grid with fewer cells, or with as many and fewer occupied, was found reducible."
    )
    derivation = wrong_derivation(rank, rules, Clock(None))
    return Refutation(
        rules.name, rank, derivation, tuple(hunt.searched), tuple(hunt.undecided), hunt.complete, statement, False
    )
