"""Values with any C4-free one-edges, against enumerations that share no code with the searches."""

from itertools import combinations, permutations, product

import pytest
from literal import Literal
from support import holds, run

import pyzrl
from pyzrl.catalogue.values import stored_records
from pyzrl.discovery.core.c4_free import c4_free_skeletons
from pyzrl.discovery.upper_bounds.recertifying import upper_bound_holds
from pyzrl.render.values import value_text
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError


def c4_free(m, n):
    rows = [frozenset(row) for size in range(n + 1) for row in combinations(range(n), size)]
    return [ones for ones in product(rows, repeat=m) if all(len(a & b) < 2 for a, b in combinations(ones, 2))]


def least_copy(rows, n):
    return min(tuple(sorted(tuple(sorted(to[c] for c in row)) for row in rows)) for to in permutations(range(n)))


def pairings(cells, count):
    if count == 0:
        yield []
    elif len(cells) >= 2 * count:
        yield from pairings(cells[1:], count)
        for other in cells[1:]:
            for rest in pairings([cell for cell in cells[1:] if cell != other], count - 1):
                yield [(cells[0], other), *rest]


def all_grids(m, n, total):
    for rows in {least_copy(ones, n) for ones in c4_free(m, n)}:
        free = [(r, c) for r in range(m) for c in range(n) if c not in rows[r]]
        if (count := total - sum(map(len, rows))) >= 0:
            for pairing in pairings(free, count):
                names = {cell: str(k) for k, pair in enumerate(pairing, 1) for cell in pair}
                yield pyzrl.Grid([names.get((r, c), "*" if c in rows[r] else ".") for c in range(n)] for r in range(m))


@pytest.mark.parametrize(("m", "n"), [(3, 1), (4, 2), (3, 3), (4, 3)])
def test_the_list_has_each_class_once_with_empty_rows_and_columns(m, n):
    classes = {least_copy(ones, n) for ones in c4_free(m, n)}
    for fewest in range(m * n + 1):
        listed = [least_copy(x.rows, n) for x in c4_free_skeletons(m, n, fewest, 10**6, Clock(None))]
        assert sorted(listed) == sorted(rows for rows in classes if sum(map(len, rows)) >= fewest)


def test_a_list_that_is_too_long_is_not_cut_short():
    assert c4_free_skeletons(5, 5, 0, 100, Clock(None)) is None


@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
@pytest.mark.parametrize(("m", "n"), [(2, 2), (4, 2), (3, 3), (4, 3)])
@pytest.mark.slow
def test_values_agree_with_the_literal_rules(m, n, rules):
    found = pyzrl.value(m, n, rules=rules, any_skeleton=True, from_scratch=True, jobs=1)
    assert found.lower == found.upper == found.witness.total and Literal(found.witness).admissible(rules)
    assert not any(Literal(grid).admissible(rules) for grid in all_grids(m, n, found.upper + 1))


@pytest.mark.slow
@pytest.mark.parametrize(("m", "n", "rules"), [(3, 4, "strong"), (3, 4, "weak"), (4, 4, "rw3plus")])
def test_clingo_agrees(m, n, rules):
    native, clingo = (
        pyzrl.value(m, n, rules=rules, any_skeleton=True, engine=engine, jobs=1) for engine in ("native", "clingo")
    )
    assert native.lower == native.upper == clingo.lower == clingo.upper
    assert (native.witness.rows, clingo.witness.rows) == (m, m)
    assert native.number == clingo.number == ("z_A" if rules == "strong" else None)


@pytest.mark.slow
def test_a_users_rules_may_accept_only_totals_below_z(tmp_path):
    rules = tmp_path / "sparse.lp"
    rules.write_text("admissible :- #count { R,C : cell(R,C,X), X != hole } <= 2.\n")
    found = pyzrl.value(3, 2, rules=rules, any_skeleton=True, jobs=1)
    assert (found.lower, found.upper, found.number, found.excluded) == (2, 2, None, (3, 4, 5))
    assert "a C4-free grid that" in value_text(found)


def test_six_by_five_has_twenty_one():
    ran = run("search", 5, 6, "--number", "z_2A", "--total", 21, "--from-scratch", "--jobs", 1, "--format", "json")
    grid = pyzrl.Grid(ran.json["witness"])
    assert (grid.rows, grid.total, grid.c4()) == (5, 21, None) and Literal(grid).admissible("signed")
    assert "z_2A(5,6) >= 21" in ran.json["conclusion"]


@pytest.mark.slow
def test_six_by_five_has_no_more(tmp_path):
    found = pyzrl.value(6, 5, number="z_2A", jobs=1, certificate=tmp_path / "c")
    assert found.certificate.statement.startswith("z_2A(6,5) = 21.")


def test_a_search_takes_a_total_below_z_and_knows_the_cell_bound():
    assert pyzrl.search(5, 5, total=3, any_skeleton=True).total == 3
    ran = run("search", 5, 5, "--number", "z_A", "--total", 19)
    assert ran.status == 1 and "no such C4-free grid: the cell bound is 18" in ran.err
    assert run("search", 5, 5, "--any-skeleton", "--total", 0).status == 2


@pytest.mark.parametrize(("m", "n"), [(8, 8), (5, 9), (13, 5), (400, 20), (10**9, 7), (9, 1)])
def test_where_z_2_meets_the_cell_bound_so_does_z_2a(m, n):
    found = pyzrl.value(m, n, number="z_2A", time_limit=5)
    assert (found.number, found.lower, found.upper) == ("z_2A", found.cell_bound, found.cell_bound)


def test_what_is_known_of_limited_grids_alone_is_not_passed_on():
    """z_2(m,3) <= 2m and z_2(m,2) = m + 1 are about limited grids."""
    entry = next(entry for entry in pyzrl.table(number="z_2A") if (entry.rows, entry.columns) == (30, 3))
    assert (entry.lower, entry.upper) == (60, 61)
    assert "Lofberg" not in run("table", "--number", "z_2A").out
    found = pyzrl.value(40, 2, number="z_2A", time_limit=0.2, jobs=1)
    assert (found.lower, found.upper) == (41, found.cell_bound)


@pytest.mark.slow
def test_the_flag_and_the_number_are_the_same_question():
    assert pyzrl.table(number="z_2", any_skeleton=True) == pyzrl.table(number="z_2A")
    assert pyzrl.table(rules="strong", any_skeleton=True) == pyzrl.table(number="z_A")
    assert run("value", 4, 4, "--number", "z_2", "--any-skeleton").out.startswith("z_2A(4,4) = 11\n")
    assert run("value", 4, 4, "--number", "z_RL", "--any-skeleton", "--format", "json").json["number"] is None


def test_bad_requests(tmp_path):
    assert run("value", 4, 4, "--number", "z_2A", "--rules", "weak").status == 2
    assert run("value", 4, 4, "--number", "z_2A", "--engine", "clingo", "--state", tmp_path / "s").status == 2
    assert run("value", 4, 4, "--number", "z_A", "--certificate", tmp_path / "c").status == 2
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(InputError, match="limited"):
        pyzrl.count(4, 4, total=11, number="z_2A")


def test_a_state_file_is_tied_to_the_skeletons(tmp_path):
    asked = ["value", 5, 4, "--jobs", 1, "--state", tmp_path / "s"]
    first, again = run(*asked, "--any-skeleton"), run(*asked, "--any-skeleton")
    assert first.status == 0 and first.out == again.out
    assert "another problem" in run(*asked).err


def test_the_tables_keep_their_order():
    """Each set accepts what the one before does, and limited grids are among the C4-free ones."""
    tables = [pyzrl.table(rules=rules, any_skeleton=True) for rules in ("rw3", "rw3plus", "signed")]
    tables.append(pyzrl.table(number="z_2A"))
    for earlier, later in [*combinations(tables, 2), (pyzrl.table(number="z_2"), tables[-1])]:
        by_shape = {(entry.rows, entry.columns): entry for entry in later}
        for entry in earlier:
            other = by_shape[entry.rows, entry.columns]
            assert entry.lower <= other.lower <= other.upper and entry.upper <= other.upper


@pytest.mark.slow
def test_a_stored_entry_is_proved_again_and_a_false_one_is_not():
    entries = {(entry.rows, entry.columns): entry for entry in pyzrl.table(number="z_2A")}
    assert [entries[shape].upper for shape in [(4, 4), (5, 4), (6, 4), (6, 5)]] == [11, 13, 16, 21]
    entry = entries[6, 5]
    assert holds(entry, "signed") and upper_bound_holds(entry)
    assert not holds(entry, "rw3plus")
    false = entries[4, 4]._replace(lower=10, upper=10, witness=pyzrl.search(4, 4, total=10), certificate={"bytes": 1})
    assert upper_bound_holds(false) is False


@pytest.mark.parametrize("record", stored_records("C4-free"), ids=lambda x: f"{x['rules']}-{x['rows']}x{x['columns']}")
def test_a_stored_witness_is_accepted(record):
    grid = pyzrl.Grid(map(str.split, record["witness"]))
    assert (grid.rows, grid.columns, grid.total, grid.c4()) == (
        record["rows"],
        record["columns"],
        record["lower"],
        None,
    )
    assert pyzrl.check(grid, rules=record["accepted_by"]).admissible
