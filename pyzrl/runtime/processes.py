"""Using every core for work in plain Python, which threads cannot share."""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from pyzrl.checkers.cores import usable_cores
from pyzrl.runtime.errors import InputError, PyzrlError

__all__ = ["FreshProcesses", "child_command", "cores"]

T = TypeVar("T")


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
    function, arguments = pickle.load(sys.stdin.buffer)
    gc.disable()  # the process is short, and its data has no cycles
    reply: tuple[Any, Exception | None]
    try:
        reply = function(*arguments), None
    except Exception as error:
        reply = None, error
    pickle.dump(reply, sys.stdout.buffer)


class FreshProcesses(ThreadPoolExecutor):
    """Runs each call in a new process.

    multiprocessing is not used, because it runs the caller's own script again in every child, or forks its threads.
    """

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self._children: set[subprocess.Popen[bytes]] = set()

    def submit(self, function: Callable[..., T], /, *arguments: Any, **_: Any) -> Future[T]:
        return super().submit(self._call, function, arguments)

    def _call(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> T:
        pipe = subprocess.PIPE
        child = subprocess.Popen(child_command(__name__), stdin=pipe, stdout=pipe, stderr=pipe)
        self._children.add(child)
        out, errors = child.communicate(pickle.dumps((function, arguments)))
        self._children.remove(child)
        if child.returncode:
            raise PyzrlError(
                f"a process ended with status {child.returncode}: {errors.decode(errors='replace')[-300:]}"
            )
        result: T
        result, error = pickle.loads(out)
        if error:
            raise error
        return result

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Whatever is still under way is stopped."""
        super().shutdown(wait=False, cancel_futures=True)
        for child in list(self._children):
            child.kill()
