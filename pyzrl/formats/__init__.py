"""Reading and writing grids, a module a format."""

import os
import re

from pyzrl.errors import InputError
from pyzrl.family import family
from pyzrl.files import StrPath, decode, read_bytes
from pyzrl.formats import facts, text
from pyzrl.grid import Grid

__all__ = ["GridSource", "read_grid"]

GridSource = Grid | StrPath


def read_grid(source: GridSource) -> Grid:
    """The grid in a file, on standard input (`-`), or the paper's K_t (`m12`, `m13`, ...)."""
    if isinstance(source, Grid):
        return source
    if isinstance(source, str) and re.fullmatch("m[0-9]{1,30}", source):
        return family(int(source[1:]))
    name = os.fspath(source)
    content = decode(read_bytes(source), name)
    try:
        return facts.read(content) if facts.looks_like(content) else text.read(content)
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
