"""Find the atoms of a user's file that say "this pair has defect 0", whatever their predicate is called.

The file itself tells. An atom about two cells says so if, from it alone and at no cost, the file concludes that very
pair: as `settled`, `same` or the like, or as `identified` or `orthogonal` of their edges. No solver is asked, so a
derivation does not depend on what has been proved of the file. Whether a step holds is for `telling.py` to check.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

from pyzrl import engines
from pyzrl.engines.closure import Closure, Detail, Instance, Trace
from pyzrl.engines.corners import RECTANGLE, rectangle_atom
from pyzrl.formats.facts import STRING, quote
from pyzrl.model.board import Board, Pair
from pyzrl.model.grid import board_of
from pyzrl.rulesets import signed_rules

__all__ = ["with_meanings"]

_CELL = re.compile(r"\(([0-9]+),([0-9]+)\)")
_FOUR_NUMBERS = re.compile(r"[^(]+\(([0-9]+),([0-9]+),([0-9]+),([0-9]+)\)")


def with_meanings(closure: Closure) -> Closure:
    """The closure with one node of its trace for all the atoms that say the same of a pair."""
    trace, board = closure.trace, board_of(closure.grid)
    if trace is None or closure.rules.is_built_in:
        return closure
    size = len(board.label)
    node_of = {atom: p * size + q for atom, (p, q) in _pair_atoms(closure, trace)}
    instances: dict[Instance, None] = {}
    for rule, given, atom in trace.instances:
        claim, premises = node_of.get(atom, atom), tuple(node_of.get(x, x) for x in given)
        if claim not in premises:
            instances[rule, _less_own_rectangle(board, trace, claim, premises), claim] = None
    return closure._replace(trace=trace._replace(instances=list(instances)))


def _pair_in(board: Board, atom: str) -> Pair | None:
    """The two distinct occupied cells that an atom names, if it names no other."""
    flat = _FOUR_NUMBERS.fullmatch(atom)
    named = [flat.group(1, 2), flat.group(3, 4)] if flat else _CELL.findall(re.sub(STRING, "", atom))
    cells = [(int(r), int(c)) for r, c in named]
    if len(cells) != 2 or not all(0 < r <= board.rows and 0 < c <= board.columns for r, c in cells):
        return None
    p, q = sorted(board.index(*cell) for cell in cells)
    return (p, q) if p != q and board.label[p] and board.label[q] else None


def _pair_atoms(closure: Closure, trace: Trace) -> Iterator[tuple[int, Pair]]:
    """The node of each such atom, with its pair."""
    board = board_of(closure.grid)
    restated: dict[int, list[int]] = defaultdict(list)  # for each node, the atoms that give it alone and for free
    for rule, premises, claim in trace.instances:
        is_free = len(premises) == 1 and premises[0] < 0 and not trace.rules[rule][1]
        if is_free and not trace.atoms[~premises[0]].startswith(RECTANGLE):
            restated[claim].append(premises[0])
    seen: set[int] = set()

    def behind(top: int, fits: Callable[[Pair], bool]) -> Iterator[tuple[int, Pair]]:
        stack = list(restated.get(top, ()))
        while stack:
            atom = stack.pop()
            if atom not in seen and (pair := _pair_in(board, trace.atoms[~atom])) and fits(pair):
                seen.add(atom)
                stack += restated.get(atom, ())
                yield atom, pair

    for node in restated:
        if node >= 0:
            yield from behind(node, divmod(node, len(board.label)).__eq__)
    nodes = {atom: ~k for k, atom in enumerate(trace.atoms)}
    for label, halves in board.halves.items():
        if (identified := nodes.get(f"identified({quote(label)})")) is not None:
            yield identified, halves
            yield from behind(identified, halves.__eq__)
    stands_for_edges = _stands_for_edges(closure)
    for atom, node in nodes.items():
        if atom.startswith("orthogonal("):

            def fits(pair: Pair, atom: str = atom) -> bool:
                x, y = (quote(board.label[p]) for p in pair)
                return x != y and atom in (f"orthogonal({x},{y})", f"orthogonal({y},{x})") and stands_for_edges(pair)

            yield from behind(node, fits)


def _stands_for_edges(closure: Closure) -> Callable[[Pair], bool]:
    """Whether `orthogonal` of two edges speaks of these cells. It may mean the other half of an unresolved one."""
    board, unresolved = board_of(closure.grid), set(closure.unresolved)
    signed = cache(lambda: engines.compute(closure.grid, signed_rules(), detail=Detail.RELATIONS).settled)

    def stands(pair: Pair) -> bool:
        if unresolved.isdisjoint(board.label[p] for p in pair):
            return True
        settled = signed()
        return settled is not None and settled(pair)

    return stands


def _less_own_rectangle(board: Board, trace: Trace, claim: int, premises: tuple[int, ...]) -> tuple[int, ...]:
    """A step from a pair's companion, or from nothing but its rectangle, has the premises that ours have."""
    if claim < 0 or min(premises, default=0) >= 0:
        return premises
    size = len(board.label)
    pair = divmod(claim, size)
    if (other := board.companion(pair)) is None:
        return premises
    own = rectangle_atom(*map(board.cell, pair))
    rest = tuple(x for x in premises if x >= 0 or trace.atoms[~x] != own)
    has_hole = not all(board.label[p] for p in other)
    is_ground = not rest and (has_hole or all(board.partner[p] == q for p, q in (pair, other)))
    return rest if is_ground or rest == (other[0] * size + other[1],) else premises
