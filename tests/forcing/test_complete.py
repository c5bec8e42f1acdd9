"""The complete closure, against cases from another program and against sums of squares that are expanded here."""

import json
import os
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from support import DATA, grid_of, random_grid, run

import pyzrl
from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.forcing import closing, faces, rounding, solver
from pyzrl.forcing.second_sums import second_sum
from pyzrl.model import criteria
from pyzrl.model.grid import board_of
from pyzrl.proofs.certifying import certificate_lines, replay
from pyzrl.runtime.clock import Clock

CASES = json.loads((DATA / "complete.json").read_text())
COMPLETE = rulesets.load("complete")
TIED = "4 5 / 2 3 / 5 3 / 1 4 / 1 2"
NEEDS_WEIGHTS = CASES[1]["grid"]


def expanded(squares):
    form = Counter()
    for weight, terms in squares:
        assert weight > 0
        for ((r, c), a), ((s, d), b) in product(terms.items(), repeat=2):
            form[min(r, s), max(r, s), min(c, d), max(c, d)] += weight * a * b
    return {monomial: value for monomial, value in form.items() if value}


def assert_has_defects(grid, found, pairs):
    board = board_of(grid)
    assert {tuple(edge) for edge in found.edges} <= {tuple(grid.cells_of(label)) for label in grid.labels}
    assert expanded(found.squares) == expanded((1, dict.fromkeys(edge, 1)) for edge in found.edges)
    for p, q in pairs:
        inner = sum(w * terms.get(board.cell(p), 0) * terms.get(board.cell(q), 0) for w, terms in found.squares)
        assert inner - (board.partner[p] == q) == found.defects[p, q] != 0


def saved(tmp_path, text):
    (tmp_path / "g.grid").write_text(text.replace(" / ", "\n") + "\n")
    return tmp_path / "g.grid"


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_cases(case):
    grid = grid_of(case["grid"])
    found = pyzrl.check(grid, rules="complete").to_json()
    assert (found["admissible"], found["open_pairs"]) == (case["admissible"], case["open_pairs"])
    assert found["unresolved"] == sorted(case["unresolved"])


@pytest.mark.parametrize("case", [*CASES[:40:8], *(pytest.param(case, marks=pytest.mark.slow) for case in CASES)])
def test_certificates_and_second_sums(case):
    grid = grid_of(case["grid"])
    proved = replay(certificate_lines(grid, COMPLETE, "auto", None))
    assert proved.valid and proved.admissible == case["admissible"]
    forcing, edges = engines.compute(grid, COMPLETE).forcing, board_of(grid).edges
    for labels in case["never"]:
        cells = edges[labels[0]] if len(labels) == 1 else [edges[label][0] for label in labels]
        pair = tuple(sorted(cells))
        assert_has_defects(grid, second_sum(forcing, pair, Clock(None)), [pair])


def test_one_sum_has_all_defects():
    grid = grid_of("4 3 1 / 2 4 3 / * * 5 / 2 5 1")
    forcing = engines.compute(grid, COMPLETE).forcing
    assert forcing.ties
    assert_has_defects(grid, second_sum(forcing, None, Clock(None)), forcing.direction)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["auto", "native"])
def test_random_grids_lie_between_signed_and_irreducible(engine):
    for grid in map(random_grid, range(300)):
        closure = engines.compute(grid, COMPLETE, engine, Detail.RELATIONS)
        assert set(closure.open_pairs()) <= set(closure.signed.open_pairs())
        assert closure.admissible == (not closure.unresolved and not closure.open_count)
        assert engines.compute(grid.transposed(), COMPLETE, engine).open_count == closure.open_count
        assert replay(certificate_lines(grid, COMPLETE, engine, None)).admissible == closure.admissible


def test_its_place_in_the_order():
    assert criteria.SIGNED.is_within(criteria.COMPLETE) and not criteria.COMPLETE.is_within(criteria.SIGNED)
    assert criteria.COMPLETE.is_within(criteria.IRREDUCIBLE) and not criteria.IRREDUCIBLE.is_within(criteria.COMPLETE)
    assert [row.rules for row in pyzrl.compare(grid_of("* 1 / 1 ."))] == list(criteria.PRESETS)
    assert pyzrl.list_rules()[-1][:3] == ("complete", None, "z_2")


def test_commands(tmp_path):
    path, certificate = saved(tmp_path, TIED), tmp_path / "c.jsonl"
    assert run("check", path, "--rules", "signed").status == 1
    ran = run("check", path, "--rules", "complete", "--format", "json")
    assert ran.status == 0 and "z_2A(5,2) >= 5" in ran.json["conclusion"]
    assert run("rank", path, "--certificate", certificate).status == 0
    assert pyzrl.verify(certificate).irreducible
    with pytest.raises(pyzrl.InputError, match="do not cover the complete closure"):
        pyzrl.verify(certificate, coq=tmp_path / "coq")
    signed, complete = pyzrl.compare(grid_of(TIED), rules=["signed", "complete"])
    assert complete.gain.two_edges and not signed.gain.two_edges and complete.mean is None
    assert "z_2(3,2) = 4" in pyzrl.check(grid_of("* * / * . / . *"), rules="complete").conclusion.replace(">=", "=")


@pytest.mark.parametrize("options", [{"without": ["hole"]}, {"engine": "clingo"}, {"engine": "pydatalog"}])
def test_what_needs_a_rule_file_is_refused(options):
    with pytest.raises(pyzrl.InputError, match="no rule file"):
        pyzrl.check(grid_of(TIED), rules="complete", **options)


def test_undecided_is_neither_yes_nor_no(tmp_path, monkeypatch):
    monkeypatch.setattr(closing, "MOST_UNRESOLVED", 2)
    path = saved(tmp_path, TIED)
    ran = run("check", path, "--rules", "complete", "--format", "json")
    assert ran.status == 3 and "over 2 unresolved" in ran.json["conclusion"]
    assert [ran.json[key] for key in ("admissible", "unresolved", "open_pairs")] == [None] * 3
    assert run("check", path, "--rules", "complete").out.startswith("Undecided under complete")
    assert run("certify", path, "--rules", "complete", "-o", tmp_path / "c").status == 3
    assert not (tmp_path / "c").exists()
    assert [row.admissible for row in pyzrl.compare(grid_of(TIED), rules=["signed", "complete"])] == [False, None]
    assert pyzrl.rank(grid_of(TIED)).irreducible is None


def test_the_time_limit_is_kept():
    signed = engines.compute(grid_of(TIED), rulesets.load("signed"), "auto", Detail.RELATIONS)
    with pytest.raises(pyzrl.TimeLimit):
        closing.forcing_of(signed.grid, signed.settled, [], Clock(0))


def test_a_panic_of_the_solver_is_silent(monkeypatch, capfd):
    import clarabel

    class PanicException(BaseException):
        pass

    def panic(*arguments):
        os.write(2, b"thread panicked")
        calls.append(arguments)
        raise PanicException

    calls = []
    monkeypatch.setattr(clarabel, "DefaultSolver", panic)
    assert pyzrl.check(grid_of(NEEDS_WEIGHTS), rules="complete").admissible  # by small vectors
    assert calls and capfd.readouterr().err == ""
    monkeypatch.setattr(rounding, "cancelling", lambda span, vectors: None)
    assert pyzrl.check(grid_of(NEEDS_WEIGHTS), rules="complete").admissible is None


def test_rounding_alone_finds_the_ties(monkeypatch):
    monkeypatch.setattr(faces.Face, "_apply_single_vectors", lambda self, matrices: False)
    monkeypatch.setattr(rounding, "cancelling", lambda span, vectors: None)
    for case in CASES[1:20:3]:
        assert engines.compute(grid_of(case["grid"]), COMPLETE).open_count == case["open_pairs"]


def test_another_setting_follows_a_numerical_error():
    grid = grid_of("2 3 1 11 9 5 / 6 6 5 12 2 10 / 8 12 11 3 4 4 / 1 10 8 9 7 7")
    forcing = engines.compute(grid, COMPLETE).forcing
    pair = min(forcing.direction)
    assert_has_defects(grid, second_sum(forcing, pair, Clock(None)), [pair])


def test_a_false_point_is_not_believed(monkeypatch):
    monkeypatch.setattr(rounding, "definite_point", lambda matrices, point: [1] * len(point))
    assert pyzrl.check(grid_of(NEEDS_WEIGHTS), rules="complete").admissible is None


def test_the_packing_of_matrices_is_the_solvers():
    """No combination of these is definite, and only the square of (1, -2, 3) shows it."""
    import numpy as np

    y, rng = np.array([1.0, -2, 3]), np.random.default_rng(0)
    matrices = [m + m.T for m in rng.normal(size=(5, 3, 3))]
    matrices = np.array([m - np.outer(y, y) * (y @ m @ y) / (y @ y) ** 2 for m in matrices])
    tie = list(solver.estimates(solver.Span(matrices), Clock(None)))[1].tie
    assert np.allclose(tie / tie[0, 0], np.outer(y, y), atol=1e-2)


@pytest.mark.slow
def test_a_grid_that_signed_accepts_loads_no_solver():
    code = "import sys, pyzrl; assert pyzrl.check('m13', rules='complete').admissible; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"clarabel", "scipy", "pyzrl.forcing.solver"} & set(loaded)


@pytest.mark.slow
def test_families(tmp_path):
    assert pyzrl.check("kt", rules="complete").admissible
    assert pyzrl.certify("kt", tmp_path / "kt.jsonl", rules="complete").rules == "signed"


@pytest.mark.slow
def test_a_family_whose_members_fail_or_stay_undecided(monkeypatch):
    family = pyzrl.Family([["*", "A"], ["A", "*"], ["B_i", "B_i"]])
    found = pyzrl.check(family, rules="complete")
    assert (found.admissible, found.counterexample) == (False, 0)
    monkeypatch.setattr(closing, "MOST_UNRESOLVED", 0)
    found = pyzrl.check(family, rules="complete")
    assert found.admissible is None and "was not found (at t = 0" in found.conclusion


def test_weights_are_exact():
    ties = engines.compute(grid_of(NEEDS_WEIGHTS), COMPLETE).forcing.ties
    assert max(map(len, ties)) > 1
    assert all(type(term.weight) is Fraction and term.weight > 0 for tie in ties for term in tie)
