"""What a search needs to know of a set of skeletons."""

from math import inf
from typing import Any, Protocol

from pyzrl.discovery.annealing.campaign import Campaign
from pyzrl.discovery.core.layers import Layer
from pyzrl.discovery.running.runner import Runner
from pyzrl.model.grid import Grid

__all__ = ["Space"]


class Space(Protocol):
    """`kernel` is the name under which the compiled code knows a rule set."""

    #: One of the densest skeletons, in the shape that was asked for.
    start: Grid
    #: No grid on these skeletons has a smaller total.
    least_total: int
    #: How long a search for one total anneals before it tries to exhaust the skeletons.
    moves_before_exhausting: float = inf

    def layers(self, total: int) -> list[Layer]:
        """All skeletons that a grid with this total may have. Raises TooLarge if they cannot be exhausted."""

    def campaign(self, total: int, kernel: str, seed: int) -> Campaign | None:
        """The annealing for a total; None if it has no room here."""

    def head_start(self, kernel: str, seed: int, runner: Runner) -> Grid | None:
        """A good grid, where there is a quicker way to one than adding one two-edge after another."""
        return None

    def placed(self, found: Grid) -> Grid:
        """A grid from the kernels, in the shape and with the names that were asked for."""
        return found if found.rows == self.start.rows else found.transposed()

    def state_keys(self) -> dict[str, Any]:
        """What the header of a state file says of these skeletons."""
        return {}
