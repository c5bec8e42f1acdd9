"""One self-contained HTML page on which every derivation of a grid can be stepped through."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pyzrl.engines.closure import Closure
from pyzrl.model.board import Cell
from pyzrl.model.grid import Grid, board_of
from pyzrl.render.proof import rectangles
from pyzrl.render.svg import Frame
from pyzrl.render.words import edge_counts, grid_name
from pyzrl.results.derivation import Derivation

__all__ = ["View", "page"]

_REACHED = 60


class View(NamedTuple):
    """A grid's closure, what follows from it, and the derivations of its resolutions and of all its pairs."""

    closure: Closure
    conclusion: str
    proofs: Iterable[Derivation]


def _data(grid: Grid, frame: Frame, proofs: Iterable[Derivation]) -> dict[str, Any]:
    """The derivations, with cells and edges as numbers, and with whatever repeats stored once in `shared`."""
    board = board_of(grid)
    edge = {label: k for k, label in enumerate(grid.labels)}
    shared: dict[Hashable, int] = {}

    def once(*item: Hashable) -> int:
        return shared.setdefault(item, len(shared))

    def numbers(cells: Iterable[Cell]) -> tuple[int, ...]:
        return tuple(board.index(*cell) for cell in cells)

    entries: dict[str, list[Any]] = {}
    for proof in proofs:
        key = "{},{}".format(*sorted(edge[label] for label in proof.target))
        if proof.ground:
            steps = [once(numbers(step.diagonal), step.pair) for step in rectangles(proof)]
            listed = tuple(
                f"{x.claim}, by {x.rule} from {'; '.join(x.premises) or 'the grid'}" for x in proof.ground.inferences
            )
            ground = once(numbers(proof.ground.cells), proof.ground.text, listed)
            entries[key] = [proof.cost, steps, ground, [edge[label] for label in proof.lemmas], once(proof.caveat)]
        elif reason := proof.reason:
            blocked = tuple(edge[label] for label in reason.blocked_by)
            entries[key] = [None, once(len(reason.reaches), reason.reaches[:_REACHED], blocked, reason.text)]
    return {
        "columns": grid.columns,
        "rows": grid.rows,
        "labels": grid.labels,
        "cells": list(board.edges.values()),
        "frame": [frame.left, frame.top, frame.width, frame.height],
        "proofs": entries,
        "shared": list(shared),
    }


def _member(view: View) -> dict[str, Any]:
    closure, grid = view.closure, view.closure.grid
    frame, name = Frame(grid), grid_name(grid)
    return {
        "name": name[0].upper() + name[1:] if name.startswith("a ") else name,
        "closure": closure,
        "counts": edge_counts(grid),
        "conclusion": view.conclusion,
        "size": frame.size,
        "below": Markup("".join([*frame.paper(), *frame.links(grid)])),
        "above": Markup("".join(frame.entries())),
        "data": _data(grid, frame, view.proofs),
    }


def page(views: Sequence[View], theorem: str = "") -> str:
    """One grid; or the first members of a family to choose from, and what is known of them all."""
    environment = Environment(loader=PackageLoader("pyzrl.render"), autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template("page.html").render(members=list(map(_member, views)), theorem=theorem)
