"""Proof steps, and the order in which one proof is better than another.

A proof is ranked by one integer key with three fields: the measure; then, under `transfers`, the weight
of the lemmas that it leans on, each use counted; then its number of steps. Equal keys go to the earlier
rule and the lesser premise. Every step raises the key, so a best proof has no circle.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from pyzrl.model.board import Board, Pair

__all__ = ["MEASURE", "MEASURES", "MOST_KEPT", "Forest", "Step", "bottom_up", "lemma_key", "step_key"]

T = TypeVar("T")
MEASURES = ("transfers", "size", "rectangles")
MEASURE = 128  # the measure starts at this bit of a key
MOST_KEPT = 300_000  # steps remembered for the proofs that share them, so that `--all` streams
_WEIGHT = 22
_HEAVIEST = 1 << 20  # so that the two lower fields fit one machine word


def step_key(cost: int) -> int:
    """What one step of this cost adds to a key."""
    return (cost << MEASURE) + 1


def lemma_key(key: int, measure: str) -> int:
    """What each use of a lemma adds to a key, given the key of the lemma's own proof."""
    cost, rest = divmod(key, 1 << MEASURE)
    return cost << MEASURE if measure == "size" else min(cost + (rest >> _WEIGHT), _HEAVIEST) << _WEIGHT


class Step:
    """One use of a rule. It settles a pair of cells, or derives some other atom of a user's rules.

    Resolved two-edges are not among the premises: `lemmas` names them. `cost` is that of the whole proof.
    A sign rule has its `walk`, which starts at the claim. A step whose helper atoms are folded away has the
    `rectangles` that they use, and the marked rules that derive them.
    """

    __slots__ = ("claim", "cost", "helping_rules", "lemmas", "premises", "rectangles", "rule", "walk")

    def __init__(
        self,
        rule: str,
        claim: Pair | str,
        cost: int,
        premises: tuple["Step", ...] = (),
        lemmas: tuple[str, ...] = (),
        walk: tuple[Pair, ...] = (),
    ) -> None:
        self.rule, self.claim, self.cost = rule, claim, cost
        self.premises, self.lemmas, self.walk = premises, lemmas, walk
        self.rectangles: tuple[tuple[tuple[int, int], tuple[int, int]], ...] = ()
        self.helping_rules: tuple[str, ...] = ()


def bottom_up(top: T, below: Callable[[T], Iterable[T]], done: Callable[[T], bool]) -> Iterator[T]:
    """What is not done at and below `top`, premises first. The caller makes each item done in its turn."""
    stack = [(top, False)]
    while stack:
        item, ready = stack.pop()
        if done(item):
            continue
        if ready:
            yield item
        else:
            stack.append((item, True))
            stack.extend((premise, False) for premise in reversed(list(below(item))))


class Forest(ABC):
    """The best proof of everything that a closure holds, under one measure."""

    def __init__(self, board: Board, measure: str) -> None:
        self.board = board
        self.measure = measure
        #: The proof of each resolved two-edge; each leans only on those before it.
        self.resolutions: dict[str, Step] = {}

    @abstractmethod
    def settled(self, pair: Pair) -> bool:
        """Whether the pair has a proof."""

    @abstractmethod
    def key(self, pair: Pair) -> int | None:
        """The key of the best proof that two cells of distinct edges are orthogonal."""

    @abstractmethod
    def step(self, pair: Pair) -> Step:
        """The last step of that proof."""

    def atom(self, text: str) -> Step | None:
        """The proof of any other atom of a user's rules."""
        return None

    def steps_to(self, pair: Pair) -> Iterator[tuple[str, tuple[Pair, ...], tuple[str, ...]]]:
        """Where no trace lists them: each rule that settles a settled pair, with its premises and its lemmas."""
        raise NotImplementedError

    def expect_all(self) -> None:  # noqa: B027
        """Prepare to be asked for every pair."""

    def remaining_lines(
        self, written: list[Pair], start: Callable[[str, int], str], end: Callable[[int], str]
    ) -> Iterator[list[str]] | None:
        """If there is a fast way: a step for each other pair of edges, premises first, in batches.

        The line of a step is `start(rule, p) + end(q)`.
        """
        return None

    def best(self, first: Iterable[int], second: tuple[int, ...]) -> tuple[int, Pair] | None:
        """The cheapest pair of one cell from each side, with its key."""
        best = None
        for p in first:
            for q in second:
                pair = (p, q) if p < q else (q, p)
                key = self.key(pair)
                if key is not None and (best is None or (key, pair) < best):
                    best = key, pair
        return best
