"""Run the chunks of a search on a Dask cluster: the same pyzrl everywhere, and no chunk outliving its client."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from pyzrl import __version__
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, PyzrlError, TimeLimit
from pyzrl.runtime.notes import tell
from pyzrl.runtime.sources import digest_of_package

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["Cluster", "connected", "identity"]

T = TypeVar("T")
_INSTALL = "install the same pyzrl there, with pip install '.[cluster]'"
_SECONDS_BETWEEN_LOOKS, _SECONDS_TO_ANSWER, _SECONDS_TO_CLOSE = 3.0, 10.0, 1.0
_DASK_LOGGERS = ("distributed", "distributed.client", "asyncio", "tornado")


def identity() -> str:
    """The version, and a digest of all the code that a chunk could run."""
    return f"pyzrl {__version__} ({digest_of_package()[:8]})"


def _on_worker(work: Callable[["Array"], T], seconds: float, expected: str) -> T:
    """The scheduler cancels the chunks of a client that has gone, but cannot stop a thread; so the chunk looks."""
    from distributed import get_worker

    if identity() != expected:
        raise PyzrlError(f"a worker has {identity()}, not {expected}")
    worker: Any = get_worker()
    task, over = worker.state.tasks[worker.get_current_task()], threading.Event()
    with Clock(seconds).alarm() as stop:

        def watch() -> None:
            while not over.wait(0.2):
                if task.state == "cancelled":
                    stop.fill(1)

        threading.Thread(target=watch, daemon=True).start()
        try:
            return work(stop)
        finally:
            over.set()


def _in_background(call: Callable[[], T]) -> Future[T]:
    """Dask waits for ever on a frozen scheduler, so each call to one is made in a thread that can be left behind."""
    reply: Future[T] = Future()

    def ask() -> None:
        try:
            reply.set_result(call())
        except BaseException as error:
            reply.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    return reply


def _answer(call: Callable[[], T], address: str, clock: Clock) -> T:
    """The result of a call to the scheduler, or TimeLimit."""
    reply, patience = _in_background(call), Clock(_SECONDS_TO_ANSWER)
    while not wait([reply], 0.1).done:
        if clock.expired():
            raise TimeLimit(f"{address}: the time was up while waiting for the scheduler; nothing is claimed")
        if patience.left < 0:
            tell(f"{address}: the scheduler does not answer; waiting for it")
    return reply.result()


@contextmanager
def _quiet_dask() -> Iterator[None]:
    """Dask logs a traceback when its scheduler goes away. We report that ourselves."""
    levels = {logger: logger.level for logger in map(logging.getLogger, _DASK_LOGGERS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class Cluster:
    def __init__(self, client: Any, address: str, clock: Clock) -> None:
        self._client, self._address, self._clock = client, address, clock
        self._executor = client.get_executor(pure=False)
        self._checked: set[str] = set()
        self._next_look = 0.0
        self._threads = 0

    def _ask(self, method: Callable[..., T], *arguments: object, **options: object) -> T:
        return _answer(partial(method, *arguments, **options), self._address, self._clock)

    def require_pyzrl(self, workers: list[str] | None) -> None:
        """On these workers, or on the scheduler, which has to unpickle the chunks too."""

        def installed() -> str:  # a local function is sent by value, so it runs where pyzrl is absent
            try:
                from pyzrl.discovery.running.cluster import identity
            except ImportError:
                return "no pyzrl, or an older one"
            return identity()

        if workers is None:
            answers = {f"the scheduler {self._address}": self._ask(self._client.run_on_scheduler, installed)}
        else:
            replies = self._ask(
                self._client.run, installed, workers=workers, on_error="ignore", callback_timeout=_SECONDS_TO_ANSWER
            )
            answers = {f"the worker {address}": reply for address, reply in replies.items()}
        for who, answer in answers.items():
            if answer != identity():
                raise InputError(f"{who} has {answer}, and this is {identity()}; {_INSTALL}")

    def look(self, now: bool = False) -> None:
        """From time to time: check the workers that are new, and say so if there are none."""
        if not now and time.monotonic() < self._next_look:
            return
        self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        try:
            workers = self._ask(self._client.nthreads)
        except (OSError, CancelledError, RuntimeError) as error:
            raise PyzrlError(f"{self._address}: the scheduler is lost, so nothing is claimed: {error}") from None
        self._threads = sum(workers.values())
        if not workers:
            tell(f"{self._address} has no workers; waiting for one (`dask worker {self._address}` starts it)")
        if new := sorted(workers.keys() - self._checked):
            self._checked.update(new)
            with suppress(OSError, KeyError):  # a worker may hang or leave; each chunk checks again
                self.require_pyzrl(new)

    def window(self, is_learning: bool) -> int:
        """How many chunks to keep under way."""
        return max(1, self._threads) if is_learning else max(16, 4 * self._threads)

    def submit(self, work: Callable[["Array"], T]) -> Future[T]:
        future: Future[T] = self._executor.submit(_on_worker, work, self._clock.left, identity())
        return future


@contextmanager
def connected(address: str, clock: Clock) -> Iterator[Cluster]:
    """Leaving the block, in whatever way, cancels the chunks that are under way."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install pyzrl with its extra, pip install '.[cluster]'") from None
    connect: Callable[[], Any] = partial(Client, address, timeout=_SECONDS_TO_ANSWER, set_as_default=False)
    with _quiet_dask():
        try:
            client = _answer(connect, address, clock)
        except (OSError, ValueError) as error:
            raise InputError(f"{address}: no Dask scheduler answers there: {error}") from None
        try:
            cluster = Cluster(client, address, clock)
            cluster.require_pyzrl(None)
            cluster.look()
            yield cluster
        finally:
            wait([_in_background(client.close)], _SECONDS_TO_CLOSE)
