"""Breadth-first search for paths of rectangles whose rows are symbols. Each path holds under some conditions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from pyzrl.families.symbolic.conditions import ZERO, Box, Condition, Index, T, Zone, box_of, differ, equal
from pyzrl.families.symbolic.edges import Edges, Side, Spot
from pyzrl.runtime.clock import Clock

__all__ = ["Ending", "Exhausted", "Knowledge", "Lemma", "Search", "SidePair", "claim_of", "fewest_cases", "kinds_in"]

SidePair = tuple[Side, Side]
_MOST_NODES = 6000
_ALWAYS: Zone = frozenset()


class Exhausted(Exception):
    """The searches have visited as many pairs as they were allowed."""


class Lemma(NamedTuple):
    """A claim with the indices i and j that has been proved within a zone."""

    number: int
    claim: SidePair
    zone: Zone


class Knowledge:
    """What a path may lean on."""

    def __init__(self, edges: Edges, start: int, rules: frozenset[str], clock: Clock) -> None:
        self.edges, self.start, self.rules, self.clock = edges, start, rules, clock
        #: How many more pairs the searches may visit.
        self.allowance = float("inf")
        #: If set, every edge of this one's kind counts as resolved, but for itself.
        self.all_but: Side | None = None
        #: The kinds whose halves are equal for every index: one-edges, and resolved two-edges.
        self.whole = {kind for kind in range(len(edges.kinds)) if not edges.is_two_edge(kind)}
        #: For the others, the zones of i and t in which the edge with the index i is resolved.
        self.partly: dict[int, list[Zone]] = defaultdict(list)
        #: During an induction: the kinds that it is about, each with the offsets from i that it may assume, and when.
        self.assumed: dict[int, tuple[range, Zone]] = {}
        self.lemmas: dict[frozenset[tuple[int, int]], list[Lemma]] = defaultdict(list)

    def at_best(self, but: Side | None) -> "Knowledge":
        """The most that any order of the resolutions could know: every two-edge, but for that one."""
        best = Knowledge(self.edges, self.start, self.rules, self.clock)
        best.whole = {kind for kind in range(len(self.edges.kinds)) if but is None or kind != but.kind}
        best.all_but = but
        return best

    def spend(self) -> None:
        """Count the visit of one pair of cells."""
        self.clock.check()
        self.allowance -= 1
        if self.allowance < 0:
            raise Exhausted

    def resolved(self, side: Side) -> list[Zone]:
        """The zones in which the side's edge is known to be resolved."""
        if side.kind in self.whole:
            return [_ALWAYS]
        if self.all_but:
            return [frozenset([differ(side.at, self.all_but.at)])]
        offsets, assumed = self.assumed.get(side.kind, ((), _ALWAYS))
        zones = self.partly[side.kind] + [assumed] * (side.at.symbol == "i" and side.at.offset in offsets)
        return [frozenset(c.at({"i": side.at}) for c in zone) for zone in zones]


def claim_of(edges: Edges, pair: SidePair) -> SidePair:
    """The same kinds and halves in a fixed order, with i and j for the indices."""
    symbols = iter("ij")
    first, second = (
        side._replace(at=Index(next(symbols))) if edges.kinds[side.kind].indexed else side
        for side in sorted(pair, key=lambda side: (side.kind, side.half))
    )
    return first, second


def kinds_in(pair: SidePair) -> frozenset[tuple[int, int]]:
    return frozenset((side.kind, side.half) for side in pair)


def _apart(pair: SidePair) -> list[Condition]:
    """When the two sides are not one and the same."""
    x, y = pair
    return [differ(x.at, y.at)] if (x.kind, x.half) == (y.kind, y.half) else []


def _instances(claim: SidePair, pair: SidePair) -> Iterator[tuple[dict[str, Index], list[Condition]]]:
    """The values of i and j with which a claim becomes the pair, and when it does."""
    for sides in (pair, pair[::-1]):
        both = list(zip(claim, sides, strict=True))
        if all((ours.kind, ours.half) == (theirs.kind, theirs.half) for ours, theirs in both):
            values = {ours.at.symbol: theirs.at for ours, theirs in both if ours.at.symbol in ("i", "j")}
            fixed = [equal(ours.at, theirs.at) for ours, theirs in both if ours.at.symbol not in values]
            yield values, fixed + _apart(pair)


class Move(NamedTuple):
    diagonal: tuple[Spot, Spot]
    reached: tuple[Side | None, Side | None]  # None is a hole


class Ending(NamedTuple):
    """A path with its ground: line, identity, hole, complementary, lemma, or step (of the induction itself)."""

    mask: int
    zone: Zone
    path: tuple[Move, ...]
    ground: str
    lemma: int = 0
    shift: tuple[int, ...] = ()  # of i and j, in a step


class _Node(NamedTuple):
    pair: SidePair
    mask: int
    zone: Zone
    path: tuple[Move, ...]


class Search:
    """All the endings for one target, shortest first. `domain` has the values for which its sides exist and differ."""

    def __init__(self, knowledge: Knowledge, target: SidePair, inductive: bool = False) -> None:
        self._known, self._edges, self.target, self._inductive = knowledge, knowledge.edges, target, inductive
        self.symbols = "".join(sorted({side.at.symbol for side in target} - {"t"}))
        self.box: Box = box_of(self.symbols, knowledge.start)
        self.apart = frozenset(_apart(target))
        self.range = self.apart.union(c for side in target for c in self._edges.exists(side))
        #: Whether every two-edge was resolved when this search began.
        self.knows_all = len(knowledge.whole) == len(self._edges.kinds)
        self.domain = self.box.within(self.box.everything, self.range) or 0
        self.endings: list[Ending] = []
        self.depth = 0
        #: Every path with fewer rectangles than this has been seen, once the search is that deep.
        self.exact_below = float("inf")
        self._layer = [_Node(target, self.domain, _ALWAYS, ())]
        self._seen: dict[SidePair, list[int]] = {(min(target), max(target)): [self.domain]}
        self._nodes = 0

    def deepen(self) -> bool:
        """Look at the paths with `depth` rectangles. False if there are none."""
        layer, self._layer = self._layer, []
        for node in layer:
            self._visit(node)
        self.depth += 1
        return bool(layer)

    def chains(self) -> list[SidePair]:
        """The claims that were met with several values of their indices, nearest first.

        A half that is not resolved may stay at one end of its link while the other side moves.
        """
        met: dict[tuple[SidePair, tuple[str, ...]], int] = defaultdict(int)
        for pair in self._seen:
            symbols = tuple(side.at.symbol for side in pair)
            for stays, moves in (pair, pair[::-1]):
                if stays.half >= 0 and stays.at in (ZERO, T) and all(self._edges.kinds[x.kind].indexed for x in pair):
                    met[(stays, moves._replace(at=Index("i"))), symbols] += 1
            met[claim_of(self._edges, pair), symbols] += 1
        claims = dict.fromkeys(claim for (claim, _), times in met.items() if times > 2)
        return sorted(claims, key=lambda claim: claim[0].half >= 0 and claim[1].at.symbol == "j")

    def _narrowed(self, node: _Node, conditions: Sequence[Condition]) -> tuple[int, Zone]:
        mask = self.box.within(node.mask, conditions)
        if mask is None:
            self.exact_below = min(self.exact_below, self.depth)
        return mask or 0, node.zone.union(conditions) if mask and mask != node.mask else node.zone

    def _end(self, node: _Node, conditions: Sequence[Condition], ground: str, *last: Move, **more: object) -> None:
        mask, zone = self._narrowed(node, conditions)
        if mask:
            self.endings.append(Ending(mask, zone, (*node.path, *last), ground, **more))  # type: ignore[arg-type]

    def _halves(self, node: _Node, side: Side) -> list[tuple[int, Zone]]:
        """The halves that may stand for a side, and when."""
        if side.half < 0:
            return [(half, _ALWAYS) for half in range(1 + self._edges.is_two_edge(side.kind))]
        zones = (zone for zone in self._known.resolved(side) if self._narrowed(node, list(zone))[0])
        return [(side.half, _ALWAYS), *((1 - side.half, zone) for zone in zones)]

    def _visit(self, node: _Node) -> None:
        edges, (x, y) = self._edges, node.pair
        if x.kind == y.kind and (x.half < 0 or x.half != y.half):
            for zone in self._known.resolved(x):
                self._end(node, [equal(x.at, y.at), *zone], "identity")
        for lemma in self._known.lemmas.get(kinds_in(node.pair), ()):
            for values, when in _instances(lemma.claim, node.pair):
                self._end(node, [*when, *(c.at(values) for c in lemma.zone)], "lemma", lemma=lemma.number)
        for values, when in _instances(self.target, node.pair) if self._inductive else ():
            if all(index.symbol == symbol for symbol, index in values.items()):
                self._end(node, when, "step", shift=tuple(values[symbol].offset for symbol in self.symbols))
        for (x_half, x_zone), (y_half, y_zone) in product(self._halves(node, x), self._halves(node, y)):
            # One edge is on no line with itself: that ground is the identity.
            may_coincide = x.kind == y.kind and (x.half == y.half or x_half == y_half)
            two = [differ(x.at, y.at)] if may_coincide else []
            column = edges.column(x.kind, x_half)
            if column is not None and column == edges.column(y.kind, y_half):
                self._end(node, [*x_zone, *y_zone, *two], "line")
                continue
            own_halves = x.kind == y.kind and x_half != y_half and not node.path and x.half >= 0 and x.at == y.at
            for (p, p_when), (q, q_when) in product(edges.spots(x, x_half), edges.spots(y, y_half)):
                self._cross(node, p, q, [*x_zone, *y_zone, *p_when, *q_when, *two], own_halves)

    def _cross(self, node: _Node, p: Spot, q: Spot, conditions: list[Condition], two_edge: bool) -> None:
        """Two cells that stand for the pair: they share a line, or span a rectangle."""
        self._known.spend()
        n = self._edges.columns
        shift = q.place % n - p.place % n
        if shift == 0:
            self._end(node, conditions, "line")
            return
        if p.place // n == q.place // n:
            self._end(node, [*conditions, equal(p.position, q.position)], "line")
            conditions = [*conditions, differ(p.position, q.position)]
        mask, zone = self._narrowed(node, conditions)
        if not mask:
            return
        u, v = (self._edges.side_at(Spot(spot.place + by, spot.position)) for spot, by in ((p, shift), (q, -shift)))
        u, v = (side and side._replace(half=-1) if side and side.kind in self._known.whole else side for side in (u, v))
        move = Move((p, q), (u, v))
        if u is None or v is None:
            if "hole" in self._known.rules:
                self._end(node, conditions, "hole", move)
            return
        if two_edge and "complementary" in self._known.rules and u.kind == v.kind and self._edges.is_two_edge(u.kind):
            self._end(node, [*conditions, equal(u.at, v.at)], "complementary", move)
        earlier = self._seen.setdefault((min(u, v), max(u, v)), [])
        if any(mask & other == mask for other in earlier):
            return
        self._nodes += 1
        if self._nodes > _MOST_NODES:
            self.exact_below = min(self.exact_below, self.depth + 1)
            return
        earlier.append(mask)
        self._layer.append(_Node((u, v), mask, zone, (*node.path, move)))


def fewest_cases(endings: Sequence[Ending], wanted: int) -> list[Ending]:
    """Endings that cover the wanted values: as few as a bounded search finds, and then the shortest."""
    useful: list[Ending] = []
    for ending in sorted(endings, key=lambda x: (len(x.path), -(x.mask & wanted).bit_count(), x.ground == "lemma")):
        own = ending.mask & wanted
        if own and not any(own & other.mask == own for other in useful):
            useful.append(ending)
    best: list[Ending] = []
    budget = 300

    def cost(cases: list[Ending]) -> tuple[int, int]:
        return len(cases), sum(len(case.path) for case in cases)

    def extend(chosen: list[Ending], left: int) -> None:
        nonlocal best, budget
        if not left:
            best = chosen if not best or cost(chosen) < cost(best) else best
            return
        options = [ending for ending in useful if ending.mask >> (left.bit_length() - 1) & 1]
        for ending in sorted(options, key=lambda x: -(x.mask & left).bit_count()):
            if best and (len(chosen) >= len(best) or budget <= 0):
                return
            budget -= 1
            extend([*chosen, ending], left & ~ending.mask)

    extend([], wanted)
    return sorted(best, key=lambda x: -(x.mask & wanted).bit_count())
