"""From a direction in which the defects can move to a second sum of squares with small numbers. No solver is used."""

from bisect import bisect_left
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from pyzrl.checkers import grids
from pyzrl.checkers.not_forced import check_second_sum
from pyzrl.checkers.reading import Unreadable
from pyzrl.forcing.linear import TimedWork, completed_squares, whole
from pyzrl.model.board import Board, Pair
from pyzrl.proofs.tying.blocks import Cutout
from pyzrl.proofs.watchdog import within
from pyzrl.results.why_not import SecondSum, WeightedSquare
from pyzrl.runtime.clock import Clock

__all__ = ["Defects", "Found", "Squarer", "edges_of", "printed_length", "split_edges"]

#: The defects that are not 0.
Defects = Mapping[Pair, Fraction]
_Matrix = dict[int, dict[int, Fraction]]
_Square = tuple[Fraction, dict[int, Fraction]]

_STEPS = [Fraction(1, k) for k in (1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 256)]  # the largest defect, in turn
_MOST_QUARTERINGS = 64  # of the last step, where some step is sure to do
_MOST_DIGITS = 200  # that the checker reads
_MOST_PAIRS_TO_CHOOSE = 120  # with more, each try is slow, and elimination alone gives long numbers


class Found(NamedTuple):
    """A second sum that the checker has expanded, and the defects that the checker found in it."""

    second_sum: SecondSum
    defects: Defects


def edges_of(board: Board, defects: Defects) -> list[str]:
    """The edges that take part, in the order of their first cells."""
    return sorted({board.label[p] for pair in defects for p in pair}, key=board.edges.__getitem__)


def _rows(defects: Defects) -> _Matrix:
    rows: _Matrix = {}
    for (p, q), value in defects.items():
        rows.setdefault(p, {})[q] = rows.setdefault(q, {})[p] = value
    return rows


def split_edges(board: Board, defects: Defects) -> list[str]:
    """The two-edges whose halves have different vectors."""
    rows = _rows(defects)
    return list(dict.fromkeys(board.label[p] for p in rows if (q := board.partner[p]) >= 0 and rows[p] != rows.get(q)))


class _Part:
    """The edges that some defects touch. A two-edge whose halves stay equal has one vector."""

    def __init__(self, board: Board, direction: Defects, clock: Clock) -> None:
        self._board, self._direction, self._clock = board, direction, clock
        self._labels, split = edges_of(board, direction), split_edges(board, direction)
        self._halves = [board.halves[label] for label in split]
        self._vectors: dict[int, tuple[int, ...]] = {p: (p,) for pair in self._halves for p in pair}
        self._whole = {
            board.edges[x][0]: board.edges[x] for x in self._labels if board.edges[x][0] not in self._vectors
        }
        self._vectors |= self._whole

    def _squares(self, step: Fraction, in_twos: bool) -> list[_Square] | None:
        """With `in_twos`, each product of two whole edges gets a square of its own, and only the rest is eliminated."""
        gram = {p: {p: Fraction(1)} for p in self._vectors}
        for p, q in self._halves:
            gram[p][q] = gram[q][p] = Fraction(1)
        squares: list[_Square] = []
        for (p, q), value in sorted(self._direction.items()):
            if in_twos and p in self._whole and q in self._whole:
                squares.append((step * abs(value), {p: Fraction(1), q: value / abs(value)}))
                gram[p][p] -= step * abs(value)
                gram[q][q] -= step * abs(value)
            elif p in gram and q in gram:
                gram[p][q] = gram[q][p] = gram[p].get(q, 0) + step * value
        rest = completed_squares(
            {p: {q: x for q, x in row.items() if x} for p, row in gram.items()}, TimedWork(self._clock)
        )
        return None if rest is None else squares + rest

    def _written(self, squares: list[_Square]) -> SecondSum:
        written = []
        for weight, factors in squares:
            terms = sorted((cell, factor) for p, factor in factors.items() for cell in self._vectors[p])
            first, scale = terms[0]
            scaled = whole({p: factor / scale for p, factor in terms})
            told = tuple((factor, self._board.cell(p)) for p, factor in scaled.items())
            written.append(WeightedSquare(weight * (scale / scaled[first]) ** 2, told))
        edges = tuple(tuple(map(self._board.cell, self._board.edges[label])) for label in self._labels)
        return SecondSum(tuple(self._labels), edges, tuple(written))

    def _at_longest_steps(self, steps: list[Fraction], in_twos: bool, count: int) -> list[SecondSum]:
        """The steps fall, and whatever one allows, a shorter one does."""
        squares = cache(lambda step: self._squares(step, in_twos))
        first = bisect_left(steps, True, key=lambda step: squares(step) is not None)
        return [self._written(found) for step in steps[first : first + count] if (found := squares(step))]

    def second_sums(self, is_sure: bool) -> list[SecondSum]:
        """A few to choose from, or for a large part the first that is found."""
        largest = max(map(abs, self._direction.values()))
        steps, is_large = [step / largest for step in _STEPS], len(self._direction) > _MOST_PAIRS_TO_CHOOSE
        found: list[SecondSum] = []
        for in_twos in (True, False):
            if not (is_large and found):
                found += self._at_longest_steps(steps, in_twos, 1 if is_large else 2)
        if is_sure and not found:
            return self._at_longest_steps([steps[-1] / 4**k for k in range(1, _MOST_QUARTERINGS)], False, 1)
        return found


def printed_length(second_sum: SecondSum) -> int:
    """About how much there is to read."""
    return sum(len(str(w)) + sum(3 + len(str(abs(x))) ** 2 for x, _ in terms) for w, terms in second_sum.squares)


class Squarer:
    """Works on the rows and columns that a direction touches, so that its copies elsewhere in the grid cost little."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._known: dict[object, Found | None] = {}

    def second_sum(self, direction: Defects, clock: Clock, is_sure: bool = False) -> Found | None:
        """A sum whose defects are a positive multiple of these. `is_sure` says that there is one, however small."""
        labels = edges_of(self._board, direction)
        cutout = Cutout(self._board, labels)
        moved = {cutout.inward(pair): value for pair, value in direction.items()}
        key = tuple(map(tuple, cutout.table)), frozenset(moved.items()), is_sure
        if key not in self._known:
            self._known[key] = _checked(cutout.table, moved, is_sure, clock)
        if (found := self._known[key]) is None:
            return None
        back = cutout.outward_cell
        edges = tuple(tuple(map(back, edge)) for edge in found.second_sum.edges)
        squares = (WeightedSquare(w, tuple((x, back(at)) for x, at in terms)) for w, terms in found.second_sum.squares)
        defects = {cutout.outward(pair): value for pair, value in found.defects.items()}
        return Found(SecondSum(tuple(labels), edges, tuple(squares)), defects)


def _checked(table: list[list[str]], direction: Defects, is_sure: bool, clock: Clock) -> Found | None:
    """Raises Unreadable if the sum is too large for the checker."""
    best = min(_Part(Board(table, {}), direction, clock).second_sums(is_sure), key=printed_length, default=None)
    if best is None:
        return None
    if any(len(str(x)) > _MOST_DIGITS for weight, terms in best.squares for x in (weight, *(x for x, _ in terms))):
        raise Unreadable("its numbers are too long")
    squares = [{"weight": str(w), "terms": [[cell, str(x), 0] for x, cell in terms]} for w, terms in best.squares]
    written = {"edges": [edge[0] for edge in best.edges], "squares": squares}
    defects = within(clock, lambda: check_second_sum(grids.Grid(table), written, direction))
    return Found(best, dict(zip(direction, defects, strict=True)))
