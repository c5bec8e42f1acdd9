"""The stored values for which the one-edges need only be C4-free: z_2A, z_A, and the same under the other sets.

A limited grid is C4-free, and no C4-free grid passes the cell bound. So each shape of the limited table lies between
its value there and the cell bound, and only what a search adds to that is stored.
"""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.model.bounds import cell_bound
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.results.values import Entry

__all__ = ["CHAIN", "STORE", "holds_on_any_skeleton", "on_any_skeleton", "stored_records"]

STORE = Path(__file__).parent.parent / "data" / "any_skeleton.json"

#: Each accepts whatever those before it do. So a witness serves the later ones, and an upper bound the earlier ones.
CHAIN = ("rw3", "rw3plus", "signed", "z_2A")

_MARIN = "Marin's bounds on the SOS rank, as quoted"
_PUBLISHED = {
    (4, 4): ("11", "known to us at second hand"),
    (6, 5): ("20; >= 21", "Ouyang and Qi, arXiv:2610.22875, as quoted; a public note, as quoted"),
    (5, 4): ("<= 14", _MARIN),
    (6, 4): ("<= 17", _MARIN),
}


def stored_records() -> list[dict[str, Any]]:
    """`rules` is a built-in set or "z_2A". `accepted_by` is the first set that accepts the witness."""
    records: list[dict[str, Any]] = json.loads(STORE.read_text(encoding="utf-8"))["entries"]
    return records


def _implies(first: str, second: str) -> bool:
    return first == second or (first in CHAIN and second in CHAIN[CHAIN.index(first) :])


def _improved(entry: Entry, record: dict[str, Any]) -> Entry:
    if record["lower"] > entry.lower and _implies(record["accepted_by"], entry.rules):
        witness = Grid(map(str.split, record["witness"]))
        entry = entry._replace(lower=record["lower"], witness=witness, command=record["command"])
    if record["upper"] < entry.upper and _implies(entry.rules, record["rules"]):
        entry = entry._replace(
            upper=record["upper"],
            upper_reason="exhaustive search",
            upper_command=record["upper_command"],
            certificate=record["certificate"] if record["rules"] == entry.rules else None,
        )
    return entry


def on_any_skeleton(limited: Iterable[Entry], rules: str) -> list[Entry]:
    """The table for the shapes of a limited one, whose witnesses count under `rules`: a built-in set or "z_2A"."""
    records: dict[tuple[int, int], list[dict[str, Any]]] = {}
    for record in sorted(stored_records(), key=lambda record: record["rules"] != rules):
        records.setdefault((record["rows"], record["columns"]), []).append(record)
    entries = []
    for entry in limited:
        shape = entry.rows, entry.columns
        figure, source = _PUBLISHED.get(shape, (None, None)) if rules == "z_2A" else (None, None)
        entry = entry._replace(
            rules=rules,
            any_skeleton=True,
            upper=entry.cell_bound or 0,
            upper_reason="cell bound",
            upper_command=None,
            core_hours=None,
            certificate=None,
            published=figure,
            published_source=source,
        )
        for record in records.get(shape, ()):
            entry = _improved(entry, record)
        entries.append(entry)
    return entries


def holds_on_any_skeleton(entry: Entry, rules: rulesets.RuleSet) -> bool:
    """Check the witness again, with the checker or, for rules without certificates, with clingo."""
    grid = entry.witness
    shape = (grid.rows, grid.columns, grid.total) == (entry.rows, entry.columns, entry.lower)
    if not (shape and grid.c4() is None and entry.lower <= entry.upper <= (cell_bound(grid.rows, grid.columns) or 0)):
        return False
    if rules.has_closure:
        return bool(replay_own(certificate_lines(grid, rules, "native", None)).admissible)
    return engines.compute(grid, rules, "clingo").admissible
