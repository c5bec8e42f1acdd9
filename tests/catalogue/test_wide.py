"""The wide shapes: z(m,n), the stored witnesses, their certificates, and shapes whose z is not known."""

import json
import pickle
from itertools import combinations
from math import comb

import pytest
from literal import Literal
from support import DATA, SHARED, holds, lone_checker, needs_shared, random_grid, run, spawn

import pyzrl
from pyzrl.catalogue import wide
from pyzrl.checkers import main as checker
from pyzrl.checkers.classical import roman_bound
from pyzrl.checkers.reading import Invalid
from pyzrl.discovery.theorems.finding import _Run
from pyzrl.model.bounds import classical_z, is_wide, z_source

ENTRIES = {(entry.rows, entry.columns): entry for entry in pyzrl.table()}
WIDE = {shape: entry for shape, entry in ENTRIES.items() if is_wide(*shape)}
OLD_CHECKER = DATA / "release-2baaf9d/three/checker.py"


def most_by_pairs(m, n):
    """Lengthen a shortest row for as long as pairs of columns are left. It does not use Roman's formula."""
    lengths, pairs = [1] * m, comb(n, 2)
    while min(lengths) <= pairs:
        pairs -= min(lengths)
        lengths[lengths.index(min(lengths))] += 1
    return sum(lengths)


def ones_of(table):
    rows = [{c for c, entry in enumerate(row) if entry == "*"} for row in table]
    assert all(len(first & second) <= 1 for first, second in combinations(rows, 2))
    return sum(map(len, rows))


def test_romans_bound_is_what_the_pairs_allow():
    for n in range(1, 22):
        for m in [*range(n, 3 * n), comb(n, 2) + n]:
            assert roman_bound(m, n) == roman_bound(n, m) == most_by_pairs(m, n), (m, n)


@needs_shared
def test_the_table_has_the_published_values_and_their_sources():
    lines = [line.split() for line in (SHARED / "cases/classical_z_wide.txt").read_text().splitlines()]
    published = {(int(line[0]), int(line[1])): (int(line[2]), line[3]) for line in lines if line[0] != "#"}
    assert set(WIDE) == {shape for shape in published if is_wide(*shape)}
    for (m, n), (z, source) in published.items():
        assert classical_z(m, n) == classical_z(n, m) == z
        assert (z_source(m, n) is None) == (z == most_by_pairs(m, n))
        assert z_source(m, n) is None or ("second hand" in z_source(m, n)) == (source == "A")


def test_every_known_shape_has_a_limited_grid_with_at_most_one_hole():
    assert set(WIDE) == {(m, n) for n in range(9, 57) for m in range(n, comb(n, 2)) if classical_z(m, n)}
    assert len(WIDE) == 558
    for (m, n), entry in WIDE.items():
        table = entry.witness.written()
        assert (len(table), len(table[0]), ones_of(table)) == (m, n, entry.z)
        assert sum(row.count(".") for row in table) <= 1 and entry.lower == entry.upper == (m * n + entry.z) // 2


def test_the_shapes_below_the_cell_bound_are_those_in_the_manual():
    below = {shape for shape, entry in ENTRIES.items() if entry.columns > 3 and entry.upper < entry.cell_bound}
    rows = {4: (*range(4, 13), 14), 5: (5, 6, 7, 8, 10, 11), 6: (6, 7), 7: (7, 8)}
    assert below == {(m, n) for n in rows for m in rows[n]}


@pytest.mark.slow
def test_the_literal_definition_accepts_a_stored_witness():
    assert Literal(WIDE[9, 9].witness).admissible("rw3plus")


def test_a_grid_survives_packing(tmp_path, monkeypatch):
    monkeypatch.setattr(wide, "WIDE_STORE", tmp_path / "wide.txt")
    for grid in map(random_grid, range(60)):
        wide.WIDE_STORE.write_text(f"{wide.HEADING}\n{wide.line_of(grid)}\n")
        [stored] = wide.wide_witnesses().values()
        unpacked = pickle.loads(pickle.dumps(stored.witness))
        assert unpacked == pyzrl.Grid(unpacked.written()) and stored.total == unpacked.total == grid.total
        assert {unpacked.cells_of(x) for x in unpacked.labels} == {grid.cells_of(x) for x in grid.labels}


def test_listing_the_table_unpacks_no_wide_grid(monkeypatch):
    monkeypatch.setattr(wide._PackedGrid, "written", None)
    ran = run("table", "--format", "csv")
    assert ran.status == 0 and "\n31,31,186,573,573,573," in ran.out and "second hand" in ran.out


@pytest.mark.slow
def test_a_spoilt_witness_does_not_hold(tmp_path, monkeypatch):
    entry, rules = WIDE[10, 9], "rw3plus"
    names = (str(k // 2 + 1) for k in range(90))
    spoilt = [[cell if cell in "*." else next(names) for cell in row] for row in entry.witness.written()]
    assert holds(entry, rules) and not holds(entry._replace(witness=pyzrl.Grid(spoilt)), rules)
    assert not holds(entry._replace(lower=entry.lower - 1), rules)
    monkeypatch.setattr(wide, "WIDE_STORE", tmp_path / "wide.txt")
    wide.WIDE_STORE.write_text(f"{wide.HEADING}\n{wide.line_of(entry.witness)[:-9]}\n")
    ran = run("value", 10, 9)
    assert ran.status == 4 and "damaged" in ran.err


@pytest.mark.parametrize("number", ["z_RL", "z_SL", "z_2", "z_2A"])
def test_value_answers_from_the_table(number, monkeypatch):
    monkeypatch.setattr("pyzrl.api.answering._searched", None)
    found = pyzrl.value(16, 119, number=number)
    assert (found.number, found.lower, found.upper, found.z_source) == (number, 1071, 1071, None)
    assert (found.witness.rows, found.witness.total) == (16, 1071)
    assert "outside fact (Afzaly and McKay, at second hand" in run("value", 25, 25, "--number", number).out


@pytest.mark.parametrize("number", ["z_2", "z_2A"])
def test_the_tables_of_the_other_numbers_have_the_wide_shapes(number):
    entries = [entry for entry in pyzrl.table(number=number) if entry.columns > 8]
    assert [(x.rules, x.any_skeleton) for x in entries] == [(number, number == "z_2A")] * 558
    assert all(x.lower == x.upper == WIDE[x.rows, x.columns].lower for x in entries)


def test_a_theorem_is_not_led_into_shapes_whose_skeletons_cannot_be_listed():
    assert not _Run(9, None, 0, None, 1).witness(35)


@pytest.mark.slow
def test_search_confirms_the_stored_grid():
    found = run("search", 9, 12, "--format", "json").json
    assert (found["total"], found["cell_bound"], len(found["witness"])) == (72, 72, 9)
    assert "z_RL(9,12) = 72" in found["conclusion"] and pyzrl.search(9, 12, total=73) is None


@pytest.mark.slow
def test_a_counted_value_needs_no_outside_fact_and_no_new_checker(tmp_path):
    found = pyzrl.value(9, 12, certificate=tmp_path / "c")
    assert (found.certificate.outside_facts, found.uncertified) == ([], None)
    old = spawn("python", "-I", OLD_CHECKER, tmp_path / "c")
    assert old.status == 0 and "z_RL(9,12) = 72" in old.out


@pytest.mark.slow
def test_a_cited_value_names_its_source_and_an_older_checker_refuses_it(tmp_path):
    assert pyzrl.value(9, 9, number="z_2", certificate=tmp_path / "c.gz").uncertified is None
    alone = spawn("python", "-I", lone_checker(tmp_path), tmp_path / "c.gz")
    assert alone.status == 0 and "z_2(9,9) = 55" in alone.out and "Outside facts: z(9,9) = 29 (J. Tan" in alone.out
    assert spawn("python", "-I", OLD_CHECKER, tmp_path / "c.gz").status == 2


def value_lines(grid, kind, lower, upper, tmp_path):
    pyzrl.certify(grid, tmp_path / "grid", engine="native")
    claim = {"rows": grid.rows, "columns": grid.columns, "lower": lower, "upper": upper}
    header = {"format": kind, "version": 1, "rules": "rw3plus", "claim": claim, "grid": grid.written()}
    return [json.dumps(header), *(tmp_path / "grid").read_text().splitlines()[1:], '{"end":true}']


@pytest.mark.slow
def test_forged_cited_values_are_invalid(tmp_path):
    table = WIDE[9, 9].witness.written()
    skeleton = pyzrl.Grid([[cell if cell == "*" else "." for cell in row] for row in table])
    thinned = pyzrl.Grid([["."] * 9, *skeleton.written()[1:]])
    honest = value_lines(skeleton, "pyzrl-cited-value", 29, 55, tmp_path)
    assert "29 <= z_RL(9,9) <= 55" in checker.verify(honest)["statement"]
    for lines, cause in [
        (value_lines(skeleton, "pyzrl-cited-value", 29, 54, tmp_path), "not the cell bound"),
        (value_lines(skeleton, "pyzrl-cited-value", 55, 55, tmp_path), "another shape or total"),
        (value_lines(thinned, "pyzrl-cited-value", thinned.total, 55, tmp_path), "not shown to be limited"),
        (value_lines(skeleton, "pyzrl-value", 29, 55, tmp_path), "list of classes"),
        ([honest[0], *honest[2:]], "never shown|not settled"),
        ([*honest, honest[1]], "goes on"),
    ]:
        with pytest.raises(Invalid, match=cause):
            checker.verify(lines)


@pytest.mark.parametrize(("shape", "facts"), [((12, 9), []), ((10, 9), ["z(10,9) = 31 (J. Tan, arXiv:2203.02283)"])])
def test_a_grids_certificate_cites_only_what_it_cannot_count(shape, facts, tmp_path):
    proved = pyzrl.certify(WIDE[shape].witness, tmp_path / "c", engine="native")
    assert proved.outside_facts == facts and f"= {WIDE[shape].lower}, the cell bound" in proved.statement


@pytest.mark.slow
@pytest.mark.parametrize(("total", "rules"), [(None, "rw3plus"), (82, "rw3"), (48, "weak")])
def test_a_search_from_scratch_finds_a_limited_grid(total, rules):
    found = pyzrl.search(11, 14, total=total, rules=rules, from_scratch=True, time_limit=300)
    assert (found.rows, ones_of(found.written()), found.total) == (11, 45, total or 99)
    assert pyzrl.check(found, rules=rules, engine="clingo").admissible


@pytest.mark.slow
def test_an_unknown_z_gives_no_bound_that_needs_it(tmp_path):
    found = run("search", 16, 40, "--format", "json", "--time-limit", 300).json
    ones = ones_of(found["witness"])
    assert found["cell_bound"] is None and 116 < ones < 120 and found["total"] == (640 + ones) // 2
    assert f"z_2A(16,40) >= {found['total']}" in found["conclusion"] and "No bound on z_RL" in found["conclusion"]
    assert "limited" not in run("search", 16, 40, "--total", ones).out.splitlines()[1]

    ran = run("value", 16, 40, "--format", "json")
    expected = {"lower": ones, "upper": 380, "z_between": [ones, 120], "cell_bound": None, "witness": None}
    assert ran.status == 3 and expected.items() <= ran.json.items()
    assert [run("search", 16, 40, "--total", total).status for total in (100, 380, 381)] == [2, 3, 1]
    assert run("value", 16, 40, "--certificate", tmp_path / "c").status == 2 and not (tmp_path / "c").exists()

    wider = pyzrl.value(16, 40, number="z_2A", certificate=tmp_path / "c")
    assert f"{found['total']} <= z_2A(16,40) <= 380" in wider.certificate.statement and wider.uncertified is None


@pytest.mark.slow
def test_a_skeleton_at_romans_bound_settles_a_shape_outside_the_table(tmp_path):
    found = pyzrl.value(50, 17, certificate=tmp_path / "c")
    assert classical_z(50, 17) is None and ones_of(found.witness.written()) == most_by_pairs(50, 17) == 143
    assert (found.lower, found.upper, found.cell_bound, found.z_between) == (496, 496, 496, None)
    assert found.certificate.outside_facts == [] and "z_RL(50,17) = 496" in found.certificate.statement
    assert pyzrl.check(found.witness).limited


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["value", 10**9, 10**8], 3, "is not known to us: it lies from 2000000000 to"),
        (["value", 381, 381], 3, "the search is too large"),
        (["search", 1000, 1000], 2, "at most 32,000 cells"),
        (["search", 9, 9, "--total", 0, "--any-skeleton"], 2, "at least 1"),
        (["value", 9, 9, "--engine", "clingo"], 2, "only annealed"),
        (["value", 9, 9, "--rules", DATA / "reported/corner.lp", "--from-scratch"], 2, "built-in sets"),
        (["count", 20, 16, "--total", 200], 2, "all skeletons"),
    ],
)
def test_what_cannot_be_searched_is_said(arguments, status, message):
    ran = run(*arguments)
    assert ran.status == status and message in ran.out + ran.err
