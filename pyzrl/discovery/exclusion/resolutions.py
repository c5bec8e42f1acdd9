"""How the assumed two-edges are resolved, so that one more can be tried without resolving them all again.

A resolution *leans on* the hole at which its path ends, and on the holes of its lemmas. The two-edges are numbered in
the order of their resolution, and a set of them is one word. In a set of cells, each cell counts modulo 64; where two
share a bit, a resolution is only looked at more often than it need be.
"""

import numpy as np

from pyzrl.discovery.core.judge import LEANED_ON, MET, Desk, equate, join, part, reach, restart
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
def _was_met(d: Desk, p: int) -> int:
    """1 if the last search met a half of the two-edge at p, else 0."""
    met: int = (d.state[MET] >> (p & 63) | d.state[MET] >> (d.mate[unsigned(p)] & 63)) & 1
    return met


@inline
def _unresolve(d: Desk, p: int) -> None:
    equate(d, 1, p, p)
    equate(d, 1, d.mate[unsigned(p)], d.mate[unsigned(p)])


@inline
def _resolves(d: Desk, p: int) -> bool:
    restart(d)
    d.state[LEANED_ON] = d.state[MET] = 0
    return reach(d, 1, p, d.mate[unsigned(p)]) == 0


@inline
def note_resolutions(d: Desk, r: Resolutions, halves: Array, count: int) -> None:
    """Resolve the two-edges at the first `count` of `halves`, and put those into the order of their resolution."""
    for k in range(64):
        r[k, _ENDING_AT] = r[k, _LEANING_ON] = 0
    for k in range(count):
        _unresolve(d, halves[k])
    done, before = 0, -1
    while before < done < count:
        before = done
        for k in range(done, count):
            p = halves[unsigned(k)]
            if _resolves(d, p):
                holes, lemmas = d.state[LEANED_ON], 0
                if holes:
                    r[unsigned(lowest_bit(holes)), _ENDING_AT] |= 1 << done
                for lemma in range(done):
                    met = _was_met(d, r[lemma, _HALF])
                    lemmas |= met << lemma
                    holes |= r[lemma, _HOLES] * met
                r[done, _HALF], r[done, _LEMMAS], r[done, _HOLES] = p, lemmas, holes
                while holes:
                    r[unsigned(lowest_bit(holes)), _LEANING_ON] |= 1 << done
                    holes &= holes - 1
                equate(d, 1, p, d.mate[unsigned(p)])
                halves[unsigned(k)], halves[unsigned(done)] = halves[unsigned(done)], p
                done += 1


@inline
def note_pressure(r: Resolutions, count: int, pressure: Array) -> None:
    """For each cell, a measure of how likely it is that filling it breaks a resolution."""
    pressure[:] = _RESTING
    for k in range(count):
        holes = r[k, _HOLES]
        share = _LEANING // max(1, count_bits(holes)) ** 2
        while holes:
            pressure[unsigned(lowest_bit(holes))] += share
            holes &= holes - 1


@inline
def _wait_for_others(d: Desk, r: Resolutions, k: int, pending: int) -> bool:
    """After a search that failed: have it woken by any pending two-edge that it met. False if there is none."""
    others, waits = pending ^ 1 << k, 0
    while others:
        other = unsigned(lowest_bit(others))
        others &= others - 1
        met = _was_met(d, r[other, _HALF])
        r[other, _WATCHERS] |= met << k
        waits |= met
    return waits != 0


@inline
def resolves_with(d: Desk, r: Resolutions, count: int, p: int, q: int) -> bool:
    """Whether the noted two-edges and a new one at p, q all resolve.

    They do as soon as the broken ones do: the new one, and those whose path ended at p or q.
    """
    join(d, p, q)
    r[unsigned(count), _HALF] = p
    broken = r[unsigned(p & 63), _ENDING_AT] | r[unsigned(q & 63), _ENDING_AT] | 1 << count
    pending = ready = rest = r[unsigned(p & 63), _LEANING_ON] | r[unsigned(q & 63), _LEANING_ON] | 1 << count
    while rest:
        k = lowest_bit(rest)
        rest &= rest - 1
        r[unsigned(k), _WATCHERS] = 0
        _unresolve(d, r[unsigned(k), _HALF])
    while ready and pending & broken:
        k = lowest_bit(ready & broken or ready)
        ready ^= 1 << k
        half = r[unsigned(k), _HALF]
        if not (broken >> k & 1 | r[unsigned(k), _LEMMAS] & pending) or _resolves(d, half):
            equate(d, 1, half, d.mate[unsigned(half)])
            pending ^= 1 << k
            ready |= r[unsigned(k), _WATCHERS] & pending
        elif not _wait_for_others(d, r, k, pending):
            break
    rest = pending
    while rest:
        half = r[unsigned(lowest_bit(rest)), _HALF]
        rest &= rest - 1
        equate(d, 1, half, d.mate[unsigned(half)])
    part(d, p, q)
    return not pending & broken
