"""From arguments to the derivations that `derive` returns for a family."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

from pyzrl.families.symbolic.conditions import Index, at_most
from pyzrl.families.symbolic.edges import Edges, Side
from pyzrl.families.symbolic.paths import Ending, Knowledge, Move, Search, SidePair, claim_of
from pyzrl.families.symbolic.reasoning import Argument, Reasoner
from pyzrl.results.family_derivation import Case, FamilyDerivation, SymbolicRectangle
from pyzrl.results.family_verdicts import FamilyCheck
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.progress import counted, task

__all__ = ["Narrator"]

_LATEST_START = 40


class Narrator:
    """The symbolic derivations of a family that is proved from `start` on."""

    def __init__(self, verdict: FamilyCheck, start: int, complementary: bool, clock: Clock) -> None:
        if start > _LATEST_START:
            raise TooLarge(f"symbolic derivations start at t = {_LATEST_START} at the latest; --t N picks a member")
        self._verdict, self._edges = verdict, Edges(verdict.family)
        self._known = Knowledge(self._edges, start, complementary)
        self._reasoner = Reasoner(self._known, clock)
        self._lemmas: dict[int, FamilyDerivation] = {}

    def resolutions(self) -> list[FamilyDerivation]:
        """In their order; a two-edge may take several turns, each for some of its values."""
        with task("resolutions"):
            arguments, missed = self._reasoner.resolutions()
        return [self._told(argument) for argument in [*arguments, *(Argument(search, []) for search in missed)]]

    def pair(self, first: Side, second: Side) -> FamilyDerivation:
        self._known.whole.update(range(len(self._edges.kinds)))
        if not Search(self._known, (first, second)).domain:
            raise InputError(f"no member has both {self._edges.name(first)} and {self._edges.name(second)}")
        argument = self._reasoner.pair((first, second))
        match argument.cases:
            case [Ending(path=(), ground="lemma", lemma=number)]:
                induction = self._reasoner.inductions[number]
                if sorted(induction.search.target) == sorted((first, second)) and not induction.zone:
                    return self._lemma(number)
        return self._told(argument)

    def pairs(self) -> Iterator[FamilyDerivation]:
        """Every pair of kinds of edges, those with two indices first, since they give the inductions."""
        kinds = range(len(self._edges.kinds))
        claims = [claim_of(self._edges, (Side(a), Side(b))) for a, b in combinations_with_replacement(kinds, 2)]
        claims = [(x, y) for x, y in claims if x != y]
        claims.sort(key=lambda claim: (not claim[1].at.symbol, not claim[0].at.symbol))
        return (self.pair(*claim) for claim in counted(claims, "derivations", len(claims)))

    def _lemma(self, number: int) -> FamilyDerivation:
        if number not in self._lemmas:
            told = self._told(self._reasoner.inductions[number])
            self._lemmas[number] = told._replace(name=f"H{len(self._lemmas) + 1}")
        return self._lemmas[number]

    def _names(self, pair: SidePair) -> tuple[str, str]:
        return self._edges.name(pair[0]), self._edges.name(pair[1])

    def _rectangle(self, move: Move) -> SymbolicRectangle:
        edges, (p, q) = self._edges, sorted(move.diagonal, key=lambda s: (s.place // self._edges.columns, s.position))
        low, high = sorted((p.place % edges.columns + 1, q.place % edges.columns + 1))
        u, v = ("hole" if side is None else edges.name(side) for side in move.reached)
        return SymbolicRectangle((edges.row_name(p), edges.row_name(q)), (low, high), (u, v))

    def _case(self, argument: Argument, ending: Ending, domain: int) -> Case:
        search = argument.search
        minimal = None
        if ending.ground not in ("lemma", "step"):
            shorter = (
                x.mask for x in search.endings if len(x.path) < len(ending.path) and x.ground not in ("lemma", "step")
            )
            if any(mask & ending.mask & domain for mask in shorter):
                minimal = False
            elif len(ending.path) <= search.exact_below:
                minimal = True
        return Case(
            when=tuple(map(str, search.box.simplest(ending.zone, domain))),
            path=tuple(map(self._rectangle, ending.path)),
            ground=ending.ground,
            lemma=self._lemma(ending.lemma).name if ending.lemma else None,
            minimal=minimal,
        )

    def _told(self, argument: Argument) -> FamilyDerivation:
        search, (x, y) = argument.search, argument.search.target
        domain = search.box.within(search.domain, argument.zone) or 0
        cases = tuple(self._case(argument, ending, domain) for ending in argument.cases)
        used = [self._lemma(ending.lemma) for ending in argument.cases if ending.lemma]
        inductions = {lemma.name: lemma for direct in used for lemma in (*direct.inductions, direct)}
        resolving = not argument.number and x.half >= 0
        whole = {at_most(Index("", 0), Index(symbol)) for symbol in search.symbols}
        whole |= {at_most(Index(symbol), Index("t")) for symbol in search.symbols}
        shown = search.box.simplest(search.range | argument.zone, search.box.everything)
        return FamilyDerivation(
            verdict=self._verdict,
            target=self._names((x._replace(half=-1),) * 2 if resolving else (x, y)),
            halves=self._names((x, y)) if resolving else None,
            domain=tuple(
                map(str, sorted({*shown, *(search.range & whole)}, key=lambda c: (c.left, c.relation != ">=")))
            ),
            cases=cases,
            falls=argument.falls,
            inductions=tuple(sorted(inductions.values(), key=lambda lemma: int(lemma.name[1:]))),
            one_edges=not self._edges.is_two_edge(x.kind) and not self._edges.is_two_edge(y.kind),
        )
