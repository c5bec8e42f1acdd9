"""Look for a small grid on which a rule set derives something false.

The search only proposes. A statement counts as false if it fails in the grid's own sum of squares, or in a second one
that the checker has expanded.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from random import Random

from pyzrl import rulesets
from pyzrl.discovery.rule_tests.claims import Claim, claims_in, unmet_condition
from pyzrl.discovery.rule_tests.readings import Reading, built_in_closure, readings, shrunk
from pyzrl.discovery.rule_tests.samples import batches, in_lots, near, size_of
from pyzrl.discovery.rule_tests.showing import shown
from pyzrl.model.criteria import COMPLETE, RW3PLUS
from pyzrl.model.grid import Grid
from pyzrl.results.ranks import Rank
from pyzrl.results.soundness import Counterexample
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, Undecided

__all__ = ["Refuter"]

_NEAR_A_MODEL = 24
_NEAR_A_COUNTEREXAMPLE = 60
_MOST_RANKS = 8  # accepted grids that are tried for a shorter sum
_SECONDS_TO_SHRINK = 3.0
_SECONDS_FOR_RANKS = 2.0


class Refuter:
    """Tries grids, and keeps what they have shown."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules = rules
        #: The grids on which the rules have no answer set, or several.
        self.unanswered: list[Grid] = []
        #: Whether some grid has shown a false statement.
        self.is_refuted = False
        self._harmless: set[Grid] = set()
        self._false: dict[Grid, list[Claim]] = {}
        self._accepted: list[Grid] = []  # those that rw3plus rejects
        self._rash: list[Reading] = []  # accepted without the three conditions
        self._samples, self._random = batches(), Random(0)
        self._plain, self._complete = rulesets.load(RW3PLUS.name), rulesets.load(COMPLETE.name)

    @property
    def tried(self) -> int:
        return len(self._harmless) + len(self._false)

    def sample(self, number: int, clock: Clock) -> None:
        """Try so many further batches of random grids, until one refutes the rules or the time is up."""
        self._search(islice(self._samples, number), clock)

    def start_from(self, models: Iterable[Grid], clock: Clock) -> None:
        """The solver's model obeys only some axioms, so grids near it are tried too."""
        self._search((near(model, _NEAR_A_MODEL, self._random) for model in models), clock)

    def _search(self, lots: Iterable[list[Grid]], clock: Clock) -> None:
        with suppress(TimeLimit):
            for grids in () if self.is_refuted else lots:
                if self._first_among(grids, clock):
                    self.is_refuted = True
                    return

    def _first_among(self, grids: list[Grid], clock: Clock) -> Grid | None:
        new = (grid for grid in grids if grid not in self._harmless)
        return next(filter(None, (self._first_in_lot(lot, clock) for lot in in_lots(new))), None)

    def _first_in_lot(self, grids: list[Grid], clock: Clock) -> Grid | None:
        said = readings(grids, self.rules, clock)
        plain = readings(list(said), self._plain, clock)
        self.unanswered += [grid for grid in grids if grid not in said]
        accepted = [reading for reading in said.values() if reading.accepted]
        self._accepted += [reading.grid for reading in accepted if not plain[reading.grid].accepted]
        self._rash += filter(unmet_condition, accepted if self.rules.has_closure else ())
        for grid, reading in said.items():
            known = plain[grid].settled
            claims = [claim for claim in claims_in(reading) if known.isdisjoint(claim.pairs)]
            if claims := self._false_ones(grid, claims, clock):
                self._false[grid] = claims
                return grid
            self._harmless.add(grid)
        return None

    def _false_ones(self, grid: Grid, claims: list[Claim], clock: Clock) -> list[Claim]:
        if absurd := [claim for claim in claims if not claim.pairs]:
            return absurd
        with suppress(Undecided):
            if claims and (is_forced := built_in_closure(grid, self._complete, clock).settled):
                return [claim for claim in claims if not any(map(is_forced, claim.pairs))]
        return []

    def counterexample(self, clock: Clock) -> Counterexample | None:
        """The smallest that shrinking gives. Failing that, a grid that is accepted without the three conditions."""
        if self._false:
            shrinking = Clock(min(_SECONDS_TO_SHRINK, clock.left))
            shrunk(min(self._false, key=size_of), lambda grids: self._first_among(grids, shrinking))
        for grid in sorted(self._false, key=size_of):
            with suppress(TimeLimit):
                if found := shown(grid, self._false[grid], self.rules, clock.or_overtime()):
                    return found
        rash = min(self._rash, key=lambda reading: size_of(reading.grid), default=None)
        return rash and Counterexample(rash.grid, unmet_condition(rash) or "", "conditions")

    def reducible(self, clock: Clock) -> Rank | None:
        """A grid that the rules accept and that is proved reducible, if one is soon found."""
        clock, done = Clock(min(_SECONDS_FOR_RANKS, clock.left)), set[Grid]()
        around = (near(grid, _NEAR_A_COUNTEREXAMPLE, self._random) for grid in sorted(self._false, key=size_of)[:1])
        with suppress(TimeLimit):
            for grids in ([], *around, *islice(self._samples, 2)):
                accepted = [grid for grid, reading in readings(grids, self.rules, clock).items() if reading.accepted]
                fresh = [grid for grid in dict.fromkeys(self._accepted + accepted) if grid not in done]
                done.update(fresh)
                signed = readings(fresh, rulesets.signed_rules(), clock)
                for grid in sorted((grid for grid in fresh if not signed[grid].accepted), key=size_of)[:_MOST_RANKS]:
                    if (rank := _rank(grid, clock)).irreducible is False:
                        return self._on_its_part(rank, clock)
        return None

    def _on_its_part(self, rank: Rank, clock: Clock) -> Rank:
        """The part that is to blame, if the rules accept that too."""
        with suppress(TimeLimit):
            parts = [rank.part[2]] if rank.part and rank.part[2] != rank.grid else []
            for part, reading in readings(parts, self.rules, clock).items():
                if reading.accepted and (smaller := _rank(part, clock)).irreducible is False:
                    return smaller
        return rank


def _rank(grid: Grid, clock: Clock) -> Rank:
    from pyzrl.squares.deciding import decide_rank  # it loads numpy

    return decide_rank(grid, clock)[0]
