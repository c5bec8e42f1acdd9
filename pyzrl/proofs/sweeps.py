"""Compiled passes over all pairs of a grid: their best keys, and the steps of a certificate."""

from heapq import heapify, heappop, heappush

import numpy as np

from pyzrl.runtime.compiled import Array, allocating

__all__ = ["RULES", "all_keys", "remaining_steps"]

RULES = ("line", "hole", "transfer")
_NEVER = 1 << 62


@allocating
def all_keys(n: int, partner: Array, occupied: Array, lemma: Array, hole: bool) -> Array:
    """Dijkstra's algorithm from the grounds. Row q(q-1)/2 + p has the two words of the key of p < q, or -1.

    `lemma` has the two words that the two-edge at a cell adds to a key, or -1 if it cannot be used. `hole` says
    whether that rule is on.
    """
    cells = len(partner)
    keys = np.full((cells * (cells - 1) // 2, 2), _NEVER, np.int64)
    heap = [(0, 0, 0, 0) for _ in range(0)]
    for q in range(cells):
        for p in range(q if occupied[q] else 0):
            shift = q % n - p % n
            if not occupied[p] or partner[p] == q:
                continue
            if shift == 0 or q - p == shift:
                heap.append((0, 1, p, q))
            elif not (occupied[p + shift] and occupied[q - shift]):
                if hole:
                    heap.append((1, 1, p, q))
            elif partner[p + shift] == q - shift and lemma[p + shift, 0] >= 0:
                heap.append((1 + lemma[p + shift, 0], 1 + lemma[p + shift, 1], p, q))
    for high, low, p, q in heap:
        keys[q * (q - 1) // 2 + p, 0], keys[q * (q - 1) // 2 + p, 1] = high, low
    heapify(heap)
    while heap:
        high, low, p, q = heappop(heap)
        if (high, low) != (keys[q * (q - 1) // 2 + p, 0], keys[q * (q - 1) // 2 + p, 1]):
            continue
        shift = q % n - p % n
        for move in range(3):
            half, other = (p, q) if move else (q, p)
            if move < 2 and lemma[half, 0] >= 0:
                a, b, key = partner[half], other, (high + lemma[half, 0], low + 1 + lemma[half, 1])
            elif move == 2 and shift != 0 and q - p != shift:
                a, b, key = p + shift, q - shift, (high + 1, low + 1)
            else:
                continue
            a, b = min(a, b), max(a, b)
            at = b * (b - 1) // 2 + a
            if occupied[a] and occupied[b] and partner[a] != b and key < (keys[at, 0], keys[at, 1]):
                keys[at, 0], keys[at, 1] = key
                heappush(heap, (key[0], key[1], a, b))
    for at in range(len(keys)):
        if keys[at, 0] == _NEVER:
            keys[at, 0] = -1
    return keys


@allocating
def remaining_steps(n: int, partner: Array, edge: Array, written: Array, hole: bool) -> Array:
    """With every two-edge resolved, rows (rule, p, q) for the pairs of edges that `written` lacks.

    `edge` numbers the edge at each cell, with -1 for a hole. The order is breadth first from the grounds.
    """
    edges = edge.max() + 1
    known = np.zeros((edges, edges), np.bool_)
    steps = np.zeros((len(written) + edges * (edges - 1) // 2, 3), np.int32)
    count = 0
    for k in range(len(written)):
        p, q = written[k, 0], written[k, 1]
        known[edge[p], edge[q]] = known[edge[q], edge[p]] = True
        steps[count, 1], steps[count, 2] = p, q
        count += 1
    for p in range(len(edge)):
        for q in range(p + 1, len(edge) if edge[p] >= 0 else 0):
            if edge[q] >= 0 and not known[edge[p], edge[q]]:
                shift = q % n - p % n
                on_line = shift == 0 or q - p == shift
                if on_line or (hole and (edge[p + shift] < 0 or edge[q - shift] < 0)):
                    known[edge[p], edge[q]] = known[edge[q], edge[p]] = True
                    steps[count, 0], steps[count, 1], steps[count, 2] = 0 if on_line else 1, p, q
                    count += 1
    head = 0
    while head < count:
        for choice in range(4):
            a, b = steps[head, 1], steps[head, 2]
            a, b = partner[a] if choice & 1 else a, partner[b] if choice & 2 else b
            a, b = min(a, b), max(a, b)
            shift = b % n - a % n
            if a >= 0 and shift != 0 and b - a != shift:
                p, q = a + shift, b - shift
                if edge[p] >= 0 and edge[q] >= 0 and not known[edge[p], edge[q]]:
                    known[edge[p], edge[q]] = known[edge[q], edge[p]] = True
                    steps[count, 0], steps[count, 1], steps[count, 2] = 2, p, q
                    count += 1
        head += 1
    return steps[len(written) : count]
