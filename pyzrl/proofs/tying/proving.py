"""Derivations under the complete closure: as under `signed` where that proves the claim, and else by ties."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from pyzrl.checkers import grids
from pyzrl.checkers.reading import Invalid
from pyzrl.checkers.tie_steps import check_tie_steps
from pyzrl.engines import TIES
from pyzrl.engines.closure import Closure
from pyzrl.model.board import Pair
from pyzrl.model.labels import Subject, claimed_pairs
from pyzrl.proofs.certificate import without_signs
from pyzrl.proofs.denying.explaining import Explainer
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.tying.blocks import Blocks, Reduced, setting_of
from pyzrl.proofs.tying.choosing import Arguer
from pyzrl.results.derivation import Derivation, Ground
from pyzrl.results.ties import TieStep
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, Undecided

__all__ = ["TieProver"]


class TieProver(Prover):
    """`signed` is the prover that goes first. Nothing is solved until a claim is past it."""

    def __init__(self, signed: Prover, rules: RuleSet, clock: Clock) -> None:
        self.signed, self._rules, self._clock = signed, rules, clock
        self.grid, self.board, self.forest = signed.grid, signed.board, signed.forest
        self._arguers: dict[tuple[str, ...], Arguer] = {}

    @cached_property
    def closure(self) -> Closure:  # type: ignore[override]
        """The complete closure of the whole grid, which no derivation needs."""
        from pyzrl.engines.complete import beyond_signed

        return beyond_signed(self.signed.closure._replace(settled=self.forest.settled), self._rules, self._clock)

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(setting_of(self.board, self.forest.settled, self._clock))

    @cached_property
    def _checkers_grid(self) -> grids.Grid:
        return grids.Grid(without_signs(self.grid.written()))

    @property
    def by_rules(self) -> Prover:
        return self.signed

    def explainer(self, clock: Clock, shrink: bool) -> Explainer:
        return Explainer(self.grid, self._rules.criterion, self.forest.settled, clock, shrink, self.blocks)

    def resolution(self, label: str) -> Derivation:
        return self.completed(self.signed.resolution(label), [self.edge(label)])

    def resolutions(self) -> Iterator[Derivation]:
        return (self.completed(proof, [self.edge(proof.target[0])]) for proof in self.signed.resolutions())

    def pair(self, first: Subject, second: Subject) -> Derivation:
        return self.completed(self.signed.pair(first, second), [first, second])

    def cost(self, first: Subject, second: Subject) -> int | None:
        """Only what `signed` proves has a minimum."""
        return self.signed.cost(first, second)

    def with_proofs(self, derivation: Derivation) -> Derivation:
        """A proof by ties is no whole proof with the fewest rectangles, so there its lemmas are those of least size."""
        by_size = derivation.steps and derivation.measure == "rectangles"
        prover = Prover(self.signed.closure, "size") if by_size else self.signed
        return derivation._replace(proofs=tuple(map(self._renamed, prover.with_proofs(derivation).proofs)))

    def _renamed(self, proof: Derivation) -> Derivation:
        caveat = proof.caveat.replace(" is not resolved, so", " is not resolved by signed, so")
        return proof._replace(rules=self._rules.name, caveat=caveat, proofs=tuple(map(self._renamed, proof.proofs)))

    def completed(self, proof: Derivation, sides: Sequence[Subject]) -> Derivation:
        proof = self._renamed(proof)
        if proof.certified:
            return proof
        pairs = claimed_pairs(sides)
        try:
            block = self.blocks.of(pairs[0])
        except Undecided:  # the why-not says so, unless it finds a second sum by itself
            return proof
        if forced := [pair for pair in pairs if block.is_forced(pair)]:
            return self._by_ties(proof, sides, block, forced)
        if proof.reason:
            left = tuple(x for x in proof.reason.blocked_by if not block.is_forced(self.board.halves[x]))
            proof = proof._replace(reason=proof.reason._replace(blocked_by=left))
        return proof

    def _by_ties(self, asked: Derivation, sides: Sequence[Subject], block: Reduced, forced: list[Pair]) -> Derivation:
        board, resolved = self.board, self.blocks.setting.resolved
        if block.two_edges not in self._arguers:
            self._arguers[block.two_edges] = Arguer(self.blocks.setting, block.two_edges, block.ties(board))
        whole = [] if asked.is_resolution else [side.label for side in sides if len(side.cells) == 2]
        first = [board.halves[x] for x in whole if x not in resolved and block.is_forced(board.halves[x])]
        split = [x for x in whole if x not in resolved and board.halves[x] not in first]
        proofs = [(steps, pair) for pair in forced if (steps := self._arguers[block.two_edges].steps([*first, pair]))]
        if not proofs:
            raise Disagreement("the ties that force this pair gave no derivation of it")
        steps, pair = min(proofs, key=lambda found: _length(found[0]))
        used = resolved.intersection([*whole, *(label for step in steps for label in step.lemmas)])
        lemmas = tuple(label for label in self.forest.resolutions if label in used)
        try:
            written = [step.to_json() for step in steps]
            check_tie_steps(self._checkers_grid, map(board.halves.__getitem__, lemmas), written, [*first, pair])
        except Invalid as error:
            raise Disagreement(f"the checker rejects a proof by ties: {error}") from None
        cells, (ties, rectangles) = tuple(map(board.cell, pair)), _length(steps)
        return asked._replace(
            certified=True,
            provable=True,
            engine=TIES,
            cost=rectangles,
            ground=Ground("ties", asked.target, cells, f"by {ties} tie{'s' * (ties != 1)}"),
            lemmas=lemmas,
            cells=cells,
            reason=None,
            caveat=" ".join(f"{x} is not resolved, so this holds only for its half that is used." for x in split),
            steps=steps,
            replayed=True,
        )


def _length(steps: Sequence[TieStep]) -> tuple[int, int]:
    return sum(bool(step.squares) for step in steps), sum(step.rectangles for step in steps)
