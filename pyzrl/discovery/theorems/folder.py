"""The folder of a theorem. Each file is written whole, and a piece counts once `theorem.json` lists it."""

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pyzrl.checkers.reading import Unreadable, lines_of
from pyzrl.families.certificate import written_parts
from pyzrl.formats import families, read_any, text
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import replay_file, replay_own
from pyzrl.results.theorems import Piece
from pyzrl.results.verification import Verification
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, decode, read_bytes, replacing
from pyzrl.runtime.notes import tell

__all__ = ["Folder"]

VERSION = 1
_INDEX = "theorem.json"
_OURS = re.compile(
    r"(theorem\.(?:json|tex)|checker\.py|(?:family|grid)-[0-9]+\.(?:family|grid|jsonl))(\.[0-9a-f]{8}\.tmp)?"
)


class Folder:
    def __init__(self, path: StrPath, columns: int, seed: int) -> None:
        self.path = Path(path)
        self._run = {"format": "pyzrl-theorem", "version": VERSION, "columns": columns, "seed": seed}
        #: For each piece that was tried, by name: "found", "stored" or "not found".
        self.outcomes: dict[str, str] = {}
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            ours = [found for name in sorted(os.listdir(self.path)) if (found := _OURS.fullmatch(name))]
        except OSError as error:
            raise InputError(f"{path}: cannot be used as a folder: {error.strerror}") from None
        if (self.path / _INDEX).exists():
            self.outcomes = self._resumed()
        elif taken := [found[0] for found in ours if not found[2]]:
            raise InputError(f"{path}: {taken[0]} is there already, and is not from a run of `theorem`")
        for leftover in (found[0] for found in ours if found[2]):  # of a run that was killed
            (self.path / leftover).unlink()
        self._save()

    def _resumed(self) -> dict[str, str]:
        index = self.path / _INDEX
        try:
            stored: Any = json.loads(decode(read_bytes(index), str(index)))
            run, outcomes = {key: stored[key] for key in self._run}, dict(stored["pieces"])
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{index}: not from a run of `theorem`; the folder is left as it is") from None
        if run != self._run:
            raise InputError(f"{index}: this folder is from another run, {json.dumps(run)}; choose a new one")
        return outcomes

    def _save(self) -> None:
        self.write(_INDEX, [json.dumps(self._run | {"pieces": self.outcomes}, indent=1, sort_keys=True)])

    def write(self, name: str, lines: Iterable[str]) -> None:
        with replacing(self.path / name) as file:
            file.writelines(line.removesuffix("\n") + "\n" for line in lines)

    def mark(self, name: str, outcome: str) -> None:
        self.outcomes[name] = outcome
        self._save()

    def add(self, name: str, construction: Family | Grid, certificate: Iterable[str], outcome: str) -> Piece:
        with replacing(self.path / f"{name}.jsonl") as file:
            proved = replay_own(certificate, file)
        comments = [f"found by: pyzrl theorem {self._run['columns']} --seed {self._run['seed']}"] * (outcome == "found")
        comments += (proved.statement or "").replace(". ", ".\n").splitlines()
        if isinstance(construction, Family):
            self.write(f"{name}.family", [families.write(construction, *comments)])
        else:
            self.write(f"{name}.grid", [text.write(construction, *comments)])
        self.mark(name, outcome)
        return self._piece(name, construction, proved)

    def kept(self, name: str) -> Piece | None:
        """A piece of an earlier run, if the checker still accepts its certificate for its construction."""
        if self.outcomes.get(name) not in ("found", "stored"):
            return None
        try:
            construction = read_any(self.path / f"{name}.{name.partition('-')[0]}")
            with open(self.path / f"{name}.jsonl", "rb") as file:
                header = json.loads(next(lines_of(file)))
            proved = replay_file(self.path / f"{name}.jsonl", 1)
            if isinstance(construction, Family):
                fits = header["family"] == written_parts(construction) and proved.start == 0
            else:
                fits = header["grid"] == construction.written() and proved.kind == "grid"
            if fits and proved.admissible and proved.rules == "rw3plus":
                return self._piece(name, construction, proved)
        except (OSError, ValueError, KeyError, TypeError, StopIteration, Unreadable):
            pass
        tell(f"{self.path / name}: its files are damaged or missing, so it is made again")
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
