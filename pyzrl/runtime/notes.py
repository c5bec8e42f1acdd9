"""Remarks that are not part of a result. The command line prints them; otherwise they are logged or warned of."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pyzrl.runtime.errors import brief

__all__ = ["ReadingWarning", "assumed", "listening", "tell"]

_listeners: list[Callable[[str], None]] = []


class ReadingWarning(UserWarning):
    """Something had to be assumed in reading a grid or a family."""


def assumed(remark: str) -> None:
    """A remark that may change the verdict, and so is a warning in Python. It points at the caller's own line."""
    tell(remark)
    if not _listeners:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("pyzrl."):
            frame, level = frame.f_back, level + 1
        warnings.warn(brief(remark), ReadingWarning, stacklevel=level)


def tell(remark: str) -> None:
    if _listeners:
        _listeners[-1](brief(remark))
    else:
        import logging

        logging.getLogger("pyzrl").info("%s", brief(remark))


@contextmanager
def listening(listener: Callable[[str], None]) -> Iterator[None]:
    """While the block lasts, the listener hears each distinct remark once."""
    heard: set[str] = set()

    def once(remark: str) -> None:
        if remark not in heard:
            heard.add(remark)
            listener(remark)

    _listeners.append(once)
    try:
        yield
    finally:
        _listeners.remove(once)
