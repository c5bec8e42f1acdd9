"""Is a grid reducible? The complete closure says no, a proved shorter sum says yes, and otherwise it is undecided."""

import json
from collections import defaultdict
from contextlib import suppress
from fractions import Fraction

from pyzrl import engines, rulesets
from pyzrl.checkers import grids
from pyzrl.checkers.reducible import check_reducible
from pyzrl.engines.closure import Closure, Detail
from pyzrl.engines.complete import beyond_signed
from pyzrl.model.board import Cell
from pyzrl.model.criteria import COMPLETE
from pyzrl.model.grid import Grid, board_of
from pyzrl.proofs.certificate import without_signs
from pyzrl.results.ranks import Coefficient, Rank, Square
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, Undecided
from pyzrl.squares.exact import Proof
from pyzrl.squares.gram import Edge
from pyzrl.squares.locating import MOST_EDGES, dependent_products, suspects
from pyzrl.squares.reducing import Reducer

__all__ = ["decide_rank", "reducible_lines"]

VERSION = 1
_BATCHES, _SHRINKING = 25, 4


def _is_forced(signed: Closure, clock: Clock, tried: list[str]) -> bool:
    """Whether the complete closure accepts the grid."""
    try:
        closure = beyond_signed(signed, rulesets.load(COMPLETE.name), clock)
    except Undecided as cause:
        tried.append(f"the complete closure is undecided: {cause}")
        return False
    tried += ["the form has a second Gram matrix, so no sound rules accept the grid"] * (not closure.admissible)
    return closure.admissible


def _shorter_sum(
    closure: Closure, signs: dict[tuple[Edge, Edge], int] | None, clock: Clock, tried: list[str]
) -> Proof | None:
    grid = grids.Grid(without_signs(closure.grid.written()))
    reducer = Reducer(grid, clock)
    if signs:
        edges = sorted({edge for pair in signs for edge in pair})
        if len(edges) <= MOST_EDGES:
            return reducer.reduce(edges, _BATCHES, _SHRINKING)
        number = {edge: k for k, edge in enumerate(edges)}
        relation = [[number[e], number[f], sign] for (e, f), sign in signs.items()]
        check_reducible(grid, proof := {"edges": [list(edge[0]) for edge in edges], "relation": relation})
        return proof
    tried.append("no dependent products were found: a shorter sum would have to split a two-edge")
    parts = suspects(closure, clock)
    for part in parts:
        if found := reducer.reduce(part, _BATCHES, _SHRINKING):
            return found
    tried.append(
        f"the numerics made {reducer.starts} starts on {len(parts)} part(s) of up to {max(map(len, parts))} edges"
        if parts
        else f"each unresolved two-edge is tied to over {MOST_EDGES} edges, too many for the numerics"
    )
    tried += ["it found what looks like a shorter sum, but no proof of it"] * reducer.unproved
    return None


def _squares(proof: Proof) -> tuple[tuple[Square, ...], float | None]:
    """The new squares, and how far their coefficients may be from true ones; None if they are exact."""
    root, values = proof.get("root", 0), [Fraction(1), *map(Fraction, proof.get("centre", ()))]
    squares, spread = [], Fraction(0)
    for square in proof.get("squares", ()):
        plain, surd, slack = (defaultdict[Cell, Fraction](Fraction) for _ in range(3))
        for (r, c), factor, unknown in square["terms"]:
            if root and unknown:
                surd[r, c] += Fraction(factor)
            else:
                plain[r, c] += Fraction(factor) * values[unknown]
            slack[r, c] += abs(Fraction(factor))
        spread = max(spread, *slack.values())
        weight = Coefficient(Fraction(square["weight"]), Fraction(square.get("weight_of_root", 0)), root)
        squares.append(Square(weight, tuple((at, Coefficient(plain[at], surd[at], root)) for at in slack)))
    return tuple(squares), float(spread * Fraction(proof["radius"])) if "radius" in proof else None


def decide_rank(grid: Grid, clock: Clock) -> tuple[Rank, Proof | None]:
    """The answer, and for a reducible grid the proof that the checker has accepted."""
    closure = engines.compute(grid, rulesets.load("signed"), "auto", Detail.RELATIONS, clock.limit())
    if closure.admissible:
        return Rank(grid, True, f"Irreducible: signed accepts the grid, so its form has SOS rank {grid.total}."), None
    tried = [f"signed leaves {len(closure.unresolved)} two-edge(s) unresolved and {closure.open_count} pair(s) open"]
    proof = None
    with suppress(TimeLimit):
        signs = dependent_products(closure, clock)
        if not signs and _is_forced(closure, clock, tried):
            conclusion = f"Irreducible: the complete closure accepts the grid, so its form has SOS rank {grid.total}."
            return Rank(grid, True, conclusion, "ties"), None
        proof = _shorter_sum(closure, signs, clock, tried)
    if proof is None:
        tried += ["the time was up"] * clock.expired()
        return Rank(grid, None, "Undecided: the grid may be reducible or irreducible.", tried=tuple(tried)), None
    board = board_of(grid)
    labels = [board.label[board.index(*cell)] for cell in proof["edges"]]
    squares, radius = _squares(proof)
    conclusion = f"Reducible: the form has SOS rank less than its total, {grid.total}."
    method = "signs" if "relation" in proof else "exact" if radius is None else "enclosure"
    replaced = tuple(label for label in grid.labels if label in labels)
    relation = tuple((labels[e], labels[f], sign) for e, f, sign in proof.get("relation", ()))
    return Rank(grid, False, conclusion, method, replaced, squares, radius, relation), proof


def reducible_lines(grid: Grid, proof: Proof) -> list[str]:
    header = {"format": "pyzrl-reducible", "version": VERSION, "claim": {"irreducible": False, "total": grid.total}}
    return [
        json.dumps(item, separators=(",", ":")) for item in (header | {"grid": without_signs(grid.written())}, proof)
    ]
