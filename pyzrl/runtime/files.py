"""The one place where a user's file becomes text, and where output becomes a file."""

import codecs
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["StrPath", "decode", "read_bytes", "replacing"]

StrPath = str | os.PathLike[str]
MAX_BYTES = 1 << 29
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: StrPath) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(data) > MAX_BYTES:
        raise TooLarge(f"{path}: too large: the limit for an input file is {MAX_BYTES >> 20} MiB")
    return data


def decode(data: bytes, source: str) -> str:
    r"""Text with plain line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252.

    >>> decode(b"\x95 .\r\n", "x")
    '• .\n'
    """
    marked = [name for mark, name in _MARKS if data.startswith(mark)]
    if not marked and b"\0" in data:
        marked = ["utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    for encoding in marked[:1] or ["utf-8", "cp1252"]:
        with suppress(UnicodeError):
            text = data.decode(encoding).lstrip("\ufeff").removesuffix("\x1a")
            if "\0" not in text:
                return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{source}: not a text file in UTF-8, UTF-16 or Windows-1252")


@contextmanager
def replacing(path: StrPath) -> Iterator[TextIO]:
    """Write a file whole or not at all: through a temporary file beside it and a rename."""
    target = os.path.realpath(path)
    temporary = f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe must stay what it is
            with open(path, "w", encoding="utf-8", newline="\n") as file:
                yield file
            return
        with open(temporary, "x", encoding="utf-8", newline="\n") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(temporary, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)
