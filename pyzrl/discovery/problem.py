"""One shape under one rule set: the ways to look for its limited grids, and the check on what they find."""

from math import inf
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.discovery.annealing.campaign import Campaign, campaign_on
from pyzrl.discovery.confirming import best_confirmed, confirmed
from pyzrl.discovery.core.judge import MOST_CELLS, UNSPLIT
from pyzrl.discovery.core.skeletons import Skeleton, require_z, skeletons
from pyzrl.discovery.counting.by_clingo import ClingoSearch
from pyzrl.discovery.counting.plan import CountingSearch
from pyzrl.discovery.counting.search import MOST_FREE, MOST_LINES
from pyzrl.discovery.exclusion.plan import ExclusionChunk, ExclusionSearch, planned
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.searches import ExhaustiveSearch, Searches
from pyzrl.model.bounds import is_limited, is_wide
from pyzrl.model.grid import Grid
from pyzrl.model.growing import one_edges_of
from pyzrl.proofs.watchdog import within
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import task

__all__ = ["Problem"]

_SAMPLE = 64  # skeletons that are annealed, of a grid that is too tall for an exhaustive search
_MOST_LISTED = 50_000
_SECONDS_TO_COMPILE_AN_ESTIMATE = 1.0


class Problem:
    """The kernels work on the tall form of the shape; what they find is turned back."""

    def __init__(self, rows: int, columns: int, rules: StrPath, engine: str, clock: Clock | None = None) -> None:
        self.clock = clock or Clock(None)
        self.rows, self.columns, self.rules = rows, columns, rulesets.load(rules)
        if is_wide(rows, columns):
            raise TooLarge(
                f"this needs all skeletons of {rows} x {columns}, and they are listed only for up to 8 columns and "
                "for m >= C(n,2); `pyzrl value` and `pyzrl search` take the shape, and --skeleton one of your own"
            )
        self.z = require_z(rows, columns)
        self.cell_bound = (rows * columns + self.z) // 2
        self._choose_engine(engine)
        if rows * columns > MOST_CELLS:
            raise TooLarge(f"a search takes at most {MOST_CELLS:,} cells, not {rows * columns:,}")
        self.exhaustible = rows * columns - self.z <= MOST_FREE and rows + columns <= MOST_LINES
        self._sampled = rows + columns > MOST_LINES
        #: One from each class, or only a sample of those; `all_skeletons` is never a sample.
        self.skeletons = self._listed_skeletons(_SAMPLE if self._sampled else None)
        self._searches = self._chosen_searches()

    def _listed_skeletons(self, most: int | None) -> tuple[Skeleton, ...]:
        m, n = max(self.rows, self.columns), min(self.rows, self.columns)
        return within(self.clock.or_overtime(), lambda: skeletons(m, n, most))

    def _choose_engine(self, engine: str) -> None:
        if engine not in ("auto", "native", "clingo"):
            raise InputError(f"a search runs on the engine native or clingo, not {engine!r}")
        if engine == "native" and not self.rules.preset:
            raise InputError(
                f"the native engine knows only the built-in sets; for {self.rules.name} use --engine clingo"
            )
        #: The name under which the kernels know the rules, or None if clingo does the search.
        self.native = None if engine == "clingo" else self.rules.preset
        self.engine = "native" if self.native else "clingo"

    def _chosen_searches(self) -> Searches:
        if self.native is None:
            grids = [self.turned(skeleton.grid()) for skeleton in self.skeletons]
            return Searches(counting=ClingoSearch(grids, self.rules), exclusion=None)
        exclusion = ExclusionSearch(self.skeletons, self.native) if self.native in engines.NATIVE_RULES else None
        return Searches(counting=CountingSearch(self.skeletons, self.native), exclusion=exclusion)

    @property
    def assumption(self) -> str | None:
        """What the exhaustive searches so far have taken on trust."""
        counting = self._searches.counting
        return counting.assumption if isinstance(counting, ClingoSearch) else None

    def all_skeletons(self) -> tuple[Skeleton, ...] | None:
        """One from every class; None if there are too many to list."""
        if not self._sampled:
            return self.skeletons
        found = self._listed_skeletons(_MOST_LISTED + 1)
        return found if len(found) <= _MOST_LISTED else None

    def take_all_as_resolved(self) -> None:
        """From now on, count the grids that signed would accept if all their two-edges were resolved."""
        if self.native != "signed":
            raise InputError("the grids without dependent products are counted by the native engine")
        self.native = UNSPLIT
        self._searches = self._chosen_searches()

    def describe(self, **more: Any) -> dict[str, Any]:
        """What a state file must match."""
        rules = self.native or self.rules.preset or f"file {rulesets.fingerprint(self.rules.source):08x}"
        if self.rules.source.has_other_parts:
            more["program_parts"] = f"{rulesets.parts_fingerprint(self.rules.source):08x}"
        return {"rows": self.rows, "columns": self.columns, "rules": rules, "engine": self.engine, **more}

    def require_total(self, total: int) -> None:
        if total < self.z:
            raise InputError(
                f"a limited grid has z({self.rows},{self.columns}) = {self.z} one-edges, so its total is not {total}"
            )

    def turned(self, tall: Grid) -> Grid:
        return tall if tall.rows == self.rows else tall.transposed()

    def campaign(self, total: int, seed: int) -> Campaign | None:
        """The annealing for a total, where the kernels know the rules."""
        return campaign_on(self.skeletons, self.native, total - self.z, seed) if self.native else None

    def seconds(self, total: int) -> float:
        """About how long one core would take to exclude a total. It does not depend on the machine."""
        return self._searches.fastest.nominal_seconds(total - self.z) if self.exhaustible else inf

    def core_hours(self, total: int) -> float | None:
        """A closer estimate, at this machine's measured speed. It is asked for when the time is up already."""
        if not self.exhaustible:
            return None
        try:
            with Clock(_SECONDS_TO_COMPILE_AN_ESTIMATE).bounding_compilation():
                seconds = self._searches.fastest.measured_seconds(total - self.z)
        except TimeLimit:
            return None
        return None if seconds is None else float(f"{seconds / 3600:.1g}")

    def certificate_plan(self, total: int, clock: Clock) -> list[bytes | ExclusionChunk]:
        """The lines that exclude a total, with a chunk wherever one has yet to be worked out."""
        with task("planning"):
            return planned(self.skeletons, self.native or "", total - self.z, clock, transcribe=True)

    def _run(self, search: ExhaustiveSearch, total: int, runner: Runner, first_only: bool) -> Outcome:
        with task("planning"), runner.clock.bounding_compilation():
            chunks = search.chunks(total - self.z, runner.clock, first_only)
        return runner.run(chunks, total, first_only)

    def exhaust(self, total: int, runner: Runner, first_only: bool) -> Outcome:
        """Search all limited grids of a total. The witness is confirmed."""
        if not self.exhaustible:
            raise TooLarge(
                f"an exhaustive search takes at most {MOST_FREE} free cells and {MOST_LINES} rows and columns "
                f"together; these grids have {self.rows * self.columns - self.z} and {self.rows + self.columns}"
            )
        searches = runner.state.format.searches(self._searches) if runner.state else self._searches
        if searches.exclusion:  # far faster than counting, which is often needless
            accepted, witness, *_ = self._run(searches.exclusion, total, runner, first_only=True)
            if first_only or not witness:
                return Outcome(accepted, witness and self.confirmed(witness, total))
        accepted, witness, *_ = self._run(searches.counting, total, runner, first_only)
        if not first_only and accepted.denominator != 1:
            raise Disagreement(f"the chunks add up to {accepted}, which is no whole number")
        return Outcome(accepted, self.confirmed(witness, total) if witness and self.native != UNSPLIT else None)

    def _as_asked(self, found: Grid, total: int) -> tuple[Grid, Grid]:
        """What a grid from the kernels has grown from, and the grid itself, both in the shape that was asked for."""
        grid = self.turned(found)
        if not (is_limited(grid) and grid.total == total):
            raise Disagreement(f"the search found a grid that is not confirmed:\n{grid}")
        return one_edges_of(grid), grid

    def confirmed(self, found: Grid, total: int) -> Grid:
        return confirmed(*self._as_asked(found, total), self.rules, self.clock)

    def best_confirmed(self, found: Grid) -> Grid:
        return best_confirmed(*self._as_asked(found, found.total), self.rules, self.clock)
