"""Follow the printed paths of `derive --full` as a careful reader would. Nothing here comes from pyzrl but the grid."""

import re
from itertools import product

NAME = r"\w+(?: at \(\d+,\d+\))?"
PAIR = rf"\[({NAME}), ({NAME})\]"
RECTANGLE = r"rows (\d+), (\d+); columns (\d+), (\d+)"


class PathReader:
    """`trusted` has each step that rests on a user's rule: its name, the pairs that it uses, and its rectangles."""

    def __init__(self, grid):
        self.grid = grid
        self.label = {cell: label for label in grid.labels for cell in grid.cells_of(label)}
        self.resolved, self.zero, self.trusted = set(), set(), []

    def cells(self, name):
        place = re.search(r"(?:^v_|\()(\d+)[_,](\d+)", name)
        return [(int(place[1]), int(place[2]))] if place else self.grid.cells_of(name)

    def pairs(self, first, second):
        return {frozenset(pair) for pair in product(self.cells(first), self.cells(second))}

    def alike(self, pairs):
        """With either half for each two-edge that is proved to be resolved."""

        def halves(cell):
            return self.grid.cells_of(self.label[cell]) if self.label.get(cell) in self.resolved else [cell]

        return {frozenset(other) for pair in pairs for other in product(*map(halves, pair)) if len(set(other)) == 2}

    def is_two_edge(self, pair):
        return len({self.label.get(cell, cell) for cell in pair}) == 1

    def chain(self, start, lines):
        """Returns the pairs at which it ends, if it ends at a rule."""
        here, before = start, None
        for k, line in enumerate(lines[:-1]):
            sign, first, second, *place = re.fullmatch(rf" += ([- ]){PAIR} .*?{RECTANGLE}", line).groups()
            r, s, c, d = map(int, place)
            assert r != s and c != d and sign == "- "[k % 2]
            one, other = frozenset({(r, c), (s, d)}), frozenset({(r, d), (s, c)})
            before, reached = (one, other) if one in self.alike(here) else (other, one)
            assert before in self.alike(here)
            assert not reached <= self.label.keys() or reached in self.pairs(first, second)
            here = {reached}
        ground = re.fullmatch(r" += +0 +ground: (.*)", lines[-1])[1]
        if shared := re.fullmatch(rf"({NAME}) and ({NAME}) share (row|column) (\d+)", ground):
            (pair,) = self.pairs(shared[1], shared[2])
            assert pair in self.alike(here) and {cell[shared[3] == "column"] for cell in pair} == {int(shared[4])}
        elif ground.endswith("is a hole"):
            assert not next(iter(here)) <= self.label.keys()
        elif ground.startswith("both cells are the resolved"):
            assert all(self.is_two_edge(pair) and self.label[min(pair)] in self.resolved for pair in here)
        elif ground.startswith("both diagonals are two-edges"):
            assert all(map(self.is_two_edge, (before, *here)))
        else:
            assert ground.startswith("by the rule ")
            return here
        return None

    def inference(self, head, lines):
        if "= 0  ground: " in head:
            head, lines = head.split(" = 0")[0], [" = 0" + head.split(" = 0")[1]]
        first, second, rule = re.fullmatch(rf"    {PAIR}(?: = 0  by (\S+).*)?", head).groups()
        claim = self.pairs(first, second)
        assert len(claim) == 1
        if rule:
            text = "\n".join(lines)
            uses = [self.pairs(*pair).pop() for pair in re.findall(rf"using {PAIR} = 0", text)]
            rectangles = [tuple(map(int, place)) for place in re.findall(RECTANGLE, text)]
            assert set(uses) <= self.zero and set(re.findall(r"lemma (\w+)", head)) <= self.resolved
            assert len(uses) + len(rectangles) == len(lines)
            self.trusted.append((rule, uses, rectangles))
        elif end := self.chain(claim, lines):
            assert self.alike(end) & self.zero
        self.zero |= claim

    def proof(self, text):
        """A chain, and below it the steps of the user's rules."""
        own, *steps = re.split(r"\n(?=    \[)", text.split("\n", 1)[1])
        for step in steps:
            head, *lines = step.split("\n")
            self.inference(head, lines)
        head, *lines = own.split("\n")
        if end := self.chain(self.pairs(*re.search(PAIR, head).groups()), lines):
            assert self.alike(end) & self.zero


def follow_paths(grid, text):
    """Check every equation. Returns the steps that the text leaves to the user's rules."""
    reader, proofs = PathReader(grid), 0
    for paragraph in text.split("\n\n"):
        if paragraph.startswith(("Lemma ", "Proof (")):
            reader.proof(paragraph.split("\nLemmas (")[0])
            reader.resolved.update(re.findall(r"^Lemma (\w+)", paragraph))
            proofs += paragraph.startswith("Proof (")
    assert proofs == 1
    return reader.trusted
