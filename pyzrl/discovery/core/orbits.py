"""The orbit of a pair of cells under the group that some permutations generate."""

from collections.abc import Container, Iterator, Sequence

from pyzrl.model.board import Pair, ordered

__all__ = ["orbit_steps"]

Permutation = Sequence[int]


def orbit_steps(
    start: Pair, symmetries: Sequence[Permutation], known: Container[Pair] = ()
) -> Iterator[tuple[Pair, Permutation, Pair]]:
    """Each new member of the orbit, breadth first: an earlier member, a symmetry, and its image under that.

    What is `known` is not entered. Certificates list the steps in this order.

    >>> [image for _, _, image in orbit_steps((0, 1), [[1, 2, 0]])]
    [(1, 2), (0, 2)]
    """
    orbit, seen = [start], {start}
    for member in orbit:
        for symmetry in symmetries:
            image = ordered(symmetry[member[0]], symmetry[member[1]])
            if image not in seen and image not in known:
                seen.add(image)
                orbit.append(image)
                yield member, symmetry, image
