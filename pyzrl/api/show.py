"""`show`: a grid in another form."""

from collections.abc import Callable

from pyzrl import engines, rulesets
from pyzrl.formats import GridSource, criteria, delimited, edge_lists, latex, read_grid, text, witness
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError, TimeLimit, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell

__all__ = ["show"]

_MOST_EDGES_ON_A_PAGE = 400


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
    grid: GridSource, format: str = "text", *, rules: StrPath = rulesets.DEFAULT, time_limit: float | None = None
) -> str:
    r"""A grid as text, latex, json, csv, edges or latex-edges, which all read back; as svg; or as an html page.

    >>> show(Grid([["*", "1"], ["1", "."]]), "csv")
    '*,1\n1,.\n'
    """
    grid = read_grid(grid)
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
    if grid.total > _MOST_EDGES_ON_A_PAGE or grid.rows * grid.columns > 10 * _MOST_EDGES_ON_A_PAGE:
        raise TooLarge(
            f"a page holds at most {_MOST_EDGES_ON_A_PAGE} edges and ten times as many cells; use --format svg"
        )
    from pyzrl.api.derive import all_pairs, prover_for
    from pyzrl.render.page import page
    from pyzrl.rulesets.consequence import consequence

    prover = prover_for(grid, rulesets.load(rules), "transfers", "auto", time_limit)
    closure = prover.closure
    return page(closure, consequence(grid, closure.rules, closure.admissible), all_pairs(prover, resolutions=True))
