"""Using every core for work in plain Python, which threads cannot share."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from pyzrl.runtime.errors import InputError, PyzrlError

__all__ = ["cores", "in_processes"]

A = TypeVar("A")
B = TypeVar("B")


def cores(jobs: int | None) -> int:
    """The number of threads: by default one for each core that we may use."""
    if jobs is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not 1 <= jobs <= 4096:
        raise InputError(f"the number of jobs is from 1 to 4096, not {jobs}")
    return jobs


def _serve() -> None:
    function, item = pickle.load(sys.stdin.buffer)
    try:
        result = function(item)
    except PyzrlError as error:
        result = error
    pickle.dump(result, sys.stdout.buffer)


def in_processes(function: Callable[[A], B], items: Sequence[A], jobs: int) -> Iterator[B]:
    """The function's result for each item, each from a fresh process.

    multiprocessing is not used, because it runs the caller's own script again in every child, or forks its threads.
    """
    root = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    start = f"import sys; sys.path.append({root!r}); from {__name__} import _serve; _serve()"
    children: list[subprocess.Popen[bytes]] = []

    def run(item: A) -> B:
        pipe = subprocess.PIPE
        children.append(
            child := subprocess.Popen([sys.executable, "-P", "-c", start], stdin=pipe, stdout=pipe, stderr=pipe)
        )
        out, errors = child.communicate(pickle.dumps((function, item)))
        if child.returncode:
            raise PyzrlError(
                f"a process ended with status {child.returncode}: {errors.decode(errors='replace')[-300:]}"
            )
        result: B | PyzrlError = pickle.loads(out)
        if isinstance(result, PyzrlError):
            raise result
        return result

    pool = ThreadPoolExecutor(jobs)
    try:
        yield from pool.map(run, items)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for child in children:
            child.kill()
