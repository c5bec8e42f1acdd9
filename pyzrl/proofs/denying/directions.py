"""Directions in which the defects of a claim may move: guessed from its components, or cut down from a solver's."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count, product

from pyzrl.model.board import Board, Pair
from pyzrl.proofs.denying.squaring import Defects, edges_of, split_edges
from pyzrl.proofs.tying.blocks import Reduced, reduced
from pyzrl.proofs.tying.linking import Linker
from pyzrl.proofs.tying.span import combined
from pyzrl.proofs.tying.stages import Setting
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Undecided

__all__ = ["guesses", "narrow", "on_fewer_edges"]

_MOST_COMPONENTS = 12  # in a guess


def guesses(board: Board, linker: Linker, claim: Sequence[Pair]) -> Iterator[Defects]:
    """Move the claim's components. A two-edge that this splits needs a negative defect, so move its component too.

    No pair of the claim is known to have defect 0.
    """
    values = [linker.value(pair) for pair in claim]
    own = {unknown: sign for sign, unknown in values}
    for growth, flips in product((1, 3), product((1, -1), repeat=len(own))):
        amounts = {unknown: sign * flip for (unknown, sign), flip in zip(own.items(), flips, strict=True)}
        size = 1
        while len(amounts) <= _MOST_COMPONENTS:
            defects = {
                pair: Fraction(x * sign) for k, x in amounts.items() for pair, sign in linker.components[k].items()
            }
            split = [linker.value(board.halves[label]) for label in split_edges(board, defects)]
            if any(not sign or sign * amounts.get(unknown, 0) > 0 for sign, unknown in split):
                break
            size *= growth
            if not (more := {unknown: -sign * size for sign, unknown in split if unknown not in amounts}):
                yield defects
                break
            amounts |= more


def narrow(block: Reduced, claim: Sequence[Pair], clock: Clock) -> Defects:
    """A small direction for pairs that are not forced. It is a sum of directions, one for each pair at most."""
    from pyzrl.forcing.second_sums import narrow_direction

    total: dict[Pair, Fraction] = {}
    for done, pair in enumerate(claim, 1):
        if pair not in total:
            found = narrow_direction(block.forcing, block.cutout.inward(pair), clock)
            more = {block.cutout.outward(at): Fraction(value) for at, value in found.items()}
            sums = (combined([(1, total), (factor, more)]) for factor in count(1))
            total = next(defects for defects in sums if all(earlier in defects for earlier in claim[:done]))
    return total


def on_fewer_edges(setting: Setting, edges: list[str], claim: Sequence[Pair]) -> Iterator[Defects]:
    """Directions on ever fewer of the edges. They are taken out in ever shorter runs, and at last one by one."""
    board = setting.board
    needed = {board.label[p] for pair in claim for p in pair}
    spare = [label for label in edges if label not in needed]
    for run in (1 << k for k in reversed(range(len(spare).bit_length()))):
        for start in range(0, len(spare), run):
            rest = [label for label in edges if label not in spare[start : start + run]]
            with suppress(Undecided):
                if len(rest) < len(edges) and not any(map((block := reduced(setting, rest, claim)).is_forced, claim)):
                    yield (direction := narrow(block, claim, setting.clock))
                    edges = edges_of(board, direction)
