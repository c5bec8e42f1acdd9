"""JSON: Lofberg and Qi's witness form (keys e1, e2; zero-based), the one-based form with E1 and E2, and our results."""

import json
import re
from collections import Counter
from itertools import chain
from typing import Any

from pyzrl.formats import rows as lists
from pyzrl.formats.criteria import OURS, rules_of
from pyzrl.formats.layout import Drawn, Reading, annotated, pick_one
from pyzrl.formats.placing import Edge, kept_names, names_to_keep, placed
from pyzrl.model.board import ONE
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid, require_size
from pyzrl.runtime.errors import InputError

__all__ = ["looks_like", "read", "write"]


_KNOWN_KEYS = {"m", "n", "schema", "total", "criterion", "coordinate_system", "provenance"}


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


def _base(data: dict[str, Any]) -> int | None:
    said = data.get("coordinate_system")
    if said is None:
        return None
    base = re.fullmatch(
        r"(zero|0|one|1)[- ](?:based|indexed)(?: *[\[(]row, *col(?:umn)?[\])])?", " ".join(str(said).lower().split())
    )
    if not base:
        raise InputError(
            f'coordinate_system: {said!r:.60} is neither "zero-based [row,column]" nor "one-based [row,column]"'
        )
    return int(base[1] in ("one", "1"))


def _items(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{what} must be a list, not {json.dumps(value):.40}")
    return value


def _edge(value: Any, place: str, entry: str) -> Edge:
    """[r, c] for a one-edge; [[r, c], [s, d]] or [r, c, s, d] for a two-edge."""
    parts = _items(value, place)
    if not any(isinstance(part, list) for part in parts):
        parts = [parts[k : k + 2] for k in range(0, len(parts), 2)]
    cells = []
    for cell in parts:
        if len(_items(cell, f"{place}: a cell")) != 2:
            raise InputError(f"{place}: a cell must be a list of two, not {json.dumps(cell):.40}")
        cells.append((_whole(cell[0], f"{place}: a coordinate"), _whole(cell[1], f"{place}: a coordinate")))
    return Edge(place, entry, cells)


def _is_flat(ones: list[Any], twos: list[Any]) -> bool:
    """Whether each cell is one number."""
    pairs = all(isinstance(edge, list) and len(edge) == 2 for edge in twos)
    return pairs and bool(ones or twos) and all(type(x) in (int, float) for x in chain(ones, *twos))


def _unflattened(data: dict[str, Any], ones: str, twos: str, reading: Reading) -> tuple[dict[str, Any], str]:
    """The same object with [row, column] for each cell's number, and a note. Listed holes must be the other cells."""
    if "m" not in data and not reading.size:
        raise InputError("the cells are single numbers, so m and n, or --size MxN, must give the size")
    m, n = (_whole(data["m"], "m"), _whole(data["n"], "n")) if "m" in data else reading.size or (0, 0)
    require_size(m, n)
    used = [_whole(x, "a cell's number") for x in chain(data[ones], *data[twos])]
    holes = [_whole(x, "a hole's number") for x in _items(data.get("holes", []), "holes")]
    said = [base for base in (_base(data), reading.base) if base is not None]
    base = said[0] if said else 0 if 0 in used + holes else 1 if m * n in used + holes else int(ones != "e1")
    cells = range(base, m * n + base)
    if outside := [x for x in used + holes if x not in cells]:
        raise InputError(f"the cell {outside[0]} is outside the {m} x {n} grid, whose cells are {base} to {cells[-1]}")
    if twice := [x for x, times in Counter(used + holes).items() if times > 1]:
        raise InputError(f"the cell {twice[0]} is used twice")
    if "holes" in data and (missing := set(cells).difference(used, holes)):
        raise InputError(f"the cell {min(missing)} is in none of {ones}, {twos} and holes")

    def cell(number: float) -> list[int]:
        return [part + base for part in divmod(int(number) - base, n)]

    paired = {key: value for key, value in data.items() if key != "holes"}
    paired |= {ones: list(map(cell, data[ones])), twos: [list(map(cell, edge)) for edge in data[twos]]}
    note = f"the cells are read as numbered row by row from {base}" + f"; --base {1 - base} says otherwise" * (not said)
    return paired | {"coordinate_system": f"{base}-based"}, note


def _from_lists(data: dict[str, Any], reading: Reading) -> Grid:
    found = [keys for keys in (("e1", "e2"), ("E1", "E2"), ("E_1", "E_2")) if data.keys() & keys]
    if len(found) != 1 or not data.keys() >= set(found[0]) or ("m" in data) != ("n" in data):
        raise InputError("a grid in JSON is one object with the keys m, n, and either e1 and e2 or E1 and E2")
    if _whole(data.get("schema", 1), "schema") != 1:
        raise InputError(f"schema {data['schema']} is unknown; this pyzrl reads schema 1")
    (ones, twos), notes = found[0], []
    if _is_flat(_items(data[ones], ones), _items(data[twos], twos)):
        data, note = _unflattened(data, ones, twos, reading)
        notes.append(note)
    base = _base(data)
    size = (_whole(data["m"], "m"), _whole(data["n"], "n")) if "m" in data else None
    provenance = data.get("provenance")
    names = provenance.get("pyzrl_labels") if isinstance(provenance, dict) else None
    edges = [_edge(cell, f"{ones}[{k}]", ONE) for k, cell in enumerate(_items(data[ones], ones))]
    for k, name in enumerate(kept_names(names, len(_items(data[twos], twos)))):
        edges.append(_edge(data[twos][k], f"{twos}[{k}]", name))
    if base is None and reading.base is None and size:
        base = int(ones != "e1")
        notes.append(f"{ones} and {twos} are read as counted from {base}; --base {1 - base} says otherwise")
    if unknown := [key for key in data if key not in {*_KNOWN_KEYS, ones, twos}]:
        notes.append(f"these keys are not known here, and are passed over: {', '.join(map(repr, unknown[:8]))}")
    grid = placed(edges, base, size, reading)
    if _whole(data.get("total", grid.total), "total") != grid.total:
        raise InputError(f"total is {data['total']}, but {ones} and {twos} hold {grid.total} edge(s)")
    criterion = data.get("criterion")
    return annotated(grid, *notes, criterion=None if criterion is None else str(criterion))


def _from_result(data: dict[str, Any]) -> Grid:
    """The grid in what `--format json` printed for search, value, count, table, verify or compare --separate."""
    key = "witness" if "witness" in data else "grid"
    if data[key] is None:
        raise InputError(f"this result holds no grid: its {key} is null")
    rows = [_items(row, f"a row of {key}") for row in _items(data[key], key)]
    if not all(isinstance(entry, str) for row in rows for entry in row):
        raise InputError(f"each entry of {key} must be text")
    grid = Grid(rows)
    for name, true in (("rows", grid.rows), ("columns", grid.columns), ("total", grid.total), ("lower", grid.total)):
        if _whole(data.get(name, true), name) != true:
            raise InputError(f"{name} is {data[name]}, but for its {key} that is {true}")
    rules = data.get("rules") if key == "witness" else None
    return annotated(grid, criterion=OURS.get(rules, rules) if isinstance(rules, str) and rules_of(rules) else None)


def _from_object(data: Any, reading: Reading) -> Drawn:
    if not isinstance(data, dict):
        raise InputError("a grid in JSON is one object with the keys m, n, and either e1 and e2 or E1 and E2")
    if "family" in data and "conclusion" in data and "witness" not in data:  # from `extend`, and not from `value`
        return Family(_items(row, "a row of family") for row in _items(data["family"], "family"))
    is_result = data.keys() & {"witness", "grid"} and not data.keys() & {"e1", "E1", "E_1"}
    return _from_result(data) if is_result else _from_lists(data, reading)


def read(text: str, reading: Reading) -> Drawn:
    try:
        data = json.loads(text, object_pairs_hook=_object)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    if isinstance(data, list) and data and all(isinstance(item, dict) for item in data):
        return pick_one([("an object", item) for item in data], lambda x: _from_object(x, reading), reading, "object")
    if isinstance(data, list) and data and all(isinstance(item, list) for item in data):
        return lists.read(data, reading)
    return _from_object(data, reading)


def write(grid: Grid, criterion: str | None) -> str:
    """Their form has no names, so ours are kept under `provenance` where the order does not give them."""
    edges = [[[r - 1, c - 1] for r, c in grid.cells_of(label)] for label in grid.labels]
    names = names_to_keep(grid)
    data = {
        "coordinate_system": "zero-based [row,column]",
        **({} if criterion is None else {"criterion": criterion}),
        "e1": [cells[0] for cells in edges[: grid.one_edges]],
        "e2": edges[grid.one_edges :],
        "m": grid.rows,
        "n": grid.columns,
        "provenance": {"pyzrl_labels": names} if names else {},
        "schema": 1,
        "total": grid.total,
    }
    return json.dumps(data) + "\n"
