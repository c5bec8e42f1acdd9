"""The measure `rectangles`, against a brute force, the ASP file and a separate program's answers."""

import json
import re
import shutil
import subprocess
from itertools import combinations, product
from xml.etree import ElementTree

import pytest
from literal import Literal
from support import DATA, ROOT, SHARED, computed, grid_of, needs_shared, random_grid, run, spawn

import pyzrl
from pyzrl.checkers.reading import Invalid
from pyzrl.proofs import optimising
from pyzrl.proofs.replaying import Replayer

FEWEST = ("--minimize", "rectangles")


def fewest(*labels, **options):
    return pyzrl.derive(*labels, minimize="rectangles", **options)


def used(*parts):
    """The rectangles that are printed, repeats included."""
    parts = [part for whole in parts for part in (*whole.proofs, whole)]
    return [(*step.rows, *step.columns) for part in parts for step in filter(None, (part.rectangle, *part.path))]


def proves(literal, rectangles, x, y):
    """The definition: the closure on these rectangles resolves the two-edges among x and y, and joins them."""
    done = {pair for pair in literal.pairs if literal.companion(pair) is None}
    diagonals = [frozenset(d) for r, s, c, e in rectangles for d in ([(r, c), (s, e)], [(r, e), (s, c)])]
    while True:
        new = {a for pair in done for a, edge in literal.swaps(pair) if edge in done}
        for pair in diagonals:
            other = literal.companion(pair)
            grounded = other in done or not other <= literal.label.keys() or {pair, other} <= literal.two.keys()
            if pair <= literal.label.keys() and grounded:
                new.add(pair)
        if new <= done:
            break
        done |= new
    resolved = all(edge in done for edge, label in literal.two.items() if label in (x, y))
    return resolved and any(frozenset(cells) in done for cells in product(literal.edges[x], literal.edges[y]))


@pytest.mark.parametrize("seed", [*range(12), *(pytest.param(k, marks=pytest.mark.slow) for k in range(12, 60))])
def test_the_least_sets_are_those_of_a_brute_force(seed):
    grid = next(
        g for k in range(99) if (g := random_grid(100 * seed + k, 4)).rows * g.columns == 12 and g.two_edges > 2
    )
    literal = Literal(grid)
    lines = (combinations(range(1, size + 1), 2) for size in (grid.rows, grid.columns))
    every = [(*rows, *columns) for rows, columns in product(*lines)]
    proofs = list(pyzrl.derive_all(grid, minimize="rectangles"))
    assert [proof.certified for proof in proofs] == [proof.certified for proof in pyzrl.derive_all(grid)]
    for proof in proofs:
        if proof.certified and not proof.caveat:
            assert proves(literal, used(proof), *proof.target) and len(set(used(proof))) == proof.cost
    short = [proof for proof in proofs if proof.certified and not proof.caveat and proof.cost <= 3]
    targets = [proof.target for proof in sorted(short, key=lambda proof: proof.cost)[-2:]]
    for x, y in [*targets, *((x, x) for x in list(literal.two.values())[:1] if proves(literal, every, x, x))]:
        sizes = ([set(s) for s in combinations(every, k) if proves(literal, s, x, y)] for k in range(len(every)))
        least = next(filter(None, sizes))
        found = fewest(x, y, grid=grid, alternatives=1000)
        assert found.complete and found.optimal and found.replayed and found.cost == len(least[0])
        assert sorted(sorted(set(used(each))) for each in found.alternatives) == sorted(map(sorted, least))


@needs_shared
@pytest.mark.slow
def test_every_pair_of_k0():
    expected = json.loads((SHARED / "cases/fewest_rectangles.json").read_text())["m12"]
    proofs = {" ".join(proof.target): proof for proof in pyzrl.derive_all("m12", minimize="rectangles")}
    assert {pair: proofs[pair].cost for pair in expected} == expected
    costs = [proof.cost for proof in proofs.values()]
    assert (round(sum(costs) / 820, 1), max(costs)) == (18.5, 52)
    assert all(proof.optimal and proof.replayed and len(set(used(proof))) == proof.cost for proof in proofs.values())
    assert any(part.ground.kind == "earlier" for proof in proofs.values() for part in (*proof.proofs, proof))


def test_all_two_edges_of_k0_take_43_rectangles():
    found = pyzrl.derive_all("m12", minimize="rectangles", resolutions=True)
    parts = [next(found) for _ in range(pyzrl.read_grid("m12").two_edges)]
    assert sum(part.cost for part in parts) == len(set(used(*parts))) == 43
    assert {(part.together, part.optimal, part.is_resolution) for part in parts} == {(43, True, True)}
    for k, part in enumerate(parts):
        assert set(part.lemmas) <= {before.target[0] for before in parts[:k]}


@pytest.mark.parametrize("labels", [("a_4_1", "b_8"), ("a_1_2", "b_2"), ("b_19",), ()])
def test_bare_clingo_on_the_rule_file_agrees(labels):
    constants = [word for name, label in zip("xy", labels, strict=False) for word in ("-c", f'{name}="{label}"')]
    ran = spawn("clingo", ROOT / "rules/fewest.lp", ROOT / "facts/m12.lp", "--opt-strategy=usc", *constants)
    assert "OPTIMUM FOUND" in ran.out and not ran.err
    assert int(re.search(r"Optimization : (\d+)", ran.out)[1]) == (fewest(*labels, grid="m12").cost if labels else 43)


def test_a_step_is_told_once():
    proof = fewest("a_11_4", "b_19", grid="m12")
    diagonals = [
        step.diagonal for part in (*proof.proofs, proof) for step in filter(None, (part.rectangle, *part.path))
    ]
    assert len(diagonals) == len(set(diagonals)) and proof.cost == 45
    assert max(map(int, re.findall(r"rectangle (\d+):", str(proof)))) == 45


def test_the_checker_rejects_a_proof_with_a_gap():
    proof = fewest("a_4_1", "b_8", grid="m12")
    replayer = Replayer(proof.grid)
    replayer.replay([*proof.proofs, proof])
    for parts in ([proof], [*proof.proofs, proof._replace(path=proof.path[1:])], [*proof.proofs[::-1][1:], proof]):
        with pytest.raises(Invalid):
            replayer.replay(parts)


@pytest.mark.slow
def test_the_engines_give_the_same_proofs():
    for labels in (("a_10_4", "b_1"), ("b_19",), ("v_9_2", "a_1_1")):
        native, clingo = (fewest(*labels, grid="m13", engine=name, alternatives=3) for name in ("native", "clingo"))
        assert str(native).replace("native", "clingo") == str(clingo)


def test_a_region_grows_until_the_optimum_is_proved(monkeypatch):
    whole = fewest("a_10_4", "b_1", grid="m12", alternatives=1000)
    monkeypatch.setattr(optimising, "_FIRST_REGION", 5)
    grown = fewest("a_10_4", "b_1", grid="m12", alternatives=1000)
    assert (grown.cost, grown.optimal, grown.complete) == (46, True, whole.complete)
    assert len({frozenset(used(each)) for each in grown.alternatives}) == len(whole.alternatives)


def test_at_the_size_limit_there_is_a_proof_and_a_bound(monkeypatch):
    monkeypatch.setattr(optimising, "_FIRST_REGION", 10)
    monkeypatch.setattr(optimising, "MOST_STATEMENTS", 40)
    ran = run("derive", "a_10_4", "b_1", *FEWEST, "--format", "json")
    assert (ran.status, ran.json["optimal"], ran.json["replayed"]) == (3, False, True)
    assert 1 < ran.json["lower_bound"] < 46 <= ran.json["rectangles"] and "limit" in ran.json["caveat"]


def test_when_the_time_is_up_there_is_a_proof_and_a_bound(monkeypatch):
    monkeypatch.setattr(optimising.Clock, "expired", lambda clock: clock.seconds < 50)
    monkeypatch.setattr(optimising, "_SHARE_FOR_BOUNDS", 0.1)
    proof = fewest("a_4_1", "b_8", grid="m12", time_limit=60, alternatives=2)
    assert (proof.optimal, proof.lower_bound, proof.complete, proof.replayed) == (False, 1, None, True)
    assert proof.cost == 4 and "not shown to be the shortest" in " ".join(str(proof).split())


@pytest.mark.parametrize("name", ["odd_4x4", "opposed_4x2"])
@pytest.mark.parametrize("engine", ["clingo", pytest.param("native", marks=pytest.mark.slow)])
def test_signed_proofs_are_replayed_and_no_longer_than_their_size(name, engine):
    options = {"rules": "signed", "engine": engine}
    proofs = list(pyzrl.derive_all(computed(name), minimize="rectangles", **options))
    for proof, size in zip(proofs, pyzrl.derive_all(computed(name), minimize="size", **options), strict=True):
        assert proof.optimal and proof.replayed and len(set(used(proof))) == proof.cost <= size.cost
    assert name.split("_")[0] in {part.ground.kind for proof in proofs for part in (*proof.proofs, proof)}


def test_a_path_may_end_on_the_walk_of_a_lemma():
    grid = grid_of("5 3 4 1 / 5 . 3 * / 2 1 2 4")
    proofs = [*pyzrl.derive_all(grid, rules="signed", minimize="rectangles")]
    assert all(proof.replayed for proof in proofs if proof.certified)
    assert any(proof.ground.kind == "earlier" for proof in proofs if proof.certified)


def test_a_step_of_a_users_rule_counts_once_at_its_cost(tmp_path):
    rules = tmp_path / "dear.lp"
    rules.write_text('#include "rw3.lp".\noff(hole).\n% @rule trust cost 5\nsettled(P,Q) :- halves(P,Q).\n')
    options = {"grid": grid_of("1 . * / . 1 . / . * ."), "rules": rules}
    assert pyzrl.derive("a_3_2", "b_1", minimize="size", **options).cost == 5
    proof = fewest("a_3_2", "b_1", **options)
    assert (proof.cost, proof.optimal, proof.replayed) == (5, True, False)
    assert "has not replayed" in " ".join(str(proof).split())


def test_what_is_not_certified_has_its_reason():
    ran = run("derive", "--all", "--full", "--grid", DATA / "computed/opposed_4x2.grid", *FEWEST, "--format", "json")
    failed = [line for line in map(json.loads, ran.out.splitlines()) if not line["certified"]]
    assert ran.status == 1 and failed and all(line["rectangles"] is None and line["reason"] for line in failed)


def test_compare_measures_whole_proofs():
    grid = grid_of("* * 1 . / * 2 * 3 / * . 2 * / . * * 3 / 1 * . *")
    costs = [proof.cost for proof in pyzrl.derive_all(grid, minimize="rectangles")]
    row, _ = pyzrl.compare(grid, rules=["rw3plus", "rw3"], minimize="rectangles")
    assert (row.measure, row.mean, row.longest) == ("rectangles", round(sum(costs) / len(costs), 4), max(costs))


@pytest.mark.parametrize("option", [FEWEST, ("--alternatives", 2)])
def test_a_family_is_refused(option):
    ran = run("derive", "P_i", "U_j", "--grid", "kt", *option)
    assert ran.status == 2 and "--t N picks a member" in ran.err


def test_the_figure_has_every_rectangle_and_lemma():
    figure = ElementTree.fromstring(run("derive", "a_4_1", "b_8", *FEWEST, "--format", "svg").out)
    texts = ["".join(element.itertext()) for element in figure.iter("{http://www.w3.org/2000/svg}text")]
    assert [text[0] for text in texts if ": rows " in text] == list(
        "11234"
    )  # a complementary rectangle serves two lemmas
    assert sum(text.startswith("Lemma") for text in texts) == len(fewest("a_4_1", "b_8").proofs)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is absent")
@pytest.mark.parametrize(
    "asked", [("b_19", "--alternatives", 2), ("--all", "--grid", DATA / "computed/odd_4x4.grid", "--rules", "signed")]
)
def test_the_latex_compiles(asked, tmp_path):
    assert run("derive", *asked, *FEWEST, "--format", "latex", "--standalone", "-o", tmp_path / "a.tex").status == 0
    subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, check=True, capture_output=True)
    assert "clingo found that no" in (tmp_path / "a.tex").read_text()
