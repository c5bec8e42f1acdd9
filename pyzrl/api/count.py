"""`count`: all the accepted limited grids with one total."""

from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.api.adapting import conclusion_on_skeleton
from pyzrl.api.answering import placed
from pyzrl.api.asking import ask, require_total
from pyzrl.catalogue.elementary import counting_bound
from pyzrl.discovery.means import Means
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.spaces.extremal import listed_in_time
from pyzrl.discovery.spaces.given import layer_of
from pyzrl.formats import SkeletonSource
from pyzrl.model.bounds import is_wide
from pyzrl.model.criteria import COMPLETE
from pyzrl.model.question import C4_FREE, Question
from pyzrl.proofs.watchdog import within
from pyzrl.results.values import Count
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.overwriting import require_separate
from pyzrl.runtime.processes import cores

__all__ = ["count"]

_MOST_LISTED = 50_000


def _require_countable(question: Question) -> None:
    if question.skeletons == C4_FREE:
        raise InputError(f"a count is of limited grids, so it does not take {question.number}; `value` and `search` do")
    if question.criterion == COMPLETE:
        raise InputError("no search counts the grids of the complete closure; --rules signed counts a part of them")
    if not question.given and is_wide(*question.shape):
        raise TooLarge(
            f"this needs all skeletons of {question.rows} x {question.columns}, and they are listed only for up to 8 "
            "columns and for m >= C(n,2); `pyzrl value` and `pyzrl search` take the shape, "
            "and --skeleton one of your own"
        )


def _group_orders(question: Question, clock: Clock) -> tuple[int, ...]:
    """The number of automorphisms of one skeleton from each class."""
    if question.given:
        return (layer_of(question.given).skeletons[0].group_order(),)
    skeletons = listed_in_time(question, _MOST_LISTED + 1, clock)
    if len(skeletons) > _MOST_LISTED:
        raise TooLarge(
            f"no limited grid has a total above the cell bound {counting_bound(question).total}; "
            f"but a count lists its skeletons, and {question.rows} x {question.columns} has too many"
        )
    return within(clock.or_overtime(), lambda: tuple(skeleton.group_order() for skeleton in skeletons))


@taking_integers
def count(
    rows: int | None = None,
    columns: int | None = None,
    *,
    skeleton: SkeletonSource | None = None,
    total: int,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    time_limit: float | None = None,
    jobs: int | None = None,
    state: StrPath | None = None,
    scheduler: str | None = None,
    number: str | None = None,
) -> Count:
    """Count the accepted limited grids with a given total, by exhaustive search.

    Parameters
    ----------
    rows
        The number m of rows.
    columns
        The number n of columns.
    skeleton
        In place of the shape, a C4-free grid to which two-edges are added. The answer is about that grid alone.
    total
        The number of edges.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    engine
        `"auto"`, `"clingo"`, `"native"` or `"pydatalog"`.
    time_limit
        The limit in seconds. None means no limit.
    jobs
        The number of cores to use. None means all.
    state
        A state file, which records the finished chunks so that the search can resume.
    scheduler
        The address of a Dask scheduler that runs the chunks.
    number
        As for `value`, but `"z_2"` counts the grids without dependent products (the filter of Löfberg and Qi).

    Returns
    -------
    Count
        Its `accepted` counts labelled sets of two-edges, on one skeleton from each isomorphism class.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up before there was an answer.

    Examples
    --------
    >>> count(5, 4, total=13).accepted
    124
    """
    require_separate([("the skeleton", skeleton), ("the rules", rules)], [("the state", state)])
    question, judge = ask(rows, columns, skeleton, rules, without, number, any_skeleton=False)
    _require_countable(question)
    require_total(question, total)
    means = Means(Clock(time_limit), cores(jobs), engine=engine, state=state, scheduler=scheduler)
    question = placed(question, judge, means)
    problem = Problem(question, judge, means)
    if question.asks_for_irreducible:
        problem.take_all_as_resolved()
    with means.runner(problem.describe(command="count", total=total)) as runner:
        has_room = total <= counting_bound(question).total
        accepted, witness = problem.count(total, runner) if has_room else (0, None)
    groups = _group_orders(question, means.clock)
    return Count(
        rows=question.rows,
        columns=question.columns,
        total=total,
        rules="z_2" if question.asks_for_irreducible else judge.name,
        engine=problem.engine,
        accepted=accepted,
        skeletons=len(groups),
        automorphisms=groups,
        witness=witness,
        assumption=problem.assumption,
        skeleton=question.given,
        outside_facts=tuple(filter(None, [question.criterion.outside_fact if problem.engine == "native" else None])),
        conclusion=conclusion_on_skeleton(question, judge, witness),
    )
