"""The state of an exclusion's search, and the cuts at one node: the two-edges with which the grid would be rejected."""

from typing import NamedTuple

from pyzrl.discovery.exclusion.lemmas import ALL_THERE, Index, missing_two_edge
from pyzrl.discovery.judge import LEANED_ON, MET, Desk, equate, join, part, reach, restart
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned

__all__ = [
    "FIRST",
    "SECOND",
    "UNCOVERED",
    "Search",
    "add",
    "apply_all_lemmas",
    "apply_lemma",
    "cut_impossible",
    "lemmas_with",
    "open_with",
    "remove",
]

UNCOVERED, FIRST, SECOND = range(3)  # the slots of a frame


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
    leans: Array  # for each half of an assumed two-edge: the holes that its resolution needs, modulo 64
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
def _resolves_with(d: Desk, s: Search, depth: int, p: int, q: int) -> bool:
    """Whether all two-edges still resolve with p, q added. Only those that lean on p or q are looked at again."""
    filled, left = 1 << (p & 63) | 1 << (q & 63), 1
    join(d, p, q)
    d.waiting[0] = p
    for level in range(depth):
        a = s.free[unsigned(s.frames[level, FIRST])]
        d.waiting[unsigned(left)] = a
        left += s.leans[unsigned(a)] & filled != 0
    affected = left
    for k in range(left):
        a = d.waiting[unsigned(k)]
        equate(d, 1, a, a)
        equate(d, 1, d.mate[unsigned(a)], d.mate[unsigned(a)])
    k, failures = left - 1, 0
    while failures < left:
        a = d.waiting[unsigned(k)]
        restart(d)
        failures += 1
        if reach(d, 1, a, d.mate[unsigned(a)]) == 0:
            equate(d, 1, a, d.mate[unsigned(a)])
            left, failures = left - 1, 0
            d.waiting[unsigned(k)], d.waiting[unsigned(left)] = d.waiting[unsigned(left)], a
        k = k - 1 if k else left - 1
    for k in range(affected if left else 0):
        a = d.waiting[unsigned(k)]
        equate(d, 1, a, d.mate[unsigned(a)])
    part(d, p, q)
    return left == 0


@kernel
def _note_leans(d: Desk, s: Search, depth: int) -> None:
    """Resolve the two-edges, and note for each the holes that it leans on, itself or through its lemmas."""
    for level in range(depth):
        for a in (s.free[s.frames[level, FIRST]], s.free[s.frames[level, SECOND]]):
            equate(d, 1, a, a)
            s.leans[a] = 0
    left, before = depth, depth + 1
    while 0 < left < before:
        before = left
        for level in range(depth):
            p, q = s.free[s.frames[level, FIRST]], s.free[s.frames[level, SECOND]]
            restart(d)
            d.state[LEANED_ON] = d.state[MET] = 0
            if d.twin[1, p] == p and reach(d, 1, p, q) == 0:
                leans = d.state[LEANED_ON]
                for other in range(depth):
                    a, b = s.free[s.frames[other, FIRST]], s.free[s.frames[other, SECOND]]
                    leans |= s.leans[a] if d.state[MET] & (1 << (a & 63) | 1 << (b & 63)) else 0
                equate(d, 1, p, q)
                s.leans[p] = s.leans[q] = leans
                left -= 1


@inline
def lemmas_with(d: Desk, s: Search, p: int, q: int) -> int:
    count: int = s.lemmas.length[s.lemmas.slot[min(p, q) * d.cells + max(p, q)]] if len(s.lemmas.slot) else 0
    return count


@inline
def apply_lemma(d: Desk, s: Search, depth: int, lemma: int) -> bool:
    """If the grid lacks one two-edge of the lemma, cut that. False if it lacks none."""
    missing = missing_two_edge(d, s.lemmas, lemma)
    if missing > 0:
        i, j = s.number[missing >> 8], s.number[missing & 255]
        if s.partners[depth, i] >> j & s.partners[depth, j] >> i & 1:
            s.partners[depth, i] ^= 1 << j
            s.partners[depth, j] ^= 1 << i
            s.cut[depth, i] |= 1 << j
            s.cut[depth, j] |= 1 << i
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
    partners, cut, uncovered = s.partners[depth], s.cut[depth], s.frames[depth, UNCOVERED]
    rest, spare = uncovered, s.holes
    if d.resolving:
        _note_leans(d, s, depth)
    while rest and spare >= 0:
        i, others, least = 0, rest, 64
        while others:  # the cell that is nearest to having no partner goes first
            j = lowest_bit(others)
            others &= others - 1
            count = count_bits(partners[unsigned(j)])
            i, least = j if count < least else i, min(count, least)
        rest ^= 1 << i
        others = partners[i] & rest
        while others:
            j = lowest_bit(others)
            others &= others - 1
            p, q = s.free[unsigned(i)], s.free[unsigned(j)]
            if (d.resolving and not _resolves_with(d, s, depth, p, q)) or open_with(d, s, p, q) >= 0:
                partners[i] ^= 1 << j
                partners[j] ^= 1 << i
                cut[i] |= 1 << j
                cut[j] |= 1 << i
        spare -= partners[i] == 0
