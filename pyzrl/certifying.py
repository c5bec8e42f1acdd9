"""`certify` and `verify`: write a certificate, and have the independent checker replay one."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from io import BufferedReader
from math import comb
from typing import Any, NamedTuple, TextIO, cast

from pyzrl import checker, engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.errors import Disagreement, InputError
from pyzrl.files import StrPath, replacing
from pyzrl.formats import GridSource, read_grid
from pyzrl.grid import Grid
from pyzrl.progress import counted
from pyzrl.proofs.certificate import proof_lines, refutation_lines
from pyzrl.proofs.prover import Prover

__all__ = ["Verification", "certificate_lines", "certify", "replay", "replay_own", "verify"]


class Verification(NamedTuple):
    """What the checker says. An invalid certificate has only its `error`, which names the line."""

    valid: bool
    admissible: bool | None = None
    steps: int | None = None
    rules: str | None = None
    grid: list[list[str]] | None = None
    statement: str | None = None
    outside_facts: list[str] | None = None
    error: str | None = None

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict()


def certificate_lines(grid: Grid, rules: rulesets.RuleSet, engine: str, time_limit: float | None) -> Iterator[str]:
    """The certificate of whichever verdict is true."""
    name = rules.mirror
    if name is None or name not in checker.RULES:
        raise InputError(f"certificates exist for {', '.join(checker.RULES)}, unedited, and not for {rules.name}")
    closure = engines.compute(grid, rules, engine, Detail.PROOFS, time_limit)
    if closure.admissible:
        return proof_lines(Prover(closure), name)
    return refutation_lines(closure._replace(settled=closure.settled or Prover(closure).forest.settled), name)


def replay(lines: Iterable[str]) -> Verification:
    """Run the checker."""
    try:
        return Verification(True, **checker.verify(lines))
    except checker.Invalid as error:
        return Verification(False, error=str(error))


def replay_own(lines: Iterable[str]) -> Verification:
    """Run the checker on a certificate that we made, which it must accept."""
    result = replay(lines)
    if not result.valid:
        raise Disagreement(f"the checker rejects a certificate that pyzrl made: {result.error}")
    return result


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
    lines = certificate_lines(grid, rulesets.load(rules), engine, time_limit)

    def written(file: TextIO) -> Iterator[str]:
        for line in counted(lines, "certificate", comb(grid.total, 2) + grid.two_edges):
            file.write(line + "\n")
            yield line

    with nullcontext(cast(TextIO, output)) if hasattr(output, "write") else replacing(output) as file:
        return replay_own(written(file))


def verify(certificate: StrPath) -> Verification:
    """Replay a certificate file (`-` is standard input). An unreadable one raises InputError."""
    try:
        with cast(BufferedReader, sys.stdin.buffer) if certificate == "-" else open(certificate, "rb") as file:
            return replay(counted(checker.text_of(file), "steps"))
    except OSError as error:
        raise InputError(f"{certificate}: cannot be read: {error.strerror}") from None
    except checker.Unreadable as error:
        raise InputError(f"{certificate}: unreadable: {error}") from None
