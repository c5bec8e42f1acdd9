"""The sentences of the README and the manual that sum up the table are held to it."""

import pytest
from support import ROOT, run

import pyzrl
from pyzrl.model.bounds import cell_bound

README, RESULTS = ((ROOT / name).read_text() for name in ("README.md", "docs/reference/results.md"))


def test_where_the_value_is_the_cell_bound():
    assert "For 8 <= n <= 15 and m >= n, the value is floor((mn + z(m,n)) / 2)" in README
    table = {(entry.rows, entry.columns): entry for entry in pyzrl.table()}
    for n in range(8, 16):
        for m in range(n, n * (n - 1) // 2 + 2):
            found = table.get((m, n)) or pyzrl.value(m, n)
            assert found.lower == found.upper == cell_bound(m, n)
    assert table[8, 7].upper < cell_bound(7, 8)  # 7 x 8 is why m >= n is needed


def test_which_upper_bounds_have_no_certificate():
    assert "| z_RL(14,4) <= 37 | **Only searched" in README and "| z_RL(m,3) <= 2m for m > 30 | **Cited" in README
    below = [entry for entry in pyzrl.table() if entry.upper < entry.cell_bound]
    assert [(entry.rows, entry.columns) for entry in below if not entry.certificate] == [(14, 4)]
    assert {entry.rows for entry in below if entry.columns == 3} == set(range(3, 31))
    assert "outside fact" in run("value", 31, 3).out


def test_all_else_is_certified_but_for_the_cited_values_of_z():
    table = pyzrl.table()
    cited = [entry for entry in table if entry.z_source]
    least = min(entry.columns for entry in cited)
    assert f"z(m,n), in {len(cited)} of the stored shapes, all with n >= {least} | **Cited" in README
    assert {entry.lower_bound.reason.basis for entry in table} == {"certified"}
    others = [entry for entry in table if not entry.z_source and entry.upper_bound.reason.basis != "certified"]
    assert [(entry.rows, entry.columns, entry.upper) for entry in others] == [(14, 4, 37)]


def test_which_upper_bounds_hold_under_signed():
    assert "except at 14x4 and 11x5, where z_SL is open" in RESULTS
    stored = pyzrl.table(number="z_SL") + pyzrl.table(number="z_2")
    certified = {(entry.rows, entry.columns, entry.upper) for entry in stored if entry.certificate}
    below = [(entry.rows, entry.columns, entry.upper) for entry in pyzrl.table() if entry.upper < entry.cell_bound]
    assert [bound[:2] for bound in below if bound not in certified] == [(14, 4), (11, 5)]


@pytest.mark.parametrize("command", ["value", "search"])
@pytest.mark.parametrize(("rows", "bounded"), [("** *. .*", "z_2(3,2) >= 4"), ("** *. ..", "z_2A(3,2) >= ")])
def test_a_question_about_z_2_is_answered_about_z_2(command, rows, bounded, tmp_path):
    (tmp_path / "s").write_text("\n".join(map(" ".join, rows.split())))
    said = run(command, "--skeleton", tmp_path / "s", "--number", "z_2").out
    assert bounded in said and "z_SL" not in said
