"""`rank`: whether a grid's form is a sum of fewer squares than its total."""

import sys

from pyzrl.api.certify import certify
from pyzrl.formats import GridSource, read_grid
from pyzrl.proofs.certifying import replay_own
from pyzrl.results.ranks import Rank
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath, replacing, require_writable
from pyzrl.runtime.notes import tell
from pyzrl.runtime.overwriting import require_separate
from pyzrl.squares.deciding import decide_rank, reducible_lines

__all__ = ["rank"]


def rank(grid: GridSource, *, certificate: StrPath | None = None, time_limit: float | None = 60) -> Rank:
    """Decide whether the form of a grid is a sum of fewer squares than its total.

    Parameters
    ----------
    grid
        A `Grid`, a list of rows, a path, `"-"` for standard input, or a name such as `"m13"`.
    certificate
        A path for the proof. An undecided grid gets none.
    time_limit
        The limit in seconds. None means no limit.

    Returns
    -------
    Rank
        Its `irreducible` is True, False, or None for undecided.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.

    Examples
    --------
    >>> from pyzrl import Grid
    >>> found = rank(Grid([["*", "*"], ["*", "*"]]))
    >>> found.irreducible, len(found.replaced), len(found.squares)
    (False, 4, 2)
    """
    require_separate(
        [("the grid", sys.stdin if isinstance(grid, str) and grid == "-" else grid)], [("the certificate", certificate)]
    )
    grid, clock = read_grid(grid), Clock(time_limit)
    if certificate is not None:
        require_writable(certificate)
    found, proof = decide_rank(grid, clock)
    if certificate is not None:
        if proof:
            with replacing(certificate) as file:
                replay_own(reducible_lines(grid, proof), file)
        elif found.irreducible:
            certify(grid, certificate, rules="complete" if found.method == "ties" else "signed")
        else:
            tell("the grid is undecided, so no certificate is written")
    return found
