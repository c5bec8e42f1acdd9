"""A grid as papers print it: E_1 = {(1,1), ...} and E_2 = {(1,2;2,1), ...}, in plain text, LaTeX or Python."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress

from pyzrl.formats.layout import Reading, annotated, pick_one
from pyzrl.formats.placing import Edge, kept_names, names_to_keep, placed
from pyzrl.model.board import ONE
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["looks_like", "read", "write"]

VERSION = 1
_HEADER = re.compile(r"^[#%] pyzrl edge lists, format (\w+)", re.MULTILINE)
_NAMES = re.compile(r"^[#%] names: (.*)", re.MULTILINE)
_COMMENT = re.compile(r"(\\.)|[#%].*")
_SUBSCRIPTS = str.maketrans({"\u2081": "1", "\u2082": "2", "\u2083": "3", "\u00d7": "x"})
# Whatever only lays a formula out.
_LAYOUT = re.compile(
    r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\(?:begin|end|label|tag|[hv]space|[hv]?phantom)\*?\{(?:[^{}]|\\[{}])*\}"
    r"|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|q?quad|nonumber|notag|allowbreak|math(?:cal|rm|bf))(?![a-z])"
    r"|\\[][(),;:! ]|[&$~]|\{\}(?=\s*[&\\])"
)
_NAME = r"(?<![A-Za-z0-9])\{?[Ee]\}? ?[_^]?\{?([0-9])\}?(?:\([A-Z]\w{0,3}\))?"
_LIST = re.compile(rf"{_NAME}(?:: [\w\[\], .]{{1,60}}|\s*:?)=\s*")
_EMPTY = re.compile(r"\\emptyset|\\varnothing|\u2205|(?:frozen)?set\(\)")
_OPEN = re.compile(r"(?:(?:frozen)?set\(\s*)?\\?[\[{(]")
_UNION = re.compile(r"\s*\)?\s*(?:\\cup|\u222a|\+|\|)\s*")
_TOKEN = re.compile(r"\s*(?:(-?[0-9]{1,9}(?![0-9]))|(\\?[\[{(])|(\\?[\]})])|[,;])")
_SIZES = (
    re.compile(r"\(?\bm *, *n\)? *= *\(?([0-9]{1,9}) *, *([0-9]{1,9})\)?", re.IGNORECASE),
    re.compile(r"\bm *= *([0-9]{1,9})[\s,;]+n *= *([0-9]{1,9})", re.IGNORECASE),
    re.compile(r"\bm *= *n *= *(([0-9]{1,9}))", re.IGNORECASE),
    re.compile(r"\b([0-9]{1,9}) *(?:x|\\times) *([0-9]{1,9})\b"),
)

#: Where an item stands, and its numbers.
Item = tuple[int, list[int]]


def _plain(text: str) -> str:
    """The text with comments and layout blanked out, line for line."""
    text = _COMMENT.sub(lambda found: found[1] or "", text).translate(_SUBSCRIPTS)
    return _LAYOUT.sub(lambda found: " " + "\n" * found[0].count("\n"), text)


def looks_like(text: str) -> bool:
    if "=" not in text:
        return False
    plain = _plain(text)
    starts = (found.end() for found in _LIST.finditer(plain))
    return any(_EMPTY.match(plain, at) or _OPEN.match(plain, at) for at in starts)


class _Scanner:
    def __init__(self, text: str) -> None:
        self.text = text
        self._line, self._counted = 1, 0

    def line(self, offset: int) -> int:
        """Offsets must be asked for in ascending order."""
        self._line += self.text.count("\n", self._counted, offset)
        self._counted = offset
        return self._line

    def items(self, at: int) -> tuple[list[Item], int]:
        """The items of the list, or union of lists, that starts here, and where it ends."""
        items: list[Item] = []
        while True:
            if empty := _EMPTY.match(self.text, at):
                at = empty.end()
            elif opening := _OPEN.match(self.text, at):
                at = self._inside(opening.end(), items)
            else:
                raise self._unexpected(at)
            if not (union := _UNION.match(self.text, at)):
                return items, at
            at = union.end()

    def _inside(self, at: int, items: list[Item]) -> int:
        depth = 1
        while depth:
            token = _TOKEN.match(self.text, at)
            if not token or (token[1] and depth == 1):
                raise self._unexpected(at)
            if token[1]:
                items[-1][1].append(int(token[1]))
            elif token[2]:
                if depth == 1:
                    items.append((self.line(token.end()), []))
                depth += 1
            elif token[3]:
                depth -= 1
            at = token.end()
        return at

    def _unexpected(self, at: int) -> InputError:
        rest = self.text[at : at + 200].lstrip()
        found = f"{rest.partition(chr(10))[0][:25]!r} is" if rest else "the file ends where there is"
        line = self.line(self.text.index(rest, at))
        return InputError(
            f"line {line}: {found} no edge such as (1,2) or (1,2;2,1); lists must be written out and closed"
        )


def _edges(name: str, items: list[Item], entries: list[str]) -> Iterator[Edge]:
    for k, ((line, numbers), entry) in enumerate(zip(items, entries, strict=True), 1):
        place = f"line {line}, edge {k} of {name}"
        if len(numbers) % 2:
            raise InputError(f"{place}: it has {len(numbers)} numbers, but each cell needs a row and a column")
        yield Edge(place, entry, list(zip(numbers[::2], numbers[1::2], strict=True)))


def _grid(lists: dict[str, list[Item]], around: str, original: str, reading: Reading) -> Grid:
    """`around` is the text that belongs to no list."""
    if any(items for kind, items in lists.items() if kind not in "12"):
        raise InputError("only E_1 and E_2 are known here, and another list is not empty")
    notes = [f"there is no E_{kind}, so it is taken to be empty" for kind in "12" if kind not in lists]
    sizes = {(int(found[1]), int(found[2])) for pattern in _SIZES for found in pattern.finditer(around)}
    if len(sizes) > 1 and not reading.size:
        raise InputError("the file gives several sizes; say which with --size MxN")
    for pattern in _SIZES:
        around = pattern.sub("", around)
    if stray := re.search(r"[\[(]\s*[0-9]+\s*,\s*[0-9]+\s*[,;)\]]|\\setminus|\\cup", around):
        raise InputError(f"{stray[0]!r} stands outside the lists E_1 and E_2, and would be lost")
    if words := re.search(r"\w.*", around):
        notes.append(f"the text outside the lists, such as {words[0].strip()!r:.40}, is passed over")
    header, names = _HEADER.search(original), None
    if header and header[1] != str(VERSION):
        raise InputError(f"edge list format {header[1]} is unknown; this pyzrl reads format {VERSION}")
    if header and (kept := _NAMES.search(original)):
        with suppress(ValueError, RecursionError):
            names = json.loads(kept[1])
    ones, twos = lists.get("1", []), lists.get("2", [])
    edges = [*_edges("E_1", ones, [ONE] * len(ones)), *_edges("E_2", twos, kept_names(names, len(twos)))]
    size = sizes.pop() if len(sizes) == 1 else None
    if size and not header:
        notes.append("the size {} x {} is taken from the file".format(*size))
    return annotated(placed(edges, 1 if header else None, size, reading), *notes)


def read(text: str, reading: Reading) -> Grid:
    """A list whose name has been seen before starts another grid."""
    scanner = _Scanner(_plain(text))
    grids: list[tuple[str, dict[str, list[Item]]]] = []
    around, at = [], 0
    while found := _LIST.search(scanner.text, at):
        around.append(scanner.text[at : found.start()])
        if not grids or found[1] in grids[-1][1]:
            grids.append((f"line {scanner.line(found.start())}", {}))
        grids[-1][1][found[1]], at = scanner.items(found.end())
    rest = "\n".join([*around, scanner.text[at:]])
    return pick_one(grids, lambda lists: _grid(lists, rest, text, reading), reading, "pair of list")


def write(grid: Grid, latex: bool = False) -> str:
    """Counted from 1. The LaTeX form is running text, so that long lists break across lines."""
    edges = ["({})".format(";".join(f"{r},{c}" for r, c in grid.cells_of(label))) for label in grid.labels]
    comments = [f"pyzrl edge lists, format {VERSION}: rows and columns are counted from 1"]
    if names := names_to_keep(grid):
        comments.append(f"names: {json.dumps(names)}")
    lines = [f"m = {grid.rows}, n = {grid.columns}"]
    for name, listed in (("E_1", edges[: grid.one_edges]), ("E_2", edges[grid.one_edges :])):
        rows = [(r",\allowbreak " if latex else ", ").join(listed[k : k + 8]) for k in range(0, len(listed), 8)]
        body = (",\\allowbreak\n" if latex else ",\n       ").join(rows)
        lines.append(rf"{name} = \{{{body}\}}" if latex else f"{name} = {{{body}}}")
    if latex:
        return "".join(f"% {line}\n" for line in comments) + ",\n".join(f"${line}$" for line in lines) + ".\n"
    return "".join(f"# {line}\n" for line in comments) + "\n".join(lines) + "\n"
