"""z_2 and z_2A: search all grids on the skeletons, and cut only where a part is proved reducible.

Dependent products are found by the compiled search itself. Any other grid that it reaches is put to the numerics,
and the minimal reducible part that they find is learnt, with all its images, so that it never comes up again.
It is also kept for the other skeletons and places in which it fits (`known_parts`).
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from pyzrl import engines, rulesets
from pyzrl.checkers import grids
from pyzrl.discovery.any_skeleton import AnySkeletonProblem
from pyzrl.discovery.core.c4_free import one_edges
from pyzrl.discovery.core.judge import UNSPLIT
from pyzrl.discovery.core.orbits import moved_pairs, orbit_steps
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.exclusion.lemmas import Lemmas
from pyzrl.discovery.exclusion.plan import ExclusionPart, line_of, opening_line, split, written_symmetry
from pyzrl.discovery.exclusion.search import FOUND, REFUTED
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.upper_bounds.known_parts import KnownParts
from pyzrl.model.grid import Grid, board_of
from pyzrl.results.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, TooLarge
from pyzrl.runtime.progress import task
from pyzrl.squares.reducing import Reducer

__all__ = ["SecondOrder"]

_GRAIN = 3000  # nodes; a part is searched again after each lemma, so it is small
_BATCHES, _SHRINKING = 250, 1


class SecondOrder:
    """The search for one shape. `problem` is under signed, which judges the witnesses."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._problem, self._clock = problem, clock
        self._lemmas: dict[Skeleton, Lemmas] = {}
        self._known = KnownParts()
        self._learnt = 0
        self.number = "z_2A" if isinstance(problem, AnySkeletonProblem) else "z_2"

    def _skeletons(self, total: int) -> Sequence[Skeleton] | None:
        """Those that a grid with this total may have; None if they are beyond an exhaustive search."""
        if isinstance(self._problem, AnySkeletonProblem):
            return self._problem.skeletons_for(total)
        return self._problem.skeletons if self._problem.exhaustible else None

    def _searched(self, total: int) -> Sequence[Skeleton]:
        if (skeletons := self._skeletons(total)) is None:
            raise TooLarge(f"the grids with the total {total} are beyond an exhaustive search")
        return skeletons

    def _root(self, skeleton: Skeleton, total: int, transcribe: bool = False) -> ExclusionPart:
        if skeleton not in self._lemmas:
            self._lemmas[skeleton] = Lemmas(skeleton.free, len(skeleton.rows) * skeleton.columns)
        needed = total - one_edges(skeleton)
        return ExclusionPart(skeleton, UNSPLIT, needed, transcribe=transcribe, lemmas=self._lemmas[skeleton])

    def _learn(self, skeleton: Skeleton, grid: Grid) -> bool:
        """False if no part of the grid is proved reducible."""
        board, lemmas = board_of(grid), self._lemmas[skeleton]
        written = grids.Grid(grid.written())
        known = self._known.proof_for(written)
        edges = list(map(grid.cells_of, grid.labels))
        proof = known or Reducer(written, self._clock).reduce(edges, _BATCHES, _SHRINKING, explicit=False)
        if proof is None:
            return False
        labels = [board.label[board.index(*cell)] for cell in proof["edges"]]
        if known is None:
            self._known.add(list(map(grid.cells_of, labels)), proof)
        lemma = frozenset(board.halves[label] for label in labels if label in board.halves)
        lemmas.add(lemma, line_of({"lemma": sorted(p * len(board.label) + q for p, q in lemma), **proof}))
        for source, symmetry, image in orbit_steps(lemma, skeleton.generators(), moved_pairs, lemmas.known):
            lemmas.add(image, line_of({"copy": lemmas.known[source], **written_symmetry(symmetry, skeleton.columns)}))
        self._learnt += 1
        return True

    def survivor(self, total: int) -> Grid | None:
        """A grid with that total which is irreducible or undecided; None if all are proved reducible."""
        with self._clock.alarm() as stop, self._clock.bounding_compilation():
            for skeleton in self._searched(total):
                plan = split(self._root(skeleton, total), _GRAIN, self._clock)
                for part in (item for item in plan if isinstance(item, ExclusionPart)):
                    while (status := (tree := part.tree()).exhaust(stop)) == FOUND:
                        if not self._learn(skeleton, grid := skeleton.grid(tree.two_edges())):
                            return grid
                    if status != REFUTED:
                        raise TimeLimit("a part was not finished")
        return None

    def plan(self, total: int) -> Iterator[bytes | ExclusionPart]:
        """The certificate's lines for a total without a survivor."""
        for skeleton in self._searched(total):
            root = self._root(skeleton, total, transcribe=True)
            yield opening_line(skeleton, len(self._lemmas[skeleton].lines))
            yield b"".join(self._lemmas[skeleton].lines)
            yield from split(root, None, Clock(None))

    def value(self, start: Grid | None) -> Value:
        """From the cell bound down, until a total has a survivor or the time is up. `start` passes signed."""
        witness = start or self._problem.skeletons[0].grid()
        problem, upper, undecided, exhaustive = self._problem, self._problem.cell_bound, None, False
        with suppress(TimeLimit), task("reducible sets learnt", None, lambda: self._learnt):
            while upper > witness.total and undecided is None and self._skeletons(upper) is not None:
                if (grid := self.survivor(upper)) is None:
                    upper -= 1
                elif engines.compute(grid, rulesets.load("signed")).admissible:
                    witness, exhaustive = grid, True
                else:
                    undecided = problem.turned(grid)
        return Value(
            rows=problem.rows,
            columns=problem.columns,
            rules="signed",
            number=self.number,
            lower=witness.total,
            upper=upper,
            cell_bound=problem.cell_bound,
            witness=problem.confirmed(witness, witness.total),
            exhaustive=exhaustive,
            excluded=tuple(range(upper + 1, problem.cell_bound + 1)),
            core_hours=None,
            undecided=undecided,
        )
