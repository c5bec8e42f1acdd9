"""`show`: a grid in another form."""

from collections.abc import Callable

from pyzrl import rulesets
from pyzrl.formats import GridSource, delimited, latex, read_grid, text, witness
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.files import StrPath

__all__ = ["show"]

_MOST_EDGES_ON_A_PAGE = 400


def show(
    grid: GridSource, format: str = "text", *, rules: StrPath = rulesets.DEFAULT, time_limit: float | None = None
) -> str:
    r"""A grid as text, latex, json or csv, which all read back; as svg; or as an html page of its proofs.

    >>> show(Grid([["*", "1"], ["1", "."]]), "csv")
    '*,1\n1,.\n'
    """
    grid = read_grid(grid)
    writers: dict[str, Callable[[Grid], str]] = {
        "text": text.write,
        "latex": latex.write,
        "json": witness.write,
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
