"""Progress bars on standard error: only on a terminal, and only for work that lasts."""

import sys
import threading

from pyzrl.runtime import progress

__all__ = ["start", "stop"]

_DELAY = 1.0
_stop = threading.Event()
_drawing: list[threading.Thread] = []


def _draw() -> None:
    stopped = _stop.wait(_DELAY)
    while not (stopped or progress.running):
        stopped = _stop.wait(0.1)
    if stopped:
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    rows: dict[progress.Task, TaskID] = {}
    with Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as bars:
        while not _stop.wait(0.1):
            tasks = list(progress.running)
            for task in rows.keys() - tasks:
                bars.remove_task(rows.pop(task))
            for task in tasks:
                if task not in rows:
                    rows[task] = bars.add_task(task.description, total=task.total)
                bars.update(rows[task], completed=task.done())
            bars.refresh()


def start() -> None:
    """From now on, show the running tasks."""
    if sys.stderr.isatty():
        _stop.clear()
        _drawing.append(threading.Thread(target=_draw, daemon=True))
        _drawing[0].start()


def stop() -> None:
    """Take the bar off the screen, before something else is written there."""
    _stop.set()
    while _drawing:
        _drawing.pop().join()
