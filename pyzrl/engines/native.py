"""The native engine: the relations of a built-in closure from the compiled kernel."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from pyzrl.engines import kernel, rounds
from pyzrl.engines.banding import best_order, renumbered
from pyzrl.engines.classes import helpful_classes
from pyzrl.engines.closure import Closure, Detail
from pyzrl.engines.limits import cell_pairs, refusal_of_pairs
from pyzrl.model.board import HOLE, Board, Pair
from pyzrl.model.criteria import SIGN_RULES
from pyzrl.model.grid import Grid, board_of
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TimeLimit, TooLarge
from pyzrl.runtime.progress import counted, interruptible, task

__all__ = ["arrays", "compute"]

T = TypeVar("T")
_BUDGET = 1 << 20  # work between two looks at the clock and at Ctrl-C: some tens of milliseconds
_SMALL = 1 << 19  # with fewer bits than this, the flood is quick in any order
_BANDED = 12  # from this many halves a shift on, the flood needs no rounds before it
_LEAN = 2000  # a round is lean if it finds less than one bit in this many: the flood would find them sooner
_PATIENCE = 32  # the lean rounds before the flood takes over; a closure often starts slowly


def arrays(board: Board) -> tuple[Array, Array]:
    """The partner of each cell or -1, and whether it is occupied."""
    return np.array(board.partner, np.int64), np.array([x != HOLE for row in board.entries for x in row], np.bool_)


class _Run:
    """One closure. A wide grid is transposed, because the kernel tabulates pairs of columns.

    If the rows can be put in a banded order, the flood does all the work. Otherwise the rounds go first.
    """

    def __init__(self, grid: Grid, rules: frozenset[str], clock: Clock) -> None:
        self.grid, self.rules, self.clock = grid, rules, clock
        partner, occupied = arrays(board_of(grid))
        m, n = sorted((grid.rows, grid.columns), reverse=True)
        self.bits = m * m * n * (n + 1) // 2
        self.place = np.arange(m * n, dtype=np.int64)  # where each cell of the grid is in the kernel's form
        if grid.columns > grid.rows:
            self.place = self.place.reshape(m, n).T.ravel()
        self.in_rounds = False
        if self.bits >= _SMALL:
            order = best_order(renumbered(partner, self.place).reshape(m, n))
            self.place = order.rank[self.place // n] * n + self.place % n
            self.in_rounds = order.halves_a_shift < _BANDED
        self.partner, self.occupied = renumbered(partner, self.place), occupied[np.argsort(self.place)].reshape(m, n)
        self.planes = kernel.new_planes(m, n, self.partner, self.occupied, rules)

    def _run(self, step: Callable[[], T]) -> T:
        return interruptible(lambda: self.clock.call(step))

    def _on_time(self) -> None:
        if self.clock.expired():
            raise TimeLimit("the closure was stopped by the time limit; nothing is claimed")

    @property
    def complete(self) -> bool:
        return bool(self.planes.state[kernel.SETTLED] == self.bits)

    def rounds(self) -> None:
        """Run rounds for as long as they pay, and leave the planes ready for the flood."""
        b = self.planes
        while not self._run(lambda: kernel.ground(b, _BUDGET)):
            self._on_time()
        if self.complete:
            return
        strips, lean = rounds.new_strips(b), 0
        b.state[kernel.SETTLED] = 0  # the first round counts every bit as new
        while lean < _PATIENCE and not self.complete and (gain := self._run(lambda: rounds.one_round(b, strips))):
            lean += gain * _LEAN < self.bits
            self._on_time()
        self._run(lambda: rounds.spread(b, strips))
        if not self.complete:
            self._run(lambda: rounds.hand_over(b, strips))

    def flood(self) -> None:
        while not self.complete and not self._run(lambda: kernel.flood(self.planes, _BUDGET)):
            self._on_time()

    def rounds_among_full_rows(self) -> None:
        """Rounds would pass bits on through holes, as only the rule hole may. So close the full rows first, alone."""
        whole, is_full = self.planes, self.occupied.all(axis=1)
        kept = np.repeat(is_full, whole.n)
        partner = np.where(kept & kept[self.partner], self.partner, -1)
        self.planes = kernel.new_planes(whole.m, whole.n, partner, kept, self.rules | {"hole"})
        self.rounds()
        self.flood()
        part, self.planes = self.planes, whole
        self._run(lambda: rounds.take_over(whole, part))

    def close(self) -> None:
        if self.in_rounds and ("hole" in self.rules or self.occupied.all()):
            self.rounds()
        elif self.in_rounds:
            self.rounds_among_full_rows()
        self.flood()

    def signs(self) -> Callable[[Pair], bool] | None:
        """Apply the sign rules. If they add anything, return what the plain closure had."""
        plain, changed = self.planes.settled.copy(), False
        odd, opposed = "odd" in self.rules, "opposed" in self.rules
        while not self.complete and self._run(lambda: kernel.sign_rules(self.planes, odd, opposed)):
            changed = True
            self._on_time()
            self.flood()
        return self.lookup(plain) if changed else None

    def lookup(self, bitmap: Array) -> Callable[[Pair], bool]:
        b, words = self.planes, bitmap.data
        plane, place = b.plane.data, self.place.data

        def settled(pair: Pair) -> bool:
            (r, c), (s, d) = divmod(place[pair[0]], b.n), divmod(place[pair[1]], b.n)
            return bool(words[r * b.width + plane[c * b.n + d] + (s >> 6)] >> (s & 63) & 1)

        return settled

    def unresolved(self) -> tuple[str, ...]:
        if self.complete:
            return ()
        settled = self.lookup(self.planes.settled)
        return tuple(label for label, pair in board_of(self.grid).halves.items() if not settled(pair))

    def open_rows(self) -> Iterator[Array]:
        """For each edge, the later edges that are open with it."""
        if self.complete:
            return
        ends = self.place[[(cells[0], cells[-1]) for cells in board_of(self.grid).edges.values()]]
        cells, found = np.stack(divmod(ends, self.planes.n), axis=2).reshape(-1, 4), np.zeros(len(ends), np.int64)
        for k in range(len(ends)):
            yield found[: kernel.open_after(self.planes, cells, k, found)]

    def open_count(self) -> int:
        count = 0
        for row in () if self.complete else counted(self.open_rows(), "open pairs", self.grid.total):
            self._on_time()
            count += len(row)
        return count

    def open_pairs(self) -> Iterator[tuple[str, str]]:
        labels = self.grid.labels
        return ((labels[k], labels[other]) for k, row in enumerate(self.open_rows()) for other in row.tolist())


def compute(grid: Grid, rules: RuleSet, detail: Detail, time_limit: float | None) -> Closure:
    """The closure. Derivations need a trace only where the sign rules came into play."""
    clock = Clock(time_limit)
    if classes := helpful_classes(grid):
        from pyzrl.engines.by_classes import closure_by_classes

        closure = closure_by_classes(grid, rules, classes, clock, _unresolved_in)
        if closure.admissible or not rules.switched_on & SIGN_RULES:
            return closure
        if cause := refusal_of_pairs("native", cell_pairs(grid), detail):
            raise TooLarge(f"the plain closure rejects this grid, and it is too large for the sign rules: {cause}")
    return _whole(grid, rules, detail, clock)


def _unresolved_in(grid: Grid, rules: RuleSet, clock: Clock) -> tuple[str, ...]:
    """Without the sign rules."""
    run = _Run(grid, rules.switched_on, clock)
    run.close()
    return run.unresolved()


def _whole(grid: Grid, rules: RuleSet, detail: Detail, clock: Clock) -> Closure:
    run, plain = _Run(grid, rules.switched_on, clock), None
    with task("closure", run.bits, lambda: int(run.planes.state[kernel.SETTLED])):
        run.close()
        if rules.switched_on & SIGN_RULES and not run.complete:
            plain = run.signs()
    settled, trace = run.lookup(run.planes.settled), None
    if plain and detail == Detail.PROOFS:
        from pyzrl.engines.signed_trace import signed_trace

        trace = signed_trace(board_of(grid), plain, settled, rules.switched_on)
    unresolved, open_count = run.unresolved(), run.open_count()
    admissible = not unresolved and not open_count
    return Closure(
        grid, rules, "native", admissible, unresolved, open_count, run.open_pairs, settled=settled, trace=trace
    )
