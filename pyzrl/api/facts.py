"""`facts`: a grid as the input of the rule files."""

from collections.abc import Iterator

from pyzrl.engines.limits import cell_pairs
from pyzrl.formats import GridSource, read_grid
from pyzrl.formats.facts import lines
from pyzrl.model.grid import Grid, board_of
from pyzrl.runtime.errors import TooLarge
from pyzrl.runtime.progress import counted

__all__ = ["fact_lines", "facts"]

_MOST_FACTS = 20_000_000  # about the largest file that is read back


def fact_lines(grid: Grid) -> Iterator[str]:
    count = cell_pairs(grid) - board_of(grid).rectangles
    if count > _MOST_FACTS:
        raise TooLarge(f"this grid has {count:,} facts, and the limit is {_MOST_FACTS:,}; `check` needs no facts file")
    return counted(lines(grid), "facts", count)


def facts(grid: GridSource) -> str:
    """Write a grid as the facts that the rule files read.

    Parameters
    ----------
    grid
        A `Grid`, a list of rows, a path, `"-"` for standard input, or a name such as `"m13"`.

    Returns
    -------
    str
        The text of the facts file.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    """
    return "".join(line + "\n" for line in fact_lines(read_grid(grid)))
