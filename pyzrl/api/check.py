"""`check`: the verdict of a rule set on a grid, and what follows from it."""

import os
from collections.abc import Iterable
from itertools import islice
from typing import Literal, overload

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.formats import GridSource, criteria, read_any, require_start
from pyzrl.model import bounds
from pyzrl.model.family import Family, uses_i
from pyzrl.model.grid import Grid
from pyzrl.proofs.accepting import conclusion_of
from pyzrl.proofs.unsoundness import unsoundness
from pyzrl.results.family_verdicts import FamilyCheck
from pyzrl.results.verdicts import Check
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, Undecided
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell

__all__ = ["check", "check_family", "grid_arguments", "read_subject"]

_EXAMPLES = 10


@overload
def check(  # type: ignore[overload-overlap]
    grid: Family | Literal["kt"],
    *,
    rules: StrPath = ...,
    without: Iterable[str] = ...,
    engine: str = ...,
    time_limit: float | None = ...,
    start: int = ...,
    why_not: bool = ...,
) -> FamilyCheck: ...


@overload
def check(
    grid: GridSource,
    *,
    rules: StrPath = ...,
    without: Iterable[str] = ...,
    engine: str = ...,
    cross_check: bool = ...,
    time_limit: float | None = ...,
    why_not: bool = ...,
) -> Check: ...


@taking_integers
def check(
    grid: GridSource | Family,
    *,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    cross_check: bool = False,
    time_limit: float | None = None,
    start: int = 0,
    why_not: bool = False,
) -> Check | FamilyCheck:
    """Decide whether the rules accept a grid, or every member of a family.

    Parameters
    ----------
    grid
        A `Grid`, a list of rows, a path, `"-"` for standard input, or a name such as `"m13"`.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    engine
        `"auto"`, `"clingo"`, `"native"` or `"pydatalog"`.
    cross_check
        Run the other engines on the grid too, and compare their closures.
    time_limit
        The limit in seconds. None means no limit.
    start
        In a family, only the members with t >= `start` are considered.
    why_not
        Also ask whether any sound rule could prove what is not certified.

    Returns
    -------
    Check or FamilyCheck
        Its `admissible` is True, False, or None for undecided.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up before there was an answer.
    Disagreement
        The cross-check found that the engines differ.

    Examples
    --------
    >>> check("m13").conclusion
    'The form has SOS rank 44. z_RL(13,5) = 44: this grid meets the cell bound.'
    >>> check("kt").conclusion[-35:]
    'z_RL(m,5) = 3m + 5 for all m >= 12.'
    """
    subject, loaded = read_subject(grid, start), rulesets.load(rules, without)
    if why_not and not loaded.has_closure:
        raise InputError(f"{loaded.name} has no closure and certifies no pairs, so --why-not has nothing to ask about")
    clock = Clock(time_limit)

    def explained(result: Check, named: tuple[str, ...]) -> Check:
        if not why_not or result.open_pairs is None:
            return result
        from pyzrl.proofs.denying.counting import shortfall

        found = shortfall(result.grid, loaded, engine, clock, len(result.unresolved) + result.open_pairs)
        return result._replace(why_not=found.naming(named))

    if isinstance(subject, Grid):
        return explained(_check_grid(subject, loaded, engine, cross_check, time_limit), grid_arguments(grid))
    if cross_check:
        raise InputError("--cross-check compares the engines on one grid; --t N picks a member")
    verdict = check_family(subject, loaded, start, engine, time_limit)
    member = (*grid_arguments(grid), "--t", str(verdict.counterexample))
    return verdict._replace(failure=verdict.failure and explained(verdict.failure, member))


def grid_arguments(source: object) -> tuple[str, ...]:
    """How a command names this grid. One that came from no file is called GRID."""
    name = str(os.fspath(source)) if isinstance(source, str | os.PathLike) and source != "-" else "GRID"
    return (f"--grid={name}",) if name.startswith("-") else ("--grid", name)


def read_subject(source: GridSource | Family, start: int) -> Grid | Family:
    """The grid or the family. A family without links is a valid grid too; with a `start` it is the family."""
    subject = read_any(source)
    if start and isinstance(subject, Grid) and any(uses_i(entry) for row in subject.written() for entry in row):
        subject = Family(subject.written())
        tell("--from asks about a family, so i is taken for an index")
    require_start(subject, start)
    return subject


def check_family(
    family: Family,
    rules: rulesets.RuleSet,
    start: int,
    engine: str,
    time_limit: float | None,
    *,
    until_failure: bool = False,
) -> FamilyCheck:
    """With `until_failure`, once a member fails no proof is sought for the later ones."""
    from pyzrl.families.deciding import Decision
    from pyzrl.families.verdict import family_verdict

    decision = Decision(family, rules, start, Clock(time_limit), engine)
    if until_failure:
        decision.decide(thorough=False)
    if not (decision.failing or decision.timed_out or decision.start is not None):
        decision.decide()
    limit = decision.clock.or_overtime().limit()
    failures = (_check_grid(family.member(t), rules, engine, False, limit) for t in decision.failing)
    return family_verdict(decision, next(failures, None))


def _undecided(grid: Grid, rules: rulesets.RuleSet, cause: Undecided, warnings: tuple[str, ...]) -> Check:
    return Check(
        grid=grid,
        rules=rules.name,
        engine=engines.TIES,
        admissible=None,
        conditions=None,
        unresolved=(),
        open_pairs=None,
        open_examples=(),
        violations=(),
        c4=grid.c4(),
        limited=bounds.is_limited(grid),
        conclusion=f"Nothing follows: {cause}.",
        unsound=None,
        cross_checked={},
        warnings=warnings,
    )


def _check_grid(
    grid: Grid, loaded: rulesets.RuleSet, engine: str, cross_check: bool, time_limit: float | None
) -> Check:
    if other_rules := criteria.mismatch(grid.criterion, loaded.preset or loaded.name):
        tell(other_rules)
    clock = Clock(time_limit)
    warnings = tuple(filter(None, [other_rules]))
    if cross_check and engine == "auto" and not loaded.is_built_in:
        engine = "clingo"  # the file itself, and not the built-in sets around it
    try:
        closure = engines.compute(grid, loaded, engine, Detail.RELATIONS if cross_check else Detail.VERDICT, time_limit)
    except Undecided as cause:
        return _undecided(grid, loaded, cause, warnings)
    opinions = {}
    if cross_check:
        from pyzrl.engines.opinions import second_opinions

        opinions = second_opinions(closure.signed or closure, clock.limit())
    unsound = unsoundness(closure, None if time_limit is None else max(clock.left, 1e-3))
    conditions = {
        "resolved": not closure.unresolved,
        "distinct": None if closure.merged is None else not closure.merged,
        "orthogonal": not closure.open_count,
    }
    return Check(
        grid=grid,
        rules=loaded.name,
        engine=closure.engine,
        admissible=closure.admissible,
        conditions=conditions if loaded.has_closure else None,
        unresolved=closure.unresolved,
        open_pairs=closure.open_count if loaded.has_closure else None,
        open_examples=tuple(islice(closure.open_pairs(), _EXAMPLES)),
        violations=closure.violations,
        c4=grid.c4(),
        limited=bounds.is_limited(grid),
        conclusion=conclusion_of(closure, clock),
        unsound=unsound,
        cross_checked=opinions,
        warnings=(*loaded.warnings, *warnings),
        outside_facts=closure.outside_facts,
    )
