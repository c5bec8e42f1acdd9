"""The small grids that are known to be reducible: those stored in the package, and those that a search has learnt.

A sum of fewer squares stays one when rows and columns are renamed or the grid is transposed. So a part that is learnt
on one skeleton serves on all others, of any shape.
"""

import gzip
import json
from collections.abc import Sequence
from functools import cache

from pyzrl.discovery.core.skeletons import isomorphism_class
from pyzrl.discovery.exclusion.placing import Shape
from pyzrl.discovery.exclusion.plan import line_of
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.sources import PACKAGE
from pyzrl.squares.exact import Proof

__all__ = ["HEADING", "STORE", "ReducibleParts", "shape_of", "stored_parts"]

STORE = PACKAGE / "data" / "parts.jsonl.gz"
HEADING = {"format": "pyzrl-parts", "version": 1}


@cache
def stored_parts() -> tuple[Proof, ...]:
    """Each is a `grid`, with the keys of a proof that it is reducible."""
    heading, *parts = map(json.loads, gzip.decompress(STORE.read_bytes()).splitlines())
    if heading != HEADING:
        raise Disagreement(f"{STORE} does not start with {json.dumps(HEADING)}")
    return tuple(parts)


def shape_of(part: Proof) -> Shape:
    return tuple(map("".join, part["grid"]))


class ReducibleParts:
    """`shapes` only ever grows, and a part's number is its place there. The stored ones come first."""

    def __init__(self, stored: Sequence[Proof] | None = None) -> None:
        self._parts = list(stored_parts() if stored is None else stored)
        self.shapes = list(map(shape_of, self._parts))
        self._stored = len(self._parts)
        self._classes_learnt: set[object] = set()

    @property
    def learnt(self) -> list[Proof]:
        return self._parts[self._stored :]

    def is_new(self, part: Proof) -> bool:
        """False if it is a copy of one that was learnt before, as when two workers meet the same."""
        return isomorphism_class(Grid(part["grid"])) not in self._classes_learnt

    def learn(self, part: Proof) -> bool:
        """Keep it if it is new, and say whether it was."""
        if not self.is_new(part):
            return False
        grid = Grid(part["grid"])
        self._classes_learnt |= {isomorphism_class(grid), isomorphism_class(grid.transposed())}
        self._parts.append(part)
        self.shapes.append(shape_of(part))
        return True

    def line(self, number: int) -> bytes:
        """As a certificate has it."""
        return line_of({"part": number} | self._parts[number])
