"""Remarks that are not part of a result. The command line prints them; otherwise they go to the log."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pyzrl.runtime.errors import brief

__all__ = ["listening", "tell"]

_listeners: list[Callable[[str], None]] = []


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
