"""Reducible parts from the state files of other searches. They may be anyone's, so the checker sees each again."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pyzrl.checkers import grids
from pyzrl.checkers.reading import Invalid, Unreadable, need
from pyzrl.checkers.reducible import check_reducible
from pyzrl.discovery.running.state import learnt_in
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.squares.exact import Proof

__all__ = ["CarriedPart", "parts_in"]

_MOST_TWO_EDGES = 6  # a larger part has many copies, and few of them matter to another shape


class CarriedPart(NamedTuple):
    proof: Proof
    grid: grids.Grid
    place: str  # for an error

    def check(self) -> None:
        with _blaming(self.place):
            check_reducible(self.grid, self.proof)


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except (Invalid, Unreadable) as error:
        raise InputError(f"{place} is refused: {error}") from None


def _parts_of_one_file(path: StrPath) -> Iterator[CarriedPart]:
    proofs = (record for record in learnt_in(path) if "planned" not in record)
    for number, proof in enumerate(proofs, 1):
        with _blaming(place := f"{os.fspath(path)}: reducible part {number}"):
            grid = grids.Grid(proof.get("grid"))
            need(all(len(entry) == 1 for row in proof["grid"] for entry in row), "an entry is not one character")
        yield CarriedPart(proof, grid, place)


def parts_in(paths: Iterable[StrPath]) -> list[CarriedPart]:
    """Those that are worth carrying, the smallest first. Their proofs are not yet checked."""
    found = (part for path in paths for part in _parts_of_one_file(path))
    small = (part for part in found if 0 < len(part.grid.two_edges) <= _MOST_TWO_EDGES)
    return sorted(small, key=lambda part: len(part.grid.two_edges))
