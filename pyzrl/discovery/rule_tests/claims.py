"""The statements about a sum of squares that a rule set makes on one grid."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from pyzrl.discovery.rule_tests.readings import Reading
from pyzrl.formats.facts import quote
from pyzrl.model.board import Board, Pair, ordered
from pyzrl.model.grid import board_of

__all__ = ["Claim", "claims_in", "unmet_condition"]


class Claim(NamedTuple):
    """What the rules derive. It is true only if one of the `pairs` has defect 0; without any, it is never true."""

    statement: str
    pairs: tuple[Pair, ...]
    atoms: tuple[str, ...] = ()  # the ways to write it, unless it is just that its pair has defect 0
    is_verdict: bool = False


def _at(board: Board, p: int) -> str:
    return "({},{})".format(*board.cell(p))


def _of_pair(board: Board, pair: Pair) -> str:
    p, q = (_at(board, p) for p in pair)
    if board.partner[pair[0]] == pair[1]:
        return f"the halves {p} and {q} of {board.label[pair[0]]} are identified"
    return f"the cells {p} and {q} are orthogonal"


def claims_in(reading: Reading) -> Iterator[Claim]:
    board = board_of(reading.grid)
    for name, pairs, relation in (("same", reading.same, "identified"), ("perp", reading.perp, "orthogonal")):
        for p, q in sorted(pairs):
            if (board.label[p] == board.label[q]) != (name == "same"):
                a, b = _at(board, p), _at(board, q)
                statement = f"the cells {a} of {board.label[p]} and {b} of {board.label[q]} are {relation}"
                yield Claim(statement, (), (f"{name}({a},{b})", f"{name}({b},{a})"))
    settled = reading.settled
    yield from (Claim(_of_pair(board, pair), (pair,)) for pair in sorted(settled))
    for x in sorted(reading.identified & board.halves.keys()):
        if (pair := board.halves[x]) not in settled:
            yield Claim(_of_pair(board, pair), (pair,), (f"identified({quote(x)})",))
    for x, y in sorted(reading.orthogonal):
        # Two edges count as orthogonal as soon as a cell of the one is orthogonal to a cell of the other.
        cells = () if x == y else tuple(ordered(p, q) for p, q in product(board.edges[x], board.edges[y]))
        if settled.isdisjoint(cells):
            yield Claim(f"the edges {x} and {y} are orthogonal", cells, (f"orthogonal({quote(x)},{quote(y)})",))
    if reading.accepted:
        others = combinations((p for p, label in enumerate(board.label) if label), 2)
        for pair in (*board.halves.values(), *others):
            yield Claim(f"the grid is admissible, and so that {_of_pair(board, pair)}", (pair,), is_verdict=True)


def unmet_condition(reading: Reading) -> str | None:
    """For a grid that is accepted: what the rules have not derived, of its edges or of their cells."""
    board, settled = board_of(reading.grid), reading.settled
    for x, halves in board.halves.items():
        if x not in reading.identified and halves not in settled:
            return f"the grid is admissible, although they do not resolve {x}"
    for x, y in combinations(board.edges, 2):
        cells = (ordered(p, q) for p, q in product(board.edges[x], board.edges[y]))
        if reading.orthogonal.isdisjoint([(x, y), (y, x)]) and settled.isdisjoint(cells):
            return f"the grid is admissible, although they leave the pair [{x}, {y}] open"
    return None
