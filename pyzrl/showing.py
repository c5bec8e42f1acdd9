"""`facts` and `show`: a grid in another form."""

from collections.abc import Callable, Iterator

from pyzrl import rulesets
from pyzrl.engines.limits import cell_pairs
from pyzrl.errors import InputError, TooLarge
from pyzrl.files import StrPath
from pyzrl.formats import GridSource, delimited, latex, read_grid, text, witness
from pyzrl.formats.facts import lines
from pyzrl.grid import Grid
from pyzrl.progress import counted

__all__ = ["fact_lines", "facts", "show"]

_MOST_EDGES_ON_A_PAGE = 400
_MOST_FACTS = 20_000_000  # about the largest file that is read back


def fact_lines(grid: Grid) -> Iterator[str]:
    count = cell_pairs(grid) - grid._rectangles
    if count > _MOST_FACTS:
        raise TooLarge(f"this grid has {count:,} facts, and the limit is {_MOST_FACTS:,}; `check` needs no facts file")
    return counted(lines(grid), "facts", count)


def facts(grid: GridSource) -> str:
    """The facts file of a grid."""
    return "".join(line + "\n" for line in fact_lines(read_grid(grid)))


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
    from pyzrl.bounds import consequence
    from pyzrl.deriving import all_pairs, prover_for
    from pyzrl.render.page import page

    prover = prover_for(grid, rulesets.load(rules), "transfers", "auto", time_limit)
    closure = prover.closure
    return page(closure, consequence(grid, closure.rules, closure.admissible), all_pairs(prover, resolutions=True))
