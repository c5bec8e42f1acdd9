"""Follow the printed text of `derive` as a careful reader would. Nothing here comes from pyzrl but the grid."""

import re
from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import numpy as np

CELL = r"v_\d+_\d+"
PAIR = rf"\[{CELL}, {CELL}\]"


def cells_in(text):
    return [(int(r), int(c)) for r, c in re.findall(r"v_(\d+)_(\d+)", text)]


def terms_in(text, atom):
    return [(int(sign + (size or "1")), x) for sign, size, x in re.findall(rf"(-?) ?(?:(\d+) )?({atom})", text)]


def defects_in(text):
    return {frozenset(cells_in(pair)): x for x, pair in terms_in(text, PAIR)}


def is_on_a_line(pair):
    (r, c), (s, d) = pair
    return r == s or c == d


def follows(form, known):
    keys = list({key for row in (form, *known) for key in row})
    rows = np.array([[row.get(key, 0) for key in keys] for row in (form, *known, {})], float)
    return not keys or np.linalg.matrix_rank(rows) == np.linalg.matrix_rank(rows[1:])


class Reader:
    def __init__(self, grid, lemmas):
        self.label = {cell: label for label in grid.labels for cell in grid.cells_of(label)}
        self.halves = {label: frozenset(grid.cells_of(label)) for label in grid.labels}
        self.zero_pairs = {self.halves[label] for label in lemmas}
        self.zero_vectors, self.unused = {}, []

    def expand(self, weighted):
        total, constant = Counter(), 0
        for weight, first, second in weighted:
            for (a, p), (b, q) in product(first, second):
                constant += weight * a * b * (self.label[p] == self.label[q])
                if p != q and not is_on_a_line((p, q)):
                    total[frozenset((p, q))] += weight * a * b
        assert constant == 0
        return {pair: x for pair, x in total.items() if x}

    def chains(self, text):
        """The linear relations that the table of defects proves."""
        relations = []
        for first, value, why in re.findall(rf"^ +({PAIR})? *= (-?{PAIR}|-?d_\d+|0) +(.*)$", text, re.M):
            if first:
                start = here = frozenset(cells_in(first))
                sign = 1
            there = frozenset(cells_in(value))
            if place := re.match(r"rows (\d+), (\d+); columns (\d+), (\d+)", why):
                corners = set(product(map(int, place.group(1, 2)), map(int, place.group(3, 4))))
                assert here < corners and len(corners) == 4 and not is_on_a_line(here)
                here, sign = frozenset(corners - here), -sign
            elif why.startswith("the other half of "):
                assert here ^ there == self.halves[why.split()[-1]] and here ^ there in self.zero_pairs
                here = there
            if there:
                assert (there, sign) == (here, -1 if value[0] == "-" else 1) and there <= self.label.keys()
                relations.append({start: 1, here: -sign} if start != here else {start: 1 - sign})
            elif why == "a name for it":
                assert all(value not in relation for relation in relations)
                relations.append({start: 1, value: -1})
            elif why in ("as above", "it is its own negative"):
                assert follows(
                    {start: 1, value.lstrip("-"): (value != "0") * (1 if value[0] == "-" else -1)}, relations
                )
            else:
                assert value == "0" and (is_on_a_line(here) or here in self.zero_pairs or here - self.label.keys())
                relations.append({start: 1})
        return relations

    def step(self, text):
        known = self.chains(text)
        text = re.sub(r"\n {8}(?! )", " ", text)
        for name, cell, terms in re.findall(rf"^ +\(\w+\) 0 = <(u_\d+), ({CELL})> = (.*)$", text, re.M):
            known.append(self.expand([(1, self.zero_vectors[name], [(1, *cells_in(cell))])]))
            assert known[-1] == defects_in(terms)
            self.unused = [tie for tie in self.unused if name not in tie]
        if shown := re.search(rf"We show that ({PAIR}) = 0", text):
            assert follows(defects_in(shown[1]), known)
            self.zero_pairs.add(frozenset(cells_in(shown[1])))
            return
        vectors = {
            name: [(x, *cells_in(cell)) for x, cell in terms_in(terms, CELL)]
            for name, terms in re.findall(r"^ +(u_\d+) = (.*)$", text, re.M)
        }
        left, right = re.search(r"^ +(.*\|\^2) = (.*)$", text.split("Then")[1], re.M).groups()
        weights = terms_in(left.replace("|", ""), r"u_\d+")
        total = self.expand([(weight, vectors[name], vectors[name]) for weight, name in weights])
        assert min(weights)[0] > 0 and len(weights) == len(vectors)
        assert total == defects_in(right) and follows(total, known)
        self.zero_vectors |= vectors
        self.zero_pairs |= {frozenset(p for _, p in vector) for vector in vectors.values() if len(vector) == 2}
        if all(len(vector) > 2 for vector in vectors.values()):
            self.unused.append(set(vectors))


def follow_ties(grid, text):
    """The pairs of cells that the text proves to have defect 0, given the lemmas that it names."""
    lemmas = re.search(r"Lemmas \(the rule set signed resolves these two-edges\): (.*?)\.\n", text, re.S)
    reader = Reader(grid, re.split(r",\s+", lemmas[1]) if lemmas else [])
    for paragraph in text.split("\n\n"):
        if paragraph.startswith("Step "):
            reader.step(paragraph)
    assert not reader.unused
    return reader.zero_pairs


def follow_second_sum(grid, text):
    """Compare the two printed sums at random points. Returns the inner product of any two cells in the new one."""
    old, new = " ".join(text.split("as they are,")[1].split("The checker")[0].split()).split(" = ")

    def squares(side):
        return [
            (Fraction(w or 1), {tuple(map(int, re.findall(r"\d+", at))): x for x, at in terms_in(terms, r"x\d+ y\d+")})
            for w, terms in re.findall(r"(?:^|\+ )(?:([\d/]+) )?\((.*?)\)\^2", side)
        ]

    old, new, rng = squares(old), squares(new), Random(0)
    edges = [dict.fromkeys(grid.cells_of(label), 1) for label in grid.labels]
    assert all(w == 1 and terms in edges for w, terms in old) and all(w > 0 for w, _ in new)
    for _ in range(3):
        x, y = ([rng.randrange(10**9) for _ in range(size + 1)] for size in (grid.rows, grid.columns))
        values = {sum(w * sum(k * x[r] * y[c] for (r, c), k in t.items()) ** 2 for w, t in side) for side in (old, new)}
        assert len(values) == 1
    return lambda p, q: sum(w * terms.get(p, 0) * terms.get(q, 0) for w, terms in new)
