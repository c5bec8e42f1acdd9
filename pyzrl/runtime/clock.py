"""A time limit: for Python, as a flag that compiled code can see, and for the compiling itself."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from math import inf, isnan
from typing import TYPE_CHECKING, TypeVar

from pyzrl.runtime.compile_time import Abandoned, compiling, time_left
from pyzrl.runtime.errors import InputError, TimeLimit
from pyzrl.runtime.notes import tell

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["Clock", "FlagClock", "interruption"]

T = TypeVar("T")
_NOTABLE_SHARE = 0.2  # of a time limit
_OVERTIME = 2.0  # seconds
_SECONDS_BETWEEN_LOOKS = 0.1
_COMPILING_NOTE = (
    "much of the time went into compiling, which is needed once after installing; "
    "what was compiled is kept for the next run"
)


class _Interruption:
    """Ctrl-C, where a command takes it for the end of its time. It ends the clocks that are running, not later ones."""

    def __init__(self) -> None:
        self.is_awaited = False
        self.time = -inf

    def happen(self) -> None:
        self.time = time.monotonic()


interruption = _Interruption()


class Clock:
    """Runs out after some seconds, or never."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and isnan(seconds):
            raise InputError("a time limit is a number of seconds, not nan")
        self.seconds = inf if seconds is None else seconds
        self._start = time.monotonic()
        self._end = self._start + self.seconds
        self._compiled_before, self._explained = compiling.seconds, False

    @property
    def left(self) -> float:
        end = min(self._end, interruption.time) if self.was_interrupted else self._end
        return end - time.monotonic()

    @property
    def was_interrupted(self) -> bool:
        return self._start <= interruption.time

    def keeping_back(self, seconds: float) -> Clock:
        """The same clock, but it runs out that much earlier."""
        earlier = copy(self)
        earlier._end -= max(seconds, 0)
        return earlier

    def or_overtime(self) -> Clock:
        """The time for confirming what was found: a little more, if the search has used it all."""
        return self if self.left > _OVERTIME else Clock(_OVERTIME)

    def limit(self) -> float | None:
        """What is left, as the time limit of one step. Raises TimeLimit if that is nothing."""
        self.check()
        return max(self.left, 1e-3) if self.left < 1e6 else None

    def expired(self) -> bool:
        """Whether the time is up. If it went into compiling, a note says so, once."""
        if self.left > 0:
            return False
        if not self._explained and compiling.seconds - self._compiled_before > _NOTABLE_SHARE * max(self.seconds, 0):
            self._explained = True
            tell(_COMPILING_NOTE)
        return True

    def check(self) -> None:
        if self.expired():
            raise TimeLimit(f"no answer within {self.seconds:g} s; nothing is claimed")

    @contextmanager
    def bounding_compilation(self) -> Iterator[None]:
        """In this block and thread, compiling ends in TimeLimit once the time is up. Finished functions stay cached."""
        token = time_left.set(lambda: self.left)
        try:
            yield
        except Abandoned:
            self.expired()
            raise TimeLimit(f"the {self.seconds:g} s passed while compiling; nothing is claimed") from None
        finally:
            time_left.reset(token)

    def call(self, work: Callable[..., T], *arguments: object) -> T:
        """Call a function with its compiling bounded. This is what to submit to a pool of threads."""
        with self.bounding_compilation():
            return work(*arguments)

    @contextmanager
    def alarm(self) -> Iterator[Array]:
        """A flag that kernels watch. It is set when the time is up, and when the block is left."""
        import numpy as np

        stop, over = np.zeros(1, np.int64), threading.Event()

        def watch() -> None:
            while self.left > 0 and not over.wait(min(self.left, _SECONDS_BETWEEN_LOOKS)):
                pass
            stop.fill(1)

        threading.Thread(target=watch, daemon=True).start()
        try:
            yield stop
        finally:
            stop.fill(1)
            over.set()


class FlagClock(Clock):
    """Runs out when the flag of another clock's alarm is set. It is for work that is given only the flag."""

    def __init__(self, stop: Array) -> None:
        super().__init__(None)
        self._stop = stop

    def check(self) -> None:
        if self._stop[0]:
            raise TimeLimit("a chunk was not finished")
