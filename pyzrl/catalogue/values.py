"""The values that are stored with the package, and the published figures beside them."""

import json
from pathlib import Path
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.catalogue.formulas import FAMILY_RULES
from pyzrl.catalogue.wide import FOUND_BY, wide_witnesses
from pyzrl.model.bounds import cell_bound, classical_z, is_limited, z_source
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.results.theorems import THREE_COLUMNS, target_total
from pyzrl.results.values import NOT_CERTIFIED, Entry
from pyzrl.runtime.files import StrPath

__all__ = [
    "CERTIFIED_RULES",
    "STORE",
    "holds",
    "second_order_entries",
    "stored_entries",
    "stored_witness",
    "wide_entries",
]

STORE = Path(__file__).parent.parent / "data" / "values.json"

CERTIFIED_RULES = ("rw3plus", "rw3", "signed")

_LQ = "Lofberg and Qi, arXiv:2608.30555"
_QUOTED = "arXiv:2609.20071, as quoted"
_PUBLISHED = {
    ("rw3plus", 7, 7): (">= 32", _LQ),
    ("rw3plus", 6, 6): ("24", _QUOTED),
    ("rw3plus", 7, 6): ("28", _QUOTED),
    ("weak", 7, 7): ("28", _LQ),
    ("signed", 15, 6): ("60", _LQ),
} | {
    (rules, *shape): (str(total), _LQ)
    for rules, totals in (("rw3plus", (10, 13, 16, 19, 17)), ("weak", (10, 12, 14, 17, 16)))
    for shape, total in zip(((4, 4), (5, 4), (6, 4), (7, 4), (5, 5)), totals, strict=True)
}
_OQ = "Ouyang and Qi, arXiv:2610.22875, as quoted"
_PUBLISHED |= {
    ("z_2", 4, 4): ("10", _OQ),
    ("z_2", 5, 5): ("17", _OQ),
    ("z_2", 6, 5): ("20", _OQ),
    ("z_2", 5, 4): ("13", _LQ),
    ("z_2", 6, 4): ("16", _LQ),
    ("z_2", 7, 4): ("19", "known to us at second hand"),
}


def _published(rules: str, m: int, n: int) -> tuple[str, str] | None:
    """The figure in print that is known to us, and its source."""
    if rules in ("rw3plus", "z_2") and n == 5 and m >= 12:
        return str(3 * m + 5), "Xi and Chang"
    if rules in ("rw3plus", "z_2") and (n == 3 or (n == 4 and m >= 15)):  # z_2 is an upper bound on z_RL
        return "z_2 = " * (rules != "z_2") + str(2 * m if n == 3 else (5 * m + 6) // 2), "arXiv:2609.11093, as quoted"
    return _PUBLISHED.get((rules, m, n))


def holds(entry: Entry, rules: rulesets.RuleSet) -> bool:
    """Check the witness again, with the checker or, for rules without certificates, with clingo."""
    grid = entry.witness
    shape = (grid.rows, grid.columns, grid.total) == (entry.rows, entry.columns, entry.lower)
    if not (shape and is_limited(grid) and entry.lower <= entry.upper <= (entry.cell_bound or 0)):
        return False
    if rules.has_closure:
        return bool(replay_own(certificate_lines(grid, rules, "native", None)).admissible)
    return engines.compute(grid, rules, "clingo").admissible


def wide_entries(rules: str) -> list[Entry]:
    """The wide shapes, for rules or a number under which what rw3plus accepts counts."""
    return [
        Entry(
            rules=rules,
            rows=m,
            columns=n,
            z=classical_z(m, n),
            lower=stored.total,
            upper=cell_bound(m, n) or 0,
            cell_bound=cell_bound(m, n),
            witness=stored.witness,
            command=FOUND_BY,
            upper_reason="cell bound",
            upper_command=None,
            core_hours=None,
            published=None,
            published_source=None,
            verified=None,
            z_source=z_source(m, n),
        )
        for (m, n), stored in wide_witnesses().items()
    ]


def _upper_reason(stored: dict[str, Any]) -> str:
    if not stored["upper_command"]:
        return "cell bound"
    lacks_certificate = stored["rules"] in CERTIFIED_RULES and not stored.get("certificate")
    return NOT_CERTIFIED if lacks_certificate else "exhaustive search"


def stored_entries(rules: str) -> list[Entry]:
    """The shapes with up to 8 columns, whose skeletons can be listed."""
    entries = []
    for stored in json.loads(STORE.read_text(encoding="utf-8"))["entries"]:
        m, n = stored["rows"], stored["columns"]
        if stored["rules"] == rules:
            figure, source = _published(rules, m, n) or (None, None)
            entry = Entry(
                **stored | {"witness": Grid(map(str.split, stored["witness"]))},
                z=classical_z(m, n),
                cell_bound=cell_bound(m, n),
                upper_reason=_upper_reason(stored),
                published=figure,
                published_source=source,
                verified=None,
            )
            entries.append(entry)
    return entries


def second_order_entries() -> list[Entry]:
    """z_2 for each shape of the table. Where it was not searched, it lies between z_RL and the cell bound.

    For three columns the upper bound is the one in print, which `value` cites too.
    """
    searched = {(entry.rows, entry.columns): entry for entry in stored_entries("z_2")}
    entries = []
    for entry in stored_entries(rulesets.DEFAULT):
        figure, source = _published("z_2", entry.rows, entry.columns) or (None, None)
        upper = target_total(entry.rows, entry.columns) or 0
        reason = "cell bound" if upper == entry.cell_bound else THREE_COLUMNS
        bounds = entry._replace(rules="z_2", upper=upper, upper_reason=reason, upper_command=None)
        bounds = bounds._replace(core_hours=None, certificate=None, published=figure, published_source=source)
        entries.append(searched.get((entry.rows, entry.columns), bounds))
    return entries


def stored_witness(rules: StrPath, rows: int, columns: int) -> Grid | None:
    """The table's tall grid of this shape or its transpose, if the rules accept whatever rw3plus does."""
    shape = max(rows, columns), min(rows, columns)
    entries = stored_entries(rulesets.DEFAULT) if rules in FAMILY_RULES else []
    return next((entry.witness for entry in entries if (entry.rows, entry.columns) == shape), None)
