"""Lofberg and Qi's witness JSON (keys e1, e2; zero-based), and the one-based form with E1 and E2."""

import json
import re
from typing import Any

from pyzrl.model.board import HOLE, ONE
from pyzrl.model.grid import SIGNS, Grid, board_of, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["looks_like", "read", "write"]


def looks_like(text: str) -> bool:
    return bool(re.match(r"""\s*(\{\s*["'}]|\[\s*[\[{])""", text))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {key!r} stands twice")
        found[key] = value
    return found


def _whole(value: Any, what: str) -> int:
    if type(value) is int or (type(value) is float and value.is_integer()):
        return int(value)
    raise InputError(f"{what} must be a whole number, not {json.dumps(value):.40}")


def _first_index(data: dict[str, Any], notes: list[str]) -> int:
    said = data.get("coordinate_system")
    if said is None:
        if "e1" in data:
            notes.append('e1 and e2 are read as zero-based; "coordinate_system": "one-based" says otherwise')
        return int("E1" in data)
    base = re.fullmatch(
        r"(zero|0|one|1)[- ](?:based|indexed)(?: *[\[(]row, *col(?:umn)?[\])])?", " ".join(str(said).lower().split())
    )
    if not base:
        raise InputError(
            f'coordinate_system: {said!r:.60} is neither "zero-based [row,column]" nor "one-based [row,column]"'
        )
    return int(base[1] in ("one", "1"))


def _names(data: dict[str, Any], count: int) -> list[str]:
    """The names that `write` has kept; else the two-edges are numbered in their order."""
    provenance = data.get("provenance")
    names = provenance.get("pyzrl_labels") if isinstance(provenance, dict) else None
    if (
        isinstance(names, list)
        and all(isinstance(x, str) and x not in SIGNS for x in names)
        and len(set(names)) == len(names) == count
    ):
        return names
    return [str(k) for k in range(1, count + 1)]


def read(text: str) -> Grid:
    try:
        data = json.loads(text, object_pairs_hook=_object)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    ones, twos = ("E1", "E2") if isinstance(data, dict) and "E1" in data else ("e1", "e2")
    if not isinstance(data, dict) or not {"m", "n", ones, twos} <= data.keys() or {"e1", "E1"} <= data.keys():
        raise InputError("a grid in JSON is one object with the keys m, n, and either e1 and e2 or E1 and E2")
    if _whole(data.get("schema", 1), "schema") != 1:
        raise InputError(f"schema {data['schema']} is unknown; this pyzrl reads schema 1")
    m, n, notes = _whole(data["m"], "m"), _whole(data["n"], "n"), list[str]()
    require_size(m, n)
    first, table = _first_index(data, notes), [[HOLE] * n for _ in range(m)]

    def items(value: Any, what: str, length: int | None = None) -> list[Any]:
        if not isinstance(value, list) or length not in (None, len(value)):
            raise InputError(f"{what} must be a list{' of two' if length else ''}, not {json.dumps(value):.40}")
        return value

    def put(cell: Any, entry: str, place: str) -> None:
        r, c = (_whole(x, f"{place}: a coordinate") - first for x in items(cell, f"{place}: a cell", 2))
        if not (0 <= r < m and 0 <= c < n):
            raise InputError(f"{place}: the cell {cell} is outside the {m} x {n} grid, counted from {first}")
        if table[r][c] != HOLE:
            raise InputError(f"{place}: the cell {cell} is used twice")
        table[r][c] = entry

    for k, cell in enumerate(items(data[ones], ones)):
        put(cell, ONE, f"{ones}[{k}]")
    for k, name in enumerate(_names(data, len(items(data[twos], twos)))):
        for cell in items(data[twos][k], f"{twos}[{k}]: a two-edge", 2):
            put(cell, name, f"{twos}[{k}]")
    grid = Grid(table, notes=notes)
    if _whole(data.get("total", grid.total), "total") != grid.total:
        raise InputError(f"total is {data['total']}, but {ones} and {twos} hold {grid.total} edge(s)")
    return grid


def write(grid: Grid) -> str:
    """Their form has no names, so ours are kept under `provenance` where the order does not give them."""
    edges = [[[r - 1, c - 1] for r, c in grid.cells_of(label)] for label in grid.labels]
    names = list(board_of(grid).halves)
    numbered = names == [f"b_{k}" for k in range(1, len(names) + 1)]
    data = {
        "coordinate_system": "zero-based [row,column]",
        "criterion": "RW3+",
        "e1": [cells[0] for cells in edges[: grid.one_edges]],
        "e2": edges[grid.one_edges :],
        "m": grid.rows,
        "n": grid.columns,
        "provenance": {} if numbered else {"pyzrl_labels": names},
        "schema": 1,
        "total": grid.total,
    }
    return json.dumps(data) + "\n"
