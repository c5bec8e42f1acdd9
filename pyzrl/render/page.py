"""One self-contained HTML page on which every derivation of a grid can be stepped through."""

from collections.abc import Hashable, Iterable
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pyzrl.engines.closure import Closure
from pyzrl.model.board import Cell
from pyzrl.model.derivation import Derivation
from pyzrl.model.grid import Grid, board_of
from pyzrl.render.proof import rectangles
from pyzrl.render.svg import Frame
from pyzrl.render.words import edge_counts, grid_name

__all__ = ["page"]

_REACHED = 60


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


def page(closure: Closure, conclusion: str, proofs: Iterable[Derivation]) -> str:
    """`proofs` are the resolutions and all the pairs."""
    grid, frame = closure.grid, Frame(closure.grid)
    environment = Environment(loader=PackageLoader("pyzrl.render"), autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    name = grid_name(grid)
    return environment.get_template("page.html").render(
        name=name[0].upper() + name[1:] if name.startswith("a ") else name,
        closure=closure,
        counts=edge_counts(grid),
        conclusion=conclusion,
        size=frame.size,
        below=Markup("".join([*frame.paper(), *frame.links(grid)])),
        above=Markup("".join(frame.entries())),
        data=_data(grid, frame, proofs),
    )
