"""Using every core for work in plain Python, which threads cannot share."""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from typing import Any, TypeVar

from pyzrl.checkers.cores import usable_cores
from pyzrl.runtime.errors import InputError, PyzrlError

__all__ = ["FreshProcesses", "LastingProcesses", "child_command", "cores"]

T = TypeVar("T")
_SECONDS_TO_END = 5.0
# Each child has one core. numpy's linear algebra would keep threads spinning on the others.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def cores(jobs: int | None) -> int:
    """The number of threads: by default one for each core that we may use."""
    if jobs is None:
        return usable_cores()
    if not 1 <= jobs <= 4096:
        raise InputError(f"the number of jobs is from 1 to 4096, not {jobs}")
    return jobs


def child_command(module: str) -> list[str]:
    """The command that calls a module's `_serve` in this very copy of pyzrl, whatever others are installed.

    The package is loaded by its place. To put its parent first on the path would let that hide the standard library.
    """
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    start = f"""
import importlib.util, sys
sys.path.append({os.path.dirname(package)!r})
spec = importlib.util.spec_from_file_location("pyzrl", {os.path.join(package, "__init__.py")!r})
for name in [name for name in sys.modules if name.partition(".")[0] == "pyzrl"]:
    del sys.modules[name]
sys.modules["pyzrl"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["pyzrl"])
importlib.import_module({module!r})._serve()
"""
    return [sys.executable, "-P", "-c", start]


def _serve() -> None:
    """Answer calls until the input ends."""
    gc.set_threshold(20_000_000)  # the work makes many small objects, and few cycles
    while sys.stdin.buffer.peek():  # type: ignore[union-attr]
        function, arguments = pickle.load(sys.stdin.buffer)
        reply: tuple[Any, Exception | None]
        try:
            reply = function(*arguments), None
        except Exception as error:
            reply = None, error
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()


class _Child:
    """A process that runs `_serve`."""

    def __init__(self) -> None:
        self._errors, pipe = TemporaryFile(), subprocess.PIPE  # noqa: SIM115
        self._process: Any = subprocess.Popen(
            child_command(__name__), stdin=pipe, stdout=pipe, stderr=self._errors, env=os.environ | _ONE_THREAD
        )

    def call(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> T:
        result: T
        try:
            pickle.dump((function, arguments), self._process.stdin)
            self._process.stdin.flush()
            result, error = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_END)
            self._errors.seek(0)
            last_words = self._errors.read().decode(errors="replace")[-300:]
            raise PyzrlError(f"a process ended with status {self._process.returncode}: {last_words}") from None
        if error:
            raise error
        return result

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        with suppress(OSError), self._errors, self._process:  # leaving these closes the pipes, and waits
            pass


class LastingProcesses(ThreadPoolExecutor):
    """Runs each call in another process, which is started when it is needed and then serves later calls too.

    multiprocessing is not used, because it runs the caller's own script again in every child, or forks its threads.
    """

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self._children: set[_Child] = set()
        self._idle: SimpleQueue[_Child] = SimpleQueue()
        self._is_over = False

    def submit(self, function: Callable[..., T], /, *arguments: Any, **_: Any) -> Future[T]:
        return super().submit(self._call, function, arguments)

    def _call(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> T:
        try:
            child = self._idle.get_nowait()
        except Empty:
            self._children.add(child := _Child())
        if self._is_over:
            child.kill()
        try:
            return child.call(function, arguments)
        finally:
            self._release(child)

    def _release(self, child: _Child) -> None:
        self._idle.put(child)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Whatever is still under way is stopped."""
        self._is_over = True
        super().shutdown(wait=False, cancel_futures=True)
        for child in list(self._children):
            child.kill()
        super().shutdown()
        while self._children:
            self._children.pop().close()


class FreshProcesses(LastingProcesses):
    """The same with a new process for each call, so that the memory of a large one is given back."""

    def _release(self, child: _Child) -> None:
        self._children.remove(child)
        child.close()
