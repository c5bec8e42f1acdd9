"""`certify`: write a certificate, replayed by the checker as it is written."""

from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from math import comb
from typing import TYPE_CHECKING, TextIO, cast

from pyzrl import engines, rulesets
from pyzrl.api.check import read_subject
from pyzrl.formats import GridSource
from pyzrl.model.criteria import COMPLETE, SIGNED
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.proofs.accepting import NONE_ACCEPTS, weakest_accepting
from pyzrl.proofs.certifying import certificate_lines, name_in_certificate, replay_own
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit
from pyzrl.runtime.files import StrPath, replacing, require_writable
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.overwriting import require_separate

if TYPE_CHECKING:
    from pyzrl.families.deciding import Decision

__all__ = ["certify", "certify_under"]


class _Rejected(Exception):
    """A user's rules reject the subject. The checker does not know them, so no certificate can say that."""


def _tell_outside_facts(facts: Iterable[str]) -> None:
    for fact in facts:
        tell(f"the verdict of these rules rests on an outside fact, which no certificate needs: {fact}")


def _grid_lines(grid: Grid, rules: rulesets.RuleSet, engine: str, time_limit: float | None) -> Iterator[str]:
    """Under a user's rules, the certificate is that of the weakest built-in set that accepts the grid too."""
    if rules.is_built_in:
        return certificate_lines(grid, rules, engine, time_limit)
    clock = Clock(time_limit)
    closure = engines.compute(grid, rules, engine, time_limit=time_limit)
    _tell_outside_facts(closure.outside_facts)
    if not closure.admissible:
        raise _Rejected(f"This grid is not admissible under {rules.name}")
    if accepting := weakest_accepting(grid, clock, closure.borrowed_from):
        tell(
            f"{rules.name} accepts this grid. The certificate is under {accepting.name}, the weakest built-in set "
            f"that accepts it, and says nothing of {rules.name}"
        )
    else:
        tell(f"{rules.name} says yes, but {NONE_ACCEPTS}; the certificate shows that complete rejects it")
    return certificate_lines(grid, accepting or rulesets.load(COMPLETE.name), "auto", clock.limit())


def _under_a_built_in_set(decision: "Decision", engine: str) -> "Decision":
    """For the complete closure or a user's rules, which accept every member: the decision that has a certificate."""
    from pyzrl.families.deciding import Decision
    from pyzrl.families.verdict import undecided

    rules, known = decision.rules, decision.borrowed
    if known is None or known.failing or rules.is_complete:
        known = Decision(decision.family, rulesets.load(SIGNED.name), decision.asked, decision.clock, engine)
        known.decide()
    if known.start is None:
        raise TimeLimit(undecided(known))
    if known.failing:
        cause = "needs ties, which a family's certificate cannot hold" if rules.is_complete else "fails under signed"
        raise InputError(
            f"{rules.name} accepts every member, but t = {known.failing[-1]} {cause}; "
            f"certify the later members with --from {known.start}, and others with --t"
        )
    reach = "holds for complete too" if rules.is_complete else f"says nothing of {rules.name}"
    tell(f"{known.rules.name} accepts every member, so this is its certificate, which {reach}")
    return known


def _family_lines(
    family: Family, rules: rulesets.RuleSet, start: int, engine: str, clock: Clock
) -> tuple[Iterator[str], Clock]:
    """The certificate, and the time for replaying it."""
    from pyzrl.families.deciding import Decision
    from pyzrl.families.verdict import undecided

    if rules.is_built_in:
        name_in_certificate(rules)  # refuses a set without a closure
    decision = Decision(family, rules, start, clock, engine)
    decision.decide()
    _tell_outside_facts(decision.outside_facts)
    if decision.failing:
        later = "" if decision.start is None else f"; --from {decision.start} certifies all the later ones"
        if not rules.is_built_in:
            raise _Rejected(f"The member t = {decision.failing[0]} is not admissible under {rules.name}{later}")
        tell(f"the member t = {decision.failing[0]} is not admissible, so this is the certificate of that{later}")
        clock = clock.or_overtime()
        return certificate_lines(family.member(decision.failing[0]), rules, engine, clock.limit()), clock
    if decision.start is None:
        raise TimeLimit(undecided(decision))
    if rules.is_complete or not rules.is_built_in:  # a family's certificate has no ties, and no rule of a user's
        decision = _under_a_built_in_set(decision, engine)
    return decision.lines(), clock


@taking_integers
def certify(
    grid: GridSource | Family,
    output: StrPath | TextIO,
    *,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    time_limit: float | None = None,
    start: int = 0,
) -> Verification:
    """Write a certificate that a grid is admissible, or that it is not, and replay it.

    For a family, the certificate covers all members, or else the least one that fails. What a rule file of your own
    accepts is certified under a built-in set, which the result names. For what the file rejects, nothing is written and
    `valid` is False.

    Parameters
    ----------
    grid
        A `Grid`, a list of rows, a path, `"-"` for standard input, or a name such as `"m13"`.
    output
        A path or an open text file.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    engine
        `"auto"`, `"clingo"`, `"native"` or `"pydatalog"`.
    time_limit
        The limit in seconds. None means no limit.
    start
        In a family, only the members with t >= `start` are considered.

    Returns
    -------
    Verification
        What the checker proved from the certificate.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up, or a family stayed undecided.
    """
    require_separate([("the grid", grid), ("the rules", rules)], [("the certificate", output)])
    subject, loaded = read_subject(grid, start), rulesets.load(rules, without)
    if not hasattr(output, "write"):
        require_writable(output)
    return certify_under(subject, loaded, output, start=start, engine=engine, time_limit=time_limit)


def certify_under(
    subject: Grid | Family,
    rules: rulesets.RuleSet,
    output: StrPath | TextIO,
    *,
    start: int = 0,
    engine: str = "auto",
    time_limit: float | None = None,
) -> Verification:
    """`certify`, for a subject and rules that are read already."""
    clock = Clock(time_limit)
    try:
        if isinstance(subject, Family):
            (lines, clock), expected = _family_lines(subject, rules, start, engine, clock), None
        else:
            lines, expected = _grid_lines(subject, rules, engine, time_limit), comb(subject.total, 2)
    except _Rejected as verdict:
        cause = "No certificate was written, since the checker knows only the built-in sets."
        return Verification(False, admissible=False, rules=rules.name, error=f"{verdict}. {cause}")
    with nullcontext(cast(TextIO, output)) if hasattr(output, "write") else replacing(output) as file:
        return replay_own(lines, file, expected, clock)
