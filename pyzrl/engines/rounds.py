"""The closure in rounds over whole planes, for grids in which the flood would move one bit at a time.

The layout is that of `kernel`. Call the bits of one row in one plane a *strip*.

- Changing the half in row r makes two strips equal. Such strips are joined in a class, and only its root holds
  bits, so this half of saturation costs nothing once the two-edge is resolved.
- Changing the half in row s is the same step seen from row s. So it is enough to keep each plane symmetric: a round
  gathers each plane from the roots, transposes it, and adds the result to the roots.

A round costs the same however little it finds. So the rounds may stop at any time and hand over to the flood.
"""

from dataclasses import dataclass

import numpy as np

from pyzrl.engines.kernel import SETTLED, Planes, allow, wake
from pyzrl.runtime.compiled import Array, count_bits, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = ["Strips", "hand_over", "new_strips", "one_round", "spread", "take_over"]


@dataclass(frozen=True)
class Strips(Record):
    """The state of the rounds. Strip k is the words from k * words on in `Planes.settled`."""

    planes: int
    parent: Array  # for each strip: one of its class, and never a later one
    counts: Array  # for each plane: the bits that it had when it was last gathered
    roots: Array  # for each row: where its bits in the gathered plane are held
    tile: Array  # the gathered plane, by row within a block of 64, then block of rows, then word


def new_strips(b: Planes) -> Strips:
    planes = b.width // b.words
    return Strips(
        planes=planes,
        parent=np.arange(b.m * planes, dtype=np.int32),
        counts=np.zeros(planes, np.int64),
        roots=np.zeros(b.m, np.int64),
        tile=np.zeros(64 * b.words * b.words, np.int64),
    )


@inline
def _root(parent: Array, strip: int) -> int:
    while parent[unsigned(strip)] != strip:
        above = parent[unsigned(parent[unsigned(strip)])]
        parent[unsigned(strip)] = above
        strip = above
    return strip


@kernel
def _join(b: Planes, strips: Strips, r: int, c: int, s: int, d: int) -> None:
    """Resolve the two-edge (r,c),(s,d): its halves share their strips with every column."""
    allow(b, r, c)
    allow(b, s, d)
    for column in range(b.n):
        one = _root(strips.parent, r * strips.planes + b.plane[c * b.n + column] // b.words)
        two = _root(strips.parent, s * strips.planes + b.plane[d * b.n + column] // b.words)
        kept, gone = min(one, two), max(one, two)
        strips.parent[gone] = kept
        for w in range(b.words):
            b.settled[unsigned(kept * b.words + w)] |= b.settled[unsigned(gone * b.words + w)]


@inline
def _gather(b: Planes, strips: Strips, plane: int) -> int:
    """Copy a plane from the roots to the tile. Returns the number of its bits."""
    count = 0
    for r in range(64 * b.words):
        to = ((r & 63) * b.words + (r >> 6)) * b.words
        if r < b.m:
            root = strips.roots[unsigned(r)] = _root(strips.parent, r * strips.planes + plane) * b.words
            for w in range(b.words):
                bits = strips.tile[unsigned(to + w)] = b.settled[unsigned(root + w)]
                count += count_bits(bits)
        else:
            for w in range(b.words):
                strips.tile[unsigned(to + w)] = 0
    return count


@kernel
def _transpose_blocks(tile: Array) -> None:
    """Transpose each block of 64 x 64 bits, by swapping ever smaller quarters. The inner loop runs on vectors."""
    size, mask = 32, 0xFFFFFFFF
    while size:
        length = size * (len(tile) >> 6)
        for start in range(0, len(tile), 2 * length):
            upper, lower = tile[start : start + length], tile[start + length : start + 2 * length]
            for k in range(length):
                swapped = (upper[unsigned(k)] >> size ^ lower[unsigned(k)]) & mask
                upper[unsigned(k)] ^= swapped << size
                lower[unsigned(k)] ^= swapped
        size >>= 1
        mask ^= mask << size


@inline
def _mirrored(b: Planes, strips: Strips, r: int, w: int) -> int:
    """Word w of row r in the transpose of the gathered plane, once its blocks are transposed."""
    bits: int = strips.tile[unsigned(((r & 63) * b.words + w) * b.words + (r >> 6))]
    return bits


@inline
def _resolve_between(b: Planes, strips: Strips, c: int, d: int) -> None:
    """Resolve the settled two-edges between the columns c <= d, whose plane has just been made symmetric."""
    for r in range(b.m):
        p = unsigned(r * b.n + c)
        if b.partner_column[p] == d and not b.resolved[p]:
            s = b.partner_row[p]
            if b.settled[strips.roots[r] + (s >> 6)] >> (s & 63) & 1:
                _join(b, strips, r, c, s, d)


@kernel
def one_round(b: Planes, strips: Strips) -> int:
    """Make each plane symmetric in turn. Returns the number of new bits, which is 0 only at the fixpoint."""
    gain, plane = 0, -1
    for c in range(b.n):
        for d in range(c, b.n):
            plane += 1
            if strips.counts[plane] == b.m * b.m:
                continue
            new = _gather(b, strips, plane) - strips.counts[plane]
            if new:
                _transpose_blocks(strips.tile)
                for r in range(b.m):
                    root = strips.roots[unsigned(r)]
                    for w in range(b.words):
                        b.settled[unsigned(root + w)] |= _mirrored(b, strips, r, w)
                _resolve_between(b, strips, c, d)
                strips.counts[plane] += new
                gain += new
                b.state[SETTLED] += new
    return gain


@kernel
def spread(b: Planes, strips: Strips) -> None:
    """Give each strip the bits of its class, and end the classes."""
    for strip in range(len(strips.parent)):
        up, strips.parent[strip] = strips.parent[strip], strip
        for w in range(b.words):
            b.settled[unsigned(strip * b.words + w)] = b.settled[unsigned(up * b.words + w)]


@kernel
def hand_over(b: Planes, strips: Strips) -> None:
    """After `spread`, make the planes symmetric and list as fresh what the flood has yet to pass on.

    Every bit has been passed on in its own row. So a rectangle that has both its bits is done with, unless a
    diagonal of it is a two-edge that is still to be resolved.
    """
    b.first[:] = -1
    b.fresh[:] = 0
    count = 0
    for plane in range(strips.planes):
        _gather(b, strips, plane)
        _transpose_blocks(strips.tile)
        for r in range(b.m):
            for w in range(b.words):
                at, mirrored = strips.roots[r] + w, _mirrored(b, strips, r, w)
                wake(b, r, plane * b.words + w, b.settled[at] ^ mirrored)
                b.settled[at] |= mirrored
                count += count_bits(b.settled[at])
    b.state[SETTLED] = count
    for p in range(b.m * b.n):
        r, c, s, d = p // b.n, p % b.n, b.partner_row[p], b.partner_column[p]
        if s >= 0 and not b.resolved[p]:
            word = b.plane[c * b.n + d] + (s >> 6)
            wake(b, r, word, b.settled[r * b.width + word] & 1 << (s & 63))


@kernel
def take_over(b: Planes, part: Planes) -> None:
    """Start `b` from the finished closure of some of its rows. In `part` all other rows are holes."""
    for r in range(b.m):
        if part.holes[r >> 6] >> (r & 63) & 1:
            continue
        for word in range(b.width):
            at = r * b.width + word
            b.settled[at] = part.settled[at] & ~part.holes[word % b.words]
            b.state[SETTLED] += count_bits(b.settled[at])
        for c in range(b.n):
            s, d = part.partner_row[r * b.n + c], part.partner_column[r * b.n + c]
            if s >= 0 and b.settled[r * b.width + b.plane[c * b.n + d] + (s >> 6)] >> (s & 63) & 1:
                allow(b, r, c)
