"""The sentences of the output that are computed, and so could be false."""

import re
from itertools import combinations_with_replacement

import pytest
from support import run

import pyzrl
from pyzrl.families.pair_types import Scheme
from pyzrl.families.verdict import _type_in_words
from pyzrl.render.soundness import soundness_text
from pyzrl.results.rule_proofs import PROVED, RuleProof
from pyzrl.results.soundness import Soundness


@pytest.mark.parametrize(
    ("m", "n", "z", "source"),
    [
        (13, 13, 52, "Roman's bound"),
        (9, 9, 29, "an outside fact (J. Tan"),
        (8, 8, 24, "our list of skeletons"),
        (7, 7, 21, "Roman's bound"),
        (5, 30, 40, "30 + C(5,2)"),
    ],
)
def test_a_cell_bound_comes_with_z_and_its_source(m, n, z, source):
    out = run("value", m, n).out
    assert f"z({m},{n}) = {z}, the cell bound is floor(({m} * {n} + {z}) / 2) = {(m * n + z) // 2}." in out
    assert source in out


def test_an_unknown_z_gives_a_value_only_with_a_proviso():
    out = run("value", 1000, 1000).out
    assert "If z(1000,1000) = 2000, then the cell bound is 501000.\nThen z_RL(1000,1000) = 501000, provided" in out


def test_a_step_to_the_halves_of_one_two_edge_names_their_cells():
    proof = next(x for x in pyzrl.derive_all("m12") if x.path and len(set(x.path[-1].pair)) == 1)
    label = proof.path[-1].pair[0]
    shown = re.search(rf"\[{label} at \((\d+),(\d+)\), {label} at \((\d+),(\d+)\)\]", run("derive", *proof.target).out)
    r, c, s, d = map(int, shown.groups())
    assert {(r, c), (s, d)} == set(proof.grid.cells_of(label))


@pytest.mark.parametrize("period", [1, 2])
def test_an_open_case_names_the_blocks_that_have_its_gaps(period):
    def holds(text, values):
        for term, relation, least, more in re.findall(r"(?:for|and) ([ijt -]+) (>?=) (\d+)(, \d+, \.\.\.)?", text):
            above = values[term] - int(least)
            step = int(more.split(",")[1]) - int(least) if more else 1
            if above < 0 or above % step or (above and relation == "=" and not more):
                return False
        return True

    places = {}
    for t in range(1, 9):
        for i, j in combinations_with_replacement(range(t + 1), 2):
            gaps = tuple(gap if gap < 2 else 2 + gap % period for gap in (i, j - i, t + 1 - j))
            places[i, j, t] = gaps, {"i": i, "j": j, "t": t, "j - i": j - i, "t - j": t - j}
    for gaps in {gaps for gaps, _ in places.values()}:
        text = _type_in_words("(1,1)", "(2,2)", gaps, Scheme(2, period, 1))
        for (i, j, _), (own, values) in places.items():
            same_kind = (text.startswith("the fixed"), text.startswith(("the fixed cells", "the cells"))) == (
                not i,
                i == j,
            )
            assert (same_kind and holds(text, values)) == (own == gaps), text


def test_soundness_tells_the_users_rules_first_and_built_in_files_by_name():
    line = RuleProof("line", "/some/where/closure.lp:9", "", PROVED, facts=("of lines",), is_built_in=True)
    mine = RuleProof("mine", "rules/mine.lp:2", "", PROVED, facts=("of rectangles",))
    text = soundness_text(Soundness("mine.lp", True, "It is sound.", (line, mine)))
    assert text.index("mine (rules/mine.lp:2): proved, by fact 1") < text.index(
        "line (closure.lp:9): proved, by fact 2"
    )
    assert "1. of rectangles" in text


@pytest.mark.slow
def test_value_says_what_the_densest_skeleton_would_give():
    found = pyzrl.value(40, 20)
    grid = found.interval.on_densest
    assert (found.lower, found.witness, grid.one_edges, grid.total) == (142, None, 142, 471)
    assert pyzrl.check(grid).admissible
    assert "If z(40,20) = 142, then the cell bound is 471, and z_RL(40,20) = 471." in found._repr_html_()


def test_an_appendix_says_first_what_is_not_certified_and_repeats_no_remark():
    lines = run("derive", "--all", "--grid", "m13", "--rules", "rw3", "--format", "latex").out.splitlines()
    outcome = next(k for k, line in enumerate(lines) if "claims are not certified" in line)
    assert not any("subsection" in line for line in lines[:outcome])
    remarks = [line for line in lines if "is not resolved" in line]
    assert remarks and len(remarks) == len(set(remarks)) and all(line.count("is not resolved") == 1 for line in remarks)
