"""The state of an exclusion's search, and the cuts at one node: the two-edges with which the grid would be rejected."""

from typing import NamedTuple

from pyzrl.discovery.core.judge import Desk, join, part, reach, restart
from pyzrl.discovery.exclusion.lemmas import ALL_THERE, Index, missing_two_edge
from pyzrl.discovery.exclusion.resolutions import Resolutions, note_pressure, note_resolutions, resolves_with
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned

__all__ = [
    "FIRST",
    "SECOND",
    "UNCOVERED",
    "Search",
    "add",
    "apply_all_lemmas",
    "apply_lemma",
    "cut",
    "cut_impossible",
    "lemmas_with",
    "most_urgent",
    "open_with",
    "postpones_open_pairs",
    "remove",
]

UNCOVERED, FIRST, SECOND = range(3)  # the slots of a frame
_FEW_CELLS = 16


class Search(NamedTuple):
    """Free cells are numbered from 0 here, and a set of them is one word."""

    holes: int  # the most that the grid may have
    needed: int  # two-edges
    free: Array
    in_row: Array  # the occupied columns of each row
    in_column: Array  # and the other way round
    columns: int
    partners: Array  # for each depth and cell: those that are allowed
    cut: Array  # those that were cut at that depth
    used: Array  # and those of them that the proof needs
    frames: Array
    symmetries: Array  # permutations of the free cells
    usable: Array
    orbit: Array
    halves: Array  # for each depth: one cell of each assumed two-edge, in the order of their resolution
    resolutions: Resolutions
    pressure: Array  # for each depth and cell, modulo 64
    scratch: Array
    number: Array  # of each cell among the free ones
    lemmas: Index
    nodes: Array


@inline
def _toggle(d: Desk, s: Search, p: int) -> None:
    r, c = unsigned(d.row[unsigned(p)]), unsigned(d.column[unsigned(p)])
    s.in_row[r] ^= 1 << d.column[unsigned(p)]
    s.in_column[c] ^= 1 << d.row[unsigned(p)]


@inline
def add(d: Desk, s: Search, p: int, q: int) -> None:
    join(d, p, q)
    _toggle(d, s, p)
    _toggle(d, s, q)


@inline
def remove(d: Desk, s: Search, p: int, q: int) -> None:
    part(d, p, q)
    _toggle(d, s, p)
    _toggle(d, s, q)


@inline
def open_with(d: Desk, s: Search, p: int, q: int) -> int:
    """A cell that would be open with the new two-edge p, q if all two-edges were resolved; or -1.

    Only cells whose rectangles with both halves have no hole need be tried, and masks give those at once.
    """
    r, c, other_r, other_c = d.row[unsigned(p)], d.column[unsigned(p)], d.row[unsigned(q)], d.column[unsigned(q)]
    columns = s.in_row[unsigned(r)] & s.in_row[unsigned(other_r)] & ~(1 << c | 1 << other_c)
    rows = s.in_column[unsigned(c)] & s.in_column[unsigned(other_c)] & ~(1 << r | 1 << other_r)
    rest, found = rows if columns else 0, -1
    if rest:
        join(d, p, q)
        restart(d)
    while rest and found < 0:
        row = lowest_bit(rest)
        rest &= rest - 1
        candidates = s.in_row[unsigned(row)] & columns
        while candidates:
            x = row * s.columns + lowest_bit(candidates)
            candidates &= candidates - 1
            y = d.mate[unsigned(x)]
            if (y >= x) & (rows >> d.row[unsigned(y)] & columns >> d.column[unsigned(y)] & 1) and reach(d, 0, p, x):
                found = x
                break
    part(d, p, q)
    return found


@inline
def most_urgent(s: Search, depth: int, cells: int) -> int:
    """Of some free cells, the first with the fewest partners for its pressure."""
    best, best_count, best_pressure = 0, 1, 0
    while cells:
        i = lowest_bit(cells)
        cells &= cells - 1
        count = count_bits(s.partners[depth, unsigned(i)])
        pressure = s.pressure[depth, unsigned(s.free[unsigned(i)] & 63)]
        if count * best_pressure < best_count * pressure:
            best, best_count, best_pressure = i, count, pressure
    return best


@inline
def lemmas_with(d: Desk, s: Search, p: int, q: int) -> int:
    count: int = s.lemmas.length[s.lemmas.slot[min(p, q) * d.cells + max(p, q)]] if len(s.lemmas.slot) else 0
    return count


@inline
def cut(s: Search, depth: int, i: int, j: int) -> None:
    s.partners[depth, unsigned(i)] ^= 1 << j
    s.partners[depth, unsigned(j)] ^= 1 << i
    s.cut[depth, unsigned(i)] |= 1 << j
    s.cut[depth, unsigned(j)] |= 1 << i


@inline
def postpones_open_pairs(d: Desk, s: Search, depth: int) -> bool:
    """With few cells left, nine cuts in ten are for a resolution. Open pairs are then sought only before assuming."""
    return d.resolving and count_bits(s.frames[depth, UNCOVERED]) <= _FEW_CELLS


@inline
def apply_lemma(d: Desk, s: Search, depth: int, lemma: int) -> bool:
    """If the grid lacks one two-edge of the lemma, cut that. False if it lacks none."""
    missing = missing_two_edge(d, s.lemmas, lemma)
    if missing > 0:
        i, j = s.number[missing >> 8], s.number[missing & 255]
        if s.partners[depth, i] >> j & s.partners[depth, j] >> i & 1:
            cut(s, depth, i, j)
    return missing != ALL_THERE


@kernel
def apply_all_lemmas(d: Desk, s: Search, depth: int) -> bool:
    for lemma in range(len(s.lemmas.two_edges)):
        if s.lemmas.two_edges[lemma, 0] and not apply_lemma(d, s, depth, lemma):
            return False
    return True


@kernel
def cut_impossible(d: Desk, s: Search, depth: int) -> None:
    """Cut the two-edges that have become impossible, until too many cells are without a partner."""
    partners, rest, spare = s.partners[depth], s.frames[depth, UNCOVERED], s.holes
    postponed = postpones_open_pairs(d, s, depth)
    if d.resolving:
        note_resolutions(d, s.resolutions, s.halves[depth], depth)
    note_pressure(s.resolutions, depth, s.pressure[depth])
    while rest and spare >= 0:
        i = most_urgent(s, depth, rest)
        rest ^= 1 << i
        others = partners[i] & rest
        while others:
            j = lowest_bit(others)
            others &= others - 1
            p, q = s.free[unsigned(i)], s.free[unsigned(j)]
            unresolved = d.resolving and not resolves_with(d, s.resolutions, depth, p, q)
            if unresolved or (not postponed and open_with(d, s, p, q) >= 0):
                cut(s, depth, i, j)
        spare -= partners[i] == 0
