"""Which format a file is in."""

import re
from collections.abc import Callable
from functools import partial

from pyzrl.formats import (
    blocks,
    delimited,
    doubts,
    edge_lists,
    facts,
    graph6,
    latex,
    markdown,
    matrices,
    ods,
    rows,
    text,
    witness,
    xlsx,
)
from pyzrl.formats.layout import BLANKS, NUMBERS, Drawn, Reading, annotated
from pyzrl.model.grid import MAX_CELLS, Grid
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.files import decode

__all__ = ["grid_from"]

_FORMATS = ("text", "csv", "markdown", "latex", "json", "edges", "facts", "family", "matrix", "graph6", "rows")
_ON_REQUEST = {"graph6": graph6.read, "rows": blocks.read}  # never guessed: most other files would pass as these
_LONGEST_TEXT = 64 << 20  # facts alone may be longer
_FACTS_START = 1 << 20
Reader = tuple[str, Callable[[], Drawn]]


def _readers(content: str, name: str, read_as: str | None, reading: Reading) -> list[Reader]:
    """The formats that the content may be in, the likeliest first."""
    name = re.sub(r"\.(gz|xz|bz2)$", "", name.lower())
    marks = delimited.delimiters(content) or ([","] if read_as == "csv" or name.endswith(".csv") else [])
    readers: list[Reader] = [
        ("facts", partial(facts.read, content)),
        ("json", partial(witness.read, content, reading)),
        ("latex", partial(latex.read, content, reading)),
        ("edges", partial(edge_lists.read, content, reading)),
        ("markdown", partial(markdown.read, content, reading)),
        *(("csv", partial(delimited.read, content, reading, mark)) for mark in marks),
        ("text", partial(text.read, content, reading)),
    ]
    sure = {"text": text.is_ours, "facts": facts.looks_like, "json": witness.looks_like}
    read_as = read_as or ("json" if name.endswith(".json") and '"m"' in content else None)
    if only := read_as or next((form for form, fits in sure.items() if fits(content)), None):
        return [reader for reader in readers if reader[0] == only]
    if edge_lists.looks_like(content) and not latex.has_signs(content):
        return [reader for reader in readers if reader[0] == "edges"]
    # Splitting at blanks would close up the empty cells between tabs, so it is tried only where holes are spelt.
    gaps = "\t" in marks and re.search(r"\t *\t|^\t", content, re.M) and not re.search(r"(?<!\S)[.◦○∘](?!\S)", content)
    # Nor is a sign beside a comma part of a name: a faulty CSV file must not pass as one column of long names.
    glued = marks and re.search(r"(?<![^,;|\s])[*•●][,;|]|[,;|][*•●](?!\S)", re.sub("#.*", "", content))
    possible = {
        "edges": edge_lists.looks_like(content),
        "latex": latex.looks_like(content),
        "markdown": markdown.looks_like(content),
        "csv": not markdown.looks_like(content),
        "text": not (gaps or glued),
    }
    return [reader for reader in readers if possible.get(reader[0])]


def grid_from(data: object, name: str, read_as: str | None, reading: Reading) -> Drawn:
    """The grid in a file's bytes or in a list of rows. A table is taken for a 0/1 matrix only if it is nothing else."""
    for option, value, choices in (
        ("read_as", read_as, _FORMATS),
        ("numbers", reading.numbers, NUMBERS),
        ("blank", reading.blank, BLANKS),
        ("base", reading.base, (0, 1)),
    ):
        if value is not None and value not in choices:
            raise InputError(f"{option} is one of {', '.join(map(str, choices))}, not {value!r}")
    if read_as == "family":  # in whichever format
        read_as, reading = None, reading._replace(family=True)
    if read_as == "matrix":
        read_as, reading = None, reading._replace(matrix=True)
    if read_as in _ON_REQUEST:
        return _ON_REQUEST[read_as](_plain_text(data, name, read_as), reading)
    read = partial(_likeliest, data, name, read_as) if isinstance(data, bytes) else partial(rows.read, data)
    try:
        grid = read(reading)
    except InputError as error:
        if isinstance(error, TooLarge) or reading.family or reading.matrix:
            raise
        try:
            grid = read(reading._replace(matrix=True))
        except (matrices.FaultyMatrix, TooLarge):
            raise
        except InputError:
            raise error from None
    if reading.family and isinstance(grid, Grid):
        raise InputError("this is one grid, and no family")
    if reading.size not in (None, (grid.rows, grid.columns)):
        raise InputError(f"the file holds a {grid.rows} x {grid.columns} grid, which is not what --size says")
    return annotated(grid, *doubts.about_one_edges(grid))


def _plain_text(data: object, name: str, read_as: str) -> str:
    if not isinstance(data, bytes):
        if read_as != "rows":
            raise InputError(f"{read_as} is read from a file, and not from a list of rows")
        return "\n".join(f"[{' '.join(map(str, row))}]" for row in rows.table_of(data))
    if ods.looks_like(data) or xlsx.looks_like(data):
        raise InputError(f"--read-as {read_as} takes a text file; save the sheet as CSV")
    content = decode(data, name)
    _require_small(content)
    return re.sub(r"(?m)^```\w* *$", "", content) if read_as == "rows" else content


def _require_small(content: str) -> None:
    """Refuse by counting, before anything is built. In every format a cell takes a line end, a mark or a word."""
    marks = max(content.count("\n"), *(content.count(mark) // 2 for mark in ",;\t|&[("))
    if len(content) > _LONGEST_TEXT or marks > 2 * MAX_CELLS + 1000:
        raise TooLarge(f"too large: the limit is {MAX_CELLS:,} cells")


def _likeliest(data: bytes, name: str, read_as: str | None, reading: Reading) -> Drawn:
    """The grid of the likeliest format that gives one. If another gives a different grid, a note says so."""
    if ods.looks_like(data):
        return ods.read(data, reading)
    if xlsx.looks_like(data):
        return xlsx.read(data, reading)
    if data.startswith((b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise InputError("a PDF or .xls file cannot be read; copy the grid into a text file, or save it as CSV")
    grids, errors = [], []
    content = decode(data, name)
    if not facts.looks_like(content[:_FACTS_START]):
        _require_small(content)
    if not text.is_ours(content):
        content = re.sub(r"(?m)^```\w* *$", "", content)  # the fence around a pasted block
    if reading.matrix and read_as is None:
        content = matrices.without_brackets(content)
    for form, read in _readers(content, name, read_as, reading):
        try:
            grids.append((form, read()))
        except TooLarge:
            raise
        except InputError as error:
            errors.append(error)
    if not grids:
        raise errors[0]
    (form, grid), *others = grids
    rival = next((other for other, theirs in others if theirs != grid), None)
    if rival is None:
        return grid
    return annotated(grid, f"read as {form}; --read-as {rival} gives another grid")
