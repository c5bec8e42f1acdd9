"""The state file of a long run: JSON Lines, a header and then one line for each finished chunk.
A search for z_2 also has lines for what it has learnt, in that order.

Lines are only ever appended, each with a checksum. A run that is killed can leave at most a torn last line,
which is dropped; that chunk is then done again. Each record carries a digest of its problem.
"""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from hashlib import sha256
from typing import Any, BinaryIO
from zlib import crc32

from pyzrl.discovery.running.chunks import Learnt
from pyzrl.discovery.running.format1 import Format1
from pyzrl.discovery.running.searches import Searches
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, replacing_bytes, writing_to
from pyzrl.runtime.locks import lock

__all__ = ["State", "engine_in", "learnt_in", "open_state"]

VERSION = 2
_FORMAT = "pyzrl-state"
Found = tuple[Fraction, Grid | None]


def _checksum(record: dict[str, Any]) -> int:
    return crc32(json.dumps(record, sort_keys=True).encode())


def _header(name: str, line: bytes) -> dict[str, Any]:
    try:
        header: dict[str, Any] = json.loads(line)
        known = header["format"] == _FORMAT
    except (ValueError, KeyError, TypeError, RecursionError):
        known = False
    if not known:
        raise InputError(f"{name}: not a pyzrl state file; it is left as it is")
    if header.get("version") not in range(1, VERSION + 1):
        raise InputError(f"{name}: state format {header.get('version')} is unknown; this pyzrl reads 1 to {VERSION}")
    return header


class _CurrentFormat:
    """What may differ between formats."""

    holds_certificate_chunks = True
    records_name_their_problem = True
    repair = "delete it, and its chunk is done again"  # the advice for a damaged line

    def admits(self, total: int, plan: str) -> bool:
        """Whether the file can hold chunks of this plan."""
        return True

    def searches(self, chosen: Searches) -> Searches:
        """The searches whose chunks the file records."""
        return chosen


class State:
    """The finished chunks of each plan."""

    def __init__(self, name: str, file: BinaryIO) -> None:
        self.name, self._file = name, file
        self.format: _CurrentFormat | Format1 = _CurrentFormat()
        self._problem = ""
        self._chunks: dict[tuple[int, str], dict[int, Found]] = {}
        self.learnt: list[Learnt] = []

    def load(self, problem: dict[str, Any]) -> int:
        """Returns the length of a torn last line."""
        first, *lines = self._file.read().split(b"\n")
        header = _header(self.name, first if lines else b"")
        without_parts = {key: value for key, value in problem.items() if key != "program_parts"}
        if header.get("problem") == without_parts:  # that key is optional in a file
            problem = without_parts
        if header.get("problem") != problem:
            theirs = json.dumps(header.get("problem"))
            raise InputError(f"{self.name}: this state is from another problem, {theirs}, not {json.dumps(problem)}")
        if header["version"] == 1:
            self.format = Format1(problem)
        self._problem = sha256(json.dumps(problem, sort_keys=True).encode()).hexdigest()[:16]
        for number, line in enumerate(lines, 2):
            if _FORMAT.encode() in line:
                raise self._joined(number, "has a second header")
        for number, line in enumerate(lines[:-1], 2):
            self._take(line, number)
        return len(lines[-1])

    def _joined(self, number: int, sign: str) -> InputError:
        return InputError(
            f"{self.name}: line {number} {sign}, so state files seem to have been joined, and the records from "
            "there on may be another problem's. Resume from the original file, or start a new one"
        )

    def _take(self, line: bytes, number: int) -> None:
        try:
            record = json.loads(line)
            if record.pop("crc") != _checksum(record):
                raise ValueError
            if "learnt" in record and record["problem"] == self._problem:
                self.learnt.append(dict(record["learnt"]))
                return
            total, chunk, plan = record["total"], record["part"], record["plan"]
            found = Fraction(record["accepted"]), Grid(record["witness"]) if record["witness"] else None
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError, ZeroDivisionError):
            raise InputError(f"{self.name}: line {number} is damaged; {self.format.repair}") from None
        if ("problem" in record or self.format.records_name_their_problem) and record.get("problem") != self._problem:
            raise self._joined(number, "is not tied to this problem")
        if not self.format.admits(total, plan):
            raise self._joined(number, "is from another plan")
        if self._chunks.setdefault((total, plan), {}).setdefault(chunk, found) != found:
            raise self._joined(number, f"gives chunk {chunk} a second, different result")

    def finished(self, total: int, plan: str) -> dict[int, Found]:
        """The chunks of this plan that are done."""
        if not self.format.admits(total, plan):
            raise InputError(f"{self.name}: its chunks for the total {total} are from another problem's plan")
        return self._chunks.get((total, plan), {})

    def record(self, total: int, plan: str, chunk: int, accepted: Fraction, witness: Grid | None) -> None:
        found = {"accepted": str(accepted), "witness": witness.written() if witness else None}
        self._append({"total": total, "plan": plan, "part": chunk} | found)

    def record_learnt(self, learnt: Learnt) -> None:
        self._append({"learnt": learnt})

    def _append(self, fields: dict[str, Any]) -> None:
        record = {"problem": self._problem} | fields
        with writing_to(self.name):
            self._file.write(json.dumps(record | {"crc": _checksum(record)}).encode() + b"\n")
            self._file.flush()


@contextmanager
def open_state(path: StrPath | None, problem: dict[str, Any]) -> Iterator[State | None]:
    """Open a state file for this problem, or start one."""
    if path is None:
        yield None
        return
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"{path}: a state file must be an ordinary file")
    if not os.path.exists(path) or not os.path.getsize(path):
        with replacing_bytes(path) as new:  # never compressed, whatever its name: lines are appended
            new.write(json.dumps({"format": _FORMAT, "version": VERSION, "problem": problem}).encode() + b"\n")
    with writing_to(path):
        file = open(path, "r+b")  # noqa: SIM115
    try:
        lock(file.fileno(), path, "state file")
        state = State(os.fspath(path), file)
        torn = state.load(problem)
        with writing_to(path):
            file.truncate(file.seek(-torn, os.SEEK_END))
        yield state
    finally:
        with suppress(OSError):  # each line was flushed, so this could only repeat an error that is on its way
            file.close()


def engine_in(path: StrPath | None) -> str | None:
    """The engine of the search that a state file holds, if the file is there."""
    if path is None or not os.path.isfile(path) or not os.path.getsize(path):
        return None
    with open(path, "rb") as file:
        problem = _header(os.fspath(path), file.readline()).get("problem")
    return problem.get("engine") if isinstance(problem, dict) else None


def learnt_in(path: StrPath) -> list[Learnt]:
    """What a search for z_2 or z_2A has learnt so far, on any shape. The file is only read, so it may be in use."""
    name = os.fspath(path)
    if not os.path.isfile(path):
        cause = "a state file must be an ordinary file" if os.path.exists(path) else "no such file"
        raise InputError(f"{name}: {cause}")
    with open(path, "rb") as file:
        problem = _header(name, file.readline()).get("problem")
        if not isinstance(problem, dict) or problem.get("number") not in ("z_2", "z_2A"):
            raise InputError(f"{name}: this state has no reducible parts, for it is not of `value` for z_2 or z_2A")
        file.seek(0)
        state = State(name, file)
        state.load(problem)
    return state.learnt
