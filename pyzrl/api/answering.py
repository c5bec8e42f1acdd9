"""The best interval for a question: from all that is stored, and by a search for what is open."""

from pyzrl import rule_proofs
from pyzrl.catalogue.elementary import counting_bound, elementary_bounds
from pyzrl.catalogue.lookup import Catalogue
from pyzrl.catalogue.trying import with_accepted_grids
from pyzrl.discovery.means import Means
from pyzrl.model.bounds import is_wide
from pyzrl.model.criteria import COMPLETE, incomparable
from pyzrl.model.question import Question
from pyzrl.results.bounds import Interval, best_interval
from pyzrl.results.reasons import Exclusion, RomanBound, Witness
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.errors import InputError, TooLarge
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell

__all__ = ["answer", "known_interval", "placed", "require_usable"]

_MOST_CELLS_OF_A_SMALL_JOB = 16
_MOST_CELLS_TRIED_FIRST = 100  # clingo judges such a grid sooner than the rules are proved


def require_usable(question: Question, means: Means) -> None:
    """Refuse means that this question has no use for."""
    shape = f"{question.rows} x {question.columns}"
    if COMPLETE.is_within(question.criterion) and means.engine == "clingo":
        raise InputError(
            f"{question.number or question.criterion.name} is searched by the native engine, not by clingo"
        )
    if means.parts_from and (question.given or not question.asks_for_irreducible):
        raise InputError("reducible parts serve only a search for z_2 or z_2A of a shape, without a skeleton")
    if question.given or not is_wide(*question.shape):
        return
    if means.parts_from:
        raise InputError(f"{shape} is only annealed, and so has no use for reducible parts")
    if means.is_for_a_long_run or means.engine not in ("auto", "native"):
        raise InputError(f"{shape} is only annealed, on the native engine, without state or scheduler")


def placed(question: Question, rules: RuleSet, means: Means) -> Question:
    """The question with a user's rules at their proved place in the order. A small job does not wait for that."""
    if rules.is_built_in:
        return question
    if means.engine == "clingo":  # the file itself is to be run
        return question._replace(criterion=incomparable(rules.name))
    if question.rows * question.columns > _MOST_CELLS_OF_A_SMALL_JOB or means.state:
        rule_proofs.with_proof(rules, means.clock)
    return question._replace(criterion=rules.criterion)


def _looked_up(question: Question, rules: RuleSet, means: Means) -> Interval:
    if not means.may_look_up:
        return best_interval(question, elementary_bounds(question))
    bounds = list(Catalogue().bounds(question))
    return with_accepted_grids(best_interval(question, bounds), bounds, rules, means.clock)


def known_interval(question: Question, rules: RuleSet, means: Means) -> Interval:
    """What is known without a search. Its question is the `placed` one, unless a stored grid settles it sooner."""
    if rules.is_built_in or question.rows * question.columns > _MOST_CELLS_TRIED_FIRST:
        return _looked_up(placed(question, rules, means), rules, means)
    known = _looked_up(question, rules, means)
    if known.is_settled or (better := placed(question, rules, means)) == question:
        return known
    return _looked_up(better, rules, means)


def _tell_of_the_table(known: Interval) -> None:
    is_stored = known.lower is not None and isinstance(known.lower.reason, Witness)
    if is_stored or isinstance(known.upper.reason, Exclusion):
        tell("this value is from the table; --from-scratch searches")


def _searched(start: Interval, rules: RuleSet, means: Means, most: int, certificate: StrPath | None) -> Interval:
    from pyzrl.discovery.answering import searched_interval  # it loads numba, which nothing stored needs

    try:
        found = searched_interval(start, rules, means, most, certificate)
    except TooLarge as error:
        if start.lower is None or certificate is not None:
            raise
        found = start._replace(given_up=str(error))
    if found.given_up and found.lower is None and found.upper == start.upper:
        raise TooLarge(found.given_up)
    return found


def _searched_again(known: Interval, rules: RuleSet, means: Means, certificate: StrPath | None) -> Interval:
    """A certificate, or a long run, does not start from a stored exclusion: it is there to make one."""
    question = known.question
    bounds = Catalogue().bounds(question) if means.may_look_up else elementary_bounds(question)
    unsearched = best_interval(question, (bound for bound in bounds if not isinstance(bound.reason, Exclusion))).upper
    if certificate is None and known._replace(upper=unsearched).is_settled:
        return known
    start = known._replace(upper=counting_bound(question))
    found = _searched(start, rules, means, known.upper.total, certificate)
    if unsearched.total < found.upper.total:
        tell(f"the search for the certificate stopped before it had excluded the total {found.upper.total}")
        found = found.narrowed(unsearched)._replace(core_hours=None)
    if isinstance(known.upper.reason, Exclusion) and known.upper.total < found.upper.total:
        tell(f"the table has the upper bound {known.upper.total}, from `{known.upper.reason.command}`")
    return found


def answer(known: Interval, rules: RuleSet, means: Means, certificate: StrPath | None = None) -> Interval:
    """Search for what `known` leaves open. `certificate` gets the proof of both bounds, with an exclusion."""
    if certificate is not None or means.is_for_a_long_run:
        found = _searched_again(known, rules, means, certificate)
    elif known.is_settled and means.may_look_up and not known.question.given:
        _tell_of_the_table(known)
        found = known
    else:
        found = _searched(known, rules, means, known.upper.total, None)
    if found.is_settled:
        return found._replace(given_up=None)
    if found.given_up and not isinstance(found.upper.reason, RomanBound):  # or it is z(m,n) that is lacking
        tell(found.given_up)
    return found
