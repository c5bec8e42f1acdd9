"""A smallest grid that one rule set accepts and the other rejects.

The two programs run side by side under different predicate names, and clingo chooses the grid.
"""

from collections.abc import Iterator, Sequence
from math import inf

from clingo import Function, SymbolType, ast

from pyzrl import engines, rulesets
from pyzrl.discovery.counting.choices import accepted_among, choosing, chosen_grid, verdict_literal
from pyzrl.discovery.counting.rule_symmetry import every_permutation
from pyzrl.engines import asp
from pyzrl.model.board import HOLE
from pyzrl.model.criteria import SIGNED
from pyzrl.model.grid import Grid, board_of
from pyzrl.results.comparisons import Separation
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit, Undecided
from pyzrl.runtime.progress import counted

__all__ = ["require_cells", "shapes_up_to", "side_by_side", "smallest_separation"]

Shape = tuple[int, int]
_FACTS = ("cell", "line", "rectangle")
_PREFIX = "other_"


class _Rename(ast.Transformer):
    """Put a prefix before a program's own predicates and constants."""

    def __init__(self, constants: set[str]) -> None:
        self.constants = constants

    def visit_SymbolicAtom(self, node: ast.AST) -> ast.AST:
        return node.update(symbol=self._predicate(self(node.symbol)))

    def _predicate(self, term: ast.AST) -> ast.AST:
        if term.ast_type == ast.ASTType.UnaryOperation:
            return term.update(argument=self._predicate(term.argument))
        return term if term.name in _FACTS else term.update(name=_PREFIX + term.name)

    def visit_SymbolicTerm(self, node: ast.AST) -> ast.AST:
        named = node.symbol.type == SymbolType.Function and node.symbol.name in self.constants
        return node.update(symbol=Function(_PREFIX + node.symbol.name)) if named else node

    def visit_Definition(self, node: ast.AST) -> ast.AST:
        return node.update(name=_PREFIX + node.name, value=self(node.value))


def _renamed(rules: rulesets.RuleSet) -> list[str]:
    definitions = [rule for rule in rules.directives if rule.statement.ast_type == ast.ASTType.Definition]
    rename = _Rename({rule.statement.name for rule in definitions})
    return [str(rename(plain)) for rule in definitions + rules.rules for plain in rule.statement.unpool()]


def side_by_side(a: rulesets.RuleSet, b: rulesets.RuleSet) -> list[str]:
    """What to add to `a` so that any grid is chosen, with _yes(1) if `a` accepts it and _yes(2) if `b` does."""
    verdicts = f"_yes(1) :- {verdict_literal(a)}. _yes(2) :- {verdict_literal(b, _PREFIX)}."
    return [*_renamed(b), verdicts, "{ _one(P) } :- _free(P,_,_)."]


def require_cells(max_cells: int) -> None:
    if not 1 <= max_cells <= 36:
        raise InputError(f"the number of cells to search is from 1 to 36, not {max_cells}")


def shapes_up_to(most: int, both_ways: bool) -> Iterator[tuple[int, int]]:
    for cells in range(1, most + 1):
        for n in range(1, cells + 1):
            if cells % n == 0 and (both_ways or n * n <= cells):
                yield cells // n, n


def _differing(a: RuleSet, b: RuleSet, shape: Shape, but: Sequence[Grid], clock: Clock) -> Grid | None:
    """A grid with the fewest occupied cells on which two programs differ, other than those in `but`."""
    empty = Grid([[HOLE] * shape[1]] * shape[0])
    wanted = ":- #count{ K : _yes(K) } != 1. #minimize{ 1@99,P : _taken(P) }."
    program = [*side_by_side(a, b), wanted, *choosing(empty), *map(_ruled_out, but)]
    models = asp.solve(a, program, ["--models=0"], None if clock.seconds == inf else clock.expired)
    return chosen_grid(empty, models[-1]) if models else None


def _ruled_out(grid: Grid) -> str:
    edges = board_of(grid).edges.values()
    chosen = (f"_one({cells[0]})" if len(cells) == 1 else "_pair({},{})".format(*cells) for cells in edges)
    return f":- {', '.join(chosen)}, #count{{ P : _taken(P) }} = {grid.rows * grid.columns - grid.holes}."


def _differing_from_complete(rules: RuleSet, shape: Shape, clock: Clock) -> Grid | None:
    """The complete closure has no program. But it is signed, except on a few grids that can be listed."""
    from pyzrl.discovery.rule_tests.beyond_signed import beyond_signed  # it loads numba

    further = list(beyond_signed([Grid([[HOLE] * shape[1]] * shape[0])], clock, one_edges_too=True))
    if further and not rules.is_built_in:
        further = [copy for grid in further for copy in every_permutation(grid)]
    accepted = accepted_among(further, rules, clock.expired) if further else set()
    found = [grid for grid in further if grid not in accepted]
    if not rules.criterion.is_same_as(SIGNED):
        found += filter(None, [_differing(rules, rulesets.load(SIGNED.name), shape, list(accepted), clock)])
    return max(found, key=lambda grid: grid.holes, default=None)


def _separating(a: RuleSet, b: RuleSet, shape: Shape, clock: Clock) -> Grid | None:
    if a.is_complete and b.is_complete:
        return None
    if a.is_complete or b.is_complete:
        return _differing_from_complete(b if a.is_complete else a, shape, clock)
    return _differing(a, b, shape, (), clock)


def _accepts(rules: RuleSet, grid: Grid) -> bool:
    return engines.compute(grid, rules, "auto" if rules.is_complete else "clingo").admissible


def smallest_separation(a: RuleSet, b: RuleSet, max_cells: int, clock: Clock) -> Separation:
    """Go through the shapes by their number of cells."""
    shapes = list(shapes_up_to(max_cells, not (a.is_built_in and b.is_built_in)))
    found: list[Grid] = []
    searched: list[Shape] = []
    is_cut_short = False
    for m, n in counted(shapes, "shapes", len(shapes)):
        if found and m * n > found[0].rows * found[0].columns:
            break
        try:
            grid = _separating(a, b, (m, n), clock)
        except TimeLimit as error:
            if is_cut_short := bool(found):
                break
            cause = error if isinstance(error, Undecided) else "no answer in time"
            raise TimeLimit(f"{cause}; the sets agree on all grids of fewer than {m * n} cells") from None
        if grid:
            found.append(grid)
        else:
            searched.append((m, n))
    if not found:
        agree = f"{a.name} and {b.name} agree on every grid of up to {max_cells} cells; larger ones were not searched."
        return Separation(None, None, None, tuple(searched), agree)
    grid = max(found, key=lambda grid: grid.holes)
    if _accepts(a, grid) == _accepts(b, grid):
        raise Disagreement(f"a grid was found to separate the sets, but does not:\n{grid}")
    accepts, rejects = (a.name, b.name) if _accepts(a, grid) else (b.name, a.name)
    cells = grid.rows * grid.columns
    statement = (
        f"{accepts} accepts this {grid.rows} x {grid.columns} grid and {rejects} rejects it. The two agree on "
        f"every grid, limited or not, of fewer than {cells} cells"
    )
    if not is_cut_short:
        statement += f", and on every grid of {cells} cells with fewer than {cells - grid.holes} occupied"
    return Separation(grid, accepts, rejects, tuple(searched), statement + ".")
