"""The stored design, which covers every large n. It is kept as its certificate, whose first line holds it."""

import gzip
import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from pyzrl.checkers.reading import Json
from pyzrl.checkers.stages import Layout, read_layouts

__all__ = ["DESIGN_FILE", "stored_design", "stored_design_lines", "stored_layouts"]

DESIGN_FILE = Path(__file__).parent.parent / "data" / "design.jsonl.gz"


def stored_design_lines() -> Iterator[str]:
    """The certificate. `scripts/store_design.py` writes it."""
    with gzip.open(DESIGN_FILE, "rt", encoding="utf-8") as file:
        for line in file:
            yield line.rstrip("\n")


def stored_design() -> Json:
    """The patterns and the layouts, as the certificate has them."""
    design: Json = json.loads(next(stored_design_lines()))["design"]
    return design


@cache
def stored_layouts() -> list[Layout]:
    return read_layouts(stored_design())
