"""From what `signed` leaves to the forced pairs, block by block."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from random import Random

from numpy.linalg import LinAlgError

from pyzrl.checkers import grids
from pyzrl.checkers.not_forced import check_direction
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.checkers.ties import Defects, Form
from pyzrl.forcing.data import Block, Forcing
from pyzrl.forcing.faces import Face
from pyzrl.forcing.linear import TimedWork, solution, whole
from pyzrl.model.board import HOLE, ONE, Pair
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Undecided

__all__ = ["MOST_PAIRS", "MOST_UNRESOLVED", "direction_at", "forcing_of", "is_direction"]

MOST_UNRESOLVED = 48  # two-edges in one block
MOST_PAIRS = 500_000  # pairs of cells that signed leaves


class _Gatherer:
    """Has the checker flood the components, and stops it at the limits."""

    def __init__(self, grid: grids.Grid, settled: Callable[[Pair], bool], clock: Clock) -> None:
        self._settled, self._clock = settled, clock
        self._unresolved = [pair for pair in grid.two_edges if not settled(pair)]
        self._two_edge_at = {p: pair for pair in self._unresolved for p in pair}
        self._left: set[Pair] = set()
        self._met: list[Pair] = []  # the unresolved two-edges of the block that is being gathered
        self._waiting = set(self._unresolved)
        self.defects = Defects(grid, self._is_settled, TimedWork(clock))

    def _is_settled(self, pair: Pair) -> bool:
        if pair in self._left:
            return False
        if self._settled(pair):
            return True
        self._left.add(pair)
        for p in pair:
            if (two_edge := self._two_edge_at.get(p)) in self._waiting and two_edge:
                self._waiting.remove(two_edge)
                self._met.append(two_edge)
        if len(self._met) > MOST_UNRESOLVED:
            raise Undecided(f"one block has over {MOST_UNRESOLVED} unresolved two-edges, which is the limit")
        if len(self._left) > MOST_PAIRS:
            raise Undecided(f"signed leaves over {MOST_PAIRS:,} pairs of cells, which is the limit")
        return False

    def blocks(self, open_pairs: Iterable[Pair]) -> Iterator[tuple[list[Pair], range]]:
        """The two-edges and the unknowns of each block."""
        components = self.defects.components
        for start in self._unresolved:
            if start in self._waiting:
                self._met, first = [], len(components)
                self.defects.of(*start)
                for two_edge in self._met:  # the list grows
                    self._clock.check()
                    for q in self.defects.cells:
                        for p in two_edge:
                            self.defects.of(p, q)
                yield sorted(self._met), range(first, len(components))
        first = len(components)
        for pair in open_pairs:
            self.defects.of(*pair)
        yield from (([], range(k, k + 1)) for k in range(first, len(components)))


def direction_at(components: Sequence[Mapping[Pair, int]], values: Form) -> dict[Pair, int]:
    """The defects at these values of the unknowns, scaled to whole numbers."""
    return {pair: sign * value for k, value in whole(values).items() for pair, sign in components[k].items()}


def is_direction(grid: grids.Grid, direction: dict[Pair, int], clock: Clock) -> bool:
    """The checker's word on whether a small multiple of these numbers are the defects of a sum of squares."""
    try:
        check_direction(grid, direction, TimedWork(clock))
    except Invalid:
        return False
    return True


def _widest_direction(defects: Defects, block: Block, clock: Clock) -> dict[Pair, int] | None:
    """A direction with all the pairs of the block that the ties do not force: a random one near its inner point."""
    equations, random = defects.equations, Random(0)
    free = [k for k in block.unknowns if k not in equations.solved]
    if not free:
        return {}
    for bits in (10, 14, 18, 24, 32):
        point = {k: (block.inside.get(k, 0) << 2 * bits) + random.randrange(1, 1 << bits) for k in free}
        values = solution(equations, block.unknowns, point)
        zeros = (next(iter(defects.components[k])) for k in block.unknowns if k not in values)
        direction = direction_at(defects.components, values)
        if all(map(defects.is_forced, zeros)) and is_direction(defects.grid, direction, clock):
            return direction
    return None


def _forcing(grid: grids.Grid, settled: Callable[[Pair], bool], open_pairs: Iterable[Pair], clock: Clock) -> Forcing:
    gatherer = _Gatherer(grid, settled, clock)
    defects, blocks = gatherer.defects, []
    direction: dict[Pair, int] = {}
    loose: dict[Pair, int] = {}
    for two_edges, unknowns in list(gatherer.blocks(open_pairs)):
        if not two_edges:
            blocks.append(Block((), tuple(unknowns), (), {}))
            loose.update(defects.components[unknowns[0]])
            continue
        block = Face(defects, two_edges, unknowns, clock).reduced()
        if block is None or (widest := _widest_direction(defects, block, clock)) is None:
            raise Undecided(
                f"in a block of {len(two_edges)} unresolved two-edges, the solver's answer led neither to an exact tie "
                "nor to a second Gram matrix"
            )
        blocks.append(block)
        direction |= widest
    if loose:
        check_direction(grid, loose, TimedWork(clock))
    return Forcing(grid, tuple(defects.components), tuple(blocks), defects.equations, direction | loose)


def forcing_of(grid: Grid, settled: Callable[[Pair], bool], open_pairs: Iterable[Pair], clock: Clock) -> Forcing:
    """`settled` is the closure under `signed`, and `open_pairs` has a pair of cells for any two edges that it leaves.

    Raises Undecided or TimeLimit where there is no answer.
    """
    partner = board_of(grid).partner
    names = [
        str(min(p, partner[p])) if partner[p] >= 0 else ONE if label else HOLE
        for p, label in enumerate(board_of(grid).label)
    ]
    try:
        table = [names[start : start + grid.columns] for start in range(0, len(names), grid.columns)]
        return _forcing(grids.Grid(table), settled, open_pairs, clock)
    except Unreadable as error:
        raise Undecided(f"the checker cannot replay the answer: {error}") from None
    except LinAlgError as error:
        raise Undecided(f"the numerics failed: {error}") from None
