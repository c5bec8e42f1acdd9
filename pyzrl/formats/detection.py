"""Which format a file is in."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import accumulate

from pyzrl.formats import (
    blocks,
    delimited,
    doubts,
    edge_lists,
    facts,
    foreign,
    graph6,
    latex,
    markdown,
    market,
    matrices,
    ods,
    printed,
    rows,
    text,
    witness,
    xlsx,
)
from pyzrl.formats.layout import BLANKS, NUMBERS, Drawn, Line, Reading, annotated, within_limit
from pyzrl.model.grid import MAX_CELLS, Grid
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.files import decode

__all__ = ["grid_from"]

_FORMATS = ("text", "csv", "markdown", "latex", "json", "edges", "facts", "family", "matrix", "graph6", "rows")
_ON_REQUEST = ("graph6", "rows")  # never guessed: most other files would pass as these
_LONGEST_TEXT = 64 << 20  # facts alone may be longer
_FACTS_START = 1 << 20
_PACKED = re.compile(r"(?<![\w.])[01]{4,}\b")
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
        read_as, reading = None, reading._replace(matrix=True, gaps=True)
    if read_as in _ON_REQUEST:
        return _on_request(data, name, read_as, reading)
    if not isinstance(data, bytes):
        grid = _grid_or_matrix(partial(rows.read, data), reading)
    elif ods.looks_like(data) or xlsx.looks_like(data):
        grid = _grid_or_matrix((ods.read(data) if ods.looks_like(data) else xlsx.read(data)).grid, reading)
    else:
        grid = _from_text(_text_of(data, name), name, read_as, reading)
    if reading.family and isinstance(grid, Grid):
        raise InputError("this is one grid, and no family")
    if reading.size not in (None, (grid.rows, grid.columns)):
        raise InputError(f"the file holds a {grid.rows} x {grid.columns} grid, which is not what --size says")
    return annotated(grid, *doubts.about_one_edges(grid))


def _grid_or_matrix(read: Callable[[Reading], Drawn], reading: Reading) -> Drawn:
    try:
        return read(reading)
    except InputError as error:
        if isinstance(error, TooLarge) or reading.family or reading.matrix:
            raise
        try:
            return read(reading._replace(matrix=True))
        except (matrices.FaultyMatrix, TooLarge):
            raise
        except matrices.MatrixWithGaps as advice:
            raise InputError(f"{error}; {advice}") from None
        except InputError:
            raise error from None


def _on_request(data: object, name: str, read_as: str, reading: Reading) -> Grid:
    if not isinstance(data, bytes):
        if read_as != "rows":
            raise InputError(f"{read_as} is read from a file, and not from a list of rows")
        lines = (Line(r, list(map(str, row))) for r, row in enumerate(rows.table_of(data), 1))
        return blocks.from_lines(within_limit(lines), reading)
    if ods.looks_like(data) or xlsx.looks_like(data):
        raise InputError(f"--read-as {read_as} takes a text file; save the sheet as CSV")
    content = _text_of(data, name)
    if market.looks_like(content):
        raise InputError(f"this is a Matrix Market file; leave out --read-as {read_as}")
    if read_as == "graph6":
        return graph6.read(content, reading)
    foreign.refuse_text(content)
    return blocks.read(_without_fence(content), reading)


def _text_of(data: bytes, name: str) -> str:
    foreign.refuse_binary(data)
    content = decode(data, name)
    if not facts.looks_like(content[:_FACTS_START]):
        _require_small(content)
    return content


def _without_fence(content: str) -> str:
    """A pasted block may still have Markdown's fence around it."""
    return re.sub(r"(?m)^```\w* *$", "", content)


def _require_small(content: str) -> None:
    """Refuse by counting, before anything is built. Any cell takes a line end, a mark, a word or a bit."""
    too_large, most = TooLarge(f"too large: the limit is {MAX_CELLS:,} cells"), 2 * MAX_CELLS + 1000
    marks = (*",;\t|&[(", " 0", " 1", " *", " .")
    if len(content) > _LONGEST_TEXT or content.count("\n") > most or any(content.count(x) > 2 * most for x in marks):
        raise too_large
    if len(content) > most and any(
        bits > most for bits in accumulate(len(word[0]) for word in _PACKED.finditer(content))
    ):
        raise too_large


def _from_text(content: str, name: str, read_as: str | None, reading: Reading) -> Drawn:
    if text.is_ours(content):
        return _grid_or_matrix(partial(_likeliest, content, name, read_as), reading)
    content = _without_fence(content)
    if market.looks_like(content):
        return market.read(content, reading)
    try:
        grid = _grid_or_matrix(partial(_likeliest, content, name, read_as), reading)
    except InputError:
        if not any(form.looks_like(content) for form in (latex, markdown, edge_lists, facts)):
            foreign.refuse_text(content)
        raise
    if isinstance(grid, Grid) and grid.two_edges and not grid.one_edges and read_as is None:
        with suppress(InputError):  # in a small print each word, such as "[1", may happen to stand twice
            return printed.read(content, reading, surely=True) or grid
    return grid


def _likeliest(content: str, name: str, read_as: str | None, reading: Reading) -> Drawn:
    """The grid of the likeliest format that gives one. If another gives a different grid, a note says so."""
    grids, errors = [], []
    if reading.matrix and read_as is None and not text.is_ours(content) and not edge_lists.looks_like(content):
        try:
            if matrix := printed.read(content, reading):
                return matrix
        except (matrices.FaultyMatrix, TooLarge):
            raise
        except InputError as error:
            errors.append(error)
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
