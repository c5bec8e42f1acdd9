"""Finding, loading and checking rule sets."""

from __future__ import annotations

import atexit
import os
import re
from collections.abc import Iterable
from functools import cache, cached_property
from typing import TYPE_CHECKING

from pyzrl.model.criteria import (
    CLOSURE_RULES,
    COMPLETE,
    PRESETS,
    SIGNED,
    Criterion,
    closure_under,
    incomparable,
    rules_in,
    strongest_below,
)
from pyzrl.rulesets.recognising import (
    blanked,
    fingerprint,
    marks_are_in_place,
    parts_fingerprint,
    program_in,
    without_switches,
)
from pyzrl.rulesets.source import FOLDER, Source, read_source
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell

if TYPE_CHECKING:
    from pyzrl.rulesets.program import Rule, Signature
    from pyzrl.rulesets.standing import Standing

__all__ = [
    "BUILT_IN",
    "DEFAULT",
    "RuleSet",
    "fingerprint",
    "judge_of",
    "load",
    "load_each",
    "parts_fingerprint",
    "signed_rules",
]

DEFAULT = "rw3plus"

BUILT_IN = tuple(PRESETS)


class RuleSet:
    """A loaded rule set, less the rules that are switched off."""

    #: Whether it is the complete closure, which has no program.
    is_complete = False

    def __init__(self, given: str, source: Source, without: tuple[str, ...]) -> None:
        self._given = given
        self.source = source
        self.without = without
        self.name = " without ".join([given, ", ".join(without)] if without else [given])
        known = self._recognised()
        #: Whether it is a published set, a built-in closure less some rules, or the complete closure.
        self.is_built_in = known is not None
        #: Where it stands in the order of criteria.
        self.criterion = known._replace(name=self.name) if known else incomparable(self.name)
        #: What the solver has proved of a user's file, if that is at hand. The criterion then rests on it.
        self.standing: Standing | None = None
        #: The rules of a built-in closure that are on. Any other set has none.
        self.switched_on = (rules_in(known) if known else None) or frozenset()
        #: The published set that accepts the same grids, whatever the file is called.
        self.preset = next((name for name, preset in PRESETS.items() if preset.is_same_as(self.criterion)), None)
        #: What is suspect in the rules, each with its file and line.
        self.warnings: list[str] = []
        if known is None:
            self._take_cached_standing()

    def _take_cached_standing(self) -> None:
        from pyzrl.rulesets.standing import cached_standing  # a built-in set starts sooner without it

        if standing := cached_standing(self.source, self.without):
            self.place(standing)

    def place(self, standing: Standing) -> None:
        """Take what is proved of a user's file as its place in the order. It stays without a `preset`."""
        self.standing, self.criterion = standing, standing.criterion(self.name)

    def _recognised(self) -> Criterion | None:
        program, off = program_in(self.source), set(self.without)
        if program and not off:
            return program
        if program is None:
            rest, switched_off = without_switches(self.source, self._parsed[0])
            program, off = program_in(rest), off | switched_off
        if program is None or (rules := rules_in(program)) is None:
            return None
        is_copy = not all(self.source.is_built_in(mark.line) for mark in self.source.marks)
        if is_copy and not marks_are_in_place(self._parsed[0]):
            return None
        return closure_under(self.name, rules - off)

    @property
    def criterion_without_solver(self) -> Criterion:
        """The place in the order for an answer that names no outside fact. A user's file then has none."""
        return self.criterion if self.is_built_in else incomparable(self.name)

    @property
    def name_in_state(self) -> str:
        """How the header of a search's state names these rules. Stored states rely on it."""
        program = program_in(self.source)
        name = program.name if program else f"file {fingerprint(self.source):08x}"
        return f"{name} without {', '.join(sorted(self.without))}" if self.without else name

    @property
    def marked(self) -> tuple[str, ...]:
        """The names of the marked rules, on or off."""
        return tuple(dict.fromkeys(mark.name for mark in self.source.marks))

    def less(self, names: Iterable[str]) -> RuleSet:
        """The same set with these rules switched off too."""
        without = tuple(dict.fromkeys((*self.without, *names)))
        if without == self.without:
            return self
        for name in without:
            if name not in self.marked:
                marked = ", ".join(self.marked) or "unmarked"
                raise InputError(f"{self._given} has no rule {name!r}; its rules are: {marked}")
        fewer = RuleSet(self._given, self.source, without)
        fewer.warnings = list(self.warnings)
        fewer.require_verdict()
        return fewer

    def require_verdict(self) -> None:
        if not self.is_built_in and not self.defined & {("admissible", 0), ("not_admissible", 0)}:
            raise InputError(
                f"{self._given}:1:1: no verdict is defined: no rule derives admissible or not_admissible; "
                'to add to the published rules, begin with #include "closure.lp".'
            )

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
        if self.is_built_in:  # all is in the part `base`, so the text need not be parsed
            off = [name for name in CLOSURE_RULES if name not in self.switched_on]
            return {mark.name: mark.cost for mark in self.source.marks if mark.name not in off}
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
        if self.is_built_in:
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
        return blanked(self.source.text, (rule for rule in self._parsed[0] if rule.name in self.without))

    @cached_property
    def defined(self) -> set[Signature]:
        """The predicates that stand in the head of some rule."""
        from pyzrl.rulesets.program import atoms_in, signature

        statements = (plain for rule in self.rules for plain in rule.statement.unpool())
        return {signature(atom) for statement in statements for atom in atoms_in(statement.head)}

    @property
    def is_hereditary(self) -> bool:
        """Whether it is known to accept every bare C4-free skeleton, and an accepted grid less any two-edge.

        In a bare skeleton each pair lies on a line or faces a hole. A proof that met the removed two-edge met it
        first in a companion, and there it finds a hole. So a closure needs `line` and `hole`, and no more.
        """
        return self.is_built_in and (not self.has_closure or {"line", "hole"} <= self.switched_on)

    @property
    def has_closure(self) -> bool:
        """Whether the set certifies pairs, as opposed to testing the grid directly."""
        if self.is_built_in:
            return rules_in(self.criterion) is not None
        return bool(self.defined & {("identified", 1), ("orthogonal", 2)})


class _CompleteClosure(RuleSet):
    """The forced pairs. The mathematics defines them, so whatever asks for a program is refused."""

    is_complete = True

    def _recognised(self) -> Criterion:
        return COMPLETE

    def _refusal(self, consequence: str) -> InputError:
        return InputError(f"{self.name} is defined by the mathematics and has no rule file, so {consequence}")

    @property
    def name_in_state(self) -> str:
        return self.name

    def less(self, names: Iterable[str]) -> RuleSet:
        if list(names):
            raise self._refusal("no rule can be switched off; --rules signed has rules that can")
        return self

    def __reduce__(self) -> tuple[type[RuleSet], tuple[str, Source, tuple[str, ...]]]:
        return _CompleteClosure, (self._given, self.source, self.without)

    @cached_property
    def _parsed(self) -> tuple[list[Rule], list[Rule]]:
        raise self._refusal("clingo cannot run it")

    @cached_property
    def text(self) -> str:
        raise self._refusal("clingo cannot run it")

    @property
    def is_hereditary(self) -> bool:
        """A second sum of squares of a smaller grid, and the square of the two-edge, are one of the larger grid."""
        return True

    @property
    def has_closure(self) -> bool:
        return True


def load(rules: StrPath = DEFAULT, without: Iterable[str] = ()) -> RuleSet:
    """A built-in set by name, or a user's .lp file."""
    given = os.fspath(rules)
    names = (without,) if isinstance(without, str) else without
    if given == COMPLETE.name:
        return _CompleteClosure(given, Source("", (), ((1, ""),)), ()).less(names)
    if given not in BUILT_IN and given != "-" and not os.path.exists(given):
        raise InputError(f"{given}: no such rule file; the built-in sets are {', '.join(BUILT_IN)}, {COMPLETE.name}")
    source = read_source(os.path.join(FOLDER, f"{given}.lp") if given in BUILT_IN else given)
    whole = RuleSet(given, source, ())
    if program_in(source) is None:
        whole.inspect()
    whole.require_verdict()
    return whole.less(names)


@cache
def signed_rules() -> RuleSet:
    """The set from which the complete closure starts, read once."""
    return load(SIGNED.name)


atexit.register(signed_rules.cache_clear)  # clingo cannot free a syntax tree once its own module is gone


def load_each(sets: Iterable[StrPath], without: Iterable[str] = ()) -> list[RuleSet]:
    """Several sets. A rule in `without` is switched off in each set that has it."""
    whole, names = [load(rules) for rules in sets], (without,) if isinstance(without, str) else tuple(without)
    for name in names:
        if not any(name in rules.marked for rules in whole):
            raise InputError(f"none of these sets has a rule {name!r}; `pyzrl rules` lists them")
    return [rules.less(name for name in names if name in rules.marked) for rules in whole]


def judge_of(criterion: Criterion) -> RuleSet:
    """The strongest published set whose grids all count under a criterion. For z_2 it judges the witnesses."""
    below = strongest_below(criterion, PRESETS.values())
    if below is None:
        raise ValueError(f"no published set lies within {criterion.name}")
    return load(below.name)
