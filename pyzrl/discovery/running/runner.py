"""Run the chunks of an exhaustive search on this machine's cores, or on a Dask cluster.

There is an answer only when every chunk has reported. A chunk that fails, is lost or runs out of time makes
the whole run fail, so it can never turn into "none exists".
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pyzrl.discovery.running.chunks import Chunk, Learnt, Outcome
from pyzrl.discovery.running.state import State
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, PyzrlError, TimeLimit
from pyzrl.runtime.files import replacing_bytes
from pyzrl.runtime.progress import task

if TYPE_CHECKING:
    from pyzrl.runtime.compiled import Array

__all__ = ["Runner"]


class _Pool(NamedTuple):
    submit: Callable[[Callable[["Array"], Outcome]], Future[Outcome]]
    window: Callable[[], int]  # how many chunks to keep under way
    look: Callable[[bool], None]  # at the state of the workers, when it is due or now


def _digest(chunks: Sequence[Chunk]) -> str:
    return sha256("\n".join(chunk.name for chunk in chunks).encode()).hexdigest()[:16]


class Runner(NamedTuple):
    clock: Clock
    jobs: int
    scheduler: str | None
    state: State | None

    @contextmanager
    def _pool(self, is_learning: bool) -> Iterator[_Pool]:
        """Chunks that learn are not queued ahead, so that each starts with all that is known."""
        if self.scheduler is None:
            with ThreadPoolExecutor(self.jobs) as pool, self.clock.alarm() as stop:
                window = self.jobs if is_learning else 2 * self.jobs
                yield _Pool(
                    submit=lambda work: pool.submit(self.clock.call, work, stop),
                    window=lambda: window,
                    look=lambda now: None,
                )
        else:
            from pyzrl.discovery.running.cluster import connected

            with connected(self.scheduler, self.clock) as cluster:
                yield _Pool(submit=cluster.submit, window=lambda: cluster.window(is_learning), look=cluster.look)

    @staticmethod
    def text_files(chunks: Sequence[Chunk], folder: Path) -> list[Path]:
        plan = _digest(chunks)
        return [folder / f"{plan}-{k}.gz" for k in range(len(chunks))]

    def run(
        self,
        chunks: Sequence[Chunk],
        total: int,
        first_only: bool,
        folder: Path | None = None,
        learn: Callable[[Learnt], None] | None = None,
    ) -> Outcome:
        """The sum of all chunks, and the witness of the first that has one. Their texts go into the folder."""
        plan, files = _digest(chunks), self.text_files(chunks, folder) if folder else []
        done = {k: Outcome(*found) for k, found in self.state.finished(total, plan).items()} if self.state else {}
        done = {k: outcome for k, outcome in done.items() if not files or files[k].exists()}
        needed = min((k for k in done if first_only and done[k].witness), default=len(chunks))
        waiting = [k for k in reversed(range(needed)) if k not in done]
        under_way: dict[Future[Outcome], int] = {}
        rests: dict[int, Chunk] = {}  # each is used once, for running it changes it
        with task(f"total {total}", len(chunks), done.__len__), self._pool(learn is not None) as pool:
            while (waiting and waiting[-1] < needed) or any(k < needed for k in under_way.values()):
                while waiting and waiting[-1] < needed and len(under_way) < pool.window():
                    k = waiting.pop()
                    under_way[pool.submit(partial(rests.pop(k, chunks[k]).run, first_only))] = k
                pool.look(False)
                if self.clock.expired():
                    raise TimeLimit(
                        f"no answer in time: {len(done)} of {len(chunks)} chunks are done; nothing is claimed"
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
                        self.clock.check()  # Ctrl-C reaches a chunk's own process too
                        pool.look(True)  # a worker without this pyzrl is the likeliest cause
                        raise PyzrlError(
                            f"chunk {k} of {len(chunks)} failed, so nothing is claimed: {error!r}"
                        ) from error
                    if learn and (learnt := done[k].learnt):
                        learn(learnt)
                        rests[k] = done.pop(k).rest or chunks[k]
                        waiting = sorted([*waiting, k], reverse=True)
                        continue
                    if files:
                        with replacing_bytes(files[k]) as file:
                            file.write(done[k].text)
                        done[k] = done[k]._replace(text=b"")
                    if self.state:
                        self.state.record(total, plan, k, done[k].accepted, done[k].witness)
                    if first_only and done[k].witness:
                        needed = min(needed, k)
        witness = next((done[k].witness for k in sorted(done) if done[k].witness), None)
        return Outcome(sum((outcome.accepted for outcome in done.values()), Fraction()), witness)
