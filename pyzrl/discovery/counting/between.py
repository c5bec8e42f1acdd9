"""The count under rules that lie between two compiled sets.

The compiled search goes through the grids that the set above accepts. It counts those that the set below accepts too,
and only the others are judged by the rules themselves. So the rules need not be hereditary.

One grid stands for its permutations. The two sets ignore the order of rows and columns, so the rules can depend on it
only between them, and a user's rules are tested there. On a user's own skeleton they judge every grid by itself.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from random import Random

from pyzrl import engines
from pyzrl.discovery.core.layers import Layer
from pyzrl.discovery.counting import rule_symmetry
from pyzrl.discovery.counting.choices import accepted_among
from pyzrl.discovery.counting.plan import CountingSearch, NativeChunk, native_chunks, outcome_of
from pyzrl.discovery.counting.search import Leaf
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import with_two_edges
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TimeLimit

__all__ = ["BetweenSearch"]

_FIRST_BATCH, _LARGEST_BATCH = 32, 1024  # grids for one process of clingo
_NATIVE_FROM = 256  # grids in a batch; with fewer the native engine does not earn back its start-up
_SAMPLES = 3  # of a batch's accepted grids, and of its rejected ones, whose permutations are judged too


@dataclass
class _Trust:
    """Whether the answer of one plan rests on the symmetry of the rules.

    A chunk that ran on another machine, or in an earlier run, does not report here. So it is taken to rest on it.
    """

    chunks: int
    with_nothing_between: set[int] = field(default_factory=set)
    has_witness: bool = False  # and nothing more was asked for

    @property
    def is_needed(self) -> bool:
        return not self.has_witness and len(self.with_nothing_between) < self.chunks


def _batches(leaves: Iterator[Leaf]) -> Iterator[list[Leaf]]:
    """They start small, because one accepted grid may be enough."""
    size = _FIRST_BATCH
    while batch := list(islice(leaves, size)):
        yield batch
        size = min(2 * size, _LARGEST_BATCH)


def _accepted(grids: list[Grid], rules: RuleSet, expired: Callable[[], bool]) -> set[Grid]:
    if len(grids) < _NATIVE_FROM or not engines.runs_natively(rules):
        return accepted_among(grids, rules, expired)
    accepted = set()
    for grid in grids:
        if expired():
            raise TimeLimit("a chunk was not finished")
        if engines.compute(grid, rules, "native").admissible:
            accepted.add(grid)
    return accepted


@dataclass(frozen=True)
class BetweenChunk:
    """A chunk of the count under the set above."""

    above: NativeChunk
    below: str | None
    rules: RuleSet
    transposed: bool  # as in the layer
    given: Grid | None
    trust: _Trust | None  # None if there is no symmetry to test
    number: int  # its place in the plan

    @property
    def name(self) -> str:
        return f"between {self.below} and {self.above.rules} {self.above.name}"

    def _turned(self, grid: Grid) -> Grid:
        """From the tall form to the shape that was asked for, or back."""
        return grid.transposed() if self.transposed else grid

    def _as_asked(self, leaf: Leaf) -> Grid:
        """A user's rules may tell rows from columns, and read the names of two-edges."""
        grid = self._turned(self.above.branch.skeleton.grid(leaf.two_edges))
        if self.given is None:
            return grid
        further = set(board_of(grid).halves.values()) - set(board_of(self.given).halves.values())
        return with_two_edges(self.given, further)

    def _asymmetry(
        self, grids: list[Grid], accepted: set[Grid], expired: Callable[[], bool]
    ) -> tuple[Grid, Grid] | None:
        rng, samples = Random(0), []
        for verdict in (True, False):
            alike = [grid for grid in grids if (grid in accepted) == verdict]
            samples += rng.sample(alike, min(_SAMPLES, len(alike)))
        return rule_symmetry.asymmetry_at(samples, self.rules, rng, expired)

    def run(self, first_only: bool, stop: Array) -> Outcome:
        outcome, is_any_between = self._search(first_only, stop)
        if self.trust and not is_any_between:
            self.trust.with_nothing_between.add(self.number)
        if self.trust and first_only and outcome.witness:
            self.trust.has_witness = True
        return outcome

    def _search(self, first_only: bool, stop: Array) -> tuple[Outcome, bool]:
        """The outcome, and whether any grid was judged by the rules."""
        tree, expired = self.above.tree(), lambda: bool(stop[0])
        witness, is_any_between = None, False
        for batch in _batches(tree.sift(self.below, first_only, stop)):
            if first_only and tree.witness() is not None:
                break
            grids = [self._as_asked(leaf) for leaf in batch]
            accepted, is_any_between = _accepted(grids, self.rules, expired), True
            is_answered = first_only and accepted
            if self.trust and not is_answered and (unlike := self._asymmetry(grids, accepted, expired)):
                if first_only:
                    return Outcome(Fraction(1), self._turned(unlike[0])), True
                raise rule_symmetry.refusal(self.rules, *unlike)
            for leaf, grid in zip(batch, grids, strict=True):
                if grid in accepted:
                    tree.count(leaf)
                    witness = witness or self.above.branch.skeleton.grid(leaf.two_edges)
            if is_answered:
                break
        outcome = outcome_of(tree, first_only)
        return outcome._replace(witness=outcome.witness or witness), is_any_between


class BetweenSearch:
    """An `ExhaustiveSearch` for rules that accept whatever `below` does, and nothing that `above` rejects.

    Both are among rw3, rw3plus and signed; `below` is None if there is no such set. Witnesses are in the tall form.
    """

    def __init__(self, layer: Layer, rules: RuleSet, below: str | None, above: str, *, prune: bool = True) -> None:
        self._layer, self._rules, self._below, self._above, self._prune = layer, rules, below, above, prune
        self._trusts: list[_Trust] = []

    @property
    def assumption(self) -> str | None:
        """What the searches so far have taken on trust. It is known once their chunks have run."""
        return rule_symmetry.ASSUMPTION if any(trust.is_needed for trust in self._trusts) else None

    def without_pruning(self) -> "BetweenSearch":
        unpruned = BetweenSearch(self._layer, self._rules, self._below, self._above, prune=False)
        unpruned._trusts = self._trusts
        return unpruned

    def chunks(self, two_edges: int, clock: Clock, first_only: bool) -> list[BetweenChunk]:
        layer = self._layer
        is_symmetric = self._rules.is_built_in or self._below == self._above
        uses_symmetry = is_symmetric or layer.given is None
        plan = native_chunks(
            layer.skeletons, two_edges, self._above, clock, self._prune, kept=layer.kept, symmetric=uses_symmetry
        )
        trust = None
        if uses_symmetry and not is_symmetric:
            trust = _Trust(len(plan))
            self._trusts.append(trust)
        return [
            BetweenChunk(
                above=chunk,
                below=self._below,
                rules=self._rules,
                transposed=layer.transposed,
                given=layer.given,
                trust=trust,
                number=number,
            )
            for number, chunk in enumerate(plan)
        ]

    def nominal_seconds(self, two_edges: int) -> float:
        """The time of the compiled search alone."""
        return CountingSearch(self._layer.skeletons, self._above, kept=self._layer.kept).nominal_seconds(two_edges)

    def measured_seconds(self, two_edges: int) -> None:
        """There is no estimate, for it is not known how many grids lie between."""
