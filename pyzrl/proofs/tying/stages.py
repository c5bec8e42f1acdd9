"""What is known after some ties: the resolved two-edges, the zero vectors, and the linear equations from those."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from pyzrl.model.board import Board, Pair, ordered
from pyzrl.proofs.tying.linking import Linker, cell_pair
from pyzrl.proofs.tying.span import Form, Span, combined
from pyzrl.results.ties import Equation, Terms, TieStep, Vector
from pyzrl.runtime.clock import Clock

__all__ = ["Setting", "Stage", "Sum", "Tie"]

#: Two-edges with coefficients. It stands for that combination of the differences of their halves.
Sum = tuple[tuple[str, int], ...]
#: Sums with positive weights.
Tie = tuple[tuple[int, Sum], ...]
_Terms = dict[Pair, int]


class Setting(NamedTuple):
    """A grid after `signed`: the pairs that it settles, and the two-edges that it resolves."""

    board: Board
    settled: Callable[[Pair], bool]
    resolved: frozenset[str]
    clock: Clock


class Stage:
    """Each fact is kept with the stage at which it is proved, and is written out only if a claim needs it."""

    def __init__(self, setting: Setting, resolved: dict[str, _Fact], zero: dict[Sum, _Fact]) -> None:
        self._setting, self._board = setting, setting.board
        self.resolved, self.zero = resolved, zero
        self._linker = Linker(self._board, self, setting.settled, setting.clock)

    def __contains__(self, label: object) -> bool:
        """Whether a two-edge is resolved."""
        return label in self.resolved or label in self._setting.resolved

    # ---- Linear forms ----

    def _cells(self, vector: Sum) -> list[tuple[int, int]]:
        return [
            (sign * k, p) for label, k in vector for sign, p in zip((1, -1), self._board.halves[label], strict=True)
        ]

    def _collected(self, terms: Iterable[tuple[int, int, int]]) -> _Terms:
        total: _Terms = {}
        for coefficient, p, q in terms:
            if p != q and self._board.companion(pair := ordered(p, q)):
                total[pair] = total.get(pair, 0) + coefficient
        return {pair: coefficient for pair, coefficient in total.items() if coefficient}

    def _length(self, tie: Tie) -> _Terms:
        """In a squared length, and in a product with a sum, all but the defects cancels."""
        products = ((w, both) for w, vector in tie for both in combinations(self._cells(vector), 2))
        return self._collected((2 * w * a * b, p, q) for w, ((a, p), (b, q)) in products)

    def _product(self, vector: Sum, cell: int) -> _Terms:
        return self._collected((a, p, cell) for a, p in self._cells(vector))

    def _form(self, terms: _Terms) -> Form:
        values = ((coefficient, *self._linker.value(pair)) for pair, coefficient in terms.items())
        return combined((sign, {unknown: Fraction(coefficient)}) for coefficient, sign, unknown in values if sign)

    @cached_property
    def _equations(self) -> Span[tuple[Sum, int]]:
        """Short equations go first, so that they are the ones that get used."""
        occupied = [p for p, label in enumerate(self._board.label) if label] if self.zero else []
        found = []
        for vector in self.zero:
            for cell in occupied:
                self._setting.clock.check()
                if form := self._form(terms := self._product(vector, cell)):
                    found.append((len(form), len(terms), (vector, cell), form))
        span: Span[tuple[Sum, int]] = Span()
        for _, _, name, form in sorted(found, key=lambda equation: equation[:2]):
            self._setting.clock.check()
            span.add(name, form)
        return span

    def squared_length(self, tie: Tie) -> Form:
        """What is left of the weighted sum of squared lengths. It is a tie at this stage if that is nothing."""
        self._setting.clock.check()
        return self._equations.divide(self._form(self._length(tie)))[0]

    def settles(self, pair: Pair) -> bool:
        return not self._equations.divide(self._form(self._collected([(1, *pair)])))[0]

    # ---- The stages that follow ----

    def after(self, tie: Tie, labels: Sequence[str]) -> Stage:
        """With a tie that holds here, and with all that then follows for the two-edges `labels`."""
        fact = _Fact(self, tie, None)
        resolved = {vector[0][0]: fact for _, vector in tie if len(vector) == 1} | self.resolved
        stage = Stage(self._setting, resolved, {vector: fact for _, vector in tie if len(vector) > 1} | self.zero)
        while new := [x for x in labels if x not in stage and stage.settles(self._board.halves[x])]:
            facts = {label: _Fact(stage, (), self._board.halves[label]) for label in new}
            stage = Stage(self._setting, stage.resolved | facts, stage.zero)
        return stage

    # ---- Writing out ----

    def proof(self, pairs: Iterable[Pair]) -> dict[_Fact, TieStep]:
        """The steps that settle these pairs, each after those that it needs."""
        steps: dict[_Fact, TieStep] = {}

        def add(fact: _Fact) -> None:
            if fact not in steps:
                step, needed = fact.written
                for earlier in needed:
                    add(earlier)
                steps[fact] = step

        for p, q in pairs:
            label = self._board.label[p]
            add(self.resolved[label] if self._board.partner[p] == q else _Fact(self, (), (p, q)))
        return steps

    def write(self, tie: Tie, pair: Pair | None) -> tuple[TieStep, list[_Fact]]:
        """One step, and the facts that it rests on."""
        board = self._board

        def told_vector(vector: Sum) -> Vector:
            return tuple((coefficient, board.cell(p)) for coefficient, p in self._cells(vector))

        def told_terms(terms: _Terms) -> Terms:
            return tuple((coefficient, cell_pair(board, pair)) for pair, coefficient in terms.items())

        terms = {pair: 1} if pair else self._length(tie)
        factors = self._equations.divide(self._form(terms))[1]
        products = {name: self._product(*name) for name in sorted(factors)}
        links = self._linker.links([*terms, *(pair for product in products.values() for pair in product)])
        used = [move.lemma for link in links for move in link.moves if move.lemma]
        ends = (link.moves[-1].pair if link.moves else link.pair for link in links if link.end == "identity")
        lemmas = tuple(dict.fromkeys([*used, *(board.label[board.index(*end[0])] for end in ends)]))
        resolves = [vector[0][0] for _, vector in tie if len(vector) == 1]
        if pair and board.partner[pair[0]] == pair[1]:
            resolves.append(board.label[pair[0]])
        step = TieStep(
            tuple((weight, told_vector(vector)) for weight, vector in tie),
            pair and cell_pair(board, pair),
            told_terms(terms),
            tuple(
                Equation(factors[vector, cell], told_vector(vector), board.cell(cell), told_terms(product))
                for (vector, cell), product in products.items()
            ),
            links,
            tuple(resolves),
            lemmas,
        )
        needed = [self.zero[vector] for vector, _ in products]
        return step, needed + [self.resolved[label] for label in lemmas if label in self.resolved]


class _Fact:
    """A tie, or a pair of defect 0, with the stage that shows it."""

    def __init__(self, stage: Stage, tie: Tie, pair: Pair | None) -> None:
        self._stage, self.tie, self._pair = stage, tie, pair

    @cached_property
    def written(self) -> tuple[TieStep, list[_Fact]]:
        return self._stage.write(self.tie, self._pair)
