"""The complete closure near one claim. Only the edges of the claim's block are handed to the facial reduction."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from pyzrl.forcing.data import Forcing
from pyzrl.forcing.linear import whole
from pyzrl.model.board import HOLE, ONE, Board, Cell, Pair, ordered
from pyzrl.model.grid import Grid
from pyzrl.proofs.tying.linking import Linker
from pyzrl.proofs.tying.stages import Setting, Tie
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Undecided

__all__ = ["Blocks", "Cutout", "Reduced", "reduced", "setting_of"]


def setting_of(board: Board, settled: Callable[[Pair], bool], clock: Clock) -> Setting:
    return Setting(board, settled, frozenset(x for x, halves in board.halves.items() if settled(halves)), clock)


class Cutout:
    """Some edges on the rows and columns that they touch, with holes elsewhere. The order of the cells is kept."""

    def __init__(self, board: Board, labels: Iterable[str]) -> None:
        cells = sorted(p for label in labels for p in board.edges[label])
        self._rows, self._columns = (sorted({board.cell(p)[axis] for p in cells}) for axis in (0, 1))
        row_of, column_of = ({line: k for k, line in enumerate(lines)} for lines in (self._rows, self._columns))
        self.table = [[HOLE] * len(self._columns) for _ in self._rows]
        self._place: dict[int, int] = {}
        names: dict[str, str] = {}
        for p in cells:
            r, c = board.cell(p)
            name = ONE if board.partner[p] < 0 else names.setdefault(board.label[p], str(len(names) + 1))
            self.table[row_of[r]][column_of[c]] = name
            self._place[p] = row_of[r] * len(self._columns) + column_of[c]
        self._origin = {place: p for p, place in self._place.items()}

    def inward(self, pair: Pair) -> Pair:
        return self._place[pair[0]], self._place[pair[1]]

    def outward(self, pair: Pair) -> Pair:
        return self._origin[pair[0]], self._origin[pair[1]]

    def outward_cell(self, cell: Cell) -> Cell:
        return self._rows[cell[0] - 1], self._columns[cell[1] - 1]


class Reduced(NamedTuple):
    """The forced pairs of a cutout. `two_edges` are those of it that `signed` leaves."""

    cutout: Cutout
    forcing: Forcing
    two_edges: tuple[str, ...]

    def is_forced(self, pair: Pair) -> bool:
        return self.forcing.is_forced(self.cutout.inward(pair))

    def ties(self, board: Board) -> list[Tie]:
        found = []
        for tie in self.forcing.ties:
            weights = whole(dict(enumerate(term.weight for term in tie)))
            sums = (
                tuple((board.label[self.cutout.outward(pair)[0]], k) for pair, k in term.vector.items()) for term in tie
            )
            found.append(tuple(zip(weights.values(), sums, strict=True)))
        return found


def reduced(setting: Setting, labels: Sequence[str], claim: Sequence[Pair]) -> Reduced:
    """With all other edges as holes. Raises Undecided where there is no answer."""
    from pyzrl.forcing.closing import forcing_of

    cutout = Cutout(setting.board, labels)
    forcing = forcing_of(
        Grid(cutout.table), lambda pair: setting.settled(cutout.outward(pair)), map(cutout.inward, claim), setting.clock
    )
    return Reduced(cutout, forcing, tuple(x for x in labels if x in setting.board.halves and x not in setting.resolved))


class Blocks:
    """Each block is reduced once, when a claim first needs it.

    A block has every component that holds a half of one of its unresolved two-edges. The defects of other blocks can
    all be 0 whatever these are, so a pair of the block is forced in the grid exactly when it is in the cutout.
    """

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self._linker = Linker(setting.board, setting.resolved, setting.settled, setting.clock)
        self._known: dict[int, Reduced | str] = {}  # by unknown; a text says why there is no answer

    def of(self, pair: Pair) -> Reduced:
        """The block of a pair that `signed` leaves. Raises Undecided where there is no answer."""
        first = self._linker.value(pair)[1]
        if first not in self._known:
            unknowns = [first]
            try:
                found: Reduced | str = reduced(self.setting, self._gather(unknowns), [pair])
            except Undecided as error:
                found = str(error)
            self._known |= dict.fromkeys(unknowns, found)
        if isinstance(known := self._known[first], str):
            raise Undecided(known)
        return known

    def _gather(self, unknowns: list[int]) -> list[str]:
        """The edges of a block. Its other unknowns are added to the list."""
        from pyzrl.forcing.closing import MOST_UNRESOLVED

        board, linker = self.setting.board, self._linker
        occupied = [p for p, label in enumerate(board.label) if label]
        labels: set[str] = set()
        seen, unresolved = set(unknowns), 0
        for unknown in unknowns:
            if isinstance(cause := self._known.get(unknown), str):
                raise Undecided(cause)
            new = {board.label[p] for pair in linker.components[unknown] for p in pair} - labels
            labels |= new
            halves = sorted(
                p for x in new if x in board.halves and x not in self.setting.resolved for p in board.edges[x]
            )
            unresolved += len(halves) // 2
            if unresolved > MOST_UNRESOLVED:
                raise Undecided(f"its block has over {MOST_UNRESOLVED} unresolved two-edges, which is the limit")
            for p in halves:
                self.setting.clock.check()
                values = (linker.value(ordered(p, q)) for q in occupied if q != p)
                more = {other for sign, other in values if sign} - seen
                seen |= more
                unknowns += sorted(more)
        return sorted(labels, key=board.edges.__getitem__)
