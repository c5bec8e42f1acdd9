"""Certificates of z_2A and its kin: true ones replay, forged ones do not, and an older checker refuses both."""

import copy
import json
import subprocess
import sys

import pytest
from support import DATA, grid_of, lone_checker, problem_of, run

import pyzrl
from pyzrl.checkers.main import verify
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.certifying import write_value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement

RUNNER = Runner(Clock(None), 1, None, None)
OLD_CHECKER = DATA / "release-2baaf9d" / "three" / "checker.py"


def lines_of(path):
    return list(map(json.loads, path.read_text().splitlines()))


def replay(lines):
    return verify(json.dumps(line, separators=(",", ":")) for line in lines)


def having(lines, key):
    return [line for line in lines if key in line]


@pytest.fixture(scope="module")
def four_by_four(tmp_path_factory):
    path = tmp_path_factory.mktemp("z_2A") / "c"
    pyzrl.value(4, 4, number="z_2A", from_scratch=True, jobs=1, certificate=path)
    return path


@pytest.mark.slow
def test_four_by_four_is_eleven_for_a_referee(four_by_four, tmp_path):
    done = subprocess.run([sys.executable, "-I", lone_checker(tmp_path), four_by_four], capture_output=True, text=True)
    assert done.returncode == 0 and "z_2A(4,4) = 11." in done.stdout and "Outside facts: none." in done.stdout


@pytest.mark.slow
def test_the_last_releases_checker_refuses_it(four_by_four):
    done = subprocess.run([sys.executable, "-I", OLD_CHECKER, four_by_four], capture_output=True, text=True)
    assert done.returncode == 2 and done.stdout == "" and "not a pyzrl certificate" in done.stderr


@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
@pytest.mark.parametrize(("m", "n"), [(3, 4), (5, 4), (4, 2), (3, 1), (2, 2)])
@pytest.mark.slow
def test_other_rules_name_no_number(m, n, rules, tmp_path):
    found = pyzrl.value(m, n, rules=rules, any_skeleton=True, jobs=1, certificate=tmp_path / "c")
    proved = run("verify", tmp_path / "c", "--format", "json").json
    assert (proved["lower"], proved["upper"], proved["outside_facts"]) == (found.lower, found.lower, [])
    assert proved["statement"].startswith("(largest total of a C4-free") and found.uncertified is None


def test_at_the_cell_bound_nothing_is_left_to_exclude(tmp_path):
    found = pyzrl.value(5, 13, number="z_2A", certificate=tmp_path / "c")
    assert found.certificate.statement.startswith("z_2A(5,13) = 44.") and found.uncertified is None


def test_a_familys_certificate_leaves_a_step_that_is_named(tmp_path):
    found = pyzrl.value(10**6, 5, number="z_2A", certificate=tmp_path / "c")
    assert (found.number, found.lower, found.upper) == ("z_2A", 3 * 10**6 + 5, 3 * 10**6 + 5)
    assert found.certificate.kind == "family" and "speaks of limited grids" in found.uncertified


def drop_the_last_skeleton(lines):
    del lines[max(k for k, line in enumerate(lines) if "symmetries" in line) :]


def drop_it_from_the_list_too(lines):
    drop_the_last_skeleton(lines)
    having(lines, "classes")[-1]["classes"].pop()


def drop_its_moves_too(lines):
    drop_it_from_the_list_too(lines)
    last = having(lines, "classes")[-1]
    last["moves"] = [move for move in last["moves"] if move[0] < len(last["classes"])]


def send_its_moves_to_another(lines):
    drop_it_from_the_list_too(lines)
    last = having(lines, "classes")[-1]
    last["moves"] = [[min(k, len(last["classes"]) - 1), columns] for k, columns in last["moves"]]


def raise_the_value(lines):
    lines[0]["claim"] |= {"lower": 12, "upper": 12}


def lower_the_upper_bound(lines):
    lines[0]["claim"]["upper"] = 10


def name_z_2(lines):
    lines[0]["number"] = "z_2"


def name_z_a(lines):
    lines[0]["number"] = "z_A"


def name_no_number(lines):
    del lines[0]["number"]


def pass_it_for_a_limited_value(lines):
    lines[0] |= {"format": "pyzrl-value", "number": "z_2"}


def change_the_shape(lines):
    lines[0]["claim"]["rows"] = 5


def a_part(lines):
    return having(lines, "part")[-1]


def a_placement(lines):
    return next(placement for line in having(lines, "placed") for placement in line["placed"])


def drop_a_part(lines):
    lines.remove(a_part(lines))


def drop_an_edge_of_a_part(lines):
    row = next(row for row in a_part(lines)["grid"] if "*" in row)
    row[row.index("*")] = "."


def spoil_the_sum_of_a_part(lines):
    a_part(lines)["squares"][0]["weight"] = "7"


def give_two_parts_one_number(lines):
    lines.insert(lines.index(a_part(lines)), a_part(lines))


def put_two_rows_in_one_place(lines):
    a_placement(lines)["rows"][0] = a_placement(lines)["rows"][1]


def place_a_row_outside(lines):
    a_placement(lines)["rows"][0] -= 4


def place_a_part_without_its_last_row(lines):
    a_placement(lines)["rows"].pop()


def take_the_part_for_its_transpose(lines):
    a_placement(lines)["transposed"] ^= True


def say_version_1(lines):
    lines[0]["version"] = 1


def go_on(lines):
    lines.append(lines[-1])


@pytest.mark.parametrize(
    "forge",
    [
        drop_the_last_skeleton,
        drop_it_from_the_list_too,
        drop_its_moves_too,
        send_its_moves_to_another,
        raise_the_value,
        lower_the_upper_bound,
        name_z_2,
        name_z_a,
        name_no_number,
        pass_it_for_a_limited_value,
        change_the_shape,
        drop_a_part,
        drop_an_edge_of_a_part,
        spoil_the_sum_of_a_part,
        give_two_parts_one_number,
        put_two_rows_in_one_place,
        place_a_row_outside,
        place_a_part_without_its_last_row,
        take_the_part_for_its_transpose,
        say_version_1,
        go_on,
    ],
)
@pytest.mark.slow
def test_a_forgery_is_refused(four_by_four, forge):
    lines = lines_of(four_by_four)
    forged = copy.deepcopy(lines)
    forge(forged)
    assert forged != lines
    with pytest.raises((Invalid, Unreadable)):
        replay(forged)


@pytest.mark.slow
def test_a_proof_for_limited_grids_does_not_pass_for_any_skeleton(tmp_path):
    """z_2(4,4) = 10, and it would be false to say so of z_2A."""
    pyzrl.value(4, 4, number="z_2", jobs=1, certificate=tmp_path / "c")
    lines = lines_of(tmp_path / "c")
    assert replay(lines)["upper"] == 10
    lines[0] |= {"format": "pyzrl-any-skeleton", "number": "z_2A"}
    with pytest.raises(Invalid):
        replay(lines)


@pytest.mark.slow
def test_a_search_that_stops_a_layer_too_soon_is_caught(monkeypatch, tmp_path):
    """With nine one-edges there is no 4x4 grid with the total 11; with eight there is."""
    for module in ("spaces.c4_free", "upper_bounds.certifying"):
        monkeypatch.setattr(f"pyzrl.discovery.{module}.fewest_one_edges", lambda cells, total: 9)
    problem = problem_of(4, 4, "signed", any_skeleton=True)
    with pytest.raises(Disagreement, match="the checker rejects"):
        write_value(problem, pyzrl.search(4, 4, total=10), 10, RUNNER, tmp_path / "c")
    assert not (tmp_path / "c").exists()


SIX_BY_FIVE = grid_of("1 * 2 2 * / 3 4 . * * / * * * 5 6 / 1 5 * 3 * / * 7 8 * 8 / 6 7 * * 4")


def test_a_grid_that_is_not_limited_bounds_z_2a(tmp_path):
    assert "z_2A(6,5) >= 21; the cell bound is 22." in pyzrl.check(SIX_BY_FIVE, rules="signed").conclusion
    proved = pyzrl.certify(SIX_BY_FIVE, tmp_path / "c", rules="signed")
    assert proved.statement.endswith("so z_2A(6,5) >= 21.") and proved.outside_facts == []


def test_a_grid_that_is_not_limited_can_meet_the_cell_bound(tmp_path):
    grid = grid_of("* * / 1 1")
    assert pyzrl.certify(grid, tmp_path / "c").statement.endswith("z_2A(2,2) = 3, the cell bound.")
    assert "z_2A(2,2) = 3: this grid meets the cell bound." in pyzrl.check(grid).conclusion


def test_strong_bounds_z_a_and_weak_nothing():
    grid = grid_of("* * . / * . * / . * .")
    assert "z_A(3,3) >= 5;" in pyzrl.check(grid, rules="strong").conclusion
    assert ">=" not in pyzrl.check(grid, rules="weak").conclusion


@pytest.mark.parametrize("rules", ["strong", "weak", "rw3", "rw3plus", "signed"])
def test_a_c4_bounds_nothing(rules):
    assert pyzrl.check(grid_of("* * / * *"), rules=rules).conclusion.startswith("Nothing follows")


def test_a_family_that_is_not_limited_bounds_z_2a(tmp_path):
    (tmp_path / "f.family").write_text("* .\nX_i X_i\n")
    assert "z_2A(m,2) >= m for all m >= 1." in run("check", tmp_path / "f.family", "--read-as", "family").out
