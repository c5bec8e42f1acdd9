"""Closing two classes at a time is held to clingo, and to the closure of the whole grid."""

import random

import pytest
from support import random_grid, shuffled

import pyzrl
from pyzrl import engines, rulesets
from pyzrl.engines import limits, native
from pyzrl.engines.classes import classes_of, helpful_classes
from pyzrl.engines.closure import Detail
from pyzrl.engines.opinions import differences


def closure(grid, rules, classes):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(native, "helpful_classes", classes)
        return engines.compute(grid, rulesets.load(rules), "native", Detail.RELATIONS)


def side_by_side(seed):
    """Random classes of random widths, from few holes to many."""
    rng = random.Random(seed)
    m, holes = rng.randint(5, 8), rng.choice([0, 0.05, 0.3])
    table = [[] for _ in range(m)]
    for k in range(rng.randint(1, 3)):
        width, cells = rng.randint(1, 3), []
        while len(cells) < m * width:
            kind = "." if rng.random() < holes else "*" if rng.random() < 0.2 or len(cells) + 1 == m * width else None
            cells += [kind] if kind else [f"e{k}x{len(cells)}"] * 2
        rng.shuffle(cells)
        for r, row in enumerate(table):
            row += cells[r * width : (r + 1) * width]
    return shuffled(pyzrl.Grid(table), seed)[0]


def spoilt(grid, seed):
    """Two cells of one column are exchanged, which keeps the classes."""
    rng, table = random.Random(seed), grid.written()
    (r, s), c = rng.sample(range(grid.rows), 2), rng.randrange(grid.columns)
    table[r][c], table[s][c] = table[s][c], table[r][c]
    return pyzrl.Grid(table)


@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
@pytest.mark.slow
def test_small_grids_against_clingo(rules):
    verdicts = set()
    for seed in range(25):
        for grid in (side_by_side(seed), random_grid(seed)):
            ours = closure(grid, rules, classes_of)
            assert not list(differences(ours, engines.compute(grid, ours.rules, "clingo", Detail.RELATIONS)))
            verdicts.add(ours.admissible)
    assert verdicts == {True, False}


@pytest.mark.slow
def test_grids_of_the_design_and_spoilt_ones_against_the_whole_closure():
    design = pyzrl.search(140, 17)
    verdicts = []
    for seed in range(12):
        grid = shuffled(spoilt(design, seed) if seed else design, seed)[0]
        assert len(helpful_classes(grid)) == 5
        ours, whole = closure(grid, "rw3", helpful_classes), closure(grid, "rw3", lambda grid: [])
        assert (ours.admissible, ours.unresolved, ours.open_count) == (
            whole.admissible,
            whole.unresolved,
            whole.open_count,
        )
        assert list(ours.open_pairs()) == list(whole.open_pairs())
        verdicts.append(ours.admissible)
    assert verdicts[0]
    assert not all(verdicts)


@pytest.mark.slow
def test_the_limit_is_for_two_classes(monkeypatch):
    grid = pyzrl.search(140, 17)
    monkeypatch.setitem(limits.MOST_PAIRS, "native", 1_000_000)
    assert pyzrl.check(grid, engine="native").admissible
    assert limits.refusal("native", grid, Detail.PROOFS)
    with pytest.raises(pyzrl.TooLarge, match="too large for the sign rules"):
        pyzrl.check(spoilt(grid, 1), engine="native", rules="signed")
