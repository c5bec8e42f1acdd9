"""The time that goes into compiling, and the deadline for it. `compiled` reports here, and `clock` reads.

It imports nothing of ours, since the cache of every kernel is keyed on what `compiled` imports.
"""

import time
from collections.abc import Callable
from contextvars import ContextVar
from math import inf

__all__ = ["Abandoned", "abandon_if_late", "compiling", "time_left"]

#: Gives the seconds until this thread must give up compiling.
time_left: ContextVar[Callable[[], float]] = ContextVar("time_left", default=lambda: inf)


class Abandoned(BaseException):
    """Compiling is given up. numba would turn an ordinary exception into an error of its own."""


def abandon_if_late() -> None:
    if time_left.get()() <= 0:
        raise Abandoned


class _Stopwatch:
    """Compilations nest, and only one thread compiles at a time."""

    def __init__(self) -> None:
        self._depth, self._since, self._finished = 0, 0.0, 0.0

    @property
    def seconds(self) -> float:
        """In this process so far."""
        return self._finished + (time.monotonic() - self._since if self._depth else 0)

    @property
    def is_running(self) -> bool:
        return self._depth > 0

    def begin(self) -> None:
        if self._depth == 0:
            self._since = time.monotonic()
        self._depth += 1

    def end(self) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._finished += time.monotonic() - self._since


compiling = _Stopwatch()
