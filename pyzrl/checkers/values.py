"""A proof of both bounds on a Zarankiewicz number. See "Values" in docs/reference/certificates.md."""

from pyzrl.checkers.admissible import check_admissible
from pyzrl.checkers.exclusion import Skeleton, check_part, parts_of
from pyzrl.checkers.grids import Grid
from pyzrl.checkers.parts import read_parts
from pyzrl.checkers.reading import Json, Reader, Unreadable, is_integer, need
from pyzrl.checkers.rules import number_name, read_rules, whole_set
from pyzrl.checkers.skeletons import Rows, check_skeletons

MOST_CELLS_SEARCHED = 200


def check_witness(header: Json, reader: Reader, other_number: str = "z_2") -> Grid:
    """The form of the first line, and the lower bound."""
    rules = read_rules(header.get("rules"))
    claim = header.get("claim", {})
    need(isinstance(claim, dict) and set(claim) == {"rows", "columns", "lower", "upper"}, "the claim is malformed")
    need(all(map(is_integer, claim.values())), "the claim is malformed")
    if "number" in header:
        is_allowed = (header["number"], rules) == (other_number, "signed")
        need(is_allowed, f"the only other number is {other_number}, under signed")

    # Transposing a grid changes nothing, so the file works with m >= n.
    m = max(claim["rows"], claim["columns"])
    n = min(claim["rows"], claim["columns"])
    witness = Grid(header.get("grid"))
    size = (witness.rows, witness.columns, witness.total)
    need(size == (m, n, claim["lower"]), "the witness has another shape or total")
    check_admissible(witness, rules, reader.section())
    return witness


def check_exclusions(header: Json, reader: Reader, skeletons: list[Rows], m: int, n: int) -> None:
    """The upper bound: on no skeleton does an accepted grid have upper + 1 edges or more. The file ends with that."""
    second_order = "number" in header
    need(second_order or header["version"] == 1, "only a proof for z_2 or z_2A has reducible parts")
    parts = read_parts(reader) if header["version"] == 2 else {}
    for rows in skeletons:
        if m * n > MOST_CELLS_SEARCHED:
            raise Unreadable(f"too large: an exclusion is checked on at most {MOST_CELLS_SEARCHED} cells")
        needed = header["claim"]["upper"] + 1 - sum(map(len, rows))
        need(needed > 0, "a listed skeleton has more one-edges than the upper bound")
        skeleton = Skeleton(rows, n, whole_set(header["rules"]), needed, second_order)
        skeleton.parts = parts
        reader.check_all(check_part, parts_of(skeleton, reader))
    need(next(reader.texts, None) is None, "the proof is complete, but the file goes on")


def verify_value(header: Json, reader: Reader) -> Json:
    witness = check_witness(header, reader)
    m, n = witness.rows, witness.columns
    lower, upper = witness.total, header["claim"]["upper"]

    # No C4-free grid has more one-edges than the witness. So it is limited, and z(m,n) is known.
    z = len(witness.one_edges)
    cell_bound = (m * n + z) // 2
    need(lower <= upper <= cell_bound, "the upper bound is below the lower one, or above the cell bound")
    skeletons = check_skeletons(m, n, z if upper < cell_bound else z + 1, reader)
    for rows in skeletons:
        need(sum(map(len, rows)) == z and upper < cell_bound, "a listed skeleton has more one-edges than the witness")
    check_exclusions(header, reader, skeletons, m, n)

    reason = f"the cell bound is {upper}"
    if upper < cell_bound:
        reason = f"every total from {upper + 1} on is excluded, on each of {len(skeletons)} skeleton(s)"
    return value_proved(header, witness, reason, [])


def value_proved(header: Json, witness: Grid, reason: str, outside_facts: list[str]) -> Json:
    """What to say once both bounds are checked. `reason` is that of the upper one."""
    claim, rules = header["claim"], header["rules"]
    lower, upper = claim["lower"], claim["upper"]
    shape = f"({claim['rows']},{claim['columns']})"
    name = ("z_2" if "number" in header else number_name(rules)) + shape
    if rules not in ("rw3plus", "signed"):  # these define z_RL and z_SL; fewer rules may accept less
        name = f"(largest total of a limited {witness.rows} x {witness.columns} grid under {rules})"
    statement = f"{name} = {lower}." if lower == upper else f"{lower} <= {name} <= {upper}."
    statement += f" The witness has the total {lower} and z{shape} = {len(witness.one_edges)} one-edges; {reason}."
    return {
        "kind": "value",
        "admissible": True,
        "lower": lower,
        "upper": upper,
        "rules": rules,
        "grid": header["grid"],
        "statement": statement,
        "outside_facts": outside_facts,
    }
