"""What `derive` returns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from pyzrl.model import display
from pyzrl.model.board import Cell
from pyzrl.model.grid import Grid

if TYPE_CHECKING:
    from pyzrl.results.ties import TieStep
    from pyzrl.results.why_not import WhyNot

__all__ = ["Derivation", "Ground", "Inference", "Outline", "Reason", "Rectangle"]


class Rectangle(NamedTuple):
    """One transfer. The pair on the cells `diagonal` has the opposite defect of `pair`, on `companion`."""

    rows: tuple[int, int]
    columns: tuple[int, int]
    diagonal: tuple[Cell, Cell]
    companion: tuple[Cell, Cell]
    pair: tuple[str, str]

    def to_json(self) -> dict[str, Any]:
        return {"rows": list(self.rows), "columns": list(self.columns), "pair": list(self.pair)}


class Outline(NamedTuple):
    """A rectangle that a user's own rule uses."""

    rows: tuple[int, int]
    columns: tuple[int, int]

    def to_json(self) -> dict[str, Any]:
        return {"rows": list(self.rows), "columns": list(self.columns)}


class Inference(NamedTuple):
    """One use of a user's own rule, or the proof of a pair that such a rule uses.

    `premises` are the earlier claims on the pairs in `uses`, and then the lemmas. A claim that is no defect has no
    `pair` and no `cells`. With a `ground`, the claim is proved by the `path`, which the grid bears out. Without one, it
    rests on the `rule`, which uses the `rectangles`, and helper atoms that the marked `helping_rules` derive.
    """

    claim: str
    rule: str
    premises: tuple[str, ...]
    pair: tuple[str, ...] = ()
    cells: tuple[Cell, ...] = ()
    uses: tuple[tuple[str, ...], ...] = ()
    rectangles: tuple[Outline, ...] = ()
    helping_rules: tuple[str, ...] = ()
    path: tuple[Rectangle, ...] = ()
    ground: Ground | None = None

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"claim": self.claim, "rule": self.rule, "premises": list(self.premises)}
        data |= {"pair": list(self.pair), "cells": list(map(list, self.cells))}
        if self.ground:
            return data | {"path": [step.to_json() for step in self.path], "ground": self.ground.to_json()}
        rectangles = [rectangle.to_json() for rectangle in self.rectangles]
        return data | {"rectangles": rectangles, "helping_rules": list(self.helping_rules)}


class Ground(NamedTuple):
    """Where a path ends.

    `kind` is line, identity, hole, complementary, odd, opposed, or "rule" for a user's own, whose
    `inferences` are then listed. In a whole proof it may be "earlier": a pair on the path of a lemma above.
    It is "ties" where the derivation has `steps` in place of a path.
    The last `walk` rectangles of the path are an odd or opposed walk.
    """

    kind: str
    pair: tuple[str, ...]
    cells: tuple[Cell, ...]
    text: str
    walk: int = 0
    inferences: tuple[Inference, ...] = ()

    def to_json(self) -> dict[str, Any]:
        data = {"kind": self.kind, "pair": list(self.pair), "cells": list(map(list, self.cells)), "text": self.text}
        steps = [step.to_json() for step in self.inferences]
        return data | ({"walk": self.walk} if self.walk else {}) | ({"inferences": steps} if steps else {})


class Reason(NamedTuple):
    """Why a pair is not certified: all the pairs that it reaches, and the two-edges in the way."""

    reaches: tuple[tuple[str, str], ...]
    blocked_by: tuple[str, ...]
    text: str

    def to_json(self, most: int | None = None) -> dict[str, Any]:
        return {
            "reaches": list(map(list, self.reaches[:most])),
            "reaches_count": len(self.reaches),
            "blocked_by": list(self.blocked_by),
            "text": self.text,
        }


class Derivation(NamedTuple):
    """The minimal proof of a pair or of a resolution, or the reason that there is none.

    `cost` is in the unit of `measure`. A resolution has one label twice as its target. Off a line it starts
    with the two-edge's own `rectangle`, and its path and its transfers count from the companion on.
    `proofs` holds the proof of every lemma when that was asked for, each after those that it needs.
    `aliases` pairs the label of a one-edge with the other name, such as U_5, by which it was asked for.

    Under `rectangles` the proof is whole: `proofs` is always there, and `cost` includes it. A lemma's own `cost` is
    what it adds to those before it. clingo has shown that no proof has fewer than `lower_bound`, and `optimal` says
    that this one has no more. Where all two-edges are resolved in one proof, those two speak of `together`, its count.
    `replayed` says that the checker has accepted the steps.

    `alternatives`, if they were asked for, are minimal derivations of the claim, with this one first. `complete` says
    whether there is no other; it is None if that was not found out.

    `steps` are a proof by ties, for a claim that only the complete closure proves. `cost` then counts their rectangles,
    and is no minimum. `provable` says whether sound rules can prove the claim, and is None if that is not known.
    `why_not` has the evidence for a claim that is not certified.
    """

    grid: Grid
    rules: str
    engine: str
    measure: str
    target: tuple[str, str]
    certified: bool
    cost: int | None = None
    path: tuple[Rectangle, ...] = ()
    ground: Ground | None = None
    lemmas: tuple[str, ...] = ()
    cells: tuple[Cell, ...] = ()
    rectangle: Rectangle | None = None
    reason: Reason | None = None
    caveat: str = ""
    proofs: tuple[Derivation, ...] = ()
    aliases: tuple[tuple[str, str], ...] = ()
    optimal: bool | None = None
    lower_bound: int | None = None
    together: int | None = None
    replayed: bool = False
    alternatives: tuple[Derivation, ...] = ()
    complete: bool | None = None
    steps: tuple[TieStep, ...] = ()
    provable: bool | None = None
    why_not: WhyNot | None = None

    @property
    def is_resolution(self) -> bool:
        """Whether the claim is that the halves of a two-edge are identified."""
        return self.target[0] == self.target[1]

    def __str__(self) -> str:
        return display.draw("proof_text", self)

    def _repr_html_(self) -> str:
        """How a notebook shows a derivation."""
        return display.draw("proof_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._json([rectangle.to_json() for rectangle in self.path], None)

    def _json(self, path: list[dict[str, Any]], most_reached: int | None) -> dict[str, Any]:
        data: dict[str, Any] = {
            "target": list(self.target),
            "certified": self.certified,
            "provable": self.provable,
            self.measure: self.cost,
            "path": path,
            "ground": self.ground.to_json() if self.ground else None,
            "lemmas": list(self.lemmas),
            "rules": self.rules,
            "engine": self.engine,
            "grid_size": [self.grid.rows, self.grid.columns],
        }
        if self.rectangle:
            data["rectangle"] = self.rectangle.to_json()
        if self.reason:
            data["reason"] = self.reason.to_json(most_reached)
        if self.steps:
            data |= {"steps": [step.to_json() for step in self.steps], "replayed": self.replayed}
        if self.why_not:
            data["why_not"] = self.why_not.to_json(brief=most_reached is not None)
        if self.caveat:
            data["caveat"] = self.caveat
        if self.measure == "rectangles":
            data |= {"optimal": self.optimal, "lower_bound": self.lower_bound, "replayed": self.replayed}
        if self.together is not None:
            data["together"] = self.together
        if self.proofs:
            data["proofs"] = [proof.to_json() for proof in self.proofs]
        if self.alternatives:
            data |= {"alternatives": [proof.to_json() for proof in self.alternatives], "complete": self.complete}
        return data
