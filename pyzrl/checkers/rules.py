"""The rule sets. A certificate names a whole set, or a set less some rules, as in "signed without hole, odd"."""

from typing import Any

from pyzrl.checkers.reading import need

WHOLE_SETS = {
    "rw3": ["line", "hole", "transfer", "saturation"],
    "rw3plus": ["line", "hole", "transfer", "saturation", "complementary"],
    "signed": ["line", "hole", "transfer", "saturation", "complementary", "odd", "opposed"],
}


def whole_set(rules: str) -> str:
    """The set before any rule is switched off. It accepts whatever these rules accept."""
    return rules.partition(" without ")[0]


def switched_off(rules: str) -> list[str]:
    _, without, names = rules.partition(" without ")
    return names.split(", ") if without else []


def switched_on(rules: str) -> list[str]:
    return [rule for rule in WHOLE_SETS[whole_set(rules)] if rule not in switched_off(rules)]


def read_rules(rules: Any) -> str:
    need(isinstance(rules, str) and whole_set(rules) in WHOLE_SETS, "the rule set is unknown")
    in_order = [rule for rule in WHOLE_SETS[whole_set(rules)] if rule in switched_off(rules)]
    need(switched_off(rules) == in_order, "the rules that are switched off must be of the set, and in its order")
    return str(rules)


def number_name(rules: str) -> str:
    """The number that a limited admissible grid bounds from below. Fewer rules accept fewer grids."""
    return {"complete": "z_2", "signed": "z_SL"}.get(whole_set(rules), "z_RL")
