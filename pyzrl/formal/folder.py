"""The folder of a project for Coq. Its index has the SHA-256 of each source that we wrote there.

Any other source is the user's, and is never replaced. That is all that the index is for. Anyone can write one, so it
is no evidence for a compiled file, even if it lists one.
"""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import file_digest, sha256
from pathlib import Path

from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, replacing
from pyzrl.runtime.locks import locked_folder

INDEX = "coq-project.json"
_FORMAT = {"format": "pyzrl-coq", "version": 1}
_OURS = re.compile(r"[A-Z]\w*\.vo?|Makefile|_CoqProject", re.ASCII)
_PRODUCTS = (".vo", ".vok", ".vos")


def digest_of(path: Path) -> str | None:
    if path.is_symlink() or not path.is_file():
        return None
    with open(path, "rb") as file:
        return file_digest(file, "sha256").hexdigest()


class ProjectFolder:
    """A folder that exists and is locked: see `open_project`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._digests: dict[str, str] = {}
        if os.path.lexists(path / INDEX):
            try:
                index = json.loads((path / INDEX).read_bytes())
                self._digests = dict(index["sha256"].items())
                is_ours = _FORMAT.items() <= index.items() and all(map(_OURS.fullmatch, self._digests))
            except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
                is_ours = False
            if not is_ours:
                raise InputError(f"{path / INDEX}: not an index that this pyzrl wrote; the folder is left as it is")

    def write(self, files: dict[str, str]) -> None:
        """Make the folder hold this project in place of an earlier one. What is unchanged stays compiled."""
        wanted = {name: sha256(text.encode()).hexdigest() for name, text in files.items()}
        found = {name: digest_of(self.path / name) for name in wanted}
        for name in wanted:
            self._require_free(name, found[name], wanted[name])
        changed = [name for name in wanted if found[name] != wanted[name]]
        dropped = [name for name in self._digests if name.endswith(".v") and name not in wanted]
        for name in filter(self._is_recorded, dropped):
            self._remove_products(name)
            (self.path / name).unlink()
        for name in wanted:
            if name.endswith(".v") and name in changed:
                self._remove_products(name)
        for name in wanted:
            if name in changed:
                with replacing(self.path / name) as file:
                    file.write(files[name])
            self._digests[name] = wanted[name]
            self._save()

    def require_unchanged(self, files: dict[str, str]) -> None:
        """What Coq said of these sources holds for the folder only if it still has them."""
        for name, text in files.items():
            if digest_of(self.path / name) != sha256(text.encode()).hexdigest():
                raise InputError(f"{self.path / name} was changed while Coq ran, so nothing is claimed of the folder")

    def _is_recorded(self, name: str) -> bool:
        return name in self._digests and digest_of(self.path / name) == self._digests[name]

    def _require_free(self, name: str, found: str | None, wanted: str) -> None:
        path = self.path / name
        if found == wanted or name in self._digests:
            in_the_way = [path] if os.path.lexists(path) and found not in (wanted, self._digests.get(name)) else []
        else:
            in_the_way = [path, *(path.with_suffix(suffix) for suffix in _PRODUCTS if name.endswith(".v"))]
        for other in filter(os.path.lexists, in_the_way):
            why = "was edited" if name in self._digests else "is there already, and is not from pyzrl"
            raise InputError(f"{other} {why}; move it away, or choose another folder. No file for Coq was written")

    def _remove_products(self, name: str) -> None:
        for suffix in _PRODUCTS:
            (self.path / name).with_suffix(suffix).unlink(missing_ok=True)

    def _save(self) -> None:
        sources = [name for name in self._digests if not name.endswith(".vo") and (self.path / name).exists()]
        self._digests = {name: self._digests[name] for name in sources}
        with replacing(self.path / INDEX) as file:
            file.write(json.dumps(_FORMAT | {"sha256": self._digests}, indent=1, sort_keys=True) + "\n")


def require_usable(path: StrPath) -> None:
    """Refuse now what `open_project` would refuse after a long replay. Nothing is made."""
    if os.fspath(path) in ("", "-"):
        raise InputError(f"the project for Coq needs the name of a folder, not {os.fspath(path)!r}")
    existing = next(place for place in (Path(path), *Path(path).absolute().parents) if os.path.lexists(place))
    if not existing.is_dir():
        raise InputError(f"{path}: cannot be used as a folder: {existing} is a file")


def require_outside(output: StrPath, folder: StrPath) -> None:
    """Another output of the command must not take the place of the project, or of a file of it."""
    file, place = Path(output).resolve(), Path(folder).resolve()
    if file == place or (file.parent == place and (file.name == INDEX or _OURS.fullmatch(file.name))):
        raise InputError(f"{output} would overwrite the project for Coq in {folder}")


@contextmanager
def open_project(path: StrPath) -> Iterator[ProjectFolder]:
    """No other run can open the folder while the block lasts."""
    with locked_folder(path):
        yield ProjectFolder(Path(path))
