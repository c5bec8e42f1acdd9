"""Local search among the C4-free 0/1 matrices. It finds dense ones; it never shows that there is no denser.

A move sets an empty cell. Each C4 that this would close loses one of its other three corners. A move with no such
C4 gains a one, and a move with one keeps their number; a move with two is made only rarely. On rows of two and three
ones this is much like Stinson's hill-climbing for triple systems.
"""

from dataclasses import dataclass
from random import Random

import numpy as np

from pyzrl.runtime.compiled import Array, inline, kernel
from pyzrl.runtime.records import Record

__all__ = ["climbed"]

_NO_ROW = -1


@dataclass(frozen=True)
class _Packing(Record):
    ones: Array  # the matrix
    members: Array  # for each row: the columns of its ones, in any order
    length: Array  # how many those are
    holder: Array  # for two columns: the row that has both, or _NO_ROW
    random: Array  # one word


@inline
def _draw(packing: _Packing, below: int) -> int:
    """Marsaglia's xorshift."""
    x = packing.random[0]
    x ^= x << 13
    x ^= x >> 7 & 0x01FFFFFFFFFFFFFF
    x ^= x << 17
    packing.random[0] = x
    drawn: int = (x >> 20 & 0x7FFFFFFF) * below >> 31
    return drawn


@kernel
def _set(packing: _Packing, r: int, c: int) -> None:
    for k in range(packing.length[r]):
        d = packing.members[r, k]
        packing.holder[c, d] = packing.holder[d, c] = r
    packing.members[r, packing.length[r]] = c
    packing.length[r] += 1
    packing.ones[r, c] = 1


@kernel
def _clear(packing: _Packing, r: int, c: int) -> None:
    kept = 0
    for k in range(packing.length[r]):
        d = packing.members[r, k]
        if d != c:
            packing.holder[c, d] = packing.holder[d, c] = _NO_ROW
            packing.members[r, kept] = d
            kept += 1
    packing.length[r] = kept
    packing.ones[r, c] = 0


@kernel
def _climb(packing: _Packing, best: Array, enough: int, moves: int, rarity: int, stop: Array) -> None:
    m, n = best.shape
    count = 0
    for r in range(m):
        for c in range(n):
            if best[r, c]:
                _set(packing, r, c)
                count += 1
    most = count
    for _ in range(moves):
        if most >= enough or stop[0]:
            return
        r, c = _draw(packing, m), _draw(packing, n)
        if packing.ones[r, c]:
            continue
        closed = 0
        for k in range(packing.length[r]):
            closed += packing.holder[c, packing.members[r, k]] != _NO_ROW
        if closed > 2 or (closed == 2 and _draw(packing, rarity)):
            continue
        for k in range(packing.length[r] - 1, -1, -1):
            d = packing.members[r, k]
            other = packing.holder[c, d]
            if other != _NO_ROW:
                corner = _draw(packing, 3)
                _clear(packing, other if corner else r, c if corner == 2 else d)
        _set(packing, r, c)
        count += 1 - closed
        if count > most:
            most = count
            for s in range(m):
                for d in range(n):
                    best[s, d] = packing.ones[s, d]


def climbed(start: Array, enough: int, moves: int, rarity: int, rng: Random, stop: Array) -> Array:
    """The densest matrix on a walk from a C4-free one. The walk ends early at `enough` ones, or at `stop[0]`.

    One in `rarity` of the moves that lose a one is made.
    """
    m, n = start.shape
    packing = _Packing(
        ones=np.zeros((m, n), np.int64),
        members=np.zeros((m, n), np.int64),
        length=np.zeros(m, np.int64),
        holder=np.full((n, n), _NO_ROW, np.int64),
        random=np.array([int(rng.random() * (1 << 53)) | 1], np.int64),
    )
    best = np.array(start, np.int64, order="C")
    _climb(packing, best, enough, moves, rarity, stop)
    return best
