"""Both bounds on z_2A, or on another value with any C4-free one-edges.

See "Any skeleton" in docs/reference/certificates.md.
"""

from pyzrl.checkers.reading import Json, Reader, need
from pyzrl.checkers.skeletons import check_skeletons
from pyzrl.checkers.values import check_exclusions, check_witness


def fewest_one_edges(cells: int, total: int) -> int:
    """A grid with k one-edges has room for (cells - k) / 2 two-edges, so to reach the total it needs this many."""
    return max(0, 2 * total - cells)


def verify_any_skeleton(header: Json, reader: Reader) -> Json:
    # The lower bound. An admissible grid has no C4.
    witness = check_witness(header, reader, "z_2A")
    m, n, rules, claim = witness.rows, witness.columns, header["rules"], header["claim"]
    lower, upper = claim["lower"], claim["upper"]
    need(lower <= upper <= m * n, "the upper bound is below the lower one, or above the number of cells")

    # The upper bound. A grid with upper + 1 edges or more has one of these skeletons, and on none is it accepted.
    fewest = fewest_one_edges(m * n, upper + 1)
    skeletons = check_skeletons(m, n, fewest, reader)
    check_exclusions(header, reader, skeletons, m, n)

    name = f"z_2A({claim['rows']},{claim['columns']})"
    if "number" not in header:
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
