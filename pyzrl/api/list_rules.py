"""`rules`: the rule sets and their rules."""

from pyzrl import rulesets
from pyzrl.results.comparisons import RuleInfo
from pyzrl.runtime.files import StrPath

__all__ = ["list_rules"]


def list_rules(*sets: StrPath) -> list[RuleInfo]:
    """These rule sets, or by default the five that are built in."""
    return [
        RuleInfo(
            rules.name,
            rules.source.files[-1][1],
            rulesets.NUMBERS[rules.name] if rules.published else None,
            rules.has_closure,
            dict(rules.costs),
        )
        for rules in map(rulesets.load, sets or rulesets.BUILT_IN)
    ]
