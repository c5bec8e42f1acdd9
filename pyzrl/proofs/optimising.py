"""The least sets of rectangles that prove a claim, by clingo's core-guided optimisation.

The program is that of rules/fewest.lp, but only the part that lies near the claim, and it is handed over ground, from
the instances of whichever rules are in use. A step in that region may need a pair from outside it, and we let it
use such a pair at no cost. That can only make a proof cheaper, so the optimum is a lower bound. It is the true minimum
as soon as some set of that size uses no pair from outside. Until then the region grows.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from clingo import Control

from pyzrl.proofs.steps import bottom_up
from pyzrl.proofs.ways import Charge, Way, Ways, cheapest
from pyzrl.runtime.clock import Clock

__all__ = ["MOST_STATEMENTS", "Goal", "Optimiser", "Plan"]

#: Lists of nodes; one node of each list must be derived.
Goal = Sequence[Sequence[int]]

MOST_STATEMENTS = 500_000  # in a region
_FIRST_REGION, _GROWTH = 2_000, 4
_SHARE_FOR_BOUNDS = 0.75  # of a time limit; the rest goes into improving the best proof
_PROVING = ["--opt-strategy=usc", "--opt-mode=optN", "--models=0"]
_IMPROVING = ["--opt-strategy=bb", "--heuristic=Domain", "--dom-mod=neg,opt", "--models=0", "--solve-limit=2000"]


class Plan(NamedTuple):
    """A whole proof: its steps, premises first, and what they pay for."""

    ways: list[Way]
    charges: frozenset[Charge]

    @property
    def cost(self) -> int:
        return sum(charge.cost for charge in self.charges)


class _Region(NamedTuple):
    ways: list[Way]
    outside: list[int]


class Optimiser:
    """The search for one goal. At any time `best` is a proof, and no proof costs less than `lower`."""

    def __init__(self, ways: Ways, goal: Goal, clock: Clock) -> None:
        self._ways, self._goal, self._clock = ways, goal, clock
        known = self._plan(ways.preferred([node for nodes in goal for node in nodes]))
        if known is None:
            raise ValueError("the goal is not certified")
        self.best = known
        self.lower = min(known.cost, 1)  # the known proof has the least size, so it is free if any is
        #: Whether `least` has given every least proof.
        self.exhausted = False
        #: Whether it has stopped at the largest region.
        self.outgrown = False

    def least(self) -> Iterator[Plan]:
        """The least proofs, each with other rectangles. It ends early if the time is up or the region too large."""
        if not self.best.cost:
            self.exhausted = True
            yield self.best
            return
        seen: set[frozenset[Charge]] = set()
        proving, size = Clock(self._clock.left * _SHARE_FOR_BOUNDS), _FIRST_REGION
        claims = [node for nodes in self._goal for node in nodes]
        while not self.exhausted and (region := self._region(claims, size, proving)):
            for chosen in self._solve(region, _PROVING, proving):
                plan = self._plan(self._paid_for(region, chosen))
                found = plan or (self.best if self.best.cost == self.lower else None)
                if found and found.charges not in seen:
                    seen.add(found.charges)
                    self.best = found
                    yield found
                if plan is None:
                    break
            if size == MOST_STATEMENTS:
                self.outgrown = not proving.expired()
                break
            size = min(size * _GROWTH, MOST_STATEMENTS)
        if not seen:
            self._improve()
            if self.best.cost == self.lower:
                yield self.best

    def _improve(self) -> None:
        """Core-guided search meets no proof before the least one. So branch and bound looks around the best proof."""
        size = 0
        while self.best.cost > self.lower and size < MOST_STATEMENTS:
            before = self.best
            size = min(max(size, 2 * len(before.ways)), MOST_STATEMENTS)
            region = self._region([way.claim for way in before.ways], size, self._clock)
            if region is None:
                return
            options = [*_IMPROVING, f"--opt-mode=opt,{before.cost - 1}"]
            for chosen in self._solve(region._replace(outside=[]), options, self._clock):
                self.best = self._plan(self._paid_for(region, chosen)) or self.best
            if self.best is before:
                size *= 2

    def _paid_for(self, region: _Region, chosen: Collection[Charge]) -> Iterator[Way]:
        return (way for way in region.ways if not way.cost or self._ways.charge(way) in chosen)

    def _plan(self, allowed: Iterable[Way]) -> Plan | None:
        """The proof of the goal from some ways, if they are enough."""
        best = cheapest(allowed)
        steps: dict[int, Way] = {}
        for nodes in self._goal:
            derived = [(best[node][0], node) for node in nodes if node in best]
            if not derived:
                return None
            for node in bottom_up(min(derived)[1], lambda node: best[node][1].premises, steps.__contains__):
                steps[node] = best[node][1]
        return Plan(list(steps.values()), frozenset(self._ways.charge(way) for way in steps.values() if way.cost))

    def _region(self, starts: list[int], size: int, clock: Clock) -> _Region | None:
        """The ways to the `size` statements nearest to some others; None if the time is up."""
        queue = sorted((0, node) for node in starts)
        inside: set[int] = set()
        ways: list[Way] = []
        while queue and len(inside) < size:
            distance, node = heappop(queue)
            if node in inside:
                continue
            if len(inside) % 1000 == 0 and clock.expired():
                return None
            inside.add(node)
            for way in self._ways.to(node):
                ways.append(way)
                for premise in way.premises:
                    if premise not in inside:
                        heappush(queue, (distance + way.cost, premise))
        return _Region(ways, sorted({node for _, node in queue} - inside))

    def _solve(self, region: _Region, options: list[str], clock: Clock) -> Iterator[Collection[Charge]]:
        """When proving, each optimal choice; else each better one."""
        proving = options is _PROVING
        control = Control(options)
        choices = self._write(control, region, clock)
        if clock.expired():
            return

        def bound(lower: Sequence[int]) -> None:
            if proving:
                self.lower = max(self.lower, *lower)

        with control.solve(yield_=True, async_=True, on_unsat=bound) as handle:
            while True:
                handle.resume()
                while not handle.wait(0.05):
                    if clock.expired():
                        return
                model = handle.model()
                if model is None:
                    self.exhausted = proving
                    return
                if model.optimality_proven or not proving or not choices:
                    bound([sum(model.cost)])
                    yield {charge for charge, atom in choices.items() if model.is_true(atom)}
                if clock.expired():
                    return

    def _write(self, control: Control, region: _Region, clock: Clock) -> dict[Charge, int]:
        """Give clingo the program, unless the time is up first. Returns the atom that chooses each charge."""
        atoms: dict[int, int] = {}
        choices: dict[Charge, int] = {}
        with control.backend() as backend:

            def atom(node: int) -> int:
                if node not in atoms:
                    atoms[node] = backend.add_atom()
                return atoms[node]

            for k, way in enumerate(region.ways):
                if k % 1000 == 0 and clock.expired():
                    break
                body = [atom(premise) for premise in way.premises]
                if way.cost:
                    charge = self._ways.charge(way)
                    if charge not in choices:
                        choices[charge] = backend.add_atom()
                    body.append(choices[charge])
                backend.add_rule([atom(way.claim)], body)
            for node in region.outside:
                backend.add_rule([atom(node)])
            for nodes in self._goal:
                backend.add_rule([], [-atom(node) for node in nodes])
            if choices:
                backend.add_rule(list(choices.values()), choice=True)
                backend.add_minimize(0, [(choice, charge.cost) for charge, choice in choices.items()])
        return choices
