"""Minimal derivations, against the paper, the expected sums and the literal definition."""

import json
from collections import Counter

import pytest
from literal import Literal
from support import (
    DATA,
    EXPECTED,
    SHARED,
    as_cases,
    case,
    computed,
    grid_of,
    needs_shared,
    random_grid,
    run,
    shuffled,
    spawn,
)

import pyzrl

ENGINES = pytest.mark.parametrize("engine", ["clingo", "native"])


def lengths(grid, **options):
    return {frozenset(proof.target): proof.cost for proof in pyzrl.derive_all(grid, **options)}


def test_the_main_command_from_any_folder(tmp_path):
    ran = spawn("pyzrl", "derive", "a_10_4", "P_3", cwd=tmp_path)
    assert ran.status == 0 and "m15" in ran.err
    assert "rows 10, 15; columns 2, 4" in ran.out and "share column 3" in ran.out and "rectangle 2" not in ran.out


@ENGINES
@pytest.mark.parametrize("name", as_cases(name for name in EXPECTED if "max_transfers" in EXPECTED[name]["rw3plus"]))
def test_expected_lengths(name, engine):
    expected, transfers = EXPECTED[name]["rw3plus"], lengths(case(name), engine=engine).values()
    assert (sum(transfers), max(transfers)) == (expected["sum_of_transfers"], expected["max_transfers"])
    assert sum(lengths(case(name), engine=engine, minimize="size").values()) == expected["sum_of_sizes"]


@ENGINES
def test_the_seed_as_in_the_paper(engine):
    proofs = list(pyzrl.derive_all("m12", resolutions=True, engine=engine))
    order = [(int(proof.target[0][2:]), proof.cost) for proof in proofs[10:19]]
    assert order == [(11, 0), (12, 2), (14, 2), (15, 0), (13, 3), (16, 18), (17, 0), (18, 1), (19, 7)]
    counts = Counter(proof.cost for proof in proofs[19:])
    assert [counts[k] for k in range(13)] == [373, 169, 111, 70, 46, 27, 7, 8, 3, 2, 2, 1, 1]


@needs_shared
@pytest.mark.parametrize(
    ("tables", "m", "index"),
    [("seed", 12, 0), ("interior", 22, 5), ("terminal", 17, 5), ("prefix", 17, 0), ("single", 13, 0)],
)
def test_printed_paths_are_as_long_as_ours(tables, m, index):
    found, seen = lengths(f"m{m}"), 0
    for line in (SHARED / "paper/tables.tsv").read_text().splitlines():
        table, name, target, path, _, ground = line.split("\t")
        if table.startswith(tables) and ground in "LIC":
            target = target.replace("_i", f"_{index}").replace("_t", f"_{index}").replace("W", f"a_{m}_5")
            assert found[frozenset(target.split())] == len(path.split()), name
            seen += 1
    assert seen > 15


@ENGINES
@pytest.mark.parametrize("minimize", ["transfers", "size"])
@pytest.mark.parametrize("seed", range(30))
@pytest.mark.slow
def test_exact_on_random_grids_however_they_are_turned(seed, minimize, engine):
    grid = random_grid(seed)
    expected = Literal(grid).lengths(minimize)
    assert lengths(grid, minimize=minimize, engine=engine) == expected
    turned, names = shuffled(grid, seed)
    renamed = {frozenset(names.get(x, x) for x in pair): cost for pair, cost in expected.items()}
    assert lengths(turned, minimize=minimize, engine=engine) == renamed


@ENGINES
@pytest.mark.parametrize("minimize", ["transfers", "size"])
@pytest.mark.parametrize("grid", ["m13", computed("seed_unresolved"), *map(random_grid, range(100, 120))])
@pytest.mark.slow
def test_every_derivation_replays_without_a_circle(grid, minimize, engine):
    literal, known = Literal(pyzrl.read_grid(grid)), []
    for proof in pyzrl.derive_all(grid, resolutions=True, minimize=minimize, engine=engine):
        if proof.certified:
            literal.replay(proof.to_json(), known)
            assert minimize == "size" or proof.cost == len(proof.path)
            known += proof.target[:1] * proof.is_resolution
        else:
            assert proof.reason.reaches and not set(proof.reason.blocked_by) & set(known)


def test_full_proves_every_lemma_before_its_use():
    proof = run("derive", "b_1", "b_17", "--full", "--format", "json").json
    literal, known = Literal(pyzrl.read_grid("m12")), []
    for lemma in [*proof["proofs"], proof]:
        literal.replay(lemma, known)
        known.append(lemma["target"][0])
    assert (proof["transfers"], proof["ground"]["kind"], proof["proofs"][-1]["transfers"]) == (1, "identity", 7)
    assert "Lemma b_16 (18 transfers" in run("derive", "b_1", "b_17", "--full").out


def test_between_equal_lengths_the_cheaper_lemmas_win():
    # b_8 is resolved at once; b_11, on the paper's path, needs a rectangle and two lemmas of its own.
    assert pyzrl.derive("a_10_4", "P_3").ground.pair == ("b_8", "Q_3")


@pytest.mark.parametrize(
    ("typed", "label", "rows"),
    [
        ("a_{10,4}", "a_10_4", 12),
        ("a10,4", "a_10_4", 12),
        ("P3", "P_3", 15),
        ("p_3", "P_3", 15),
        ("$Q_{0}$", "Q_0", 13),
        ("b14", "b_14", 12),
        ("U_2", "a_13_5", 14),
        ("W", "a_12_5", 12),
        ("v_9_2", "v_9_2", 12),
        ("a_20_5", "a_20_5", 20),
    ],
)
def test_labels_as_people_type_them(typed, label, rows):
    proof = pyzrl.derive(typed, "a_1_1")
    assert (proof.target, proof.grid.rows, proof.certified) == ((label, "a_1_1"), rows, True)


def test_an_exact_label_wins_and_a_loose_one_must_be_clear():
    grid = grid_of("P1 P1 p_1 / p_1 * .")
    assert pyzrl.derive("P1", grid=grid).target[0] == "P1"
    with pytest.raises(pyzrl.InputError, match="could be any of"):
        pyzrl.derive("P_1", grid=grid)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["b_41", "b_2"], "Nearest names: b_4"),
        (["b_14", "P_1"], "no K_t has all"),
        (["a_1_3", "b_2"], "a half of the two-edge b_4"),
        (["a_1_1"], "one-edge"),
        (["P_9", "W", "--grid", "m13"], "unknown label"),
        (["P_999999999", "W"], "too large"),
        (["W", "b_1", "--grid", "m11"], "starts at m12"),
        (["--all"], "needs --grid"),
        ([], "two labels"),
    ],
)
def test_bad_questions(arguments, message):
    ran = run("derive", *arguments)
    assert (ran.status, ran.out) == (2, "") and message in ran.err


def test_a_no_comes_with_its_reason():
    ran = run("derive", "a_1_1", "a_2_2", "--grid", DATA / "computed/c4.grid")
    assert ran.status == 1 and "[a_1_2,a_2_1]" in ran.out and "None is grounded" in ran.out
    reason = pyzrl.derive("b_2", grid=computed("opposed_4x2")).reason
    assert reason.blocked_by == ("b_2", "b_4") and ("v_1_2", "v_4_1") in reason.reaches


def test_all_prints_one_object_for_each_pair():
    ran = run("derive", "--all", "--grid", DATA / "computed/seed_open_pairs.grid", "--format", "json")
    proofs = list(map(json.loads, ran.out.splitlines()))
    assert (ran.status, len(proofs), sum(not proof["certified"] for proof in proofs)) == (1, 820, 13)
    assert proofs == [proof.to_json() for proof in pyzrl.derive_all(computed("seed_open_pairs"))]


def test_the_name_that_was_typed_is_kept_in_text_only():
    out = run("derive", "P_1", "u5").out
    assert "Claim: P_1 and U_5 are orthogonal" in out and "[P_1, U_5]" in out and out.count("a_16_5") == 1
    assert run("derive", "P_1", "U_5", "--format", "json").json["target"] == ["P_1", "a_16_5"]
