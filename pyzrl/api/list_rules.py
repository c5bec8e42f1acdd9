"""`rules`: the rule sets and their rules."""

from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.model.criteria import COMPLETE
from pyzrl.model.question import LIMITED, number_bounded_by
from pyzrl.results.comparisons import RuleInfo
from pyzrl.runtime.files import StrPath

__all__ = ["list_rules"]


def list_rules(*sets: StrPath, without: Iterable[str] = ()) -> list[RuleInfo]:
    """List rule sets and their rules.

    Parameters
    ----------
    *sets
        Names of built-in rule sets, or paths of rule files. The default is all built-in sets.
    without
        The names of rules to switch off.

    Returns
    -------
    list of RuleInfo
        One for each set.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    """
    return [
        RuleInfo(
            rules.name,
            None if rules.is_complete else rules.source.files[-1][1],
            number_bounded_by(LIMITED, rules.criterion_without_solver),
            rules.has_closure,
            dict(rules.costs),
            rules.standing.within if rules.standing else None,
            rules.standing.includes if rules.standing else None,
        )
        for rules in rulesets.load_each(sets or (*rulesets.BUILT_IN, COMPLETE.name), without)
    ]
