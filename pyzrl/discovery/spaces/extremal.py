"""The skeletons of the limited grids, for a shape in which they can be listed."""

from pyzrl.discovery.annealing.campaign import Campaign, campaign_on
from pyzrl.discovery.core.judge import MOST_CELLS
from pyzrl.discovery.core.layers import Layer
from pyzrl.discovery.core.skeletons import Skeleton, require_z, skeletons
from pyzrl.discovery.counting.search import MOST_FREE, MOST_LINES
from pyzrl.discovery.spaces.space import Space
from pyzrl.model.question import Question
from pyzrl.proofs.watchdog import within
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TooLarge

__all__ = ["ExtremalSkeletons", "listed_in_time"]

_SAMPLE = 64  # skeletons that are annealed, of a shape that is too tall for an exhaustive search


def listed_in_time(question: Question, most: int | None, clock: Clock) -> tuple[Skeleton, ...]:
    """One from each class, or the `most` even ones."""
    return within(clock.or_overtime(), lambda: skeletons(*question.shape, most))


class ExtremalSkeletons(Space):
    def __init__(self, question: Question, clock: Clock) -> None:
        self.question, self.z = question, require_z(question.rows, question.columns)
        self.cells, self._lines = question.rows * question.columns, question.rows + question.columns
        if self.cells > MOST_CELLS:
            raise TooLarge(f"a search takes at most {MOST_CELLS:,} cells, not {self.cells:,}")
        self.is_exhaustible = self.cells - self.z <= MOST_FREE and self._lines <= MOST_LINES
        self.skeletons = listed_in_time(question, _SAMPLE if self._lines > MOST_LINES else None, clock)
        self.start, self.least_total = question.oriented(self.skeletons[0].grid()), self.z

    def layers(self, total: int) -> list[Layer]:
        if not self.is_exhaustible:
            raise TooLarge(
                f"an exhaustive search takes at most {MOST_FREE} free cells and {MOST_LINES} rows and columns "
                f"together; these grids have {self.cells - self.z} and {self._lines}"
            )
        return [Layer(self.skeletons, self.z, self.question.rows < self.question.columns)]

    def campaign(self, total: int, kernel: str, seed: int) -> Campaign:
        return campaign_on(self.skeletons, kernel, total - self.z, seed)
