"""`rank`, z_2 and `compare --refute`. Printed sums are compared with the grid's form at random points."""

import copy
import gzip
import json
import random
from itertools import combinations

import pytest
from support import DATA, SHARED, computed, needs_shared, random_grid, run

import pyzrl
from pyzrl.checkers import exclusion, grids
from pyzrl.checkers.main import verify
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.discovery.upper_bounds import blaming, parts
from pyzrl.results.theorems import THREE_COLUMNS

pytestmark = pytest.mark.slow

GRIDS = [random_grid(seed, largest=4) for seed in range(90)]
MARKED = [x for x in sorted(SHARED.glob("cases/*/*.grid")) if "neg" in x.name or " reducible" in x.read_text()]
PUBLISHED = {(4, 4): 10, (5, 4): 13, (6, 4): 16, (7, 4): 19, (5, 5): 17, (6, 5): 20}


def replay(lines):
    return verify(map(json.dumps, lines))


def assert_same_form(found):
    rng, grid = random.Random(0), found.grid
    x, y = ([rng.uniform(-1, 1) for _ in range(size + 1)] for size in (grid.rows, grid.columns))
    old = sum(sum(x[r] * y[c] for r, c in grid.cells_of(label)) ** 2 for label in found.replaced)
    new = sum(float(w) * sum(float(a) * x[r] * y[c] for (r, c), a in terms) ** 2 for w, terms in found.squares)
    assert len(found.squares) < len(found.replaced) and new == pytest.approx(old, abs=1e-6)


@pytest.fixture(scope="module")
def proofs(tmp_path_factory):
    """The answer for each random grid, and the certificate's lines if it is reducible."""
    path, answers = tmp_path_factory.mktemp("rank") / "c", []
    for grid in GRIDS:
        found = pyzrl.rank(grid, certificate=path)
        lines = list(map(json.loads, path.read_text().splitlines())) if found.irreducible is False else None
        answers.append((found, lines))
    return answers


def test_random_grids(proofs):
    for found, lines in proofs:
        assert (found.irreducible is True) == pyzrl.check(found.grid, rules="signed", engine="clingo").admissible
        if lines:
            assert replay(lines)["irreducible"] is False
            assert_same_form(found)
    assert {found.method for found, _ in proofs} >= {None, "exact", "enclosure"}


@needs_shared
@pytest.mark.parametrize("path", MARKED, ids=lambda path: path.name)
def test_the_cases(path):
    found = pyzrl.rank(path)
    assert found.irreducible is False
    assert_same_form(found)


def test_no_proof_holds_for_a_part_that_signed_accepts(proofs):
    """So the part that is blamed is not admissible, and a proof does not survive the loss of one of its edges."""
    tried = 0
    for found, lines in proofs:
        for label in found.replaced:
            kept = {cell for other in found.replaced if other != label for cell in found.grid.cells_of(other)}
            rows = enumerate(lines[0]["grid"], 1)
            entries = [[x if (r, c) in kept else "." for c, x in enumerate(row, 1)] for r, row in rows]
            if pyzrl.check(smaller := pyzrl.Grid(entries), rules="signed").admissible:
                claim = {"irreducible": False, "total": smaller.total}
                fewer = [cell for cell in lines[1]["edges"] if tuple(cell) in kept]
                tried += 1
                for edges in (lines[1]["edges"], fewer):
                    with pytest.raises(Invalid):
                        replay([lines[0] | {"grid": entries, "claim": claim}, lines[1] | {"edges": edges}])
    assert tried > 50


def test_a_changed_coefficient_or_a_dropped_square_is_caught(proofs):
    for lines in (lines for _, lines in proofs if lines):
        for mutate in (
            lambda proof: proof["squares"].pop(),
            lambda proof: proof["squares"][0].update(weight="-1", weight_of_root="0"),
            lambda proof: proof["squares"][0].update(weight="1001/7"),
            lambda proof: proof["squares"].extend([{"weight": "1", "terms": []}] * len(proof["edges"])),
            lambda proof: proof["edges"].append(proof["edges"][0]),
        ):
            mutate(proof := copy.deepcopy(lines[1]))
            with pytest.raises(Invalid):
                replay([lines[0], proof])


def test_a_small_residual_is_no_enclosure(proofs):
    header, proof = next(lines for found, lines in proofs if found.method == "enclosure")
    ones = [[1] * len(row) for row in proof["inverse"]]
    for change in ({"radius": f"1/{10**60}"}, {"radius": "100"}, {"radius": "0"}, {"inverse": ones}):
        with pytest.raises(Invalid):
            replay([header, proof | change])


def test_a_relation_must_cancel():
    header = {"format": "pyzrl-reducible", "version": 1, "grid": [["*", "*"], ["*", "*"]]}
    header["claim"] = {"irreducible": False, "total": 4}
    edges = [[1, 1], [1, 2], [2, 1], [2, 2]]
    assert replay([header, {"edges": edges, "relation": [[0, 3, 1], [1, 2, -1]]}])["irreducible"] is False
    for relation in ([], [[0, 3, 1], [1, 2, 1]], [[0, 3, 1], [0, 3, -1]], [[0, 3, 1], [3, 0, -1]], [[0, 3, 0]]):
        with pytest.raises(Invalid):
            replay([header, {"edges": edges, "relation": relation}])


def test_random_damage_is_refused_cleanly_or_leaves_the_claim_true(proofs):
    originals, refused = [lines for _, lines in proofs if lines], 0
    for seed in range(600):
        rng = random.Random(seed)
        holder = lines = copy.deepcopy(rng.choice(originals))
        key = rng.randrange(2)
        while isinstance(inner := holder[key], list | dict) and inner and rng.random() < 0.85:
            holder, key = inner, rng.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
        holder[key] = rng.choice([None, True, -1, 0, 1, 2, 10**30, 1.5, "x", ".", "0", "1/0", [], [[]], {}])
        try:
            proved = replay(lines)
        except (Invalid, Unreadable):
            refused += 1
        else:
            assert not pyzrl.check(pyzrl.Grid(proved["grid"]), rules="signed").admissible
    assert refused > 400


def test_a_fault_in_a_tall_grid_is_found_where_it_is():
    entries = [list(row) for row in pyzrl.read_grid("m200").written()]
    name = next(x for x in entries[100] if x != "*")
    found = pyzrl.rank(pyzrl.Grid([["*" if x == name else x for x in row] for row in entries]))
    assert found.irreducible is False and len(found.replaced) < 10
    assert_same_form(found)


def test_exit_statuses_and_the_pointer_from_check(tmp_path):
    (tmp_path / "g").write_text("* *\n* *\n")
    assert "pyzrl rank" in run("check", tmp_path / "g").out
    assert [run("rank", grid).status for grid in ("m12", tmp_path / "g", DATA / "undecided.grid")] == [0, 1, 3]
    ran = run("rank", DATA / "undecided.grid", "--format", "json", "--certificate", tmp_path / "c")
    assert ran.json["irreducible"] is None and ran.json["tried"] and not (tmp_path / "c").exists()


@pytest.mark.parametrize("shape", [(4, 4), (5, 4), (6, 4), (5, 5)])
def test_z_2_with_its_certificate(shape, tmp_path):
    found = pyzrl.value(*shape, number="z_2", certificate=tmp_path / "c")
    assert found.lower == found.upper == PUBLISHED[shape]
    assert pyzrl.verify(tmp_path / "c").statement.startswith("z_2({},{}) = {}.".format(*shape, found.upper))


def test_a_copy_of_a_part_needs_its_one_edges():
    skeleton = exclusion.Skeleton([{0, 1}, {0}, {1}, set()], 2, "signed", 2, True)
    skeleton.parts = {0: grids.Grid([["*", "*"], ["*", "a"], ["a", "*"]])}
    placement = {"part": 0, "transposed": False, "rows": [0, 1, 2], "columns": [0, 1]}
    assert skeleton.check_placement(placement) == skeleton.bit_of(3 * 8 + 4)
    with pytest.raises(Invalid, match="where the skeleton has none"):
        skeleton.check_placement(placement | {"rows": [0, 1, 3]})


def test_an_exclusion_of_version_1_needs_its_lemmas():
    text = gzip.decompress((DATA / "release-2baaf9d/value-z2.jsonl.gz").read_bytes())
    lines = list(map(json.loads, text.splitlines()))
    assert replay(lines)["upper"] == 13
    next(line for line in lines if "lemma" in line)["lemma"].pop()
    with pytest.raises(Invalid):
        replay(lines)


def test_an_undecided_grid_at_the_top_gives_an_interval(monkeypatch):
    monkeypatch.setattr(parts, "stored_parts", tuple)
    monkeypatch.setattr(blaming.Reducer, "reduce", lambda *_, **__: None)
    ran = run("value", 5, 4, "--number", "z_2", "--from-scratch", "--jobs", 1, "--format", "json")
    assert (ran.status, ran.json["lower"], ran.json["upper"]) == (3, 13, 15) and ran.json["undecided"]


def test_the_counts_of_lofberg_and_qi():
    assert [pyzrl.count(5, 4, total=total, number="z_2").accepted for total in (13, 14, 15)] == [3723, 3425, 355]


def test_the_table_of_z_2():
    entries = {(entry.rows, entry.columns): entry for entry in pyzrl.table(number="z_2")}
    assert {shape: (entries[shape].lower, entries[shape].upper) for shape in PUBLISHED} == {
        shape: (total, total) for shape, total in PUBLISHED.items()
    }
    for other in pyzrl.table():
        entry = entries[other.rows, other.columns]
        assert other.lower <= entry.lower == entry.witness.total and other.upper <= entry.upper
        if entry.upper_reason == THREE_COLUMNS:
            assert (entry.columns, entry.upper) == (3, 2 * entry.rows)
        else:
            assert entry.upper == entry.cell_bound or "z_2" in entry.certificate["command"]


@pytest.mark.parametrize("name", ["eager", "trusting"])
def test_unsound_rules_are_refuted(name):
    rules = DATA / f"unsound/{name}.lp"
    found = pyzrl.refute(rules)
    assert pyzrl.check(found.rank.grid, rules=rules).admissible and found.derivation
    assert found.rank.grid.rows * found.rank.grid.columns <= 6
    assert_same_form(found.rank)


@pytest.mark.parametrize("rules", ["strong", "weak", "rw3", "rw3plus", "signed"])
def test_nothing_is_found_against_the_built_in_sets(rules):
    ran = run("compare", "--refute", rules, "--max-cells", 6, "--format", "json")
    assert ran.status == 1 and ran.json["refuted"] is False and [3, 2] in ran.json["searched"]


@pytest.mark.parametrize("name", ["odd_4x4", "opposed_4x2"])
def test_signed_is_hereditary(name):
    """Only signed accepts these grids, and it accepts whatever is left when edges are taken out."""
    grid = computed(name)
    assert not pyzrl.check(grid).admissible
    for labels in (labels for size in range(4) for labels in combinations(grid.labels, size)):
        gone = {cell for label in labels for cell in grid.cells_of(label)}
        rows = enumerate(grid.entries, 1)
        smaller = pyzrl.Grid([["." if (r, c) in gone else x for c, x in enumerate(row, 1)] for r, row in rows])
        assert pyzrl.check(smaller, rules="signed").admissible
