"""Reading and writing grids, a module a format."""

import os
import re

from pyzrl.model.grid import Grid
from pyzrl.model.kt import kt_grid
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, read_bytes

__all__ = ["GridSource", "read_grid"]

GridSource = Grid | StrPath


def read_grid(
    source: GridSource,
    *,
    read_as: str | None = None,
    numbers: str | None = None,
    blank: str | None = None,
    pick: int | None = None,
    base: int | None = None,
    size: tuple[int, int] | None = None,
) -> Grid:
    """The grid in a file, on standard input (`-`), or the paper's K_t (`m12`, `m13`, ...).

    The format is judged by content. The options are those of the command line, for a file that can be read in
    two ways; without them, `notes` of the result says what was assumed.
    """
    if isinstance(source, Grid):
        return source
    if isinstance(source, str) and re.fullmatch("m[0-9]{1,30}", source):
        return kt_grid(int(source[1:]))
    from pyzrl.formats.detection import grid_from
    from pyzrl.formats.layout import Reading

    name, data = os.fspath(source), read_bytes(source)
    try:
        return grid_from(data, name, read_as, Reading(numbers, blank, pick, base, size and (size[0], size[1])))
    except InputError as error:
        where = "standard input" if name == "-" else name
        raise type(error)(f"{where}: {str(error).removeprefix(f'{name}: ')}") from None
