"""Read a tree of steps as a path of rectangles that ends at a ground.

A step counts as a rectangle, a change of half or a known ground only if the grid bears that out, so a
user's rule is never passed off as a sound one. Any other step is listed under its own name, after
the proofs of the pairs that it uses.
"""

from collections.abc import Container
from itertools import pairwise
from typing import NamedTuple

from pyzrl.model.board import Board, Pair
from pyzrl.model.criteria import CLOSURE_RULES
from pyzrl.proofs.folding import without_helpers
from pyzrl.proofs.steps import MOST_KEPT, Step, bottom_up
from pyzrl.results.derivation import Ground, Inference, Outline, Rectangle

__all__ = ["Story", "Teller"]


class Story(NamedTuple):
    """A proof from some step down."""

    path: tuple[Rectangle, ...]
    ground: Ground
    lemmas: tuple[str, ...]


class Teller:
    """Tells proofs at a stage where the two-edges in `known` are resolved; other halves go by v_R_C."""

    def __init__(self, board: Board, known: Container[str]) -> None:
        self._board = board
        self._known = known
        self._told: dict[Step, Story] = {}

    def name(self, p: int) -> str:
        """What a cell is called at this stage."""
        label = self._board.label[p]
        if label and (self._board.partner[p] < 0 or label in self._known):
            return label
        return self._board.cell_label(p)

    def story(self, top: Step) -> Story:
        """The proof that ends with this step."""
        if isinstance(top.claim, str):
            top = without_helpers(top)
        path, ground, lemmas = story = self._path(top)
        if ground.kind != "rule":
            return story
        listed = self._listing(self._end(top))
        lemmas += tuple(label for step in listed for label in self._lemmas(step))
        inferences = tuple(dict.fromkeys(listed.values()))
        return Story(path, ground._replace(inferences=inferences), tuple(dict.fromkeys(lemmas)))

    def _path(self, top: Step) -> Story:
        """Down to a ground, or to a step of the user's own. Paths that share a tail share the work."""
        if len(self._told) > MOST_KEPT:
            self._told.clear()
        chain, step = [], top
        while step not in self._told and self._passes_on(step):
            chain.append(step)
            step = step.premises[0]
        if step not in self._told:
            self._told[step] = self._ending(step)
        path, ground, lemmas = self._told[step]
        for step in reversed(chain):
            if step.lemmas:
                lemmas = lemmas if step.lemmas[0] in lemmas else (*step.lemmas, *lemmas)
            elif not isinstance(step.claim, str):
                path = (self._rectangle(step.claim), *path)
            self._told[step] = Story(path, ground, lemmas)
        return self._told[top]

    def _end(self, step: Step) -> Step:
        while self._passes_on(step):
            step = step.premises[0]
        return step

    def _passes_on(self, step: Step) -> bool:
        if len(step.premises) != 1 or len(step.lemmas) > 1 or step.rectangles or isinstance(step.claim, str):
            return False
        if step.lemmas:
            return any(swap == (step.premises[0].claim, step.lemmas[0]) for swap in self._board.swaps(step.claim))
        return step.premises[0].claim == self._board.companion(step.claim)

    def _rectangle(self, pair: Pair) -> Rectangle:
        (r, c), (s, d) = diagonal = self._board.cell(pair[0]), self._board.cell(pair[1])
        names = self.name(pair[0] + d - c), self.name(pair[1] + c - d)
        return Rectangle((r, s), (c, d) if c < d else (d, c), diagonal, ((r, d), (s, c)), names)

    def _ending(self, step: Step) -> Story:
        if isinstance(step.claim, str) or step.premises or step.rectangles:
            return self._by_rule(step)
        if step.walk:
            return self._walk(step)
        board, pair = self._board, step.claim
        if not step.lemmas and step.cost > 1 and step.rule not in CLOSURE_RULES:  # a ground would not explain the count
            return self._by_rule(step)
        other = board.companion(pair)
        if other is None:
            if step.lemmas:
                return self._by_rule(step)
            (r, c), (s, _) = cells = board.cell(pair[0]), board.cell(pair[1])
            line = f"row {r}" if r == s else f"column {c}"
            text = f"{self._at(pair[0])} and {self._at(pair[1])} share {line}"
            return Story((), Ground("line", (self.name(pair[0]), self.name(pair[1])), cells, text), ())
        rectangle, (first, second) = self._rectangle(pair), (board.label[p] for p in other)
        if first and first == second and step.lemmas == (first,):
            kind, text = "identity", f"both cells are the resolved two-edge {first}"
        elif not step.lemmas and not (first and second):
            kind, text = "hole", "({},{}) is a hole".format(*rectangle.companion[bool(first)])
        elif not step.lemmas and all(board.partner[p] == q for p, q in (pair, other)):
            kind = "complementary"
            text = f"both diagonals are two-edges ({board.label[pair[0]]}, {first}): neither defect is positive"
        else:
            return self._by_rule(step)
        return Story((rectangle,), Ground(kind, rectangle.pair, rectangle.companion, text), step.lemmas)

    def _at(self, p: int) -> str:
        name, (r, c) = self.name(p), self._board.cell(p)
        return name if name in (f"a_{r}_{c}", f"v_{r}_{c}") else f"{name} at ({r},{c})"

    def _walk(self, step: Step) -> Story:
        board, start, end = self._board, step.walk[0], step.walk[-1]
        path = tuple(self._rectangle(a) for a, b in pairwise(step.walk) if board.companion(a) == b)
        steps = "1 transfer" if len(path) == 1 else f"{len(path)} transfers"
        if len(path) % 2 and start == end:
            kind = "odd"
            text = f"odd walk: after {steps} {self._claim(start)} is its own negative"
        elif len(path) % 2 and all(board.partner[p] == q for p, q in (start, end)):
            kind, names = "opposed", f"{board.label[start[0]]} and {board.label[end[0]]}"
            text = f"opposed walk: after {steps} the two-edges {names} have opposite defects, neither positive"
        else:
            return self._by_rule(step)
        ground = Ground(kind, tuple(map(self.name, end)), tuple(map(board.cell, end)), text, len(path))
        return Story(path, ground, step.lemmas)

    def _claim(self, claim: Pair | str) -> str:
        return claim if isinstance(claim, str) else f"[{self._at(claim[0])}, {self._at(claim[1])}]"

    def _by_rule(self, step: Step) -> Story:
        pair = () if isinstance(step.claim, str) else step.claim
        names, cells = tuple(map(self.name, pair)), tuple(map(self._board.cell, pair))
        return Story((), Ground("rule", names, cells, f"by the rule {step.rule}"), step.lemmas)

    def _cited(self, premise: Step) -> Step:
        """A premise that differs only by changes of half from a step of the user's own is cited as that step."""
        path, ground, _ = self._path(premise)
        return self._end(premise) if ground.kind == "rule" and not path else premise

    def _lemmas(self, step: Step) -> tuple[str, ...]:
        """Those of a listed step, with those that its citations skip."""
        skipped = [] if self._passes_on(step) else [x for x in step.premises if self._cited(x) is not x]
        return tuple(dict.fromkeys(label for each in (step, *skipped) for label in self._path(each).lemmas))

    def _listing(self, top: Step) -> dict[Step, Inference]:
        """A step of the user's own, after all that it uses."""

        def below(step: Step) -> tuple[Step, ...]:
            if self._path(step).ground.kind != "rule":
                return ()
            return (
                (self._end(step),) if self._passes_on(step) else tuple(dict.fromkeys(map(self._cited, step.premises)))
            )

        listed: dict[Step, Inference] = {}
        for step in bottom_up(top, below, listed.__contains__):
            listed[step] = self._inference(step, [listed[premise] for premise in below(step)])
        return listed

    def _inference(self, step: Step, used: list[Inference]) -> Inference:
        board, (path, ground, _) = self._board, self._path(step)
        pair = () if isinstance(step.claim, str) else step.claim
        inference = Inference(
            self._claim(step.claim) + (" = 0" if pair else ""),
            step.rule,
            (*(premise.claim for premise in used), *(f"lemma {label}" for label in self._lemmas(step))),
            tuple(map(self.name, pair)),
            tuple(map(board.cell, pair)),
            tuple(premise.pair for premise in used),
        )
        if ground.kind != "rule" or self._passes_on(step):
            return inference._replace(path=path, ground=ground)
        walked = (self._rectangle(a)[:2] for a, b in pairwise(step.walk) if board.companion(a) == b)
        rectangles = tuple(Outline(*lines) for lines in (*step.rectangles, *walked))
        return inference._replace(rectangles=rectangles, helping_rules=step.helping_rules)
