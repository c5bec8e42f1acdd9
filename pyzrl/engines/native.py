"""The native engine: the relations of rw3, rw3plus and signed from the compiled kernel."""

from collections.abc import Callable, Iterator

import numpy as np

from pyzrl.engines import kernel
from pyzrl.engines.closure import Closure, Detail
from pyzrl.model.board import HOLE, Board, Pair
from pyzrl.model.grid import Grid, board_of
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.compiled import Array
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.progress import counted, interruptible, task

__all__ = ["arrays", "compute"]

_BUDGET = 1 << 20  # work between two looks at the clock and at Ctrl-C: some tens of milliseconds


def arrays(board: Board) -> tuple[Array, Array]:
    """The partner of each cell or -1, and whether it is occupied."""
    return np.array(board.partner, np.int64), np.array([x != HOLE for row in board.entries for x in row], np.bool_)


class _Run:
    """One closure. A wide grid is transposed, because the kernel tabulates pairs of columns."""

    def __init__(self, grid: Grid, time_limit: float | None) -> None:
        self.grid, self.wide = grid, grid.columns > grid.rows
        self.clock = Clock(time_limit)
        partner, occupied = arrays(board_of(grid))
        m, n = sorted((grid.rows, grid.columns), reverse=True)
        self.place = np.arange(m * n, dtype=np.int64)  # where each cell of the grid is in the tall form
        if self.wide:
            self.place = self.place.reshape(m, n).T.ravel()
            source = np.argsort(self.place)
            partner, occupied = np.where(partner < 0, -1, self.place[partner])[source], occupied[source]
        self.planes = kernel.new_planes(m, n, partner, occupied)
        self.bits = m * m * n * (n + 1) // 2

    def _on_time(self) -> None:
        if self.clock.expired():
            raise TimeLimit("the closure was stopped by the time limit; nothing is claimed")

    @property
    def complete(self) -> bool:
        return bool(self.planes.state[kernel.SETTLED] == self.bits)

    def flood(self, complementary: bool) -> None:
        while not interruptible(lambda: kernel.flood(self.planes, complementary, _BUDGET)):
            self._on_time()

    def signs(self) -> Callable[[Pair], bool] | None:
        """Apply the sign rules. If they add anything, return what the plain closure had."""
        plain, changed = self.planes.settled.copy(), False
        while not self.complete and interruptible(lambda: kernel.sign_rules(self.planes)):
            changed = True
            self._on_time()
            self.flood(True)
        return self.lookup(plain) if changed else None

    def lookup(self, bitmap: Array) -> Callable[[Pair], bool]:
        b, words, columns = self.planes, bitmap.data, self.grid.columns
        plane, turn = b.plane.data, -1 if self.wide else 1

        def settled(pair: Pair) -> bool:
            (r, c), (s, d) = divmod(pair[0], columns)[::turn], divmod(pair[1], columns)[::turn]
            return bool(words[r * b.width + plane[c * b.n + d] + (s >> 6)] >> (s & 63) & 1)

        return settled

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
    run, plain = _Run(grid, time_limit), None
    with task("closure", run.bits, lambda: int(run.planes.state[kernel.SETTLED])):
        run.flood(rules.mirror != "rw3")
        if rules.mirror == "signed" and not run.complete:
            plain = run.signs()
    settled, trace = run.lookup(run.planes.settled), None
    if plain and detail == Detail.PROOFS:
        from pyzrl.engines.signed_trace import signed_trace

        trace = signed_trace(board_of(grid), plain, settled)
    unresolved = (
        () if run.complete else tuple(label for label, pair in board_of(grid).halves.items() if not settled(pair))
    )
    open_count = run.open_count()
    admissible = not unresolved and not open_count
    return Closure(
        grid, rules, "native", admissible, unresolved, open_count, run.open_pairs, settled=settled, trace=trace
    )
