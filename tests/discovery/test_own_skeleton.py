"""search, value and count on a skeleton that the user gives."""

import json
import random
from collections import Counter
from itertools import combinations

import pytest
from literal import Literal
from support import grid_of, run, shuffled

import pyzrl
from pyzrl.discovery.core.skeletons import skeletons

#: 13 one-edges, where z(6,5) = 14.
THIN = "* * . . . / * . * . . / * . . * . / . * * . * / . * . * . / . . . * *"
LIMITED = "* * . . / * . * . / * . . * / . * * . / . * . *"


def plane(q):
    """The projective plane of a prime order."""
    points = [(1, a, b) for a in range(q) for b in range(q)] + [(0, 1, a) for a in range(q)] + [(0, 0, 1)]
    return pyzrl.Grid(["." if sum(map(int.__mul__, p, line)) % q else "*" for line in points] for p in points)


def saved(tmp_path, text):
    (tmp_path / "s.txt").write_text(text.replace(" / ", "\n"))
    return tmp_path / "s.txt"


def assert_keeps(grid, start):
    assert (grid.rows, grid.columns, grid.one_edges) == (start.rows, start.columns, start.one_edges)
    assert all(grid.cells_of(label) == start.cells_of(label) for label in start.labels)


def random_start(seed):
    """Tall or wide and C4-free, perhaps with empty or equal rows, with at most seven holes and some two-edges."""
    rng = random.Random(seed)
    m, n = rng.choice([(2, 5), (3, 4), (4, 3), (5, 2), (3, 3), (4, 4), (5, 3)])
    table = [["."] * n for _ in range(m)]
    cells = rng.sample([(r, c) for r in range(m) for c in range(n)], m * n)
    for r, c in cells[: m * n - rng.randint(5, 8)]:
        table[r][c] = "*"
        table[r][c] = "." if pyzrl.Grid(table).c4() else "*"
    holes = [(r, c) for r, c in cells if table[r][c] == "."]
    for name in ["2", "P", "1"][: max(seed % 2, (len(holes) - 6) // 2)]:
        for r, c in (holes.pop(), holes.pop()):
            table[r][c] = name
    return pyzrl.Grid(table)


def matchings(cells):
    if not cells:
        yield []
        return
    yield from matchings(cells[1:])
    for other in cells[1:]:
        yield from ([(cells[0], other), *rest] for rest in matchings([x for x in cells[1:] if x != other]))


def literal_counts(start, rules):
    """The accepted grids of each total, by trying all."""
    holes = [(r, c) for r, row in enumerate(start.entries) for c, entry in enumerate(row) if entry == "."]
    counts = Counter()
    for pairs in matchings(holes):
        names = {cell: f"new{k}" for k, pair in enumerate(pairs) for cell in pair}
        grid = pyzrl.Grid([names.get((r, c), x) for c, x in enumerate(row)] for r, row in enumerate(start.entries))
        counts[grid.total] += Literal(grid).admissible(rules)
    return counts


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed", "weak", "strong"])
def test_counts_and_values_are_those_of_the_definitions(rules):
    for seed in range(8):
        start = random_start(seed + 8 * len(rules))
        totals = range(start.total, start.total + start.holes // 2 + 1)
        if rules in ("weak", "strong"):
            expected = {t: pyzrl.count(skeleton=start, total=t, rules=rules, engine="clingo").accepted for t in totals}
        else:
            expected = literal_counts(start, rules)
        counts = [pyzrl.count(skeleton=start, total=t, rules=rules, jobs=1) for t in totals]
        assert {x.total: x.accepted for x in counts} == dict(expected), start
        best = max((t for t in totals if expected[t]), default=None)
        found = pyzrl.value(skeleton=start, rules=rules, jobs=1)
        assert (found.lower, found.upper, found.number) == (best, best, None), start
        for witness in filter(None, [found.witness, *(x.witness for x in counts)]):
            assert_keeps(witness, start)


def test_the_counts_on_all_skeletons_add_up_to_the_published_one():
    grids = [shuffled(skeleton.grid(), seed)[0] for seed, skeleton in enumerate(skeletons(5, 4))]
    grids[0] = grids[0].transposed()
    assert sum(pyzrl.count(skeleton=grid, total=13).accepted for grid in grids) == 124


def test_each_grid_is_counted_once_for_each_of_its_two_edges_that_can_be_kept():
    start, total = grid_of(LIMITED), 13
    holes = [(r, c) for r in range(5) for c in range(4) if start.entries[r][c] == "."]
    kept = 0
    for pair in combinations(holes, 2):
        table = [["K" if (r, c) in pair else x for c, x in enumerate(row)] for r, row in enumerate(start.entries)]
        kept += pyzrl.count(skeleton=table, total=total, jobs=1).accepted
    assert kept == 3 * pyzrl.count(skeleton=start, total=total).accepted > 0


@pytest.mark.parametrize(
    ("q", "rules"),
    [(3, "rw3plus"), *(pytest.param(5, rules, marks=pytest.mark.slow) for rules in ("rw3", "signed"))],
)
def test_a_plane_meets_the_cell_bound(q, rules):
    start = plane(q)
    grid = pyzrl.search(skeleton=start, rules=rules)
    assert_keeps(grid, start)
    assert grid.holes == 1 and pyzrl.check(grid, rules=rules, engine="native").admissible


def test_the_grid_depends_on_the_seed_and_not_on_the_cores():
    start = plane(3)
    one, two, other = (pyzrl.search(skeleton=start, seed=seed, jobs=jobs) for seed, jobs in [(0, 1), (0, 2), (1, 1)])
    assert one == two != other


def test_two_edges_of_a_wide_grid_are_kept_with_their_names():
    full = pyzrl.read_grid("m14").transposed()
    dropped = full.labels[-12::2]
    start = pyzrl.Grid(["." if x in dropped else x for x in row] for row in full.entries)
    grid = pyzrl.search(skeleton=start)
    assert_keeps(grid, start)
    assert grid.total == full.total > start.total and pyzrl.check(grid).admissible


def test_only_a_limited_skeleton_bounds_z_rl_and_no_upper_bound_is_claimed(tmp_path):
    limited = run("value", "--skeleton", saved(tmp_path, LIMITED), "--from-scratch")
    assert limited.status == 0 and "z_RL(5,4) >= 13" in limited.out and "z_2(5,4) >= 13" in limited.out
    assert "total = 13" in limited.out and "bounds no number" in limited.out and "(5,4) =" not in limited.out
    for command in (["search", "--total", 19], ["value"], ["count", "--total", 15]):
        thin = run(*command, "--skeleton", saved(tmp_path, THIN), "--format", "json").json
        total = thin.get("total") or thin["lower"]
        assert f"z_2A(6,5) >= {total}" in thin["conclusion"] and thin["skeleton"] == grid_of(THIN).written()
        assert "z_RL(" not in thin["conclusion"] and "z_2(" not in thin["conclusion"]


def test_a_total_that_the_skeleton_does_not_have_is_a_no_about_it_alone(tmp_path):
    for total, cause in [(14, "the rules accept none"), (16, "room for the total 15")]:
        ran = run("search", "--skeleton", saved(tmp_path, LIMITED), "--total", total, "--from-scratch")
        assert (ran.status, ran.out) == (1, "") and cause in ran.err and "bounds no number" in ran.err


@pytest.mark.slow
def test_rejected_two_edges_are_not_dropped(tmp_path):
    path = saved(tmp_path, "* 1 . / 1 * . / . . .")
    assert run("search", "--skeleton", path).status == run("search", "--skeleton", path, "--total", 4).status == 1
    found = pyzrl.value(skeleton=path, certificate=tmp_path / "c")
    assert (found.lower, found.upper, found.witness) == (None, None, None)
    assert pyzrl.verify(tmp_path / "c").admissible is False
    assert pyzrl.count(skeleton=path, total=4).accepted == 0


def test_the_certificate_is_the_witness_s_and_the_report_says_so(tmp_path):
    ran = run("value", "--skeleton", saved(tmp_path, LIMITED), "--certificate", tmp_path / "c", "--format", "json")
    proved = pyzrl.verify(tmp_path / "c")
    assert proved.admissible and pyzrl.Grid(proved.grid).total == ran.json["lower"] == 13
    assert "upper bound on this skeleton is not in it" in ran.json["uncertified"]


def test_a_state_resumes_and_belongs_to_its_skeleton(tmp_path):
    state, start = tmp_path / "state", grid_of(LIMITED)
    first = pyzrl.count(skeleton=start, total=13, state=state)
    written = state.read_text()
    assert pyzrl.count(skeleton=start, total=13, state=state) == first and json.loads(written.splitlines()[1])["crc"]
    for other in ({"skeleton": pyzrl.Grid(start.entries[::-1])}, {"rows": 5, "columns": 4}):
        with pytest.raises(pyzrl.InputError, match="another problem"):
            pyzrl.count(**other, total=13, state=state)
    assert state.read_text() == written


def test_a_user_s_rules_may_depend_on_the_order(tmp_path):
    rules = tmp_path / "first.lp"
    rules.write_text("admissible :- cell(1,3,hole), cell(2,1,hole).\n")
    start = grid_of("* 4 . . / . 4 * .")
    assert pyzrl.count(skeleton=start, total=4, rules=rules).accepted == 1
    found = pyzrl.value(skeleton=start, rules=rules)
    assert (found.upper, found.assumption, found.witness) == (4, None, grid_of("* 4 . 1 / . 4 * 1"))
    assert "z_2A(2,4) >= 4" in found.conclusion


@pytest.mark.slow
def test_the_irreducible_grids_of_the_one_skeleton_of_4x4():
    found = pyzrl.value(skeleton=skeletons(4, 4)[0].grid(), number="z_2", from_scratch=True)
    assert (found.lower, found.upper, found.number, found.rules) == (10, 10, None, "z_2")
    assert "proves reducible every grid with total 11 to 12" in found.upper_reason


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("search --skeleton c4", "(1,2), (1,4), (3,2) and (3,4)"),
        ("value --skeleton c4", "rows 1 and 3 and columns 2 and 4"),
        ("count --skeleton c4 --total 99", "has a C4"),
        ("search 5 4 --skeleton s.txt", "takes the place of M and N"),
        ("value 5", "M and N, or --skeleton"),
        ("value 5 4 --read-as rows", "--read-as says how to read the file of --skeleton"),
        ("search --skeleton s.txt --total 9", "has 10 edges"),
        ("search --skeleton s.txt --any-skeleton", "one or the other"),
        ("search --skeleton s.txt -o s.txt", "would overwrite the skeleton"),
        ("count --skeleton s.txt --total 13 --state s.txt", "would overwrite the skeleton"),
        ("value --skeleton s.txt --rules weak --certificate c", "has a certificate under"),
        ("value --skeleton kt", "--t N picks a member"),
        ("count --skeleton empty --total 11", "at most 62 holes"),
        ("search --skeleton huge", "at most 32,000 cells"),
    ],
)
def test_what_is_refused(arguments, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = saved(tmp_path, LIMITED).read_text()
    (tmp_path / "c4").write_text("0101\n1100\n0101\n")
    (tmp_path / "empty").write_text("100000000\n" * 9)
    (tmp_path / "huge").write_text(("1" + "0" * 179 + "\n") * 180)
    ran = run(*arguments.split())
    assert (ran.status, ran.out) == (2, "") and cause in ran.err
    assert (tmp_path / "s.txt").read_text() == before and not (tmp_path / "c").exists()
