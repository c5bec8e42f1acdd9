"""Run the parts of an exhaustive search on this machine's cores, or on a Dask cluster.

There is an answer only when every part has reported. A part that fails, is lost or runs out of time makes
the whole run fail, so it can never turn into "none exists".
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from fractions import Fraction
from hashlib import sha256
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from pyzrl import __version__
from pyzrl.discovery.state import State
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, PyzrlError, TimeLimit
from pyzrl.runtime.progress import task

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["Outcome", "Part", "Runner"]


class Outcome(NamedTuple):
    """What a finished part found: its share of the count, and one accepted grid if there is any."""

    accepted: Fraction
    witness: Grid | None


class Part(Protocol):
    @property
    def name(self) -> str:
        """What tells this part from all others."""

    def run(self, first_only: bool, stop: "Array") -> Outcome:
        """Search the part, or only until a first grid. Raises TimeLimit if `stop[0]` is set before the end."""


Submit = Callable[[Part], Future[Outcome]]


def _on_worker(part: Part, first_only: bool, seconds: float, version: str) -> Outcome:
    if version != __version__:
        raise PyzrlError(f"a worker has pyzrl {__version__}, not {version}")
    with Clock(seconds).alarm() as stop:
        return part.run(first_only, stop)


class Runner(NamedTuple):
    clock: Clock
    jobs: int
    scheduler: str | None
    state: State | None

    @contextmanager
    def _pool(self, first_only: bool) -> Iterator[tuple[Submit, int]]:
        """How to start a part, and how many to keep under way."""
        if self.scheduler is None:
            with ThreadPoolExecutor(self.jobs) as pool, self.clock.alarm() as stop:
                yield (lambda part: pool.submit(part.run, first_only, stop)), 2 * self.jobs
            return
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask: install pyzrl with its extra, pip install '.[cluster]'") from None
        connect: Callable[..., Any] = Client
        try:
            client = connect(self.scheduler, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"{self.scheduler}: no Dask scheduler answers there: {error}") from None
        with client:
            cluster = client.get_executor(pure=False)
            threads = sum(client.nthreads().values())
            yield (
                (lambda part: cluster.submit(_on_worker, part, first_only, self.clock.left, __version__)),
                max(16, 4 * threads),
            )

    def run(self, parts: Sequence[Part], total: int, first_only: bool) -> Outcome:
        """The sum of all parts, and the witness of the first that has one."""
        plan = sha256("\n".join(part.name for part in parts).encode()).hexdigest()[:16]
        done = {k: Outcome(*found) for k, found in self.state.finished(total, plan).items()} if self.state else {}
        needed = min((k for k in done if first_only and done[k].witness), default=len(parts))
        waiting = [k for k in reversed(range(needed)) if k not in done]
        under_way: dict[Future[Outcome], int] = {}
        with task(f"total {total}", len(parts), done.__len__), self._pool(first_only) as (submit, window):
            while (waiting and waiting[-1] < needed) or any(k < needed for k in under_way.values()):
                while waiting and waiting[-1] < needed and len(under_way) < window:
                    under_way[submit(parts[waiting[-1]])] = waiting[-1]
                    waiting.pop()
                if self.clock.expired():
                    raise TimeLimit(
                        f"no answer in time: {len(done)} of {len(parts)} parts are done; nothing is claimed"
                    )
                for future in wait(under_way, 0.1, FIRST_COMPLETED).done:
                    k = under_way.pop(future)
                    try:
                        done[k] = future.result()
                    except TimeLimit:
                        waiting = sorted([*waiting, k], reverse=True)
                        continue
                    except InputError:
                        raise
                    except (Exception, CancelledError) as error:
                        raise PyzrlError(
                            f"part {k} of {len(parts)} failed, so nothing is claimed: {error!r}"
                        ) from error
                    if self.state:
                        self.state.record(total, k, *done[k])
                    if first_only and done[k].witness:
                        needed = min(needed, k)
        witness = next((done[k].witness for k in sorted(done) if done[k].witness), None)
        return Outcome(sum((outcome.accepted for outcome in done.values()), Fraction()), witness)
