"""One question under one rule set: the ways to look for its grids."""

from copy import copy
from fractions import Fraction
from math import inf
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.discovery.annealing.campaign import Campaign
from pyzrl.discovery.core.judge import UNSPLIT
from pyzrl.discovery.core.layers import Layer
from pyzrl.discovery.counting.between import BetweenSearch
from pyzrl.discovery.counting.by_clingo import ClingoSearch
from pyzrl.discovery.counting.plan import CountingSearch
from pyzrl.discovery.exclusion.plan import ExclusionSearch
from pyzrl.discovery.means import Means
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.searches import ExhaustiveSearch, Searches
from pyzrl.discovery.running.state import engine_in
from pyzrl.discovery.spaces import space_of
from pyzrl.engines.closure import Detail
from pyzrl.model.bounds import is_limited, is_wide
from pyzrl.model.criteria import PRESETS, RW3, RW3PLUS, SIGNED, STRONG, WEAK, strongest_below, weakest_above
from pyzrl.model.grid import Grid
from pyzrl.model.question import C4_FREE, LIMITED, Question
from pyzrl.proofs.confirming import confirmed, time_for_searching
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit, TooLarge
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import task

__all__ = ["Problem"]

#: The criteria that the compiled searches know: annealing and counting, and the exclusion with its certificates.
_COMPILED = (STRONG, WEAK, RW3, RW3PLUS, SIGNED)
_EXCLUDED = (RW3, RW3PLUS, SIGNED)
_SECONDS_TO_COMPILE_AN_ESTIMATE = 1.0


class Problem:
    """Under rules that the kernels do not know, they search under the nearest sets below and above, if there are any.

    For a question about irreducible grids, `rules` is the set that judges the witnesses.
    """

    def __init__(self, question: Question, rules: rulesets.RuleSet, means: Means) -> None:
        self.question, self.rules, self.clock, self._seed = question, rules, means.clock, means.seed
        self._choose_kernels(means)
        if self._below is None and is_wide(*question.shape) and not question.given:
            raise TooLarge(
                f"{question.rows} x {question.columns} is searched only by annealing, which knows the built-in sets "
                f"and not {rules.name}"
            )
        self.space = space_of(question, means.seed, means.clock)
        #: What the exhaustive searches so far have taken on trust.
        self.assumption: str | None = None

    def _choose_kernels(self, means: Means) -> None:
        if means.engine not in ("auto", "native", "clingo"):
            raise InputError(f"a search runs on the engine native or clingo, not {means.engine!r}")
        # A search under a user's file goes on with the engine that began it, since the plans differ.
        is_resumed = means.engine == "auto" and self.rules.name_in_state not in PRESETS
        is_by_clingo = (engine_in(means.state) if is_resumed else means.engine) == "clingo"
        known = () if is_by_clingo else _COMPILED
        # The kernels find witnesses for the complete closure under signed. `SecondOrder` goes beyond that.
        criterion = SIGNED if self.rules.is_complete else self.rules.criterion
        below, above = strongest_below(criterion, known), weakest_above(criterion, known)
        if means.engine == "native" and above is None:
            raise InputError(
                f"the native engine knows only the built-in sets; for {self.rules.name} use --engine clingo"
            )
        self._below, self._above = below and below.name, above and above.name
        self._has_exclusion = above in _EXCLUDED
        self.engine = "native" if above else "clingo"

    def take_all_as_resolved(self) -> None:
        """From now on, count the grids that signed would accept if all their two-edges were resolved."""
        if self.engine != "native":
            raise InputError("the grids without dependent products are counted by the native engine")
        self._below = self._above = UNSPLIT
        self._has_exclusion = False

    def without_the_limit(self) -> "Problem":
        """The same problem on the same skeletons, whether they are extremal or not."""
        relaxed = copy(self)
        relaxed.question = self.question._replace(skeletons=C4_FREE)
        return relaxed

    def describe(self, **more: Any) -> dict[str, Any]:
        """What the header of a state file must say."""
        rules = UNSPLIT if self._above == UNSPLIT else self.rules.name_in_state
        if self.rules.source.has_other_parts:
            more["program_parts"] = f"{rulesets.parts_fingerprint(self.rules.source):08x}"
        shape = {"rows": self.question.rows, "columns": self.question.columns}
        return shape | {"rules": rules, "engine": self.engine} | more | self.space.state_keys()

    # Witnesses

    @property
    def _has_a_start(self) -> bool:
        """False where limited grids are asked for, and no extremal skeleton was found."""
        return self.question.skeletons != LIMITED or bool(is_limited(self.space.start))

    def accepted_start(self) -> Grid | None:
        """A skeleton that is a witness as it stands, if one is known to be."""
        start = self.space.start
        if not self._has_a_start or not (self.rules.is_hereditary or self._below):
            return None
        if start.two_edges and not engines.compute(start, self.rules, time_limit=self.clock.limit()).admissible:
            return None
        return start

    def is_hopeless(self) -> bool:
        """Whether hereditary rules reject the two-edges of the skeleton. Then they reject it with any more, too."""
        if not (self.rules.is_hereditary and self.space.start.two_edges) or self.accepted_start():
            return False
        tell(
            f"{self.rules.name} rejects the skeleton with its own two-edges, and so with any further ones; "
            "`pyzrl check` says why"
        )
        return True

    def _can_anneal(self) -> bool:
        if self._below and self._has_a_start:
            engines.choose(self.space.start, self.rules, "auto", Detail.VERDICT)  # refuses what cannot be confirmed
            return True
        return False

    def head_start(self, runner: Runner) -> Grid | None:
        return self.space.head_start(self._below, self._seed, runner) if self._below and self._can_anneal() else None

    def campaign(self, total: int) -> Campaign | None:
        return self.space.campaign(total, self._below, self._seed) if self._below and self._can_anneal() else None

    def confirmed(self, found: Grid, total: int) -> Grid:
        """A grid from a search, as it was asked for."""
        if found.total != total:
            raise Disagreement(f"the search for the total {total} found this grid:\n{found}")
        return confirmed(self.space.placed(found), self.question, self.rules, self.clock)

    def grid_with(self, total: int, runner: Runner) -> Grid | None:
        """A confirmed grid with this total. None means that the rules accept none."""
        clock, found = time_for_searching(runner.clock, total), None
        try:
            if campaign := self.campaign(total):
                with task(f"searching for total {total}", clock.seconds, lambda: clock.seconds - clock.left):
                    found = campaign.run(self.space.moves_before_exhausting, clock, runner.jobs)
                    if not found and clock.call(self.seconds, total) > clock.seconds / 2:
                        found = campaign.run(inf, clock, runner.jobs)
            found = found or self.first_grid(total, runner)
        except TimeLimit:
            raise TimeLimit(
                f"no grid was found in {clock.seconds:g} s; that does not show that there is none"
            ) from None
        return found and self.confirmed(found, total)

    # Exhaustive searches

    def _searches(self, layer: Layer) -> Searches:
        if self._above is None:
            return Searches(ClingoSearch(layer.grids(), self.rules, as_given=layer.given is not None), None)
        exclusion = ExclusionSearch(layer.skeletons, self._above) if self._has_exclusion and not layer.kept else None
        if self._below == self._above:
            return Searches(CountingSearch(layer.skeletons, self._above, kept=layer.kept), exclusion)
        return Searches(BetweenSearch(layer, self.rules, self._below, self._above), exclusion)

    def seconds(self, total: int) -> float:
        """About how long one core would take to exclude a total. It does not depend on the machine."""
        try:
            layers = self.space.layers(total)
        except TooLarge:
            return inf
        seconds = 0.0
        for layer in layers:
            self.clock.check()
            seconds += self._searches(layer).fastest.nominal_seconds(total - layer.edges)
        return seconds

    def core_hours(self, total: int) -> float | None:
        """A closer estimate, at this machine's measured speed. It is asked for when the time is up already."""
        if self.question.skeletons == C4_FREE:  # they are too many to probe by then
            return None
        try:
            [layer] = self.space.layers(total)
            with Clock(_SECONDS_TO_COMPILE_AN_ESTIMATE).bounding_compilation():
                seconds = self._searches(layer).fastest.measured_seconds(total - layer.edges)
        except (TimeLimit, TooLarge):
            return None
        return None if seconds is None else float(f"{seconds / 3600:.1g}")

    def _run(self, search: ExhaustiveSearch, layer: Layer, total: int, runner: Runner, first_only: bool) -> Outcome:
        with task("planning"), runner.clock.bounding_compilation():
            chunks = search.chunks(total - layer.edges, runner.clock, first_only)
        outcome = runner.run(chunks, total, first_only)
        if isinstance(search, ClingoSearch | BetweenSearch):
            self.assumption = self.assumption or search.assumption
        return outcome

    def _exhaust(self, layer: Layer, total: int, runner: Runner, first_only: bool) -> Outcome:
        searches = self._searches(layer)
        if runner.state:
            searches = runner.state.format.searches(searches)
        if searches.exclusion:  # far faster than counting, which is often needless
            outcome = self._run(searches.exclusion, layer, total, runner, first_only=True)
            if outcome.witness is None or (first_only and self._below == self._above):
                return outcome
        return self._run(searches.counting, layer, total, runner, first_only)

    def first_grid(self, total: int, runner: Runner) -> Grid | None:
        """An accepted grid with this total, not yet confirmed; None if an exhaustive search finds none."""
        outcomes = (self._exhaust(layer, total, runner, first_only=True) for layer in self.space.layers(total))
        return next((outcome.witness for outcome in outcomes if outcome.witness), None)

    def count(self, total: int, runner: Runner) -> tuple[int, Grid | None]:
        """How many grids with this total are accepted, and a confirmed one of them."""
        outcomes = [self._exhaust(layer, total, runner, first_only=False) for layer in self.space.layers(total)]
        accepted = sum((outcome.accepted for outcome in outcomes), Fraction())
        if accepted.denominator != 1:
            raise Disagreement(f"the chunks add up to {accepted}, which is no whole number")
        found = next((outcome.witness for outcome in outcomes if outcome.witness), None)
        return int(accepted), self.confirmed(found, total) if found and self._above != UNSPLIT else None
