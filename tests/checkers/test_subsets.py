"""Certificates under a built-in closure less some rules."""

import io
import json
import subprocess
import sys

import pytest
from support import DATA, computed, grid_of, lone_checker, random_grid, slow, subsets_of, with_only

import pyzrl
from pyzrl import engines
from pyzrl.model.criteria import CLOSURE_RULES, full_name
from pyzrl.proofs.certifying import replay

SUBSETS = subsets_of(CLOSURE_RULES)


def lines_of(subject, **options):
    file = io.StringIO()
    pyzrl.certify(subject, file, **options)
    return file.getvalue().splitlines()


def renamed(lines, rules):
    return [json.dumps(json.loads(lines[0]) | {"rules": rules, "version": 1}), *lines[1:]]


SMALL = ["1 2 / 2 1", "* . / . *", "1 1 / * .", "1 * / . 1", "1 1 / 2 2", "1 2 . / 3 1 2 / * 3 *"]


@pytest.mark.parametrize(
    "grid",
    [
        *(slow(grid_of(text)) for text in SMALL),
        *(slow(random_grid(seed, 4)) for seed in range(6)),
        *(slow(computed(name)) for name in ("odd_4x4", "opposed_4x2")),
    ],
)
def test_a_certificate_is_made_under_every_subset_and_proves_nothing_false_under_another(grid):
    verdicts, certificates = {}, {}
    for subset in SUBSETS:
        rules = with_only(subset)
        verdicts[subset] = engines.compute(grid, rules, "clingo").admissible
        for engine in ["clingo", "native"] if engines.runs_natively(rules) else ["clingo"]:
            lines = lines_of(grid, rules="signed", without=rules.without, engine=engine)
            proved = replay(lines)
            assert (proved.valid, proved.admissible, proved.rules) == (True, verdicts[subset], full_name(subset))
            certificates[tuple(lines[1:]), proved.admissible] = lines
    for (_, claim), lines in certificates.items():
        for subset in SUBSETS:
            assert verdicts[subset] == claim or not replay(renamed(lines, full_name(subset))).valid, subset


def test_an_odd_walk_among_few_two_edges_is_not_opposed():
    lines = lines_of(computed("odd_4x4"), rules="signed", without=["odd"])
    assert any("region" in line for line in lines)
    assert replay(lines).admissible is False
    assert not replay(renamed(lines, "signed")).valid


def test_a_region_does_not_hide_an_opposed_walk():
    header, *steps = renamed(lines_of(computed("opposed_4x2")), "signed without odd")
    in_one_region = [json.dumps(json.loads(step) | {"region": 0}) for step in steps]
    assert "do not fit" in replay([header, *in_one_region]).error


def test_a_step_by_a_rule_that_is_off_is_refused():
    lines = lines_of(grid_of("* . / . *"))
    assert "'hole' is not a rule" in replay(renamed(lines, "rw3plus without hole")).error
    for name in ("rw3 without odd", "rw3 without hole, line", "rw3 without ", "rw3 without hole, hole"):
        assert "switched off" in replay(renamed(lines, name)).error


def test_without_saturation_one_unsettled_pair_shows_nothing():
    grid, off = grid_of("1 1 / * ."), ["hole", "transfer", "saturation"]
    header = json.loads(lines_of(grid, without=off)[0])
    assert header["claim"]["admissible"]
    header["claim"]["admissible"] = False
    assert "neither" in replay([json.dumps(header), '{"rule":"unsettled","cells":[[1,2],[2,1]]}']).error


@pytest.mark.slow
@pytest.mark.parametrize("subject", ["m12", "kt", grid_of("* . / . *")], ids=["yes", "family", "no"])
def test_only_a_checker_that_knows_subsets_takes_one(subject, tmp_path):
    path = tmp_path / "proof.jsonl"
    pyzrl.certify(subject, path, without=["hole"])

    def status(checker):
        return subprocess.run([sys.executable, checker, path], capture_output=True, check=False).returncode

    assert status(lone_checker(tmp_path)) == 0
    assert {status(checker) for checker in DATA.glob("release-*/**/checker.py")} == {2}
