"""Tell the files that a run wrote from those that a user changed, and save the latter."""

import hashlib
import shutil
from itertools import count
from pathlib import Path

from pyzrl.runtime.files import replacing_bytes

__all__ = ["digest", "is_cut_from", "saved_copy"]


def digest(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def is_cut_from(path: Path, whole: Path) -> bool:
    """Whether the file is a beginning of the other, and so holds nothing of its own."""
    with open(path, "rb") as file, open(whole, "rb") as other:
        while piece := file.read(1 << 20):
            if piece != other.read(len(piece)):
                return False
    return True


def saved_copy(path: Path) -> Path:
    """Copy theorem.tex to theorem.saved-1.tex, or to the next such name that holds nothing else."""
    names = (path.with_suffix(f".saved-{number}{path.suffix}") for number in count(1))
    content = digest(path)
    copy = next(name for name in names if not name.exists() or (name.is_file() and digest(name) == content))
    with open(path, "rb") as source, replacing_bytes(copy) as file:
        shutil.copyfileobj(source, file)
    return copy
