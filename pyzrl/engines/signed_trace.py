"""The rule instances of signed.lp, listed without clingo, for grids on which the sign rules are needed."""

from collections.abc import Callable
from itertools import combinations

from pyzrl.engines.closure import Instance, Trace
from pyzrl.model.board import Board, Pair
from pyzrl.runtime.errors import TooLarge

__all__ = ["signed_trace"]

MOST_INSTANCES = 10_000_000
_RULES = [("line", 0), ("hole", 1), ("transfer", 1), ("saturation", 0), ("complementary", 1)]
_RULES += [("walk", 0), ("odd", 0), ("opposed", 0)]
_LINE, _HOLE, _TRANSFER, _SATURATION, _COMPLEMENTARY, _WALK, _ODD, _OPPOSED = range(len(_RULES))


def signed_trace(
    board: Board, plain: Callable[[Pair], bool], settled: Callable[[Pair], bool], rules: frozenset[str]
) -> Trace:
    """`settled` is the closure under the rules that are on, and `plain` the closure without the sign rules."""
    cells = len(board.label)
    instances: list[Instance] = []
    atoms: dict[str, int] = {}
    arcs: dict[Pair, list[tuple[Pair, int, int]]] = {}

    def require_room(count: int) -> None:
        if count > MOST_INSTANCES:
            raise TooLarge(f"derivations by the sign rules are limited to {MOST_INSTANCES:,} rule instances")

    def node(pair: Pair) -> int:
        return pair[0] * cells + pair[1]

    def atom(text: str) -> int:
        return atoms.setdefault(text, ~len(atoms))

    def arc(start: Pair, end: Pair, rule: int, premises: tuple[int, ...]) -> None:
        flips, numbers = int(rule == _TRANSFER), [k for p in (*start, *end) for k in board.cell(p)]
        made = atom("arc((({},{}),({},{})),(({},{}),({},{})),{})".format(*numbers, flips))
        instances.extend([(rule, premises, made), (_WALK, (node(end), made), node(start))])
        arcs.setdefault(start, []).append((end, flips, made))

    require_room(cells * cells)
    for pair in filter(settled, combinations([p for p in range(cells) if board.label[p]], 2)):
        other = board.companion(pair)
        swaps = [(to, board.halves[label]) for to, label in board.swaps(pair)]
        if other is None:
            instances.append((_LINE, (), node(pair)))
        elif plain(pair):
            full = board.label[other[0]] and board.label[other[1]]
            instances.append((_TRANSFER, (node(other),), node(pair)) if full else (_HOLE, (), node(pair)))
            instances += [(_SATURATION, (node(to), node(edge)), node(pair)) for to, edge in swaps if plain(edge)]
            if all(board.partner[p] == q for p, q in (pair, other)):
                instances.append((_COMPLEMENTARY, (), node(pair)))
        else:
            if board.label[other[0]] and board.label[other[1]]:
                arc(pair, other, _TRANSFER, ())
            for to, edge in swaps:
                if settled(edge):
                    arc(pair, to, _SATURATION, (node(edge),))

    for start in arcs:
        walks: dict[tuple[Pair, int], int] = {}
        queue: list[tuple[Pair, int, tuple[int, ...]]] = [(start, 0, ())]
        for at, parity, so_far in queue:
            for to, flips, made in arcs.get(at, ()):
                end = to, parity ^ flips
                if end not in walks:
                    walks[end] = atom(f"walk({node(start)},{node(to)},{end[1]})")
                    queue.append((*end, (walks[end],)))
                instances.append((_WALK, (*so_far, made), walks[end]))
        for (to, parity), walk in walks.items():
            if parity and (to == start or all(board.partner[p] == q for p, q in (start, to))):
                instances.append((_ODD if to == start else _OPPOSED, (walk,), node(start)))
        require_room(len(instances))
    is_on = [name == "walk" or name in rules for name, _ in _RULES]
    return Trace(_RULES, [instance for instance in instances if is_on[instance[0]]], list(atoms))
