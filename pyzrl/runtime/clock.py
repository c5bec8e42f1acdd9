"""A time limit, also as a flag that compiled code can see."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf, isnan
from typing import TYPE_CHECKING

from pyzrl.runtime.errors import InputError, TimeLimit

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["Clock"]


class Clock:
    """Runs out after some seconds, or never."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and isnan(seconds):
            raise InputError("a time limit is a number of seconds, not nan")
        self.seconds = inf if seconds is None else seconds
        self._end = time.monotonic() + self.seconds

    @property
    def left(self) -> float:
        return self._end - time.monotonic()

    def limit(self) -> float | None:
        """What is left, as the time limit of one step. Raises TimeLimit if that is nothing."""
        self.check()
        return max(self.left, 1e-3) if self.left < 1e6 else None

    def expired(self) -> bool:
        return self.left <= 0

    def check(self) -> None:
        if self.expired():
            raise TimeLimit(f"no answer within {self.seconds:g} s; nothing is claimed")

    @contextmanager
    def alarm(self) -> Iterator[Array]:
        """A flag that kernels watch. It is set when the time is up, and when the block is left."""
        import numpy as np

        stop = np.zeros(1, np.int64)
        timer = threading.Timer(min(self.left, threading.TIMEOUT_MAX), stop.fill, [1])
        timer.daemon = True
        timer.start()
        try:
            yield stop
        finally:
            stop.fill(1)
            timer.cancel()
