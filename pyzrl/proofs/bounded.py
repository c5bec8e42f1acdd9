"""The certificate of a value whose upper bound is the cell bound, and needs no list of skeletons."""

import json
from collections.abc import Iterator

from pyzrl.model.bounds import most_one_edges, total_bound
from pyzrl.model.grid import Grid
from pyzrl.model.question import C4_FREE, Question
from pyzrl.proofs.certifying import certificate_lines
from pyzrl.rulesets import RuleSet

__all__ = ["bounded_value_lines"]


def bounded_value_lines(question: Question, witness: Grid, rules: RuleSet) -> Iterator[str]:
    """Where Roman's bound gives z, the checker's list of denser skeletons is empty, and takes no line."""
    tall = witness if witness.rows >= witness.columns else witness.transposed()
    is_cited = most_one_edges(*question.shape)[1] is not None
    is_for_any_skeleton = question.skeletons == C4_FREE and not is_cited
    kind = "pyzrl-cited-value" if is_cited else "pyzrl-any-skeleton" if is_for_any_skeleton else "pyzrl-value"
    bounds = {"lower": witness.total, "upper": total_bound(*question.shape)}
    claim = {"rows": question.rows, "columns": question.columns} | bounds
    header = {"format": kind, "version": 1, "rules": rules.preset, "claim": claim}
    if question.asks_for_irreducible:
        header["number"] = "z_2A" if is_for_any_skeleton else "z_2"
    yield json.dumps(header | {"grid": tall.written()}, separators=(",", ":"))
    steps = certificate_lines(tall, rules, "auto", None)
    next(steps)  # its header
    yield from steps
    yield '{"end":true}'
