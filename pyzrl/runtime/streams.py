"""Output to a pipe or a device, for work that must read its own file again before anyone else sees it."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, is_gzip_name, require_writable, writing_to

__all__ = ["is_null_device", "is_standard_output", "naming_standard_output", "ordinary_file_for"]


def _is_same(first: os.stat_result, second: os.stat_result) -> bool:
    """Under Windows, devices, pipes and the files of some drives all have the number 0."""
    return first.st_ino != 0 and os.path.samestat(first, second)


def is_null_device(path: StrPath) -> bool:
    try:
        return os.path.normcase(path) == os.devnull or _is_same(os.stat(path), os.stat(os.devnull))
    except (OSError, ValueError):
        return False


def is_standard_output(path: StrPath) -> bool:
    """Whether it is `-`, or any name of what standard output is connected to. The null device does not count."""
    try:
        return path == "-" or (_is_same(os.stat(path), os.fstat(1)) and not is_null_device(path))
    except (OSError, ValueError):
        return False


@contextmanager
def naming_standard_output() -> Iterator[None]:
    """An error in writing stays an OSError, so that the stream is given up, but it says which file failed."""
    try:
        yield
    except OSError as error:
        error.filename = error.filename or "standard output"
        raise


def _is_stream(path: StrPath) -> bool:
    if is_standard_output(path):  # also if that is a file, which must not be replaced while it is open
        return True
    return os.path.exists(path) and not os.path.isdir(path) and not os.path.isfile(os.path.realpath(path))


def _send(source: str, path: StrPath) -> None:
    import shutil

    with writing_to(path):
        if (standard := is_standard_output(path)) and sys.stdout:
            sys.stdout.flush()
        with open(source, "rb") as file, open(os.dup(1) if standard else path, "wb") as stream:
            shutil.copyfileobj(file, stream)


@contextmanager
def ordinary_file_for(path: StrPath) -> Iterator[StrPath]:
    """The path itself; or for a stream a temporary file, which is sent there if the block ends without an error."""
    if not _is_stream(path):
        require_writable(path)
        yield path
        return
    if not is_standard_output(path) and not os.access(path, os.W_OK):
        raise InputError(f"{path}: cannot be written: Permission denied")
    import tempfile

    with tempfile.TemporaryDirectory(prefix="pyzrl-") as folder:
        staged = os.path.join(folder, "output.gz" if is_gzip_name(path) else "output")
        yield staged
        _send(staged, path)
