"""Minimal derivations for the native engine, by search in a graph of pairs that is never stored.

One question is answered by Dijkstra's algorithm outwards from its target, which meets a ground long before
it has seen the grid. The proofs are the same, step for step, as those read from clingo's instances.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from heapq import heapify, heappop, heappush
from math import comb

import numpy as np

from pyzrl.engines.closure import Closure
from pyzrl.engines.native import arrays
from pyzrl.model.board import Pair
from pyzrl.model.grid import board_of
from pyzrl.proofs import sweeps
from pyzrl.proofs.steps import MEASURE, MOST_KEPT, Forest, Step, lemma_key, step_key
from pyzrl.runtime.errors import Disagreement, TooLarge
from pyzrl.runtime.memory import memory_refusal
from pyzrl.runtime.progress import interruptible

__all__ = ["ImplicitForest"]

#: A rule, what it adds to the key, its premise or _GROUND, and its lemmas.
Move = tuple[str, int, Pair, tuple[str, ...]]
_GROUND = (-1, -1)
_FREE, _RECTANGLE = step_key(0), step_key(1)
_LARGEST_WORD = 1 << 40  # a lemma of this size could overflow the compiled sweep
_CHUNK = 1 << 10


class _Search:
    """The search for one two-edge's resolution, which goes on when another two-edge is resolved."""

    def __init__(self, start: Pair) -> None:
        self.cost = {start: 0}
        self.queue = [(0, start)]


class ImplicitForest(Forest):
    """The best proofs without the sign rules, for a closure that knows its settled pairs."""

    def __init__(self, closure: Closure, settled: Callable[[Pair], bool], measure: str) -> None:
        super().__init__(board_of(closure.grid), measure)
        self._settled = settled
        self._hole = "hole" in closure.rules.switched_on
        self._complementary = "complementary" in closure.rules.switched_on
        self._lemmas: dict[str, int] = {}
        self._keys: dict[Pair, int] = {_GROUND: 0}
        self._steps: dict[Pair, Step] = {}
        self._table: memoryview | None = None
        self._resolve_all([label for label, pair in self.board.halves.items() if settled(pair)])

    def _moves(self, pair: Pair) -> list[Move]:
        """The ways to prove a pair with the lemmas at hand, in the order of the rule file."""
        board, lemmas = self.board, self._lemmas
        other = board.companion(pair)
        if other is None:
            return [("line", _FREE, _GROUND, ())]
        first, second = board.label[other[0]], board.label[other[1]]
        moves: list[Move] = []
        if not (first and second):
            if self._hole:
                moves.append(("hole", _RECTANGLE, _GROUND, ()))
        elif first != second:
            moves.append(("transfer", _RECTANGLE, other, ()))
        elif first in lemmas:
            moves.append(("transfer", _RECTANGLE + lemmas[first], _GROUND, (first,)))
        moves += [("saturation", _FREE + lemmas[x], to, (x,)) for to, x in sorted(board.swaps(pair)) if x in lemmas]
        if self._complementary and first and first == second and board.partner[pair[0]] == pair[1]:
            moves.append(("complementary", _RECTANGLE, _GROUND, ()))
        return moves

    def steps_to(self, pair: Pair) -> Iterator[tuple[str, tuple[Pair, ...], tuple[str, ...]]]:
        return ((rule, () if to == _GROUND else (to,), lemmas) for rule, _, to, lemmas in self._moves(pair))

    def _resolve_all(self, labels: list[str]) -> None:
        """Run all the searches side by side, always the one with the least cost; the first to end is next."""
        board = self.board
        searches = [_Search(board.halves[label]) for label in labels]
        watching: dict[str, set[tuple[int, Pair]]] = defaultdict(set)  # who would gain from a resolution
        turns = [(0, True, k) for k in range(len(labels))]
        for k, label in enumerate(labels):  # at equal cost, those that need no premise come first
            moves = self._moves(board.halves[label])
            turns += [(key >> MEASURE, False, k) for _, key, to, _ in moves if to == _GROUND]
        heapify(turns)

        def expand(k: int, pair: Pair) -> None:
            search = searches[k]
            for _, key, to, _ in self._moves(pair):
                cost = search.cost[pair] + (key >> MEASURE)
                if cost < search.cost.get(to, cost + 1):
                    search.cost[to] = cost
                    heappush(search.queue, (cost, to))
            if search.queue:
                heappush(turns, (search.queue[0][0], True, k))

        while turns and len(self._lemmas) < len(labels):
            cost, has_premise, k = heappop(turns)
            queue, label = searches[k].queue, labels[k]
            if label in self._lemmas or (has_premise and (not queue or queue[0][0] != cost)):
                continue
            if has_premise and (pair := heappop(queue)[1]) != _GROUND:
                for p in (*pair, *(board.companion(pair) or ())):
                    if board.partner[p] >= 0 and board.label[p] not in self._lemmas:
                        watching[board.label[p]].add((k, pair))
                expand(k, pair)
                continue
            keys = self._around(board.halves[label])
            self.resolutions[label] = self._build(board.halves[label], keys.get, {})
            self._lemmas[label] = lemma_key(keys[board.halves[label]], self.measure)
            for other, pair in watching.pop(label, ()):
                if labels[other] not in self._lemmas:
                    expand(other, pair)
        if len(self._lemmas) < len(labels):
            raise Disagreement("the closure resolves a two-edge for which no derivation is found")

    def _around(self, target: Pair) -> dict[Pair, int]:
        """The keys of all the pairs that lie on a best proof of the target."""
        distance, queue = {target: 0}, [(0, target)]
        done: list[tuple[Pair, list[Move]]] = []
        while queue and queue[0][1] != _GROUND:
            so_far, pair = heappop(queue)
            if so_far == distance[pair]:
                done.append((pair, moves := self._moves(pair)))
                for _, key, to, _ in moves:
                    if to not in distance or so_far + key < distance[to]:
                        distance[to] = so_far + key
                        heappush(queue, (so_far + key, to))
        if not queue:
            raise Disagreement("the closure settles a pair for which no derivation is found")
        keys = {_GROUND: 0}
        for pair, moves in reversed(done):
            rest = distance[_GROUND] - distance[pair]
            if any(keys.get(to) == rest - key for _, key, to, _ in moves):
                keys[pair] = rest
        return keys

    def _build(self, pair: Pair, key_of: Callable[[Pair], int | None], steps: dict[Pair, Step]) -> Step:
        top, chain = pair, []
        while pair != _GROUND and pair not in steps:
            key = key_of(pair) or 0
            for move in self._moves(pair):
                if key_of(move[2]) == key - move[1]:
                    break
            else:
                raise Disagreement("the length of a derivation does not match its steps")
            chain.append((pair, key, move))
            pair = move[2]
        for pair, key, (rule, _, to, lemmas) in reversed(chain):
            steps[pair] = Step(rule, pair, key >> MEASURE, () if to == _GROUND else (steps[to],), lemmas)
        return steps[top]

    def settled(self, pair: Pair) -> bool:
        return self._settled(pair)

    def key(self, pair: Pair) -> int | None:
        if self._table is not None and pair != _GROUND:
            at = pair[1] * (pair[1] - 1) + 2 * pair[0]
            return None if self._table[at] < 0 else self._table[at] << MEASURE | self._table[at + 1]
        if pair not in self._keys and self._settled(pair):
            self._keys |= self._around(pair)
        return self._keys.get(pair)

    def step(self, pair: Pair) -> Step:
        if len(self._steps) > MOST_KEPT:
            self._steps.clear()
        self.key(pair)
        return self._build(pair, self._keys.get if self._table is None else self.key, self._steps)

    def expect_all(self) -> None:
        board = self.board
        if self._table is not None or max(self._lemmas.values(), default=0) >> MEASURE >= _LARGEST_WORD:
            return
        self._require_memory("all the derivations", 40 * comb(len(board.label), 2))
        words = [divmod(self._lemmas[x], 1 << MEASURE) if x in self._lemmas else (-1, -1) for x in board.label]
        keys = interruptible(
            lambda: sweeps.all_keys(board.columns, *arrays(board), np.array(words, np.int64), self._hole)
        )
        self._table = keys.ravel().data

    def remaining_lines(
        self, written: list[Pair], start: Callable[[str, int], str], end: Callable[[int], str]
    ) -> Iterator[list[str]]:
        board = self.board
        self._require_memory("a certificate", 14 * comb(len(board.edges), 2) + 2 * comb(len(board.label), 2))
        number = {label: k for k, label in enumerate(board.edges)}
        edge = np.array([number.get(label, -1) for label in board.label], np.int64)
        pairs = np.array(written, np.int64).reshape(-1, 2)
        steps = interruptible(lambda: sweeps.remaining_steps(board.columns, arrays(board)[0], edge, pairs, self._hole))
        cells = range(len(board.label))
        starts = np.array([[start(rule, p) for p in cells] for rule in sweeps.RULES], np.object_)
        ends = np.array([end(q) for q in cells], np.object_)
        for at in range(0, len(steps), _CHUNK):
            rules, first, second = steps[at : at + _CHUNK].T
            yield (starts[rules, first] + ends[second]).tolist()

    def _require_memory(self, what: str, needed: int) -> None:
        if cause := memory_refusal(needed):
            raise TooLarge(f"this grid is too large for {what}: {cause}; `check` and a single `derive` would do")
