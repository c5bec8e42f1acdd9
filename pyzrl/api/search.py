"""`search`: find a limited admissible grid."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from pyzrl import rulesets
from pyzrl.api.answering import answer, known_interval, placed
from pyzrl.api.asking import ask, require_total
from pyzrl.catalogue.design import design_bounds, design_rows
from pyzrl.catalogue.formulas import proved_again
from pyzrl.catalogue.lookup import grid_of
from pyzrl.discovery.means import Means
from pyzrl.discovery.running.runner import Runner
from pyzrl.formats import SkeletonSource
from pyzrl.model.bounds import classical_z, is_wide, total_bound
from pyzrl.model.criteria import RW3PLUS
from pyzrl.model.grid import Grid, require_size
from pyzrl.model.growing import most_total
from pyzrl.model.question import C4_FREE, LIMITED, Question
from pyzrl.proofs.confirming import confirmed
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.reasons import BareSkeleton, FamilyMember, Witness
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import cores

__all__ = ["GridSearch", "means_of_search", "search"]

_MOST_CELLS_WRITTEN = 100_000_000


class GridSearch:
    """The search for a grid with a total, or for the best. The rules judge it, for z_2 and z_2A too."""

    def __init__(self, asked: Question, rules: RuleSet, total: int | None, means: Means) -> None:
        if total is not None:
            require_total(asked, total)
        self._is_limited = asked.skeletons == LIMITED
        # Where z(m,n) is not known, the grid is on the densest skeleton that is found, and need not be limited.
        skeletons = C4_FREE if self._is_limited and is_wide(*asked.shape) else asked.skeletons
        self._question = Question(asked.rows, asked.columns, skeletons, rules.criterion)
        self._rules, self._total, self._means = rules, total, means

    @cached_property
    def known(self) -> Interval:
        return known_interval(self._question, self._rules, self._means)

    def design_total(self) -> int | None:
        """The total of the grid with which the design answers this search, if it does."""
        design = next(design_bounds(self._question), None) if self._means.may_look_up else None
        if design is None or not design.holds_for(placed(self._question, self._rules, self._means)):
            return None
        most = design.total
        total = most if self._total is None else self._total
        return total if (classical_z(*self._question.shape) or 0) <= total <= most else None

    def design_rows(self, total: int) -> Iterator[list[str]]:
        """That grid, row by row. It may be larger than a Grid can be."""
        rows, columns = self._question.rows, self._question.columns
        if rows * columns > _MOST_CELLS_WRITTEN:
            raise TooLarge(
                f"a {rows} x {columns} grid is too large to write: the limit is {_MOST_CELLS_WRITTEN:,} cells; "
                "`pyzrl value` takes any size"
            )
        reason = "the closure was not run on this grid: it is admissible by the theorem on the stored design"
        if total != total_bound(rows, columns):
            reason += ", and stays so when two-edges become holes"
        tell(f"{reason}. `pyzrl theorem all -o FOLDER` writes the design's proof")
        self._tell_of_the_solver()
        return design_rows(self._question, total)

    def _stored_grid(self, lower: Bound) -> Grid | None:
        grid, reason, clock = grid_of(lower, self._question), lower.reason, self._means.clock
        if grid is None:
            return None
        if isinstance(reason, Witness):
            tell("this grid is from the table; --from-scratch searches")
            return confirmed(grid, self._question, self._rules, clock)
        if isinstance(reason, FamilyMember):
            is_preset = lower.question.criterion == RW3PLUS
            if not proved_again(reason.family, rulesets.load() if is_preset else self._rules, clock.or_overtime()):
                raise Disagreement(f"the stored family {reason.family} is not confirmed")
            tell(f"this is the member t = {reason.t} of the stored family {reason.family}; --from-scratch searches")
        else:
            tell("the closure was not run on this grid: one-edges without a C4 are admissible; --from-scratch searches")
        return grid

    def _best_grid(self) -> Grid | None:
        found = answer(self.known, self._rules, self._means)
        if found.is_empty:
            return None
        if found.lower is None or isinstance(found.lower.reason, BareSkeleton):
            if found.given_up:
                raise TooLarge(found.given_up)
            raise TimeLimit("no grid was found in time; that does not show that there is none")
        _tell_what_is_left(found)
        return (
            self._stored_grid(found.lower) if found.lower == self.known.lower else grid_of(found.lower, found.question)
        )

    def _grid_with(self, total: int) -> Grid | None:
        from pyzrl.discovery.problem import Problem  # these load numba, which nothing stored needs
        from pyzrl.discovery.upper_bounds.irreducible import SecondOrder

        problem = Problem(self._question, self._rules, self._means)
        start = problem.space.start
        if self._is_limited and total < start.total:
            raise InputError(f"a limited grid has {start.total} one-edges or more, so its total is not {total}")
        if total > most_total(start):
            raise TimeLimit(
                f"the densest skeleton that was found has {start.total} one-edges, and room for the total "
                f"{most_total(start)}; that does not show that there is no denser one"
            )
        if problem.is_hopeless():
            return None
        runner = Runner(self._means.clock, self._means.jobs, None, None)
        grid = problem.grid_with(total, runner)
        if grid is None and self._rules.is_complete:  # signed accepts none
            grid = SecondOrder(problem, runner).witness(total)
            return grid and problem.confirmed(grid, total)
        if grid is None and problem.assumption:
            tell(f"no grid is accepted. {problem.assumption}")
        return grid

    def grid(self) -> Grid | None:
        """None means that there is no such grid."""
        grid = self._grid()
        self._tell_of_the_solver()
        return grid

    def _tell_of_the_solver(self) -> None:
        if fact := self._rules.criterion.outside_fact:
            tell(f"outside fact: {fact}")

    def _grid(self) -> Grid | None:
        if total := self.design_total():
            require_size(self._question.rows, self._question.columns)
            return Grid(self.design_rows(total))
        lower, upper = self.known.lower, self.known.upper
        if self._total is not None and self._total > upper.total:
            return None
        wanted = upper.total if self._total is None else self._total
        if lower and lower.total == wanted and (grid := self._stored_grid(lower)):
            return grid
        return self._best_grid() if self._total is None else self._grid_with(self._total)


def _tell_what_is_left(found: Interval) -> None:
    if found.assumption and found.is_settled:
        tell(f"no better grid is accepted. {found.assumption}")
    if found.question.given and not found.is_settled:
        tell(f"the time was up; this skeleton may allow a total of up to {found.upper.total}")
    elif found.question.given and found.upper.excluded:
        tell("exhaustive search accepts no larger total on this skeleton")


def means_of_search(
    total: int | None, time_limit: float | None, jobs: int | None, seed: int, from_scratch: bool
) -> Means:
    return Means(Clock(time_limit or (60 if total is None else 600)), cores(jobs), seed, from_scratch=from_scratch)


@taking_integers
def search(
    rows: int | None = None,
    columns: int | None = None,
    *,
    skeleton: SkeletonSource | None = None,
    total: int | None = None,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    from_scratch: bool = False,
    number: str | None = None,
    any_skeleton: bool = False,
) -> Grid | None:
    """Find a limited admissible grid.

    A stored grid is returned if one fits. A grid of the design is admissible by the design's theorem, and the closure
    is not run on it. Where z(m,n) is not known, the grid is on the densest skeleton that was found, and need not be
    limited. For z_2 and z_2A, the grid is one that signed accepts.

    Parameters
    ----------
    rows
        The number m of rows.
    columns
        The number n of columns.
    skeleton
        In place of the shape, a C4-free grid to which two-edges are added. The answer is about that grid alone.
    total
        The number of edges. The default is the largest that is found in time.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    seed
        The seed of the random choices.
    time_limit
        The limit in seconds. The default is 600 with a total and 60 without.
    jobs
        The number of cores to use. None means all.
    from_scratch
        Use no stored grid or bound.
    number
        A number such as `"z_SL"`, `"z_2"` or `"z_2A"`. It decides the rules and which grids count.
    any_skeleton
        Let the one-edges be any C4-free set, as they are for z_2A and z_A.

    Returns
    -------
    Grid or None
        None means that no such grid exists. Under a rule file, that assumes that permuting rows and columns changes no
        verdict, which is tested but not proved.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        No grid was found, which does not show that there is none.

    Examples
    --------
    >>> search(5, 4).total
    13
    """
    question, judge = ask(rows, columns, skeleton, rules, without, number, any_skeleton)
    return GridSearch(question, judge, total, means_of_search(total, time_limit, jobs, seed, from_scratch)).grid()
