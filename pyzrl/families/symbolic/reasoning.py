"""Put paths together into proofs: by cases, and by induction where the paths grow with the member."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, reduce
from itertools import permutations, product
from operator import or_
from typing import NamedTuple

from pyzrl.families.symbolic.conditions import REACH, ZERO, Condition, Index, T, Zone, at_most, parity
from pyzrl.families.symbolic.edges import Side
from pyzrl.families.symbolic.paths import (
    Ending,
    Exhausted,
    Knowledge,
    Lemma,
    Search,
    SidePair,
    claim_of,
    fewest_cases,
    kinds_in,
)

__all__ = ["Argument", "Reasoner"]

_I, _J = Index("i"), Index("j")
_SLACK = 3  # rectangles that a path may have beyond the least, if that saves a case
_LONGEST = 60
_MOST_EFFORT = 1500  # layers searched for inductions that then fail, before no more are tried
_VISITS_A_KIND = 100_000  # pairs of cells, for one claim or for resolving one more kind of two-edge

# A link without the two-edges at its ends.
_INNER_ZONES = [
    frozenset([at_most(Index("", first), _I), at_most(_I.shifted(last), T)]) for first, last in ((0, 1), (1, 0), (1, 1))
]

# What may fall in an induction: its name, and its change for a change of i and of j. None is for |j-i|.
_MEASURES = {"|j-i|": None, "i": (1, 0), "t-i": (-1, 0), "j": (0, 1), "t-j": (0, -1), "j-i": (-1, 1), "i-j": (1, -1)}


class Argument(NamedTuple):
    """The cases that prove a target within a zone. `falls` is empty unless they form an induction."""

    search: Search
    cases: list[Ending]
    zone: Zone = frozenset()
    falls: tuple[str, ...] = ()
    number: int = 0  # as a lemma


def _covered(endings: Iterable[Ending]) -> int:
    return reduce(or_, (ending.mask for ending in endings), 0)


@cache
def _when_falling(measures: tuple[str, ...], shift: tuple[int, ...]) -> list[Condition] | None:
    """When a step lowers the first of the measures that it changes; None if it never does."""
    di, dj = (*shift, 0)[:2]
    for name in measures:
        if (weights := _MEASURES[name]) is None:
            if dj != di:
                least = abs(dj - di) // 2 + 1
                return [at_most(_I.shifted(least), _J) if dj < di else at_most(_J.shifted(least), _I)]
        elif change := weights[0] * di + weights[1] * dj:
            return [] if change < 0 else None
    return None


def _zones(symbols: str, start: int) -> Iterator[Zone]:
    """The parts of a claim on which an induction is tried when the whole resists, the largest first."""
    parts: list[list[Condition]] = [[]]
    if symbols == "ij":
        parts += [[bound] for k in (0, 1, 2) for bound in (at_most(_I.shifted(k), _J), at_most(_J.shifted(k), _I))]
    differences = [(_I, ZERO), (T, _I), *[(_J, _I), (_J, ZERO), (T, _J)] * (symbols == "ij")]
    parities = [[parity(a, b.shifted(k))] for a, b in differences for k in (0, 1)]
    return (of_t.union(part, of_index) for of_t, part, of_index in product(_zones_of_t(start), parts, [[], *parities]))


def _staying(search: Search, zone: Zone, shift: Sequence[int]) -> list[Condition]:
    """When a step leads to values in the zone."""
    values = {symbol: Index(symbol, by) for symbol, by in zip(search.symbols, shift, strict=True)}
    return [condition.at(values) for condition in zone]


def _fitting_scheme(search: Search, unknown: int, start: int, wide: bool) -> tuple[Zone, tuple[str, ...]] | None:
    """A zone with something unknown in it, and measures, such that each value has a ground or a falling step."""
    box, by_shift = search.box, defaultdict[tuple[int, ...], int](int)
    for ending in search.endings:
        by_shift[ending.shift] |= ending.mask
    grounded = by_shift.pop((), 0)
    single = [(name,) for name in _MEASURES if search.symbols == "ij" or "j" not in name]
    double = [(*first, *second) for first, second in product(single, single[1:5]) if wide and search.symbols == "ij"]
    for zone in _zones(search.symbols, start) if wide else [frozenset()]:
        wanted = box.within(search.domain, zone) or 0
        steps = {shift: box.within(mask, _staying(search, zone, shift)) or 0 for shift, mask in by_shift.items()}
        if not wanted & unknown & ~grounded or wanted & ~reduce(or_, steps.values(), grounded):
            continue
        for measures in single + double:
            falling = ((mask, _when_falling(measures, shift)) for shift, mask in steps.items() if mask & wanted)
            masks = (box.within(mask, when) or 0 for mask, when in falling if when is not None)
            if not wanted & ~reduce(or_, masks, grounded):
                return zone, measures
    return None


def _usable(search: Search, zone: Zone, measures: tuple[str, ...]) -> list[Ending]:
    """The grounds, and each step where it falls and stays in the zone."""
    endings = [ending for ending in search.endings if ending.ground != "step"]
    for step in (ending for ending in search.endings if ending.ground == "step"):
        if (falling := _when_falling(measures, step.shift)) is not None:
            conditions = [*falling, *_staying(search, zone, step.shift)]
            if mask := search.box.within(step.mask, conditions):
                endings.append(step._replace(mask=mask, zone=step.zone.union(conditions)))
    return endings


def _outside(search: Search, zones: Iterable[Zone]) -> int:
    return search.domain & ~reduce(or_, (search.box.within(search.domain, zone) or 0 for zone in zones), 0)


def _zones_of_t(start: int) -> list[Zone]:
    bounds = ([at_most(Index("", least), T)] for least in range(start + 1, 4))
    return list(map(frozenset, [[], *bounds, [parity(T, ZERO)], [parity(T, Index("", 1))]]))


class Reasoner:
    """Finds arguments, and keeps the inductions that they need as lemmas."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.known, self._clock = knowledge, knowledge.clock
        self.inductions: dict[int, Argument] = {}
        self._tried: set[tuple[SidePair, bool]] = set()  # in vain, since the last thing was learnt
        self._effort = 0
        self._allowance = _VISITS_A_KIND * len(knowledge.edges.kinds)

    @contextmanager
    def _bounded(self) -> Iterator[None]:
        """The block is left when its searches have used up their allowance."""
        self.known.allowance = self._allowance
        with suppress(Exhausted):
            yield
        self.known.allowance, self.known.assumed = float("inf"), {}

    def resolve_all(self) -> None:
        """Take every two-edge as resolved. The lemmas from before are dropped, for there may be shorter ways now."""
        self.known.whole.update(range(len(self.known.edges.kinds)))
        self.known.lemmas.clear()
        self._tried.clear()
        self._effort = 0

    def _by_cases(self, search: Search, wanted: int, longest: int = _LONGEST) -> list[Ending]:
        """Empty if the paths up to that length leave some of the wanted values out."""
        self._clock.check()
        while wanted & ~_covered(search.endings):
            if search.depth > longest or not search.deepen():
                return []
        cases = fewest_cases(search.endings, wanted)
        for _ in range(_SLACK):
            if len(cases) > 1 and search.deepen():
                cases = fewest_cases(search.endings, wanted)
        return cases

    def _induction(self, claim: SidePair, wide: bool) -> tuple[Search, Argument | None]:
        search = Search(self.known, claim, inductive=True)
        unknown = _outside(search, (lemma.zone for lemma in self.known.lemmas[kinds_in(claim)] if lemma.claim == claim))
        more = bool(unknown)
        while more:
            self._clock.check()
            more = search.deepen() and search.depth <= _LONGEST
            if not (wide and more) and (scheme := _fitting_scheme(search, unknown, self.known.start, wide)):
                search.deepen()
                zone, measures = scheme
                cases = fewest_cases(_usable(search, zone, measures), search.box.within(search.domain, zone) or 0)
                falls = measures * any(case.ground == "step" for case in cases)
                return search, Argument(search, cases, zone, falls, len(self.inductions) + 1)
        self._effort += search.depth
        return search, None

    def _learn(self, claims: Iterable[SidePair]) -> bool:
        """Prove one of these claims by induction, or one that they run into. False if none can be."""
        for wide in (False, True):
            waiting = list(claims := list(claims))
            for claim in waiting:
                if (claim, wide) not in self._tried and self._effort < _MOST_EFFORT:
                    search, argument = self._induction(claim, wide)
                    if argument:
                        self.inductions[argument.number] = argument
                        self.known.lemmas[kinds_in(claim)].append(Lemma(argument.number, claim, argument.zone))
                        self._tried.clear()
                        return True
                    self._tried.add((claim, wide))
                    waiting += [other for other in search.chains() if other not in waiting]
        return False

    def pair(self, target: SidePair) -> Argument:
        """With all two-edges resolved. It has no cases if none was found."""
        own = claim_of(self.known.edges, target)
        with self._bounded():
            while True:
                search = Search(self.known, target)
                cases = self._by_cases(search, search.domain)
                if cases or not self._learn(sorted(search.chains(), key=own.__ne__)):
                    return Argument(search, cases)
        return Argument(Search(self.known, target), [])

    def resolutions(self) -> tuple[list[Argument], list[Search]]:
        """The arguments that resolve the two-edges, in their order; and the two-edges for which none was found."""
        done: list[Argument] = []
        with self._bounded():
            self._resolve_into(done)
        return done, list(map(self._resolving, self._left()))

    def _left(self) -> list[int]:
        return [kind for kind in range(len(self.known.edges.kinds)) if kind not in self.known.whole]

    def _resolve_into(self, done: list[Argument]) -> None:
        while left := self._left():
            searches = {kind: self._resolving(kind) for kind in left}
            found = self._resolve_directly(searches) or self._resolve_by_induction(left, [frozenset()])
            found = found or self._resolve_by_induction(left, _INNER_ZONES)
            found = found or self._resolve_by_parity(left)
            found = found or self._resolve_in_part(searches, at_large_t=True)
            found = found or self._resolve_by_induction(left, _zones_of_t(self.known.start)[1:])
            if not found and self._learn(claim for search in searches.values() for claim in search.chains()):
                continue
            if not (found := found or self._resolve_in_part(searches, at_large_t=False)):
                return
            done += found
            self._tried.clear()

    def _resolving(self, kind: int) -> Search:
        index = _I if self.known.edges.kinds[kind].indexed else ZERO
        return Search(self.known, (Side(kind, index, 0), Side(kind, index, 1)))

    def _unresolved(self, search: Search) -> int:
        return _outside(search, self.known.partly[search.target[0].kind])

    def _record(self, search: Search, zones: Iterable[Zone]) -> None:
        kind = search.target[0].kind
        self.known.partly[kind] += zones
        if not self._unresolved(search):
            self.known.whole.add(kind)
            self.known.allowance = self._allowance

    def _resolve_directly(self, searches: dict[int, Search]) -> list[Argument]:
        """Those with the shortest paths go first."""
        for longest in range(_LONGEST):
            cases = {kind: self._by_cases(s, self._unresolved(s), longest) for kind, s in searches.items()}
            if found := [Argument(searches[kind], cases[kind]) for kind in cases if cases[kind]]:
                for argument in found:
                    self._record(argument.search, [frozenset()])
                return found
        return []

    def _resolve_in_part(self, searches: dict[int, Search], at_large_t: bool) -> list[Argument]:
        """Whatever can be had, such as the two-edge at one end of a link; but no walk along the link."""
        found = []
        for search in searches.values():
            reached = self._unresolved(search) & _covered(search.endings)
            small = search.box.within(search.domain, [at_most(T, Index("", REACH))]) or 0
            if reached & ~small if at_large_t else reached:
                found.append(Argument(search, fewest_cases(search.endings, reached)))
        found = [argument for argument in found if not (at_large_t and self._walking(argument))]
        for argument in found:
            self._record(argument.search, [case.zone for case in argument.cases])
        return found

    def _walking(self, argument: Argument) -> bool:
        return len(self.known.partly[argument.search.target[0].kind]) > REACH

    def _resolve_by_induction(self, left: list[int], zones: list[Zone]) -> list[Argument]:
        """Several kinds may lean on each other: on all of them at earlier indices, and on some at this one."""
        indexed = [kind for kind in left if self.known.edges.kinds[kind].indexed]
        return self._first_induction(dict.fromkeys(indexed, zone) for zone in zones)

    def _resolve_by_parity(self, left: list[int]) -> list[Argument]:
        """Two links that have begun to take turns: one is resolved at the even indices, the other at the odd."""
        begun = [kind for kind in left if len(self.known.partly[kind]) > 2]
        return self._first_induction(
            {kind: zone | {parity(_I, end.shifted(k))} for k, kind in enumerate(pair)}
            for pair, end, zone in product(permutations(begun, 2), (ZERO, T), [frozenset[Condition](), *_INNER_ZONES])
        )

    def _first_induction(self, attempts: Iterable[dict[int, Zone]]) -> list[Argument]:
        """Each attempt has the zone in which each of its kinds is to be resolved."""
        for zones, (falls, earlier) in product(attempts, [("t-i", range(1, REACH)), ("i", range(-REACH, 0))]):
            kinds = list(zones)
            while kinds:
                self.known.assumed = {kind: (earlier, zones[kind]) for kind in kinds}
                found = self._one_index(kinds, zones, range(min(0, earlier.start), max(1, earlier.stop)))
                self.known.assumed = {}
                if len(found) == len(kinds):
                    arguments = [Argument(s, cases, zones[s.target[0].kind], (falls,)) for s, cases in found if cases]
                    for argument in arguments:
                        self._record(argument.search, [argument.zone])
                    if arguments:
                        return arguments
                    break
                kinds = [search.target[0].kind for search, _ in found]
        return []

    def _one_index(
        self, kinds: list[int], zones: dict[int, Zone], with_own: range
    ) -> list[tuple[Search, list[Ending]]]:
        found: dict[int, tuple[Search, list[Ending]]] = {}
        while True:
            before = len(found)
            for kind in (kind for kind in kinds if kind not in found):
                search = self._resolving(kind)
                wanted = search.box.within(self._unresolved(search), zones[kind]) or 0
                if (cases := self._by_cases(search, wanted)) or not wanted:
                    found[kind] = search, cases
                    self.known.assumed[kind] = with_own, zones[kind]
            if len(found) == before:
                return list(found.values())
