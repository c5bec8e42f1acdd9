"""The questions that are put to a rule set, and the Closure that their answers make.

clingo and pyDatalog both run the rule set together with the questions, so both are read the same way.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from pyzrl.engines.closure import Closure, Detail, Instance, Trace
from pyzrl.engines.corners import rectangle_named
from pyzrl.formats.facts import unquote
from pyzrl.model.board import Board, Pair, Violation, ordered
from pyzrl.model.grid import Grid, board_of
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.errors import InputError

if TYPE_CHECKING:
    from pyzrl.rulesets.tracing import Shadow

__all__ = ["Questions"]

Answers = Mapping[str, list[list[str]]]
_ON_PAIR = re.compile(r"(settled|certified|same|perp)\((\([0-9]+,[0-9]+\)),(\([0-9]+,[0-9]+\))\)")

_LABELS = """
_label((I,K),X) :- cell(I,K,X), X != hole.
_edge(X) :- _label(_,X).
"""
_VERDICT = {
    "admissible": ((), "admissible"),
    "not_admissible": ((), "not_admissible"),
    "violated": (("N", "C"), "violated(N,C)"),
}
_CLOSURE = {
    "identified": (("X",), "identified(X)"),
    "open": (("X", "Y"), "_edge(X), _edge(Y), X < Y, not orthogonal(X,Y), not orthogonal(Y,X)"),
    "same": (("P", "Q", "X", "Y"), "same(P,Q), _label(P,X), _label(Q,Y), X != Y"),
    "perp": (("P", "Q", "X"), "perp(P,Q), _label(P,X), _label(Q,X)"),
    "merged": (("X", "Y"), "merged(X,Y)"),
    "orthogonal": (("X",), "orthogonal(X,X)"),
}
_RELATIONS = {"all_same": (("P", "Q"), "same(P,Q)"), "all_perp": (("P", "Q"), "perp(P,Q)")}


class Questions:
    """`asked` has the terms and the body of each question. At `Detail.PROOFS` each rule's shadow is one."""

    def __init__(self, rules: RuleSet, detail: Detail) -> None:
        self.helpers = _LABELS if rules.has_closure else ""
        self.asked: dict[str, tuple[Sequence[str], str]] = dict(_VERDICT)
        self._rules = rules
        self._traced: list[Shadow] | None = None
        if rules.has_closure:
            self.asked |= _CLOSURE | (_RELATIONS if detail == Detail.RELATIONS else {})
        if rules.has_closure and detail == Detail.PROOFS:
            from pyzrl.rulesets.tracing import shadows

            traced = shadows(rules)
            self.asked |= {str(k): (rule.atoms, "; ".join(rule.body) or "0 = 0") for k, rule in enumerate(traced)}
            self._traced = traced

    def closure(self, grid: Grid, engine: str, answers: Answers) -> Closure:
        """Read the answers, which are rows of ASP terms."""
        closure = _closure_from(grid, self._rules, engine, answers)
        if self._traced is None:
            return closure
        return closure._replace(trace=_trace(board_of(grid), self._traced, answers))


def _trace(board: Board, shadows: "Sequence[Shadow]", answers: Answers) -> Trace:
    """The rectangles among the side conditions become premises, which a last, nameless rule gives for free."""
    nodes, rectangle = _Nodes(board), cache(rectangle_named)
    node = nodes.__getitem__
    instances: list[Instance] = []
    rectangles: set[str] = set()
    for k, shadow in enumerate(shadows):
        for row in answers[str(k)]:
            premises = row[1 : len(row) - shadow.beside]
            if shadow.beside:
                used = list(filter(None, map(rectangle, row[-shadow.beside :])))
                rectangles.update(used)
                premises += used
            instances.append((k, tuple(map(node, premises)), node(row[0])))
    instances += [(len(shadows), (), node(atom)) for atom in sorted(rectangles)]
    return Trace([*((shadow.name, shadow.cost) for shadow in shadows), ("", 0)], instances, nodes.others)


class _Nodes(dict[str, int]):
    """The node of each atom. All that say "this pair has defect 0", in whichever words, share one."""

    def __init__(self, board: Board) -> None:
        self.others: list[str] = []
        self._index = _indices(board)
        self._partner = board.partner

    def __missing__(self, atom: str) -> int:
        if found := _ON_PAIR.fullmatch(atom):
            name, first, second = found.groups()
            p, q = ordered(self._index.get(first, -1), self._index.get(second, -1))
            if 0 <= p < q and name != ("perp" if self._partner[p] == q else "same"):
                self[atom] = node = p * len(self._partner) + q
                return node
        self[atom] = node = ~len(self.others)
        self.others.append(atom)
        return node


def _indices(board: Board) -> dict[str, int]:
    """The index of each occupied cell, by its ASP term."""
    return {"({},{})".format(*board.cell(p)): p for p, label in enumerate(board.label) if label}


def _closure_from(grid: Grid, rules: RuleSet, engine: str, answers: Answers) -> Closure:
    accepted, rejected = bool(answers["admissible"]), bool(answers["not_admissible"])
    if accepted == rejected and (accepted or {("admissible", 0), ("not_admissible", 0)} <= rules.defined):
        from pyzrl.rulesets.blame import verdict_rule

        where = f"{rule.spot} (a likely cause)" if (rule := verdict_rule(rules.rules)) else rules.name
        which = "both admissible and" if accepted else "neither admissible nor"
        raise InputError(f"{where}: no verdict on this grid: the rules derive {which} not_admissible")
    admissible = accepted or not (rejected or ("admissible", 0) in rules.defined)
    violations = sorted(
        Violation(
            unquote(name) if name.startswith('"') else name,
            tuple(dict.fromkeys((int(r), int(c)) for r, c in re.findall(r"\(([0-9]+),([0-9]+)\)", cells))),
        )
        for name, cells in answers["violated"]
    )
    closure = Closure(grid, rules, engine, admissible, violations=tuple(violations))
    if not rules.has_closure:
        return closure
    board = board_of(grid)
    identified = {unquote(label) for (label,) in answers["identified"]}
    labels, rank = grid.labels, {label: k for k, label in enumerate(grid.labels)}
    open_pairs = sorted(ordered(rank[unquote(x)], rank[unquote(y)]) for x, y in answers["open"])
    settled = None
    if "all_same" in answers:
        index = _indices(board)
        pairs: set[Pair] = set()
        for name in ("all_same", "all_perp"):
            found = (ordered(index[p], index[q]) for p, q in answers[name] if p in index and q in index)
            pairs.update((p, q) for p, q in found if (board.partner[p] == q) == (name == "all_same"))
        settled = pairs.__contains__
    return closure._replace(
        unresolved=tuple(label for label in board.halves if label not in identified),
        open_count=len(open_pairs),
        open_pairs=lambda: ((labels[x], labels[y]) for x, y in open_pairs),
        falsehoods=_falsehoods(answers),
        merged=bool(answers["same"] or answers["merged"]),
        settled=settled,
    )


def _falsehoods(answers: Answers) -> dict[str, str]:
    def identified(x: str, y: str) -> str:
        return f"the distinct edges {unquote(x)} and {unquote(y)} are identified"

    found = {f"same({p},{q})": identified(x, y) for p, q, x, y in answers["same"]}
    found = found or {f"merged({x},{y})": identified(x, y) for x, y in answers["merged"]}
    for p, q, x in answers["perp"]:
        found[f"perp({p},{q})"] = f"{p} and {q}, both of the edge {unquote(x)}, are orthogonal"
    for (x,) in answers["orthogonal"]:
        found[f"orthogonal({x},{x})"] = f"{unquote(x)} is orthogonal to itself"
    return dict(sorted(found.items()))
