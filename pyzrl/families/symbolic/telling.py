"""From arguments to the derivations that `derive` returns for a family."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

from pyzrl.families.symbolic.conditions import ZERO, Index, T, Zone, at_most
from pyzrl.families.symbolic.edges import Edges, Side
from pyzrl.families.symbolic.paths import Ending, Knowledge, Move, Search, SidePair, claim_of
from pyzrl.families.symbolic.reasoning import Argument, Reasoner
from pyzrl.results.family_derivation import Case, FamilyDerivation, SymbolicRectangle
from pyzrl.results.family_verdicts import FamilyCheck
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.progress import counted, task

__all__ = ["NEEDED_RULES", "Narrator"]

#: The rules that a symbolic path takes for granted.
NEEDED_RULES = frozenset({"line", "transfer", "saturation"})

_LATEST_START = 40
_NO_GROUNDS = ("lemma", "step")


def _has_shorter(search: Search, ending: Ending, values: int) -> bool:
    return any(
        x.mask & values and len(x.path) < len(ending.path) and x.ground not in _NO_GROUNDS for x in search.endings
    )


def _domain(search: Search, zone: Zone) -> tuple[str, ...]:
    """The conditions of a claim. The box takes 0 <= i, j <= t for granted, but the reader must be told."""
    shown = list(search.box.simplest(search.range | zone, search.box.everything))
    for symbol in search.symbols:
        for bound in (at_most(ZERO, Index(symbol)), at_most(Index(symbol), T)):
            if not any(
                (c.left, c.right) == (bound.left, bound.right) and c.relation in (bound.relation, "=") for c in shown
            ):
                shown.append(bound)
    order = [">=", "<=", "=", "!=", "~"]
    return tuple(map(str, sorted(shown, key=lambda c: (c.left, order.index(c.relation), c))))


class Narrator:
    """The symbolic derivations of a family that is proved from `start` on."""

    def __init__(self, verdict: FamilyCheck, start: int, rules: frozenset[str], clock: Clock) -> None:
        if start > _LATEST_START:
            raise TooLarge(f"symbolic derivations start at t = {_LATEST_START} at the latest; --t N picks a member")
        self._verdict, self._edges = verdict, Edges(verdict.family)
        self._known = Knowledge(self._edges, start, rules, clock)
        self._reasoner = Reasoner(self._known)
        self._resolving = True
        self._lemmas: dict[int, FamilyDerivation] = {}

    def resolutions(self) -> list[FamilyDerivation]:
        """In their order; a two-edge may take several turns, each for some of its values."""
        with task("resolutions"):
            arguments, missed = self._reasoner.resolutions()
        return [self._told(argument) for argument in [*arguments, *(Argument(search, []) for search in missed)]]

    def pair(self, first: Side, second: Side) -> FamilyDerivation:
        if self._resolving:
            self._reasoner.resolve_all()
            self._resolving = False
        search, both = Search(self._known, (first, second)), " and ".join(self._names((first, second)))
        if search.box.within(search.box.everything, search.apart) is None:
            raise InputError(f"the indices of {both} are too far apart; use i and j, or pick a member with --t")
        if not search.domain:
            raise InputError(f"no member has both {both}")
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

    def _minimal(self, argument: Argument, ending: Ending, values: int) -> bool | None:
        """A path found before all two-edges were resolved is minimal only if resolving the others gives no shorter."""
        search, (x, y) = argument.search, argument.search.target
        if ending.ground in _NO_GROUNDS:
            return None
        if _has_shorter(search, ending, values):
            return False
        if ending.path and not search.knows_all:
            if argument.number:
                search = Search(self._known.at_best(None), (x._replace(half=-1), y._replace(half=-1)))
            else:
                search = Search(self._known.at_best(x), (x, y))
            while search.depth < len(ending.path) and search.deepen():
                pass
            if values & ~search.domain or _has_shorter(search, ending, values):
                return None
        return True if len(ending.path) <= search.exact_below else None

    def _case(self, argument: Argument, ending: Ending, domain: int) -> Case:
        search = argument.search
        # A table shows a case without its claim's domain, so the case itself keeps the two edges apart, and has
        # the parity of its index where two links take turns in one induction.
        own = search.apart.union(c for c in argument.zone if not argument.number and (c.left, c.relation) == ("i", "~"))
        around = search.box.within(search.box.everything, (search.range | argument.zone) - own) or 0
        return Case(
            when=tuple(map(str, search.box.simplest(ending.zone | own, around))),
            path=tuple(map(self._rectangle, ending.path)),
            ground=ending.ground,
            lemma=self._lemma(ending.lemma).name if ending.lemma else None,
            minimal=self._minimal(argument, ending, ending.mask & domain),
        )

    def _told(self, argument: Argument) -> FamilyDerivation:
        search, (x, y) = argument.search, argument.search.target
        domain = search.box.within(search.domain, argument.zone) or 0
        cases = tuple(self._case(argument, ending, domain) for ending in argument.cases)
        used = [self._lemma(ending.lemma) for ending in argument.cases if ending.lemma]
        inductions = {lemma.name: lemma for direct in used for lemma in (*direct.inductions, direct)}
        resolving = not argument.number and x.half >= 0
        one_edges = not self._edges.is_two_edge(x.kind) and not self._edges.is_two_edge(y.kind)
        return FamilyDerivation(
            verdict=self._verdict,
            target=self._names((x._replace(half=-1),) * 2 if resolving else (x, y)),
            halves=self._names((x, y)) if resolving else None,
            domain=_domain(search, argument.zone),
            cases=cases,
            falls=argument.falls,
            inductions=tuple(sorted(inductions.values(), key=lambda lemma: int(lemma.name[1:]))),
            one_edges=one_edges and "hole" in self._known.rules,
        )
