"""The state of an exclusion's search, and the cuts at one node: the two-edges with which the grid would be rejected."""

from dataclasses import dataclass

from pyzrl.discovery.core.bits import without_lowest
from pyzrl.discovery.core.judge import ASSUMED, JudgedGrid, join, reach, restart, unjoin
from pyzrl.discovery.exclusion.lemmas import ALL_THERE, KEY, LEMMA, NEXT, Index, key_at, missing_two_edge
from pyzrl.discovery.exclusion.resolutions import Resolutions, note_pressure, note_resolutions, resolves_with
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned
from pyzrl.runtime.records import Record

__all__ = [
    "FIRST",
    "NO_LEMMA",
    "SECOND",
    "UNCOVERED",
    "ExclusionState",
    "add",
    "apply_all_lemmas",
    "apply_lemmas",
    "cut",
    "cut_impossible",
    "most_urgent",
    "open_with",
    "postpones_open_pairs",
    "remove",
]

UNCOVERED, FIRST, SECOND = range(3)  # the slots of a frame
NO_LEMMA = -1
_FEW_CELLS = 16


@dataclass(frozen=True)
class ExclusionState(Record):
    """Free cells are numbered from 0 here, and a set of them is one word."""

    holes: int  # the most that the grid may have
    needed: int  # two-edges
    free: Array  # the cell that each number stands for
    in_row: Array  # the occupied columns of each row
    in_column: Array  # and the other way round
    columns: int
    partners: Array  # for each depth and cell: those that are allowed
    cut: Array  # those that were cut at that depth
    used: Array  # and those of them that the proof needs
    blamed: Array  # for two cells whose two-edge is cut: the lemma that cut it, or NO_LEMMA
    frames: Array  # for each depth: the cells in no two-edge, and the halves of the one assumed next
    symmetries: Array  # permutations of the free cells
    usable: Array  # scratch: those that keep the assumed two-edges
    orbit: Array  # scratch: the images of a forbidden two-edge, each as i << 6 | j
    halves: Array  # for each depth: one cell of each assumed two-edge, in the order of their resolution
    resolutions: Resolutions
    pressure: Array  # for each depth and cell, modulo 64
    scratch: Array  # for what `resolve` reports and nobody reads
    number: Array  # of each cell among the free ones
    lemmas: Index  # sets of two-edges that are known to be reducible
    nodes: Array  # one number: the nodes visited so far


@inline
def _toggle(grid: JudgedGrid, search: ExclusionState, p: int) -> None:
    r, c = unsigned(grid.row[unsigned(p)]), unsigned(grid.column[unsigned(p)])
    search.in_row[r] ^= 1 << grid.column[unsigned(p)]
    search.in_column[c] ^= 1 << grid.row[unsigned(p)]


@inline
def add(grid: JudgedGrid, search: ExclusionState, p: int, q: int) -> None:
    join(grid, p, q)
    _toggle(grid, search, p)
    _toggle(grid, search, q)


@inline
def remove(grid: JudgedGrid, search: ExclusionState, p: int, q: int) -> None:
    unjoin(grid, p, q)
    _toggle(grid, search, p)
    _toggle(grid, search, q)


@inline
def open_with(grid: JudgedGrid, search: ExclusionState, p: int, q: int) -> int:
    """A cell that would be open with the new two-edge p, q if all two-edges were resolved; or -1.

    Only cells whose rectangles with both halves have no hole need be tried, and masks give those at once.
    """
    r, c, other_r, other_c = (
        grid.row[unsigned(p)],
        grid.column[unsigned(p)],
        grid.row[unsigned(q)],
        grid.column[unsigned(q)],
    )
    columns = search.in_row[unsigned(r)] & search.in_row[unsigned(other_r)] & ~(1 << c | 1 << other_c)
    rows = search.in_column[unsigned(c)] & search.in_column[unsigned(other_c)] & ~(1 << r | 1 << other_r)
    rest, found = rows if columns else 0, -1
    if rest:
        join(grid, p, q)
        restart(grid)
    while rest and found < 0:
        row = lowest_bit(rest)
        rest = without_lowest(rest)
        candidates = search.in_row[unsigned(row)] & columns
        while candidates:
            x = row * search.columns + lowest_bit(candidates)
            candidates = without_lowest(candidates)
            y = grid.mate[unsigned(x)]
            if (y >= x) & (rows >> grid.row[unsigned(y)] & columns >> grid.column[unsigned(y)] & 1) and reach(
                grid, ASSUMED, p, x
            ):
                found = x
                break
    unjoin(grid, p, q)
    return found


@inline
def most_urgent(search: ExclusionState, depth: int, cells: int) -> int:
    """Of some free cells, the first with the fewest partners for its pressure."""
    best, best_count, best_pressure = 0, 1, 0
    while cells:
        i = lowest_bit(cells)
        cells = without_lowest(cells)
        count = count_bits(search.partners[depth, unsigned(i)])
        pressure = search.pressure[depth, unsigned(search.free[unsigned(i)] & 63)]
        if count * best_pressure < best_count * pressure:
            best, best_count, best_pressure = i, count, pressure
    return best


@inline
def cut(search: ExclusionState, depth: int, i: int, j: int, lemma: int) -> None:
    search.blamed[unsigned(i), unsigned(j)] = search.blamed[unsigned(j), unsigned(i)] = lemma
    search.partners[depth, unsigned(i)] ^= 1 << j
    search.partners[depth, unsigned(j)] ^= 1 << i
    search.cut[depth, unsigned(i)] |= 1 << j
    search.cut[depth, unsigned(j)] |= 1 << i


@inline
def postpones_open_pairs(grid: JudgedGrid, search: ExclusionState, depth: int) -> bool:
    """With few cells left, nine cuts in ten are for a resolution. Open pairs are then sought only before assuming."""
    return grid.resolving and count_bits(search.frames[depth, UNCOVERED]) <= _FEW_CELLS


@kernel
def _apply_lemma(grid: JudgedGrid, search: ExclusionState, depth: int, lemma: int) -> bool:
    """If the grid lacks one two-edge of the lemma, cut that. False if it lacks none."""
    missing = missing_two_edge(grid, search.lemmas, lemma)
    if missing > 0:
        i, j = search.number[unsigned(missing >> 8)], search.number[unsigned(missing & 255)]
        if search.partners[depth, i] >> j & search.partners[depth, j] >> i & 1:
            cut(search, depth, i, j, lemma)
    return missing != ALL_THERE


@inline
def _apply_filed(grid: JudgedGrid, search: ExclusionState, depth: int, key: int) -> bool:
    """The same for each lemma that is filed under this key."""
    entries, possible = search.lemmas.entries, True
    entry = search.lemmas.buckets[unsigned(key & (len(search.lemmas.buckets) - 1))]
    while entry:
        if entries[unsigned(entry), KEY] == key:
            possible &= _apply_lemma(grid, search, depth, entries[unsigned(entry), LEMMA])
        entry = entries[unsigned(entry), NEXT]
    return possible


@kernel
def apply_lemmas(grid: JudgedGrid, search: ExclusionState, depth: int, first: int) -> bool:
    """The same for each set of up to four two-edges below the root that starts with `halves[depth, first]`."""
    index, halves = search.lemmas, search.halves[depth]
    end = depth - index.top  # the latest two-edge is the first of `halves`, for none is resolved here
    one = key_at(grid, index, halves[first])
    possible = _apply_filed(grid, search, depth, one)
    for second in range(first + 1, end):
        two = one ^ key_at(grid, index, halves[second])
        possible &= _apply_filed(grid, search, depth, two)
        for third in range(second + 1, end):
            three = two ^ key_at(grid, index, halves[third])
            possible &= _apply_filed(grid, search, depth, three)
            for fourth in range(third + 1, end):
                possible &= _apply_filed(grid, search, depth, three ^ key_at(grid, index, halves[fourth]))
    return possible


@kernel
def apply_all_lemmas(grid: JudgedGrid, search: ExclusionState, depth: int) -> bool:
    possible = _apply_filed(grid, search, depth, 0)
    for first in range(depth - search.lemmas.top):
        possible &= apply_lemmas(grid, search, depth, first)
    return possible


@kernel
def cut_impossible(grid: JudgedGrid, search: ExclusionState, depth: int) -> None:
    """Cut the two-edges that have become impossible, until too many cells are without a partner."""
    partners, rest, spare = search.partners[depth], search.frames[depth, UNCOVERED], search.holes
    postponed = postpones_open_pairs(grid, search, depth)
    if grid.resolving:
        note_resolutions(grid, search.resolutions, search.halves[depth], depth)
    note_pressure(search.resolutions, depth, search.pressure[depth])
    while rest and spare >= 0:
        i = most_urgent(search, depth, rest)
        rest ^= 1 << i
        others = partners[i] & rest
        while others:
            j = lowest_bit(others)
            others = without_lowest(others)
            p, q = search.free[unsigned(i)], search.free[unsigned(j)]
            unresolved = grid.resolving and not resolves_with(grid, search.resolutions, depth, p, q)
            if unresolved or (not postponed and open_with(grid, search, p, q) >= 0):
                cut(search, depth, i, j, NO_LEMMA)
        if partners[i] == 0:
            spare -= 1
