"""A built-in closure less some rules: how it is recognised, and where it stands in the order."""

import pickle
from functools import cache
from itertools import combinations, product

import pytest
from support import ROOT, grid_of, random_grid, slow, subsets_of, with_only

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.model.criteria import CLOSURE_RULES, RW3PLUS
from pyzrl.model.grid import Grid, board_of

PLAIN = {"line", "hole", "transfer", "saturation", "complementary"}
CLOSURE = '#include "closure.lp".\n'


def loaded(tmp_path, text, without=()):
    (tmp_path / "mine.lp").write_text(text)
    return rulesets.load(tmp_path / "mine.lp", without)


def settled_pairs(grid, rules):
    closure = engines.compute(grid, rules, "clingo", Detail.RELATIONS)
    cells = [p for p, label in enumerate(board_of(grid).label) if label]
    return closure.admissible, frozenset(filter(closure.settled, combinations(cells, 2)))


@pytest.mark.parametrize(
    ("text", "rules", "preset"),
    [
        (CLOSURE + "off( complementary ) .", PLAIN - {"complementary"}, "rw3"),
        ("off(hole;\n line). off((transfer)) :- .\n" + CLOSURE, {"saturation", "complementary"}, None),
        ('#include "rw3.lp". off(hole).', {"line", "transfer", "saturation"}, None),
        ('#include "rw3.lp". #include "signed.lp".', set(CLOSURE_RULES) - {"complementary"}, None),
        ('#include "signed.lp". off(odd). off(opposed).', PLAIN, "rw3plus"),
        (CLOSURE + 'off("hole"). off(odd). % off(line).', PLAIN, "rw3plus"),
    ],
)
def test_facts_switch_off_what_clingo_takes_them_to(text, rules, preset, tmp_path):
    found = loaded(tmp_path, text)
    assert (found.switched_on, set(found.names), found.preset) == (rules, rules, preset)
    assert pickle.loads(pickle.dumps(found)).criterion == found.criterion
    for grid in map(grid_of, ["1 2 . / 2 1 * / * . *", "1 * 2 / 2 1 . / * 3 3"]):
        assert settled_pairs(grid, found) == settled_pairs(grid, with_only(rules))


@pytest.mark.parametrize(
    "text",
    [
        CLOSURE + "off(hole) :- cell(9,9,_).",
        CLOSURE + "{ off(hole) }.",
        CLOSURE + "-off(hole).",
        CLOSURE + "off(hole;line,1).",
        CLOSURE + "#program later. off(hole).",
        CLOSURE + "#const hole = line. off(hole).",
        CLOSURE + "% @rule mine cost 1\noff(hole).",
        CLOSURE + "off(hole). settled(P,Q) :- halves(P,Q).",
        '#include "weak.lp". off("W2").',
    ],
)
def test_any_other_statement_makes_the_file_a_users_own(text, tmp_path):
    found = loaded(tmp_path, text)
    assert (found.is_built_in, found.switched_on, found.preset, found.is_hereditary) == (False, set(), None, False)
    assert not found.criterion.is_within(RW3PLUS)


def test_a_mark_over_another_rule_does_not_switch_that_rule_off_in_silence(tmp_path):
    text, mark = (ROOT / "rules/closure.lp").read_text(), "% @rule complementary cost 1\n"
    assert loaded(tmp_path, text, ["complementary"]).preset == "rw3"
    moved = text.replace(mark, "").replace("not_admissible  :- open", mark + "not_admissible  :- open")
    assert not loaded(tmp_path, moved, ["complementary"]).is_built_in


def test_names_in_states(tmp_path):
    assert loaded(tmp_path, CLOSURE + "off(complementary).").name_in_state == "rw3"
    spaced = loaded(tmp_path, CLOSURE + "off( complementary ).")
    assert spaced.name_in_state == f"file {rulesets.fingerprint(spaced.source):08x}"
    assert rulesets.load("signed", ["odd", "hole"]).name_in_state == "signed without hole, odd"


@pytest.mark.parametrize("seed", [slow(seed) for seed in range(8)])
def test_the_order_and_heredity_hold_of_the_closures(seed):
    grid, sets = random_grid(seed, largest=5), [with_only(rules) for rules in subsets_of(CLOSURE_RULES)]
    closure = cache(settled_pairs)
    for lower, upper in product(sets, sets):
        assert lower.criterion.is_within(upper.criterion) == (lower.switched_on <= upper.switched_on)
        if lower.criterion.is_within(upper.criterion):
            (accepted, pairs), (accepted_above, pairs_above) = closure(grid, lower), closure(grid, upper)
            assert pairs <= pairs_above and accepted <= accepted_above
    for rules, label in product([rules for rules in sets if rules.is_hereditary], board_of(grid).halves):
        smaller = Grid([["." if entry == label else entry for entry in row] for row in grid.entries])
        gone = set(board_of(grid).halves[label])
        assert {pair for pair in closure(grid, rules)[1] if gone.isdisjoint(pair)} <= closure(smaller, rules)[1]


@pytest.mark.parametrize("rule", CLOSURE_RULES)
def test_only_a_hereditary_set_accepts_a_bare_skeleton(rule):
    rules = rulesets.load("signed", [rule])
    assert engines.compute(grid_of("* * . / * . * / . * *"), rules).admissible == rules.is_hereditary
