"""Decide a family: look for a proof by types, and for a member that fails, the cheap things first."""

from collections.abc import Iterator
from contextlib import suppress
from math import comb

from pyzrl import engines, rulesets
from pyzrl.families.certificate import family_lines
from pyzrl.families.pair_types import Scheme, TypeGraph, short_gaps
from pyzrl.families.ranking import Ranking
from pyzrl.model.family import Family
from pyzrl.proofs.watchdog import within
from pyzrl.results.family_verdicts import Method
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit, TooLarge
from pyzrl.runtime.memory import memory_refusal
from pyzrl.runtime.progress import counted, task

__all__ = ["IMPLIED_BY", "PROVED_RULES", "Decision", "require_proved_rules"]

PROVED_RULES = ("rw3", "rw3plus")
#: The sets that accept whatever one of those accepts.
IMPLIED_BY = {"signed": "rw3plus"}

# Depths and periods, in the order in which they are tried.
_LADDER = [(3, 1), (2, 2), (4, 1), (4, 2), (3, 3), (6, 1), (6, 2), (3, 4), (10, 1)]
_MOST_SAMPLES = 1_500_000  # pairs, on any rung of the ladder but the first three
_BYTES_A_SAMPLE = 250
_MEMBERS, _MEMBERS_ON_CLINGO = 40, 12  # how many are checked one by one when the first attempts stall
_LATEST_FIRST = 36


def require_proved_rules(rules: RuleSet) -> None:
    if rules.preset not in PROVED_RULES:
        stricter = IMPLIED_BY.get(rules.preset or "")
        advice = f"what --rules {stricter} proves holds under {rules.name} too, and " if stricter else ""
        raise InputError(
            f"families are proved under {' and '.join(PROVED_RULES)}, not {rules.name}; {advice}--t N picks a member"
        )


class Decision:
    """What is known of the members from `asked` on. Nothing here has been through the checker yet."""

    def __init__(self, family: Family, rules: RuleSet, asked: int, clock: Clock, engine: str = "auto") -> None:
        self.family, self.rules, self.asked, self.clock, self._engine = family, rules, asked, clock, engine
        self.verdicts: dict[int, bool] = {}
        #: The last attempt at the types.
        self.ranking: Ranking | None = None
        #: The least t from which on all members are settled.
        self.start: int | None = None
        self.timed_out = False
        #: The decision under stricter rules whose proof serves for these, if there is one.
        self.borrowed: Decision | None = None

    @property
    def failing(self) -> list[int]:
        return sorted(t for t, admissible in self.verdicts.items() if not admissible)

    @property
    def method(self) -> Method | None:
        ranking = self.ranking
        return Method(*ranking.graph.scheme, ranking.graph.count, len(ranking.weights)) if ranking else None

    def decide(self, thorough: bool = True) -> None:
        """Unless `thorough`, give up at the first member that fails, and stay on the low rungs."""
        try:
            if self.rules.preset in IMPLIED_BY:
                self._borrow(rulesets.load(IMPLIED_BY[self.rules.preset]), thorough)
            elif self.rules.preset not in PROVED_RULES:
                self._scan(_MEMBERS if self.rules.preset in engines.NATIVE_RULES else _MEMBERS_ON_CLINGO)
            elif not (self._attempt(2, 1, min(max(self.asked, 1), 5)) or (self.asked < 5 and self._attempt(2, 1, 5))):
                self._scan(_MEMBERS)
                if thorough or not self.failing:
                    self._climb(_LADDER if thorough else _LADDER[:4])
        except TimeLimit:
            self.timed_out = True

    def lines(self) -> Iterator[str]:
        """The certificate, once `start` is known."""
        if self.borrowed:
            return self.borrowed.lines()
        if self.ranking is None or self.start is None:
            raise ValueError("this family is not proved")
        return family_lines(self.family, self.rules, self.start, self.ranking, self.clock)

    def _borrow(self, rules: RuleSet, thorough: bool) -> None:
        """Decide under stricter rules, and judge under our own only the members that those leave."""
        stricter = Decision(self.family, rules, self.asked, self.clock, self._engine)
        stricter.decide(thorough)
        self.verdicts = {t: True for t, admissible in stricter.verdicts.items() if admissible}
        self.timed_out = stricter.timed_out
        if stricter.start is None:
            self._scan(_MEMBERS)
            return
        for t in stricter.failing:
            self._judge(t, self._engine)
        self.borrowed, self.ranking = stricter, stricter.ranking
        self.start = max([self.asked, *(t + 1 for t in self.failing)])

    def _judge(self, t: int, engine: str) -> None:
        if t not in self.verdicts:
            closure = engines.compute(self.family.member(t), self.rules, engine, time_limit=self.clock.limit())
            self.verdicts[t] = closure.admissible

    def _scan(self, count: int) -> None:
        engine = "native" if self._engine == "auto" and self.rules.preset in engines.NATIVE_RULES else self._engine
        with suppress(TooLarge):
            for t in counted(range(self.asked, self.asked + count + 1), "members", count + 1):
                self._judge(t, engine)

    def _samples(self, scheme: Scheme) -> int:
        fixed, block = (rows * self.family.columns for rows in (self.family.fixed_rows, self.family.block_rows))
        sizes = ((block if left else fixed, middle) for left, middle, _ in short_gaps(scheme))
        return sum(cells * block if middle else comb(cells, 2) for cells, middle in sizes)

    def _climb(self, ladder: list[tuple[int, int]]) -> None:
        after_failures = max(self.failing, default=0) + 1
        if after_failures > _LATEST_FIRST:
            return
        for rung, (depth, period) in enumerate(ladder):
            first = max(3 * depth - 1, after_failures, self.asked if self.asked <= _LATEST_FIRST else 0)
            affordable = rung < 3 or self._samples(Scheme(depth, period, first)) <= _MOST_SAMPLES
            if affordable and self._attempt(depth, period, first):
                return

    def _attempt(self, depth: int, period: int, first: int) -> bool:
        scheme = Scheme(depth, period, first)
        self.clock.check()
        if cause := memory_refusal(self._samples(scheme) * _BYTES_A_SAMPLE):
            if self.ranking is None:
                raise TooLarge(f"this family is too large to prove: {cause}; --t N checks one member")
            return False
        with task(f"types of depth {depth}, period {period}"):
            graph = within(self.clock, lambda: TypeGraph(self.family, self.rules.preset != "rw3", scheme, self.clock))
            self.ranking = within(self.clock, lambda: Ranking(graph, self.clock))
        if len(self.ranking.left):
            return False
        for t in range(self.asked, first):
            self._judge(t, self._engine)
        self.start = max([self.asked, *(t + 1 for t in self.failing)])
        return True
