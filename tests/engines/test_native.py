"""The native engine is held to clingo."""

import os
import pty
import random
import signal
import subprocess
import sys
from itertools import combinations

import pytest
from support import BIN, EXPECTED, ROOT, case, computed, grid_of, random_grid, run, shuffled

import pyzrl
from benchmarks.baselines import union_find
from pyzrl import engines, rulesets
from pyzrl.engines import native
from pyzrl.engines.closure import Detail
from pyzrl.engines.opinions import differences
from pyzrl.model.grid import board_of
from pyzrl.runtime import memory

RULES = pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])


def spoilt(m, seed, turn=True):
    """K_t with a few cells swapped and perhaps an edge removed, turned at random."""
    rng = random.Random(seed)
    cells = [entry for row in pyzrl.read_grid(f"m{m}").entries for entry in row]
    for _ in range(rng.randrange(3)):
        p, q = rng.sample([p for p, entry in enumerate(cells) if entry != "*"], 2)
        cells[p], cells[q] = cells[q], cells[p]
    gone = rng.choice(["", "", rng.choice([entry for entry in cells if entry != "*"])])
    cells = ["." if entry == gone else entry for entry in cells]
    grid = pyzrl.Grid(cells[5 * r : 5 * r + 5] for r in range(m))
    return shuffled(grid, seed)[0] if turn else grid


def assert_same_closure(grid, rules):
    ours, theirs = (
        engines.compute(grid, rulesets.load(rules), name, Detail.RELATIONS) for name in ("native", "clingo")
    )
    assert list(differences(ours, theirs)) == [], grid


@RULES
@pytest.mark.slow
def test_relations_on_random_grids(rules):
    for grid in [*(random_grid(seed, 7) for seed in range(120)), *map(grid_of, [".", "*", "1 / 1 / .", ". . / . ."])]:
        assert_same_closure(grid, rules)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_relations_on_spoilt_members_of_the_family(seed):
    assert_same_closure(spoilt(34, seed), "rw3plus")
    assert_same_closure(spoilt(12, seed), "signed")


def assert_as_union_find(grid):
    """For grids too tall for many runs of clingo, the benchmark's plain union-find is the judge."""
    closure = engines.compute(grid, rulesets.load(), "native")
    cells = [p for p, label in enumerate(board_of(grid).label) if label]
    left = sum(not closure.settled(pair) for pair in combinations(cells, 2))
    assert (len(closure.unresolved), left) == union_find(grid)


@pytest.mark.parametrize("m", [63, 64, 65, 128, 150])
@pytest.mark.slow
def test_planes_of_several_words(m):
    for seed in range(6):
        assert_as_union_find(spoilt(m, seed, turn=seed % 2))


@pytest.mark.parametrize("seed", range(12))
def test_tall_random_grids(seed):
    rng = random.Random(seed)
    m, n = rng.choice([(70, 2), (129, 3), (66, 6), (3, 140)])
    holes, two_edges = rng.choice([0, 1, 20]), int(m * n * rng.choice([0.3, 0.45]))
    cells = (["."] * holes + [str(k) for k in range(two_edges)] * 2)[::-1]
    cells += ["*"] * (m * n - len(cells))
    cells = rng.sample(cells[: m * n], m * n)
    assert_as_union_find(pyzrl.Grid(cells[n * r : n * r + n] for r in range(m)))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.slow
def test_the_sign_rules_across_words(seed):
    """Rows of holes change nothing, wherever they stand."""
    small = [computed("odd_4x4"), computed("opposed_4x2"), computed("seed_unresolved"), spoilt(12, seed)][seed % 4]
    padded = shuffled(pyzrl.Grid([*small.entries, *[["."] * small.columns] * 190]), seed)[0]
    ours, theirs = pyzrl.check(padded, rules="signed", engine="native"), pyzrl.check(small, rules="signed")
    assert (ours.admissible, ours.unresolved, ours.open_pairs) == (
        theirs.admissible,
        theirs.unresolved,
        theirs.open_pairs,
    )


def test_a_small_budget_loses_nothing(monkeypatch):
    monkeypatch.setattr(native, "_BUDGET", 50)
    for seed in range(6):
        assert_same_closure(spoilt(14, seed), "rw3plus")


@pytest.mark.parametrize("name", EXPECTED)
def test_expected_verdicts(name):
    for rules in ("rw3", "rw3plus", "signed"):
        assert pyzrl.check(case(name), rules=rules, engine="native").admissible == EXPECTED[name]["admissible"][rules]


@RULES
@pytest.mark.parametrize("minimize", ["transfers", "size"])
@pytest.mark.slow
def test_the_same_derivations(rules, minimize):
    signs = [computed("odd_4x4"), computed("opposed_4x2")]
    for grid in [*signs, *(random_grid(seed, 5) for seed in range(200, 240)), *(spoilt(13, seed) for seed in range(3))]:
        options = {"rules": rules, "minimize": minimize}
        ours, theirs = (
            list(pyzrl.derive_all(grid, resolutions=True, engine=x, **options)) for x in ("native", "clingo")
        )
        assert [(proof.target, proof.cost) for proof in ours] == [(proof.target, proof.cost) for proof in theirs], grid
        if rules != "signed":
            assert [proof._replace(engine="clingo") for proof in ours] == theirs, grid


@pytest.mark.parametrize("minimize", ["transfers", "size"])
@pytest.mark.slow
def test_one_question_gets_the_answer_that_all_gives(minimize):
    grid = spoilt(25, 1)
    for proof in random.Random(0).sample(list(pyzrl.derive_all(grid, minimize=minimize, engine="native")), 40):
        alone = pyzrl.derive(*proof.target, grid=grid, minimize=minimize, engine="native")
        assert alone._replace(reason=None) == proof._replace(reason=None)


@pytest.mark.slow
def test_a_thousand_rows():
    result = pyzrl.check("m1000")
    assert (result.engine, result.admissible, result.limited) == ("native", True, True)
    # By the paper's path lemma, each two rectangles take two off the distance between the indices.
    assert 400 <= pyzrl.derive("U_100", "P_500", grid="m1000").cost <= 401


def test_auto_steps_aside_for_an_edited_rule_file(tmp_path):
    edited = tmp_path / "closure.lp"
    edited.write_text((ROOT / "rules/closure.lp").read_text().replace(", not off(complementary)", ", 1 = 2"))
    grid, loaded = pyzrl.read_grid("m100"), rulesets.load(edited)
    assert engines.compute(pyzrl.read_grid("m62"), loaded).engine == "clingo"
    assert engines.choose(grid, rulesets.load(ROOT / "rules/closure.lp"), "auto", Detail.VERDICT) == "native"
    assert "use --engine clingo" in run("check", "m13", "--rules", edited, "--engine", "native").err


def test_small_jobs_never_import_numba(tmp_path):
    script = "import pyzrl, sys; pyzrl.check('m20'); pyzrl.derive('W', 'P_8'); pyzrl.certify('m20', 'c')"
    script += "; pyzrl.compare('m13'); pyzrl.separate('rw3', 'weak')"
    script += "; sys.exit('numba' in sys.modules or 'numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["m1000", "--engine", "clingo"], "--engine native would do"),
        (["m100", "--engine", "pydatalog"], "--engine native would do"),
        (["m100000"], "no engine"),
        (["m1000", "--rules", "weak"], "no engine"),
    ],
)
@pytest.mark.slow
def test_too_large_is_refused(arguments, advice):
    ran = run("check", *arguments)
    assert ran.status == 2 and "too large" in ran.err and advice in ran.err


def test_too_little_memory_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 1e8)
    assert "GB are available; --engine native would do" in run("check", "m300", "--engine", "clingo").err
    assert "GB are available" in run("check", "m10000").err


@pytest.mark.slow
def test_a_long_closure_has_a_bar_and_stops():
    assert run("check", "m10000", "--time-limit", 0.01).status == 3
    screen, terminal = pty.openpty()
    process = subprocess.Popen([BIN / "pyzrl", "check", "m20000"], stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    while b"closure" not in shown:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130
    os.close(screen)


def test_the_native_engine_loads_no_linear_algebra_and_leaves_it_working():
    script = "import pyzrl, sys; assert pyzrl.check('m13', engine='native').admissible"
    script += "; assert 'scipy.linalg' not in sys.modules"
    script += "; assert pyzrl.check(pyzrl.Grid(['45', '23', '53', '14', '12']), rules='complete').admissible"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
