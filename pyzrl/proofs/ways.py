"""Every way to derive a statement, asked for from the claim outwards, whichever engine made the closure.

A `Forest` keeps the one best proof. The fewest rectangles and the alternatives need all the others too.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from pyzrl.engines.closure import Trace
from pyzrl.formats.facts import quote
from pyzrl.model.board import Pair, ordered
from pyzrl.model.labels import Subject
from pyzrl.proofs.knuth import TraceForest
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.steps import Step, bottom_up, step_key
from pyzrl.proofs.walks import arc_start

__all__ = ["Charge", "Way", "Ways", "cheapest"]

_ON_RECTANGLES = {"hole": 1, "transfer": 1, "complementary": 1}


class Charge(NamedTuple):
    """What a step pays for: a rectangle (two rows, two columns), or else that very use of a user's `rule`."""

    rule: str
    place: tuple[int, ...]
    cost: int


class Way(NamedTuple):
    """One instance of a rule. Its nodes are numbered as in a `Trace`."""

    claim: int
    cost: int
    rule: str
    premises: tuple[int, ...]


def cheapest(ways: Iterable[Way]) -> dict[int, tuple[int, Way]]:
    """The key and the last step of the best proof of all that follows, premises first. Every use is paid for."""
    best: dict[int, tuple[int, Way]] = {}
    uses: dict[int, list[Way]] = defaultdict(list)
    queue = []
    for way in ways:
        for premise in set(way.premises):
            uses[premise].append(way)
        if not way.premises:
            queue.append((step_key(way.cost), way))
    heapify(queue)
    while queue:
        key, way = heappop(queue)
        if way.claim in best:
            continue
        best[way.claim] = key, way
        for use in uses[way.claim]:
            if use.claim not in best and all(premise in best for premise in use.premises):
                heappush(queue, (step_key(use.cost) + sum(best[premise][0] for premise in use.premises), use))
    return best


class Ways:
    """The rule instances behind a prover: those of its trace, or else made from the grid as they are asked for."""

    def __init__(self, prover: Prover) -> None:
        self._forest, self._board = prover.forest, prover.board
        self._cells = len(self._board.label)
        self._trace = trace = prover.closure.trace
        self.atoms = trace.atoms if trace else []
        self._atom_nodes = {text: ~k for k, text in enumerate(self.atoms)}
        #: The label of each two-edge, by the node that says that it is resolved.
        self.two_edges = {self.node(pair): label for label, pair in self._board.halves.items()}
        self._ways: dict[int, list[Way]] = {}
        self._charges: dict[Way, Charge] = {}
        self._traced: dict[int, list[Way]] = defaultdict(list)
        if trace:
            for rule, premises, claim in trace.instances:
                name, cost = trace.rules[rule]
                self._traced[claim].append(Way(claim, cost, name, premises))

    def node(self, pair: Pair) -> int:
        return pair[0] * self._cells + pair[1]

    def statement(self, node: int) -> Pair | str:
        """The pair or the atom that a node stands for."""
        return divmod(node, self._cells) if node >= 0 else self.atoms[~node]

    def resolving(self, label: str) -> list[int]:
        """The node that resolves a two-edge, if there is one."""
        if label in self._forest.resolutions:
            return [self.node(self._board.halves[label])]
        return self._derived(f"identified({quote(label)})")

    def joining(self, first: Subject, second: Subject) -> list[int]:
        """The nodes of which any one makes two subjects orthogonal."""
        pairs = sorted(ordered(p, q) for p in first.cells for q in second.cells)
        x, y = quote(first.label), quote(second.label)
        settled = [self.node(pair) for pair in pairs if self._forest.settled(pair)]
        return settled or self._derived(f"orthogonal({x},{y})", f"orthogonal({y},{x})")

    def _derived(self, *atoms: str) -> list[int]:
        return [self._atom_nodes[atom] for atom in atoms if self._forest.atom(atom)]

    def to(self, node: int) -> list[Way]:
        """The ways to a node, in an order that no engine changes. One that needs nothing at all stands alone."""
        if node not in self._ways:
            ways = sorted({way for way in self._instances(node) if node not in way.premises})
            self._ways[node] = [way for way in ways if not (way.cost or way.premises)][:1] or ways
        return self._ways[node]

    def _instances(self, node: int) -> Iterable[Way]:
        if self._trace:
            return self._traced[node]
        pair = divmod(node, self._cells)
        return (self._way(rule, pair, premises, lemmas) for rule, premises, lemmas in self._forest.steps_to(pair))

    def _way(self, rule: str, pair: Pair, premises: Iterable[Pair], lemmas: Iterable[str]) -> Way:
        needed = (*premises, *(self._board.halves[label] for label in lemmas))
        return Way(self.node(pair), _ON_RECTANGLES.get(rule, 0), rule, tuple(map(self.node, needed)))

    def charge(self, way: Way) -> Charge:
        """What a way with a cost pays for. Both diagonals of a rectangle pay for the same thing."""
        if way not in self._charges:
            claim = self.statement(way.claim)
            pair = arc_start(self._board, claim) if isinstance(claim, str) else claim
            if way.rule in _ON_RECTANGLES and pair and self._board.companion(pair):
                (r, c), (s, d) = map(self._board.cell, pair)
                self._charges[way] = Charge("", (r, s, *ordered(c, d)), way.cost)
            else:
                self._charges[way] = Charge(way.rule, (way.claim, *way.premises), way.cost)
        return self._charges[way]

    def preferred(self, nodes: Sequence[int]) -> set[Way]:
        """The steps of the prover's own proofs of some nodes, with those of their lemmas."""
        forest = self._forest
        if isinstance(forest, TraceForest) and self._trace:
            found: dict[int, Way] = {}
            for top in nodes:
                for node in bottom_up(top, lambda node: forest.instance(node)[1], found.__contains__):
                    rule, premises, _ = forest.instance(node)
                    name, cost = self._trace.rules[rule]
                    found[node] = Way(node, cost, name, premises)
            return set(found.values())
        ways: dict[Step, Way] = {}
        for node in nodes:
            label = self.two_edges.get(node)
            last = forest.resolutions[label] if label else forest.step(divmod(node, self._cells))
            for step in bottom_up(last, self._below, ways.__contains__):
                claim, *needed = (each.claim for each in (step, *step.premises) if not isinstance(each.claim, str))
                ways[step] = self._way(step.rule, claim, needed, step.lemmas)
        return set(ways.values())

    def _below(self, step: Step) -> list[Step]:
        return [*step.premises, *(self._forest.resolutions[label] for label in step.lemmas)]

    def trace(self, ways: Sequence[Way]) -> Trace:
        """Some ways as a trace of their own, with only the atoms that they speak of."""
        rules = {rule: k for k, rule in enumerate(dict.fromkeys((way.rule, way.cost) for way in ways))}
        atoms = {node: ~k for k, node in enumerate(dict.fromkeys(way.claim for way in ways if way.claim < 0))}
        instances = [
            (rules[way.rule, way.cost], tuple(atoms.get(x, x) for x in way.premises), atoms.get(way.claim, way.claim))
            for way in ways
        ]
        return Trace(list(rules), instances, [self.atoms[~node] for node in atoms])
