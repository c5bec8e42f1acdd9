"""All that only state files of format 1 need.

Their records do not name their problem, so anything that hints at two files having been joined is refused. A total
has one plan only. That is always the counting search's, and under signed it is made without pruning.
"""

from typing import Any

from pyzrl.discovery.running.searches import Searches

__all__ = ["Format1"]


class Format1:
    """It has the members of the current format's class in `state`."""

    holds_certificate_chunks = False  # they would be a second plan for their total
    records_name_their_problem = False
    # A damaged line might be what is left of a header, and nothing else would show that.
    repair = "keep only the lines before it, and the rest is done again"

    def __init__(self, problem: dict[str, Any]) -> None:
        self._unpruned = problem.get("rules") == "signed"
        self._plans: dict[int, str] = {}

    def admits(self, total: int, plan: str) -> bool:
        return self._plans.setdefault(total, plan) == plan

    def searches(self, chosen: Searches) -> Searches:
        counting = chosen.counting.without_pruning() if self._unpruned else chosen.counting
        return Searches(counting=counting, exclusion=None)
