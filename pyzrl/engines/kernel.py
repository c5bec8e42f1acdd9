"""The closure as a flood over one bit for each rectangle.

Both diagonals of a rectangle are settled together, so the transfer rule is built into the layout: the
rectangle on rows r < s and the k-th pair of columns is bit (base[r] + s) * pairs + k. Pairs on a line have
no bit. Saturation leads from a rectangle to at most four others, which are computed and never stored.

A settled rectangle is expanded once, depth first. What does not fit the stack waits in a second bitmap, so
memory is two bits a rectangle whatever the grid. When a two-edge is resolved late, the rectangles that were
expanded at its halves are looked at again; `visited` tells which blocks of rows can hold any.
"""

from typing import NamedTuple

import numpy as np

from pyzrl.compiled import Array, allocating, inline, kernel, lowest_bit, unsigned

__all__ = ["SETTLED", "Board", "flood", "new_board", "open_after", "sign_rules"]

# The slots of Board.state.
SETTLED, _HEIGHT, _CURSOR, _WAITING, _QUEUED, _HEAD, _SEEDED = range(7)
# Board.twin of a cell whose partner cannot be used; else it is partner row << 16 | partner column.
_NONE, _UNRESOLVED = -1, -2
_BLOCK = 5  # `visited` has one entry for 32 rows
_STACK = 1 << 16


class Board(NamedTuple):
    """A grid with at least as many rows as columns, and the state of its closure."""

    m: int
    n: int
    pairs: int
    partner: Array
    occupied: Array
    base: Array
    pair_of: Array
    columns_of: Array
    twin: Array
    settled: Array
    waiting: Array
    visited: Array
    resolved: Array
    queue: Array
    stack: Array
    state: Array


def new_board(m: int, n: int, partner: Array, occupied: Array, stack: int = _STACK) -> Board:
    rows, (left, right) = np.arange(m, dtype=np.int64), np.triu_indices(n, 1)
    pair_of = np.zeros((n, n), np.int64)
    pair_of[left, right] = pair_of[right, left] = np.arange(len(left))
    words = m * (m - 1) // 2 * len(left) // 64 + 1
    return Board(
        m=m,
        n=n,
        pairs=len(left),
        partner=partner,
        occupied=occupied,
        base=rows * (2 * m - rows - 3) // 2 - 1,
        pair_of=pair_of.ravel(),
        columns_of=(left << 16 | right).astype(np.int64),
        twin=np.where(partner < 0, _NONE, _UNRESOLVED).astype(np.int64),
        settled=np.zeros(words, np.int64),
        waiting=np.zeros(words, np.int64),
        visited=np.zeros((m if n > 1 else 1, (m >> _BLOCK) + 1), np.bool_),
        resolved=np.zeros(m * n, np.bool_),
        queue=np.zeros(m * n, np.int64),
        stack=np.zeros(stack + 4, np.int64),
        state=np.zeros(7, np.int64),
    )


@inline
def _bit(b: Board, r: int, c: int, s: int, d: int) -> int:
    node: int = (b.base[unsigned(min(r, s))] + max(r, s)) * b.pairs + b.pair_of[unsigned(c * b.n + d)]
    return node


@inline
def _has(bitmap: Array, node: int) -> bool:
    found: bool = bitmap[unsigned(node >> 6)] >> (node & 63) & 1 != 0
    return found


@inline
def _set(bitmap: Array, node: int) -> None:
    bitmap[unsigned(node >> 6)] |= 1 << (node & 63)


@inline
def _resolve(b: Board, p: int, q: int) -> None:
    """The pair is settled; if it is a two-edge, queue it."""
    if b.partner[unsigned(p)] == q and not b.resolved[p]:
        b.resolved[p] = b.resolved[q] = True
        b.queue[b.state[_QUEUED]] = p
        b.state[_QUEUED] += 1


@inline
def _seed(b: Board, r: int, c: int, s: int, d: int) -> None:
    """Settle the cells (r,c) and (s,d), and leave their rectangle waiting."""
    node = _bit(b, r, c, s, d)
    if r != s and c != d and not _has(b.settled, node):
        _set(b.settled, node)
        _set(b.waiting, node)
        b.state[SETTLED] += 1
        b.state[_WAITING] += 1
        _resolve(b, r * b.n + c, s * b.n + d)
        _resolve(b, r * b.n + d, s * b.n + c)


@kernel
def _ground(b: Board, p: int, complementary: bool) -> None:
    """The hole, line and complementary rules at one cell."""
    r, c, q = p // b.n, p % b.n, b.partner[p]
    if not b.occupied[p]:
        for s in range(b.m if b.n > 1 else 0):
            for d in range(b.n):
                _seed(b, r, c, s, d)
    elif q > p:
        s, d = q // b.n, q % b.n
        if r == s or c == d:
            _resolve(b, p, q)
        elif complementary and b.partner[r * b.n + d] == s * b.n + c:
            _seed(b, r, c, s, d)


@kernel
def _join(b: Board, p: int, q: int) -> None:
    """Half q of a resolved two-edge inherits what is settled at half p, and follows it from now on."""
    r, c, to_r, to_c = p // b.n, p % b.n, q // b.n, q % b.n
    b.twin[p] = to_r << 16 | to_c
    if b.n == 1:
        return
    for s in range(b.m if c != to_c else 0):
        _seed(b, to_r, to_c, s, c)
    for d in range(b.n):
        _seed(b, to_r, to_c, r, d)
    for block in range(b.visited.shape[1]):
        if b.visited[r, block]:
            for s in range(block << _BLOCK, min(b.m, (block + 1) << _BLOCK)):
                for d in range(b.n):
                    if s != r and d != c and _has(b.settled, _bit(b, r, c, s, d)):
                        _seed(b, to_r, to_c, s, d)


@inline
def _saturate(b: Board, r: int, c: int, s: int, d: int, height: int) -> int:
    """Replace (r,c) by its other half in the settled pair with (s,d), and push the rectangle if it is new."""
    twin = b.twin[unsigned(r * b.n + c)]
    if twin >= 0:
        to_r, to_c = twin >> 16, twin & 0xFFFF
        node = _bit(b, to_r, to_c, s, d)
        if to_r != s and to_c != d and not _has(b.settled, node):
            _set(b.settled, node)
            b.stack[unsigned(height)] = to_r << 42 | s << 22 | to_c << 11 | d
            return height + 1
    elif twin == _UNRESOLVED:
        _resolve(b, r * b.n + c, s * b.n + d)
    return height


@kernel
def _expand(b: Board, budget: int) -> int:
    """Empty the stack, unless a two-edge is resolved first. Returns what is left of the budget."""
    height, queued, found = b.state[_HEIGHT], b.state[_QUEUED], 0
    while height and budget > 0 and b.state[_QUEUED] == queued:
        budget -= 1
        height -= 1
        entry = b.stack[unsigned(height)]
        r, s, c, d = entry >> 42, entry >> 22 & 0xFFFFF, entry >> 11 & 0x7FF, entry & 0x7FF
        if height + 4 > len(b.stack):
            _set(b.waiting, _bit(b, r, c, s, d))
            b.state[_WAITING] += 1
            continue
        b.visited[unsigned(r), unsigned(s >> _BLOCK)] = b.visited[unsigned(s), unsigned(r >> _BLOCK)] = True
        found -= height
        height = _saturate(b, r, c, s, d, height)
        height = _saturate(b, s, d, r, c, height)
        height = _saturate(b, r, d, s, c, height)
        height = _saturate(b, s, c, r, d, height)
        found += height
    b.state[_HEIGHT] = height
    b.state[SETTLED] += found
    return budget


@inline
def _corners(b: Board, node: int, r: int) -> tuple[int, int, int, int]:
    """The rows and columns of a bit; r is a guess at its upper row."""
    rows = node // b.pairs
    if not r < rows - b.base[r] < b.m:
        r, high = 0, b.m - 2
        while r < high:
            middle = (r + high + 1) >> 1
            r, high = (middle, high) if rows - b.base[middle] > middle else (r, middle - 1)
    columns = b.columns_of[node - rows * b.pairs]
    return r, columns >> 16, rows - b.base[r], columns & 0xFFFF


@kernel
def flood(b: Board, complementary: bool, budget: int) -> bool:
    """Do about `budget` units of work towards the fixpoint. True when it is reached."""
    state, r = b.state, 0
    while budget > 0:
        if state[_SEEDED] < b.m * b.n:
            budget -= 1 if b.occupied[state[_SEEDED]] else b.m * b.n
            _ground(b, state[_SEEDED], complementary)
            state[_SEEDED] += 1
        elif state[_HEAD] < state[_QUEUED]:
            p = b.queue[state[_HEAD]]
            _join(b, p, b.partner[p])
            _join(b, b.partner[p], p)
            state[_HEAD] += 1
            budget -= b.m * b.n
        elif state[_HEIGHT]:
            budget = _expand(b, budget)
        elif state[_WAITING]:
            at = state[_CURSOR]
            while b.waiting[at] == 0:
                at = at + 1 if at + 1 < len(b.waiting) else 0
            state[_CURSOR] = at
            while b.waiting[at] and state[_HEIGHT] + 4 < len(b.stack):
                bit = lowest_bit(b.waiting[at])
                b.waiting[at] ^= 1 << bit
                r, c, s, d = _corners(b, at << 6 | bit, r)
                b.stack[state[_HEIGHT]] = r << 42 | s << 22 | c << 11 | d
                state[_HEIGHT] += 1
                state[_WAITING] -= 1
        else:
            return True
    return False


@allocating
def sign_rules(b: Board) -> bool:
    """Seed each component of unsettled rectangles that has an odd or an opposed walk. True if there is one.

    A rectangle's sign is that of the defect of its falling diagonal; the rising one has the other sign.
    """
    reached, negative, changed, upper = b.settled.copy(), np.zeros_like(b.settled), False, 0
    for start in range(b.m * (b.m - 1) // 2 * b.pairs):
        if _has(reached, start):
            continue
        _set(reached, start)
        todo, two_edges, conflict = [start], 0, False
        while todo:
            node = todo.pop()
            upper, left, lower, right = _corners(b, node, upper)
            for corner in range(4):
                r, s = (upper, lower) if corner & 1 else (lower, upper)
                c, d = (left, right) if corner & 2 else (right, left)
                sign = _has(negative, node) ^ ((r < s) != (c < d))
                twin = b.twin[r * b.n + c]
                if b.partner[r * b.n + c] == s * b.n + d:
                    two_edges |= 2 if sign else 1
                elif twin >= 0:
                    other = _bit(b, twin >> 16, twin & 0xFFFF, s, d)
                    sign ^= (twin >> 16 < s) != (twin & 0xFFFF < d)
                    if _has(reached, other):
                        conflict |= _has(negative, other) != sign
                    else:
                        _set(reached, other)
                        if sign:
                            _set(negative, other)
                        todo.append(other)
        if conflict or two_edges == 3:
            upper, left, lower, right = _corners(b, start, upper)
            _seed(b, upper, left, lower, right)
            changed = True
    return changed


@kernel
def open_after(b: Board, cells: Array, k: int, found: Array) -> int:
    """Put in `found` the edges after k that are open with edge k. `cells` has r, c, r', c' for each edge."""
    count = 0
    for other in range(k + 1, len(cells)):
        for choice in range(4):
            r, c = cells[k, choice & 2], cells[k, (choice & 2) + 1]
            s, d = cells[other, (choice & 1) * 2], cells[other, (choice & 1) * 2 + 1]
            if r == s or c == d or _has(b.settled, _bit(b, r, c, s, d)):
                break
        else:
            found[count] = other
            count += 1
    return count
