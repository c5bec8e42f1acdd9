"""The private folder in which Coq runs, and the compiled files that may enter it.

The project's folder may come from anyone, so Coq never looks into it. The sources come from memory. A compiled file
is taken from there only if the user's cache has a receipt: that this very file came out of this Coq, from the same
source and the same compiled files beneath it. A cache that cannot be read or written only costs time.
"""

import json
import shutil
from contextlib import suppress
from graphlib import TopologicalSorter
from hashlib import sha256
from pathlib import Path

from pyzrl.formal.folder import digest_of
from pyzrl.formal.project import makefile, required_by
from pyzrl.runtime.cache import cache_folder

_FORMAT = {"format": "pyzrl-coq-receipt", "version": 1}
_ALWAYS_COMPILED = ("Statement", "Result")


class Workshop:
    def __init__(self, path: Path, files: dict[str, str], project: Path, installation: str) -> None:
        """`path` is an empty folder, and `installation` is the digest of Coq and its libraries."""
        self.path = path
        self.modules = {name.removesuffix(".v"): text for name, text in files.items() if name.endswith(".v")}
        self._project = project
        self._installation = installation
        self._receipts = cache_folder("coq")
        self._digests: dict[str, str | None] = {}  # of the compiled files that are here
        for name, text in files.items():
            (path / name).write_bytes(text.encode())

    def reuse(self) -> list[str]:
        """Bring in each compiled module that has a receipt, and name them. Statement must be compiled by now."""
        if self._receipts.resolve().is_relative_to(self._project.resolve()):
            return []  # the receipts may have come with the folder
        needs = {module: required_by(text) for module, text in self.modules.items()}
        return [
            module
            for module in TopologicalSorter(needs).static_order()
            if module in needs and module not in _ALWAYS_COMPILED and self._bring_in(module)
        ]

    def keep(self, module: str) -> None:
        """Coq has just compiled the module. Put a copy into the project's folder, and a receipt into the cache."""
        name = f"{module}.vo"
        self._digests[module] = digest_of(self.path / name)
        with suppress(OSError):
            (self._project / name).unlink(missing_ok=True)
            with open(self.path / name, "rb") as compiled, open(self._project / name, "xb") as copy:
                shutil.copyfileobj(compiled, copy)
            if module in self.modules and module not in _ALWAYS_COMPILED:
                self._receipts.mkdir(parents=True, exist_ok=True)
                self._receipt(module, self._digests[module]).touch()

    def _bring_in(self, module: str) -> bool:
        """The digest is that of our copy, since the original may change at any moment."""
        original, copy = self._project / f"{module}.vo", self.path / f"{module}.vo"
        with suppress(OSError):
            if original.is_file() and all(map(self._digests.get, required_by(self.modules[module]))):
                shutil.copyfile(original, copy)
                if self._receipt(module, digest := digest_of(copy)).is_file():
                    self._digests[module] = digest
                    return True
        copy.unlink(missing_ok=True)
        return False

    def _receipt(self, module: str, digest: str | None) -> Path:
        """An empty file, whose name says it all."""
        source = self.modules[module]
        beneath = [self._digests.get(needed) for needed in required_by(source)]
        facts = json.dumps([_FORMAT, self._installation, makefile({}), module, source, beneath, digest])
        return self._receipts / sha256(facts.encode()).hexdigest()
