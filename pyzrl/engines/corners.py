"""The rectangles that a user's rule uses. In a trace each is an atom `rectangle(I,J,K,L)` that needs no premise."""

import re

from pyzrl.model.board import Cell

__all__ = ["RECTANGLE", "lines_of", "rectangle_atom", "rectangle_named"]

RECTANGLE = "rectangle("
_FOUR_CELLS = re.compile(r"[^(]+\(" + ",".join([r"\(([0-9]+),([0-9]+)\)"] * 4) + r"\)")
_FACT = re.compile(r"rectangle\(([0-9]+),([0-9]+),([0-9]+),([0-9]+)\)")


def rectangle_atom(first: Cell, second: Cell) -> str:
    """The rectangle with this diagonal."""
    (r, s), (c, d) = map(sorted, zip(first, second, strict=True))
    return f"{RECTANGLE}{r},{s},{c},{d})"


def rectangle_named(atom: str) -> str | None:
    """The rectangle whose fact the atom is, or whose four corners are its arguments, in any order.

    >>> rectangle_named("opp((2,1),(1,3),(1,1),(2,3))"), rectangle_named("opp((2,1),(1,3),(1,1),(2,2))")
    ('rectangle(1,2,1,3)', None)
    """
    if found := _FOUR_CELLS.fullmatch(atom):
        cells = {(int(found[k]), int(found[k + 1])) for k in (1, 3, 5, 7)}
        is_rectangle = len(cells) == 4 and len({r for r, _ in cells}) == len({c for _, c in cells}) == 2
        return rectangle_atom(min(cells), max(cells)) if is_rectangle else None
    return atom if _FACT.fullmatch(atom) else None


def lines_of(atom: str) -> tuple[tuple[int, int], tuple[int, int]] | None:
    """The two rows and the two columns, if the atom is a rectangle."""
    found = _FACT.fullmatch(atom)
    return ((int(found[1]), int(found[2])), (int(found[3]), int(found[4]))) if found else None
