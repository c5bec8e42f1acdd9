"""A smallest grid that one rule set accepts and the other rejects.

The two programs run side by side under different predicate names, and clingo chooses the grid.
"""

from collections.abc import Iterator

from clingo import Function, SymbolType, ast

from pyzrl import engines, rulesets
from pyzrl.discovery.counting.choices import choosing, chosen_grid, verdict_literal
from pyzrl.engines import asp
from pyzrl.model.board import HOLE
from pyzrl.model.grid import Grid
from pyzrl.results.comparisons import Separation
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit
from pyzrl.runtime.progress import counted

__all__ = ["require_cells", "shapes_up_to", "side_by_side", "smallest_separation"]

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


def smallest_separation(
    a: rulesets.RuleSet, b: rulesets.RuleSet, max_cells: int, time_limit: float | None
) -> Separation:
    """Go through the shapes by their number of cells."""
    for rules in (a, b):  # a fault in either file is reported here, under that file's name
        engines.compute(Grid([["*"]]), rules, "clingo", time_limit=time_limit)
    expired = None if time_limit is None else Clock(time_limit).expired
    both = [*side_by_side(a, b), ":- #count{ K : _yes(K) } != 1. #minimize{ 1@99,P : _taken(P) }."]
    shapes = list(shapes_up_to(max_cells, not (a.is_built_in and b.is_built_in)))
    found: list[Grid] = []
    searched: list[tuple[int, int]] = []
    for m, n in counted(shapes, "shapes", len(shapes)):
        if found and m * n > found[0].rows * found[0].columns:
            break
        empty = Grid([[HOLE] * n] * m)
        try:
            models = asp.solve(a, [*both, *choosing(empty)], ["--models=0"], expired)
        except TimeLimit:
            raise TimeLimit(f"no answer in time; the sets agree on all grids of fewer than {m * n} cells") from None
        found += [chosen_grid(empty, model) for model in models[-1:]]
        searched += [] if models else [(m, n)]
    if not found:
        agree = f"{a.name} and {b.name} agree on every grid of up to {max_cells} cells; larger ones were not searched."
        return Separation(None, None, None, tuple(searched), agree)
    grid = max(found, key=lambda grid: grid.holes)
    verdicts = [engines.compute(grid, rules, "clingo", time_limit=time_limit).admissible for rules in (a, b)]
    if verdicts[0] == verdicts[1]:
        raise Disagreement(f"a grid was found to separate the sets, but does not:\n{grid}")
    accepts, rejects = (a.name, b.name) if verdicts[0] else (b.name, a.name)
    cells = grid.rows * grid.columns
    statement = (
        f"{accepts} accepts this {grid.rows} x {grid.columns} grid and {rejects} rejects it. The two agree on "
        f"every grid, limited or not, of fewer than {cells} cells, and on every grid of {cells} cells with "
        f"fewer than {cells - grid.holes} occupied."
    )
    return Separation(grid, accepts, rejects, tuple(searched), statement)
