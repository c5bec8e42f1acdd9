"""Progress bars in a Jupyter notebook, for work that lasts. They are taken away when it ends."""

import threading
import time
from collections.abc import Callable, Sequence
from contextvars import copy_context
from html import escape
from importlib import import_module
from typing import Protocol

from pyzrl.runtime.compile_time import compiling

__all__ = ["watch"]

_DELAY, _INTERVAL = 1.0, 0.25  # seconds


class _Task(Protocol):
    @property
    def description(self) -> str: ...
    @property
    def total(self) -> float | None: ...
    @property
    def done(self) -> Callable[[], float]: ...


def _bars(tasks: Sequence[_Task]) -> dict[str, str]:
    bars = []
    for task in tasks:
        filled = f' value="{task.done()}" max="{task.total}"' if task.total else ""
        bars.append(f"<div><progress{filled}></progress> {escape(task.description)}</div>")
    if compiling.is_running:
        bars.append("<div><progress></progress> compiling to machine code</div>")
    return {"text/html": "".join(bars), "text/plain": "; ".join(task.description for task in tasks)}


def _show(running: Callable[[], Sequence[_Task]]) -> None:
    shown, start = None, time.monotonic()
    while tasks := running():
        if shown is not None:
            shown.update(_bars(tasks), raw=True)
        elif time.monotonic() - start >= _DELAY:
            shown = import_module("IPython.display").display(_bars(tasks), raw=True, display_id=True)
        time.sleep(_INTERVAL)
    if shown is not None:
        shown.update({"text/html": "", "text/plain": ""}, raw=True)


def watch(running: Callable[[], Sequence[_Task]]) -> None:
    """Show the running tasks under the present cell, until there is none. Outside a notebook, do nothing."""
    if hasattr(import_module("IPython").get_ipython(), "kernel"):
        threading.Thread(target=copy_context().run, args=[_show, running], daemon=True).start()
