"""Tell whether a rule file is a built-in program, perhaps with facts that switch some of its rules off.

The compiled engine and the checker mirror the built-in programs. Any other file goes to clingo and bounds no number,
so a file is recognised only if clingo is sure to read it in the same way.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING
from zlib import crc32

from pyzrl.formats.facts import STRING
from pyzrl.model.criteria import RW3, RW3PLUS, SIGNED, STRONG, WEAK, Criterion
from pyzrl.rulesets.source import Source

if TYPE_CHECKING:
    from pyzrl.rulesets.program import Rule

__all__ = ["blanked", "fingerprint", "marks_are_in_place", "parts_fingerprint", "program_in", "without_switches"]

_FINGERPRINTS = {0xA202FA89: STRONG, 0xE4C24B71: WEAK, 0x79CDFB42: RW3, 0xA87D0A1C: RW3PLUS, 0x1D83B3C8: SIGNED}
_SWITCH = re.compile(rf"off\(([a-z][\w']*|{STRING})\)\.")


def fingerprint(source: Source) -> int:
    """A checksum of the program and its marks that comments and layout do not change."""
    words = source.text.replace("#program base.", "").split()
    return crc32(" ".join([*words, *(f"{m.name}:{m.cost}" for m in source.marks)]).encode())


def parts_fingerprint(source: Source) -> int:
    """A checksum that also tells where the program returns to `base`. That matters only if it has other parts."""
    return crc32(" ".join(source.text.split()).encode())


def program_in(source: Source) -> Criterion | None:
    """The published set whose program this is, comments and layout aside."""
    return _FINGERPRINTS.get(fingerprint(source))


def blanked(text: str, rules: Iterable[Rule]) -> str:
    """The text with spaces in place of these rules."""
    lines = [bytearray(line.encode()) for line in text.split("\n")]
    for rule in rules:
        begin, end = rule.statement.location
        for number in range(begin.line, end.line + 1):
            line = lines[number - 1]
            first = begin.column - 1 if number == begin.line else 0
            last = end.column - 1 if number == end.line else len(line)
            line[first:last] = b" " * (last - first)
    return b"\n".join(lines).decode()


def without_switches(source: Source, rules: Sequence[Rule]) -> tuple[Source, set[str]]:
    """The source less its facts `off(NAME).`, and their names. A string keeps its quotes: to clingo it is no name."""
    switches, names = [], set[str]()
    for rule in rules:
        if rule.name is None and not rule.statement.body:
            facts = [_SWITCH.fullmatch(str(fact)) for fact in rule.statement.unpool()]
            if all(facts):
                switches.append(rule)
                names.update(fact[1] for fact in facts if fact)
    return source._replace(text=blanked(source.text, switches)), names


def marks_are_in_place(rules: Sequence[Rule]) -> bool:
    """Whether each mark in a copy of a built-in closure stands over its own rule. No fingerprint shows that."""
    return all(f"not off({rule.name})" in str(rule.statement) for rule in rules if rule.name)
