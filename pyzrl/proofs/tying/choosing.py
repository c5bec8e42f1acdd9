"""Choose few ties and short ones. No minimum is claimed.

The solver's ties are as large as they can be. So each turn first tries sums of up to three two-edges, alone or in
twos, and takes a part of a tie of the solver's only if that fails. A claim keeps only the ties that it needs.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import comb

from pyzrl.forcing.linear import whole
from pyzrl.model.board import Pair, natural
from pyzrl.proofs.tying.span import Span
from pyzrl.proofs.tying.stages import Setting, Stage, Sum, Tie
from pyzrl.results.ties import TieStep

__all__ = ["Arguer"]

_LONGEST_TRIED = 3
_MOST_TRIED = 1000  # sums of one length, in one turn


def _tie(weights: dict[Sum, Fraction]) -> Tie:
    return tuple((weight, vector) for vector, weight in whole(weights).items())


def _sums(labels: Sequence[str], length: int) -> Iterator[Sum]:
    if length == 1 or comb(len(labels), length) << (length - 1) <= _MOST_TRIED:
        for chosen, signs in product(combinations(labels, length), product((1, -1), repeat=length - 1)):
            yield tuple(zip(chosen, (1, *signs), strict=True))


def _is_known(stage: Stage, vector: Sum) -> bool:
    """Whether it is a combination of sums that are known to be 0."""
    numbers: dict[str, int] = {}
    span: Span[Sum] = Span()
    follows = None
    for each in (*stage.zero, vector):
        form = {numbers.setdefault(x, len(numbers)): Fraction(k) for x, k in each if x not in stage}
        follows = span.add(each, form)
    return follows is not None


def _short_tie(stage: Stage, labels: Sequence[str]) -> Tie | None:
    """A new sum of squared length 0, or two whose squared lengths have opposite signs."""
    seen: dict[frozenset[tuple[int, Fraction]], tuple[Sum, Fraction]] = {}
    for length in range(1, _LONGEST_TRIED + 1):
        found: list[Tie] = []
        for vector in _sums([label for label in labels if label not in stage], length):
            form = stage.squared_length(((1, vector),))
            if not form:
                if not _is_known(stage, vector):
                    return ((1, vector),)
                continue
            size = abs(form[max(form)])
            if opposite := seen.get(frozenset((k, -x / size) for k, x in form.items())):
                found.append(_tie({opposite[0]: 1 / opposite[1], vector: 1 / size}))
            seen.setdefault(frozenset((k, x / size) for k, x in form.items()), (vector, size))
        if found:
            return min(found, key=lambda tie: sum(len(vector) for _, vector in tie))
    return None


def _part_of(stage: Stage, tie: Tie) -> Tie:
    """A tie among the new sums of this one, from which none can be left out (Caratheodory's argument)."""
    weights: dict[Sum, Fraction] = {}
    for weight, given in tie:
        if not _is_known(stage, vector := tuple((label, k) for label, k in given if label not in stage)):
            weights[vector] = weights.get(vector, Fraction(0)) + weight
    while True:
        span: Span[Sum] = Span()
        for vector in sorted(weights, key=len):
            if (factors := span.add(vector, stage.squared_length(((1, vector),)))) is not None:
                break
        else:
            return _tie(weights) if weights else ()
        relation = {other: -factor for other, factor in factors.items()} | {vector: Fraction(1)}
        if min(relation.values()) > 0:
            return _tie(relation)
        shift = min(weights[other] / factor for other, factor in relation.items() if factor > 0)
        weights = {other: rest for other, w in weights.items() if (rest := w - shift * relation.get(other, 0))}


class Arguer:
    """Proofs for the pairs that some ties force. `labels` are the unresolved two-edges that those can reach."""

    def __init__(self, setting: Setting, labels: Sequence[str], given: Sequence[Tie]) -> None:
        self._labels, self._given = sorted(labels, key=natural), given
        self._stages: dict[tuple[Tie, ...], Stage] = {(): Stage(setting, {}, {})}
        self._chosen: tuple[Tie, ...] = ()

    def _stage(self, ties: tuple[Tie, ...]) -> Stage:
        """After those of the ties that hold at their turn."""
        if ties not in self._stages:
            stage = self._stage(ties[:-1])
            self._stages[ties] = stage if stage.squared_length(ties[-1]) else stage.after(ties[-1], self._labels)
        return self._stages[ties]

    def _choose_another(self) -> bool:
        stage = self._stage(self._chosen)
        involved = {label for tie in self._given for _, vector in tie for label, _ in vector}
        tie = _short_tie(stage, [label for label in self._labels if label in involved])
        tie = tie or next(filter(None, (_part_of(stage, given) for given in self._given)), None)
        if not tie or stage.squared_length(tie):
            return False
        self._chosen += (tie,)
        return True

    def _enough(self, pairs: Sequence[Pair]) -> tuple[Tie, ...] | None:
        count = 0
        while not all(map(self._stage(self._chosen[:count]).settles, pairs)):
            if count == len(self._chosen) and not self._choose_another():
                return None
            count += 1
        return self._chosen[:count]

    def steps(self, pairs: Sequence[Pair]) -> tuple[TieStep, ...] | None:
        """A proof that these pairs have defect 0, if the ties show it. `signed` settles none of them."""
        if (ties := self._enough(pairs)) is None:
            return None
        while True:
            proof = self._stage(ties).proof(pairs)
            used = tuple(tie for tie in ties if any(fact.tie == tie for fact in proof))
            shorter = (used[:k] + used[k + 1 :] for k in reversed(range(len(used))))
            fewer = next((rest for rest in shorter if all(map(self._stage(rest).settles, pairs))), None)
            if fewer is None:
                return tuple(proof.values())
            ties = fewer
