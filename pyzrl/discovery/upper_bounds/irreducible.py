"""z_2 and z_2A: search all grids on the skeletons, and cut only where a part is proved reducible.

The compiled search finds dependent products by itself, and has every copy of every known part as a lemma (`parts`).
A grid that it still reaches is put to the numerics (`blaming`). The part that they find is learnt, and the search goes
on from that grid.

The same search serves the complete closure. It rejects every reducible grid, and the parts that are learnt are then
those that it rejects.

A skeleton is planned with the parts that are known by then. A state file has the parts in the order of their learning,
and a mark among them for each plan, so a run that goes on makes the same plans.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, wait
from contextlib import nullcontext
from fractions import Fraction
from typing import NamedTuple

from pyzrl.discovery.core.judge import UNSPLIT
from pyzrl.discovery.exclusion.copies import copies_on
from pyzrl.discovery.exclusion.lemmas import TOO_MANY_COPIES
from pyzrl.discovery.exclusion.placing import Shape
from pyzrl.discovery.exclusion.plan import ExclusionChunk, opening_line, split, split_evenly
from pyzrl.discovery.exclusion.search import REFUTED, STOPPED
from pyzrl.discovery.exclusion.tree import ExclusionTree
from pyzrl.discovery.interval import UndecidedGrid
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.chunks import Learnt, Outcome
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.blaming import reducible_part
from pyzrl.discovery.upper_bounds.carrying import CarriedPart
from pyzrl.discovery.upper_bounds.parts import ReducibleParts
from pyzrl.discovery.upper_bounds.rejecting import complete_verdict, rejected_part
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock, FlagClock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import InputError, TimeLimit, TooLarge
from pyzrl.runtime.processes import LastingProcesses
from pyzrl.runtime.progress import counted, task
from pyzrl.squares.exact import Proof

__all__ = ["SecondOrder"]


class _LearningChunk(NamedTuple):
    """A node of the plan. The numerics are plain Python, so on this machine's threads they go to `helpers`.

    A chunk that comes back from a cluster is a copy, and would not see the list of reducible parts grow. So there the
    node starts again after each new part.
    """

    node: ExclusionChunk
    blame: Callable[[Grid, Clock], Proof | None]
    helpers: Executor | None
    is_on_cluster: bool = False
    paused: ExclusionTree | None = None  # at a grid that has just given a part

    @property
    def name(self) -> str:
        """It stays the same as more parts become known."""
        return f"learning {self.node._replace(reducible=None).name}"

    def run(self, first_only: bool, stop: Array) -> Outcome:
        copies, tree = copies_on(self.node.skeleton, self.node.reducible or ()), self.paused or self.node.tree()
        status = tree.go_on(copies, stop) if self.paused else tree.exhaust(stop)
        if status == STOPPED:
            raise TimeLimit("a chunk was not finished")
        if status == REFUTED:
            return Outcome(Fraction(0), None)
        if copies.left_out:
            raise TooLarge(TOO_MANY_COPIES)
        grid = self.node.skeleton.grid(tree.two_edges())
        if (part := self._part_of(grid, stop)) is None:
            return Outcome(Fraction(1), grid)
        if self.is_on_cluster:
            return Outcome(Fraction(0), None, learnt=part)
        tree.drop_lemmas()
        return Outcome(Fraction(0), None, learnt=part, rest=self._replace(paused=tree))

    def _part_of(self, grid: Grid, stop: Array) -> Proof | None:
        clock = FlagClock(stop)
        if self.helpers is None:
            return self.blame(grid, clock)
        future = self.helpers.submit(self.blame, grid, Clock(None))
        while not wait([future], 0.1).done:
            clock.check()
        return future.result()


class SecondOrder:
    """The search for one question about irreducible grids, or about those that the complete closure accepts."""

    def __init__(
        self, problem: Problem, runner: Runner, parts: ReducibleParts | None = None, carried: Sequence[CarriedPart] = ()
    ) -> None:
        self._problem, self._runner, self._carried = problem, runner, carried
        self._blame = reducible_part if problem.question.asks_for_irreducible else rejected_part
        self.parts = parts or ReducibleParts()
        self._known_at: dict[str, int] = {}  # for each plan: how many parts it was made with
        for record in runner.state.learnt if runner.state else ():
            if "planned" in record:
                self._known_at.setdefault(record["planned"], len(self.parts.shapes))
            else:
                self.parts.learn(record)

    def _roots(self, total: int) -> list[ExclusionChunk]:
        roots = []
        for layer in self._problem.space.layers(total):
            if layer.kept:
                raise InputError(
                    "signed does not fill this skeleton, and the search beyond signed takes a skeleton without "
                    "two-edges; --rules signed keeps them"
                )
            roots += [ExclusionChunk(skeleton, UNSPLIT, total - layer.edges) for skeleton in layer.skeletons]
        return roots

    def _record(self, record: Learnt) -> None:
        if self._runner.state:
            self._runner.state.record_learnt(record)

    def _learn(self, part: Proof) -> None:
        if self.parts.learn(part):
            self._record(part)

    def _learn_the_carried(self) -> None:
        for part in counted(self._carried, "carried parts", len(self._carried)) if self._carried else ():
            self._runner.clock.check()
            if self.parts.is_new(part.proof):
                part.check()
                self._learn(part.proof)
        self._carried = ()

    def _parts_for_plan(self, name: str) -> Sequence[Shape]:
        """Those that were known when this plan was first made."""
        if name not in self._known_at:
            self._known_at[name] = len(self.parts.shapes)
            self._record({"planned": name})
        return self.parts.shapes[: self._known_at[name]]

    def _nodes(self, root: ExclusionChunk, skeletons: int) -> list[ExclusionChunk]:
        """Split the root into nodes that share the live list of reducible parts."""
        clock, known = self._runner.clock, self._parts_for_plan(f"{root.needed} two-edges on {root.skeleton.rows}")
        with task("planning"), clock.bounding_compilation():
            nodes = split_evenly(root._replace(reducible=known), skeletons, clock)
        return [node._replace(reducible=self.parts.shapes) for node in nodes]

    def survivor(self, total: int) -> Grid | None:
        """A grid with that total in which no part is found; None if all have one."""
        runner, roots = self._runner, self._roots(total)
        self._learn_the_carried()
        is_on_cluster = runner.scheduler is not None
        has_threads = not is_on_cluster and runner.jobs > 1
        with LastingProcesses(runner.jobs) if has_threads else nullcontext() as helpers:
            for root in counted(roots, "skeletons", len(roots)):
                nodes = self._nodes(root, len(roots))
                chunks = [_LearningChunk(node, self._blame, helpers, is_on_cluster) for node in nodes]
                if grid := runner.run(chunks, total, first_only=True, learn=self._learn).witness:
                    return grid
        return None

    def plan(self, total: int) -> Iterator[bytes | ExclusionChunk]:
        """The certificate's lines for a total without a survivor."""
        shapes = tuple(self.parts.shapes)
        for root in self._roots(total):
            yield opening_line(root.skeleton)
            yield from split(root._replace(transcribe=True, reducible=shapes), None, Clock(None))

    def witness(self, total: int) -> Grid | None:
        """None if no grid with that total counts. Raises UndecidedGrid at one that is not shown to count either."""
        grid = self.survivor(total)
        if grid and not complete_verdict(grid):
            raise UndecidedGrid(grid)
        return grid
