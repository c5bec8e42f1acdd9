"""A time limit for code that looks at no clock, such as the checker, which must stay as plain as it is."""

import ctypes
import sys
import threading
from collections.abc import Callable
from traceback import walk_stack
from typing import TypeVar

from pyzrl.runtime.clock import Clock, interruption

__all__ = ["within"]

_Result = TypeVar("_Result")
_GRACE = 0.2  # seconds, in which code that does look at the clock stops by itself
_NOT_INTERRUPTED = ("numba", "llvmlite", "importlib")  # what is half compiled or half imported would be lost


class _Overdue(BaseException):
    """Arrives between two bytecodes, as KeyboardInterrupt does."""


def _may_interrupt(thread: int) -> bool:
    frames = walk_stack(sys._current_frames()[thread])
    return not any(frame.f_globals.get("__name__", "").startswith(_NOT_INTERRUPTED) for frame, _ in frames)


def within(clock: Clock, work: Callable[[], _Result]) -> _Result:
    """The result of the work, or TimeLimit soon after the clock has run out."""
    if clock.limit() is None and not interruption.is_awaited:
        return work()
    worker, finished, deciding = threading.get_ident(), threading.Event(), threading.Lock()

    def watch() -> None:
        while not finished.wait(_GRACE):
            with deciding:
                if clock.left < -_GRACE and not finished.is_set() and _may_interrupt(worker):
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker), ctypes.py_object(_Overdue))
                    return

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        try:
            watcher.start()
            return work()
        finally:
            with deciding:
                finished.set()
            watcher.join()  # an exception that is on its way arrives here at the latest
    except _Overdue:
        clock.check()
        raise
