"""A grid's certificate from start to end: the closure, the lines, and the checker's word on them."""

import json
import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from io import BufferedReader
from itertools import chain, islice
from operator import length_hint
from typing import TextIO, cast

from pyzrl import engines, rulesets
from pyzrl.checkers import main as checker
from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, lines_of, need
from pyzrl.checkers.unpacking import packing_of
from pyzrl.engines.closure import Detail
from pyzrl.model.criteria import full_name
from pyzrl.model.grid import Grid
from pyzrl.proofs.certificate import proof_lines, refutation_lines
from pyzrl.proofs.complete_certificate import complete_lines
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.watchdog import within
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.processes import FreshProcesses
from pyzrl.runtime.progress import task

__all__ = ["can_certify", "certificate_lines", "name_in_certificate", "replay", "replay_file", "replay_own"]

_LINES_AT_ONCE = 128  # more would outlive a collection of the youngest objects, and be slower
_READ_AT_ONCE = 1 << 18  # bytes; gzip reads up to half as many ahead


def can_certify(rules: rulesets.RuleSet) -> bool:
    """Whether the checker knows these rules: every subset of the built-in closure rules, and the complete closure."""
    return rules.is_built_in and rules.has_closure


def name_in_certificate(rules: rulesets.RuleSet) -> str:
    """The checker's name for these rules. Raises InputError if it has none."""
    if not can_certify(rules):
        raise InputError(
            f"certificates exist for the built-in closures and their subsets, unedited, and not for {rules.name}"
        )
    return rules.name if rules.is_complete else full_name(rules.switched_on)


def certificate_lines(grid: Grid, rules: rulesets.RuleSet, engine: str, time_limit: float | None) -> Iterator[str]:
    """The certificate of whichever verdict is true."""
    name = name_in_certificate(rules)
    clock = Clock(time_limit)
    closure = engines.compute(grid, rules, engine, Detail.PROOFS, time_limit)
    if rules.is_complete:
        return complete_lines(closure, clock)
    if closure.admissible:
        return proof_lines(within(clock, lambda: Prover(closure)), name)
    settled = closure.settled or within(clock, lambda: Prover(closure)).forest.settled
    return refutation_lines(closure._replace(settled=settled), name)


def replay(lines: Iterable[str], helpers: Executor | None = None) -> Verification:
    """Run the checker."""
    try:
        return Verification(True, **checker.verify(lines, helpers))
    except Invalid as error:
        return Verification(False, error=str(error))


def _replay_compressed(lines: Iterator[str], helpers: Executor | None) -> Verification:
    """A checksum comes after its data. Until that is read, damage looks like a wrong step or like bad JSON."""
    try:
        result = replay(lines, helpers)
    except Unreadable:
        deque(lines, maxlen=0)
        raise
    deque(lines, maxlen=0)
    return result


def _with_progress(file: BufferedReader, is_gzip: bool) -> tuple[Iterator[str], int | None, Callable[[], int]]:
    """The lines, their size if it is known, and how much of that has been read."""
    size = os.fstat(file.fileno()).st_size if file.seekable() else 0
    if not (is_gzip and 4 < size < _READ_AT_ONCE):
        return lines_of(file), size or None, lambda: file.tell() if size and not file.closed else 0

    # The place in so small a file says little, and a design's takes long. Gzip ends with the unpacked size.
    start = file.tell()
    file.seek(-4, os.SEEK_END)
    unpacked = int.from_bytes(file.read(4), "little")
    file.seek(start)
    read = 0

    def lines() -> Iterator[str]:
        nonlocal read
        for line in lines_of(file):
            read += len(line)
            yield line

    return lines(), unpacked or None, lambda: min(read, unpacked)


def replay_file(path: StrPath, jobs: int) -> Verification:
    """The same for a file, or for standard input, on some cores."""
    with (
        cast(BufferedReader, sys.stdin.buffer) if path == "-" else open(path, "rb") as file,
        FreshProcesses(jobs) as helpers,
    ):
        packing = packing_of(file)
        lines, size, done = _with_progress(file, packing == "gzip")
        with task("replaying", size, done):
            run = _replay_compressed if packing else replay
            return run(lines, helpers if jobs > 1 else None)


class _OwnReader(Reader):
    """Parses a batch of lines at once, which takes half the time. Our own lines need no checks of their form."""

    def __init__(self, batches: Iterable[list[str]]) -> None:
        super().__init__((), None)
        self._unread: Iterator[Json] = iter(())
        self.objects = chain.from_iterable(map(self._parsed, batches))
        self.texts = map(json.dumps, self.objects)

    def _parsed(self, batch: list[str]) -> Iterator[Json]:
        objects: list[Json] = json.loads("[" + ",".join(batch) + "]")
        self.lines_read += len(batch)
        need(len(objects) == len(batch), "a line is not one object")
        self._unread = iter(objects)
        return self._unread

    def place(self) -> str:
        return f"line {self.lines_read - length_hint(self._unread)}"


def replay_own(
    lines: Iterable[str], file: TextIO | None = None, expected: int | None = None, clock: Clock | None = None
) -> Verification:
    """Run the checker on a certificate that we made, which it must accept. On the way it is written to the file."""

    def batches(rest: Iterator[str]) -> Iterator[list[str]]:
        while batch := list(islice(rest, _LINES_AT_ONCE)):
            if file is not None:
                file.write("\n".join(batch) + "\n")
            yield batch

    reader = _OwnReader(batches(iter(lines)))
    try:
        with task("certificate", expected, lambda: reader.lines_read):
            return Verification(True, **within(clock or Clock(None), lambda: checker.verify_any(reader)))
    except Invalid as error:
        raise Disagreement(f"the checker rejects a certificate that pyzrl made: {error}") from None
