"""Faulty designs. Whenever a built grid is rejected or not limited, the checker must refuse the design."""

import pytest
from designs_support import built, campaign, fault_of, header, mutant, part, refusal, stored_steps, subtle_mutant

from pyzrl.checkers import main as checker
from pyzrl.checkers.reading import Invalid

pytestmark = pytest.mark.slow


def stages(design):
    return design["layouts"][0]["stages"]


@pytest.mark.parametrize(("n", "stage", "slot"), [(12, 2, "a+2"), (13, 2, "a+2"), (14, 3, "a+1")])
def test_without_a_starter(n, stage, slot):
    design = part(n)
    del stages(design)[stage]["patterns"][slot]
    assert f"n = {n}: a group of the kind four has no starter" in refusal(design)
    assert fault_of(built(design)) == "rejected"


def test_a_pair_of_columns_is_missed():
    design = part(13)
    del stages(design)[1]
    assert "of b are together in 0 rows" in refusal(design)
    assert fault_of(built(design)) == "not limited"


def test_a_pair_of_columns_is_there_twice():
    design = part(13)
    stages(design).insert(0, stages(design)[0])
    assert "of b are together in 2 rows" in refusal(design)
    assert built(design).c4() is not None


def test_r1_in_place_of_r2_has_the_right_number_of_one_edges_and_a_c4():
    design = part(13)
    stages(design)[1]["patterns"]["b"] = "R1"
    assert "rows, not in one" in refusal(design)
    assert built(design).one_edges == built(part(13)).one_edges and built(design).c4() is not None


@pytest.mark.parametrize(
    ("n", "name", "message"),
    [
        (13, "Z10", "repeats its hole"),
        (14, "H0", "no choice of blocks gives 0 further row(s) with at most one hole"),
        (15, "U21", "no choice of blocks gives 0 further row(s) with at most one hole"),
    ],
)
def test_two_holes_too_many(n, name, message):
    design = part(n)
    design["patterns"][name] = [["." if sign == "1" else sign for sign in row] for row in design["patterns"][name]]
    assert message in refusal(design)
    assert fault_of(built(design)) == "holes"


def test_two_longer_blocks_with_a_hole_each_do_not_make_up_for_one_without():
    design = part(12)
    stages(design)[2]["longer"] = [[{"a": "P1+1"}, {"a": "P1+3"}], [{"a": "P1+4"}], [{"a": "P1+1"}]]
    assert "no choice of blocks gives 2 further row(s)" in refusal(design)


def test_a_design_that_fails_only_when_some_blocks_meet():
    design = part(13)
    table = design["patterns"]["L"]
    table[4][2], table[5][3] = table[5][3], table[4][2]
    assert fault_of(built(design)) is None
    assert fault_of(built(design, more_fours=1)) == "rejected"
    assert "'L' and 'idle' in stage 1, and 'idle' and 'U10' in stage 3" in refusal(design)
    with pytest.raises(Invalid):
        checker.verify([header(design), *stored_steps(13)])


def test_a_harmless_change_is_accepted():
    design = part(13)
    stages(design)[0], stages(design)[1] = stages(design)[1], stages(design)[0]
    assert refusal(design) is None and fault_of(built(design, 1, 2)) is None


@pytest.mark.parametrize("n", [12, 13, 14, 15])
def test_mutants(n):
    counts = campaign(mutant, n, range(40 if n == 13 else 6))
    assert counts["rejected"] + counts["not limited"] > counts[None]


def test_mutants_that_only_the_pairs_of_edges_can_show():
    assert campaign(subtle_mutant, 13, range(8))["rejected"] >= 3
