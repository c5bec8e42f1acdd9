"""A grid's certificate, for the checker in coq/Admissible.v."""

from collections.abc import Iterable
from math import comb

from pyzrl.checkers.classical import most_one_edges
from pyzrl.checkers.grids import Grid
from pyzrl.checkers.reading import Json, Reader
from pyzrl.formal import statements
from pyzrl.formal.data import Datum, data_file
from pyzrl.formal.limits import MOST_CELLS, MOST_EDGES, require_at_most
from pyzrl.formal.project import Translation

RULE_NUMBERS = {"line": 0, "hole": 1, "transfer": 2, "complementary": 3}


def require_small_grid(grid: Grid) -> None:
    require_at_most(MOST_CELLS, len(grid.entries), "cells in a grid")
    require_at_most(MOST_EDGES, grid.total, "edges in a grid")


def board_datum(grid: Grid) -> Datum:
    """For `read_board`. A one-edge is its own other half."""
    n = grid.columns
    mates = [0 if entry == "." else divmod(grid.other_half.get(p, p), n) for p, entry in enumerate(grid.entries)]
    return [mates[start : start + n] for start in range(0, len(mates), n)]


def steps_datum(steps: Iterable[Json]) -> list[tuple[int, int, int, int, int]]:
    """For `read_steps`."""
    found = []
    for step in steps:
        (r, c), (s, d) = step["cells"]
        found.append((RULE_NUMBERS[step["rule"]], r - 1, c - 1, s - 1, d - 1))
    return found


def grid_module(grid: Grid, steps: Iterable[Json]) -> str:
    """A file whose lemma `checked` is the hypothesis of `check_grid_sound`."""
    m, n = grid.rows, grid.columns
    claim = f"check_grid {m} {n} {len(grid.one_edges)} {grid.total} cells steps"
    data = {"cells": board_datum(grid), "steps": steps_datum(steps)}
    return data_file(f"A {m} x {n} grid, and the steps that settle its pairs.", ["Admissible"], data, claim)


def _why_not_limited(m: int, n: int, z: int) -> str | None:
    """For a grid that Python's checker calls limited, and the theorem does not."""
    most, source = most_one_edges(m, n)
    if z != most:
        return None
    if source is None:
        basis = f"Roman's bound z({m},{n}) <= {z}, which Coq's checker of grids does not have"
    else:
        basis = f"z({m},{n}) = {z}, an outside fact ({source})"
    return f"That this grid is limited rests on {basis}, so the theorem leaves it out."


def translate_grid(header: Json, reader: Reader) -> Translation:
    grid = Grid(header["grid"])
    m, n, z, total = grid.rows, grid.columns, len(grid.one_edges), grid.total
    remark = None
    if z not in (m + comb(n, 2), n + comb(m, 2)):
        statement, lemma = statements.has_rank(m, n, z, total), "witness_rank"
        remark = _why_not_limited(m, n, z)
    elif total < (m * n + z) // 2:
        statement, lemma = statements.attained(m, n, total), "witness_attained"
    else:
        statement, lemma = statements.both_numbers(m, n, total), "witness_is_largest"
    proof = f"by apply: ({lemma} (check_grid_sound GridData.checked))."
    modules = {"GridData": grid_module(grid, reader.objects)}
    return Translation(modules, statement, ("Admissible", "Claims"), proof, remark)
