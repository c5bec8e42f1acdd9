"""Reading a certificate one line at a time, and the two ways in which it can be refused."""

import gzip
import json
import zlib
from collections.abc import Iterable, Iterator
from io import BufferedReader, TextIOWrapper
from typing import Any

Json = dict[str, Any]  # one line of a certificate

LONGEST_LINE = 32_000_000  # characters; it keeps a hostile file from filling the memory


class Unreadable(Exception):
    """The file is no certificate of a known version, or is too large to check. Nothing is said of its claim."""


class Invalid(Exception):
    """The certificate does not prove its claim."""


def need(condition: object, reason: str) -> None:
    """Every check is made by this function or by `raise Invalid`."""
    if not condition:
        raise Invalid(reason)


def is_integer(value: object) -> bool:
    """In Python true and false pass for integers; here they do not."""
    return type(value) is int


def shortened(value: object) -> str:
    """A piece of the file, made safe to quote in a message."""
    text = ascii(value)
    return text if len(text) <= 60 else text[:57] + "..."


def lines_of(file: BufferedReader) -> Iterator[str]:
    """The lines of a file. It may be compressed with gzip, and may have been saved by a Windows editor."""
    content: Any = file
    try:
        if file.peek(2)[:2] == b"\x1f\x8b":
            content = gzip.GzipFile(fileobj=file)
        is_utf16 = content.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff")
        text = TextIOWrapper(content, encoding="utf-16" if is_utf16 else "utf-8-sig")
        while True:
            line = text.readline(LONGEST_LINE)
            if line == "":
                return
            if len(line) == LONGEST_LINE:
                raise Unreadable(f"too large: the next line has over {LONGEST_LINE:,} characters")
            yield line
    except (UnicodeError, EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise Unreadable(f"what follows is damaged, or is not text: {error}") from None


class Reader:
    """Hands out the JSON objects of a certificate in order, and knows where in the file it is."""

    def __init__(self, lines: Iterable[str]) -> None:
        self.line_number = 0
        self.objects_read = 0
        self.at_end = False
        self.objects = self.parse(lines)

    def parse(self, lines: Iterable[str]) -> Iterator[Json]:
        for line in lines:
            self.line_number += 1
            if line.strip() == "":
                continue
            try:
                item = json.loads(line)
            except (ValueError, RecursionError) as error:
                raise Unreadable(getattr(error, "msg", "not JSON that can be read")) from None
            if not isinstance(item, dict):
                raise Unreadable("not a JSON object")
            self.objects_read += 1
            yield item
        self.at_end = True

    def place(self) -> str:
        return f"line {max(self.line_number, 1)}" + (", the end" if self.at_end else "")
