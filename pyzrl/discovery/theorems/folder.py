"""The folder of a theorem. Each file is written whole, and a piece counts once `theorem.json` lists it.

That index also has the SHA-256 of each file as it was written. A file with any other content is the user's work,
and is copied before it is replaced. The index of release 0.2.0 has no digests, so there any difference counts.
"""

import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path
from typing import Any, TextIO

from pyzrl.checkers.reading import Unreadable, lines_of
from pyzrl.discovery.theorems.edits import digest, is_cut_from, saved_copy
from pyzrl.discovery.theorems.replaying import replay_in_time
from pyzrl.families.certificate import written_parts
from pyzrl.formats import families, read_any, text
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.results.ranges import Range
from pyzrl.results.theorems import Piece
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError
from pyzrl.runtime.files import StrPath, decode, read_bytes, replacing
from pyzrl.runtime.locks import locked_folder
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import task

__all__ = ["Folder", "open_folder"]

VERSION = 1
_INDEX, _DOCUMENT = "theorem.json", "theorem.tex"
_OURS = re.compile(
    r"theorem\.(?:json|tex)|checker\.py|design\.jsonl|(?:family|grid)-[0-9]+(?:x[0-9]+)?\.(?:family|grid|jsonl)"
)
_TEMPORARY = re.compile(r"(.*?)(?:\.saved-[0-9]+)?(\.[a-z]+)\.[0-9a-f]{8}\.tmp")
#: What is known of a folder whose index has no digests.
_RELEASE_0_2 = {"checker.py": "e9630cb5d23eba053dd6fa65e71ae580e03fbebe0bba3f3e7772a07247e0620b"}


def _is_leftover(name: str) -> bool:
    """Whether it is a temporary file of a run that was killed."""
    found = _TEMPORARY.fullmatch(name)
    return bool(found and _OURS.fullmatch(found[1] + found[2]))


def _joined(lines: Iterable[str]) -> str:
    return "".join(line.removesuffix("\n") + "\n" for line in lines)


class Folder:
    """A folder that exists and is locked: see `open_folder`."""

    def __init__(self, path: StrPath, columns: int | str, seed: int, clock: Clock, source: str) -> None:
        self.path, self._clock = Path(path), clock
        self._run = {"format": "pyzrl-theorem", "version": VERSION, "columns": columns, "seed": seed, "source": source}
        self._index: dict[str, Any] = {}
        self._digests: dict[str, str] = {}
        #: For each piece that was tried, by name: "found", "stored" or "not found".
        self.outcomes: dict[str, str] = {}
        #: The names of the copies that this run has made of edited files.
        self.saved: list[str] = []
        self._has_grown = False
        names = sorted(os.listdir(self.path))
        ours = list(filter(_OURS.fullmatch, names))
        if odd := [name for name in ours if not (self.path / name).is_file()]:
            raise InputError(f"{self.path / odd[0]}: not an ordinary file; the folder is left as it is")
        if _INDEX in ours:
            self._resume()
        elif ours:
            raise InputError(f"{path}: {ours[0]} is there already, and is not from a run of `theorem`")
        for leftover in filter(_is_leftover, names):
            (self.path / leftover).unlink()
        self._save()

    def _resume(self) -> None:
        index = self.path / _INDEX
        try:
            self._index = json.loads(decode(read_bytes(index), str(index)))
            run = {key: ({"source": "search"} | self._index)[key] for key in self._run}
            self.outcomes, self._digests = dict(self._index["pieces"]), dict(self._index.get("sha256", _RELEASE_0_2))
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{index}: not from a run of `theorem`; the folder is left as it is") from None
        if run != self._run:
            raise InputError(f"{index}: this folder is from another run, {json.dumps(run)}; choose a new one")

    def _save(self) -> None:
        """Keys that a user has added stay."""
        index = self._index | self._run | {"pieces": self.outcomes, "sha256": self._digests}
        with replacing(self.path / _INDEX) as file:
            file.write(json.dumps(index, indent=1, sort_keys=True) + "\n")

    def _is_edited(self, name: str) -> bool:
        return (self.path / name).exists() and digest(self.path / name) != self._digests.get(name)

    @contextmanager
    def _replacing(self, name: str) -> Iterator[TextIO]:
        """Write a file. If it held anything that would be lost, that is saved first."""
        path = self.path / name
        with replacing(path) as file:
            yield file
            file.flush()
            new = Path(file.name)
            written = digest(new)
            differs = self._is_edited(name) and digest(path) != written
            if differs and not (path.suffix == ".jsonl" and is_cut_from(path, new)):
                self.saved.append(saved_copy(path).name)
                edited = "was edited" if name in self._digests else "may have been edited"
                tell(f"{path} {edited}, so it is saved as {self.saved[-1]} before it is written again")
        self._digests[name] = written
        self._save()

    def write(self, name: str, lines: Iterable[str]) -> None:
        with self._replacing(name) as file:
            file.write(_joined(lines))

    def write_document(self, lines: Iterable[str], cut_short: bool) -> None:
        """A document that is there stays, if this run has nothing to add to it."""
        path, content = self.path / _DOCUMENT, _joined(lines)
        is_same = sha256(content.encode()).hexdigest() == self._digests.get(_DOCUMENT)
        if is_same and self._is_edited(_DOCUMENT):
            tell(f"{path} was edited, and is left as it is: this run has nothing new for it")
        elif cut_short and not self._has_grown and path.exists():
            tell(f"{path} is left as it is: the time was up before this run had anything new for it")
        else:
            self.write(_DOCUMENT, [content])

    def write_summary(self, certificates: Iterable[str], ranges: Iterable[Range]) -> None:
        """Put into the index what a finished run has replayed, and what that proves."""
        self._index |= {"certificates": list(certificates), "ranges": [found.to_json() for found in ranges]}
        self._save()

    def mark(self, name: str, outcome: str) -> None:
        self.outcomes[name] = outcome
        self._save()

    def add(self, name: str, construction: Family | Grid, certificate: Iterable[str], outcome: str) -> Piece:
        with task(f"{name}: its certificate"), self._replacing(f"{name}.jsonl") as file:
            for line in certificate:
                self._clock.check()
                file.write(line + "\n")
            file.flush()
            proved = replay_in_time(Path(file.name), self._clock)
            if not (proved.valid and proved.admissible):
                raise Disagreement(f"the checker does not confirm {name}: {proved.error or proved.statement}")
        comments = [f"found by: pyzrl theorem {self._run['columns']} --seed {self._run['seed']}"] * (outcome == "found")
        comments += (proved.statement or "").replace(". ", ".\n").splitlines()
        if isinstance(construction, Family):
            self.write(f"{name}.family", [families.write(construction, *comments)])
        else:
            self.write(f"{name}.grid", [text.write(construction, *comments)])
        self.mark(name, outcome)
        self._has_grown = True
        return self._piece(name, construction, proved)

    def kept(self, name: str) -> Piece | None:
        """A piece of an earlier run, if the checker still accepts its certificate for its construction."""
        if self.outcomes.get(name) not in ("found", "stored"):
            return None
        try:
            construction = read_any(self.path / f"{name}.{name.partition('-')[0]}")
            with open(self.path / f"{name}.jsonl", "rb") as file:
                header = json.loads(next(lines_of(file)))
            with task(f"{name}: replaying its certificate"):
                proved = replay_in_time(self.path / f"{name}.jsonl", self._clock)
            if isinstance(construction, Family):
                fits = header["family"] == written_parts(construction) and proved.start == 0
            else:
                fits = header["grid"] == construction.written() and proved.kind == "grid"
            if fits and proved.admissible and proved.rules == "rw3plus":
                return self._piece(name, construction, proved)
        except (OSError, ValueError, KeyError, TypeError, StopIteration, Unreadable):
            pass
        tell(f"{self.path / name}: its files are edited, damaged or missing, so it is made again")
        return None

    def _piece(self, name: str, construction: Family | Grid, proved: Verification) -> Piece:
        is_family = isinstance(construction, Family)
        rows, step = (
            (construction.fixed_rows, construction.block_rows)
            if isinstance(construction, Family)
            else (construction.rows, 0)
        )
        files = f"{name}.{'family' if is_family else 'grid'}", f"{name}.jsonl"
        facts = tuple(proved.outside_facts or ())
        return Piece(construction, *files, rows, step, proved.statement or "", facts, self.outcomes[name] == "stored")


@contextmanager
def open_folder(path: StrPath, columns: int | str, seed: int, clock: Clock, source: str = "search") -> Iterator[Folder]:
    """Open the folder of this run, or start one. No other run can open it while the block lasts.

    `columns` is a number or "all", and `source` is "search" or "design".
    """
    with locked_folder(path):
        yield Folder(path, columns, seed, clock, source)
