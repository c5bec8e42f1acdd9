"""Running clingo: in this process for rules that are known to end, else in a child that can be stopped.

Answer sets come back as one string each, because reading symbols one by one is slow.
"""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from pyzrl.runtime.errors import PyzrlError, TimeLimit, TooLarge
from pyzrl.runtime.progress import interruptible

__all__ = ["Rejected", "Solution", "answer_sets"]

_OUT_OF_MEMORY = 3
_NO_MEMORY = (b"std::bad_alloc", b"MemoryError", b"annot allocate memory")
_WARNINGS = ["--warn=no-atom-undefined"]  # rulesets/warnings.py finds those, for every engine


class Rejected(Exception):
    """clingo refused the program; the arguments are its messages."""


class Solution(NamedTuple):
    """The shown terms of each answer set, and what clingo remarked on the way."""

    models: list[str]
    messages: list[str]


def _solve(program: str, options: Sequence[str], cases: Sequence[str]) -> Solution:
    from clingo import Control, Tuple_

    messages: list[str] = []
    models: list[str] = []
    try:
        for case in cases:
            control = Control([*_WARNINGS, *options], logger=lambda _, text: messages.append(text), message_limit=200)
            control.add("base", [], program)
            control.add("base", [], case)
            control.ground([("base", [])])
            control.solve(on_model=lambda model: models.append(str(Tuple_(model.symbols(shown=True)))))
    except RuntimeError as error:
        raise Rejected(*(messages or [str(error)])) from None
    return Solution(models, messages)


def answer_sets(
    program: str,
    options: Sequence[str],
    *,
    apart: bool,
    expired: Callable[[], bool] | None,
    cases: Sequence[str] = ("",),
) -> Solution:
    """Ground and solve, once with each case added. With `apart` or a time limit, clingo runs in a child process."""
    if not apart and expired is None:
        return interruptible(lambda: _solve(program, options, cases))
    import pickle
    import subprocess
    import tempfile

    from pyzrl.runtime.files import writing_to
    from pyzrl.runtime.processes import child_command

    command = [*child_command(__name__), str(os.getpid())]
    with writing_to(f"a temporary file in {tempfile.gettempdir()}"), tempfile.TemporaryFile() as job:
        pickle.dump((program, list(options), list(cases)), job)
        job.seek(0)
        child = subprocess.Popen(command, stdin=job, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    with child:
        try:
            while True:
                with suppress(subprocess.TimeoutExpired):
                    out, errors = child.communicate(timeout=0.05)
                    break
                if expired and expired():
                    raise TimeLimit("clingo was stopped by the time limit; nothing is claimed")
        finally:
            child.kill()
    if child.returncode == _OUT_OF_MEMORY or (child.returncode and any(sign in errors for sign in _NO_MEMORY)):
        raise TooLarge("clingo ran out of memory: does the grounding of these rules end?")
    if child.returncode:
        raise PyzrlError(f"clingo stopped with status {child.returncode}: {errors.decode(errors='replace')[-300:]}")
    result: Solution | Rejected = pickle.loads(out)
    if isinstance(result, Rejected):
        raise result
    return result


def _serve() -> None:
    """The child. It ends with its parent, and before it has eaten the machine's memory."""
    import pickle
    import threading
    import time

    import psutil

    from pyzrl.runtime.memory import available

    def watch() -> None:
        me, allowed, parent = psutil.Process(), 0.7 * available(), os.getppid()
        while os.getppid() == parent and psutil.pid_exists(int(sys.argv[1])) and me.memory_info().rss < allowed:
            time.sleep(0.2)
        os._exit(_OUT_OF_MEMORY)

    threading.Thread(target=watch, daemon=True).start()
    result: Solution | Rejected
    try:
        result = _solve(*pickle.load(sys.stdin.buffer))
    except Rejected as rejection:
        result = rejection
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    with open(sys.stdout.fileno(), "wb") as out:  # buffered even under PYTHONUNBUFFERED, so no write is partial
        pickle.dump(result, out)
    os._exit(0)
