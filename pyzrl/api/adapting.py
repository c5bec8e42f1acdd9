"""An interval as the `Value` or the `Entry` that the public functions return."""

from pyzrl.catalogue.elementary import counting_bound
from pyzrl.catalogue.lookup import shown_grid_of
from pyzrl.catalogue.published import published_figure
from pyzrl.model.bounds import classical_z, total_bound
from pyzrl.model.criteria import incomparable
from pyzrl.model.grid import Grid
from pyzrl.model.question import C4_FREE, Question
from pyzrl.proofs.accepting import weakest_accepting
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.consequence import consequence_on_skeleton
from pyzrl.results.reasons import CellBound, Design, Exclusion, FamilyMember, RomanBound, ThreeColumns, Witness
from pyzrl.results.values import NOT_CERTIFIED, Entry, Value
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit, TooLarge

__all__ = ["conclusion_on_skeleton", "entry_of", "value_of", "with_trusted_criterion"]


def _z_source(upper: Bound) -> str | None:
    return upper.reason.z_source if isinstance(upper.reason, CellBound) else None


def _outside_facts(interval: Interval) -> tuple[str, ...]:
    question, upper = interval.question, interval.upper
    facts = [question.criterion.outside_fact]
    if source := _z_source(upper):
        facts.append("z({},{}) = {} ({})".format(*question.shape, classical_z(*question.shape), source))
    if isinstance(upper.reason, ThreeColumns):
        facts.append(upper.in_words())
    return tuple(filter(None, facts))


def value_of(interval: Interval, rules: RuleSet) -> Value:
    question, lower, upper = interval.question, interval.lower, interval.upper
    how = lower.reason if lower else None
    witness = shown_grid_of(lower, question) if lower else None
    z_between = upper.reason.z_between if isinstance(upper.reason, RomanBound) else None
    is_stored = isinstance(upper.reason, Exclusion) and upper.reason.command is not None
    return Value(
        rows=question.rows,
        columns=question.columns,
        rules="z_2" if question.given and question.asks_for_irreducible else rules.name,
        number=question.number,
        lower=lower.total if lower else None,
        upper=None if interval.is_empty else upper.total,
        cell_bound=None if z_between else counting_bound(question).total,
        witness=witness,
        exhaustive=isinstance(how, Witness) and how.by_exhaustion,
        excluded=upper.excluded,
        core_hours=interval.core_hours,
        assumption=interval.assumption,
        family=how.family if isinstance(how, FamilyMember) else None,
        t=how.t if isinstance(how, FamilyMember) else None,
        undecided=interval.undecided,
        certificate=interval.certificate,
        design=isinstance(how, Design),
        any_skeleton=question.skeletons == C4_FREE,
        z_source=_z_source(upper),
        z_between=z_between,
        skeleton=question.given,
        conclusion=conclusion_on_skeleton(question, rules, witness),
        given_up=interval.given_up is not None and z_between is None,
        never_certified=is_stored and upper.reason.basis == "searched",
        outside_facts=_outside_facts(interval),
        interval=interval,
    )


def _short_reason(upper: Bound) -> str:
    if isinstance(upper.reason, Exclusion):
        return "exhaustive search" if upper.reason.basis == "certified" else NOT_CERTIFIED
    return "cell bound" if isinstance(upper.reason, CellBound) else upper.in_words()


def entry_of(interval: Interval, rules: RuleSet) -> Entry | None:
    """None if the lower bound is no stored witness."""
    question, lower, upper = interval.question, interval.lower, interval.upper
    if lower is None or not isinstance(lower.reason, Witness):
        return None
    exclusion = upper.reason if isinstance(upper.reason, Exclusion) else None
    figure, source = published_figure(question) or (None, None)
    return Entry(
        rules=question.number if question.number and question.asks_for_irreducible else rules.name,
        rows=question.rows,
        columns=question.columns,
        z=classical_z(*question.shape),
        lower=lower.total,
        upper=upper.total,
        cell_bound=total_bound(*question.shape),
        witness=lower.reason.grid,
        command=lower.reason.command or "",
        upper_reason=_short_reason(upper),
        upper_command=exclusion.command if exclusion else None,
        core_hours=exclusion.core_hours if exclusion else None,
        published=figure,
        published_source=source,
        verified=None,
        certificate=exclusion.certificate if exclusion and not upper.is_passed_on_to(question) else None,
        z_source=_z_source(upper),
        any_skeleton=question.skeletons == C4_FREE,
        lower_bound=lower,
        upper_bound=upper,
        outside_facts=_outside_facts(interval),
    )


def with_trusted_criterion(question: Question, rules: RuleSet, witness: Grid) -> Question:
    """The question by which a witness bounds a number. A user's rules give way to a built-in set that accepts it."""
    if rules.is_built_in:
        return question
    try:
        accepting = weakest_accepting(witness, Clock(None))
    except (TimeLimit, TooLarge):
        accepting = None
    return question._replace(criterion=accepting.criterion if accepting else incomparable(rules.name))


def conclusion_on_skeleton(question: Question, rules: RuleSet, witness: Grid | None) -> str | None:
    """What a witness on a given skeleton proves about the numbers."""
    if question.given is None or witness is None:
        return None
    return consequence_on_skeleton(witness, with_trusted_criterion(question, rules, witness).criterion)
