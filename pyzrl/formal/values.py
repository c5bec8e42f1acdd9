"""A value's certificate, for the checkers in coq/Values.v and coq/Skeletons.v."""

from collections.abc import Iterable
from math import comb

from pyzrl.checkers.grids import Grid
from pyzrl.checkers.reading import Json, Reader
from pyzrl.checkers.rules import whole_set
from pyzrl.formal import statements
from pyzrl.formal.data import Datum, data_file
from pyzrl.formal.exclusion import Proof, exclusion_modules, read_proof
from pyzrl.formal.grids import grid_module
from pyzrl.formal.project import Translation
from pyzrl.runtime.errors import InputError


def require_covered_value(header: Json) -> None:
    """Refuse from the first line what is about another number than z_RL. Python's checker judges a malformed one."""
    if header.get("number") == "z_2":
        raise InputError(
            "Coq's checkers do not cover a certificate for z_2, which rests on `signed` and on reducibility; "
            "at the cell bound the certificate for z_RL gives z_2 too"
        )
    claim = header.get("claim")
    if whole_set(str(header.get("rules"))) == "rw3" and isinstance(claim, dict) and isinstance(claim.get("upper"), int):
        grid = Grid(header.get("grid"))
        if claim["upper"] < _cell_bound(grid):
            raise InputError("Coq's checkers do not cover an exclusion under rw3; z_RL is defined by rw3plus")


def _cell_bound(grid: Grid) -> int:
    return (len(grid.entries) + len(grid.one_edges)) // 2


def _witness_module(table: list[list[str]], steps: Iterable[Json], transposed: bool) -> str:
    if transposed:
        table = [list(column) for column in zip(*table, strict=True)]
        steps = (step | {"cells": [cell[::-1] for cell in step["cells"]]} for step in steps)
    return grid_module(Grid(table), steps)


def _classes(level: Json) -> Datum:
    return [[sorted(set(row)) for row in rows] for rows in level["classes"]]


def _moves(level: Json) -> Datum:
    """Coq's checker takes the inverse permutations."""
    return [[k, sorted(range(len(permutation)), key=permutation.__getitem__)] for k, permutation in level["moves"]]


def _skeleton_module(m: int, n: int, z: int, least: int, levels: list[Json]) -> str:
    data: dict[str, Datum] = {
        "levels": [[_classes(level), _moves(level)] for level in levels],
        "skeletons": _classes(levels[-1]) if len(levels) == m else [],
    }
    comment = f"The list of the C4-free {m} x {n} grids with {least} one-edges or more."
    return data_file(comment, ["Values"], data, f"check_most {m} {n} {z} {least} levels skeletons")


def _bounds(rows: int, columns: int, lower: int, upper: int) -> str:
    if lower == upper:
        return f"z_RL_is {rows} {columns} {lower}"
    return (
        f"(exists G : grid {rows} {columns}, limited G /\\ admissible G /\\ total_edges G = {lower}) /\\\n"
        f"  (forall G : grid {rows} {columns}, limited G -> admissible G -> total_edges G <= {upper})"
    )


def translate_value(header: Json, reader: Reader) -> Translation:
    """The file works with m >= n. For a wide claim Python transposes the witness, and Coq the upper bounds."""
    require_covered_value(header)
    rows, columns, lower, upper = (header["claim"][key] for key in ("rows", "columns", "lower", "upper"))
    grid = Grid(header["grid"])
    m, n, z = grid.rows, grid.columns, len(grid.one_edges)
    is_wide, is_excluded = rows < columns, upper < _cell_bound(grid)

    modules = {"GridData": _witness_module(header["grid"], reader.section(), is_wide)}
    tactics = ["pose proof (check_grid_sound GridData.checked) as attained."]
    levels: list[Json] = []
    proofs: list[Proof] = []
    for line in reader.objects:
        if "symmetries" in line:
            proofs.append(read_proof(line, reader.objects))
        else:
            levels.append(line)

    if is_excluded or z != m + comb(n, 2):
        modules["SkeletonData"] = _skeleton_module(m, n, z, z if is_excluded else z + 1, levels)
        tactics.append("pose proof (check_most_sound SkeletonData.checked) as most.")
    else:
        tactics.append(f"pose proof (@tall_or_wide_at_most {m} {n} {z} isT) as most.")
    if is_wide:
        tactics.append("apply z_at_most_turned in most.")

    statement = _bounds(rows, columns, lower, upper)
    if is_excluded:
        parts, solving = exclusion_modules(m, n, m * n + z - 2 * (upper + 1), proofs)
        modules |= parts
        tactics += [solving, "pose proof (solved_excluded (check_most_lists SkeletonData.checked) solved) as many."]
        if is_wide:
            tactics.append("apply excluded_transposed in many.")
        tactics.append(f"exact (value_by_exclusion (upper := {upper}) attained most many isT).")
    elif lower < upper:
        tactics.append(f"exact (value_by_cells (upper := {upper}) attained most isT).")
    else:
        statement = statements.both_numbers(rows, columns, lower)
        tactics.append("exact (witness_at_cell_bound attained most erefl).")
    imports = ("Bounds", "Admissible", "Claims", "Exclusion", "Values")
    return Translation(modules, statement, imports, "\n".join(tactics))
