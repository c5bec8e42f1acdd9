"""`show`: a grid in another form."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from pyzrl import engines, rulesets
from pyzrl.api.check import check_family, grid_arguments
from pyzrl.formats import (
    GridSource,
    criteria,
    delimited,
    edge_lists,
    families,
    latex,
    read_any,
    text,
    witness,
)
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit, TooLarge, Undecided
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell

if TYPE_CHECKING:
    from pyzrl.render.page import View

__all__ = ["show", "show_named"]

_MOST_EDGES_ON_A_PAGE = 400
_MEMBERS_ON_A_PAGE = 5


def _criterion(grid: Grid, time_limit: float | None) -> str | None:
    """The file's own criterion unless the grid is known to fail it; else the first of ours that it passes."""

    def passes(rules: str | None) -> bool | None:
        try:
            return engines.compute(grid, rulesets.load(rules), time_limit=time_limit).admissible if rules else None
        except (TooLarge, TimeLimit):
            return None

    if grid.criterion is not None and passes(criteria.rules_of(grid.criterion)) is not False:
        return grid.criterion
    passed = next((criterion for rules, criterion in criteria.OURS.items() if passes(rules)), None)
    if grid.criterion is not None:
        tell(f"the grid fails its file's criterion {grid.criterion}, so {passed or 'none'} is written")
    elif passed is None:
        tell("no criterion is written: the grid is not shown to pass RW3+ or SD")
    return passed


def show(
    grid: GridSource | Family,
    format: str = "text",
    *,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    time_limit: float | None = None,
) -> str:
    r"""Write a grid or a family in another format.

    Parameters
    ----------
    grid
        A `Grid`, a list of rows, a path, `"-"` for standard input, or a name such as `"m13"`.
    format
        text, latex, json, csv, edges or latex-edges, which can all be read back; svg; or html, for a page with the
        proofs. A family takes text, latex and html.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    time_limit
        The limit in seconds. None means no limit.

    Returns
    -------
    str
        The text of the file.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up before there was an answer.

    Examples
    --------
    >>> show(Grid([["*", "1"], ["1", "."]]), "csv")
    '*,1\n1,.\n'
    """
    return show_named(read_any(grid), format, rules, without, time_limit, grid_arguments(grid))


def show_named(
    grid: Grid | Family,
    format: str,
    rules: StrPath,
    without: Iterable[str],
    time_limit: float | None,
    named: tuple[str, ...],
) -> str:
    """`show`, for a grid that is read already. The commands on a page name it by the arguments `named`."""
    if isinstance(grid, Family):
        return _show_family(grid, format, rules, without, time_limit, named)
    writers: dict[str, Callable[[Grid], str]] = {
        "text": text.write,
        "latex": latex.write,
        "json": lambda grid: witness.write(grid, _criterion(grid, time_limit)),
        "edges": edge_lists.write,
        "latex-edges": lambda grid: edge_lists.write(grid, latex=True),
        "csv": delimited.write,
    }
    if format in writers:
        return writers[format](grid)
    if format == "svg":
        from pyzrl.render.svg import grid_svg

        return grid_svg(grid)
    if format != "html":
        raise InputError(f"unknown format {format!r}; choose from {', '.join(writers)}, svg, html")
    from pyzrl.render.page import page

    return page([_view(grid, rulesets.load(rules, without), time_limit, named)])


def _fits_a_page(grid: Grid) -> bool:
    return grid.total <= _MOST_EDGES_ON_A_PAGE and grid.rows * grid.columns <= 10 * _MOST_EDGES_ON_A_PAGE


def _view(grid: Grid, rules: rulesets.RuleSet, time_limit: float | None, named: tuple[str, ...]) -> "View":
    from pyzrl.api.derive import all_pairs
    from pyzrl.proofs.accepting import conclusion_of
    from pyzrl.proofs.measures import prover_for
    from pyzrl.render.page import View

    if not _fits_a_page(grid):
        raise TooLarge(
            f"a page holds at most {_MOST_EDGES_ON_A_PAGE} edges and ten times as many cells; use --format svg"
        )
    clock, prover = Clock(time_limit), prover_for(grid, rules, "transfers", "auto", time_limit)
    try:
        closure = prover.closure
        conclusion = conclusion_of(closure, clock)
    except Undecided as cause:
        closure = prover.by_rules.closure
        conclusion = f"Under {rules.name} the verdict is undecided: {cause}. The pairs are shown as far as it got."
    return View(closure, conclusion, all_pairs(prover, True, clock, named))


def _show_family(
    family: Family,
    format: str,
    rules: StrPath,
    without: Iterable[str],
    time_limit: float | None,
    named: tuple[str, ...],
) -> str:
    if format in ("text", "latex"):
        return families.write(family) if format == "text" else latex.write_family(family)
    if format != "html":
        raise InputError(f"a family is shown as text, latex or html; for {format}, --t N picks a member")
    from pyzrl.render.page import page

    members = [family.member(0), *filter(_fits_a_page, map(family.member, range(1, _MEMBERS_ON_A_PAGE)))]
    loaded = rulesets.load(rules, without)
    views = [_view(member, loaded, time_limit, (*named, "--t", str(t))) for t, member in enumerate(members)]
    return page(views, check_family(family, loaded, 0, "auto", time_limit).conclusion)
