"""Look among random grids for one on which a rule set does more than another. No minimum is claimed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, takewhile, tee

from pyzrl import rulesets
from pyzrl.discovery.rule_tests.readings import Reading, readings, shrunk
from pyzrl.discovery.rule_tests.samples import batches, in_lots
from pyzrl.model.grid import Grid, board_of
from pyzrl.results.orders import Excess
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit

__all__ = ["ExcessFinder"]

_SECONDS_FOR_A_PAIR = 12.0  # after which no further grids are tried


class ExcessFinder:
    """Each set reads each grid once, whatever it is compared with."""

    def __init__(self, clock: Clock) -> None:
        self._batches, self._clock = batches(), clock
        self._known: dict[RuleSet, dict[Grid, Reading | None]] = {}
        self._signed = rulesets.signed_rules()

    def _read(self, grids: Sequence[Grid], rules: RuleSet) -> dict[Grid, Reading]:
        known = self._known.setdefault(rules, {})
        new = [grid for grid in grids if grid not in known]
        if rules.is_complete:  # it is slow, and adds nothing where signed accepts
            known |= {grid: said for grid, said in self._read(new, self._signed).items() if said.accepted}
            new = [grid for grid in new if grid not in known]
        known |= dict.fromkeys(new) | readings(new, rules, self._clock)
        return {grid: said for grid in grids if (said := known[grid])}

    def _among(self, grids: Sequence[Grid], more: RuleSet, less: RuleSet, in_verdict: bool) -> Excess | None:
        lower = self._read(grids, less)
        left = [grid for grid, said in lower.items() if not (in_verdict and said.accepted)]
        for grid, said in self._read(left, more).items():
            if in_verdict and said.accepted:
                return Excess(grid)
            if not in_verdict and (pairs := said.settled - lower[grid].settled):
                p, q = map(board_of(grid).cell, min(pairs))
                return Excess(grid, (p, q))
        return None

    def _shrunk(self, found: Excess, more: RuleSet, less: RuleSet) -> Excess:
        def first_among(grids: list[Grid]) -> Grid | None:
            nonlocal found
            if smaller := self._among(grids, more, less, found.pair is None):
                found = smaller
            return smaller.grid if smaller else None

        shrunk(found.grid, first_among)
        return found

    def _lots(self, number_of_batches: int) -> Iterator[list[Grid]]:
        self._batches, from_the_start = tee(self._batches)
        lots = chain.from_iterable(map(in_lots, islice(from_the_start, number_of_batches)))
        patience = Clock(_SECONDS_FOR_A_PAIR)
        return takewhile(lambda _: not patience.expired(), lots)

    def settles_more(self, more: RuleSet, less: RuleSet, number_of_batches: int) -> bool:
        """Whether some grid is found on which `more` settles a pair that `less` does not."""
        with suppress(TimeLimit):
            return any(self._among(grids, more, less, in_verdict=False) for grids in self._lots(number_of_batches))
        return False

    def excess(self, more: RuleSet, less: RuleSet, number_of_batches: int, verdict_only: bool = False) -> Excess | None:
        """A grid that only `more` accepts; failing that, if both have a closure, a pair that only `more` settles."""
        in_pairs = None
        with suppress(TimeLimit):
            for grids in self._lots(number_of_batches):
                if found := self._among(grids, more, less, in_verdict=True):
                    return self._shrunk(found, more, less)
                if more.has_closure and less.has_closure and not verdict_only:
                    in_pairs = in_pairs or self._among(grids, more, less, in_verdict=False)
        return in_pairs and self._shrunk(in_pairs, more, less)
