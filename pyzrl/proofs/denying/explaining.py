"""Answer whether any sound rule could prove a claim, the cheap things first.

1. Guess a second sum of squares from the claim's own components. That needs no other closure, and no solver.
2. Ask the built-in closures, from weak to strong.
3. Reduce the claim's block. The claim is then forced, or the reduction gives a direction in which it fails.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property

from pyzrl import engines, rulesets
from pyzrl.checkers.reading import Unreadable
from pyzrl.engines.closure import Detail
from pyzrl.model.board import Pair
from pyzrl.model.criteria import COMPLETE, RW3, RW3PLUS, SIGNED, Criterion
from pyzrl.model.grid import Grid, board_of
from pyzrl.proofs.denying.directions import guesses, narrow, on_fewer_edges
from pyzrl.proofs.denying.squaring import Defects, Found, Squarer, edges_of, printed_length
from pyzrl.proofs.tying.blocks import Blocks, Cutout, Reduced, setting_of
from pyzrl.proofs.tying.linking import Linker, cell_pair
from pyzrl.results.why_not import MOST_SQUARES_SHOWN, WhyNot
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import PyzrlError, TimeLimit, Undecided

__all__ = ["Explainer"]

_SECONDS = 60.0  # for all the answers on one grid, where no time limit is given
_SECONDS_TO_SHRINK = 5.0
_MOST_KEPT = 20_000  # sums that are remembered
_Settled = Callable[[Pair], bool]


class _Allowance(Clock):
    """Runs only while an answer is worked out, and not while the caller reads it."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.unspent = seconds

    @contextmanager
    def running(self) -> Iterator[None]:
        self._end = time.monotonic() + self.unspent
        try:
            yield
        finally:
            self.unspent = self.left


class Explainer:
    """For the claims that one closure leaves. With `shrink`, the solver is asked again for a sum on fewer cells."""

    def __init__(
        self, grid: Grid, rules: Criterion, settled: _Settled, clock: Clock, shrink: bool, blocks: Blocks | None = None
    ) -> None:
        self._grid, self._board, self._rules, self._shrink = grid, board_of(grid), rules, shrink
        self._clock = _Allowance(_SECONDS if clock.left > 1e6 else clock.left)
        self._linker = Linker(self._board, setting_of(self._board, settled, self._clock).resolved, settled, self._clock)
        self._squarer, self._given_blocks = Squarer(self._board), blocks
        self._closures: dict[str, _Settled | PyzrlError] = {SIGNED.name: settled} if SIGNED.is_within(rules) else {}
        self._sums: dict[Pair, Found] = {}  # a sum in which the pair has a defect
        self._long: set[Cutout] = set()  # the blocks whose sums are not written out
        self._unguessed: set[frozenset[int]] = set()  # the unknowns of claims for which no guess was right

    @property
    def is_out_of_time(self) -> bool:
        return self._clock.unspent <= 0

    def why_not(self, target: tuple[str, str], claim: Sequence[Pair]) -> WhyNot:
        """The claim is that one of these pairs has defect 0. That it is not certified stands, so this never raises."""
        try:
            with self._clock.running():
                return self._answer(target, claim)
        except Undecided as error:
            cause = str(error)
        except TimeLimit:
            cause = "the time was up; a longer --time-limit may decide it"
        except MemoryError:
            cause = "the memory ran out"
        except PyzrlError as error:
            cause = str(error)
        except Exception as error:
            cause = f"pyzrl failed on that question ({type(error).__name__}: {error}); please report the grid"
        return WhyNot(target, None, cause=cause)

    def _answer(self, target: tuple[str, str], claim: Sequence[Pair]) -> WhyNot:
        found = self._sums.get(claim[0])
        if not (found and all(pair in found.defects for pair in claim)):
            self._clock.check()
            found = self._guessed(claim)
        if found is None:
            for stronger in (RW3, RW3PLUS, SIGNED):
                if not stronger.is_within(self._rules) and any(map(self._closure(stronger), claim)):
                    return WhyNot(target, True, stronger.name)
            block = self._blocks.of(claim[0])
            if any(map(block.is_forced, claim)):
                return WhyNot(target, True, COMPLETE.name)
            try:
                found = self._solved(block, claim)
            except (Unreadable, TimeLimit) as error:  # the checker has accepted the block's second Gram matrix
                cause = "the time was up" if isinstance(error, TimeLimit) else "it is too large"
                return WhyNot(target, False, cause=cause)
            if found is None:
                return WhyNot(target, False, cause="it is long, and is sought only when derive is asked for one claim")
        if self._sums.get(claim[0]) is not found:
            self._sums = self._sums if len(self._sums) < _MOST_KEPT else {}
            self._sums |= dict.fromkeys(found.defects, found)
        board = self._board
        products = tuple((cell_pair(board, (p, q)), found.defects[p, q] + (board.partner[p] == q)) for p, q in claim)
        return WhyNot(target, False, second_sum=found.second_sum, products=products)

    def _closure(self, criterion: Criterion) -> _Settled:
        if criterion.name not in self._closures:
            rules = rulesets.load(criterion.name)
            try:
                closure = engines.compute(self._grid, rules, "auto", Detail.RELATIONS, self._clock.limit())
                self._closures[criterion.name] = closure.settled or Undecided(f"{rules.name} gave no pairs")
            except PyzrlError as error:
                self._closures[criterion.name] = error
        if isinstance(known := self._closures[criterion.name], PyzrlError):
            raise known.with_traceback(None)
        return known

    @cached_property
    def _blocks(self) -> Blocks:
        return self._given_blocks or Blocks(setting_of(self._board, self._closure(SIGNED), self._clock))

    def _guessed(self, claim: Sequence[Pair]) -> Found | None:
        values = [self._linker.value(pair) for pair in claim]
        unknowns = frozenset(unknown for _, unknown in values)
        if not all(sign for sign, _ in values) or unknowns in self._unguessed:
            return None
        found: list[Found] = []
        with suppress(Unreadable):
            for direction in guesses(self._board, self._linker, claim):
                found += filter(None, [self._squarer.second_sum(direction, self._clock)])
                if found and not self._shrink:
                    break
        if not found:
            self._unguessed.add(unknowns)
        return min(found, key=lambda x: (x.second_sum.cells, printed_length(x.second_sum)), default=None)

    def _solved(self, block: Reduced, claim: Sequence[Pair]) -> Found | None:
        """None where many claims are asked about, and the sums of this block are too long to be shown for them."""
        if block.cutout in self._long:
            return None
        direction: Defects = narrow(block, claim, self._clock)
        if not self._shrink and len({p for pair in direction for p in pair}) > MOST_SQUARES_SHOWN:
            self._long.add(block.cutout)
            return None
        if self._shrink:
            setting = self._blocks.setting._replace(clock=Clock(min(_SECONDS_TO_SHRINK, self._clock.left / 2)))
            with suppress(TimeLimit):
                for smaller in on_fewer_edges(setting, edges_of(self._board, direction), claim):
                    direction = smaller
        found = self._squarer.second_sum(direction, self._clock, is_sure=True)
        if found is None:
            raise Unreadable("no multiple of the direction is small enough")
        return found
