"""The orbit of a pair of cells, or of a set of pairs, under the group that some permutations generate."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from pyzrl.model.board import Pair, ordered

__all__ = ["moved_pair", "moved_pairs", "orbit_steps"]

T = TypeVar("T", bound=Hashable)
Permutation = Sequence[int]


def moved_pair(pair: Pair, symmetry: Permutation) -> Pair:
    return ordered(symmetry[pair[0]], symmetry[pair[1]])


def moved_pairs(pairs: Iterable[Pair], symmetry: Permutation) -> frozenset[Pair]:
    return frozenset(moved_pair(pair, symmetry) for pair in pairs)


def orbit_steps(
    start: T, symmetries: Sequence[Permutation], moved: Callable[[T, Permutation], T], known: Container[T] = ()
) -> Iterator[tuple[T, Permutation, T]]:
    """Each new member of the orbit, breadth first: an earlier member, a symmetry, and its image under that.

    What is `known` is not entered. Certificates list the steps in this order.

    >>> [image for _, _, image in orbit_steps((0, 1), [[1, 2, 0]], moved_pair)]
    [(1, 2), (0, 2)]
    """
    orbit, seen = [start], {start}
    for member in orbit:
        for symmetry in symmetries:
            image = moved(member, symmetry)
            if image not in seen and image not in known:
                seen.add(image)
                orbit.append(image)
                yield member, symmetry, image
