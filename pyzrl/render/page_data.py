"""The derivations of a grid, packed for the proof page. templates/page/data.js unpacks them."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from typing import Any

from pyzrl.engines.closure import Closure
from pyzrl.model.board import Cell
from pyzrl.model.grid import board_of
from pyzrl.render.passages import TEXT, Passage
from pyzrl.render.proof import length, rectangles
from pyzrl.render.rule_steps import sentence
from pyzrl.render.svg import Frame
from pyzrl.render.ties import Script, tie_ending, tie_notation
from pyzrl.render.why_not import why_not_passages
from pyzrl.results.derivation import Derivation, Inference

__all__ = ["page_data"]

_REACHED = 60
_ROOM = 2_000_000  # characters, for the proofs by ties and the second sums of one grid
_NO_ROOM = "The page has no room for more; `pyzrl derive` prints the rest for this claim."
_UNWRAPPED = 1 << 30


def _tie_passages(proof: Derivation) -> Iterator[Passage]:
    yield Passage(tie_notation(TEXT))
    for passages in Script(TEXT).new_steps(proof.steps):
        yield from passages
    yield Passage(tie_ending(proof, TEXT), proof.cells)


def page_data(closure: Closure, proofs: Iterable[Derivation]) -> dict[str, Any]:
    """The derivations, with cells and edges as numbers, and with whatever repeats stored once in `shared`."""
    grid = closure.grid
    board = board_of(grid)
    edge = {label: k for k, label in enumerate(grid.labels)}
    shared: dict[Hashable, int] = {}

    def once(*item: Hashable) -> int:
        return shared.setdefault(item, len(shared))

    def numbers(cells: Iterable[Cell]) -> tuple[int, ...]:
        return tuple(board.index(*cell) for cell in cells)

    def inference(step: Inference) -> int:
        """Its words, its cells, and a diagonal of each of its rectangles."""
        outlines = [*(each[:2] for each in step.path), *step.rectangles]
        return once(sentence(step), numbers(step.cells), tuple(numbers(zip(*each, strict=True)) for each in outlines))

    room = _ROOM

    def told(summary: str, passages: Iterable[Passage]) -> int:
        """A summary, and lines with the cells that they mark. Once the room is used up, only the summary is kept."""
        nonlocal room
        if room <= 0:
            return once(summary, (once(_NO_ROOM, ()),))
        before = len(shared)
        lines = [("\n".join(TEXT.lines([x], _UNWRAPPED)).strip(), numbers(x.cells)) for x in passages]
        places = tuple(once(*line) for line in lines)
        room -= sum(5 + (len(text) + 4 * len(at)) * (k >= before) for (text, at), k in zip(lines, places, strict=True))
        return once(summary, places)

    entries: dict[str, list[Any]] = {}
    for proof in proofs:
        key = "{},{}".format(*sorted(edge[label] for label in proof.target))
        if proof.ground:
            steps = [once(numbers(step.diagonal), step.pair) for step in rectangles(proof)]
            listed = tuple(map(inference, reversed(proof.ground.inferences)))
            end, has_own = proof.ground, proof.rectangle is not None
            ground = once(numbers(end.cells), end.text, listed, end.kind, end.walk, has_own)
            entries[key] = [proof.cost, steps, ground, [edge[label] for label in proof.lemmas], once(proof.caveat)]
            if proof.steps:
                entries[key].append(told(length(proof), _tie_passages(proof)))
        elif reason := proof.reason:
            blocked = tuple(edge[label] for label in reason.blocked_by)
            entries[key] = [None, once(len(reason.reaches), reason.reaches[:_REACHED], blocked, reason.text)]
            if answer := proof.why_not:
                entries[key].append(told(answer.text, islice(why_not_passages(answer, TEXT), 1, None)))
    return {
        "columns": grid.columns,
        "rows": grid.rows,
        "labels": grid.labels,
        "cells": list(board.edges.values()),
        "cellWidth": Frame(grid).width,
        "unresolved": [edge[label] for label in closure.unresolved],
        "proofs": entries,
        "shared": list(shared),
    }
