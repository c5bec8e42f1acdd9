"""Writing the certificate of the complete closure, in the format of docs/reference/certificates.md."""

import json
from collections.abc import Iterator
from itertools import islice

from pyzrl.engines.closure import Closure
from pyzrl.forcing.data import written_tie
from pyzrl.model.board import ordered
from pyzrl.model.criteria import COMPLETE, SIGNED
from pyzrl.model.grid import board_of
from pyzrl.proofs.certificate import proof_lines, without_signs
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.watchdog import within
from pyzrl.runtime.clock import Clock

__all__ = ["complete_lines"]

VERSION = 1


def _items_of_a_no(closure: Closure, clock: Clock) -> Iterator[dict[str, object]]:
    """The defects of one second Gram matrix, in which the first claim that fails is false."""
    from pyzrl.forcing.second_sums import narrow_direction

    board = board_of(closure.grid)
    if closure.forcing is None:
        raise ValueError("this is not the complete closure of a rejected grid")
    if closure.unresolved:
        failure = board.halves[closure.unresolved[0]]
    else:
        failure = ordered(*(board.edges[label][0] for label in next(iter(closure.open_pairs()))))
    for pair, value in narrow_direction(closure.forcing, failure, clock).items():
        yield {"rule": "defect", "cells": list(map(board.cell, pair)), "value": value}


def complete_lines(closure: Closure, clock: Clock) -> Iterator[str]:
    """For a yes, the steps of `signed` and then the ties. The closure was computed at `Detail.PROOFS`."""
    grid, signed, forcing = closure.grid, closure.signed, closure.forcing
    if signed is None:
        raise ValueError("this is not a complete closure")
    encode = json.JSONEncoder(separators=(",", ":")).encode
    header = {"format": "pyzrl-complete", "version": VERSION, "rules": COMPLETE.name}
    claim = {"admissible": closure.admissible, "total": grid.total}
    yield encode(header | {"claim": claim, "grid": without_signs(grid.written())})
    if not closure.admissible:
        yield from map(encode, _items_of_a_no(closure, clock))
        return
    yield from islice(proof_lines(within(clock, lambda: Prover(signed)), SIGNED.name), 1, None)
    if forcing:
        yield from (encode({"rule": "tie", "terms": written_tie(forcing.grid, tie)}) for tie in forcing.ties)
