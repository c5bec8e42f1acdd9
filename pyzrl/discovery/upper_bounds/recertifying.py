"""Prove the upper bound of a stored value again."""

import tempfile
from pathlib import Path
from typing import Any

from pyzrl.discovery.any_skeleton import AnySkeletonProblem
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.certifying import write_value
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.results.values import Entry
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.processes import cores

__all__ = ["certify_entry", "upper_bound_holds"]

# Compressed certificates of up to so many bytes take a few seconds to make and replay.
_QUICK, _QUICK_FOR_Z_2 = 400_000, 20_000
_SECOND_ORDER = ("z_2", "z_2A")


def certify_entry(entry: Entry) -> dict[str, Any]:
    """Write the certificate of both bounds, have the checker replay it, and keep only the record."""
    runner = Runner(Clock(None), cores(None), None, None)
    asked = entry.rows, entry.columns, "signed" if entry.rules in _SECOND_ORDER else entry.rules, "auto"
    problem = AnySkeletonProblem(*asked, runner.clock) if entry.any_skeleton else Problem(*asked)
    second_order = SecondOrder(problem, runner) if entry.rules in _SECOND_ORDER else None
    if second_order and (grid := second_order.survivor(entry.upper + 1)):
        raise Disagreement(f"the total {entry.upper + 1} was excluded, but this grid is not proved reducible:\n{grid}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{entry.rows}x{entry.columns}.jsonl.gz")
        _, seconds = write_value(problem, entry.witness, entry.upper, runner, path, second_order)
        command = f"{entry.upper_command} --certificate {path.name}"
        return {"command": command, "bytes": path.stat().st_size, "seconds_to_verify": round(seconds, 1)}


def upper_bound_holds(entry: Entry) -> bool | None:
    """Certify the exclusion again if that is quick; None if it is not, or if there is none."""
    most_bytes = _QUICK_FOR_Z_2 if entry.rules in _SECOND_ORDER else _QUICK
    if entry.certificate is None or entry.certificate["bytes"] > most_bytes:
        return None
    try:
        certify_entry(entry)
    except Disagreement:
        return False
    return True
