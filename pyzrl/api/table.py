"""`table`: the values and intervals that we hold, each with its witness and its reasons."""

from pyzrl import rulesets
from pyzrl.discovery.formulas import FAMILY_RULES, proved_again, stored_formulas
from pyzrl.discovery.stored import holds, stored_entries
from pyzrl.model.theorems import Formula
from pyzrl.model.values import Entry
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.processes import cores, in_processes
from pyzrl.runtime.progress import counted

__all__ = ["formulas", "table"]


def _require_built_in(rules: str) -> None:
    if rules not in rulesets.BUILT_IN:
        raise InputError(
            f"tables exist for {', '.join(rulesets.BUILT_IN)}, not for {rules}; `pyzrl value` takes a file"
        )


def formulas(*, rules: str = rulesets.DEFAULT, verify: bool = False) -> list[Formula]:
    """The stored families and what they give. `verify` proves each again, which takes minutes for the widest."""
    _require_built_in(rules)
    stored = stored_formulas() if rules in FAMILY_RULES else []
    if not verify:
        return stored
    verdicts = counted(in_processes(proved_again, stored, cores(None)), "families", len(stored))
    return [formula._replace(verified=verdict) for formula, verdict in zip(stored, verdicts, strict=True)]


def table(*, rules: str = rulesets.DEFAULT, verify: bool = False) -> list[Entry]:
    """The stored entries. `verify` checks each witness again, with clingo and the checker; not the upper bounds."""
    _require_built_in(rules)
    entries = stored_entries(rules)
    if not verify:
        return entries
    loaded = rulesets.load(rules)
    return [entry._replace(verified=holds(entry, loaded)) for entry in counted(entries, "witnesses", len(entries))]
