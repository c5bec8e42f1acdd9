"""Reading a certificate one line at a time, and the two ways in which it can be refused."""

import json
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from io import BufferedReader, TextIOWrapper
from typing import Any

from pyzrl.checkers.cores import usable_cores
from pyzrl.checkers.unpacking import packing_of, unpacking

Json = dict[str, Any]  # one line of a certificate

LONGEST_LINE = 32_000_000  # characters; it keeps a hostile file from filling the memory
SHORT_LINE = 300_000  # characters; it is not worth sending to another process
DECODER = json.JSONDecoder()


class Unreadable(Exception):
    """The file is no certificate of a known version, or is too large to check. Nothing is said of its claim."""


class Invalid(Exception):
    """The certificate does not prove its claim."""


def need(condition: object, reason: str) -> None:
    """Every check is made by this function or by `raise Invalid`."""
    if not condition:
        raise Invalid(reason)


@contextmanager
def located(place: str) -> Iterator[None]:
    """A refusal from inside the block names this place."""
    try:
        yield
    except (Invalid, Unreadable) as error:
        raise type(error)(f"{place}: {error}") from None


def is_integer(value: object) -> bool:
    """In Python true and false pass for integers; here they do not."""
    return type(value) is int


def shortened(value: object) -> str:
    """A piece of the file, made safe to quote in a message."""
    text = ascii(value)
    return text if len(text) <= 60 else text[:57] + "..."


def lines_of(file: BufferedReader) -> Iterator[str]:
    """The lines of a file. It may be compressed with gzip, xz or bzip2, and may have been saved by a Windows editor."""
    packing = packing_of(file)
    damage = Exception if packing else UnicodeError  # each of those modules has errors of its own
    try:
        content = unpacking(file, packing) if packing else file
        is_utf16 = content.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff")
        text = TextIOWrapper(content, encoding="utf-16" if is_utf16 else "utf-8-sig")
        while True:
            line = text.readline(LONGEST_LINE)
            if line == "":
                return
            if len(line) == LONGEST_LINE:
                raise Unreadable(f"too large: the next line has over {LONGEST_LINE:,} characters")
            yield line
    except (Unreadable, MemoryError):
        raise
    except damage as error:
        raise Unreadable(f"what follows is damaged, or is not text: {error}") from None


def parse_object(text: str) -> Json:
    """A line must be one JSON object, with nothing but JSON's white space around it."""
    text = text.strip(" \t\r\n")
    try:
        item, end = DECODER.raw_decode(text)
    except (ValueError, RecursionError) as error:
        raise Unreadable(getattr(error, "msg", "not JSON that can be read")) from None
    if end != len(text):
        raise Unreadable("Extra data")
    if not isinstance(item, dict):
        raise Unreadable("not a JSON object")
    return item


class Reader:
    """Hands out the lines of a certificate in order, as `texts` or as JSON `objects`, and knows where it is."""

    def __init__(self, lines: Iterable[str], helpers: "Executor | None") -> None:
        self.line_number = 0
        self.lines_read = 0
        self.at_end = False
        self.helpers = helpers
        self.texts = self.without_blanks(lines)
        self.objects: Iterator[Json] = map(parse_object, self.texts)

    def without_blanks(self, lines: Iterable[str]) -> Iterator[str]:
        for line in lines:
            self.line_number += 1
            if line != "" and not line.isspace():
                self.lines_read += 1
                yield line
        self.at_end = True

    def section(self) -> Iterator[Json]:
        """The objects up to the line {"end": true}."""
        for line in self.objects:
            if line.get("end") is True:
                return
            yield line
        raise Invalid("the file stops inside a section")

    def place(self) -> str:
        return f"line {max(self.line_number, 1)}" + (", the end" if self.at_end else "")

    def check_all(self, check: Callable[..., None], jobs: Iterable[tuple[Any, ...]]) -> None:
        """Call `check` with the arguments of each job, the last of which is a line. Long lines go to other cores."""
        under_way: list[tuple[int, tuple[Any, ...], Future[None]]] = []
        most_under_way = 4 * usable_cores()
        for arguments in jobs:
            future = self.hand_over(check, arguments) if len(arguments[-1]) >= SHORT_LINE else None
            if future is None:
                check(*arguments)
            else:
                under_way.append((self.line_number, arguments, future))
            if len(under_way) > most_under_way:
                self.wait_for(check, *under_way.pop(0))
        for job in under_way:
            self.wait_for(check, *job)

    def hand_over(self, check: Callable[..., None], arguments: tuple[Any, ...]) -> "Future[None] | None":
        """Start the check in another process, if one can be had."""
        if self.helpers is not None:
            try:
                return self.helpers.submit(check, *arguments)
            except Exception:
                self.helpers = None
        return None

    def wait_for(self, check: Callable[..., None], line: int, arguments: tuple[Any, ...], future: Future[None]) -> None:
        """A line that did not pass in the other process, if only because that died, is checked in this one."""
        if future.exception() is not None:
            self.helpers = None
            place = self.line_number, self.at_end
            self.line_number, self.at_end = line, False
            check(*arguments)
            self.line_number, self.at_end = place
