"""Prove the upper bound of a stored value again."""

import tempfile
from pathlib import Path
from typing import Any

from pyzrl import rulesets
from pyzrl.discovery.means import Means
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.certifying import write_value
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.model.question import Question
from pyzrl.results.values import Entry
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.processes import cores

__all__ = ["certify_entry", "upper_bound_holds"]

# Compressed certificates of up to so many bytes take a few seconds to make and replay.
_QUICK, _QUICK_FOR_Z_2 = 400_000, 20_000


def _question(entry: Entry) -> Question:
    if entry.upper_bound is None:
        raise ValueError("this entry is not from the table")
    return entry.upper_bound.question


def certify_entry(entry: Entry) -> dict[str, Any]:
    """Write the certificate of both bounds, have the checker replay it, and keep only the record."""
    question, runner = _question(entry), Runner(Clock(None), cores(None), None, None)
    problem = Problem(question, rulesets.judge_of(question.criterion), Means(runner.clock))
    second_order = SecondOrder(problem, runner) if question.asks_for_irreducible else None
    if second_order and (grid := second_order.survivor(entry.upper + 1)):
        raise Disagreement(f"the total {entry.upper + 1} was excluded, but this grid is not proved reducible:\n{grid}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{entry.rows}x{entry.columns}.jsonl.gz")
        _, seconds = write_value(problem, entry.witness, entry.upper, runner, path, second_order)
        command = f"{entry.upper_command} --certificate {path.name}"
        return {"command": command, "bytes": path.stat().st_size, "seconds_to_verify": round(seconds, 1)}


def upper_bound_holds(entry: Entry) -> bool | None:
    """Certify the exclusion again if that is quick; None if it is not, or if there is none."""
    most_bytes = _QUICK_FOR_Z_2 if _question(entry).asks_for_irreducible else _QUICK
    if entry.certificate is None or entry.certificate["bytes"] > most_bytes:
        return None
    try:
        certify_entry(entry)
    except Disagreement:
        return False
    return True
