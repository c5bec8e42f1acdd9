"""How the assumed two-edges are resolved, so that one more can be tried without resolving them all again.

A resolution *leans on* the hole at which its path ends, and on the holes of its lemmas. The two-edges are numbered in
the order of their resolution, and a set of them is one word. In a set of cells, each cell counts modulo 64; where two
share a bit, a resolution is only looked at more often than it need be.
"""

import numpy as np

from pyzrl.discovery.core.bits import without_lowest
from pyzrl.discovery.core.judge import LEANED_ON, MET, PROVED, JudgedGrid, equate, join, reach, restart, unjoin
from pyzrl.runtime.compiled import Array, count_bits, inline, lowest_bit, unsigned

__all__ = ["Resolutions", "new_resolutions", "note_pressure", "note_resolutions", "resolves_with"]

# A cell's pressure starts at _RESTING. A resolution that leans on k holes adds _LEANING / k^2 to each.
_RESTING, _LEANING = 120, 36
_HALF, _LEMMAS, _HOLES, _WATCHERS, _ENDING_AT, _LEANING_ON = range(6)

#: A table. For each two-edge: one half, its lemmas, the holes that it leans on, and the two-edges that wait for it.
#: For each hole: the two-edges whose path ends there, and those that lean on it.
Resolutions = Array


def new_resolutions() -> Resolutions:
    return np.zeros((64, 8), np.int64)


@inline
def _was_met(grid: JudgedGrid, p: int) -> int:
    """1 if the last search met a half of the two-edge at p, else 0."""
    met: int = (grid.state[MET] >> (p & 63) | grid.state[MET] >> (grid.mate[unsigned(p)] & 63)) & 1
    return met


@inline
def _unresolve(grid: JudgedGrid, p: int) -> None:
    equate(grid, PROVED, p, p)
    equate(grid, PROVED, grid.mate[unsigned(p)], grid.mate[unsigned(p)])


@inline
def _resolves(grid: JudgedGrid, p: int) -> bool:
    restart(grid)
    grid.state[LEANED_ON] = grid.state[MET] = 0
    return reach(grid, PROVED, p, grid.mate[unsigned(p)]) == 0


@inline
def note_resolutions(grid: JudgedGrid, noted: Resolutions, halves: Array, count: int) -> None:
    """Resolve the two-edges at the first `count` of `halves`, and put those into the order of their resolution."""
    for k in range(64):
        noted[k, _ENDING_AT] = noted[k, _LEANING_ON] = 0
    for k in range(count):
        _unresolve(grid, halves[k])
    done, before = 0, -1
    while before < done < count:
        before = done
        for k in range(done, count):
            p = halves[unsigned(k)]
            if _resolves(grid, p):
                holes, lemmas = grid.state[LEANED_ON], 0
                if holes:
                    noted[unsigned(lowest_bit(holes)), _ENDING_AT] |= 1 << done
                for lemma in range(done):
                    met = _was_met(grid, noted[lemma, _HALF])
                    lemmas |= met << lemma
                    holes |= noted[lemma, _HOLES] if met else 0
                noted[done, _HALF], noted[done, _LEMMAS], noted[done, _HOLES] = p, lemmas, holes
                while holes:
                    noted[unsigned(lowest_bit(holes)), _LEANING_ON] |= 1 << done
                    holes = without_lowest(holes)
                equate(grid, PROVED, p, grid.mate[unsigned(p)])
                halves[unsigned(k)], halves[unsigned(done)] = halves[unsigned(done)], p
                done += 1


@inline
def note_pressure(noted: Resolutions, count: int, pressure: Array) -> None:
    """For each cell, a measure of how likely it is that filling it breaks a resolution."""
    for k in range(len(pressure)):  # a slice would take far longer to compile
        pressure[k] = _RESTING
    for k in range(count):
        holes = noted[k, _HOLES]
        share = _LEANING // max(1, count_bits(holes)) ** 2
        while holes:
            pressure[unsigned(lowest_bit(holes))] += share
            holes = without_lowest(holes)


@inline
def _wait_for_others(grid: JudgedGrid, noted: Resolutions, k: int, pending: int) -> bool:
    """After a search that failed: have it woken by any pending two-edge that it met. False if there is none."""
    others, waits = pending ^ 1 << k, 0
    while others:
        other = unsigned(lowest_bit(others))
        others = without_lowest(others)
        met = _was_met(grid, noted[other, _HALF])
        noted[other, _WATCHERS] |= met << k
        waits |= met
    return waits != 0


@inline
def resolves_with(grid: JudgedGrid, noted: Resolutions, count: int, p: int, q: int) -> bool:
    """Whether the noted two-edges and a new one at p, q all resolve.

    They do as soon as the broken ones do: the new one, and those whose path ended at p or q.
    """
    join(grid, p, q)
    noted[unsigned(count), _HALF] = p
    broken = noted[unsigned(p & 63), _ENDING_AT] | noted[unsigned(q & 63), _ENDING_AT] | 1 << count
    pending = ready = rest = noted[unsigned(p & 63), _LEANING_ON] | noted[unsigned(q & 63), _LEANING_ON] | 1 << count
    while rest:
        k = lowest_bit(rest)
        rest = without_lowest(rest)
        noted[unsigned(k), _WATCHERS] = 0
        _unresolve(grid, noted[unsigned(k), _HALF])
    while ready and pending & broken:
        k = lowest_bit(ready & broken or ready)
        ready ^= 1 << k
        half = noted[unsigned(k), _HALF]
        if not (broken >> k & 1 | noted[unsigned(k), _LEMMAS] & pending) or _resolves(grid, half):
            equate(grid, PROVED, half, grid.mate[unsigned(half)])
            pending ^= 1 << k
            ready |= noted[unsigned(k), _WATCHERS] & pending
        elif not _wait_for_others(grid, noted, k, pending):
            break
    rest = pending
    while rest:
        half = noted[unsigned(lowest_bit(rest)), _HALF]
        rest = without_lowest(rest)
        equate(grid, PROVED, half, grid.mate[unsigned(half)])
    unjoin(grid, p, q)
    return not pending & broken
