"""The one place where a user's file becomes text, and where output becomes a file."""

import codecs
import io
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from typing import Any, BinaryIO, TextIO

from pyzrl.checkers.unpacking import unpacking
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = [
    "StrPath",
    "decode",
    "is_gzip_name",
    "read_bytes",
    "replacing",
    "replacing_bytes",
    "require_writable",
    "writing_to",
]

StrPath = str | os.PathLike[str]
MAX_BYTES = 1 << 29
_GZIP_START = b"\x1f\x8b"
# The module that unpacks each, and a pattern for its first bytes. "BZh" alone could start a text.
_PACKINGS = {
    "gzip": ("gzip", _GZIP_START),
    "xz": ("lzma", b"\xfd7zXZ\0"),
    "bzip2": ("bz2", b"BZh[1-9](?:1AY&SY|\x17rE8P\x90)"),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _read_all(file: io.BufferedIOBase | BinaryIO, too_large: TooLarge) -> bytes:
    """It is read in pieces: `read(n)` reserves all n bytes."""
    content = io.BytesIO()
    while piece := file.read(1 << 20):
        if content.tell() + len(piece) > MAX_BYTES:
            raise too_large
        content.write(piece)
    return content.getvalue()


def _unpacked(data: bytes, path: StrPath, packing: str) -> bytes:
    import lzma
    import zlib

    too_large = TooLarge(f"{path}: too large: it unpacks to more than {MAX_BYTES >> 20} MiB")
    try:
        with unpacking(io.BytesIO(data), _PACKINGS[packing][0]) as file:
            return _read_all(file, too_large)
    except EOFError:
        raise InputError(f"{path}: the {packing} file is damaged: it is cut off") from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{path}: the {packing} file is damaged: {error}") from None


def read_bytes(path: StrPath) -> bytes:
    """The content of a file, or of standard input for `-`. Gzip, xz and bzip2 are unpacked."""
    too_large = TooLarge(f"{path}: too large: the limit for an input file is {MAX_BYTES >> 20} MiB")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            if path != "-" and os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise too_large
            data = _read_all(file, too_large)
    except TooLarge:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    for packing, (_, start) in _PACKINGS.items():
        if re.match(start, data):
            return _unpacked(data, path, packing)
    if is_gzip_name(path) and _GZIP_START.startswith(data):
        raise InputError(f"{path}: the gzip file is damaged: it is cut off")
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


def _temporary(target: str) -> str:
    return f"{target}.{os.urandom(4).hex()}.tmp"


@contextmanager
def writing_to(path: StrPath) -> Iterator[None]:
    """The system's errors in writing, such as a full disk, name no file. In this block they name this one."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


def require_writable(path: StrPath) -> None:
    """Refuse now what `replacing` would refuse after a long run. Nothing is left behind."""
    with writing_to(path):
        if os.path.isdir(path) or not os.path.basename(path):
            raise InputError(f"{path}: cannot be written: it is not the name of a file")
        if os.path.isfile(path) or not os.path.exists(path):
            with open(temporary := _temporary(os.path.realpath(path)), "x"):
                pass
            os.unlink(temporary)


@contextmanager
def replacing_bytes(path: StrPath) -> Iterator[BinaryIO]:
    """Write a file whole or not at all: through a temporary file beside it and a rename."""
    target = os.path.realpath(path)
    temporary = _temporary(target)
    with writing_to(path):
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe must stay what it is
            with open(path, "wb") as file:
                yield file
            return
        try:
            with open(temporary, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if os.path.exists(target):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                os.unlink(temporary)


def is_gzip_name(path: StrPath) -> bool:
    return os.fspath(path).lower().endswith(".gz")


@contextmanager
def replacing(path: StrPath) -> Iterator[TextIO]:
    """The same for text, which is compressed if the name ends in .gz."""
    with replacing_bytes(path) as file, ExitStack() as cleanup:
        sink: Any = file
        if is_gzip_name(path):
            import gzip

            sink = cleanup.enter_context(gzip.GzipFile("", "wb", compresslevel=1, fileobj=file, mtime=0))
        text = io.TextIOWrapper(sink, encoding="utf-8", newline="\n")
        cleanup.callback(text.detach)  # this flushes it, and leaves the file open
        yield text
