"""The audit passes the paper, and names any row that is spoilt."""

import random
import re
from pathlib import Path

import pytest
from support import SHARED, needs_shared, run

import pyzrl
from pyzrl.paper.cases import CASES, template

TABLES = (Path(pyzrl.__file__).parent / "data/tables.tsv").read_text().splitlines()[1:]


def audit_of(lines, tmp_path, *rows):
    (tmp_path / "t.tsv").write_text("\n".join(lines))
    return run("audit", *(rows or [12]), "--tables", tmp_path / "t.tsv")


def edited(name, field, value):
    rows = [line.split("\t") for line in TABLES]
    return ["\t".join([*row[:field], value, *row[field + 1 :]] if row[1] == name else row) for row in rows]


@needs_shared
def test_the_shipped_tables_are_the_papers():
    assert (SHARED / "paper/tables.tsv").read_text().splitlines() == TABLES and len(TABLES) == 448


def test_the_paper_passes():
    ran = run("audit")
    assert ran.status == 0 and "checked only at m = 12, 13, 14, 15, 20" in " ".join(ran.out.split())
    assert re.findall(r"\d+(?: \+ \d+)+|231", ran.out) == [
        "115 + 56", "210 + 147 + 61", "231", "57 + 29", "57 + 29", "114 + 58", "114 + 58",
    ]  # fmt: skip
    assert run("audit", 12, "--format", "json").json["runs"] == [{"m": 12, "proof_order": 839, "full_closure": 839}]


@pytest.mark.parametrize(
    ("case", "i", "t"), [(0, 2, 3), (0, 4, 9), (1, 2, 2), (1, 6, 6), (2, 0, 2), (2, 0, 7), (3, 0, 1)]
)
def test_each_template_is_part_of_the_family(case, i, t):
    grid, case = pyzrl.read_grid(f"m{12 + t}"), CASES[case]
    for name, labels in template(case).items():
        r = 11 + case.rows[name].at(i, t) if name in case.rows else 12 + t if name == "w" else int(name)
        labels = [re.sub(r"_([it].*)", lambda k: f"_{eval(k[1], {'i': i, 't': t})}", x) for x in labels]
        assert ["*" if x[0] in "aUW" else x for x in labels] == list(grid.entries[r - 1])


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_a_wrong_or_missing_row_is_named(seed, tmp_path):
    rng = random.Random(seed)
    line = rng.choice([line for line in TABLES[1:] if ";" in line])
    _, name, _, path, _, _ = line.split("\t")
    wrong = rng.choice(
        [
            edited(name, 3, path[:-1] + str(int(path[-1]) % 5 + 1)),
            edited(name, 3, " ".join(path.split()[:-1]) or "-"),
            edited(name, 4, "a_1_1 a_10_5"),
            edited(name, 2, "a_1_1 a_1_2"),
            [other for other in TABLES if other != line],
        ]
    )
    ran = audit_of(wrong, tmp_path)
    assert ran.status == 1 and re.search(rf"\b{name}\b", ran.out)


@pytest.mark.parametrize(
    ("name", "path", "terminal", "ground"),
    [
        ("R19", "3,6;3,5", "b_19 b_19", "I"),
        ("B1", "-", "b_1 b_3", "B"),
        ("M1", "1,5;1,5 1,5;1,5", "a_1_1 b_1", "B"),
        ("I1", "-", "P_i a_10_4", "E"),
        ("O4", "-", "P_0 a_2_3", "E"),
        ("F1", "-", "P_0 a_10_4", "E"),
        ("T1", "-", "P_t a_10_4", "H"),
        ("T5", "3,z;2,4", "Q_t b_13", "C"),
    ],
)
@pytest.mark.slow
def test_a_circular_or_unfounded_row_is_named(name, path, terminal, ground, tmp_path):
    rows = [line.split("\t") for line in TABLES]
    lines = ["\t".join([*row[:3], path, terminal, ground] if row[1] == name else row) for row in rows]
    ran = audit_of(lines, tmp_path)
    assert ran.status == 1 and f"row {name}:" in ran.out


@pytest.mark.parametrize(("name", "m"), [("R16", 12), ("B3", 12), ("O5", 13), ("F5", 14), ("T5", 14), ("I5", 16)])
@pytest.mark.slow
def test_proof_order_follows_the_tables_and_does_not_search(name, m, tmp_path):
    assert f"m = {m}, proof order: row {name}:" in audit_of(edited(name, 3, "-"), tmp_path, m).out


def test_a_malformed_table_is_bad_input(tmp_path):
    ran = audit_of(edited("B2", 3, "3,4"), tmp_path)
    assert ran.status == 2 and "line 12: row B2" in ran.err
