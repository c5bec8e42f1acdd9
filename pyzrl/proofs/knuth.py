"""Minimal derivations from rule instances, by Knuth's generalisation of Dijkstra's algorithm.

See Knuth, "A generalization of Dijkstra's algorithm". Nothing here knows what the rules say. Two-edges
wait in a queue of their own: the cheapest is resolved next, its proof is frozen, and from then on it
costs only what a lemma costs. That can make other proofs cheaper, so a node may be improved again.
"""

from collections import defaultdict
from heapq import heappop, heappush

from pyzrl.engines.closure import Instance, Trace
from pyzrl.model.board import Board, Pair
from pyzrl.proofs.folding import folded
from pyzrl.proofs.steps import MEASURE, Forest, Step, bottom_up, lemma_key, step_key

__all__ = ["TraceForest"]


class TraceForest(Forest):
    """The best proofs that can be put together from the instances of a trace."""

    def __init__(self, board: Board, trace: Trace, measure: str) -> None:
        super().__init__(board, measure)
        self._trace = trace
        self._cells = board.rows * board.columns
        self._two_edge = {p * self._cells + q: label for label, (p, q) in board.halves.items()}
        self._atoms = {text: ~k for k, text in enumerate(trace.atoms)}
        self._best: dict[int, tuple[int, Instance]] = {}
        self._steps: dict[int, Step] = {}
        self._run()

    def _run(self) -> None:
        best, two_edge = self._best, self._two_edge
        rank = {node: k for k, node in enumerate(two_edge)}
        own = [step_key(cost) if name else 0 for name, cost in self._trace.rules]  # to name a rectangle is no step
        uses: dict[int, list[Instance]] = defaultdict(list)
        usable: dict[int, int] = {}  # what a node adds to a key as a premise
        queue: list[tuple[int, int]] = []
        waiting: list[tuple[int, bool, int, int]] = []

        def fire(instances: list[Instance]) -> None:
            for instance in instances:
                rule, premises, node = instance
                key = own[rule]
                for premise in premises:
                    if premise not in usable:
                        break
                    key += usable[premise]
                else:
                    old = best.get(node)
                    if old is not None and old <= (key, instance):
                        continue
                    if node not in two_edge:
                        best[node] = key, instance
                        if old is None or key < old[0]:
                            heappush(queue, (key, node))
                    elif node not in usable:
                        best[node] = key, instance
                        heappush(waiting, (key >> MEASURE, bool(premises), rank[node], node))

        for instance in self._trace.instances:
            for premise in instance[1]:
                uses[premise].append(instance)
        fire([instance for instance in self._trace.instances if not instance[1]])
        while queue or waiting:
            if queue and (not waiting or queue[0][0] >> MEASURE <= waiting[0][0]):
                key, node = heappop(queue)
                if key == best[node][0]:
                    usable[node] = key
                    fire(uses[node])
            elif (node := heappop(waiting)[3]) not in usable:
                self.resolutions[two_edge[node]] = self._build(node, {})
                usable[node] = lemma_key(best[node][0], self.measure)
                fire(uses[node])

    def _build(self, top: int, steps: dict[int, Step]) -> Step:
        def below(node: int) -> list[int]:
            return [premise for premise in self._best[node][1][1] if premise not in self._two_edge]

        for node in bottom_up(top, below, steps.__contains__):
            key, (rule, premises, _) = self._best[node]
            step = Step(
                self._trace.rules[rule][0],
                divmod(node, self._cells) if node >= 0 else self._trace.atoms[~node],
                key >> MEASURE,
                tuple(steps[premise] for premise in premises if premise not in self._two_edge),
                tuple(self._two_edge[premise] for premise in premises if premise in self._two_edge),
            )
            steps[node] = folded(self.board, step)
        return steps[top]

    def instance(self, node: int) -> Instance:
        """The last step of the best proof of a node."""
        return self._best[node][1]

    def settled(self, pair: Pair) -> bool:
        return pair[0] * self._cells + pair[1] in self._best

    def key(self, pair: Pair) -> int | None:
        found = self._best.get(pair[0] * self._cells + pair[1])
        return found[0] if found else None

    def step(self, pair: Pair) -> Step:
        return self._build(pair[0] * self._cells + pair[1], self._steps)

    def atom(self, text: str) -> Step | None:
        node = self._atoms.get(text)
        return self._build(node, self._steps) if node is not None and node in self._best else None
