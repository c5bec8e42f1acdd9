"""Take the helper atoms out of a step. What is left are the pairs, the lemmas and the rectangles that it uses."""

from pyzrl.engines.corners import lines_of
from pyzrl.model.board import Board, Pair
from pyzrl.model.criteria import CLOSURE_RULES
from pyzrl.proofs.steps import Step, bottom_up
from pyzrl.proofs.walks import fold_walks

__all__ = ["folded", "without_helpers"]


def folded(board: Board, step: Step) -> Step:
    """A step that settles a pair, with only pairs as its premises. Any other step stays as it is."""
    if isinstance(step.claim, str):
        return step
    if any(isinstance(premise.claim, str) for premise in step.premises):
        walked = fold_walks(board, step)
        if walked is not step:
            return walked
        step = without_helpers(step)
    elif len(step.lemmas) < 2:
        return step
    is_ours = all(rule in CLOSURE_RULES or not _is_mark(rule) for rule in (step.rule, *step.helping_rules))
    is_single = len(step.premises) + len(step.lemmas) <= 1
    return (_spelt_out(board, step) if is_ours or is_single else None) or step


def _is_mark(rule: str) -> bool:
    """A rule without a mark is named by its file and line."""
    return bool(rule) and ":" not in rule


def without_helpers(top: Step) -> Step:
    """The step together with the derivations of its helper atoms. It is named for the last marked rule among them."""

    def is_helper(step: Step) -> bool:
        return step is top or isinstance(step.claim, str)

    below: dict[Step, None] = {}
    for step in bottom_up(top, lambda step: step.premises if is_helper(step) else (), below.__contains__):
        below[step] = None
    helpers = list(filter(is_helper, below))
    rule, *others = dict.fromkeys(step.rule for step in reversed(helpers) if _is_mark(step.rule)) or [top.rule]
    pairs = {step.claim: step for step in below if not is_helper(step)}
    lemmas = dict.fromkeys(label for step in helpers for label in step.lemmas)
    whole = Step(rule, top.claim, top.cost, tuple(pairs.values()), tuple(lemmas))
    whole.rectangles = tuple(dict.fromkeys(filter(None, (lines_of(str(step.claim)) for step in helpers))))
    whole.helping_rules = tuple(others)
    return whole


def _spelt_out(board: Board, step: Step) -> Step | None:
    """As changes of half and at most one rectangle, if that is all there is to the step."""
    if isinstance(step.claim, str) or len(step.premises) > 1 or len(step.rectangles) > 1:
        return None
    premise = step.premises[0] if step.premises else None

    def proved(pair: Pair, may_cross: bool, left: frozenset[str]) -> Step | None:
        """A proof of the pair from the premise, or else from the grid, with the lemmas that are left."""
        if premise and premise.claim == pair:
            return premise
        other = board.companion(pair)
        if premise is None and other is None:
            return Step("line", pair, 0)
        if other and may_cross:
            first, second = (board.label[p] for p in other)
            if not (first and second):
                return None if premise else Step("hole", pair, step.cost)
            if premise is None and first == second and first in step.lemmas:
                return Step("transfer", pair, step.cost, (), (first,))
            if premise is None and first == second and board.partner[pair[0]] == pair[1]:
                return Step("complementary", pair, step.cost)
            if rest := proved(other, False, frozenset(step.lemmas)):
                return Step("transfer", pair, step.cost, (rest,))
        for swapped, label in board.swaps(pair):
            if label in left and (rest := proved(swapped, may_cross, left - {label})):
                return Step("saturation", pair, rest.cost, (rest,), (label,))
        return None

    found = proved(step.claim, bool(step.rectangles), frozenset(step.lemmas))
    if found is None or found is premise:
        return None
    found.cost = step.cost
    return found
