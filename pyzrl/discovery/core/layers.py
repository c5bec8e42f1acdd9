"""What an exhaustive search starts from."""

from collections.abc import Sequence
from typing import NamedTuple

from pyzrl.discovery.core.skeletons import Skeleton
from pyzrl.model.board import Pair
from pyzrl.model.grid import Grid

__all__ = ["Layer"]


class Layer(NamedTuple):
    """Skeletons with one number of edges. The kernels work on their tall form."""

    skeletons: Sequence[Skeleton]  # tall, and one from each class
    edges: int  # that each has already
    transposed: bool  # whether the shape that was asked for is the transpose of theirs
    given: Grid | None = None  # a user's grid, if the one skeleton is that; it then stands only for itself
    kept: tuple[Pair, ...] = ()  # the two-edges of that grid, in the tall form

    def grids(self) -> list[Grid]:
        """The skeletons in the shape that was asked for."""
        if self.given:
            return [self.given]
        return [x.grid().transposed() if self.transposed else x.grid() for x in self.skeletons]
