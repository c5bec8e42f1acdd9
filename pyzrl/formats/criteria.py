"""The names that Lofberg and Qi's witness files give to the test that a grid passes."""

__all__ = ["OURS", "mismatch", "rules_of"]

#: The criteria that we write when a file has none of its own, the stronger claim first.
OURS = {"rw3plus": "RW3+", "signed": "SD"}
_RULES = {"rw3+": "rw3plus", "sd": "signed"} | {name: name for name in ("rw3", "rw3plus", "signed", "weak", "strong")}


def rules_of(criterion: str) -> str | None:
    """Our rule set for a criterion, if we know it."""
    return _RULES.get(criterion.strip().lower())


def mismatch(criterion: str | None, rules: str) -> str | None:
    """A remark for a check under other rules than the file names."""
    if criterion is None or rules_of(criterion) == rules:
        return None
    theirs = rules_of(criterion)
    advice = f"--rules {theirs} checks that" if theirs else "pyzrl does not know that one"
    return f"the file names the criterion {criterion!r:.40}, but this check is under {rules}; {advice}"
