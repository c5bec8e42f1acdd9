"""Reading and writing grids and families, a module a format."""

import os
import re
from collections.abc import Iterable

from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.model.kt import kt_family, kt_grid
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, read_bytes
from pyzrl.runtime.integers import taking_integers, whole
from pyzrl.runtime.notes import assumed

__all__ = [
    "FamilySource",
    "GridSource",
    "SkeletonSource",
    "read_any",
    "read_family",
    "read_grid",
    "require_start",
    "stored_families",
]

Rows = Iterable[Iterable[object]]
GridSource = Grid | StrPath
FamilySource = Family | StrPath
SkeletonSource = GridSource | Rows


def stored_families() -> dict[str, str]:
    """The file of each family that comes with the package, by the name that stands for it, such as n7 or n6_odd."""
    folder = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "data", "families")
    return {name.removesuffix(".family"): os.path.join(folder, name) for name in sorted(os.listdir(folder))}


def read_any(
    source: GridSource | Family | Rows,
    *,
    read_as: str | None = None,
    numbers: str | None = None,
    blank: str | None = None,
    pick: int | None = None,
    base: int | None = None,
    size: tuple[int, int] | None = None,
    t: int | None = None,
) -> Grid | Family:
    """Whichever of the two the source holds; with `t`, that member of a family."""
    if isinstance(source, Grid | Family):
        found = source
    elif isinstance(source, str) and re.fullmatch("m[0-9]{1,30}", source):
        found = kt_grid(int(source[1:]))
    elif isinstance(source, str) and source == "kt" and not os.path.isfile(source):
        found = kt_family()
    elif isinstance(source, str) and source[:1] == "n" and not os.path.isfile(source) and source in stored_families():
        found = read_family(stored_families()[source])
    else:
        from pyzrl.formats.detection import grid_from
        from pyzrl.formats.layout import Reading

        data: object = source
        name = "the list of rows"
        if isinstance(source, str | bytes | os.PathLike):
            name = os.fsdecode(source)
            data = read_bytes(name)
        shape = None if size is None else (whole(size[0], "size"), whole(size[1], "size"))
        reading = Reading(numbers, blank, pick, base, shape, None if t is None else True)
        try:
            found = grid_from(data, name, read_as, reading)
        except InputError as error:
            where = "standard input" if name == "-" else name
            raise type(error)(f"{where}: {str(error).removeprefix(f'{name}: ')}") from None
        for note in found.notes:
            assumed(f"{name}: {note}")
    if t is None:
        return found
    if isinstance(found, Grid):
        raise InputError("--t picks a member of a family, and this is one grid")
    from pyzrl.formats.layout import annotated

    return annotated(found.member(t), *found.notes)


@taking_integers
def read_grid(
    source: GridSource | Family | Rows,
    *,
    read_as: str | None = None,
    numbers: str | None = None,
    blank: str | None = None,
    pick: int | None = None,
    base: int | None = None,
    size: tuple[int, int] | None = None,
    t: int | None = None,
) -> Grid:
    """Read a grid, whose format is recognised from the content.

    The options are for a file that can be read in two ways.

    Parameters
    ----------
    source
        A grid as the other functions take it, or a family if `t` is given.
    read_as
        The format, named as for `--read-as`.
    numbers
        What the first column or row numbers: `"none"`, `"rows"`, `"columns"` or `"both"`.
    blank
        Whether wholly blank rows and columns are `"holes"` or `"padding"`.
    pick
        Which of several arrays, tables or sheets to read.
    base
        In a list of edges, the number of the first row and column: 0 or 1.
    size
        The shape (m, n), for lists and graph6.
    t
        The member to take from a family.

    Returns
    -------
    Grid
        Its `notes` say what was assumed in reading.

    Raises
    ------
    InputError
        The source cannot be read as one grid.
    """
    found = read_any(source, read_as=read_as, numbers=numbers, blank=blank, pick=pick, base=base, size=size, t=t)
    if isinstance(found, Family):
        raise InputError("this is a family, and one grid is needed here; --t N picks a member")
    return found


@taking_integers
def read_family(
    source: FamilySource | Rows, *, numbers: str | None = None, blank: str | None = None, pick: int | None = None
) -> Family:
    """Read a family.

    Parameters
    ----------
    source
        A `Family`, a list of rows, a path, `"-"`, `"kt"` for the paper's family, or a stored one such as `"n7"`.
    numbers
        What the first column or row numbers: `"none"`, `"rows"`, `"columns"` or `"both"`.
    blank
        Whether wholly blank rows and columns are `"holes"` or `"padding"`.
    pick
        Which of several arrays, tables or sheets to read.

    Returns
    -------
    Family
        Its `notes` say what was assumed in reading.

    Raises
    ------
    InputError
        The source cannot be read as a family.

    Examples
    --------
    >>> read_family("kt").member(1) == read_grid("m13")
    True
    """
    found = read_any(source, read_as="family", numbers=numbers, blank=blank, pick=pick)
    if isinstance(found, Grid):
        raise InputError("this is one grid, and no family")
    return found


def require_start(subject: Grid | Family, start: int) -> None:
    if type(start) is not int or not 0 <= start < 10**18:
        raise InputError(f"--from takes a whole number from 0 on, not {start!r}")
    if start and isinstance(subject, Grid):
        raise InputError("--from goes with a whole family, and this is one grid")
