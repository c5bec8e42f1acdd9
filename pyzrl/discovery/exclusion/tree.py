"""The search for one accepted grid with enough two-edges. If there is none, its transcript proves that.

Undecided cells count as holes. At each node every two-edge that is still allowed is tried, and cut if the rules would
reject the grid with it. The search then assumes one two-edge at the cell with the fewest, and when that leads nowhere
forbids it and its images under the symmetries that are left. A node is finished when more cells lack a partner than
may be holes.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.exclusion.lemmas import ALL_THERE, Index, missing_two_edge, no_lemmas
from pyzrl.discovery.exclusion.transcript import (
    CLOSE,
    OPEN,
    PROOF,
    REASONS,
    Transcript,
    closed_set,
    is_full,
    new_transcript,
    put,
    put_number,
    reason_for,
)
from pyzrl.discovery.judge import HOLE, LEANED_ON, MET, Desk, equate, join, new_desk, part, reach, resolve, restart
from pyzrl.discovery.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned

__all__ = ["FOUND", "OVERFLOW", "REFUTED", "STOPPED", "Tree"]

REFUTED, FOUND, STOPPED, OVERFLOW = range(4)
_UNCOVERED, _FIRST, _SECOND = range(3)  # the slots of a frame


class _Search(NamedTuple):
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
def _toggle(d: Desk, s: _Search, p: int) -> None:
    r, c = unsigned(d.row[unsigned(p)]), unsigned(d.column[unsigned(p)])
    s.in_row[r] ^= 1 << d.column[unsigned(p)]
    s.in_column[c] ^= 1 << d.row[unsigned(p)]


@inline
def _add(d: Desk, s: _Search, p: int, q: int) -> None:
    join(d, p, q)
    _toggle(d, s, p)
    _toggle(d, s, q)


@inline
def _remove(d: Desk, s: _Search, p: int, q: int) -> None:
    part(d, p, q)
    _toggle(d, s, p)
    _toggle(d, s, q)


@inline
def _open_with(d: Desk, s: _Search, p: int, q: int) -> int:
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
def _resolves_with(d: Desk, s: _Search, depth: int, p: int, q: int) -> bool:
    """Whether all two-edges still resolve with p, q added. Only those that lean on p or q are looked at again."""
    filled, left = 1 << (p & 63) | 1 << (q & 63), 1
    join(d, p, q)
    d.waiting[0] = p
    for level in range(depth):
        a = s.free[unsigned(s.frames[level, _FIRST])]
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
def _note_leans(d: Desk, s: _Search, depth: int) -> None:
    """Resolve the two-edges, and note for each the holes that it leans on, itself or through its lemmas."""
    for level in range(depth):
        for a in (s.free[s.frames[level, _FIRST]], s.free[s.frames[level, _SECOND]]):
            equate(d, 1, a, a)
            s.leans[a] = 0
    left, before = depth, depth + 1
    while 0 < left < before:
        before = left
        for level in range(depth):
            p, q = s.free[s.frames[level, _FIRST]], s.free[s.frames[level, _SECOND]]
            restart(d)
            d.state[LEANED_ON] = d.state[MET] = 0
            if d.twin[1, p] == p and reach(d, 1, p, q) == 0:
                leans = d.state[LEANED_ON]
                for other in range(depth):
                    a, b = s.free[s.frames[other, _FIRST]], s.free[s.frames[other, _SECOND]]
                    leans |= s.leans[a] if d.state[MET] & (1 << (a & 63) | 1 << (b & 63)) else 0
                equate(d, 1, p, q)
                s.leans[p] = s.leans[q] = leans
                left -= 1


@inline
def _lemmas_with(d: Desk, s: _Search, p: int, q: int) -> int:
    count: int = s.lemmas.length[s.lemmas.slot[min(p, q) * d.cells + max(p, q)]] if len(s.lemmas.slot) else 0
    return count


@inline
def _apply_lemma(d: Desk, s: _Search, depth: int, lemma: int) -> bool:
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
def _apply_all_lemmas(d: Desk, s: _Search, depth: int) -> bool:
    for lemma in range(len(s.lemmas.two_edges)):
        if s.lemmas.two_edges[lemma, 0] and not _apply_lemma(d, s, depth, lemma):
            return False
    return True


@kernel
def _filter(d: Desk, s: _Search, depth: int) -> None:
    """Cut the two-edges that have become impossible, until too many cells are without a partner."""
    partners, cut, uncovered = s.partners[depth], s.cut[depth], s.frames[depth, _UNCOVERED]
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
            if (d.resolving and not _resolves_with(d, s, depth, p, q)) or _open_with(d, s, p, q) >= 0:
                partners[i] ^= 1 << j
                partners[j] ^= 1 << i
                cut[i] |= 1 << j
                cut[j] |= 1 << i
        spare -= partners[i] == 0


@kernel
def _choose(s: _Search, depth: int) -> bool:
    """Put the next two-edge to assume into the frame. False if too many cells are without a partner."""
    partners, rest = s.partners[depth], s.frames[depth, _UNCOVERED]
    spare, fewest = s.holes, 64
    while rest:
        i = lowest_bit(rest)
        rest &= rest - 1
        count = count_bits(partners[unsigned(i)])
        spare -= count == 0
        if 0 < count < fewest:
            s.frames[depth, _FIRST], fewest = i, count
    if spare < 0:
        return False
    s.frames[depth, _SECOND] = lowest_bit(partners[s.frames[depth, _FIRST]])
    return True


@kernel
def _assume(d: Desk, s: _Search, depth: int, i: int, j: int) -> None:
    """Add the two-edge, and set up the node below."""
    s.frames[depth, _FIRST], s.frames[depth, _SECOND] = i, j
    p, q = s.free[i], s.free[j]
    _add(d, s, p, q)
    uncovered = s.frames[depth + 1, _UNCOVERED] = s.frames[depth, _UNCOVERED] ^ (1 << i | 1 << j)
    for k in range(len(s.free)):
        s.partners[depth + 1, k] = s.partners[depth, k] & uncovered
        s.cut[depth + 1, k] = s.used[depth + 1, k] = 0
    s.nodes[0] += 1
    for k in range(_lemmas_with(d, s, p, q)):
        _apply_lemma(d, s, depth + 1, s.lemmas.lists[s.lemmas.slot[min(p, q) * d.cells + max(p, q)], k])
    _filter(d, s, depth + 1)


@inline
def _pair_number(d: Desk, s: _Search, i: int, j: int) -> int:
    number: int = s.free[min(i, j)] * d.cells + s.free[max(i, j)]
    return number


@inline
def _keeps_assumptions(d: Desk, s: _Search, depth: int, symmetry: Array) -> bool:
    for level in range(depth):
        i, j = symmetry[s.frames[level, _FIRST]], symmetry[s.frames[level, _SECOND]]
        if d.mate[unsigned(s.free[unsigned(i)])] != s.free[unsigned(j)]:
            return False
    return True


@kernel
def _forbid(d: Desk, s: _Search, w: Transcript, depth: int) -> None:
    """Take back the frame's two-edge, and forbid its whole orbit."""
    partners, i, j = s.partners[depth], s.frames[depth, _FIRST], s.frames[depth, _SECOND]
    _remove(d, s, s.free[i], s.free[j])
    partners[i] &= ~(1 << j)
    partners[j] &= ~(1 << i)
    usable = 0
    for k in range(len(s.symmetries)):
        if _keeps_assumptions(d, s, depth, s.symmetries[k]):
            s.usable[usable] = k
            usable += 1
    s.orbit[0], head, tail = i << 6 | j, 0, 1
    while head < tail:
        i, j = s.orbit[head] >> 6, s.orbit[head] & 63
        head += 1
        for k in range(usable):
            a, b = s.symmetries[s.usable[k], i], s.symmetries[s.usable[k], j]
            if partners[a] >> b & 1:
                partners[a] ^= 1 << b
                partners[b] ^= 1 << a
                s.orbit[tail] = a << 6 | b
                tail += 1
                if w.wanted:
                    put(w, PROOF, OPEN)
                    put_number(w, PROOF, _pair_number(d, s, i, j))
                    put_number(w, PROOF, s.usable[k])
                    put(w, PROOF, CLOSE)


@kernel
def _reason(d: Desk, s: _Search, w: Transcript, depth: int, p: int, q: int) -> int:
    """Why the grid is rejected with the two-edge p, q: the number of a reason, or -1 - k for the lemma k."""
    for k in range(_lemmas_with(d, s, p, q)):
        lemma: int = s.lemmas.lists[s.lemmas.slot[min(p, q) * d.cells + max(p, q)], k]
        if missing_two_edge(d, s.lemmas, lemma) > 0:
            return -1 - lemma
    x = _open_with(d, s, p, q)
    join(d, p, q)
    if x >= 0:
        touched = closed_set(d, w, 0, p, x)
    else:
        resolve(d, s.free, 0, s.scratch)
        # The new two-edge may be resolved, and have filled a hole that another needs.
        start = p
        for level in range(depth if d.twin[1, p] != p else 0):
            a = s.free[s.frames[level, _FIRST]]
            start = a if d.twin[1, a] == a else start
        touched = closed_set(d, w, 1, start, d.mate[start])
    part(d, p, q)
    return reason_for(d, w, touched)


@kernel
def _write_cuts(d: Desk, s: _Search, w: Transcript, depth: int, top: int) -> None:
    """End a finished node with the cuts that were made at it and are needed, there or below."""
    put(w, PROOF, CLOSE)
    put(w, PROOF, OPEN)
    uncovered = s.frames[depth, _UNCOVERED]
    wanted = s.holes + 1
    for i in range(len(s.free)):
        if wanted and uncovered >> i & 1 and s.partners[depth, i] == 0:
            wanted -= 1
            for level in range(top, depth + 1):
                s.used[level, i] |= s.cut[level, i] & uncovered
    for i in range(len(s.free)):
        others = s.used[depth, i]
        while others:
            j = lowest_bit(others)
            others &= others - 1
            if i < j or not s.used[depth, j] >> i & 1:
                put_number(w, PROOF, _reason(d, s, w, depth, s.free[i], s.free[j]))
    put(w, PROOF, CLOSE)
    put(w, PROOF, CLOSE)


@kernel
def _exhaust(d: Desk, s: _Search, w: Transcript, top: int, stop: Array) -> int:
    depth, entered = top, True
    while not stop[0]:
        if w.wanted and is_full(w):
            return OVERFLOW
        if entered and depth == s.needed:
            return FOUND
        if entered and w.wanted:
            put(w, PROOF, OPEN)
            put(w, PROOF, OPEN)
        entered = _choose(s, depth)
        if entered:
            if w.wanted:
                put(w, PROOF, OPEN)
                put_number(w, PROOF, _pair_number(d, s, s.frames[depth, _FIRST], s.frames[depth, _SECOND]))
            _assume(d, s, depth, s.frames[depth, _FIRST], s.frames[depth, _SECOND])
            depth += 1
            continue
        if w.wanted:
            _write_cuts(d, s, w, depth, top)
        if depth == top:
            return REFUTED
        depth -= 1
        if w.wanted:
            put(w, PROOF, CLOSE)
        _forbid(d, s, w, depth)
    return STOPPED


@kernel
def _probe(d: Desk, s: _Search, w: Transcript, top: int, draws: Array) -> float:
    """Knuth's estimate of the nodes below `top`, from one random walk down. It spoils the node at `top`."""
    depth, weight, nodes = top, 1.0, 1.0
    while depth < s.needed:
        for k in range(len(s.free)):
            s.partners[-1, k] = s.partners[depth, k]
        children = 0
        while _choose(s, depth):
            _add(d, s, s.free[s.frames[depth, _FIRST]], s.free[s.frames[depth, _SECOND]])
            _forbid(d, s, w, depth)
            children += 1
        if children == 0:
            break
        for k in range(len(s.free)):
            s.partners[depth, k] = s.partners[-1, k]
        for _ in range(int(draws[depth] * children)):
            _choose(s, depth)
            _add(d, s, s.free[s.frames[depth, _FIRST]], s.free[s.frames[depth, _SECOND]])
            _forbid(d, s, w, depth)
        _choose(s, depth)
        _assume(d, s, depth, s.frames[depth, _FIRST], s.frames[depth, _SECOND])
        depth, weight = depth + 1, weight * children
        nodes += weight
    for level in range(top, depth):
        _remove(d, s, s.free[s.frames[level, _FIRST]], s.free[s.frames[level, _SECOND]])
    return nodes


class Tree:
    """All grids on a skeleton that have the `assumed` two-edges, none of the `forbidden`, and `needed` in all.

    Each assumed two-edge must have been allowed at its turn, though a lemma that was learnt since may rule it out.
    `symmetries` are permutations of the cells.
    """

    def __init__(
        self,
        skeleton: Skeleton,
        rules: str,
        needed: int,
        assumed: Sequence[Pair],
        forbidden: Iterable[Pair],
        symmetries: Sequence[Sequence[int]],
        transcribe: bool = False,
        lemmas: Index | None = None,
    ) -> None:
        free, n = skeleton.free, skeleton.columns
        size, self._top, self._desk = len(free), len(assumed), new_desk(skeleton, rules)
        number = np.full(self._desk.cells, -1, np.int64)
        number[free] = range(size)
        partners, cut, used = (np.zeros((size + 3, size), np.int64) for _ in range(3))
        self._search = s = _Search(
            holes=size - 2 * needed,
            needed=needed,
            free=np.array(free, np.int64),
            in_row=np.array([sum(1 << c for c in row) for row in skeleton.rows], np.int64),
            in_column=np.array(
                [sum(1 << r for r, row in enumerate(skeleton.rows) if c in row) for c in range(n)], np.int64
            ),
            columns=n,
            partners=partners,
            cut=cut,
            used=used,
            frames=np.zeros((size + 2, 3), np.int64),
            symmetries=np.ascontiguousarray(number[np.array(symmetries, np.int64).reshape(-1, len(number))[:, free]]),
            usable=np.zeros(len(symmetries), np.int64),
            orbit=np.zeros(size * size, np.int64),
            leans=np.zeros(len(number), np.int64),
            scratch=np.zeros(len(number), np.int64),
            number=number,
            lemmas=lemmas or no_lemmas(),
            nodes=np.zeros(1, np.int64),
        )
        self._transcript = new_transcript(len(number), transcribe)
        uncovered = (1 << size) - 1
        for level, (p, q) in enumerate(assumed):
            s.frames[level, _FIRST], s.frames[level, _SECOND] = number[p], number[q]
            uncovered ^= 1 << int(number[p]) | 1 << int(number[q])
            _add(self._desk, s, p, q)
        allowed = [uncovered & ~(1 << i) for i in range(size)]
        for i, j in (number[list(pair)].tolist() for pair in forbidden):
            allowed[i] &= ~(1 << j)
            allowed[j] &= ~(1 << i)
        partners[self._top], s.frames[self._top, _UNCOVERED] = allowed, uncovered
        self._possible = _apply_all_lemmas(self._desk, s, self._top)
        _filter(self._desk, s, self._top)

    @property
    def nodes(self) -> int:
        return int(self._search.nodes[0])

    def next_two_edge(self) -> Pair | None:
        """What the search would assume first; None if the root is finished, or has all its two-edges."""
        s = self._search
        if not self._possible or self._top == s.needed or not _choose(s, self._top):
            return None
        p, q = sorted(s.free[s.frames[self._top, [_FIRST, _SECOND]]].tolist())
        return p, q

    def estimate(self, draws: Array) -> float:
        """The mean of Knuth's estimates of the nodes, one for each row of random numbers below 1."""
        root, total = self._search.partners[self._top].copy(), 0.0
        for row in draws:
            total += _probe(self._desk, self._search, self._transcript, self._top, row)
            self._search.partners[self._top] = root
        return total / len(draws)

    def exhaust(self, stop: Array) -> int:
        """REFUTED or FOUND; STOPPED if `stop[0]` was set; OVERFLOW if the transcript is too long for one line."""
        return _exhaust(self._desk, self._search, self._transcript, self._top, stop) if self._possible else REFUTED

    def two_edges(self) -> list[Pair]:
        """Of the grid that was found."""
        return [(p, q) for p, q in enumerate(self._desk.mate.tolist()) if q != HOLE and p < q]

    def line(self) -> bytes:
        """The certificate's line for a tree that is refuted."""
        proof, reasons = (self._transcript.text[k, : self._transcript.state[k]].tobytes() for k in (PROOF, REASONS))
        return b'{"proof":%s,"reasons":[%s]}\n' % (proof, reasons)
