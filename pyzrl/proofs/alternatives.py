"""Several minimal derivations of one claim.

Under `transfers` and `size` two derivations differ if their paths pay for other steps, or in another order; each lemma
keeps its one proof. The prover's own comes first, and the others follow in the order of their rectangles. They are
found by keeping, for each statement on a minimal derivation, the first few of its own.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import islice, product

from pyzrl.model.labels import Subject
from pyzrl.proofs.fewest import FewestProver
from pyzrl.proofs.folding import folded
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.steps import MEASURE, Step
from pyzrl.proofs.ways import Charge, Way, Ways, cheapest
from pyzrl.results.derivation import Derivation
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit

__all__ = ["minimal_derivations"]

#: The proofs of one statement, by what they pay for from the claim down.
_Proofs = dict[tuple[Charge, ...], Step]


def minimal_derivations(
    prover: Prover, sides: Sequence[Subject], most: int, clock: Clock
) -> tuple[list[Derivation], bool | None]:
    """Up to `most` derivations of one two-edge or of a pair, and whether that is all; None if that stays open."""
    if isinstance(prover, FewestProver):
        found, finished = prover.proofs(sides, most + 1)
    else:
        own = prover.pair(*sides) if len(sides) == 2 else prover.resolution(sides[0].label)
        try:
            others = _derivations(prover, sides, most + 1, clock) if own.certified else []
            found, finished = [own, *_without(own, others)], True
        except TimeLimit:
            found, finished = [own], False
    return found[:most], False if len(found) > most else finished or None


def _without(own: Derivation, found: list[Derivation]) -> list[Derivation]:
    """Drop the one that pays for what the prover's own does; it may take other free steps."""

    def paid(proof: Derivation) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        return [(step.rows, step.columns) for step in filter(None, (proof.rectangle, *proof.path))]

    def shared_steps(proof: Derivation) -> int:
        return len(set(proof.ground.inferences) & set(own.ground.inferences)) if proof.ground and own.ground else 0

    twin = max((proof for proof in found if paid(proof) == paid(own)), key=shared_steps, default=None)
    return [proof for proof in found if proof is not twin]


def _derivations(prover: Prover, sides: Sequence[Subject], most: int, clock: Clock) -> list[Derivation]:
    ways, forest = Ways(prover), prover.forest
    tops = ways.joining(*sides) if len(sides) == 2 else ways.resolving(sides[0].label)
    lemmas: dict[int, int] = {}
    for label, step in forest.resolutions.items():
        if len(sides) == 1 and label == sides[0].label:
            break
        lemmas[ways.resolving(label)[0]] = step.cost if forest.measure == "size" else 0
    last = prover.last_step(*sides)
    near = _near(ways, tops, lemmas, last.cost if last else 0, clock)
    given = [Way(node, cost, "", ()) for node, cost in lemmas.items()]
    costs = {node: key >> MEASURE for node, (key, _) in cheapest([*near, *given]).items()}
    least = min(costs[node] for node in tops if node in costs)
    tops = [node for node in tops if costs.get(node) == least]
    proofs = _first_proofs(prover, ways, _minimal(near, costs, tops), costs, most, clock)
    steps = _first((entry for node in tops for entry in proofs[node].items()), most).values()
    if len(sides) == 2:
        return [prover.told_pair(sides[0], sides[1], step) for step in steps]
    return [prover.told_resolution(sides[0].label, step) for step in steps]


def _near(ways: Ways, tops: list[int], lemmas: dict[int, int], reach: int, clock: Clock) -> list[Way]:
    """The ways within `reach` of the claim that lean on no two-edge but the lemmas."""
    queue, seen, near = [(0, node) for node in sorted(tops)], set(lemmas), []
    while queue:
        distance, node = heappop(queue)
        if node in seen:
            continue
        clock.check()
        seen.add(node)
        for way in ways.to(node):
            further = distance + way.cost + sum(lemmas.get(premise, 0) for premise in way.premises)
            if further <= reach and all(x in lemmas or x not in ways.two_edges for x in way.premises):
                near.append(way)
                for premise in way.premises:
                    heappush(queue, (further, premise))
    return near


def _minimal(near: list[Way], costs: dict[int, int], tops: list[int]) -> list[Way]:
    """The ways that lie on a minimal derivation, the cheapest claims first."""
    tight: dict[int, list[Way]] = defaultdict(list)
    for way in near:
        if all(x in costs for x in way.premises) and way.cost + sum(costs[x] for x in way.premises) == costs[way.claim]:
            tight[way.claim].append(way)
    reached, stack = set(tops), list(tops)
    while stack:
        new = {premise for way in tight[stack.pop()] for premise in way.premises} - reached
        reached |= new
        stack += new
    return sorted((way for node in reached for way in tight[node]), key=lambda way: (costs[way.claim], way))


def _first(proofs: Iterable[tuple[tuple[Charge, ...], Step]], most: int) -> _Proofs:
    """Of two proofs that pay for the same, the earlier one stays."""
    distinct: _Proofs = {}
    for paid, step in proofs:
        distinct.setdefault(paid, step)
    return {paid: distinct[paid] for paid in sorted(distinct)[:most]}


def _first_proofs(
    prover: Prover, ways: Ways, minimal: list[Way], costs: dict[int, int], most: int, clock: Clock
) -> dict[int, _Proofs]:
    """Free steps may go round in circles, so a way is tried again whenever a premise has gained a proof."""
    proofs: dict[int, _Proofs] = defaultdict(dict)
    uses: dict[int, list[Way]] = defaultdict(list)
    for way in minimal:
        for premise in way.premises:
            uses[premise].append(way)
    rank = {way: k for k, way in enumerate(minimal)}
    queue, waiting = list(range(len(minimal))), set(minimal)
    while queue:
        clock.check()
        waiting.remove(way := minimal[heappop(queue)])
        lemmas = tuple(ways.two_edges[x] for x in way.premises if x in ways.two_edges)
        below = [proofs[x].items() for x in way.premises if x not in ways.two_edges]
        own = (ways.charge(way),) if way.cost else ()
        entries = list(proofs[way.claim].items())
        for chosen in islice(product(*below), most):
            premises = tuple(step for _, step in chosen)
            step = folded(prover.board, Step(way.rule, ways.statement(way.claim), costs[way.claim], premises, lemmas))
            entries.append((sum((paid for paid, _ in chosen), own), step))
        first = _first(entries, most)
        if first.keys() != proofs[way.claim].keys():
            proofs[way.claim] = first
            for use in set(uses[way.claim]) - waiting:
                waiting.add(use)
                heappush(queue, rank[use])
    return proofs
