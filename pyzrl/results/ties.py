"""A proof by ties, step by step. A pair is two cells in reading order, and stands for its defect."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from pyzrl.model.board import Cell

__all__ = ["CellPair", "Equation", "Link", "Move", "Terms", "TieStep", "Vector", "terms_json"]

CellPair = tuple[Cell, Cell]
#: A combination of the vectors of cells. The two halves of a two-edge have opposite coefficients.
Vector = tuple[tuple[int, Cell], ...]
#: A combination of defects. Pairs on a line are left out, since their defects are 0.
Terms = tuple[tuple[int, CellPair], ...]


def _pair_json(pair: CellPair) -> list[list[int]]:
    return list(map(list, pair))


def _vector_json(vector: Vector) -> list[list[Any]]:
    return [[coefficient, list(cell)] for coefficient, cell in vector]


def terms_json(terms: Terms) -> list[list[Any]]:
    return [[coefficient, _pair_json(pair)] for coefficient, pair in terms]


class Move(NamedTuple):
    """To `pair` by the other half of the resolved two-edge `lemma`, or else by a rectangle, which flips the sign."""

    pair: CellPair
    lemma: str = ""


class Link(NamedTuple):
    """The defect of `pair` is `sign` times the unknown number `unknown` of its step.

    The moves end at a line, a hole or an identity, or they are an odd closed walk; the sign is then 0. Or they end
    at the pair of a link `above`. The first pair with some unknown is `new`, and has no moves.
    """

    pair: CellPair
    moves: tuple[Move, ...]
    end: str
    sign: int = 0
    unknown: int = 0

    def to_json(self) -> dict[str, Any]:
        moves = [{"cells": _pair_json(move.pair), "lemma": move.lemma or None} for move in self.moves]
        value = {"sign": self.sign, "unknown": self.unknown or None}
        return {"cells": _pair_json(self.pair), "moves": moves, "end": self.end} | value


class Equation(NamedTuple):
    """The inner product of a zero vector with the vector of `cell`. It is the sum of the `terms`, and it is 0."""

    factor: Fraction
    vector: Vector
    cell: Cell
    terms: Terms

    def to_json(self) -> dict[str, Any]:
        product = {"vector": _vector_json(self.vector), "cell": list(self.cell)}
        return {"factor": str(self.factor)} | product | {"terms": terms_json(self.terms)}


class TieStep(NamedTuple):
    """The sum of the `terms` is 0: by the `links`, it equals the sum of the `equations` with their factors.

    In a tie that sum is the sum of the `squares`, each a weight times a squared length, so their vectors are 0.
    Any other step shows that the defect of one `pair` is 0. `resolves` names the two-edges that are then resolved.
    """

    squares: tuple[tuple[int, Vector], ...]
    pair: CellPair | None
    terms: Terms
    equations: tuple[Equation, ...]
    links: tuple[Link, ...]
    resolves: tuple[str, ...]
    #: The resolved two-edges that the links use.
    lemmas: tuple[str, ...]

    @property
    def rectangles(self) -> int:
        return sum(not move.lemma for link in self.links for move in link.moves)

    def to_json(self) -> dict[str, Any]:
        return {
            "tie": [{"weight": weight, "vector": _vector_json(vector)} for weight, vector in self.squares] or None,
            "cells": _pair_json(self.pair) if self.pair else None,
            "terms": terms_json(self.terms),
            "equations": [equation.to_json() for equation in self.equations],
            "links": [link.to_json() for link in self.links],
            "resolves": list(self.resolves),
            "lemmas": list(self.lemmas),
        }
