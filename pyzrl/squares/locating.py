"""Where in a large grid to look for a shorter sum: small sets of edges that the signed closure leaves unsettled."""

from collections.abc import Iterator
from itertools import islice, product

from pyzrl.engines.closure import Closure
from pyzrl.model.board import Pair, ordered
from pyzrl.model.grid import board_of
from pyzrl.proofs.whynot import region
from pyzrl.runtime.clock import Clock
from pyzrl.squares.gram import Edge, components

__all__ = ["MOST_EDGES", "dependent_products", "suspects"]

MOST_EDGES = 60  # in a part on which the numerics are tried
_MOST_PARTS = 12
_PAIRS_TRIED = 200_000


def dependent_products(closure: Closure, clock: Clock) -> dict[tuple[Edge, Edge], int] | None:
    """The signs of a component that is open even with every two-edge resolved: the smallest of the first few."""
    board = board_of(closure.grid)
    edges = {label: tuple(map(board.cell, cells)) for label, cells in board.edges.items()}
    mate = {cell: edge[-1 - k] for edge in edges.values() for k, cell in enumerate(edge)}
    edge_at = {cell: edge for edge in edges.values() for cell in edge}

    def starts() -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
        for x, y in islice(closure.open_pairs(), _PAIRS_TRIED):
            clock.check()
            yield min(edges[x][0], edges[y][0]), max(edges[x][0], edges[y][0])

    found = components(mate, {cell for cell in mate if mate[cell] != cell}, starts(), set())
    signs = min(islice(found, 50), key=len, default=None)
    if signs is None:
        return None
    return {(min(edge_at[p], edge_at[q]), max(edge_at[p], edge_at[q])): sign for (p, q), sign in signs.items()}


def suspects(closure: Closure, clock: Clock) -> list[list[Edge]]:
    """Sets of edges around the unresolved two-edges, the smallest first; then wider ones, or the whole grid."""
    board, settled = board_of(closure.grid), closure.settled
    if settled is None:
        raise ValueError("the closure was computed without its relations")

    def touched(starts: list[Pair]) -> set[str]:
        clock.check()
        return {board.label[p] for pair in region(board, settled, starts).signs for p in pair}

    own = {label: touched([board.halves[label]]) for label in closure.unresolved}

    def with_blockers(labels: set[str]) -> frozenset[str]:
        waiting = list(labels)
        for label in waiting:
            if len(waiting) > MOST_EDGES:
                break
            waiting += own.get(label, set()).difference(waiting)
        return frozenset(waiting)

    def widened(labels: frozenset[str]) -> frozenset[str]:
        """With the other components of the unresolved halves, the nearest first, while they fit."""
        halves = [p for label in sorted(labels) if label in own for p in board.halves[label]]
        others = (q for q, label in enumerate(board.label) if label)
        pairs = [ordered(p, q) for q, p in product(others, halves) if p != q and not settled(ordered(p, q))]
        for more in sorted((with_blockers(touched([pair])) for pair in pairs[:300]), key=lambda x: len(x - labels)):
            labels = labels | more if len(labels | more) <= MOST_EDGES * 2 // 3 else labels
        return labels

    cores = sorted(dict.fromkeys(map(with_blockers, own.values())), key=len)[:_MOST_PARTS]
    whole = [frozenset(board.edges)] if len(board.edges) <= MOST_EDGES else []
    small = [core for core in cores if len(core) <= MOST_EDGES]
    parts = dict.fromkeys([*small, *(whole or map(widened, small))])
    return [[tuple(map(board.cell, board.edges[label])) for label in board.edges if label in part] for part in parts]
