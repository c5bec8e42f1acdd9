"""Build a first pairing for annealing, in which most two-edges are resolved by construction.

The proof of a resolution goes from a pair to its companion, and may replace either cell or both by the other half of
a resolved two-edge. If a fraction x of the cells lie on resolved two-edges, one step therefore leads to 2x + x^2 new
pairs on average. That exceeds 1 from x = 0.42 on, and then almost every other two-edge is resolved too. So more than
that fraction is resolved by construction ("planted"). It is put at random places, which also leaves few pairs open.
"""

from collections.abc import Iterable, Iterator, Sequence
from random import Random

from pyzrl.model.board import Pair
from pyzrl.model.grid import Grid, board_of

__all__ = ["planted"]

_TRIES = 30  # partners that are tried for one cell


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


class _Planter:
    def __init__(self, start: Grid, wanted: int, rng: Random) -> None:
        self.n, self.wanted, self.rng = start.columns, wanted, rng
        self.pairs: list[Pair] = []
        board = board_of(start)
        self.empty = {p for p, label in enumerate(board.label) if not label}
        self.ones_in_row, self.ones_in_column = [0] * start.rows, [0] * start.columns  # as sets of bits
        for p, *other in board.edges.values():
            if not other:
                self.ones_in_row[p // self.n] |= 1 << p % self.n
                self.ones_in_column[p % self.n] |= 1 << p // self.n
        self.rows = [range(r * self.n, (r + 1) * self.n) for r in range(start.rows)]
        self.columns = [range(c, start.rows * self.n, self.n) for c in range(self.n)]

    @property
    def missing(self) -> int:
        return self.wanted - len(self.pairs)

    def shuffled(self, cells: Iterable[int]) -> list[int]:
        """The empty ones of these cells. Only `random()` gives the same numbers in every version of Python."""
        return sorted(sorted(self.empty.intersection(cells)), key=lambda _: self.rng.random())

    def one_of(self, cells: Sequence[int]) -> int:
        return cells[int(self.rng.random() * len(cells))]

    def companion(self, p: int, q: int) -> Pair:
        shift = q % self.n - p % self.n
        return p + shift, q - shift

    def fits(self, p: int, q: int) -> bool:
        """Whether two cells are empty, and the one-edges alone do not rule them out as a two-edge.

        They do if its companion is two one-edges, or if that is so for both its halves against some one-edge.
        """
        if p == q or p not in self.empty or q not in self.empty:
            return False
        (r, a), (s, b), ones = divmod(p, self.n), divmod(q, self.n), self.ones_in_row
        if ones[r] >> b & ones[s] >> a & 1:
            return False
        shared = ones[r] & ones[s]
        return not (shared and any(ones[t] & shared for t in _members(self.ones_in_column[a] & self.ones_in_column[b])))

    def join(self, p: int, q: int) -> None:
        self.pairs.append((p, q))
        self.empty -= {p, q}

    def plant_rectangles(self) -> None:
        """Both diagonals of a rectangle, which the rule complementary resolves."""
        for p in self.shuffled(self.empty):
            if p not in self.empty or self.missing < 2:
                continue
            for _ in range(_TRIES):
                u, v = self.one_of(self.rows[p // self.n]), self.one_of(self.columns[p % self.n])
                q = u + v - p
                if p not in (u, v) and self.fits(u, v) and self.fits(p, q):
                    self.join(p, q)
                    self.join(u, v)
                    break

    def plant_lines(self, share: float) -> None:
        """Two-edges within a row or a column, until they are that share of all."""
        for p in self.shuffled(self.empty):
            if len(self.pairs) >= share * self.wanted:
                return
            for _ in range(_TRIES):
                q = self.one_of(self.rows[p // self.n] if self.rng.random() < 0.5 else self.columns[p % self.n])
                if self.fits(p, q):
                    self.join(p, q)
                    break

    def _grow_chain(self, p: int, opposite: int) -> None:
        """The cells p and `opposite` are the companion of a resolved two-edge.

        So p is resolved with any cell in the row or column of `opposite`, and that two-edge has a companion in turn.
        """
        while self.missing and p in self.empty:
            row, column = self.rows[opposite // self.n], self.columns[opposite % self.n]
            for q in self.shuffled([*row, *column]):
                u, v = self.companion(p, q)
                if p not in (u, v) and (u in self.empty or v in self.empty) and self.fits(p, q):
                    self.join(p, q)
                    p, opposite = (u, v) if u in self.empty else (v, u)
                    break
            else:
                return

    def plant_chains(self) -> None:
        """Keep a hole. It resolves the two-edges from its row to its column, and a chain grows from each."""
        hole = self.one_of(sorted(self.empty))
        self.empty.remove(hole)
        roots = []
        for p in self.shuffled(self.rows[hole // self.n])[::2]:  # the chains start in its row and column too
            q = next((q for q in self.shuffled(self.columns[hole % self.n]) if self.fits(p, q)), None)
            if q is not None and self.missing:
                self.join(p, q)
                roots.append(p + q - hole)
        for p in roots:
            self._grow_chain(p, hole)

    def pair_the_rest(self) -> None:
        cells = self.shuffled(self.empty)
        while self.missing:
            p = cells.pop()
            last = range(len(cells) - 1, max(len(cells) - _TRIES, 0) - 1, -1)
            self.join(p, cells.pop(next((k for k in last if self.fits(p, cells[k])), -1)))


def planted(start: Grid, rules: str, two_edges: int, rng: Random) -> list[Pair]:
    """That many two-edges for the holes of a grid. Nothing is planted for rules without a closure."""
    planter = _Planter(start, two_edges, rng)
    if rules in ("rw3plus", "signed"):
        planter.plant_rectangles()
    elif rules == "rw3" and start.holes > 2 * two_edges:
        planter.plant_chains()
    elif rules == "rw3":
        planter.plant_lines(0.6)
    planter.pair_the_rest()
    return planter.pairs
