"""Digests of our own source, by which compiled code and other machines are known to run what we run."""

import re
from collections.abc import Iterable
from functools import cache
from hashlib import sha256
from pathlib import Path

__all__ = ["PACKAGE", "digest_of_package", "digest_with_imports"]

PACKAGE = Path(__file__).resolve().parent.parent
_IMPORT = re.compile(r"^from pyzrl\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _digest(paths: Iterable[Path]) -> str:
    texts = sorted(_text(path) for path in paths)
    return sha256("\0".join(texts).encode()).hexdigest()


@cache
def _imported_by(path: Path) -> list[Path]:
    """Our modules that this one imports at its top level. Compiled code can reach no others."""
    candidates = []
    for module, names in _IMPORT.findall(_text(path)):
        place = PACKAGE.joinpath(*module.split("."))
        candidates += [place.with_suffix(".py"), place / "__init__.py"]
        candidates += [place / f"{name}.py" for name in re.findall(r"\w+", names)]
    return [candidate for candidate in candidates if candidate.is_file()]


@cache
def digest_with_imports(path: Path) -> str:
    """A digest of a module and of every module of ours from which it could take a helper or a constant."""
    reached, waiting = {path}, [path]
    while waiting:
        new = set(_imported_by(waiting.pop())) - reached
        reached |= new
        waiting += new
    return _digest(reached)


@cache
def digest_of_package() -> str:
    return _digest(PACKAGE.rglob("*.py"))
