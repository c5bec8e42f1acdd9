"""Why a pair is not certified: everything that it reaches is unsettled too."""

from collections.abc import Callable, Container, Iterable
from typing import NamedTuple

from pyzrl.model.board import Board, Pair, natural
from pyzrl.model.criteria import CLOSURE_RULES
from pyzrl.results.derivation import Reason

__all__ = ["Region", "reason", "region"]


class Region(NamedTuple):
    """Unsettled pairs joined by rectangles and resolved two-edges, each with the sign of its defect."""

    signs: dict[Pair, int]
    #: Unresolved two-edges that have a half in one of the pairs.
    blocked_by: set[str]
    #: Whether one of the published rules would have settled a pair of the region.
    grounded: bool
    #: Whether some closed walk flips an odd number of times, so that the signs mean nothing.
    has_odd_walk: bool


def region(
    board: Board, settled: Callable[[Pair], bool], starts: Iterable[Pair], rules: Container[str] = CLOSURE_RULES
) -> Region:
    """The unsettled pairs that the given ones reach by these rules, nearest first."""
    signs: dict[Pair, int] = {}
    blocked_by: set[str] = set()
    grounded = has_odd_walk = False
    for start in starts:
        queue = [] if start in signs else [start]
        signs.setdefault(start, 1)
        for pair in queue:
            other = board.companion(pair)
            arcs: list[tuple[Pair, int]] = []
            if not (other and board.label[other[0]] and board.label[other[1]]):
                grounded = True
            elif "transfer" in rules:
                arcs.append((other, -1))
            for p in pair:
                if board.partner[p] >= 0 and not settled(board.halves[board.label[p]]):
                    blocked_by.add(board.label[p])
            if "saturation" in rules:
                arcs += [(swapped, 1) for swapped, label in board.swaps(pair) if label not in blocked_by]
            for reached, flip in arcs:
                if settled(reached):
                    grounded = True
                elif reached not in signs:
                    signs[reached] = signs[pair] * flip
                    queue.append(reached)
                elif signs[reached] != signs[pair] * flip:
                    has_odd_walk = True
    return Region(signs, blocked_by, grounded, has_odd_walk)


def reason(found: Region, name: Callable[[int], str], rules: tuple[str, ...]) -> Reason:
    """A region in words. `rules` are the names of the rules in use."""
    pairs: dict[frozenset[str], tuple[str, str]] = {}
    for p, q in found.signs:
        pairs.setdefault(frozenset((name(p), name(q))), (name(p), name(q)))
    if found.grounded:
        text = "The rules in use settle none of them, although the five published rules would."
    else:
        text = "None is grounded: none lies on a line, faces a hole, or is a resolved two-edge."
    if {"transfer", "saturation", "odd", "opposed"} <= set(rules):
        text += " No odd or opposed walk runs among them."
    return Reason(tuple(pairs.values()), tuple(sorted(found.blocked_by, key=natural)), text)
