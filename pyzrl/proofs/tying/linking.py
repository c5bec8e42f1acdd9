"""Rewrite defects by rectangles and by the halves of resolved two-edges, to 0 or to one unknown for each component."""

from collections.abc import Callable, Container, Iterable, Iterator

from pyzrl.model.board import Board, Pair
from pyzrl.results.ties import CellPair, Link, Move
from pyzrl.runtime.clock import Clock

__all__ = ["Linker", "cell_pair"]

_Stop = tuple[Pair, int]  # a pair, with the sign that a walk has given it


def cell_pair(board: Board, pair: Pair) -> CellPair:
    return board.cell(pair[0]), board.cell(pair[1])


class Linker:
    """At one stage of a proof. `settled` may know pairs of defect 0, which spares the search for their ground."""

    def __init__(self, board: Board, resolved: Container[str], settled: Callable[[Pair], bool], clock: Clock) -> None:
        self._board, self._resolved, self._settled, self._clock = board, resolved, settled, clock
        self._values: dict[Pair, tuple[int, int]] = {}
        #: For each unknown, the pairs whose defect it is, with their signs.
        self.components: list[dict[Pair, int]] = []

    def _ground(self, pair: Pair) -> str | None:
        board, (p, q) = self._board, pair
        if not (board.label[p] and board.label[q]):
            return "hole"
        if board.companion(pair) is None:
            return "line"
        return "identity" if board.partner[p] == q and board.label[p] in self._resolved else None

    def _arcs(self, pair: Pair) -> Iterator[tuple[Pair, int, str]]:
        if other := self._board.companion(pair):
            yield other, -1, ""
        yield from ((swapped, 1, label) for swapped, label in self._board.swaps(pair) if label in self._resolved)

    def value(self, start: Pair) -> tuple[int, int]:
        """The sign and the unknown of a pair's defect. The sign is 0 if the defect is."""
        if start in self._values:
            return self._values[start]
        if self._settled(start):
            return 0, 0
        signs, queue = {start: 1}, [start]
        for pair in queue:
            self._clock.check()
            is_zero = bool(self._ground(pair)) or pair in self._values or self._settled(pair)
            for reached, flip, _ in () if is_zero else self._arcs(pair):
                if reached not in signs:
                    queue.append(reached)
                is_zero |= signs.setdefault(reached, signs[pair] * flip) != signs[pair] * flip
            if is_zero:
                self._values |= dict.fromkeys(signs, (0, 0))
                return 0, 0
        self._values |= {pair: (sign, len(self.components)) for pair, sign in signs.items()}
        self.components.append(signs)
        return self._values[start]

    def links(self, pairs: Iterable[Pair]) -> tuple[Link, ...]:
        """A link for each pair, by a shortest walk to a ground or to an earlier pair. Unknowns count from 1."""
        links: dict[Pair, Link] = {}
        numbers: dict[int, int] = {}
        for pair in dict.fromkeys(pairs):
            sign, unknown = self.value(pair)
            if sign and unknown not in numbers:
                numbers[unknown] = len(numbers) + 1
                links[pair] = Link(cell_pair(self._board, pair), (), "new", 1, numbers[unknown])
            else:
                links[pair] = self._link(pair, links)
        return tuple(links.values())

    def _link(self, start: Pair, above: dict[Pair, Link]) -> Link:
        came_from: dict[_Stop, tuple[_Stop, str] | None] = {(start, 1): None}
        queue = [(start, 1)]
        for stop in queue:
            self._clock.check()
            pair, sign = stop
            if end := self._ground(pair) or ("odd" if stop == (start, -1) else "above" if pair in above else None):
                moves = []
                while last := came_from[stop]:
                    moves.append(Move(cell_pair(self._board, stop[0]), last[1]))
                    stop = last[0]
                value = (sign * above[pair].sign, above[pair].unknown) if end == "above" else (0, 0)
                return Link(cell_pair(self._board, start), tuple(reversed(moves)), end, *value)
            for reached, flip, lemma in self._arcs(pair):
                if (reached, sign * flip) not in came_from:
                    came_from[reached, sign * flip] = stop, lemma
                    queue.append((reached, sign * flip))
        raise AssertionError("a pair with a known defect has a walk that shows it")
