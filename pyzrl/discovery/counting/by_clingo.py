"""The count by clingo: one chunk for each skeleton, in which the rule file judges every choice of two-edges.

It assumes no heredity. One skeleton stands for its class only if the rules ignore the order of rows and columns,
which for a user's rules is tested first.
"""

from collections.abc import Sequence

from pyzrl.discovery.counting import rule_symmetry
from pyzrl.discovery.counting.choices import ClingoChunk
from pyzrl.model.grid import Grid
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.notes import tell

__all__ = ["ClingoSearch"]


class ClingoSearch:
    """An `ExhaustiveSearch` without an estimate. `skeletons` has one grid from each class.

    With `as_given` they stand only for themselves.
    """

    def __init__(self, skeletons: Sequence[Grid], rules: RuleSet, *, as_given: bool = False) -> None:
        self._skeletons, self._rules, self._as_given = skeletons, rules, as_given
        #: What the searches so far have taken on trust.
        self.assumption: str | None = None

    def _skeletons_to_search(self, two_edges: int, clock: Clock, first_only: bool) -> Sequence[Grid]:
        """One from each class; or all of them, for rules that are seen to tell them apart."""
        if self._rules.is_built_in or self._as_given:
            return self._skeletons
        if (unlike := rule_symmetry.asymmetry(self._skeletons, two_edges, self._rules, clock)) is None:
            self.assumption = rule_symmetry.ASSUMPTION
            return self._skeletons
        if not first_only or (every := rule_symmetry.arrangements(self._skeletons)) is None:
            raise rule_symmetry.refusal(self._rules, *unlike)
        cause = f"{self._rules.name} depends on the order of rows and columns"
        tell(f"{cause}, so every permutation of each skeleton is searched")
        return every

    def without_pruning(self) -> "ClingoSearch":
        return self

    def chunks(self, two_edges: int, clock: Clock, first_only: bool) -> list[ClingoChunk]:
        grids = self._skeletons_to_search(two_edges, clock, first_only)
        return [ClingoChunk(grid, two_edges, self._rules) for grid in grids]

    def nominal_seconds(self, two_edges: int) -> float:
        return 0  # there is no annealing to share the time with

    def measured_seconds(self, two_edges: int) -> None:
        return None
