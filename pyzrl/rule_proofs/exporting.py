"""The queries of a proof as a folder of SMT-LIB files, which any solver can check."""

import os
import re
import shutil
from collections.abc import Mapping

from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, writing_to

__all__ = ["require_free", "write_queries"]

_OURS = re.compile(r"query-[0-9]+\.smt2")
_READINGS = {
    "unsat": "This query has no model, which shows:",
    "sat": "This query has a model, so it does NOT show:",
    "unknown": "The solver gave up on this query, so it does NOT show:",
}


def require_free(folder: StrPath) -> None:
    """Refuse a folder that holds anything but the queries of an earlier proof."""
    with writing_to(folder):
        if os.path.lexists(folder) and not all(map(_OURS.fullmatch, os.listdir(folder))):
            raise InputError(f"{folder}: this folder holds other files; name a new or an empty one")


def write_queries(folder: StrPath, asked: Mapping[str, tuple[str, str]]) -> None:
    """The folder is written whole or not at all: it is made under another name, and renamed."""
    require_free(folder)
    target = os.path.realpath(folder)
    new, old = (f"{target}.{os.urandom(4).hex()}.tmp" for _ in range(2))
    try:
        with writing_to(folder):
            os.makedirs(new)
            for number, (shows, (text, result)) in enumerate(asked.items(), 1):
                comment = f"; {_READINGS[result]}\n; {' '.join(shows.split())}"
                with open(
                    os.path.join(new, f"query-{number:04}.smt2"), "w", encoding="utf-8", errors="replace"
                ) as file:
                    file.write(f"{comment}\n(set-info :status {result})\n{text}\n(check-sat)\n")
            if os.path.exists(target):
                os.rename(target, old)
            os.rename(new, target)
    finally:
        if os.path.exists(old) and not os.path.exists(target):
            os.rename(old, target)
        for leftover in (new, old):
            shutil.rmtree(leftover, ignore_errors=True)
