"""Ctrl-C for the commands that have something to show when they are cut short."""

import _thread
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from pyzrl.runtime.clock import interruption

__all__ = ["ending_early"]

_PATIENCE = 8.0  # seconds; by then the command is stopped wherever it is


@contextmanager
def ending_early() -> Iterator[None]:
    """In this block a first Ctrl-C is the end of every time limit, and a second one stops the command at once."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    impatience = threading.Timer(_PATIENCE, _thread.interrupt_main)
    impatience.daemon = True

    def end_the_time(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        interruption.happen()
        impatience.start()

    signal.signal(signal.SIGINT, end_the_time)
    interruption.is_awaited = True
    try:
        yield
    finally:
        interruption.is_awaited = False
        impatience.cancel()
        signal.signal(signal.SIGINT, signal.default_int_handler)
