"""What `derive` returns for a family. Indices, rows and conditions are text, such as `r_{i+1}` and `i <= t-1`."""

from __future__ import annotations

from typing import Any, NamedTuple

from pyzrl.model import display
from pyzrl.results.family_verdicts import FamilyCheck

__all__ = ["Case", "FamilyDerivation", "SymbolicRectangle"]


class SymbolicRectangle(NamedTuple):
    """One transfer, and the pair that it reaches."""

    rows: tuple[str, str]
    columns: tuple[int, int]
    pair: tuple[str, str]


class Case(NamedTuple):
    """One path, which serves whenever all the conditions `when` hold.

    `ground` is line, identity, hole or complementary; or lemma, for the induction named by `lemma`; or step, for
    the claim itself with other indices. `minimal` is True if no shorter path reaches a ground for any values of
    this case, False if one does for some, and None if that was not settled or the path ends at no ground.
    """

    when: tuple[str, ...]
    path: tuple[SymbolicRectangle, ...]
    ground: str
    lemma: str | None
    minimal: bool | None

    def to_json(self) -> dict[str, Any]:
        path = [{key: list(value) for key, value in step._asdict().items()} for step in self.path]
        return self._asdict() | {"when": list(self.when), "path": path}


class FamilyDerivation(NamedTuple):
    """Why a pair is orthogonal, or a two-edge resolved, throughout a `domain` of the indices.

    The claim is true by `verdict`, the family's checked proof; it has no `cases` if no readable argument was found.
    `falls` names what falls if the cases form an induction, most significant first, and an induction that serves
    as a lemma has a `name`. `inductions` are the lemmas that the cases need. A resolution has one label twice as
    its target, and starts from its `halves`. `proofs` are the resolutions that come before, if asked for.
    `one_edges` marks a pair of one-edges under rules with `hole`; the tables leave those to one general argument.
    """

    verdict: FamilyCheck
    target: tuple[str, str]
    halves: tuple[str, str] | None
    domain: tuple[str, ...]
    cases: tuple[Case, ...]
    falls: tuple[str, ...]
    inductions: tuple[FamilyDerivation, ...]
    one_edges: bool
    name: str = ""
    proofs: tuple[FamilyDerivation, ...] = ()

    @property
    def certified(self) -> bool:
        return self.verdict.start is not None

    @property
    def is_resolution(self) -> bool:
        return self.halves is not None

    def __str__(self) -> str:
        return display.draw("family_proof_text", self)

    def _repr_html_(self) -> str:
        return display.draw("family_proof_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {
            "target": list(self.target),
            "certified": self.certified,
            "provable": self.certified or None,
            "rules": self.verdict.rules,
            "from": self.verdict.start,
            "name": self.name or None,
            "domain": list(self.domain),
            "halves": list(self.halves) if self.halves else None,
            "falls": list(self.falls),
            "cases": [case.to_json() for case in self.cases],
            "inductions": [lemma._replace(inductions=()).to_json() for lemma in self.inductions],
            "proofs": [proof.to_json() for proof in self.proofs],
        }
