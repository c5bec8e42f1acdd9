"""What a search is given to work with."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.state import open_state
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath

__all__ = ["Means"]


class Means(NamedTuple):
    clock: Clock
    jobs: int = 1
    seed: int = 0
    engine: str = "auto"
    from_scratch: bool = False
    state: StrPath | None = None
    scheduler: str | None = None
    parts_from: Sequence[StrPath] = ()  # state files with reducible parts

    @property
    def may_look_up(self) -> bool:
        """Who names an engine wants to see it run."""
        return not self.from_scratch and self.engine == "auto"

    @property
    def is_for_a_long_run(self) -> bool:
        """Such a run is there to search, even where the table has the result."""
        return self.state is not None or self.scheduler is not None or bool(self.parts_from)

    @contextmanager
    def runner(self, problem: dict[str, Any]) -> Iterator[Runner]:
        """With the state file open, if there is one. `problem` is what its header must say."""
        with open_state(self.state, problem) as state:
            yield Runner(self.clock, self.jobs, self.scheduler, state)
