"""`table`: the values and intervals that we hold, each with its witness and its reasons."""

from pyzrl import rulesets
from pyzrl.discovery.stored import holds, stored_entries
from pyzrl.model.values import Entry
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.progress import counted

__all__ = ["table"]


def table(*, rules: str = rulesets.DEFAULT, verify: bool = False) -> list[Entry]:
    """The stored entries. `verify` checks each witness again, with clingo and the checker; not the upper bounds."""
    if rules not in rulesets.BUILT_IN:
        raise InputError(
            f"tables exist for {', '.join(rulesets.BUILT_IN)}, not for {rules}; `pyzrl value` takes a file"
        )
    entries = stored_entries(rules)
    if not verify:
        return entries
    loaded = rulesets.load(rules)
    return [entry._replace(verified=holds(entry, loaded)) for entry in counted(entries, "witnesses", len(entries))]
