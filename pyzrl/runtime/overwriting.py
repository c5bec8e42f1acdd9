"""No output of a job may be one of its inputs, or another of its outputs, under any spelling or link."""

import os
import stat
from collections.abc import Hashable, Iterable
from typing import Any

from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath

__all__ = ["require_separate"]

Roles = Iterable[tuple[str, Any]]  # what each file is for, and its path or open stream


def _real_name(path: StrPath) -> str:
    return os.path.normcase(os.path.realpath(path))


def _identity(file: Any, *, to_be_made: bool) -> Hashable:
    """The same for all names of one file. None for what cannot be overwritten: a device, a pipe, or no file at all."""
    is_path = isinstance(file, str | os.PathLike)
    try:
        status = os.stat(file) if is_path else os.fstat(file.fileno())
    except FileNotFoundError:
        return _real_name(file) if to_be_made else None
    except (AttributeError, OSError, ValueError):  # whoever opens it will say what is wrong
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if status.st_ino == 0:  # some file systems, above all under Windows, do not number their files
        return _real_name(file) if is_path else None
    return status.st_dev, status.st_ino


def require_separate(inputs: Roles, outputs: Roles) -> None:
    """Refuse before any work is done. An argument that is no file, such as None or a Grid, is passed over."""

    def described(role: str, file: Any) -> str:
        return f"{role} ({os.fspath(file)})" if isinstance(file, str | os.PathLike) else role

    taken = {_identity(file, to_be_made=False): described(role, file) for role, file in inputs}
    for role, file in outputs:
        identity = _identity(file, to_be_made=True)
        if identity is not None and identity in taken:
            raise InputError(f"{described(role, file)} would overwrite {taken[identity]}: they are the same file")
        taken[identity] = described(role, file)
