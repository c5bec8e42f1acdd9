"""A chunk is a piece of an exhaustive search that runs by itself, on any core or machine."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from pyzrl.model.grid import Grid

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["Chunk", "Learnt", "Outcome"]

#: What a search has learnt and a state file keeps, as JSON.
Learnt = dict[str, Any]


class Outcome(NamedTuple):
    """What a finished chunk found: its share of the count, and one accepted grid if there is any.

    `text` is its share of a certificate, if that was asked for. A chunk that has `learnt` something is not finished:
    once that is known, its `rest` is run in its place, or else the chunk again.
    """

    accepted: Fraction
    witness: Grid | None
    text: bytes = b""
    learnt: Learnt | None = None
    rest: "Chunk | None" = None


class Chunk(Protocol):
    @property
    def name(self) -> str:
        """What tells this chunk from all others."""

    def run(self, first_only: bool, stop: "Array") -> Outcome:
        """Search the chunk, or only until a first grid. Raises TimeLimit if `stop[0]` is set before the end."""
