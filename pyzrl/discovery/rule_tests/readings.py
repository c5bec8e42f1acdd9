"""What a rule set says of many small grids. One process of clingo grounds them one after the other."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from pyzrl import engines
from pyzrl.discovery.counting.choices import verdict_literal
from pyzrl.discovery.rule_tests.samples import smaller
from pyzrl.engines import asp
from pyzrl.engines.closure import Closure, Detail
from pyzrl.formats import facts
from pyzrl.model.board import Pair, ordered
from pyzrl.model.grid import Grid, board_of
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, Undecided

__all__ = ["Reading", "built_in_closure", "readings", "shrunk"]

_FEW_CELLS = 30  # on so few occupied cells a built-in set ends soon, and needs no process that can be stopped
_ON_CELLS = {"zero": ("settled", "certified"), "same": ("same",), "perp": ("perp",)}


class Reading(NamedTuple):
    """The atoms that pyzrl reads, as far as they speak of occupied cells and of edges. A cell may stand twice."""

    grid: Grid
    accepted: bool
    zero: frozenset[Pair] = frozenset()
    same: frozenset[Pair] = frozenset()
    perp: frozenset[Pair] = frozenset()
    identified: frozenset[str] = frozenset()
    orthogonal: frozenset[tuple[str, str]] = frozenset()

    @property
    def settled(self) -> frozenset[Pair]:
        """The pairs that are said to have defect 0, in whichever words."""
        partner = board_of(self.grid).partner
        halves = {(p, q) for p, q in self.same if partner[p] == q}
        others = {(p, q) for p, q in self.perp if partner[p] != q}
        return frozenset((p, q) for p, q in self.zero | halves | others if p != q)


def built_in_closure(grid: Grid, rules: RuleSet, clock: Clock) -> Closure:
    clock.check()
    limit = None if grid.total + grid.two_edges <= _FEW_CELLS else clock.limit()
    return engines.compute(grid, rules, "auto", Detail.RELATIONS, limit)


def _complete_readings(grids: Sequence[Grid], complete: RuleSet, clock: Clock) -> Iterator[Reading]:
    for grid in grids:
        with suppress(Undecided):
            closure = built_in_closure(grid, complete, clock)
            occupied = (p for p, label in enumerate(board_of(grid).label) if label)
            yield Reading(grid, closure.admissible, frozenset(filter(closure.settled, combinations(occupied, 2))))


def _questions(rules: RuleSet) -> Iterator[str]:
    """They define no predicate, so nothing in a user's file can interfere."""
    yield asp.show(['"accepted"'], verdict_literal(rules))
    if rules.has_closure:
        for kind, names in _ON_CELLS.items():
            for name in names:
                yield asp.show([f'"{kind}"', "P", "Q"], f"{name}(P,Q), P <= Q")
                yield asp.show([f'"{kind}"', "P", "Q"], f"{name}(Q,P), P < Q, not {name}(P,Q)")
        yield asp.show(['"identified"', "X"], "identified(X)")
        yield asp.show(['"orthogonal"', "X", "Y"], "orthogonal(X,Y)")


def _reading(grid: Grid, said: dict[str, list[list[str]]]) -> Reading:
    board = board_of(grid)
    index = {"({},{})".format(*board.cell(p)): p for p, label in enumerate(board.label) if label}
    label = {facts.quote(label): label for label in board.edges}
    zero, same, perp = (
        frozenset(ordered(index[p], index[q]) for p, q in said[kind] if p in index and q in index) for kind in _ON_CELLS
    )
    identified = frozenset(label[x] for (x,) in said["identified"] if x in label)
    orthogonal = frozenset((label[x], label[y]) for x, y in said["orthogonal"] if x in label and y in label)
    return Reading(grid, bool(said["accepted"]), zero, same, perp, identified, orthogonal)


def readings(grids: Sequence[Grid], rules: RuleSet, clock: Clock) -> dict[Grid, Reading]:
    """In the order of the grids. One is left out if the rules have no answer set there, or several."""
    if rules.is_complete:
        return {reading.grid: reading for reading in _complete_readings(grids, rules, clock)}
    clock.check()
    if not grids:
        return {}
    cases = ["\n".join([asp.show(['"case"', str(k)], "0 = 0"), *facts.lines(grid)]) for k, grid in enumerate(grids)]
    is_quick = rules.is_built_in and all(grid.total + grid.two_edges <= _FEW_CELLS for grid in grids)
    options, expired = ["--models=2", "--opt-mode=ignore"], None if is_quick else clock.expired
    found: dict[Grid, list[Reading]] = {grid: [] for grid in grids}
    for model in asp.solve(rules, _questions(rules), options, expired, cases):
        said: dict[str, list[list[str]]] = defaultdict(list)
        for kind, *terms in asp.records(model):
            said[kind.strip('"')].append(terms)
        grid = grids[int(said["case"][0][0])]
        found[grid].append(_reading(grid, said))
    return {grid: answers[0] for grid, answers in found.items() if len(answers) == 1}


def shrunk(grid: Grid, first_among: Callable[[list[Grid]], Grid | None]) -> Grid:
    """Cut the grid down while `first_among` finds a smaller one that will do, and has the time."""
    with suppress(TimeLimit):
        while found := first_among(smaller(grid)):
            grid = found
    return grid
