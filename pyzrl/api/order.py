"""`compare --rules A,B,...` without a grid: which rule sets derive all that others do."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import permutations, product

from pyzrl import rulesets
from pyzrl.api.inclusions import known_inclusion, proved_inclusion
from pyzrl.discovery.rule_tests.excesses import ExcessFinder
from pyzrl.model.grid import Grid
from pyzrl.results.comparisons import Comparison
from pyzrl.results.orders import Excess, Inclusion, Order
from pyzrl.results.soundness import SOLVER
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath

__all__ = ["order", "order_at_hand"]

_FEW_BATCHES, _SOME_BATCHES, _MANY_BATCHES = 2, 4, 25
_SECONDS_AT_HAND = 5.0


class _Table:
    """What is known of each two sets, in each direction."""

    def __init__(self, sets: Iterable[RuleSet]) -> None:
        self.sets = list({rules.name: rules for rules in sets}.values())
        self.of = {(a, b): known_inclusion(a, b) for a, b in permutations(self.sets, 2)}

    def open(self) -> list[tuple[RuleSet, RuleSet]]:
        return [pair for pair, inclusion in self.of.items() if inclusion.holds is None]

    def deny(self, a: RuleSet, b: RuleSet, excess: Excess | None) -> None:
        if excess:
            self.of[a, b] = Inclusion(a.name, b.name, False, excess=excess)

    def prove(self, clock: Clock) -> None:
        for a, b in self.open():
            self.of[a, b] = proved_inclusion(a, b, clock)
        for middle, (a, b) in product(self.sets, self.open()):
            if middle not in (a, b) and self.of[a, middle].holds and self.of[middle, b].holds:
                self.of[a, b] = Inclusion(a.name, b.name, True, by_solver=True)

    def order(self, redundant: dict[str, tuple[str, ...]]) -> Order:
        inclusions = tuple(self.of.values())
        by_solver = any(inclusion.by_solver for inclusion in inclusions) or any(redundant.values())
        return Order(tuple(rules.name for rules in self.sets), inclusions, redundant, (SOLVER,) * by_solver)


def _redundant(rules: RuleSet, finder: ExcessFinder, clock: Clock) -> tuple[str, ...]:
    """The solver is slow to give up, so it is spared the rules that some grid shows to be needed."""
    from pyzrl import rule_proofs

    needed = set()
    for name in rules.names:
        with suppress(InputError):  # the verdict may be among the marked rules
            if finder.settles_more(rules, rules.less([name]), _SOME_BATCHES):
                needed.add(name)
    return rule_proofs.redundant_rules(rules, clock, needed)


def order(*sets: StrPath, without: Iterable[str] = (), time_limit: float | None = 300) -> Order:
    """Decide which of some rule sets are within which others.

    Parameters
    ----------
    *sets
        Names of built-in rule sets, or paths of rule files. The default is the five published sets.
    without
        The names of rules to switch off.
    time_limit
        The limit in seconds. None means no limit.

    Returns
    -------
    Order
        Each of its `inclusions` is proved for every grid, denied by a small grid, or undecided. For a rule file,
        `redundant` lists the rules that follow from its others.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.

    Examples
    --------
    >>> [(x.lower, x.upper, x.holds) for x in order("rw3", "rw3plus").inclusions]
    [('rw3', 'rw3plus', True), ('rw3plus', 'rw3', False)]
    """
    table, clock = _Table(rulesets.load_each(sets or rulesets.BUILT_IN, without)), Clock(time_limit)
    finder = ExcessFinder(clock)
    for a, b in table.open():  # a grid is found sooner than a proof is given up
        number = _FEW_BATCHES if a.is_built_in or b.is_built_in else _SOME_BATCHES
        table.deny(a, b, finder.excess(a, b, number, verdict_only=True))
    table.prove(clock.keeping_back(min(clock.left / 4, 60)))
    for a, b in table.open():
        if (a.has_closure and b.has_closure) or not (a.is_built_in and b.is_built_in):
            table.deny(a, b, finder.excess(a, b, _MANY_BATCHES))
    files = [rules for rules in table.sets if not rules.is_built_in and rules.has_closure]
    return table.order({rules.name: _redundant(rules, finder, clock) for rules in files})


def order_at_hand(sets: Sequence[RuleSet], grids: dict[str, Grid], rows: Sequence[Comparison]) -> Order:
    """What needs no solver. The grids that were compared show an inclusion to be strict, or else a few small ones."""
    table, finder = _Table(sets), ExcessFinder(Clock(_SECONDS_AT_HAND))
    verdicts = {(row.grid, row.rules): row.admissible for row in rows}
    for a, b in table.open():
        if name := next((x for x in grids if verdicts[x, a.name] and verdicts[x, b.name] is False), None):
            table.deny(a, b, Excess(grids[name], name=name))
        elif table.of[b, a].holds and not a.is_complete:
            table.deny(a, b, finder.excess(a, b, _FEW_BATCHES))
    return table.order({})
