"""One shape under one rule set: the ways to look for its limited grids, and the check on what they find."""

from math import inf
from typing import Any

from pyzrl import engines, rulesets
from pyzrl.discovery.annealing.campaign import Campaign
from pyzrl.discovery.core.judge import MOST_CELLS, UNSPLIT
from pyzrl.discovery.core.skeletons import require_z, skeletons
from pyzrl.discovery.counting import rule_symmetry as symmetry
from pyzrl.discovery.counting.choices import ClingoPart
from pyzrl.discovery.counting.plan import native_parts, rough_work, seconds_a_grid
from pyzrl.discovery.counting.search import MOST_FREE, MOST_LINES
from pyzrl.discovery.exclusion.plan import ExclusionPart, estimated_nodes, planned, seconds_a_node
from pyzrl.discovery.running.runner import Outcome, Part, Runner
from pyzrl.engines.closure import Detail
from pyzrl.model.bounds import is_limited
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import certificate_lines, replay_own
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import task

__all__ = ["Problem"]

_NODES_A_SECOND, _GRIDS_A_SECOND = 3e5, 3e6


class Problem:
    """The kernels work on the tall form of the shape; what they find is turned back."""

    def __init__(self, rows: int, columns: int, rules: StrPath, engine: str) -> None:
        self.rows, self.columns, self.rules = rows, columns, rulesets.load(rules)
        self.z = require_z(rows, columns)
        self.cell_bound = (rows * columns + self.z) // 2
        if engine not in ("auto", "native", "clingo"):
            raise InputError(f"a search runs on the engine native or clingo, not {engine!r}")
        if engine == "native" and not self.rules.mirror:
            raise InputError(
                f"the native engine knows only the built-in sets; for {self.rules.name} use --engine clingo"
            )
        #: The name under which the kernels know the rules, or None if clingo does the search.
        self.native = None if engine == "clingo" else self.rules.mirror
        self.engine = "native" if self.native else "clingo"
        if rows * columns > MOST_CELLS:
            raise TooLarge(f"a search takes at most {MOST_CELLS:,} cells, not {rows * columns:,}")
        self.exhaustible = rows * columns - self.z <= MOST_FREE and rows + columns <= MOST_LINES
        self.skeletons = skeletons(max(rows, columns), min(rows, columns), None if rows + columns <= MOST_LINES else 64)
        #: What the exhaustive searches so far have taken on trust.
        self.assumption: str | None = None

    def take_all_as_resolved(self) -> None:
        """From now on, count the grids that signed would accept if all their two-edges were resolved."""
        if self.native != "signed":
            raise InputError("the grids without dependent products are counted by the native engine")
        self.native = UNSPLIT

    def describe(self, **more: Any) -> dict[str, Any]:
        """What a state file must match."""
        rules = self.native or self.rules.mirror or f"file {rulesets.fingerprint(self.rules.source):08x}"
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
        return Campaign(self.skeletons, self.native, total - self.z, seed) if self.native else None

    def seconds(self, total: int) -> float:
        """About how long one core would take to exclude a total. It does not depend on the machine."""
        if not self.exhaustible:
            return inf
        if self.native in engines.NATIVE_RULES:
            return estimated_nodes(self.skeletons, self.native, total - self.z) / _NODES_A_SECOND
        return rough_work(self.skeletons, total - self.z, self.native) / _GRIDS_A_SECOND if self.native else 0

    def core_hours(self, total: int) -> float | None:
        """A closer estimate, at this machine's measured speed."""
        if not self.native or not self.exhaustible:
            return None
        two_edges = total - self.z
        if self.native in engines.NATIVE_RULES:
            nodes = estimated_nodes(self.skeletons, self.native, two_edges, probes=5000)
            seconds = nodes * seconds_a_node(self.skeletons[0], self.native, two_edges)
        else:
            grids = rough_work(self.skeletons, two_edges, self.native)
            seconds = grids * seconds_a_grid(self.skeletons[0], two_edges, self.native)
        return float(f"{seconds / 3600:.1g}")

    def exclusion(self, total: int, clock: Clock, transcribe: bool = False) -> list[bytes | ExclusionPart]:
        """The plan of the search for one grid with that total."""
        with task("planning"):
            return planned(self.skeletons, self.native or "", total - self.z, clock, transcribe)

    def _skeleton_grids(self, total: int, clock: Clock, counting: bool) -> list[Grid]:
        """One skeleton from each class; or all of them, for rules that are seen to tell them apart."""
        grids = [self.turned(skeleton.grid()) for skeleton in self.skeletons]
        if self.rules.mirror:
            return grids
        if (unlike := symmetry.asymmetry(grids, total - self.z, self.rules, clock)) is None:
            self.assumption = symmetry.ASSUMPTION
            return grids
        cause = f"{self.rules.name} depends on the order of rows and columns"
        if counting or (every := symmetry.arrangements(grids)) is None:
            raise InputError(
                f"{cause}, so one skeleton cannot stand for its class. "
                f"It accepts\n{unlike[0]}\nand rejects its permutation\n{unlike[1]}"
            )
        tell(f"{cause}, so every permutation of each skeleton is searched")
        return every

    def exhaust(self, total: int, runner: Runner, first_only: bool) -> Outcome:
        """Search all limited grids of a total. The witness is confirmed."""
        if not self.exhaustible:
            raise TooLarge(
                f"an exhaustive search takes at most {MOST_FREE} free cells and {MOST_LINES} rows and columns "
                f"together; these grids have {self.rows * self.columns - self.z} and {self.rows + self.columns}"
            )
        is_current = runner.state is None or runner.state.version > 1
        if self.native in engines.NATIVE_RULES and is_current:  # far faster than counting, which is often needless
            plan = self.exclusion(total, runner.clock)
            accepted, witness, _ = runner.run([x for x in plan if isinstance(x, ExclusionPart)], total, True)
            if first_only or not witness:
                return Outcome(accepted, witness and self.confirmed(witness, total))
        parts: list[Part] = []
        with task("planning"):
            if self.native:
                prune = is_current or self.native != "signed"
                parts += native_parts(self.skeletons, total - self.z, self.native, runner.clock, prune)
            else:
                grids = self._skeleton_grids(total, runner.clock, counting=not first_only)
                parts += [ClingoPart(grid, total - self.z, self.rules) for grid in grids]
        accepted, witness, _ = runner.run(parts, total, first_only)
        if not first_only and accepted.denominator != 1:
            raise Disagreement(f"the parts add up to {accepted}, which is no whole number")
        return Outcome(accepted, self.confirmed(witness, total) if witness and self.native != UNSPLIT else None)

    def confirmed(self, found: Grid, total: int) -> Grid:
        """The grid, once the checker has replayed its certificate or, where there is none, clingo accepts it."""
        grid = self.turned(found)
        if self.rules.mirror in engines.NATIVE_RULES:
            accepted = replay_own(certificate_lines(grid, self.rules, "auto", None)).admissible
        else:
            accepted = engines.compute(grid, self.rules, "clingo", Detail.VERDICT).admissible
        if not (accepted and is_limited(grid) and grid.total == total):
            raise Disagreement(f"the search found a grid that is not confirmed:\n{grid}")
        return grid
