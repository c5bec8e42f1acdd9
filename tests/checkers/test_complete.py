"""The checker of the complete closure refuses damaged ties, weights and matrices."""

import json
import random
import subprocess
import sys
from copy import deepcopy
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from support import DATA, grid_of

from pyzrl import engines, rulesets
from pyzrl.checkers.grids import Grid
from pyzrl.checkers.not_forced import check_direction, check_second_sum
from pyzrl.checkers.reading import Invalid
from pyzrl.checkers.ties import Defects, LinearWork
from pyzrl.forcing.data import written_cell
from pyzrl.proofs.certifying import certificate_lines, replay
from pyzrl.proofs.lone_checker import lone_checker

YES = "1 2 6 7 / 6 3 8 4 / 5 4 3 5 / 1 2 7 8"
NO = "4 3 1 / 2 4 3 / * * 5 / 2 5 1"
COMPLETE = rulesets.load("complete")


@cache
def _certificate(text):
    return list(certificate_lines(grid_of(text), COMPLETE, "auto", None))


def items_of(text):
    return list(map(json.loads, _certificate(text)))


def is_valid(items):
    return replay(map(json.dumps, items)).valid


def first_tie(items):
    return next(item for item in items if item.get("rule") == "tie")


@pytest.mark.parametrize("weight", ["0", "-1", "7/3", 1, 1.0, "1.0", "nan", None])
def test_a_damaged_weight(weight):
    items = items_of(YES)
    assert is_valid(items) and len(first_tie(items)["terms"]) == 2
    first_tie(items)["terms"][0]["weight"] = weight
    assert not is_valid(items)


@pytest.mark.parametrize(
    "damage",
    [
        lambda terms: terms.pop(),
        lambda terms: terms.clear(),
        lambda terms: terms.append(3),
        lambda terms: terms[0]["vector"].clear(),
        lambda terms: terms[0]["vector"].append(terms[0]["vector"][0]),
        lambda terms: terms[0]["vector"][0].__setitem__(1, 5),
        lambda terms: terms[0]["vector"][0].__setitem__(1, True),
        lambda terms: terms[0]["vector"][0].__setitem__(0, [9, 9]),
        lambda terms: [term.update(weight="-" + term["weight"]) for term in terms],
    ],
)
def test_a_damaged_tie(damage):
    items = items_of(YES)
    damage(first_tie(items)["terms"])
    assert not is_valid(items)


def test_ties_are_needed_and_come_last():
    items = items_of(YES)
    assert not is_valid([item for item in items if item.get("rule") != "tie"])
    assert not is_valid([*items, items[1]])


@pytest.mark.parametrize("text", [YES, NO])
def test_the_opposite_claim(text):
    header, *steps = items_of(text)
    header["claim"]["admissible"] ^= True
    assert not is_valid([header, *steps]) and not is_valid([header])


def test_a_damaged_direction():
    items = items_of(NO)
    assert is_valid(items)
    for k in range(1, len(items)):
        assert not is_valid(items[:k] + items[k + 1 :])
        assert not is_valid([*items, items[k]])
        for value in (0, items[k]["value"] * 2, str(items[k]["value"])):
            assert not is_valid([*items[:k], items[k] | {"value": value}, *items[k + 1 :]])
    assert not is_valid([items[0], *(item | {"value": -item["value"]} for item in items[1:])])


def test_no_tie_that_passes_forces_an_open_pair():
    """With no steps at all, so that the checker finds the grounds too."""
    forcing, rng, passed = engines.compute(grid_of(NO), COMPLETE).forcing, random.Random(0), 0
    grid = forcing.grid
    defects = Defects(grid, lambda pair: False, LinearWork())
    for _ in range(600):
        vectors = [rng.sample(grid.two_edges, rng.randint(1, 2)) for _ in range(rng.randint(1, 2))]
        terms = [[[list(written_cell(grid, rng.choice(at))), 1] for at in vector] for vector in vectors]
        try:
            defects.apply_tie([{"weight": "1", "vector": vector} for vector in terms])
        except Invalid:
            continue
        passed += 1
    assert passed and {p for p in combinations(defects.cells, 2) if not defects.is_forced(p)} == set(forcing.direction)


def test_directions_against_eigenvalues():
    rng, verdicts = random.Random(0), set()
    for text in (NO, "1 2 / 3 1 / 2 3", "* 1 / 1 2 / 3 2 / * 3"):
        forcing = engines.compute(grid_of(text), COMPLETE).forcing
        grid = forcing.grid
        for _ in range(100):
            values = [rng.choice([0, 0, 1, -1, 2]) for _ in forcing.components]
            direction = {at: x * s for x, c in zip(values, forcing.components, strict=True) for at, s in c.items() if x}
            matrix = np.eye(len(grid.entries))
            for p, q in grid.two_edges:
                matrix[q, p] = 1
            for (p, q), value in direction.items():
                matrix[q, p] += value * 1e-3
            try:
                check_direction(grid, direction, LinearWork())
                verdict = True
            except Invalid:
                verdict = False
            assert verdict == (bool(direction) and np.linalg.eigvalsh(matrix)[0] > -1e-13)
            verdicts.add(verdict)
    assert verdicts == {True, False}


def test_a_second_sum():
    grid = Grid([["*", "1", "2"], ["1", "*", "2"]])
    cells = [[[1, 1], [2, 2]], [[1, 2]], [[2, 1]]]
    squares = [{"weight": "1", "terms": [[cell, "1", 0] for cell in square]} for square in cells]
    proof = {"edges": [[1, 1], [2, 2], [1, 2]], "squares": squares}
    assert check_second_sum(grid, proof, [(0, 4), (1, 3)]) == [1, -1]
    for pair in ((0, 1), (2, 5), (0, 0)):
        with pytest.raises(Invalid):
            check_second_sum(grid, proof, [pair])
    for key, value in (("weight", "2"), ("weight", "-1"), ("terms", [[[1, 1], "1", 0], [[2, 2], "-1", 0]])):
        damaged = deepcopy(proof)
        damaged["squares"][0][key] = value
        with pytest.raises(Invalid):
            check_second_sum(grid, damaged, [(0, 4)])


@pytest.mark.slow
@pytest.mark.parametrize("text", [YES, NO])
def test_the_lone_checker_replays_it_and_an_older_one_refuses_it(text, tmp_path):
    (tmp_path / "checker.py").write_text(lone_checker(), encoding="utf-8")
    (tmp_path / "c.jsonl").write_text("\n".join(_certificate(text)))
    for checker, status in ((tmp_path / "checker.py", 0), (DATA / "release-2998c4c/checker.py", 2)):
        assert subprocess.run([sys.executable, "-I", checker, tmp_path / "c.jsonl"]).returncode == status
