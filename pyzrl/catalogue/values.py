"""The stored results of searches, for shapes with up to 8 columns.

A record has one shape and one criterion, named in `rules`: a witness with the `command` that found it, and an upper
bound with its `upper_command` and the size of its `certificate`. On any skeleton, `accepted_by` is the weakest set
that accepts the witness.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pyzrl.catalogue.elementary import counting_bound
from pyzrl.model.criteria import IRREDUCIBLE, PRESETS, RW3PLUS
from pyzrl.model.grid import Grid
from pyzrl.model.question import C4_FREE, LIMITED, Kind, Question
from pyzrl.results.bounds import Bound
from pyzrl.results.reasons import Basis, Exclusion, Witness

__all__ = ["STORES", "Record", "bounds_in", "stored_records", "stored_witnesses"]

_DATA = Path(__file__).parent.parent / "data"
STORES = {LIMITED: _DATA / "values.json", C4_FREE: _DATA / "any_skeleton.json"}

Record = dict[str, Any]


def stored_records(kind: Kind) -> list[Record]:
    """Those under rw3plus come first, so that its witnesses are the ones that are passed on."""
    records: list[Record] = json.loads(STORES[kind].read_text(encoding="utf-8"))["entries"]
    return sorted(records, key=lambda record: record["rules"] != RW3PLUS.name)


def _question_of(record: Record, kind: Kind) -> Question:
    criterion = IRREDUCIBLE if record["rules"] in ("z_2", "z_2A") else PRESETS[record["rules"]]
    return Question(record["rows"], record["columns"], kind, criterion)


def _grid_in(record: Record) -> Grid:
    return Grid(map(str.split, record["witness"]))


def bounds_in(record: Record, kind: Kind) -> Iterator[Bound]:
    question = _question_of(record, kind)
    accepting = PRESETS[record["accepted_by"]] if "accepted_by" in record else question.criterion
    basis: Basis = "certified" if accepting.is_within(IRREDUCIBLE) else "searched"
    witness = Witness(_grid_in(record), record["command"], basis=basis)
    yield Bound(question._replace(criterion=accepting), record["lower"], witness)
    if record["upper_command"]:
        exclusion = Exclusion(
            before=counting_bound(question),
            command=record["upper_command"],
            certificate=record.get("certificate"),
            core_hours=record.get("core_hours"),
            basis="certified" if record.get("certificate") else "searched",
        )
        yield Bound(question, record["upper"], exclusion)


def stored_witnesses(columns: int) -> dict[int, Grid]:
    """For each m, the best limited grid with so many columns that we have under rw3plus."""
    records = (record for record in stored_records(LIMITED) if record["columns"] == columns)
    return {record["rows"]: _grid_in(record) for record in records if record["rules"] == RW3PLUS.name}
