"""The exclusion search: one accepted grid with enough two-edges or, if there is none, a transcript that proves it.

Algorithm. Depth first, on two-edges. At each node every two-edge that is still allowed is tried, and cut if the rules
would reject the grid with it (`cuts`). The search then assumes one two-edge at a cell with few, and when that leads
nowhere forbids it and its images under the symmetries that are left. A node is finished when more cells lack a partner
than may be holes. Only then are the reasons for its cuts worked out, and only those that were needed (`transcript`).

Invariants.

- The depth is the number of assumed two-edges. Undecided cells count as holes, and the grid at every node is accepted.
- A two-edge that is cut at a node stays cut below it: a rejected grid has no accepted extension.
- A symmetry is used at a node only if it maps the assumed two-edges to themselves.
- The branching is fixed: state files name a part by the two-edges that it assumes and forbids.

It does not count, for the images of a forbidden two-edge are never visited.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from pyzrl.discovery.core.bits import without_lowest
from pyzrl.discovery.core.judge import ASSUMED, NO_MATE, PROVED, JudgedGrid, join, judged_skeleton, resolve, unjoin
from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.discovery.exclusion.copies import Copies
from pyzrl.discovery.exclusion.cuts import (
    FIRST,
    NO_LEMMA,
    SECOND,
    UNCOVERED,
    ExclusionState,
    add,
    apply_all_lemmas,
    apply_lemmas,
    cut,
    cut_impossible,
    most_urgent,
    open_with,
    postpones_open_pairs,
    remove,
)
from pyzrl.discovery.exclusion.lemmas import Index, Relevant, no_lemmas, origin_of
from pyzrl.discovery.exclusion.resolutions import new_resolutions
from pyzrl.discovery.exclusion.transcript import (
    CLOSE,
    OPEN,
    PROOF,
    REASONS,
    Transcript,
    closed_set,
    is_full,
    lemmas_used,
    new_transcript,
    number_of_lemma,
    put,
    put_number,
    reason_for,
)
from pyzrl.model.board import Pair
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned

__all__ = ["FOUND", "OVERFLOW", "REFUTED", "STOPPED", "ExclusionTree"]

REFUTED, FOUND, STOPPED, OVERFLOW = range(4)


@inline
def _without_partner(search: ExclusionState, depth: int) -> int:
    rest, alone = search.frames[depth, UNCOVERED], 0
    while rest:
        i = lowest_bit(rest)
        rest = without_lowest(rest)
        if search.partners[depth, unsigned(i)] == 0:
            alone |= 1 << i
    return alone


@kernel
def _choose(grid: JudgedGrid, search: ExclusionState, depth: int) -> bool:
    """Put the next two-edge to assume into the frame. False if too many cells are without a partner."""
    while True:
        alone = _without_partner(search, depth)
        if count_bits(alone) > search.holes:
            return False
        i = most_urgent(search, depth, search.frames[depth, UNCOVERED] ^ alone)
        j = lowest_bit(search.partners[depth, i])
        if not postpones_open_pairs(grid, search, depth) or open_with(grid, search, search.free[i], search.free[j]) < 0:
            search.frames[depth, FIRST], search.frames[depth, SECOND] = i, j
            return True
        cut(search, depth, i, j, NO_LEMMA)


@kernel
def _assume(grid: JudgedGrid, search: ExclusionState, depth: int, i: int, j: int) -> None:
    """Add the two-edge, and set up the node below."""
    search.frames[depth, FIRST], search.frames[depth, SECOND] = i, j
    p, q = search.free[i], search.free[j]
    add(grid, search, p, q)
    uncovered = search.frames[depth + 1, UNCOVERED] = search.frames[depth, UNCOVERED] ^ (1 << i | 1 << j)
    for k in range(len(search.free)):
        search.partners[depth + 1, k] = search.partners[depth, k] & uncovered
        search.cut[depth + 1, k] = search.used[depth + 1, k] = 0
    search.halves[depth + 1, 0] = p
    for k in range(depth):
        search.halves[depth + 1, k + 1] = search.halves[depth, k]
    search.nodes[0] += 1
    if len(search.lemmas.buckets):
        apply_lemmas(grid, search, depth + 1, 0)
    cut_impossible(grid, search, depth + 1)


@inline
def _pair_number(grid: JudgedGrid, search: ExclusionState, i: int, j: int) -> int:
    number: int = search.free[min(i, j)] * grid.cells + search.free[max(i, j)]
    return number


@inline
def _keeps_assumptions(grid: JudgedGrid, search: ExclusionState, depth: int, symmetry: Array) -> bool:
    for level in range(depth):
        i, j = symmetry[search.frames[level, FIRST]], symmetry[search.frames[level, SECOND]]
        if grid.mate[unsigned(search.free[unsigned(i)])] != search.free[unsigned(j)]:
            return False
    return True


@kernel
def _forbid(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, depth: int) -> None:
    """Take back the frame's two-edge, and forbid its whole orbit."""
    partners, i, j = search.partners[depth], search.frames[depth, FIRST], search.frames[depth, SECOND]
    remove(grid, search, search.free[i], search.free[j])
    partners[i] &= ~(1 << j)
    partners[j] &= ~(1 << i)
    usable = 0
    for k in range(len(search.symmetries)):
        if _keeps_assumptions(grid, search, depth, search.symmetries[k]):
            search.usable[usable] = k
            usable += 1
    search.orbit[0], head, tail = i << 6 | j, 0, 1
    while head < tail:
        i, j = search.orbit[head] >> 6, search.orbit[head] & 63
        head += 1
        for k in range(usable):
            a, b = search.symmetries[search.usable[k], i], search.symmetries[search.usable[k], j]
            if partners[a] >> b & 1:
                partners[a] ^= 1 << b
                partners[b] ^= 1 << a
                search.orbit[tail] = a << 6 | b
                tail += 1
                if transcript.wanted:
                    put(transcript, PROOF, OPEN)
                    put_number(transcript, PROOF, _pair_number(grid, search, i, j))
                    put_number(transcript, PROOF, search.usable[k])
                    put(transcript, PROOF, CLOSE)


@kernel
def _reason(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, depth: int, p: int, q: int) -> int:
    """Why the grid is rejected with the two-edge p, q: the number of a reason, or -1 - k for the k-th lemma."""
    lemma = search.blamed[search.number[p], search.number[q]]
    if lemma != NO_LEMMA:
        return -1 - number_of_lemma(transcript, lemma)
    x = open_with(grid, search, p, q)
    join(grid, p, q)
    if x >= 0:
        touched = closed_set(grid, transcript, ASSUMED, p, x)
    else:
        resolve(grid, search.free, 0, search.scratch)
        # The new two-edge may be resolved, and have filled a hole that another needs.
        start = p
        if grid.twin[PROVED, p] != p:
            for level in range(depth):
                a = search.free[search.frames[level, FIRST]]
                if grid.twin[PROVED, a] == a:
                    start = a
        touched = closed_set(grid, transcript, PROVED, start, grid.mate[start])
    unjoin(grid, p, q)
    return reason_for(grid, transcript, touched)


@kernel
def _write_cuts(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, depth: int, top: int) -> None:
    """End a finished node with the cuts that were made at it and are needed, there or below."""
    put(transcript, PROOF, CLOSE)
    put(transcript, PROOF, OPEN)
    uncovered = search.frames[depth, UNCOVERED]
    wanted = search.holes + 1
    for i in range(len(search.free)):
        if wanted and uncovered >> i & 1 and search.partners[depth, i] == 0:
            wanted -= 1
            for level in range(top, depth + 1):
                search.used[level, i] |= search.cut[level, i] & uncovered
    for i in range(len(search.free)):
        others = search.used[depth, i]
        while others:
            j = lowest_bit(others)
            others = without_lowest(others)
            if i < j or not search.used[depth, j] >> i & 1:
                put_number(transcript, PROOF, _reason(grid, search, transcript, depth, search.free[i], search.free[j]))
    put(transcript, PROOF, CLOSE)
    put(transcript, PROOF, CLOSE)


@kernel
def _refute_below(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, top: int, stop: Array) -> int:
    depth, entered = top, True
    while not stop[0]:
        if transcript.wanted and is_full(transcript):
            return OVERFLOW
        if entered and depth == search.needed:
            return FOUND
        if entered and transcript.wanted:
            put(transcript, PROOF, OPEN)
            put(transcript, PROOF, OPEN)
        entered = _choose(grid, search, depth)
        if entered:
            if transcript.wanted:
                put(transcript, PROOF, OPEN)
                put_number(
                    transcript,
                    PROOF,
                    _pair_number(grid, search, search.frames[depth, FIRST], search.frames[depth, SECOND]),
                )
            _assume(grid, search, depth, search.frames[depth, FIRST], search.frames[depth, SECOND])
            depth += 1
            continue
        if transcript.wanted:
            _write_cuts(grid, search, transcript, depth, top)
        if depth == top:
            return REFUTED
        depth -= 1
        if transcript.wanted:
            put(transcript, PROOF, CLOSE)
        _forbid(grid, search, transcript, depth)
    return STOPPED


@kernel
def _probe(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, top: int, draws: Array) -> float:
    """Knuth's estimate of the nodes below `top`, from one random walk down. It spoils the node at `top`."""
    depth, weight, nodes = top, 1.0, 1.0
    while depth < search.needed:
        for k in range(len(search.free)):
            search.partners[-1, k] = search.partners[depth, k]
        children = 0
        while _choose(grid, search, depth):
            add(grid, search, search.free[search.frames[depth, FIRST]], search.free[search.frames[depth, SECOND]])
            _forbid(grid, search, transcript, depth)
            children += 1
        if children == 0:
            break
        for k in range(len(search.free)):
            search.partners[depth, k] = search.partners[-1, k]
        for _ in range(int(draws[depth] * children)):
            _choose(grid, search, depth)
            add(grid, search, search.free[search.frames[depth, FIRST]], search.free[search.frames[depth, SECOND]])
            _forbid(grid, search, transcript, depth)
        _choose(grid, search, depth)
        _assume(grid, search, depth, search.frames[depth, FIRST], search.frames[depth, SECOND])
        depth, weight = depth + 1, weight * children
        nodes += weight
    for level in range(top, depth):
        remove(grid, search, search.free[search.frames[level, FIRST]], search.free[search.frames[level, SECOND]])
    return nodes


class ExclusionTree:
    """All grids on a skeleton that have the `assumed` two-edges, none of the `forbidden`, and `needed` in all.

    Each assumed two-edge must have been allowed at its turn, though a lemma that was learnt since may rule it out.
    `symmetries` are permutations of the cells. Leaving out the lemmas beyond the `longest_lemma` is enough for a plan.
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
        copies: Copies | None = None,
        longest_lemma: int | None = None,
    ) -> None:
        free, n = skeleton.free, skeleton.columns
        size, self._top, self._grid = len(free), len(assumed), judged_skeleton(skeleton, rules)
        number = np.full(self._grid.cells, -1, np.int64)
        number[free] = range(size)
        partners, cuts, used = (np.zeros((size + 3, size), np.int64) for _ in range(3))
        self._search = search = ExclusionState(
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
            blamed=np.zeros((size, size), np.int64),
            frames=np.zeros((size + 2, 3), np.int64),
            symmetries=np.ascontiguousarray(number[np.array(symmetries, np.int64).reshape(-1, len(number))[:, free]]),
            usable=np.zeros(len(symmetries), np.int64),
            orbit=np.zeros(size * size, np.int64),
            halves=np.zeros((size + 1, size), np.int64),
            resolutions=new_resolutions(),
            pressure=np.zeros((size + 1, 64), np.int64),
            scratch=np.zeros(len(number), np.int64),
            number=number,
            lemmas=no_lemmas(),
            nodes=np.zeros(1, np.int64),
        )
        uncovered = (1 << size) - 1
        for level, (p, q) in enumerate(assumed):
            search.frames[level, FIRST], search.frames[level, SECOND] = number[p], number[q]
            uncovered ^= 1 << int(number[p]) | 1 << int(number[q])
            search.halves[self._top, level] = p
            add(self._grid, search, p, q)
        allowed = [uncovered & ~(1 << i) for i in range(size)]
        for i, j in (number[list(pair)].tolist() for pair in forbidden):
            allowed[i] &= ~(1 << j)
            allowed[j] &= ~(1 << i)
        partners[self._top], search.frames[self._top, UNCOVERED] = allowed, uncovered
        cut_impossible(self._grid, search, self._top)
        self._assumed, self._copies, self._possible, self.is_crowded = assumed, copies, True, False
        if copies:
            self._allowed = self._allowed_at_the_root()
            relevant = Relevant(copies, assumed, self._allowed)
            if relevant.is_crowded and self._is_finished_by(relevant.index(longest=1)):
                longest_lemma = 1  # a plan cannot split such a root, and all its lemmas might not fit
            self._search, self.is_crowded = replace(search, lemmas=relevant.index(longest_lemma)), relevant.is_crowded
            self._possible = apply_all_lemmas(self._grid, self._search, self._top)
        self._transcript = new_transcript(len(number), transcribe, len(self._search.lemmas.two_edges))

    def _is_finished_by(self, lemmas: Index) -> bool:
        """Whether they leave nothing to assume at the root. The search is left as it is."""
        search = self._search
        trial = replace(
            search, lemmas=lemmas, partners=search.partners.copy(), cut=search.cut.copy(), blamed=search.blamed.copy()
        )
        if not apply_all_lemmas(self._grid, trial, self._top) or self._top == search.needed:
            return True
        return not _choose(self._grid, trial, self._top)

    def _allowed_at_the_root(self) -> list[Pair]:
        free, partners = self._search.free.tolist(), self._search.partners[self._top].tolist()
        pairs = combinations(range(len(free)), 2)
        return [(free[i], free[j]) for i, j in pairs if partners[i] >> j & partners[j] >> i & 1]

    @property
    def nodes(self) -> int:
        return int(self._search.nodes[0])

    def next_two_edge(self) -> Pair | None:
        """What the search would assume first; None if the root is finished, or has all its two-edges."""
        search = self._search
        if not self._possible or self._top == search.needed or not _choose(self._grid, search, self._top):
            return None
        p, q = sorted(search.free[search.frames[self._top, [FIRST, SECOND]]].tolist())
        return p, q

    def estimate(self, draws: Array) -> float:
        """The mean of Knuth's estimates of the nodes, one for each row of random numbers below 1."""
        root, total = self._search.partners[self._top].copy(), 0.0
        for row in draws:
            total += _probe(self._grid, self._search, self._transcript, self._top, row)
            self._search.partners[self._top] = root
        return total / len(draws)

    def exhaust(self, stop: Array) -> int:
        """REFUTED or FOUND; STOPPED if `stop[0]` was set; OVERFLOW if the transcript is too long for one line."""
        return _refute_below(self._grid, self._search, self._transcript, self._top, stop) if self._possible else REFUTED

    def drop_lemmas(self) -> None:
        """Until `go_on`. Without them the tree is small enough to send to another machine."""
        self._search, self._copies = replace(self._search, lemmas=no_lemmas()), None

    def go_on(self, copies: Copies, stop: Array) -> int:
        """As `exhaust`, from the grid that was found, with more lemmas. The tree must have no transcript.

        Each node on the way back to the root first meets the new lemmas, and is then finished as a tree of its own.
        """
        self._search = search = replace(self._search, lemmas=Relevant(copies, self._assumed, self._allowed).index())
        for depth in reversed(range(self._top, search.needed + 1)):
            if depth < search.needed:
                _forbid(self._grid, search, self._transcript, depth)
            if apply_all_lemmas(self._grid, search, depth):
                status = _refute_below(self._grid, search, self._transcript, depth, stop)
                if status != REFUTED:
                    return status
        return REFUTED

    def two_edges(self) -> list[Pair]:
        """Of the grid that was found."""
        return [(p, q) for p, q in enumerate(self._grid.mate.tolist()) if q != NO_MATE and p < q]

    def line(self) -> bytes:
        """The certificate's line for a tree that is refuted."""
        proof, reasons = (self._transcript.text[k, : self._transcript.state[k]].tobytes() for k in (PROOF, REASONS))
        line = b'{"proof":%s,"reasons":[%s]' % (proof, reasons)
        if self._copies:
            origins = (origin_of(self._search.lemmas, lemma) for lemma in lemmas_used(self._transcript))
            placed = list(map(self._copies.placement, origins))
            line += b',"placed":' + json.dumps(placed, separators=(",", ":")).encode()
        return line + b"}\n"
