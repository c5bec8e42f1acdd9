"""Answer questions about one closure with derivations."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from pyzrl.engines.closure import Closure
from pyzrl.formats.facts import quote
from pyzrl.model.board import Pair, ordered
from pyzrl.model.grid import board_of
from pyzrl.model.labels import Subject
from pyzrl.proofs.knuth import TraceForest
from pyzrl.proofs.meanings import with_meanings
from pyzrl.proofs.steps import MEASURE, MEASURES, Forest, Step
from pyzrl.proofs.telling import Teller
from pyzrl.proofs.whynot import reason, region
from pyzrl.results.derivation import Derivation, Inference, Reason
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError

if TYPE_CHECKING:
    from pyzrl.proofs.denying.explaining import Explainer

__all__ = ["Prover", "require_measure", "require_proofs"]


def require_measure(measure: str) -> None:
    if measure not in MEASURES:
        raise InputError(f"unknown measure {measure!r}; choose from {', '.join(MEASURES)}")


def require_proofs(rules: RuleSet, measure: str) -> None:
    """Refuse, before any work, a question that can have no derivation."""
    require_measure(measure)
    if not rules.has_closure:
        raise InputError(
            f"{rules.name} has no closure: it tests the grid directly and certifies no pairs, so there is "
            "nothing to derive. `pyzrl check` names the condition that fails"
        )


class _Before:
    """The two-edges that are resolved before a given place in the order."""

    def __init__(self, order: dict[str, int], place: int) -> None:
        self._order, self._place = order, place

    def __contains__(self, label: object) -> bool:
        return isinstance(label, str) and self._order.get(label, self._place) < self._place


class Prover:
    """Minimal derivations under one measure, from a closure computed at `Detail.PROOFS`."""

    def __init__(self, closure: Closure, measure: str = "transfers") -> None:
        self.closure = closure = with_meanings(closure)
        self.grid, self.board = closure.grid, board_of(closure.grid)
        self.forest: Forest
        if closure.trace is not None:
            self.forest = TraceForest(self.board, closure.trace, measure)
        elif closure.engine == "native" and closure.settled:
            from pyzrl.proofs.implicit import ImplicitForest

            self.forest = ImplicitForest(closure, closure.settled, measure)
        else:
            raise ValueError("this closure was not computed for derivations")
        self._order = {label: k for k, label in enumerate(self.forest.resolutions)}
        self._teller = Teller(self.board, self._order)
        false = next(iter(closure.falsehoods.values()), None)
        caveat = f"These rules are unsound: they derive that {false}. `pyzrl check` shows how." if false else ""
        self._blank = Derivation(self.grid, closure.rules.name, closure.engine, measure, ("", ""), False, caveat=caveat)
        self._provable = closure.rules.is_built_in or None  # a user's rules may be unsound
        self._reasons: dict[frozenset[Pair], Reason] = {}
        self._region_of: dict[Pair, Pair] = {}

    @property
    def by_rules(self) -> "Prover":
        """The prover of the minimal derivations. Under the complete closure it is that of `signed`."""
        return self

    def completed(self, proof: Derivation, sides: Sequence[Subject]) -> Derivation:
        """From an answer of `by_rules` to this prover's own."""
        return proof

    def explainer(self, clock: Clock, shrink: bool) -> "Explainer":
        """What says whether any sound rule could prove a claim that is refused here."""
        from pyzrl.proofs.denying.explaining import Explainer

        return Explainer(self.grid, self.closure.rules.criterion_without_solver, self.forest.settled, clock, shrink)

    def edge(self, label: str) -> Subject:
        """A whole edge, by its exact label."""
        return Subject(label, self.board.edges[label])

    def resolution(self, label: str) -> Derivation:
        """The proof that the halves of a two-edge are identified."""
        return self.told_resolution(label, self.last_step(self.edge(label)))

    def resolutions(self) -> Iterator[Derivation]:
        """One proof or reason for each two-edge, each after those that it needs."""
        return map(self.resolution, self.forest.resolutions | self.board.halves)

    def pair(self, first: Subject, second: Subject) -> Derivation:
        """The proof that two edges, or two cells, are orthogonal."""
        return self.told_pair(first, second, self.last_step(first, second))

    def last_step(self, first: Subject, second: Subject | None = None) -> Step | None:
        """The end of the best proof of a pair, or of the resolution of `first` alone."""
        if second is None:
            return self.forest.resolutions.get(first.label) or self.forest.atom(f"identified({quote(first.label)})")
        found = self._find(first, second)
        return self.forest.step(found) if isinstance(found, tuple) else found

    def told_resolution(self, label: str, step: Step | None) -> Derivation:
        """The resolution that ends with this step; without one, the reason."""
        halves = self.board.halves[label]
        asked = self._blank._replace(target=(label, label), cells=self.grid.cells_of(label))
        if step is None:
            return asked._replace(reason=self._why_not([halves]))
        before = _Before(self._order, self._order.get(label, len(self._order)))
        path, ground, lemmas = Teller(self.board, before).story(step)
        own = path[0] if path and ground.walk < len(path) else None
        cost = step.cost
        if own and self.forest.measure == "transfers":
            cost = step.premises[0].cost if step.premises else 0
        return asked._replace(
            certified=True,
            provable=self._provable,
            cost=cost,
            rectangle=own,
            path=path[1:] if own else path,
            ground=ground,
            lemmas=self._in_order(lemmas),
        )

    def told_pair(self, first: Subject, second: Subject, step: Step | None) -> Derivation:
        """The proof of a pair that ends with this step; without one, the reason."""
        board, target = self.board, (first.label, second.label)
        if step is None:
            cells = tuple(map(board.cell, first.cells + second.cells))
            starts = [ordered(p, q) for p in first.cells for q in second.cells]
            return self._blank._replace(target=target, cells=cells, reason=self._why_not(starts))
        path, ground, lemmas = self._teller.story(step)
        caveat = self._blank.caveat
        for side in (first, second):
            if side.label in self._order:
                lemmas += (side.label,)
            elif len(side.cells) == 2:
                caveat += f" {side.label} is not resolved, so this holds only for its half that is used."
        cost = step.cost + self._surcharge(first, second)
        cells = tuple(map(board.cell, first.cells + second.cells if isinstance(step.claim, str) else step.claim))
        blank, lemmas = self._blank, self._in_order(lemmas)
        return Derivation(
            self.grid,
            blank.rules,
            blank.engine,
            blank.measure,
            target,
            True,
            cost,
            path,
            ground,
            lemmas,
            cells,
            caveat=caveat.strip(),
            provable=self._provable,
        )

    def cost(self, first: Subject, second: Subject) -> int | None:
        """The cost of `pair(first, second)`, without building the proof."""
        found = self._find(first, second)
        if found is None:
            return None
        own = (self.forest.key(found) or 0) >> MEASURE if isinstance(found, tuple) else found.cost
        return own + self._surcharge(first, second)

    def edge_pairs(self) -> Iterator[tuple[Subject, Subject]]:
        """Every pair of distinct edges."""
        self.forest.expect_all()
        return combinations(map(self.edge, self.grid.labels), 2)

    def with_proofs(self, derivation: Derivation) -> Derivation:
        """The derivation with a proof of every lemma that it needs, directly or not."""
        proofs: dict[str, Derivation] = {}
        needed = list(derivation.lemmas)
        while needed:
            if (label := needed.pop()) not in proofs:
                proofs[label] = self.resolution(label)
                needed += proofs[label].lemmas
        return derivation._replace(proofs=tuple(proofs[label] for label in self._in_order(tuple(proofs))))

    def falsehood(self) -> tuple[str, tuple[Inference, ...]]:
        """The false statement with the cheapest proof, and that proof."""
        steps = [(step, text) for atom, text in self.closure.falsehoods.items() if (step := self.forest.atom(atom))]
        if not steps:
            return next(iter(self.closure.falsehoods.values())), ()
        step, text = min(steps, key=lambda found: found[0].cost)
        return text, self._teller.story(step).ground.inferences

    def _find(self, first: Subject, second: Subject) -> Pair | Step | None:
        """The best pair of cells; failing that, a user's rule that speaks of the edges directly."""
        if best := self.forest.best(first.cells, second.cells):
            return best[1]
        x, y = quote(first.label), quote(second.label)
        return self.forest.atom(f"orthogonal({x},{y})") or self.forest.atom(f"orthogonal({y},{x})")

    def _surcharge(self, *sides: Subject) -> int:
        if self.forest.measure != "size":
            return 0
        return sum(self.forest.resolutions[side.label].cost for side in sides if side.label in self._order)

    def _in_order(self, labels: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(sorted(set(labels), key=self._order.__getitem__))

    def _why_not(self, starts: list[Pair]) -> Reason:
        """Pairs that reach the same regions share one reason."""
        for start in starts:
            if start not in self._region_of:
                self._region_of |= dict.fromkeys(region(self.board, self.forest.settled, [start]).signs, start)
        roots = [self._region_of[start] for start in starts]
        if frozenset(roots) not in self._reasons:
            found = region(self.board, self.forest.settled, roots)
            self._reasons[frozenset(roots)] = reason(found, self._teller.name, self.closure.rules.names)
        return self._reasons[frozenset(roots)]
