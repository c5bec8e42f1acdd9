"""Decide a family: look for a proof by types, and for a member that fails, the cheap things first."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from math import comb

from pyzrl import engines, rulesets
from pyzrl.engines.bracketing import placed
from pyzrl.families.certificate import family_lines
from pyzrl.families.pair_types import Scheme, TypeGraph, short_gaps
from pyzrl.families.ranking import Ranking
from pyzrl.model.criteria import CLOSURE_RULES, RW3PLUS, closure_under, strongest_below
from pyzrl.model.family import Family
from pyzrl.proofs.watchdog import within
from pyzrl.results.family_verdicts import Method
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, InputError, TimeLimit, TooLarge, Undecided
from pyzrl.runtime.memory import memory_refusal
from pyzrl.runtime.progress import counted, task

__all__ = ["Decision", "proving_rules", "require_proving_rules"]

# A step for a type may use the rules of rw3plus. These are all their subsets, from weak to strong.
_STEP_RULES = [rule for rule in CLOSURE_RULES if rule in RW3PLUS.at_least]
_PROVING = [closure_under("", some) for size in range(len(_STEP_RULES) + 1) for some in combinations(_STEP_RULES, size)]

# Depths and periods, in the order in which they are tried.
_LADDER = [(3, 1), (2, 2), (4, 1), (4, 2), (3, 3), (6, 1), (6, 2), (3, 4), (10, 1)]
_MOST_SAMPLES = 1_500_000  # pairs, on any rung of the ladder but the first three
_BYTES_A_SAMPLE = 250
_MEMBERS, _MEMBERS_ON_CLINGO = 40, 12  # how many are checked one by one when the first attempts stall
_LATEST_FIRST = 36


def proving_rules(rules: RuleSet) -> RuleSet | None:
    """The strongest set with proofs for all t that accepts no more than these rules, if there is one."""
    below = strongest_below(rules.criterion, _PROVING)
    if below is None:
        return None
    if rules.is_built_in and below.is_same_as(rules.criterion):
        return rules
    return rulesets.load(RW3PLUS.name, [rule for rule in _STEP_RULES if rule not in below.at_least])


def require_proving_rules(rules: RuleSet) -> RuleSet:
    """A user's rules must have been `placed`."""
    if (proving := proving_rules(rules)) is None:
        raise InputError(
            f"families are proved under the built-in closures and rules that are proved to include one, and not under "
            f"{rules.name}; --t N picks a member"
        )
    return proving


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
        #: Why the complete closure of a member was not found, if that ended the work.
        self.obstacle: str | None = None
        #: The decision under stricter rules whose proof serves for these, if there is one.
        self.borrowed: Decision | None = None
        #: What the verdicts and the proof take from the solver.
        self.outside_facts: set[str] = set()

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
            self.rules = placed(self.rules, self.clock)
            proving = proving_rules(self.rules)
            if proving is None:
                self._scan(thorough)
            elif proving is not self.rules:
                self._borrow(proving, thorough)
            elif not (self._attempt(2, 1, min(max(self.asked, 1), 5)) or (self.asked < 5 and self._attempt(2, 1, 5))):
                self._scan(thorough)
                if thorough or not self.failing:
                    self._climb(_LADDER if thorough else _LADDER[:4])
        except Undecided as cause:
            self.obstacle = str(cause)
        except TimeLimit:
            self.timed_out = True

    def lines(self) -> Iterator[str]:
        """The certificate, once `start` is known."""
        if self.ranking is None or self.start is None:
            raise ValueError("this family is not proved")
        return family_lines(self.family, self.rules, self.start, self.ranking, self.clock)

    def _borrow(self, rules: RuleSet, thorough: bool) -> None:
        """Decide under stricter rules, and judge under our own only the members that those leave."""
        stricter = Decision(self.family, rules, self.asked, self.clock, self._engine)
        stricter.decide(thorough)
        self.timed_out = stricter.timed_out
        self._take_over([t for t, admissible in sorted(stricter.verdicts.items()) if admissible], rules)
        if stricter.start is None:
            self._scan(thorough)
            return
        for t in stricter.failing:
            self._judge(t, self._engine)
        self._rely_on_the_order()
        self.borrowed, self.ranking = stricter, stricter.ranking
        self.start = max([self.asked, *(t + 1 for t in self.failing)])

    def _rely_on_the_order(self) -> None:
        if fact := self.rules.criterion.outside_fact:
            self.outside_facts.add(fact)

    def _take_over(self, accepted: list[int], stricter: RuleSet) -> None:
        """The members that stricter rules accept. An engine that was asked for by name runs a user's file on them."""
        for t in accepted:
            if self.rules.is_built_in or self._engine == "auto":
                self._rely_on_the_order()
                self.verdicts[t] = True
            self._judge(t, self._engine)
            if not self.verdicts[t]:
                raise Disagreement(f"{self.rules.name} is proved to include {stricter.name}, but rejects t = {t}")

    def _judge(self, t: int, engine: str) -> None:
        if t not in self.verdicts:
            try:
                closure = engines.compute(self.family.member(t), self.rules, engine, time_limit=self.clock.limit())
            except Undecided as cause:
                raise Undecided(f"at t = {t}, {cause}") from None
            self.verdicts[t] = closure.admissible
            self.outside_facts.update(closure.outside_facts)

    def _scan(self, thorough: bool) -> None:
        """Judge the first members one by one."""
        is_native = engines.runs_natively(self.rules)
        engine = "native" if self._engine == "auto" and is_native else self._engine
        past_the_known = max(self.verdicts, default=0) + 1 - self.asked  # there stricter rules may have begun to fail
        count = 1 + (_MEMBERS if is_native else min(max(_MEMBERS_ON_CLINGO, past_the_known), _MEMBERS))
        with suppress(TooLarge):
            for t in counted(range(self.asked, self.asked + count), "members", count):
                self._judge(t, engine)
                if not (thorough or self.verdicts[t]):
                    return

    def _samples(self, scheme: Scheme) -> int:
        fixed, block = (rows * self.family.columns for rows in (self.family.fixed_rows, self.family.block_rows))
        sizes = ((block if left else fixed, middle) for left, middle, _ in short_gaps(scheme))
        return sum(cells * block if middle else comb(cells, 2) for cells, middle in sizes)

    def _climb(self, ladder: list[tuple[int, int]]) -> None:
        after_failures = max(self.failing, default=0) + 1
        fails_to_the_end = bool(self.failing) and self.failing[-1] == max(self.verdicts)
        if after_failures > _LATEST_FIRST or fails_to_the_end:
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
            graph = within(self.clock, lambda: TypeGraph(self.family, self.rules.switched_on, scheme, self.clock))
            self.ranking = within(self.clock, lambda: Ranking(graph, self.clock))
        if len(self.ranking.left):
            return False
        for t in range(self.asked, first):
            self._judge(t, self._engine)
        self.start = max([self.asked, *(t + 1 for t in self.failing)])
        return True
