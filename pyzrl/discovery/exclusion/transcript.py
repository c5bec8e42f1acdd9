"""What a search writes down for the checker: JSON text in byte buffers, and the closed set behind each cut."""

from dataclasses import dataclass
from random import Random

import numpy as np

from pyzrl.discovery.core.bits import wrapping_sum
from pyzrl.discovery.core.judge import NO_MATE, SIGNED, JudgedGrid
from pyzrl.runtime.compiled import Array, inline, kernel, unsigned
from pyzrl.runtime.records import Record

__all__ = [
    "CLOSE",
    "OPEN",
    "PROOF",
    "REASONS",
    "Transcript",
    "closed_set",
    "is_full",
    "lemmas_used",
    "new_transcript",
    "number_of_lemma",
    "put",
    "put_number",
    "reason_for",
]

OPEN, CLOSE, _COMMA = b"[],"
PROOF, REASONS, _COUNT, _STAMP, _FOUND, _LEMMAS = range(6)  # the slots of `state`; the first two are lengths of text
_MOST_BYTES = 15_500_000  # for each of the two texts, so that a line stays below the checker's limit
_MARGIN = 1_000_000  # more than one node can write
_TABLE_BITS = 21
_LEMMA_BYTES = 250  # the most that a lemma's placement takes in the line


@dataclass(frozen=True)
class Transcript(Record):
    """A pair of cells p < q is the number p * cells + q, as in the certificate."""

    wanted: bool  # if not, nothing is written and the arrays are stubs
    text: Array  # the proof, and its reasons
    state: Array  # the slots above
    keys: Array  # a random word for each pair; a reason is known by the sum of those of its two-edges
    table: Array  # a hash table of such sums, each with the reason's number
    met: Array  # for each pair: the stamp of the last closed set that has it, plus 1 if its sign is -1
    pairs: Array  # of the closed set, one diagonal for each rectangle, negative with the sign -1
    two_edges: Array  # those that the closed set touches
    lemmas: Array  # those that the proof has used, in that order
    lemma_numbers: Array  # for each lemma: its place in that order, from 1; or 0


def new_transcript(cells: int, wanted: bool, lemmas: int) -> Transcript:
    size = cells * cells if wanted else 1
    return Transcript(
        wanted=wanted,
        text=np.zeros((2, _MOST_BYTES if wanted else 1), np.uint8),
        state=np.zeros(6, np.int64),
        keys=np.frombuffer(Random(0).randbytes(8 * size), "<i8").astype(np.int64),
        table=np.zeros((1 << _TABLE_BITS if wanted else 1, 2), np.int64),
        met=np.zeros(size, np.int64),
        pairs=np.zeros(size, np.int64),
        two_edges=np.zeros(size, np.int64),
        lemmas=np.zeros(lemmas if wanted else 0, np.int32),
        lemma_numbers=np.zeros(lemmas if wanted else 0, np.int32),
    )


def lemmas_used(transcript: Transcript) -> list[int]:
    used: list[int] = transcript.lemmas[: transcript.state[_LEMMAS]].tolist()
    return used


@inline
def number_of_lemma(transcript: Transcript, lemma: int) -> int:
    """Its place among those that the proof uses, from 0."""
    if transcript.lemma_numbers[lemma] == 0:
        transcript.lemmas[transcript.state[_LEMMAS]] = lemma
        transcript.state[_LEMMAS] += 1
        transcript.lemma_numbers[lemma] = transcript.state[_LEMMAS]
    number: int = transcript.lemma_numbers[lemma] - 1
    return number


@inline
def is_full(transcript: Transcript) -> bool:
    reasons = transcript.state[REASONS] + _LEMMA_BYTES * transcript.state[_LEMMAS]
    full: bool = max(transcript.state[PROOF], reasons) > _MOST_BYTES - _MARGIN
    return full


@inline
def put(transcript: Transcript, which: int, character: int) -> None:
    """Append a character. An item gets a comma before it, unless it is the first of its list."""
    at = transcript.state[which]
    if character == OPEN and at and transcript.text[which, at - 1] != OPEN:
        transcript.text[which, at] = _COMMA
        at += 1
    transcript.text[which, at] = character
    transcript.state[which] = at + 1


@inline
def put_number(transcript: Transcript, which: int, number: int) -> None:
    if transcript.text[which, transcript.state[which] - 1] != OPEN:
        put(transcript, which, _COMMA)
    if number < 0:
        put(transcript, which, ord("-"))
    number, power = abs(number), 1
    while power * 10 <= number:
        power *= 10
    while power:
        put(transcript, which, ord("0") + number // power % 10)
        power //= 10


@inline
def _enter(grid: JudgedGrid, transcript: Transcript, p: int, q: int, negative: int) -> None:
    """Put a pair and its companion into the set, unless they are there."""
    p, q = min(p, q), max(p, q)
    pair, stamp = p * grid.cells + q, transcript.state[_STAMP]
    if transcript.met[unsigned(pair)] < stamp:
        shift = grid.column[q] - grid.column[p]
        transcript.met[pair], transcript.met[(p + shift) * grid.cells + q - shift] = (
            stamp + negative,
            stamp + 1 - negative,
        )
        transcript.pairs[transcript.state[_FOUND]] = -pair if negative else pair
        transcript.state[_FOUND] += 1


@kernel
def closed_set(grid: JudgedGrid, transcript: Transcript, view: int, p: int, q: int) -> int:
    """Collect all that an unsettled pair reaches, and the same for each unresolved two-edge in the way.

    Returns the number of two-edges that it touches. `view` tells which of them count as resolved.
    """
    transcript.state[_STAMP] += 2
    transcript.state[_FOUND], head, touched, started = 0, 0, 0, 0
    _enter(grid, transcript, p, q, 0)
    while head < transcript.state[_FOUND]:
        a, b = divmod(abs(transcript.pairs[head]), grid.cells)
        shift, negative = grid.column[b] - grid.column[a], int(transcript.pairs[head] < 0)
        head += 1
        for half, other, flipped in ((a, b, 0), (b, a, 0), (a + shift, b - shift, 1), (b - shift, a + shift, 1)):
            mate = grid.mate[half]
            if mate != half and mate != NO_MATE:
                mark = min(half, mate) * (grid.cells + 1)  # the diagonal of `met` marks the two-edges
                if transcript.met[mark] < transcript.state[_STAMP]:
                    transcript.met[mark] = transcript.state[_STAMP]
                    transcript.two_edges[touched] = min(half, mate) * grid.cells + max(half, mate)
                    touched += 1
                if grid.twin[view, half] == mate:
                    _enter(grid, transcript, mate, other, negative ^ flipped)
        # One component at a time, for the sake of the signs.
        while head == transcript.state[_FOUND] and started < touched:
            a, b = divmod(transcript.two_edges[started], grid.cells)
            started += 1
            if grid.twin[view, a] == a:
                _enter(grid, transcript, a, b, 0)
    return touched


@kernel
def reason_for(grid: JudgedGrid, transcript: Transcript, touched: int) -> int:
    """The number of the reason with the two-edges of the last closed set. It is written down if it is new."""
    key = 1
    for k in range(touched):
        key = wrapping_sum(key, transcript.keys[transcript.two_edges[k]])
    slot = key & (1 << _TABLE_BITS) - 1
    while transcript.table[slot, 0] not in (0, key):
        slot = slot + 1 & (1 << _TABLE_BITS) - 1
    if transcript.table[slot, 0] == 0:
        transcript.table[slot, 0], transcript.table[slot, 1] = key, transcript.state[_COUNT]
        transcript.state[_COUNT] += 1
        put(transcript, REASONS, OPEN)
        put(transcript, REASONS, OPEN)
        for k in range(touched):
            put_number(transcript, REASONS, transcript.two_edges[k])
        put(transcript, REASONS, CLOSE)
        put(transcript, REASONS, OPEN)
        for k in range(transcript.state[_FOUND]):
            put_number(transcript, REASONS, transcript.pairs[k] if grid.rules == SIGNED else abs(transcript.pairs[k]))
        put(transcript, REASONS, CLOSE)
        put(transcript, REASONS, CLOSE)
    number: int = transcript.table[slot, 1]
    return number
