"""The exclusion search: one accepted grid with enough two-edges or, if there is none, a transcript that proves it.

Algorithm. Depth first, on two-edges. At each node every two-edge that is still allowed is tried, and cut if the rules
would reject the grid with it (`cuts`). The search then assumes one two-edge at a cell with few, and when that leads
nowhere forbids it and its images under the symmetries that are left. A node is finished when more cells lack a partner
than may be holes. Only then are the reasons for its cuts worked out, and only those that were needed (`transcript`).

Invariants.

- The depth is the number of assumed two-edges. Undecided cells count as holes, and the grid at every node is accepted.
- A two-edge that is cut at a node stays cut below it: a rejected grid has no accepted extension.
- A symmetry is used at a node only if it maps the assumed two-edges to themselves.
- The branching is fixed: state files name a chunk by the two-edges that it assumes and forbids.

It does not count, for the images of a forbidden two-edge are never visited.
"""

from pyzrl.discovery.core.bits import without_lowest
from pyzrl.discovery.core.judge import ASSUMED, PROVED, JudgedGrid, join, resolve, unjoin
from pyzrl.discovery.exclusion.cuts import (
    FIRST,
    NO_LEMMA,
    SECOND,
    UNCOVERED,
    ExclusionState,
    add,
    apply_lemmas,
    cut,
    cut_impossible,
    most_urgent,
    open_with,
    postpones_open_pairs,
    remove,
)
from pyzrl.discovery.exclusion.transcript import (
    CLOSE,
    OPEN,
    PROOF,
    Transcript,
    closed_set,
    is_full,
    number_of_lemma,
    put,
    put_number,
    reason_for,
)
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, lowest_bit, unsigned

__all__ = ["FOUND", "OVERFLOW", "REFUTED", "STOPPED", "choose", "forbid", "probe", "refute_below"]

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
def choose(grid: JudgedGrid, search: ExclusionState, depth: int) -> bool:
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
def forbid(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, depth: int) -> None:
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
def refute_below(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, top: int, stop: Array) -> int:
    depth, entered = top, True
    while not stop[0]:
        if transcript.wanted and is_full(transcript):
            return OVERFLOW
        if entered and depth == search.needed:
            return FOUND
        if entered and transcript.wanted:
            put(transcript, PROOF, OPEN)
            put(transcript, PROOF, OPEN)
        entered = choose(grid, search, depth)
        if entered:
            i, j = search.frames[depth, FIRST], search.frames[depth, SECOND]
            if transcript.wanted:
                put(transcript, PROOF, OPEN)
                put_number(transcript, PROOF, _pair_number(grid, search, i, j))
            _assume(grid, search, depth, i, j)
            depth += 1
            continue
        if transcript.wanted:
            _write_cuts(grid, search, transcript, depth, top)
        if depth == top:
            return REFUTED
        depth -= 1
        if transcript.wanted:
            put(transcript, PROOF, CLOSE)
        forbid(grid, search, transcript, depth)
    return STOPPED


@inline
def _pass_over(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, depth: int) -> None:
    """Forbid the frame's two-edge without searching below it."""
    add(grid, search, search.free[search.frames[depth, FIRST]], search.free[search.frames[depth, SECOND]])
    forbid(grid, search, transcript, depth)


@kernel
def probe(grid: JudgedGrid, search: ExclusionState, transcript: Transcript, top: int, draws: Array) -> float:
    """Knuth's estimate of the nodes below `top`, from one random walk down. It spoils the node at `top`."""
    depth, weight, nodes = top, 1.0, 1.0
    while depth < search.needed:
        for k in range(len(search.free)):
            search.partners[-1, k] = search.partners[depth, k]
        children = 0
        while choose(grid, search, depth):
            _pass_over(grid, search, transcript, depth)
            children += 1
        if children == 0:
            break
        for k in range(len(search.free)):
            search.partners[depth, k] = search.partners[-1, k]
        for _ in range(int(draws[depth] * children)):
            choose(grid, search, depth)
            _pass_over(grid, search, transcript, depth)
        choose(grid, search, depth)
        _assume(grid, search, depth, search.frames[depth, FIRST], search.frames[depth, SECOND])
        depth, weight = depth + 1, weight * children
        nodes += weight
    for level in range(top, depth):
        remove(grid, search, search.free[search.frames[level, FIRST]], search.free[search.frames[level, SECOND]])
    return nodes
