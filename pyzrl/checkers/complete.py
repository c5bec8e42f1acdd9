"""A proof that all pairs of a grid are forced, or that some are not. See docs/reference/certificates.md."""

from collections.abc import Iterable

from pyzrl.checkers.admissible import Proof, what_admissible_proves
from pyzrl.checkers.grids import Grid, read_claim
from pyzrl.checkers.not_forced import check_direction, read_direction
from pyzrl.checkers.reading import Json, Reader, need
from pyzrl.checkers.ties import Defects, LinearWork


def check_forced(grid: Grid, steps: Iterable[Json]) -> None:
    """Replay steps of signed, and then ties. If this returns, the form has only one Gram matrix."""
    proof = Proof(grid, "signed")
    defects = Defects(grid, proof.is_settled, LinearWork())
    has_ties = False
    for step in steps:
        if step.get("rule") == "tie":
            has_ties = True
            defects.apply_tie(step.get("terms"))
        else:
            need(not has_ties, "only ties may follow a tie")
            proof.apply(step.get("rule", ""), grid.read_pair(step.get("cells")), step.get("walk"))
    defects.check_all_forced()
    need(not grid.has_c4(), "the one-edges hold a C4")


def verify_complete(header: Json, reader: Reader) -> Json:
    grid = Grid(header.get("grid"))
    need(header.get("rules") == "complete", "the rule set is unknown")
    admissible = read_claim(grid, header)
    if admissible:
        check_forced(grid, reader.objects)
        statement, outside_facts = what_admissible_proves(grid, "complete")
    else:
        direction = read_direction(grid, reader.objects)
        check_direction(grid, direction, LinearWork())
        statement = f"This {grid.rows} x {grid.columns} grid is not admissible under complete: its form has a second"
        statement += f" Gram matrix, in which {len(direction)} pairs of cells have a defect."
        statement += " That does not show it to be reducible."
        outside_facts = []
    return {
        "kind": "grid",
        "admissible": admissible,
        "irreducible": True if admissible else None,
        "rules": "complete",
        "grid": header["grid"],
        "statement": statement,
        "outside_facts": outside_facts,
    }
