"""Progress bars on standard error: only on a terminal, and only for work that lasts."""

import sys
import threading

from pyzrl import progress

__all__ = ["start", "stop"]

_DELAY = 1.0
_stop = threading.Event()
_drawing: list[threading.Thread] = []


def _draw() -> None:
    if _stop.wait(_DELAY):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    console = Console(stderr=True)
    while not _stop.wait(0.05):
        for task in progress.running[:1]:
            with Progress(*columns, console=console, transient=True, auto_refresh=False, redirect_stdout=False) as bar:
                row = bar.add_task(task.description, total=task.total)
                while task in progress.running and not _stop.is_set():
                    bar.update(row, completed=task.done(), refresh=True)
                    _stop.wait(0.1)


def start() -> None:
    """From now on, show the outermost running task."""
    if sys.stderr.isatty():
        _stop.clear()
        _drawing.append(threading.Thread(target=_draw, daemon=True))
        _drawing[0].start()


def stop() -> None:
    """Take the bar off the screen, before something else is written there."""
    _stop.set()
    while _drawing:
        _drawing.pop().join()
