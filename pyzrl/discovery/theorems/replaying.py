"""Replay a piece's certificate within a time limit."""

from concurrent.futures import Future, wait
from pathlib import Path

from pyzrl.proofs.certifying import replay_file
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.processes import FreshProcesses

__all__ = ["awaited", "replay_in_time"]

_QUICK = 500_000  # bytes; so much is replayed in well under a second


def replay_in_time(path: Path, clock: Clock) -> Verification:
    """The checker knows no clock, so under a limit a long replay runs in a process that can be stopped."""
    if clock.limit() is None or path.stat().st_size <= _QUICK:
        return replay_file(path, 1)
    with FreshProcesses(1) as pool:
        return awaited(pool.submit(replay_file, path, 1), clock)


def awaited(replay: Future[Verification], clock: Clock) -> Verification:
    """The result of a replay. Raises TimeLimit only if the time is up and it is not done."""
    while not replay.done():
        wait([replay], clock.limit())
    return replay.result()
