"""What the solver has proved of a rule file, rule by rule. All of it holds on every grid, and rests on the solver."""

from __future__ import annotations

from pathlib import PurePath
from typing import Any, NamedTuple

from pyzrl.model.grid import Grid

__all__ = ["DEFINITION", "NOT_PROVED", "NOT_TRIED", "PROVED", "FileProof", "RuleProof"]

PROVED, NOT_PROVED, NOT_TRIED = "proved", "not proved", "not tried"
#: A rule that claims nothing. It is unfolded in the proofs of the rules that use it.
DEFINITION = "definition"


class RuleProof(NamedTuple):
    """One rule, or the verdict. A rule is proved if its head is true whenever its premises are."""

    name: str | None  # from its mark
    place: str  # file:line
    text: str
    status: str
    shows: str = ""  # what its head means, in words
    facts: tuple[str, ...] = ()  # what its proof needs of a sum of squares, in words
    obstacle: str = ""  # why it is not proved
    tried: tuple[str, ...] = ()
    #: The solver's model of a case in which it fails. That obeys only some axioms, so it is no counterexample.
    candidate: Grid | None = None
    is_built_in: bool = False  # whether it stands in a file that comes with pyzrl

    @property
    def proved(self) -> bool:
        return self.status in (PROVED, DEFINITION)

    @property
    def title(self) -> str:
        """Its name and place. A built-in file is named without its folder."""
        place = PurePath(self.place).name if self.is_built_in else self.place
        return f"{self.name} ({place})" if self.name else place

    def to_json(self) -> dict[str, Any]:
        where = {"name": self.name, "place": self.place, "text": self.text}
        how = {"status": self.status, "proved": self.proved, "shows": self.shows or None, "facts": list(self.facts)}
        return where | how | {"obstacle": self.obstacle or None, "tried": list(self.tried)}


class FileProof(NamedTuple):
    """The rules of a file and of those that it includes, its verdict, and its place among the built-in closures."""

    rules: tuple[RuleProof, ...]
    verdict: RuleProof
    within: tuple[str, ...]
    includes: tuple[str, ...]
    meanings: dict[str, str]
    solver: str  # its name and version
    cut_short: bool = False  # the time ran out, so more may be provable

    @property
    def sound(self) -> bool:
        """Whether it is proved sound. False does not say that it is unsound."""
        return bool(self.within)

    @property
    def obstacles(self) -> tuple[RuleProof, ...]:
        """What is in the way of a proof."""
        return tuple(part for part in (*self.rules, self.verdict) if part.status == NOT_PROVED)

    @property
    def candidates(self) -> tuple[Grid, ...]:
        """Grids from which to start the search for a counterexample."""
        return tuple(dict.fromkeys(part.candidate for part in self.obstacles if part.candidate is not None))
