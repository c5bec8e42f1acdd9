"""`search`: find a limited admissible grid."""

from collections.abc import Iterator
from math import inf

from pyzrl import rulesets
from pyzrl.api.any_skeleton import is_at_the_cell_bound, search_on_any_skeleton
from pyzrl.api.finding import grid_with_total, witness_of
from pyzrl.api.own_skeleton import read_skeleton, require_shape, search_on
from pyzrl.api.value import value
from pyzrl.api.wide import WideQuestion, search_wide
from pyzrl.catalogue.design import covering_layout
from pyzrl.catalogue.formulas import FAMILY_RULES, covering, member_for, proved_again
from pyzrl.catalogue.narrow import is_narrow, narrow_grid, narrow_total
from pyzrl.catalogue.values import stored_witness
from pyzrl.designs.building import grid_rows
from pyzrl.formats import SkeletonSource
from pyzrl.model.bounds import cell_bound, classical_z, is_wide
from pyzrl.model.grid import Grid, require_size
from pyzrl.results.theorems import target_total
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import cores

__all__ = ["design_rows", "design_total", "search", "why_admissible"]

_MOST_CELLS_WRITTEN = 100_000_000


def design_total(rows: int, columns: int, total: int | None, rules: StrPath) -> int | None:
    """The total of the grid with which the design answers this search, if it does."""
    if not covering_layout(rules, rows, columns):
        return None
    z, most = classical_z(rows, columns) or 0, cell_bound(rows, columns) or 0
    if total is None:
        return most
    if total < z:
        raise InputError(f"a limited grid has z({rows},{columns}) = {z} one-edges, so its total is not {total}")
    return total if total <= most else None


def why_admissible(rows: int, columns: int, total: int) -> str:
    reason = "the closure was not run on this grid: it is admissible by the theorem on the stored design"
    if total != cell_bound(rows, columns):
        reason += ", and stays so when two-edges become holes"
    return f"{reason}. `pyzrl theorem all -o FOLDER` writes the design's proof"


def design_rows(rows: int, columns: int, total: int) -> Iterator[list[str]]:
    """The design's grid for a total from `design_total`, row by row. It may be larger than a Grid can be."""
    if rows * columns > _MOST_CELLS_WRITTEN:
        raise TooLarge(
            f"a {rows} x {columns} grid is too large to write: the limit is {_MOST_CELLS_WRITTEN:,} cells; "
            "`pyzrl value` takes any size"
        )
    layout = covering_layout(rulesets.DEFAULT, rows, columns)
    if layout is None:
        raise InputError(f"the design has no {rows} x {columns} grid")
    tell(why_admissible(rows, columns, total))
    return grid_rows(layout, rows, columns, total)


@taking_integers
def search(
    rows: int | None = None,
    columns: int | None = None,
    *,
    skeleton: SkeletonSource | None = None,
    total: int | None = None,
    rules: StrPath = rulesets.DEFAULT,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    from_scratch: bool = False,
    number: str | None = None,
    any_skeleton: bool = False,
) -> Grid | None:
    """A confirmed limited admissible grid: with that total, or with the best that is found in time.

    The default time limit is ten minutes with a total and one without. TimeLimit is raised if nothing was
    found by then, which proves nothing. None means that no such grid exists; under a user's rules that
    assumes that permuting rows and columns changes no verdict, which is tested but not proved.
    A grid of the design, a member of a stored family, or a grid of the table is returned if one fits,
    unless `from_scratch`. The design's is built in linear time, and is admissible by the design's theorem:
    the closure is not run on it. Where z(m,n) is not known, the grid is on the densest skeleton that is found,
    and need not be limited.
    With `any_skeleton`, or the `number` "z_2A" or "z_A", the one-edges need only be C4-free. For "z_2" and "z_2A"
    the grid is one that signed accepts.
    A `skeleton` takes the place of the shape: a C4-free grid, file or 0/1 matrix. The answer is that grid with
    two-edges in its holes, and None is then about that skeleton alone.

    >>> search(5, 4).total
    13
    """
    clock, threads = Clock(time_limit or (60 if total is None else 600)), cores(jobs)
    rules = rulesets.rules_for(number, rules)
    if skeleton is not None:
        return search_on(read_skeleton(skeleton, rows, columns, any_skeleton), total, rules, seed, clock, threads)
    rows, columns = require_shape(rows, columns)
    any_skeleton = any_skeleton or number in rulesets.ANY_SKELETON_NUMBERS
    if is_wide(rows, columns):
        asked = WideQuestion(rows, columns, rules, any_skeleton, not from_scratch, seed, clock, threads)
        return search_wide(asked, total)
    if any_skeleton:
        is_built = not from_scratch and is_at_the_cell_bound(rows, columns, rules)
        if not (is_built and (total is None or total == cell_bound(rows, columns))):
            return search_on_any_skeleton(rows, columns, total, rules, seed, clock, threads, not from_scratch)
    if not from_scratch and (wanted := design_total(rows, columns, total, rules)):
        require_size(rows, columns)
        return Grid(design_rows(rows, columns, wanted))
    if not from_scratch and is_narrow(rules, rows, columns) and total in (None, narrow_total(rows, columns)):
        grid = narrow_grid(rows, columns)
        tell("the closure was not run on this grid: one-edges without a C4 are admissible; --from-scratch searches")
        return grid
    if not from_scratch and rules in FAMILY_RULES and (covered := covering(rows, columns)):
        formula, t = covered
        if total in (None, target_total(max(rows, columns), formula.columns)):
            member = member_for(formula, t, rows)
            if not proved_again(formula, clock.or_overtime()):
                raise Disagreement(f"the stored family {formula.name} is not confirmed")
            tell(f"this is the member t = {t} of the stored family {formula.name}; --from-scratch searches")
            return member
    from pyzrl.discovery.problem import Problem  # it loads numba, which the design does not need

    if (
        not from_scratch
        and (stored := stored_witness(rules, rows, columns))
        and stored.total == (total or cell_bound(rows, columns))
    ):
        tell("this grid is from the table; --from-scratch searches")
        return Problem(rows, columns, rules, "auto", clock).confirmed(stored, stored.total)
    if total is None:
        best = value(rows, columns, rules=rules, seed=seed, time_limit=clock.limit(), jobs=jobs, from_scratch=True)
        return witness_of(best)
    if min(rows, columns) > 0 and total > (cell_bound(rows, columns) or inf):
        return None
    problem = Problem(rows, columns, rules, "auto", clock)
    problem.require_total(total)
    return grid_with_total(problem, total, seed, clock, threads)
