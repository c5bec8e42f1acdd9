"""Search for what is open of a question."""

from dataclasses import replace
from math import inf

from pyzrl import engines
from pyzrl.catalogue.elementary import elementary_bounds
from pyzrl.catalogue.lookup import grid_of
from pyzrl.discovery.interval import tightened
from pyzrl.discovery.means import Means
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.carrying import parts_in
from pyzrl.discovery.upper_bounds.certifying import certify_value
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.model.bounds import is_wide
from pyzrl.model.criteria import COMPLETE, RW3PLUS, SIGNED
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.growing import without_edge
from pyzrl.model.question import C4_FREE, LIMITED
from pyzrl.results.bounds import Bound, Interval, best_interval
from pyzrl.results.reasons import RejectedSkeleton, RomanBound
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath

__all__ = ["searched_interval"]

_SHARE_FOR_THE_WITNESS = 1 / 3
_MOST_EDGES_FOR_A_REMARK, _SECONDS_FOR_A_REMARK = 1000, 20


def _with_signed_witness(known: Interval, problem: Problem, runner: Runner) -> Interval:
    """The search under signed raises the lower bound. What it excludes may still count."""
    question = known.question._replace(criterion=SIGNED)
    return known.narrowed(tightened(known._replace(question=question), problem, runner).lower)


def _interval_beyond_signed(known: Interval, problem: Problem, second_order: SecondOrder, runner: Runner) -> Interval:
    """On any skeleton, the witness gets a share of the time first, and at the end whatever is left."""
    question, clock = known.question, runner.clock
    is_shared = question.skeletons == C4_FREE and not is_wide(*question.shape) and clock.left < inf
    if is_shared:
        share = Clock(clock.left * _SHARE_FOR_THE_WITNESS)
        known = _with_signed_witness(known, problem, runner._replace(clock=share))
    elif question.skeletons == C4_FREE or known.lower is None or is_wide(*question.shape):
        known = _with_signed_witness(known, problem, runner)
    found = tightened(known, problem, runner, exhaust=second_order.witness)
    if is_shared and not found.is_settled and not clock.expired():
        found = _with_signed_witness(found, problem, runner)
    return found._replace(undecided=None) if found.is_settled else found


def _grid_on_the_densest(found: Interval, problem: Problem, runner: Runner) -> Grid | None:
    """It would give the value if its skeleton were extremal. That is only a remark, so it gets little time."""
    if found.upper.total > _MOST_EDGES_FOR_A_REMARK or not RW3PLUS.is_within(found.question.criterion):
        return None
    relaxed = problem.without_the_limit()
    start = best_interval(relaxed.question, elementary_bounds(relaxed.question))
    clock = Clock(min(runner.clock.left, _SECONDS_FOR_A_REMARK))
    lower = tightened(start, relaxed, runner._replace(clock=clock)).lower
    return lower and grid_of(lower, relaxed.question)


def _certified(
    found: Interval, problem: Problem, runner: Runner, path: StrPath, search: SecondOrder | None
) -> Interval:
    witness = found.lower and grid_of(found.lower, found.question)
    if witness is None or runner.clock.was_interrupted:
        return found
    while not engines.compute(witness, problem.rules).admissible:  # a value's certificate has no place for ties
        witness = without_edge(witness, next(iter(board_of(witness).halves)))
    proved = certify_value(problem, witness, found.upper.total, runner, path, search)
    upper = found.upper._replace(reason=replace(found.upper.reason, basis="certified"))
    return found._replace(upper=upper, certificate=proved)


def searched_interval(
    known: Interval, rules: RuleSet, means: Means, worth_annealing: int, certificate: StrPath | None = None
) -> Interval:
    """The interval after a search from both its ends. `certificate` gets the proof of both, with the exclusion."""
    question = known.question
    problem = Problem(question, rules, means)
    by_counting = best_interval(question, elementary_bounds(question, densest=problem.space.start.total))
    known = by_counting.narrowed(known.lower, known.upper)
    if not question.asks_for_irreducible and problem.is_hopeless():
        return Interval(question, None, Bound(question, 0, RejectedSkeleton(basis="searched")), is_empty=True)
    number = {"number": question.number} if question.asks_for_irreducible and question.number else {}
    carried = parts_in(means.parts_from)
    with means.runner(problem.describe(command="value", **number)) as runner:
        second_order = SecondOrder(problem, runner, carried=carried) if COMPLETE.is_within(question.criterion) else None
        if second_order:
            found = _interval_beyond_signed(known, problem, second_order, runner)
        else:
            found = tightened(known, problem, runner, worth_annealing=worth_annealing)
        if isinstance(found.upper.reason, RomanBound) and question.skeletons == LIMITED:
            found = found._replace(on_densest=_grid_on_the_densest(found, problem, runner))
        return found if certificate is None else _certified(found, problem, runner, certificate, second_order)
