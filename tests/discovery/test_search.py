"""Skeletons, annealing and exhaustive search. An exclusion is checked in three independent ways."""

import json
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, permutations
from math import comb

import pytest
from literal import Literal
from support import DATA, ROOT, run, slow

import pyzrl
from pyzrl.catalogue import formulas, lookup
from pyzrl.catalogue import values as stored
from pyzrl.catalogue.wide import wide_witnesses
from pyzrl.discovery.annealing import walk as annealing
from pyzrl.discovery.annealing.campaign import chain_on
from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.discovery.counting import plan as planning
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds import recertifying
from pyzrl.model.bounds import classical_z
from pyzrl.runtime.clock import Clock

SETS = ["strong", "weak", "rw3", "rw3plus", "signed"]
SKELETONS = {(4, 4): 1, (5, 4): 3, (6, 4): 1, (7, 4): 1, (5, 5): 2, (6, 5): 1, (7, 5): 4, (9, 5): 3, (9, 4): 3}
SKELETONS |= {(10, 4): 5, (8, 6): 4, (10, 6): 7, (7, 7): 1}
# Lofberg and Qi: the largest total and its count, under rw3plus and under weak.
PUBLISHED = {(4, 4): (10, 6, 10, 6), (5, 4): (13, 124, 12, 120), (6, 4): (16, 6, 14, 108)}
PUBLISHED |= {(7, 4): (19, 18, 17, 33), (5, 5): (17, 4, 16, 3)}


def pairings(cells, count):
    if count == 0:
        yield []
    for i, first in enumerate(cells if count else []):
        for second in cells[i + 1 :]:
            yield from (
                [(first, second), *rest] for rest in pairings([p for p in cells[i + 1 :] if p != second], count - 1)
            )


def test_skeleton_counts():
    assert {shape: len(skeletons(*shape)) for shape in SKELETONS} == SKELETONS


def test_enumeration_confirms_the_table_of_z():
    for n in range(1, 9):
        for m in range(n, 31):
            grids = [skeleton.grid() for skeleton in skeletons(m, n)]
            assert grids and all(grid.c4() is None and grid.one_edges == classical_z(m, n) for grid in grids)


@pytest.mark.parametrize(("m", "n"), [(3, 3), (4, 3), (5, 3), (4, 4), (5, 4), (6, 2)])
def test_orbits_of_the_skeletons_cover_all_extremal_sets(m, n):
    labelled = 0
    for cells in combinations(range(m * n), classical_z(m, n)):
        pairs = [(p % n, q % n) for p, q in combinations(cells, 2) if p // n == q // n]
        labelled += len(pairs) == len(set(pairs))
    group = len(list(permutations(range(m)))) * len(list(permutations(range(n))))
    assert labelled == sum(group // skeleton.group_order() for skeleton in skeletons(m, n))


@pytest.mark.parametrize("shape", PUBLISHED)
def test_published_counts(shape):
    for rules, (total, accepted) in (("rw3plus", PUBLISHED[shape][:2]), ("weak", PUBLISHED[shape][2:])):
        assert [pyzrl.count(*shape, total=t, rules=rules).accepted for t in (total, total + 1)] == [accepted, 0]
        found = pyzrl.value(*shape, rules=rules, from_scratch=True)
        assert found.lower == found.upper == found.witness.total == total


@pytest.mark.parametrize(("m", "n", "total", "accepted"), [(6, 5, 20, 74), (8, 4, 21, 25902), (8, 5, 27, 2436)])
def test_counts_of_an_independent_prototype(m, n, total, accepted):
    assert run("count", m, n, "--total", total, "--format", "json").json["accepted"] == accepted


@pytest.mark.parametrize("rules", SETS[2:])
@pytest.mark.parametrize(("m", "n", "two_edges"), [(4, 3, 2), (5, 3, 2), (5, 3, 3), (4, 4, 2), (5, 2, 2)])
def test_against_literal_enumeration(m, n, two_edges, rules):
    grids = (skeleton.grid(pairs) for skeleton in skeletons(m, n) for pairs in pairings(skeleton.free, two_edges))
    expected = sum(Literal(grid).admissible(rules) for grid in grids)
    assert pyzrl.count(m, n, total=classical_z(m, n) + two_edges, rules=rules).accepted == expected


@pytest.mark.parametrize(
    ("m", "n", "total", "rules"),
    [(*shape, rules) for shape in [(4, 4, 10), (4, 3, 7)] for rules in SETS]
    + [(3, 5, 10, rules) for rules in SETS[:4]]
    + [slow(3, 5, 10, "signed")]
    + [(*shape, rules) for shape in [(6, 3, 12), (6, 3, 13)] for rules in SETS[:4]]
    + [slow(5, 5, 15, rules) for rules in SETS[:4]],
)
def test_against_clingo(m, n, total, rules):
    ours, theirs = (pyzrl.count(m, n, total=total, rules=rules, engine=engine) for engine in ("native", "clingo"))
    assert ours.accepted == theirs.accepted and (ours.witness is None) == (ours.accepted == 0)


@pytest.mark.parametrize("rules", SETS)
@pytest.mark.parametrize(
    ("m", "n", "two_edges"),
    [(6, 4, 4), (7, 4, 4), slow(7, 4, 6), (8, 3, 5), slow(9, 3, 7), slow(6, 5, 4), (5, 5, 3)],
)
def test_pruning_symmetry_and_splitting_change_no_count(m, n, two_edges, rules, monkeypatch):
    def counted(grain, prune):
        plan = planning.native_chunks(skeletons(m, n), two_edges, rules, Clock(None), prune, grain)
        return Runner(Clock(None), 1, None, None).run(plan, 0, False).accepted

    monkeypatch.setattr(planning, "_MOST_CHUNKS", 300)
    assert counted(1, prune=True) == counted(1e99, prune=False)


@pytest.mark.parametrize("rules", SETS)
@pytest.mark.slow
def test_the_annealers_cost_is_zero_exactly_on_accepted_grids(rules):
    """The cost is kept up move by move, so it is compared with clingo all along a walk."""
    rng, verdicts = random.Random(rules), set()
    for seed in range(25):
        m, n = rng.choice([(5, 3), (7, 3), (5, 4), (6, 4), (5, 5)])
        skeleton = rng.choice(skeletons(m, n))
        chain = chain_on(skeleton, rules, rng.randint(1, len(skeleton.free) // 2), str(seed))
        for moves in (0, 10, 300):
            with Clock(None).alarm() as stop:
                chain.advance(moves, stop)
            assert (chain.least == 0) == pyzrl.check(chain.grid(), rules=rules).admissible
            verdicts.add(chain.least == 0)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("m", "n", "total"),
    [
        (7, 7, 33),
        (10, 5, 34),
        (11, 5, 37),
        (12, 6, 48),
        (14, 6, 56),
        (15, 6, 60),
        (21, 7, 94),
        slow(28, 8, 140),
        slow(12, 5, 41),
        (4, 7, 19),
    ],
)
@pytest.mark.slow
def test_search_finds_it(m, n, total, tmp_path):
    assert run("search", m, n, "--total", total, "--from-scratch", "-o", tmp_path / "g").status == 0
    result = pyzrl.check(tmp_path / "g", engine="clingo")
    assert (
        result.admissible
        and result.limited
        and (result.grid.rows, result.grid.columns, result.grid.total) == (m, n, total)
    )


def test_the_seed_decides_and_the_cores_do_not():
    one, two, other = (
        pyzrl.search(11, 5, total=37, seed=seed, jobs=jobs, from_scratch=True)
        for seed, jobs in ((1, 1), (1, 3), (2, 1))
    )
    assert one == two != other


@pytest.mark.slow
def test_out_of_time_claims_nothing(tmp_path):
    ran = run("search", 4, 4, "--total", 11, "--time-limit", 0.3, "--from-scratch", "-o", tmp_path / "g")
    assert ran.status == 3 and "does not show" in ran.err and not list(tmp_path.iterdir())
    assert run("count", 12, 5, "--total", 41, "--time-limit", 0.3)[:2] == (3, "")
    pyzrl.count(5, 4, total=14)  # there is no estimate until its kernels are compiled
    ran = run("value", 14, 4, "--engine", "native", "--time-limit", 1, "--format", "json")
    assert ran.status == 3 and ran.json["lower"] < ran.json["upper"] and ran.json["core_hours"] > 0


def test_a_grid_that_the_checker_rejects_is_never_reported(monkeypatch):
    monkeypatch.setattr(annealing.Chain, "least", 0)
    assert run("search", 4, 4, "--total", 11, "--from-scratch")[:2] == (4, "")


@pytest.mark.slow
def test_a_count_beyond_the_cell_bound_speaks_of_all_skeletons():
    """Ten rows take the pairs of five columns; a skeleton is a way to share the other rows among the columns."""
    shares = [1] + [0] * 49
    for largest in range(1, 6):
        for rows in range(largest, 50):
            shares[rows] += shares[rows - largest]
    found = pyzrl.count(59, 5, total=999)
    assert (found.accepted, found.skeletons, len(found.automorphisms)) == (0, shares[49], shares[49])
    ran = run("count", 300, 5, "--total", 9999)
    assert ran.status == 2 and "cell bound" in ran.err and "too many" in ran.err


def test_seven_by_seven():
    found = pyzrl.value(7, 7, from_scratch=True)
    assert (found.number, found.lower, found.upper, found.excluded) == ("z_RL", 33, 33, (34, 35))


@pytest.mark.slow
def test_a_users_rules_are_searched_by_clingo_and_name_no_number(tmp_path):
    (tmp_path / "all.lp").write_text("admissible :- cell(_,_,_).")
    assert pyzrl.count(4, 4, total=11, rules=tmp_path / "all.lp").accepted == comb(7, 4) * 3
    (tmp_path / "mine.lp").write_text((ROOT / "rules/rw3.lp").read_text() + "off(transfer).")
    ran = run("value", 4, 3, "--rules", tmp_path / "mine.lp")
    assert ran.status == 0 and "total = 7" in ran.out and "z_" not in ran.out
    assert "z_RL" not in run("search", 4, 4, "--total", 12, "--rules", tmp_path / "all.lp").out


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["count", 9, 9, "--total", 55], 2, "all skeletons"),
        (["search", 0, 4], 2, "at least one row"),
        (["search", 2000, 4, "--from-scratch"], 2, "at most 6,000 cells"),
        (["search", 4, 4, "--total", 13], 1, "cell bound is 12"),
        (["count", 4, 4, "--total", 8], 2, "9 one-edges"),
        (["count", 30, 8, "--total", 140], 2, "free cells"),
        (["count", 4, 4, "--total", 10, "--jobs", 0], 2, "jobs"),
        (["compare", "--separate", "rw3"], 2, "two rule sets"),
    ],
)
def test_refusals(arguments, status, message):
    ran = run(*arguments)
    assert ran.status == status and message in ran.err


@pytest.mark.slow
def test_separate():
    found = pyzrl.separate("signed", "rw3plus")
    assert (found.accepts, found.grid.rows, found.grid.columns, found.grid.holes) == ("signed", 4, 2, 0)
    assert Literal(found.grid).admissible("signed") and not Literal(found.grid).admissible("rw3plus")
    ran = run("compare", "--separate", f"rw3plus,{ROOT / 'rules/closure.lp'}", "--max-cells", 6)
    assert ran.status == 1 and "on every grid, of any size" in ran.out
    ran = run("compare", "--separate", "rw3plus,signed", "--max-cells", 6)
    assert ran.status == 1 and "larger ones were not searched" in ran.out


@pytest.mark.slow
def test_the_table_of_z_2_holds(monkeypatch):
    """Each witness up to 8 columns is replayed, and each exclusion with a small certificate is proved again."""
    monkeypatch.setattr(lookup, "wide_witnesses", lambda: dict(list(wide_witnesses().items())[::60]))
    entries = pyzrl.table(number="z_2", verify=True)
    lower = {(entry.rows, entry.columns): entry.lower for entry in pyzrl.table()}
    assert len(entries) > 150 and all(entry.verified and entry.upper_verified is not False for entry in entries)
    assert {(4, 4), (5, 4), (6, 4), (5, 5), (6, 5)} <= {(x.rows, x.columns) for x in entries if x.upper_verified}
    for entry in entries:
        assert entry.lower == lower[entry.rows, entry.columns]
        is_cited = entry.columns == 3 and entry.upper == 2 * entry.rows
        assert entry.upper == entry.cell_bound or entry.certificate or is_cited
        if (entry.published or "").isdigit():
            assert entry.lower == int(entry.published) == entry.upper


@pytest.mark.slow
@pytest.mark.parametrize("rules", SETS)
def test_every_stored_witness_holds(rules, monkeypatch):
    """Of the wide shapes the checker replays a sample; the next test has the closure accept them all."""
    monkeypatch.setattr(lookup, "wide_witnesses", lambda: dict(list(wide_witnesses().items())[::60]))
    monkeypatch.setattr(recertifying, "_QUICK", 10_000)
    entries = pyzrl.table(rules=rules, verify=True)
    assert entries and all(entry.verified for entry in entries)
    for entry in entries:
        assert (entry.upper_command is None) == (entry.upper == entry.cell_bound)
        assert entry.upper_verified is not False
        exclusion = getattr(entry.upper_bound.reason, "certificate", None)
        assert bool(exclusion) == (entry.upper_reason == "exhaustive search")
        if (entry.published or "").isdigit():
            assert entry.lower == int(entry.published) == entry.upper


@pytest.mark.slow
def test_every_wide_witness_is_admissible():
    for entry in (entry for entry in pyzrl.table() if entry.columns > 8):
        verdict = pyzrl.check(entry.witness, engine="native")
        assert (verdict.admissible, verdict.limited, verdict.grid.total) == (True, True, entry.cell_bound)


@pytest.mark.slow
def test_the_table_is_whole_and_its_commands_give_its_grids():
    entries = {(entry.rows, entry.columns): entry for entry in pyzrl.table()}
    assert set(entries) >= {(m, n) for n in range(3, 9) for m in range(n, 31)}
    for shape in [(5, 5), (7, 7), (20, 4), (25, 7)]:
        assert (
            run(*entries[shape].command.split()[1:], "--format", "json").json["witness"]
            == entries[shape].witness.written()
        )


def test_a_spoilt_witness_fails_verification(tmp_path, monkeypatch):
    entry = {
        "rules": "rw3plus",
        "rows": 4,
        "columns": 4,
        "lower": 12,
        "upper": 12,
        "command": "",
        "upper_command": None,
    }
    entry |= {"core_hours": None, "witness": ["* * * 1", "* 1 2 *", "2 * 3 *", "3 . * *"]}
    (tmp_path / "v.json").write_text(json.dumps({"entries": [entry]}))
    monkeypatch.setattr(lookup, "STORES", {"limited": None})
    monkeypatch.setitem(stored.STORES, "limited", tmp_path / "v.json")
    monkeypatch.setattr(lookup, "wide_witnesses", dict)
    monkeypatch.setattr(formulas, "stored_families", dict)
    monkeypatch.setattr("pyzrl.api.table.design_proved_again", bool)
    monkeypatch.setattr("pyzrl.api.table.FreshProcesses", ThreadPoolExecutor)
    ran = run("table", "--verify")
    assert ran.status == 1 and "FAILS" in ran.out


@pytest.mark.slow
def test_a_users_rules_are_tested_for_symmetry_and_the_assumption_is_stated(tmp_path):
    corner = DATA / "reported/corner.lp"
    assert pyzrl.search(2, 2, total=3, rules=corner).entries[0][0] == "."
    assert pyzrl.value(3, 3, rules=corner).lower == 6
    assert pyzrl.search(6, 5, total=15, rules=corner).entries[0][0] == "."  # found among the permutations
    for arguments in (["count", 2, 2, "--total", 3], ["value", 6, 5, "--engine", "clingo"]):
        ran = run(*arguments, "--rules", corner)
        assert ran.status == 2 and "depends on the order of rows and columns" in ran.err
    (tmp_path / "mine.lp").write_text('#include "closure.lp". off(transfer) :- cell(_,_,_).')
    for arguments in (["search", 3, 3, "--total", 7], ["count", 3, 3, "--total", 7], ["value", 3, 3]):
        ran = run(*arguments, "--rules", tmp_path / "mine.lp")
        assert "This assumes that" in ran.out + ran.err
    assert pyzrl.value(3, 3, engine="clingo").assumption is None
