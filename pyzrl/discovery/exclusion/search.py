"""The search for one accepted grid with enough two-edges. If there is none, its transcript proves that.

Undecided cells count as holes. At each node every two-edge that is still allowed is tried, and cut if the rules would
reject the grid with it. The search then assumes one two-edge at a cell with few, and when that leads nowhere
forbids it and its images under the symmetries that are left. A node is finished when more cells lack a partner than
may be holes.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from pyzrl.discovery.core.judge import HOLE, Desk, join, new_desk, part, resolve
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.exclusion.cuts import (
    FIRST,
    SECOND,
    UNCOVERED,
    Search,
    add,
    apply_all_lemmas,
    apply_lemma,
    cut,
    cut_impossible,
    lemmas_with,
    most_urgent,
    open_with,
    postpones_open_pairs,
    remove,
)
from pyzrl.discovery.exclusion.lemmas import Index, missing_two_edge, no_lemmas
from pyzrl.discovery.exclusion.resolutions import new_resolutions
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
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned

__all__ = ["FOUND", "OVERFLOW", "REFUTED", "STOPPED", "Tree"]

REFUTED, FOUND, STOPPED, OVERFLOW = range(4)


@inline
def _without_partner(s: Search, depth: int) -> int:
    rest, alone = s.frames[depth, UNCOVERED], 0
    while rest:
        i = lowest_bit(rest)
        rest &= rest - 1
        alone |= (s.partners[depth, unsigned(i)] == 0) << i
    return alone


@kernel
def _choose(d: Desk, s: Search, depth: int) -> bool:
    """Put the next two-edge to assume into the frame. False if too many cells are without a partner."""
    while True:
        alone = _without_partner(s, depth)
        if count_bits(alone) > s.holes:
            return False
        i = most_urgent(s, depth, s.frames[depth, UNCOVERED] ^ alone)
        j = lowest_bit(s.partners[depth, i])
        if not postpones_open_pairs(d, s, depth) or open_with(d, s, s.free[i], s.free[j]) < 0:
            s.frames[depth, FIRST], s.frames[depth, SECOND] = i, j
            return True
        cut(s, depth, i, j)


@kernel
def _assume(d: Desk, s: Search, depth: int, i: int, j: int) -> None:
    """Add the two-edge, and set up the node below."""
    s.frames[depth, FIRST], s.frames[depth, SECOND] = i, j
    p, q = s.free[i], s.free[j]
    add(d, s, p, q)
    uncovered = s.frames[depth + 1, UNCOVERED] = s.frames[depth, UNCOVERED] ^ (1 << i | 1 << j)
    for k in range(len(s.free)):
        s.partners[depth + 1, k] = s.partners[depth, k] & uncovered
        s.cut[depth + 1, k] = s.used[depth + 1, k] = 0
    s.halves[depth + 1, 0] = p
    for k in range(depth):
        s.halves[depth + 1, k + 1] = s.halves[depth, k]
    s.nodes[0] += 1
    for k in range(lemmas_with(d, s, p, q)):
        apply_lemma(d, s, depth + 1, s.lemmas.lists[s.lemmas.slot[min(p, q) * d.cells + max(p, q)], k])
    cut_impossible(d, s, depth + 1)


@inline
def _pair_number(d: Desk, s: Search, i: int, j: int) -> int:
    number: int = s.free[min(i, j)] * d.cells + s.free[max(i, j)]
    return number


@inline
def _keeps_assumptions(d: Desk, s: Search, depth: int, symmetry: Array) -> bool:
    for level in range(depth):
        i, j = symmetry[s.frames[level, FIRST]], symmetry[s.frames[level, SECOND]]
        if d.mate[unsigned(s.free[unsigned(i)])] != s.free[unsigned(j)]:
            return False
    return True


@kernel
def _forbid(d: Desk, s: Search, w: Transcript, depth: int) -> None:
    """Take back the frame's two-edge, and forbid its whole orbit."""
    partners, i, j = s.partners[depth], s.frames[depth, FIRST], s.frames[depth, SECOND]
    remove(d, s, s.free[i], s.free[j])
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
def _reason(d: Desk, s: Search, w: Transcript, depth: int, p: int, q: int) -> int:
    """Why the grid is rejected with the two-edge p, q: the number of a reason, or -1 - k for the lemma k."""
    for k in range(lemmas_with(d, s, p, q)):
        lemma: int = s.lemmas.lists[s.lemmas.slot[min(p, q) * d.cells + max(p, q)], k]
        if missing_two_edge(d, s.lemmas, lemma) > 0:
            return -1 - lemma
    x = open_with(d, s, p, q)
    join(d, p, q)
    if x >= 0:
        touched = closed_set(d, w, 0, p, x)
    else:
        resolve(d, s.free, 0, s.scratch)
        # The new two-edge may be resolved, and have filled a hole that another needs.
        start = p
        for level in range(depth if d.twin[1, p] != p else 0):
            a = s.free[s.frames[level, FIRST]]
            start = a if d.twin[1, a] == a else start
        touched = closed_set(d, w, 1, start, d.mate[start])
    part(d, p, q)
    return reason_for(d, w, touched)


@kernel
def _write_cuts(d: Desk, s: Search, w: Transcript, depth: int, top: int) -> None:
    """End a finished node with the cuts that were made at it and are needed, there or below."""
    put(w, PROOF, CLOSE)
    put(w, PROOF, OPEN)
    uncovered = s.frames[depth, UNCOVERED]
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
def _exhaust(d: Desk, s: Search, w: Transcript, top: int, stop: Array) -> int:
    depth, entered = top, True
    while not stop[0]:
        if w.wanted and is_full(w):
            return OVERFLOW
        if entered and depth == s.needed:
            return FOUND
        if entered and w.wanted:
            put(w, PROOF, OPEN)
            put(w, PROOF, OPEN)
        entered = _choose(d, s, depth)
        if entered:
            if w.wanted:
                put(w, PROOF, OPEN)
                put_number(w, PROOF, _pair_number(d, s, s.frames[depth, FIRST], s.frames[depth, SECOND]))
            _assume(d, s, depth, s.frames[depth, FIRST], s.frames[depth, SECOND])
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
def _probe(d: Desk, s: Search, w: Transcript, top: int, draws: Array) -> float:
    """Knuth's estimate of the nodes below `top`, from one random walk down. It spoils the node at `top`."""
    depth, weight, nodes = top, 1.0, 1.0
    while depth < s.needed:
        for k in range(len(s.free)):
            s.partners[-1, k] = s.partners[depth, k]
        children = 0
        while _choose(d, s, depth):
            add(d, s, s.free[s.frames[depth, FIRST]], s.free[s.frames[depth, SECOND]])
            _forbid(d, s, w, depth)
            children += 1
        if children == 0:
            break
        for k in range(len(s.free)):
            s.partners[depth, k] = s.partners[-1, k]
        for _ in range(int(draws[depth] * children)):
            _choose(d, s, depth)
            add(d, s, s.free[s.frames[depth, FIRST]], s.free[s.frames[depth, SECOND]])
            _forbid(d, s, w, depth)
        _choose(d, s, depth)
        _assume(d, s, depth, s.frames[depth, FIRST], s.frames[depth, SECOND])
        depth, weight = depth + 1, weight * children
        nodes += weight
    for level in range(top, depth):
        remove(d, s, s.free[s.frames[level, FIRST]], s.free[s.frames[level, SECOND]])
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
        partners, cuts, used = (np.zeros((size + 3, size), np.int64) for _ in range(3))
        self._search = s = Search(
            holes=size - 2 * needed,
            needed=needed,
            free=np.array(free, np.int64),
            in_row=np.array([sum(1 << c for c in row) for row in skeleton.rows], np.int64),
            in_column=np.array(
                [sum(1 << r for r, row in enumerate(skeleton.rows) if c in row) for c in range(n)], np.int64
            ),
            columns=n,
            partners=partners,
            cut=cuts,
            used=used,
            frames=np.zeros((size + 2, 3), np.int64),
            symmetries=np.ascontiguousarray(number[np.array(symmetries, np.int64).reshape(-1, len(number))[:, free]]),
            usable=np.zeros(len(symmetries), np.int64),
            orbit=np.zeros(size * size, np.int64),
            halves=np.zeros((size + 1, size), np.int64),
            resolutions=new_resolutions(),
            pressure=np.zeros((size + 1, 64), np.int64),
            scratch=np.zeros(len(number), np.int64),
            number=number,
            lemmas=lemmas or no_lemmas(),
            nodes=np.zeros(1, np.int64),
        )
        self._transcript = new_transcript(len(number), transcribe)
        uncovered = (1 << size) - 1
        for level, (p, q) in enumerate(assumed):
            s.frames[level, FIRST], s.frames[level, SECOND] = number[p], number[q]
            uncovered ^= 1 << int(number[p]) | 1 << int(number[q])
            s.halves[self._top, level] = p
            add(self._desk, s, p, q)
        allowed = [uncovered & ~(1 << i) for i in range(size)]
        for i, j in (number[list(pair)].tolist() for pair in forbidden):
            allowed[i] &= ~(1 << j)
            allowed[j] &= ~(1 << i)
        partners[self._top], s.frames[self._top, UNCOVERED] = allowed, uncovered
        self._possible = apply_all_lemmas(self._desk, s, self._top)
        cut_impossible(self._desk, s, self._top)

    @property
    def nodes(self) -> int:
        return int(self._search.nodes[0])

    def next_two_edge(self) -> Pair | None:
        """What the search would assume first; None if the root is finished, or has all its two-edges."""
        s = self._search
        if not self._possible or self._top == s.needed or not _choose(self._desk, s, self._top):
            return None
        p, q = sorted(s.free[s.frames[self._top, [FIRST, SECOND]]].tolist())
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
