"""`value`, `search` and `table` know the design, and the shapes that lie below it."""

import json
from math import comb

import pytest
from support import run

import pyzrl
from pyzrl.catalogue import design
from pyzrl.designs import building
from pyzrl.model import grid as grids
from pyzrl.runtime.errors import Disagreement


def bound(rows, columns):
    m, n = max(rows, columns), min(rows, columns)
    return (m * (n + 1) + comb(n, 2)) // 2


@pytest.mark.parametrize("number", ["z_RL", "z_SL", "z_2"])
@pytest.mark.parametrize("shape", [(1000, 17), (153, 18), (19, 171), (191, 20), (10**40, 10**15), (10**6 + 3, 10**13)])
def test_value_for_any_number_of_columns(shape, number):
    found = run("value", *shape, "--number", number, "--format", "json").json
    assert found["lower"] == found["upper"] == found["cell_bound"] == bound(*shape)
    assert (found["number"], found["design"], found["family"], found["t"]) == (number, True, None, None)
    assert found["upper_reason"] == "the cell bound"
    if shape[0] * shape[1] > 5000:
        assert found["witness"] is None
    else:
        grid = pyzrl.Grid(found["witness"])
        assert (grid.rows, grid.columns, grid.total) == (*shape, bound(*shape))


def test_a_value_with_thousands_of_digits_is_printed():
    ran = run("value", 10**4000, 10**1000)
    assert ran.status == 0 and len(ran.out.split()[2]) == 5000


def test_the_families_keep_their_shapes_and_rw3_gets_the_design():
    found = pyzrl.value(1000, 16)
    assert (found.family, found.design) == ("n16_even", False)
    found = pyzrl.value(1000, 12, rules="rw3")
    assert (found.lower, found.upper, found.design, found.number) == (6533, 6533, True, None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["value", 1000, 17, "--rules", "weak"], "at most 6,000 cells"),
        (["value", 1000, 11, "--rules", "rw3"], "at most 6,000 cells"),
        (["value", 1000, 17, "--from-scratch"], "at most 6,000 cells"),
        (["value", -1000, -17], "at least one row"),
        (["value", 2, 0], "at least one row"),
        (["search", 1000, 17, "--rules", "strong"], "at most 6,000 cells"),
        (["search", 1000, 17, "--from-scratch"], "at most 6,000 cells"),
        (["search", 1000, 17, "--total", 1135], "1136 one-edges"),
        (["search", 10**9, 17], "too large to write"),
    ],
)
def test_refusals(arguments, message):
    ran = run(*arguments)
    assert (ran.status, ran.out) == (2, "") and message in ran.err


@pytest.mark.parametrize(
    ("rows", "columns", "less"), [(67, 12, 0), (13, 80, 0), (94, 14, 1), (15, 105, 200), (136, 17, 0), (66, 12, 330)]
)
@pytest.mark.slow
def test_the_closure_accepts_what_search_builds(rows, columns, less, tmp_path):
    total = bound(rows, columns) - less
    ran = run("search", rows, columns, "--rules", "rw3", *["--total", total] * (less > 0), "-o", tmp_path / "g")
    assert ran.status == 0 and "closure was not run" in ran.err and ("become holes" in ran.err) == (less > 0)
    result = pyzrl.check(tmp_path / "g", rules="rw3", engine="native")
    assert result.admissible and result.limited
    assert (result.grid.rows, result.grid.columns, result.grid.total) == (rows, columns, total)


def test_no_total_passes_the_cell_bound():
    assert pyzrl.search(1000, 17, total=bound(1000, 17) + 1) is None
    assert run("search", 10**9, 17, "--total", 10**12).status == 1


@pytest.mark.parametrize("arguments", [(140, 17), (17, 140), (70, 12, "--total", 400, "--rules", "signed")])
def test_a_grid_that_is_written_row_by_row_is_the_same(arguments, monkeypatch):
    def outputs():
        return run("search", *arguments).out, run("search", *arguments, "--format", "json").out

    text, data = outputs()
    with monkeypatch.context() as patch:
        patch.setattr(grids, "MAX_CELLS", 100)
        streamed_text, streamed_data = outputs()
    assert streamed_text.split() == text.split() and json.loads(streamed_data) == json.loads(data)


def test_a_wrongly_built_grid_is_not_written(tmp_path, monkeypatch):
    word_of = building.word_of
    monkeypatch.setattr(building, "word_of", lambda *shape: [(word := list(word_of(*shape)))[1], *word[1:]])
    with pytest.raises(Disagreement):
        pyzrl.search(66, 12)
    monkeypatch.setattr(grids, "MAX_CELLS", 100)
    assert run("search", 66, 12, "-o", tmp_path / "g").status == 4 and not list(tmp_path.iterdir())


def test_the_table_has_one_line_for_the_design():
    lines = [line for line in run("table", "--formulas").out.splitlines() if "design" in line]
    assert len(lines) == 1 and lines[0].startswith("12, 13, ...") and "floor((m(n + 1) + C(n,2))/2)" in lines[0]
    assert [row["name"] for row in run("table", "--formulas", "--rules", "rw3", "--format", "json").json] == ["design"]
    assert pyzrl.formulas(design=True)[:-1] == pyzrl.formulas() and pyzrl.formulas(rules="weak", design=True) == []


def test_a_spoilt_design_fails_verification_and_gives_no_certificate(tmp_path, monkeypatch):
    header, _, *rest = design.stored_design_lines()
    formula = design.design_formula()
    for module in ("pyzrl.catalogue.design", "pyzrl.api.value_certificate"):
        monkeypatch.setattr(f"{module}.stored_design_lines", lambda: iter([header, *rest]))
    assert not design.design_proved_again(formula)
    assert run("value", 1000, 17, "--certificate", tmp_path / "c")[:2] == (4, "") and not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_table_proves_the_design_again():
    assert [(x.name, x.verified) for x in pyzrl.formulas(rules="rw3", verify=True, design=True)] == [("design", True)]


@pytest.mark.slow
def test_the_certificate_of_a_value_is_the_designs(tmp_path):
    found = pyzrl.value(17, 1000, number="z_SL", certificate=tmp_path / "c")
    assert (tmp_path / "c").read_text().splitlines() == list(design.stored_design_lines())
    assert (found.certificate.kind, found.certificate.outside_facts) == ("design", [])
    assert "z_SL lies between" in found.uncertified and "for 1000 x 17" in found.uncertified
    assert pyzrl.value(1000, 17, number="z_2")._replace(certificate=found.certificate).uncertified is None


@pytest.mark.slow
def test_every_shape_with_enough_rows_is_answered_without_a_search(monkeypatch):
    monkeypatch.setattr("pyzrl.api.answering._searched", None)
    table = {(entry.rows, entry.columns): entry.lower for entry in pyzrl.table()}
    for n in range(1, 22):
        least = max(n, comb(n, 2))
        for m in range(least, least + (12 if n < 6 else 2)):
            found = pyzrl.value(n, m)
            assert found.lower == found.upper == (m + n - 1 if n < 3 else table.get((m, n), bound(m, n)))
            assert (found.witness.rows, found.witness.columns, found.witness.total) == (n, m, found.lower)


@pytest.mark.slow
@pytest.mark.parametrize("number", ["z_RL", "z_SL", "z_2"])
@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (2, 2), (3, 2), (2, 5), (6, 2), (3, 3), (4, 7)])
def test_the_search_agrees_below_the_families(shape, number):
    known, searched = (pyzrl.value(*shape, number=number, from_scratch=scratch) for scratch in (False, True))
    assert (known.lower, known.upper, known.number) == (searched.lower, searched.upper, searched.number)
    assert pyzrl.check(known.witness, rules="signed").admissible and known.witness.total == known.lower


@pytest.mark.slow
def test_the_fact_behind_two_columns_is_certified(tmp_path):
    pyzrl.value(3, 2, number="z_2", certificate=tmp_path / "c")
    assert "z_2(3,2) = 4" in pyzrl.verify(tmp_path / "c").statement


@pytest.mark.slow
@pytest.mark.parametrize("rules", ["rw3", "rw3plus"])
def test_certificates_for_one_and_two_columns_say_what_they_prove(rules, tmp_path):
    assert pyzrl.value(10**9, 1, rules=rules, certificate=tmp_path / "c").uncertified is None
    assert pyzrl.value(6, 2, rules=rules, certificate=tmp_path / "c").uncertified is None
    for m in (100, 10**9):
        found = pyzrl.value(m, 2, rules=rules, certificate=tmp_path / "c")
        assert found.lower == found.upper == m + 1 and pyzrl.verify(tmp_path / "c").valid
        assert "proves only" in found.uncertified and "z_2(3,2) = 4" in found.uncertified


def test_search_with_two_columns():
    grid = pyzrl.search(2, 4000)
    assert (grid.rows, grid.columns, grid.total, grid.c4()) == (2, 4000, 4001, None)
