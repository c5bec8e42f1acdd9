"""Both bounds on z_2A, or on another value with any C4-free one-edges. See "Any skeleton" in docs/certificates.md."""

from pyzrl.checkers.admissible import check_admissible
from pyzrl.checkers.exclusion import Skeleton, check_part, parts_of
from pyzrl.checkers.grids import Grid, read_rules
from pyzrl.checkers.reading import Json, Reader, Unreadable, is_integer, need
from pyzrl.checkers.skeletons import check_skeletons
from pyzrl.checkers.values import MOST_CELLS_SEARCHED


def fewest_one_edges(cells: int, total: int) -> int:
    """A grid with k one-edges has room for (cells - k) / 2 two-edges, so to reach the total it needs this many."""
    return max(0, 2 * total - cells)


def verify_any_skeleton(header: Json, reader: Reader) -> Json:
    rules = read_rules(header.get("rules"))
    claim = header.get("claim", {})
    need(isinstance(claim, dict) and set(claim) == {"rows", "columns", "lower", "upper"}, "the claim is malformed")
    need(all(map(is_integer, claim.values())), "the claim is malformed")
    second_order = "number" in header
    need(not second_order or (header["number"], rules) == ("z_2A", "signed"), "the only number is z_2A, under signed")
    lower, upper = claim["lower"], claim["upper"]

    # The lower bound. An admissible grid has no C4. Transposing changes nothing, so the file works with m >= n.
    m = max(claim["rows"], claim["columns"])
    n = min(claim["rows"], claim["columns"])
    witness = Grid(header.get("grid"))
    need((witness.rows, witness.columns, witness.total) == (m, n, lower), "the witness has another shape or total")
    check_admissible(witness, rules, reader.section())
    need(lower <= upper <= m * n, "the upper bound is below the lower one, or above the number of cells")

    # The upper bound. A grid with upper + 1 edges or more has one of these skeletons, and on none is it accepted.
    fewest = fewest_one_edges(m * n, upper + 1)
    skeletons = check_skeletons(m, n, fewest, reader)
    for rows in skeletons:
        if m * n > MOST_CELLS_SEARCHED:
            raise Unreadable(f"too large: an exclusion is checked on at most {MOST_CELLS_SEARCHED} cells")
        needed = upper + 1 - sum(map(len, rows))
        need(needed > 0, "a listed skeleton has more one-edges than the upper bound")
        reader.check_all(check_part, parts_of(Skeleton(rows, n, rules, needed, second_order), reader))
    need(next(reader.texts, None) is None, "the proof is complete, but the file goes on")

    name = f"z_2A({claim['rows']},{claim['columns']})"
    if not second_order:
        name = f"(largest total of a C4-free {m} x {n} grid under {rules})"
    statement = f"{name} = {lower}." if lower == upper else f"{lower} <= {name} <= {upper}."
    statement += f" The witness has the total {lower} and {len(witness.one_edges)} one-edges."
    statement += f" Every total from {upper + 1} on needs {fewest} one-edges or more, "
    if len(skeletons) == 0:
        statement += "and no C4-free grid has so many."
    else:
        statement += f"and is excluded on each of the {len(skeletons)} skeleton(s) with so many."
    return {
        "kind": "any-skeleton",
        "admissible": True,
        "lower": lower,
        "upper": upper,
        "rules": rules,
        "grid": header["grid"],
        "statement": statement,
        "outside_facts": [],
    }
