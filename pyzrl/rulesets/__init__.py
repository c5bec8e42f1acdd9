"""Finding, loading and checking rule sets."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING
from zlib import crc32

from pyzrl.model.criteria import PRESETS, incomparable
from pyzrl.rulesets.source import FOLDER, Source, read_source
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell

if TYPE_CHECKING:
    from pyzrl.rulesets.program import Rule, Signature

__all__ = [
    "ANY_SKELETON_NUMBERS",
    "BUILT_IN",
    "DEFAULT",
    "NUMBERS",
    "RuleSet",
    "any_skeleton_number",
    "load",
    "rules_for",
]

DEFAULT = "rw3plus"

# The number that a limited grid accepted by each set bounds; rw3 implies rw3plus.
NUMBERS = {"strong": "z_L", "weak": "z_wL", "rw3": "z_RL", "rw3plus": "z_RL", "signed": "z_SL"}
BUILT_IN = tuple(NUMBERS)
# The numbers for which the one-edges need only be C4-free, and the sets that judge their witnesses.
ANY_SKELETON_NUMBERS = {"z_A": "strong", "z_2A": "signed"}

# The programs that the compiled kernels and the checker mirror, comments and layout aside. An edited
# file no longer matches, so it goes to clingo and bounds no number.
_FINGERPRINTS = {
    0xA202FA89: "strong",
    0xE4C24B71: "weak",
    0x79CDFB42: "rw3",
    0xA87D0A1C: "rw3plus",
    0x1D83B3C8: "signed",
}


class RuleSet:
    """A loaded rule set, less the rules that are switched off."""

    def __init__(self, given: str, source: Source, without: tuple[str, ...]) -> None:
        self._given = given
        self.source = source
        self.without = without
        self.name = " without ".join([given, ", ".join(without)] if without else [given])
        #: The published set whose program this is, whatever its file is called.
        self.preset = None if without else _FINGERPRINTS.get(fingerprint(source))
        #: Whether what it accepts may be reported as a bound on a number.
        self.published = self.preset == given
        #: Where it stands in the order of criteria.
        self.criterion = PRESETS[self.preset]._replace(name=self.name) if self.preset else incomparable(self.name)
        #: What is suspect in the rules, each with its file and line.
        self.warnings: list[str] = []

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)
            tell(warning)

    def inspect(self) -> None:
        """Warn of all that can be seen without running the rules."""
        from pyzrl.rulesets.warnings import suspicions

        for warning in suspicions(self.source, [*self._parsed[0], *self.directives]):
            self.warn(warning)

    def __reduce__(self) -> tuple[type[RuleSet], tuple[str, Source, tuple[str, ...]]]:
        """clingo's syntax trees cannot be sent to a worker, so it parses the text again."""
        return RuleSet, (self._given, self.source, self.without)

    @cached_property
    def costs(self) -> dict[str, int]:
        """The marked rules that are on, each with its cost."""
        if self.preset:  # all is in the part `base`, so the text need not be parsed
            marked, text = {mark.name: mark.cost for mark in self.source.marks}, self.source.text
        else:
            marked = {rule.name: rule.cost for rule in self.rules if rule.name}
            facts = (rule.statement for rule in self.rules if not rule.statement.body)
            text = " ".join(str(plain) for fact in facts for plain in fact.unpool())
        off = re.findall(r'(?:^|\.)\s*off\(\s*"?([\w\'+-]+)"?\s*\)\s*(?=\.)', text)
        return {name: cost for name, cost in marked.items() if name not in off}

    @property
    def names(self) -> tuple[str, ...]:
        """The marked rules that are on."""
        return tuple(self.costs)

    @cached_property
    def show_is_only_for_output(self) -> bool:
        """Whether the constant `show` has the default of the built-in files, and only `#show` statements read it."""
        if self.preset:
            return True
        statements = (str(rule.statement) for rule in (*self.rules, *self.directives))
        uses = [text for text in statements if re.search(r"\bshow\b", text) and not text.startswith("#show")]
        return uses == ["#const show = all."]

    @cached_property
    def rules(self) -> list[Rule]:
        """Every rule that is on, marked or not."""
        return [rule for rule in self._parsed[0] if rule.name not in self.without]

    @property
    def directives(self) -> list[Rule]:
        """The statements that are not rules."""
        return self._parsed[1]

    @cached_property
    def _parsed(self) -> tuple[list[Rule], list[Rule]]:
        from pyzrl.rulesets.program import parse

        return parse(self.source)

    @cached_property
    def text(self) -> str:
        """The program for clingo, line for line as in the source."""
        if not self.without:
            return self.source.text
        lines = [bytearray(line.encode()) for line in self.source.text.split("\n")]
        for rule in self._parsed[0]:
            if rule.name in self.without:
                begin, end = rule.statement.location
                for number in range(begin.line, end.line + 1):
                    line = lines[number - 1]
                    first = begin.column - 1 if number == begin.line else 0
                    last = end.column - 1 if number == end.line else len(line)
                    line[first:last] = b" " * (last - first)
        return b"\n".join(lines).decode()

    @cached_property
    def defined(self) -> set[Signature]:
        """The predicates that stand in the head of some rule."""
        from pyzrl.rulesets.program import atoms_in, signature

        statements = (plain for rule in self.rules for plain in rule.statement.unpool())
        return {signature(atom) for statement in statements for atom in atoms_in(statement.head)}

    @property
    def is_hereditary(self) -> bool:
        """Whether it is known to accept every bare C4-free skeleton, and an accepted grid less any two-edge."""
        return self.preset is not None

    @property
    def has_closure(self) -> bool:
        """Whether the set certifies pairs, as opposed to testing the grid directly."""
        if self.preset:
            return self.preset not in ("weak", "strong")
        return bool(self.defined & {("identified", 1), ("orthogonal", 2)})


def fingerprint(source: Source) -> int:
    """A checksum of the program and its marks that comments and layout do not change."""
    words = source.text.replace("#program base.", "").split()
    return crc32(" ".join([*words, *(f"{m.name}:{m.cost}" for m in source.marks)]).encode())


def parts_fingerprint(source: Source) -> int:
    """A checksum that also tells where the program returns to `base`. That matters only if it has other parts."""
    return crc32(" ".join(source.text.split()).encode())


def load(rules: StrPath = DEFAULT, without: Iterable[str] = ()) -> RuleSet:
    """A built-in set by name, or a user's .lp file."""
    given = os.fspath(rules)
    if given not in BUILT_IN and given != "-" and not os.path.exists(given):
        raise InputError(f"{given}: no such rule file; the built-in sets are {', '.join(BUILT_IN)}")
    source = read_source(os.path.join(FOLDER, f"{given}.lp") if given in BUILT_IN else given)
    dropped = (without,) if isinstance(without, str) else tuple(dict.fromkeys(without))
    marked = dict.fromkeys(mark.name for mark in source.marks)
    for name in dropped:
        if name not in marked:
            raise InputError(f"{given} has no rule {name!r}; its rules are: {', '.join(marked) or 'unmarked'}")
    loaded = RuleSet(given, source, dropped)
    if fingerprint(source) not in _FINGERPRINTS:
        loaded.inspect()
    if not loaded.preset and not loaded.defined & {("admissible", 0), ("not_admissible", 0)}:
        raise InputError(f"{given}:1:1: no verdict is defined: no rule derives admissible or not_admissible")
    return loaded


def rules_for(number: str | None, rules: StrPath) -> StrPath:
    """The set that defines a number, if one is named. For z_2 and z_2A it is the set that judges the witnesses."""
    sets = {name: rules for rules, name in NUMBERS.items()} | {"z_2": "signed"} | ANY_SKELETON_NUMBERS
    if number is None:
        return rules
    if number not in sets or rules not in (DEFAULT, sets[number]):
        raise InputError(
            f"the number is one of {', '.join(sets)}, and it decides the rules; not {number!r} under {rules}"
        )
    return sets[number]


def any_skeleton_number(number: str | None, rules: StrPath) -> str | None:
    """The name that a number has when its one-edges need only be C4-free, if it has one.

    >>> any_skeleton_number("z_2", "signed"), any_skeleton_number(None, "strong"), any_skeleton_number("z_SL", "signed")
    ('z_2A', 'z_A', None)
    """
    if number in ("z_2", "z_2A"):
        return "z_2A"
    return "z_A" if rules == "strong" else None
