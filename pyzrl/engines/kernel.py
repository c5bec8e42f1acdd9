"""The closure as a flood over machine words, 64 rectangles at a time.

Both diagonals of a rectangle are settled together, so the transfer rule is built into the layout. For each
row r and each pair of columns c <= d there is a *plane* with one bit for each row s; it stands for the
pairs (r,c),(s,d) and (r,d),(s,c). The bits with s = r or c = d are the pairs on a line. Each rectangle has
two bits, one from each of its rows, and since every rule is applied to both, none is ever copied across.

What is left is saturation, applied to the `fresh` bits of one word at a time:

- changing the half in row r sends the whole word to another plane;
- changing the half in row s shifts the bits. All halves in the word whose partners lie equally far away,
  in one column, move in one shift. That is most of them in a banded grid such as K_t, and one at worst.

A rectangle with a hole stands only for its occupied diagonal, if it has one: a pair with a hole passes nothing on.

Each row lists its fresh words, and the rows are swept down and up in turns, so that a word has gathered
many bits by the time it is taken. Memory is the same whatever the grid holds.
"""

from dataclasses import dataclass

import numpy as np

from pyzrl.runtime.compiled import Array, allocating, count_bits, inline, kernel, lowest_bit, unsigned
from pyzrl.runtime.records import Record

__all__ = ["SETTLED", "Planes", "allow", "flood", "ground", "new_planes", "open_after", "sign_rules", "wake"]

# The slots of Planes.state.
SETTLED, _STARTED, _ROW, _STEP, _BUSY, _LATE = range(6)


@dataclass(frozen=True)
class Planes(Record):
    """A grid with at least as many rows as columns, and the state of its closure."""

    m: int
    n: int
    hole: bool  # this and the next: whether the rule is on
    complementary: bool
    words: int  # in a plane
    width: int  # words in all the planes of a row
    partner_row: Array  # for each cell, or -1
    partner_column: Array
    resolved: Array
    alike: Array  # for each cell: the rows of its word that make the same shift in its column
    plane: Array  # for two columns: where their plane starts in a row
    place: Array  # for each word of a row: its two columns and its place in the plane
    holes: Array  # this and the next two: a mask of rows for each column
    usable: Array  # halves of resolved two-edges
    late: Array  # those of them that the older bits have not met yet
    settled: Array
    fresh: Array
    first: Array  # the first fresh word of each row, or -1
    following: Array  # for each fresh word: the next one of its row, or -1
    state: Array


def new_planes(m: int, n: int, partner: Array, occupied: Array, rules: frozenset[str]) -> Planes:
    words = (m + 63) // 64
    left, right = np.array(np.triu_indices(n), np.int64)  # numpy's default integer may have only 32 bits
    width = len(left) * words
    plane = np.zeros((n, n), np.int64)
    plane[left, right] = plane[right, left] = np.arange(len(left), dtype=np.int64) * words
    holes = np.zeros((n, words * 64), np.bool_)
    holes[:, :m] = ~occupied.reshape(m, n).T
    return Planes(
        m=m,
        n=n,
        hole="hole" in rules,
        complementary="complementary" in rules,
        words=words,
        width=width,
        partner_row=partner // n,
        partner_column=np.where(partner < 0, -1, partner % n),
        resolved=np.zeros(m * n, np.bool_),
        alike=np.zeros(m * n, np.int64),
        plane=plane.ravel(),
        place=((left << 40 | right << 20)[:, None] | np.arange(words, dtype=np.int64)).ravel(),
        holes=np.packbits(holes, bitorder="little").view("<i8").astype(np.int64),
        usable=np.zeros(n * words, np.int64),
        late=np.zeros(n * words, np.int64),
        settled=np.zeros(m * width, np.int64),
        fresh=np.zeros(m * width, np.int64),
        first=np.full(m, -1, np.int64),
        following=np.zeros(m * width, np.int16 if width < 1 << 15 else np.int32),
        state=np.array([0, 0, m - 1, -1, 1, 0], np.int64),
    )


@inline
def _word(b: Planes, c: int, s: int, d: int) -> int:
    word: int = b.plane[unsigned(c * b.n + d)] + (s >> 6)
    return word


@inline
def _has(b: Planes, bitmap: Array, r: int, c: int, s: int, d: int) -> bool:
    found: bool = bitmap[unsigned(r * b.width + _word(b, c, s, d))] >> (s & 63) & 1 != 0
    return found


@inline
def _all_rows(b: Planes, w: int) -> int:
    return -1 if b.m - 64 * w >= 64 else ~(-1 << (b.m & 63))


@inline
def _with_hole(b: Planes, r: int, c: int, d: int, w: int) -> int:
    """The rows s of word w for which the pair (r,c),(s,d) has a hole."""
    is_hole = b.holes[unsigned(c * b.words + (r >> 6))] >> (r & 63) & 1
    rows: int = _all_rows(b, w) if is_hole else b.holes[unsigned(d * b.words + w)]
    return rows


@inline
def wake(b: Planes, r: int, word: int, bits: int) -> None:
    """List these settled bits as fresh."""
    at = unsigned(r * b.width + word)
    if bits and not b.fresh[at]:
        b.following[at], b.first[unsigned(r)] = b.first[unsigned(r)], word
    b.fresh[at] |= bits


@inline
def _settle(b: Planes, r: int, word: int, bits: int) -> None:
    if bits:
        at = unsigned(r * b.width + word)
        new = bits & ~b.settled[at]
        if new:
            b.settled[at] |= new
            b.state[SETTLED] += count_bits(new)
            wake(b, r, word, new)


@inline
def allow(b: Planes, r: int, c: int) -> None:
    """Record that this cell is a half of a resolved two-edge."""
    b.resolved[r * b.n + c] = True
    b.usable[c * b.words + (r >> 6)] |= 1 << (r & 63)


@kernel
def _resolve(b: Planes, row: int, column: int) -> None:
    """From now on saturation may use the two-edge at this cell; its own rows are looked at again."""
    for r, c in ((row, column), (b.partner_row[row * b.n + column], b.partner_column[row * b.n + column])):
        allow(b, r, c)
        b.late[c * b.words + (r >> 6)] |= 1 << (r & 63)
        for d in range(b.n):
            for word in range(b.plane[c * b.n + d], b.plane[c * b.n + d] + b.words):
                wake(b, r, word, b.settled[r * b.width + word])
    b.state[_LATE] = 1


@kernel
def _start(b: Planes, r: int) -> None:
    """The line, hole and complementary rules in one row."""
    for word in range(b.width):
        c, d, w = b.place[word] >> 40, b.place[word] >> 20 & 0xFFFFF, b.place[word] & 0xFFFFF
        one, other = _with_hole(b, r, c, d, w), _with_hole(b, r, d, c, w)
        bits = one | other if b.hole else one & other  # with a hole on each diagonal there is nothing to settle
        if c == d:
            bits = _all_rows(b, w)
        _settle(b, r, word, bits | (1 << (r & 63) if w == r >> 6 else 0))
    for c in range(b.n):
        s, d = b.partner_row[r * b.n + c], b.partner_column[r * b.n + c]
        if s >= 0:
            if b.complementary and b.partner_row[r * b.n + d] == s and b.partner_column[r * b.n + d] == c:
                _settle(b, r, _word(b, c, s, d), 1 << (s & 63))
            for other in range(r & ~63, min(b.m, (r | 63) + 1)):
                if b.partner_column[other * b.n + c] == d and b.partner_row[other * b.n + c] - other == s - r:
                    b.alike[r * b.n + c] |= 1 << (other & 63)


@inline
def _saturate(b: Planes, r: int, c: int, d: int, w: int, bits: int) -> None:
    """Pass on the pairs of (r,c) with the cells (s,d), for the rows s among these bits of word w."""
    if not b.hole:  # otherwise all the pairs with a hole are settled from the start
        bits &= ~_with_hole(b, r, c, d, w)
    p = unsigned(r * b.n + c)
    to_r, to_c = b.partner_row[p], b.partner_column[p]
    if b.resolved[p]:
        _settle(b, to_r, b.plane[unsigned(to_c * b.n + d)] + w, bits)
    elif to_c == d and to_r >> 6 == w and bits >> (to_r & 63) & 1:
        _resolve(b, r, c)
    bits &= b.usable[unsigned(d * b.words + w)]
    while bits:
        s = w << 6 | lowest_bit(bits)
        q = unsigned(s * b.n + d)
        moved, shift = bits & b.alike[q], b.partner_row[q] - s
        bits ^= moved
        word = b.plane[unsigned(c * b.n + b.partner_column[q])] + w + (shift >> 6)
        _settle(b, r, word, moved << (shift & 63))
        _settle(b, r, word + 1, (moved >> 1 & 0x7FFFFFFFFFFFFFFF) >> (63 - (shift & 63)))


@kernel
def _catch_up(b: Planes) -> int:
    """Let every row meet the halves that were resolved since the last time. Returns the work done."""
    work = len(b.late)
    for at in range(len(b.late)):
        if b.late[at]:
            d, w = at // b.words, at % b.words
            for r in range(b.m):
                for c in range(b.n):
                    word = b.plane[c * b.n + d] + w
                    wake(b, r, word, b.settled[r * b.width + word] & b.late[at])
            b.late[at] = 0
            work += b.m * b.n
    return work


@kernel
def ground(b: Planes, budget: int) -> bool:
    """Do about `budget` units of work on the rules without a premise. True when every row has had them."""
    while budget > 0 and b.state[_STARTED] < b.m:
        _start(b, b.state[_STARTED])
        b.state[_STARTED] += 1
        budget -= b.width
    done: bool = b.state[_STARTED] == b.m
    return done


@kernel
def flood(b: Planes, budget: int) -> bool:
    """Do about `budget` units of work towards the fixpoint. True when it is reached."""
    state = b.state
    if not ground(b, budget):
        return False
    while budget > 0:
        r = state[_ROW]
        while b.first[r] >= 0:
            word = b.first[r]
            at, place = unsigned(r * b.width + word), b.place[unsigned(word)]
            bits, b.fresh[at], b.first[r] = b.fresh[at], 0, b.following[at]
            c, d, w = place >> 40, place >> 20 & 0xFFFFF, place & 0xFFFFF
            _saturate(b, r, c, d, w, bits)
            if c != d:
                _saturate(b, r, d, c, w, bits)
            state[_BUSY] = 1
            budget -= 1
        budget -= 1
        if 0 <= r + state[_STEP] < b.m:
            state[_ROW] += state[_STEP]
        elif state[_BUSY]:
            state[_STEP], state[_BUSY] = -state[_STEP], 0
        elif state[_LATE]:
            budget -= _catch_up(b)
            state[_STEP], state[_LATE] = -state[_STEP], 0
        else:
            state[_BUSY] = 1  # so that a later call sweeps every row again
            return True
    return False


@inline
def _mark(b: Planes, bitmap: Array, r: int, c: int, s: int, d: int) -> None:
    bitmap[r * b.width + _word(b, c, s, d)] |= 1 << (s & 63)
    bitmap[s * b.width + _word(b, c, r, d)] |= 1 << (r & 63)


@allocating
def _walks(b: Planes, reached: Array, negative: Array, start: tuple[int, int, int, int]) -> tuple[bool, bool]:
    """Give signs to a component of unsettled rectangles. Returns whether it has an odd walk, and an opposed one.

    A rectangle's sign is that of the defect of its falling diagonal; the rising one has the other sign.
    """
    _mark(b, reached, *start)
    todo, has_odd_walk = [start], False
    positive_halves = negative_halves = 0
    while todo:
        one, left, two, right = todo.pop()
        for r, c, s, d in (
            (one, left, two, right),
            (two, right, one, left),
            (one, right, two, left),
            (two, left, one, right),
        ):
            sign = _has(b, negative, r, c, s, d) ^ ((r < s) != (c < d))
            to_r, to_c = b.partner_row[r * b.n + c], b.partner_column[r * b.n + c]
            if to_r == s and to_c == d:
                if sign:
                    negative_halves += 1
                else:
                    positive_halves += 1
            elif b.resolved[r * b.n + c] and not b.holes[d * b.words + (s >> 6)] >> (s & 63) & 1:
                sign ^= (to_r < s) != (to_c < d)
                if _has(b, reached, to_r, to_c, s, d):
                    has_odd_walk |= _has(b, negative, to_r, to_c, s, d) != sign
                else:
                    _mark(b, reached, to_r, to_c, s, d)
                    if sign:
                        _mark(b, negative, to_r, to_c, s, d)
                    todo.append((to_r, to_c, s, d))
    if has_odd_walk:  # then any two of its two-edges are joined by walks of both parities
        return True, positive_halves + negative_halves > 2
    return False, positive_halves > 0 and negative_halves > 0


@allocating
def sign_rules(b: Planes, odd: bool, opposed: bool) -> bool:
    """At a fixpoint, settle one rectangle of each component that has a walk for a rule that is on. True if any."""
    reached, negative, changed = b.settled.copy(), np.zeros_like(b.settled), False
    for r in range(b.m):
        for word in range(b.width):
            c, d, w = b.place[word] >> 40, b.place[word] >> 20 & 0xFFFFF, b.place[word] & 0xFFFFF
            while _all_rows(b, w) & ~reached[r * b.width + word]:
                s = w << 6 | lowest_bit(~reached[r * b.width + word])
                has_odd_walk, has_opposed_walk = _walks(b, reached, negative, (r, c, s, d))
                if (odd and has_odd_walk) or (opposed and has_opposed_walk):
                    _settle(b, r, word, 1 << (s & 63))
                    _settle(b, s, _word(b, c, r, d), 1 << (r & 63))
                    changed = True
    return changed


@kernel
def open_after(b: Planes, cells: Array, k: int, found: Array) -> int:
    """Put in `found` the edges after k that are open with edge k. `cells` has r, c, r', c' for each edge."""
    count = 0
    for other in range(k + 1, len(cells)):
        for choice in range(4):
            ours, theirs = choice & 2, (choice & 1) * 2
            if _has(b, b.settled, cells[k, ours], cells[k, ours + 1], cells[other, theirs], cells[other, theirs + 1]):
                break
        else:
            found[count] = other
            count += 1
    return count
