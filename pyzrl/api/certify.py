"""`certify`: write a certificate, replayed by the checker as it is written."""

from collections.abc import Iterator
from contextlib import nullcontext
from math import comb
from typing import TextIO, cast

from pyzrl import rulesets
from pyzrl.formats import GridSource, read_grid
from pyzrl.model.verification import Verification
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.runtime.files import StrPath, replacing, require_writable
from pyzrl.runtime.progress import counted

__all__ = ["certify"]


def certify(
    grid: GridSource,
    output: StrPath | TextIO,
    *,
    rules: StrPath = rulesets.DEFAULT,
    engine: str = "auto",
    time_limit: float | None = None,
) -> Verification:
    """Write a certificate that the grid is admissible, or that it is not. It is replayed as it is written."""
    grid = read_grid(grid)
    if not hasattr(output, "write"):
        require_writable(output)
    lines = certificate_lines(grid, rulesets.load(rules), engine, time_limit)

    def written(file: TextIO) -> Iterator[str]:
        for line in counted(lines, "certificate", comb(grid.total, 2) + grid.two_edges):
            file.write(line + "\n")
            yield line

    with nullcontext(cast(TextIO, output)) if hasattr(output, "write") else replacing(output) as file:
        return replay_own(written(file))
