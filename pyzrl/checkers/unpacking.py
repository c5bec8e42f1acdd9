"""Unpacking gzip, xz and bzip2, to the last byte of the file."""

from importlib import import_module
from io import BufferedReader, RawIOBase
from typing import Any

PACKINGS = {"gzip": b"\x1f\x8b", "lzma": b"\xfd7zXZ\0", "bz2": b"BZh"}  # each module, and how its files start
PIECE = 1 << 16  # bytes


class AllStreams(RawIOBase):
    """An xz or bzip2 file is a sequence of streams. Python's own `open` stops in silence at one that it cannot read."""

    def __init__(self, file: Any, packing: str) -> None:
        self.file = file
        self.is_xz = packing == "lzma"
        self.module = import_module(packing)
        self.stream = self.new_stream()

    def new_stream(self) -> Any:
        return self.module.LZMADecompressor(self.module.FORMAT_XZ) if self.is_xz else self.module.BZ2Decompressor()

    def readable(self) -> bool:
        return True

    def past_padding(self) -> bytes:
        """The first bytes of the next stream, or none at the end of the file. Zero bytes may come before either."""
        zeros = 0
        data: bytes = self.stream.unused_data or self.file.read(PIECE)
        while data and not data.lstrip(b"\0"):
            zeros += len(data)
            data = self.file.read(PIECE)
        start = data.lstrip(b"\0")
        if self.is_xz and (zeros + len(data) - len(start)) % 4 != 0:
            raise OSError("the padding after a stream is not a multiple of four bytes")
        return start

    def readinto(self, buffer: Any) -> int:
        while self.stream is not None:
            data = b""
            if self.stream.eof:
                data = self.past_padding()
                if not data:
                    self.stream = None
                    break
                self.stream = self.new_stream()
            elif self.stream.needs_input:
                data = self.file.read(PIECE)
                if not data:
                    raise EOFError("the file ends inside a stream")
            content = self.stream.decompress(data, len(buffer))
            if content:
                buffer[: len(content)] = content
                return len(content)
        return 0


def packing_of(file: BufferedReader) -> "str | None":
    """The module that unpacks the file, if it is compressed."""
    return next((module for module, start in PACKINGS.items() if file.peek(6).startswith(start)), None)


def unpacking(file: Any, packing: str) -> Any:
    """The content as a binary file. To read it raises an error wherever a part of the file is damaged."""
    if packing == "gzip":
        return import_module(packing).open(file)
    return BufferedReader(AllStreams(file, packing), PIECE)
