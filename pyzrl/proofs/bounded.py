"""The certificate of a value whose upper bound is the cell bound, and needs no list of skeletons."""

import json
from collections.abc import Iterator

from pyzrl import rulesets
from pyzrl.model.bounds import most_one_edges
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import certificate_lines
from pyzrl.results.values import Value

__all__ = ["bounded_value_lines"]


def bounded_value_lines(value: Value, witness: Grid) -> Iterator[str]:
    """Where Roman's bound gives z, the checker's list of denser skeletons is empty, and takes no line."""
    tall = witness if witness.rows >= witness.columns else witness.transposed()
    is_cited = most_one_edges(value.rows, value.columns)[1] is not None
    is_for_any_skeleton = value.any_skeleton and not is_cited
    kind = "pyzrl-cited-value" if is_cited else "pyzrl-any-skeleton" if is_for_any_skeleton else "pyzrl-value"
    claim = {"rows": value.rows, "columns": value.columns, "lower": value.lower, "upper": value.upper}
    header = {"format": kind, "version": 1, "rules": value.rules, "claim": claim}
    if value.number in ("z_2", "z_2A"):
        header["number"] = "z_2A" if is_for_any_skeleton else "z_2"
    yield json.dumps(header | {"grid": tall.written()}, separators=(",", ":"))
    steps = certificate_lines(tall, rulesets.load(value.rules), "auto", None)
    next(steps)  # its header
    yield from steps
    yield '{"end":true}'
