"""Small grids that are proved reducible once, and their copies on a skeleton.

See "Values" in docs/reference/certificates.md.
"""

from typing import Any

from pyzrl.checkers.grids import Grid, Pair
from pyzrl.checkers.reading import Reader, is_integer, need
from pyzrl.checkers.reducible import check_reducible


def read_parts(reader: Reader) -> dict[int, Grid]:
    """The grids of one section, by their numbers. Each is reducible."""
    parts: dict[int, Grid] = {}
    for line in reader.section():
        need(is_integer(line.get("part")) and line["part"] not in parts, "a part needs a number of its own")
        grid = Grid(line.get("grid"))
        check_reducible(grid, line)
        parts[line["part"]] = grid
    return parts


def read_places(written: Any, count: int, among: int) -> list[int]:
    """Where each of `count` rows goes, or each of so many columns."""
    need(isinstance(written, list) and len(written) == count, "a placement needs a place for each row and column")
    need(all(is_integer(place) and 0 <= place < among for place in written), "a placement leaves the grid")
    need(len(set(written)) == count, "a placement puts two rows, or two columns, in one place")
    return list(written)


def placed_edges(parts: dict[int, Grid], placement: Any, m: int, n: int) -> tuple[list[int], list[Pair]]:
    """The one-edges and two-edges of a part's copy in an m x n grid. Any grid that has them all is reducible."""
    need(isinstance(placement, dict), "a placement has a part, rows and columns")
    need(is_integer(placement.get("part")) and placement["part"] in parts, "a placement names no part")
    need(isinstance(placement.get("transposed"), bool), "a placement must say whether the part is transposed")
    part = parts[placement["part"]]
    if placement["transposed"]:
        rows = read_places(placement.get("rows"), part.columns, m)
        columns = read_places(placement.get("columns"), part.rows, n)
        image = [r * n + c for c in columns for r in rows]
    else:
        rows = read_places(placement.get("rows"), part.rows, m)
        columns = read_places(placement.get("columns"), part.columns, n)
        image = [r * n + c for r in rows for c in columns]
    return [image[p] for p in part.one_edges], [(image[p], image[q]) for p, q in part.two_edges]
