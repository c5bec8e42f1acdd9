"""Which rule is at fault when a program is not plain stratified Datalog, or gives no verdict.

The built-in files are in order by themselves, so the fault is with a rule that the user has added to them.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pyzrl.rulesets.program import Rule, Signature, atoms_in, mentioned, signature
from pyzrl.rulesets.strata import Clause, clauses

__all__ = ["Fault", "unstratified", "verdict_rule"]


class Fault(NamedTuple):
    """A rule, and what it is or does: "is a constraint"."""

    rule: Rule
    what: str


class _Link(NamedTuple):
    """A rule for `head` has `needed` in its body. Inside an aggregate or a condition that counts as negated."""

    head: Signature
    needed: Signature
    is_negated: bool


def _links(clause: Clause) -> Iterator[_Link]:
    if clause.head is not None:
        head = signature(clause.head)
        yield from (_Link(head, signature(atom), False) for atom in clause.positive)
        inside = [atom for literal in clause.rest for atom in mentioned(literal)]
        yield from (_Link(head, signature(atom), True) for atom in clause.negative + inside)


def _cycle_through_negation(first: _Link, links: Sequence[_Link]) -> list[_Link] | None:
    """A shortest one that starts with this link."""
    paths, seen = deque([[first]]), set()
    while paths:
        path = paths.popleft()
        end = path[-1].needed, any(link.is_negated for link in path)
        if end == (first.head, True):
            return path
        if end not in seen:
            seen.add(end)
            paths.extend([*path, link] for link in links if link.head == end[0])
    return None


def _told(cycle: Sequence[_Link]) -> str:
    steps = ["{}{}/{}".format("not " * link.is_negated, *link.needed) for link in cycle]
    return "closes a cycle through negation ({}/{} needs {})".format(*cycle[0].head, ", which needs ".join(steps))


def _faults(rules: Sequence[Rule]) -> Iterator[Fault]:
    """The rules are added one by one, the built-in ones first. A cycle is the fault of the rule that closes it."""
    links: list[_Link] = []
    for clause in clauses(sorted(rules, key=lambda rule: not rule.is_built_in)):
        new = [link for link in dict.fromkeys(_links(clause)) if link not in links]
        if clause.head is None:
            is_constraint = str(clause.rule.statement.head) == "#false"
            yield Fault(clause.rule, "is a constraint" if is_constraint else "has a head that is not one plain atom")
        elif cycles := [cycle for link in new if (cycle := _cycle_through_negation(link, links + new))]:
            yield Fault(clause.rule, _told(min(cycles, key=len)))
        else:
            links += new


def unstratified(rules: Sequence[Rule], *, prefer_choice: bool = False) -> Fault | None:
    """A choice, a constraint or a rule that puts negation inside recursion, if there is one; the last is taken."""
    faults = list(_faults(rules))[::-1]
    return min(faults, key=lambda fault: (fault.what == "is a constraint") == prefer_choice, default=None)


def verdict_rule(rules: Sequence[Rule]) -> Rule | None:
    """The user's last rule for `admissible`, or else for `not_admissible`."""
    own = [rule for rule in reversed(rules) if not rule.is_built_in]
    for verdict in ("admissible", "not_admissible"):
        for rule in own:
            heads = [plain.head for plain in rule.statement.unpool()]
            if any(signature(atom) == (verdict, 0) for head in heads for atom in atoms_in(head)):
                return rule
    return None
