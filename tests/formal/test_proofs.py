"""What Coq accepts, and what it rejects although no check in Python has seen it."""

import json
import os

import pytest
from support import DATA, run

import pyzrl
from pyzrl import rulesets
from pyzrl.catalogue.design import stored_design
from pyzrl.checkers.stages import read_layouts
from pyzrl.families.certificate import family_lines
from pyzrl.families.pair_types import Scheme, TypeGraph
from pyzrl.families.ranking import Ranking
from pyzrl.formal.building import CLOSED
from pyzrl.formal.data import data_file
from pyzrl.formal.designs import translate_layouts
from pyzrl.formal.installation import find_installation
from pyzrl.formal.project import Translation, library_for
from pyzrl.formal.theorems import translate_theorem
from pyzrl.formal.translating import translate
from pyzrl.formal.workshop import Workshop
from pyzrl.proofs.certifying import replay
from pyzrl.results.theorems import Piece
from pyzrl.runtime.clock import Clock

pytestmark = pytest.mark.slow


@pytest.fixture
def project(library, tmp_path):
    """A folder as an earlier run leaves it, with the library compiled."""
    folder = tmp_path / "a folder"
    modules = library_for(["From Zrl Require Families Claims."])
    library(folder, modules)
    library(tmp_path / "earlier", modules)
    earlier = Workshop(tmp_path / "earlier", {}, folder, find_installation(os.environ, Clock(None)).digest)
    earlier.modules = modules
    for module in modules:
        earlier.keep(module)
    return folder


def certificate(grid, tmp_path, **options):
    pyzrl.certify(grid, tmp_path / "c.jsonl", **options)
    return (tmp_path / "c.jsonl").read_text().splitlines()


def assert_accepted(built):
    assert built.returncode == 0 and CLOSED in built.stdout, built.stdout


def assert_check_fails(built, module):
    """The checker computed false; it is not that the file was ill formed."""
    said = " ".join(built.stdout.split())
    assert built.returncode != 0 and CLOSED not in said
    assert f'File "./{module}.v"' in said and 'has type "true = true" while it is expected to have type "check_' in said


def test_five_columns(project, tmp_path):
    certificate("kt", tmp_path)
    ran = run("verify", tmp_path / "c.jsonl", "--coq", project)
    assert ran.status == 0, ran
    assert f"Theorem result : five_columns.\nAssumptions: {CLOSED}" in ran.out
    assert "Theorem result : five_columns." in (project / "Result.v").read_text()


def test_a_wide_grid_gives_both_numbers_and_a_stale_compiled_file_is_not_trusted(project, tmp_path):
    certificate(pyzrl.read_grid("m12").transposed(), tmp_path)
    (project / "Claims.vo").write_text("newer than its source")
    ran = run("verify", tmp_path / "c.jsonl", "--coq", project, "--format", "json")
    assert ran.status == 0, ran
    assert ran.json["coq"]["theorem"] == "z_RL_is 5 12 41 /\\ z_2_is 5 12 41"
    assert (ran.json["coq"]["accepted"], ran.json["coq"]["assumptions"]) == (True, CLOSED)


def test_the_theorem_for_three_columns_is_a_lower_bound(project):
    proof = pyzrl.theorem(3, project, coq=True).coq
    assert proof.accepted and proof.theorem.startswith("forall m, 3 <= m -> exists G : grid m 3,"), proof


def test_a_theorem_joins_its_families_and_its_single_grids(coq, tmp_path):
    pieces = []
    for source, rows, step in [("n4_odd", 13, 2), ("n4_even", 18, 2), (pyzrl.value(16, 4).witness, 16, 0)]:
        pyzrl.certify(source, tmp_path / f"{rows}.jsonl")
        construction = pyzrl.read_family(source) if step else source
        pieces.append(Piece(construction, "", f"{rows}.jsonl", rows, step, "", ()))
    translation = translate_theorem(pyzrl.Theorem(4, 0, 15, "", "", (), pieces[:2], pieces[2:]), tmp_path)
    assert translation.statement.startswith("forall m, 15 <= m ->\n  z_RL_is m 4 ((5 * m + 6) %/ 2) /\\")
    assert_accepted(coq(translation))


@pytest.mark.parametrize(("name", "start"), [("parity", 0), ("from_1", 1), ("n3", 0)])
def test_families_with_a_period_or_a_late_start_or_below_the_cell_bound(name, start, coq, tmp_path):
    family = name if name == "n3" else DATA / "families" / f"{name}.family"
    assert_accepted(coq(translate(certificate(family, tmp_path, start=start))))


def test_a_layout_of_the_design(coq):
    layouts = [layout for layout in read_layouts(stored_design()) if layout.first_n == 13]
    assert_accepted(coq(translate_layouts(layouts)))


def test_a_changed_step(coq, tmp_path):
    lines = certificate("m12", tmp_path)
    last = max(k for k, line in enumerate(lines) if '"transfer"' in line)
    lines[last] = lines[last].replace("transfer", "line")
    assert_check_fails(coq(translate(lines)), "GridData")


def test_a_family_that_fails_late(coq):
    """Its members up to t = 8 have true proofs. The types that have none are put on top of the others."""
    family, clock = pyzrl.read_family(DATA / "families/fails_at_9.family"), Clock(None)
    ranking = Ranking(TypeGraph(family, rulesets.load().switched_on, Scheme(2, 1, 9)), clock)
    ranking.level[ranking.left] = ranking.level.max() + 1
    lines = list(family_lines(family, rulesets.load(), 0, ranking, clock))
    assert "the end" in replay(lines).error
    assert_check_fails(coq(translate(lines)), "FamilyData")


def test_a_changed_pattern(coq):
    """Two two-edges exchange a half, which leaves every count as it was."""
    design = stored_design()
    written = next(layout for layout in design["layouts"] if layout["others"] == ["single"])
    table = design["patterns"][written["stages"][0]["patterns"]["a"]]
    halves = [(row, c) for row in table for c, sign in enumerate(row) if sign not in ("*", ".", "v", "^")]
    (row, c), (other, d) = halves[0], next(half for half in halves if half[0][half[1]] != halves[0][0][halves[0][1]])
    row[c], other[d] = other[d], row[c]
    design["layouts"] = [written]
    header = {"format": "pyzrl-design", "version": 1, "rules": "rw3", "design": design}
    assert_check_fails(coq(translate([json.dumps(header)])), "Layout13")


def test_long_data_arrives_whole_and_in_order(coq):
    rows = [[k * k for k in range(length)] for length in (0, 3, 3000, 1, 4000, 2)]
    squares = "[seq [seq N.mul k k | k <- numbers_below length] | length <- [:: 0; 3; 3000; 1; 4000; 2]]"
    claim = f"([seq map number (items row) | row <- items rows] == {squares})"
    module = data_file("Squares.", [], {"rows": rows}, claim)
    assert module.count("joined") == 3
    assert_accepted(coq(Translation({"Squares": module}, "True", (), "by [].")))


def test_the_examples_for_the_definitions(library, tmp_path):
    library(tmp_path, ["Examples"])
    assert (tmp_path / "Examples.vo").stat().st_size > 0
