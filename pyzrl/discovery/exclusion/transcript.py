"""What a search writes down for the checker: JSON text in byte buffers, and the closed set behind each cut."""

from random import Random
from typing import NamedTuple

import numpy as np

from pyzrl.discovery.core.judge import HOLE, SIGNED, Desk
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned

__all__ = [
    "CLOSE",
    "COMMA",
    "OPEN",
    "Transcript",
    "closed_set",
    "is_full",
    "new_transcript",
    "put",
    "put_number",
    "reason_for",
]

OPEN, CLOSE, COMMA = b"[],"
PROOF, REASONS, _COUNT, _STAMP, _FOUND = range(5)  # the slots of `state`; the first two are lengths of text
_MOST_BYTES = 15_500_000  # for each of the two texts, so that a line stays below the checker's limit
_MARGIN = 1_000_000  # more than one node can write
_TABLE_BITS = 21


class Transcript(NamedTuple):
    """A pair of cells p < q is the number p * cells + q, as in the certificate."""

    wanted: bool
    text: Array  # the proof, and its reasons
    state: Array
    keys: Array  # a random word for each pair; a reason is known by the sum of those of its two-edges
    table: Array  # a hash table of such sums, each with the reason's number
    met: Array  # for each pair: the stamp of the last closed set that has it, plus 1 if its sign is -1
    pairs: Array  # of the closed set, one diagonal for each rectangle, negative with the sign -1
    two_edges: Array


def new_transcript(cells: int, wanted: bool) -> Transcript:
    size = cells * cells if wanted else 1
    keys = np.frombuffer(Random(0).randbytes(8 * size), "<i8").astype(np.int64)
    text, table = (
        np.zeros((2, _MOST_BYTES if wanted else 1), np.uint8),
        np.zeros((1 << _TABLE_BITS * wanted, 2), np.int64),
    )
    state, met, pairs, two_edges = (np.zeros(length, np.int64) for length in (5, size, size, size))
    return Transcript(wanted, text, state, keys, table, met, pairs, two_edges)


@inline
def is_full(w: Transcript) -> bool:
    full: bool = max(w.state[PROOF], w.state[REASONS]) > _MOST_BYTES - _MARGIN
    return full


@inline
def put(w: Transcript, which: int, character: int) -> None:
    """Append a character. An item gets a comma before it, unless it is the first of its list."""
    at = w.state[which]
    if character == OPEN and at and w.text[which, at - 1] != OPEN:
        w.text[which, at] = COMMA
        at += 1
    w.text[which, at] = character
    w.state[which] = at + 1


@inline
def put_number(w: Transcript, which: int, number: int) -> None:
    if w.text[which, w.state[which] - 1] != OPEN:
        put(w, which, COMMA)
    if number < 0:
        put(w, which, ord("-"))
    number, power = abs(number), 1
    while power * 10 <= number:
        power *= 10
    while power:
        put(w, which, ord("0") + number // power % 10)
        power //= 10


@inline
def _enter(d: Desk, w: Transcript, p: int, q: int, negative: int) -> None:
    """Put a pair and its companion into the set, unless they are there."""
    p, q = min(p, q), max(p, q)
    pair, stamp = p * d.cells + q, w.state[_STAMP]
    if w.met[unsigned(pair)] < stamp:
        shift = d.column[q] - d.column[p]
        w.met[pair], w.met[(p + shift) * d.cells + q - shift] = stamp + negative, stamp + 1 - negative
        w.pairs[w.state[_FOUND]] = -pair if negative else pair
        w.state[_FOUND] += 1


@kernel
def closed_set(d: Desk, w: Transcript, view: int, p: int, q: int) -> int:
    """Collect all that an unsettled pair reaches, and the same for each unresolved two-edge in the way.

    Returns the number of two-edges that it touches. `view` tells which of them count as resolved.
    """
    w.state[_STAMP] += 2
    w.state[_FOUND], head, touched, started = 0, 0, 0, 0
    _enter(d, w, p, q, 0)
    while head < w.state[_FOUND]:
        a, b = divmod(abs(w.pairs[head]), d.cells)
        shift, negative = d.column[b] - d.column[a], int(w.pairs[head] < 0)
        head += 1
        for half, other, flipped in ((a, b, 0), (b, a, 0), (a + shift, b - shift, 1), (b - shift, a + shift, 1)):
            mate = d.mate[half]
            if mate != half and mate != HOLE:
                if w.met[min(half, mate) * (d.cells + 1)] < w.state[_STAMP]:  # the diagonal marks the two-edges
                    w.met[min(half, mate) * (d.cells + 1)] = w.state[_STAMP]
                    w.two_edges[touched] = min(half, mate) * d.cells + max(half, mate)
                    touched += 1
                if d.twin[view, half] == mate:
                    _enter(d, w, mate, other, negative ^ flipped)
        while head == w.state[_FOUND] and started < touched:  # one component at a time, for the sake of the signs
            a, b = divmod(w.two_edges[started], d.cells)
            started += 1
            if d.twin[view, a] == a:
                _enter(d, w, a, b, 0)
    return touched


@kernel
def reason_for(d: Desk, w: Transcript, touched: int) -> int:
    """The number of the reason with the two-edges of the last closed set. It is written down if it is new."""
    key = 1
    for k in range(touched):
        key += w.keys[w.two_edges[k]]
    slot = key & (1 << _TABLE_BITS) - 1
    while w.table[slot, 0] not in (0, key):
        slot = slot + 1 & (1 << _TABLE_BITS) - 1
    if w.table[slot, 0] == 0:
        w.table[slot, 0], w.table[slot, 1] = key, w.state[_COUNT]
        w.state[_COUNT] += 1
        put(w, REASONS, OPEN)
        put(w, REASONS, OPEN)
        for k in range(touched):
            put_number(w, REASONS, w.two_edges[k])
        put(w, REASONS, CLOSE)
        put(w, REASONS, OPEN)
        for k in range(w.state[_FOUND]):
            put_number(w, REASONS, w.pairs[k] if d.rules == SIGNED else abs(w.pairs[k]))
        put(w, REASONS, CLOSE)
        put(w, REASONS, CLOSE)
    number: int = w.table[slot, 1]
    return number
