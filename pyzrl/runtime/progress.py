"""Long work says how far it is. Nothing is printed here: the command line, or a notebook, reads `running`."""

import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

__all__ = ["Task", "counted", "interruptible", "running", "task"]

T = TypeVar("T")


class Task(NamedTuple):
    """A piece of work; `done` may be called from another thread."""

    description: str
    total: float | None
    done: Callable[[], float]


running: list[Task] = []


@contextmanager
def task(description: str, total: float | None = None, done: Callable[[], float] | None = None) -> Iterator[None]:
    """List a task as running while the block lasts."""
    entry = Task(description, total, done or (lambda: 0))
    running.append(entry)
    if "ipykernel" in sys.modules and running[0] is entry:
        from pyzrl.runtime.notebook_progress import watch

        watch(lambda: list(running) if entry in running else [])
    try:
        yield
    finally:
        running.remove(entry)


def counted(items: Iterable[T], description: str, total: float | None = None) -> Iterator[T]:
    """The items, as a task."""
    count = 0
    with task(description, total, lambda: count):
        for item in items:
            yield item
            count += 1


def interruptible(work: Callable[[], T]) -> T:
    """Run compiled code in a thread of its own, so that Ctrl-C need not wait for it to return."""
    results: list[T] = []
    errors: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.1)
    if errors:
        raise errors[0]
    return results[0]
