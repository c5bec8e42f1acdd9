"""Derivations under the measure `rectangles`: whole proofs, in which each rectangle counts once."""

from collections.abc import Iterator, Sequence
from itertools import islice

from pyzrl.checkers.reading import Invalid
from pyzrl.engines.closure import Closure
from pyzrl.model.labels import Subject
from pyzrl.proofs.optimising import MOST_STATEMENTS, Goal, Optimiser, Plan
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.replaying import Replayer
from pyzrl.proofs.sharing import told_once
from pyzrl.proofs.steps import bottom_up
from pyzrl.proofs.ways import Charge, Ways
from pyzrl.results.derivation import Derivation
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TimeLimit
from pyzrl.runtime.progress import task

__all__ = ["FewestProver"]

_SECONDS_A_PROOF = 60.0  # where no time limit is given: the problem is NP-hard


class FewestProver(Prover):
    """Starts from the proofs of least size, which are what is left if clingo gets no time.

    One clock covers all the proofs. Without one, each proof has a limit of its own.
    """

    def __init__(self, closure: Closure, clock: Clock | None) -> None:
        super().__init__(closure, "size")
        self._clock = clock
        self._ways = Ways(self)
        self._replayer = Replayer(self.grid)
        self._costs: dict[tuple[Subject, Subject], int] = {}

    def resolution(self, label: str) -> Derivation:
        return self.proofs([self.edge(label)], 1)[0][0]

    def pair(self, first: Subject, second: Subject) -> Derivation:
        return self.proofs([first, second], 1)[0][0]

    def with_proofs(self, derivation: Derivation) -> Derivation:
        """Each derivation is whole already."""
        return derivation

    def cost(self, first: Subject, second: Subject) -> int | None:
        """The proved minimum. Raises TimeLimit if there is a proof but no such minimum."""
        if (first, second) not in self._costs:
            goal = self._goal([first, second])
            if not all(goal):
                return None
            least = next(self._optimiser(goal).least(), None)
            if least is None:
                raise TimeLimit(f"the fewest rectangles for [{first.label}, {second.label}] were not found in time")
            self._costs[first, second] = least.cost
        return self._costs[first, second]

    def proofs(self, sides: Sequence[Subject], most: int) -> tuple[list[Derivation], bool]:
        """Up to `most` least proofs of one two-edge or of a pair, and whether the search has seen them all."""
        goal = self._goal(sides)
        if not all(goal):
            refusal = super().pair(*sides) if len(sides) == 2 else super().resolution(sides[0].label)
            return [refusal._replace(measure="rectangles")], True
        optimiser = self._optimiser(goal)
        with task("fewest rectangles"):
            plans = list(islice(optimiser.least(), most)) or [optimiser.best]
        found = []
        for plan in plans:
            *lemmas, claim = self._parts(plan, sides, goal)
            found.append(self._judged(claim, plan, optimiser)._replace(cost=plan.cost, proofs=tuple(lemmas)))
        return found, optimiser.exhausted

    def resolutions(self) -> Iterator[Derivation]:
        """One proof of all two-edges together. Each counts the rectangles that it adds to those before it."""
        goals = {label: self._ways.resolving(label) for label in self.board.halves}
        optimiser = self._optimiser([nodes for nodes in goals.values() if nodes])
        with task("fewest rectangles"):
            plan = next(optimiser.least(), None) or optimiser.best
        within = self._within(plan)
        labels = [label for label in within.forest.resolutions | goals if goals[label]]
        for part in self._shown(plan, [(within.resolution(label), goals[label][0]) for label in labels]):
            yield self._judged(part, plan, optimiser)._replace(together=plan.cost)
        yield from (self.resolution(label) for label, nodes in goals.items() if not nodes)

    def _optimiser(self, goal: Goal) -> Optimiser:
        return Optimiser(self._ways, goal, self._clock or Clock(_SECONDS_A_PROOF))

    def _goal(self, sides: Sequence[Subject]) -> Goal:
        """The claim comes last."""
        if len(sides) == 1:
            return [self._ways.resolving(sides[0].label)]
        lemmas = [self._ways.resolving(side.label) for side in sides if side.label in self.forest.resolutions]
        return [*lemmas, self._ways.joining(*sides)]

    def _within(self, plan: Plan) -> Prover:
        """A prover that has only the steps of the plan."""
        return Prover(self.closure._replace(trace=self._ways.trace(plan.ways)), "size")

    def _parts(self, plan: Plan, sides: Sequence[Subject], goal: Goal) -> list[Derivation]:
        within = self._within(plan)
        claim = within.pair(*sides) if len(sides) == 2 else within.resolution(sides[0].label)
        lemmas = [(lemma, self._ways.resolving(lemma.target[0])[0]) for lemma in within.with_proofs(claim).proofs]
        derived = {way.claim for way in plan.ways}
        return self._shown(plan, [*lemmas, (claim, next(node for node in goal[-1] if node in derived))])

    def _shown(self, plan: Plan, parts: Sequence[tuple[Derivation, int]]) -> list[Derivation]:
        """Parts, each given with its node, as the reader gets them: without repeats, counted and replayed."""
        shown = list(told_once(self.board, (part for part, _ in parts)))
        try:
            self._replayer.replay(shown)
            replayed = True
        except Invalid as error:
            if self.closure.rules.is_built_in:
                raise Disagreement(f"the checker rejects a proof with the fewest rectangles: {error}") from None
            replayed = False
        steps = {way.claim: way for way in plan.ways}
        done: set[int] = set()
        paid: set[Charge] = set()
        counted = []
        for part, (_, top) in zip(shown, parts, strict=True):
            new = set()
            for node in bottom_up(top, lambda node: steps[node].premises, done.__contains__):
                done.add(node)
                if steps[node].cost:
                    new.add(self._ways.charge(steps[node]))
            cost = sum(charge.cost for charge in new - paid)
            paid |= new
            counted.append(part._replace(measure="rectangles", cost=cost, replayed=replayed))
        return counted

    def _judged(self, part: Derivation, plan: Plan, optimiser: Optimiser) -> Derivation:
        optimal, caveat = plan.cost == optimiser.lower, part.caveat
        if not optimal and optimiser.outgrown:
            caveat += f" The search stopped at its limit of {MOST_STATEMENTS:,} statements around the claim."
        return part._replace(optimal=optimal, lower_bound=optimiser.lower, caveat=caveat.strip())
