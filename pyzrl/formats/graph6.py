"""A skeleton as a bipartite graph in graph6, the format of Brendan McKay's nauty: an edge is a one-edge.

Each character holds six bits, plus 63. After the number of vertices comes the upper triangle of the adjacency
matrix, column by column. The format does not say which vertices are rows.
"""

import re
from math import comb

from pyzrl.formats.layout import Line, Reading, pick_one
from pyzrl.model.board import HOLE, ONE, Pair
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["read"]

_HEADER = ">>graph6<<"
_MOST_VERTICES, _MOST_EDGES = 5000, 100_000
_ASK = "--size MxN takes the first M vertices for the rows"


def _bits(text: str) -> str:
    return "".join(f"{ord(character) - 63:06b}" for character in text)


def _graph(text: str) -> tuple[int, list[Pair]]:
    """The number of vertices, and the edges."""
    if other := re.match(r"(?:>>)?(?:(:|;|sparse6<<)|&|digraph6<<)", text):
        raise InputError(f"this is {'sparse6' if other[1] else 'digraph6'}; nauty's `copyg -g` writes graph6")
    if wrong := re.search(r"[^?-~]", text):
        raise InputError(f"character {wrong.start() + 1}, {wrong[0]!r}, does not occur in graph6")
    marks, length = (2, 8) if text.startswith("~~") else (1, 4) if text.startswith("~") else (0, 1)
    if len(text) < length:
        raise InputError("the number of vertices is cut short")
    vertices = int(_bits(text[marks:length]), 2)
    if vertices > _MOST_VERTICES:
        raise TooLarge(f"too large: the graph has {vertices:,} vertices, and the limit is {_MOST_VERTICES:,}")
    pairs = comb(vertices, 2)
    if len(text) != (needed := length + -(-pairs // 6)):
        raise InputError(f"graph6 takes {needed} characters for {vertices} vertices, and here are {len(text)}")
    bits = _bits(text[length:])
    if "1" in bits[pairs:]:
        raise InputError("the last character has bits beyond the last pair of vertices")
    if bits.count("1") > _MOST_EDGES:
        raise TooLarge(f"too large: the limit is {_MOST_EDGES:,} edges")
    columns = (bits[comb(v, 2) : comb(v + 1, 2)] for v in range(vertices))
    return vertices, [(u.start(), v) for v, column in enumerate(columns) for u in re.finditer("1", column)]


def _side_of_the_first(vertices: int, edges: list[Pair]) -> list[int]:
    """The vertices at an even distance from the first. The graph must be bipartite and connected."""
    neighbours: list[list[int]] = [[] for _ in range(vertices)]
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    is_row, queue = {0: True}, [0]
    for u in queue:
        for v in neighbours[u]:
            if v not in is_row:
                is_row[v] = not is_row[u]
                queue.append(v)
            elif is_row[v] == is_row[u]:
                raise InputError(f"the graph is not bipartite: the edge {u}-{v} closes an odd cycle (counted from 0)")
    if len(is_row) < vertices:
        raise InputError(f"the graph is not connected, so its rows cannot be told from its columns; {_ASK}")
    return sorted(u for u in is_row if is_row[u])


def _rows(vertices: int, edges: list[Pair], size: tuple[int, int] | None) -> tuple[list[int], list[str]]:
    """The vertices that are rows, and what was assumed."""
    if size:
        if sum(size) != vertices:
            raise InputError(f"the graph has {vertices} vertices, which is not what --size says")
        if inside := next(((u, v) for u, v in edges if not u < size[0] <= v), None):
            raise InputError(f"{_ASK}, but the edge {inside[0]}-{inside[1]} joins no row to a column (counted from 0)")
        return list(range(size[0])), []
    if not edges:
        raise InputError(f"the graph has no edge, so its rows cannot be told from its columns; {_ASK}")
    first = max(u for u, _ in edges) + 1
    if first == min(v for _, v in edges):
        return list(range(first)), [f"the first {first} of the {vertices} vertices are taken for the rows"]
    return _side_of_the_first(vertices, edges), ["the side of the first vertex is taken for the rows"]


def read(text: str, reading: Reading) -> Grid:
    """One graph a line. Rows and columns keep the order of their vertices.

    >>> print(read("DEW", Reading()))
    * .
    * *
    . *
    """

    def skeleton(line: Line) -> Grid:
        try:
            vertices, edges = _graph(line.cells[0])
            rows, notes = _rows(vertices, edges, reading.size)
            require_size(len(rows), vertices - len(rows))
        except InputError as error:
            raise type(error)(f"line {line.number}: {error}") from None
        columns, joined = sorted(set(range(vertices)) - set(rows)), set(edges)
        return Grid(([ONE if (min(r, c), max(r, c)) in joined else HOLE for c in columns] for r in rows), notes=notes)

    bare = (line.strip().removeprefix(_HEADER) for line in text.split("\n"))
    lines = [(f"line {k}", Line(k, [line])) for k, line in enumerate(bare, 1) if line and not line.startswith("#")]
    return pick_one(lines, skeleton, reading, "graph")
