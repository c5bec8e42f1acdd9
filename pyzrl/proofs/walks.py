"""Tell a proof that goes through the helper atoms of signed.lp as a walk among pairs."""

import re

from pyzrl.engines.corners import RECTANGLE
from pyzrl.model.board import Board, Pair
from pyzrl.proofs.steps import Step

__all__ = ["arc_start", "fold_walks"]

_ARC = re.compile(r"arc\(\(\((\d+),(\d+)\),\((\d+),(\d+)\)\),\(\((\d+),(\d+)\),\((\d+),(\d+)\)\),[01]\)")


def arc_start(board: Board, atom: str) -> Pair | None:
    """The pair that an arc leaves, if the atom is an arc."""
    arc = _ARC.fullmatch(atom)
    return (board.index(int(arc[1]), int(arc[2])), board.index(int(arc[3]), int(arc[4]))) if arc else None


def fold_walks(board: Board, step: Step) -> Step:
    """The same step without helper atoms, if they are arcs and walks that are true of the grid."""
    if isinstance(step.claim, str):
        return step
    walk, lemmas = [step.claim], list(step.lemmas)
    pairs = tuple(premise for premise in step.premises if not isinstance(premise.claim, str))
    stack = [premise for premise in reversed(step.premises) if isinstance(premise.claim, str)]
    while stack:
        helper = stack.pop()
        if not isinstance(helper.claim, str) or not helper.claim.startswith(("arc(", "across(", "walk(", RECTANGLE)):
            return step
        if arc := _ARC.fullmatch(helper.claim):
            p, q, r, s = (board.index(int(arc[k]), int(arc[k + 1])) for k in (1, 3, 5, 7))
            if (p, q) != walk[-1] or (r, s) not in (board.companion((p, q)), *dict(board.swaps((p, q)))):
                return step
            walk.append((r, s))
        lemmas += helper.lemmas
        stack += reversed(helper.premises)
    if len(walk) == 2 and len(pairs) + len(step.lemmas) == 1:
        rule = "transfer" if walk[1] == board.companion(walk[0]) else "saturation"
        return Step(rule, step.claim, step.cost, pairs, tuple(lemmas))
    if len(walk) > 1 and not pairs and not step.lemmas:
        return Step(step.rule, step.claim, step.cost, (), tuple(dict.fromkeys(lemmas)), tuple(walk))
    return step
