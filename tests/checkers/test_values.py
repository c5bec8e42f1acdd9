"""Certificates of a value: true ones replay, and neither a mutation nor a lying search gets through."""

import copy
import gzip
import json
import random
import subprocess
import sys

import pytest
from support import lone_checker, problem_of, run

import pyzrl
from pyzrl.checkers.main import verify
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.discovery.counting.plan import native_chunks
from pyzrl.discovery.exclusion import plan
from pyzrl.discovery.exclusion.search import FOUND, OVERFLOW
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds import recertifying
from pyzrl.discovery.upper_bounds.certifying import write_value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement

pytestmark = pytest.mark.slow

RUNNER = Runner(Clock(None), 1, None, None)


def lines_of(path):
    return list(map(json.loads, path.read_text().splitlines()))


def replay(lines):
    return verify(json.dumps(line, separators=(",", ":")) for line in lines)


def having(lines, key):
    return [line for line in lines if key in line]


@pytest.fixture(scope="module")
def five_by_four(tmp_path_factory):
    path = tmp_path_factory.mktemp("value") / "c"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan, "_GRAIN", 1)  # so that even this small proof has every kind of line
        patch.setattr(plan, "_SYMMETRIC_GRAIN", 1)
        pyzrl.value(5, 4, certificate=path)
    return lines_of(path)


@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
@pytest.mark.parametrize(("m", "n"), [(4, 4), (4, 5), (7, 3), (5, 5), (6, 5), (3, 1)])
def test_both_bounds_are_proved_with_no_outside_fact(m, n, rules, tmp_path):
    found = pyzrl.value(m, n, rules=rules, certificate=tmp_path / "c")
    proved = run("verify", tmp_path / "c", "--format", "json").json
    assert (proved["lower"], proved["upper"], proved["outside_facts"]) == (found.lower, found.upper, [])


def test_a_stored_family_gives_its_members_certificate_or_its_own(tmp_path):
    pyzrl.value(5, 40, certificate=tmp_path / "c")
    assert pyzrl.verify(tmp_path / "c").statement.startswith("z_RL(5,40) = 125.")
    assert "whole family" in run("value", 10**9, 5, "--certificate", tmp_path / "c").err
    assert pyzrl.verify(tmp_path / "c").kind == "family"


def test_seven_by_seven_for_a_referee(tmp_path):
    assert run("value", 7, 7, "--certificate", tmp_path / "c.gz").status == 0
    assert gzip.decompress((tmp_path / "c.gz").read_bytes()).startswith(b'{"format":"pyzrl-value"')
    done = subprocess.run([sys.executable, "-I", lone_checker(tmp_path), tmp_path / "c.gz"], capture_output=True)
    assert done.returncode == 0 and b"z_RL(7,7) = 33." in done.stdout


def test_an_interval_is_stated_as_one(tmp_path):
    problem = problem_of(5, 5, "rw3plus")
    proved, _ = write_value(problem, pyzrl.search(5, 5, total=15), 17, RUNNER, tmp_path / "c")
    assert proved.statement.startswith("15 <= z_RL(5,5) <= 17.")


def lower_the_total(lines):
    lines[0]["claim"]["upper"] -= 1


def raise_the_total(lines):
    lines[0]["claim"]["lower"] += 1


def claim_z_2(lines):
    lines[0] |= {"number": "z_2", "rules": "signed"}


def drop_a_branch(lines):
    del lines[lines.index(having(lines, "assume")[0])]


def drop_the_last_skeleton(lines):
    del lines[lines.index(having(lines, "symmetries")[-1]) :]


def drop_a_skeleton_from_the_list_too(lines):
    drop_the_last_skeleton(lines)
    having(lines, "classes")[-1]["classes"].pop()


def drop_a_move(lines):
    having(lines, "moves")[-1]["moves"].pop()


def falsify_a_permutation(lines):
    line = having(lines, "image")[0]
    line["columns"][:2] = line["columns"][1::-1]


def drop_the_cuts(lines):
    for line in having(lines, "proof"):
        line["proof"][1].clear()


def open_a_reason(lines):
    reason = next(reason for line in having(lines, "reasons") for reason in line["reasons"] if len(reason[1]) > 1)
    reason[1].pop()


def misapply_the_reasons(lines):
    first, *_, last = (line for line in having(lines, "reasons") if line["reasons"])
    first["reasons"] = [last["reasons"][0]] * len(first["reasons"])


MUTATIONS = [lower_the_total, raise_the_total, claim_z_2, drop_a_branch, drop_the_last_skeleton, drop_a_move]
MUTATIONS += [drop_a_skeleton_from_the_list_too, falsify_a_permutation, drop_the_cuts, open_a_reason]
MUTATIONS += [misapply_the_reasons, list.pop]


@pytest.mark.parametrize("mutate", MUTATIONS, ids=lambda mutate: mutate.__name__)
def test_a_mutation_is_caught(mutate, five_by_four):
    lines = copy.deepcopy(five_by_four)
    assert replay(lines)["upper"] == 13
    mutate(lines)
    with pytest.raises(Invalid):
        replay(lines)


def test_random_damage_is_refused_cleanly_or_changes_no_claim(five_by_four):
    refused = 0
    for seed in range(400):
        rng, lines = random.Random(seed), copy.deepcopy(five_by_four)
        holder, key = lines, rng.choice([0, *range(lines.index({"end": True}), len(lines))])
        while isinstance(inner := holder[key], list | dict) and inner and rng.random() < 0.85:
            holder, key = inner, rng.choice(list(inner) if isinstance(inner, dict) else range(len(inner)))
        holder[key] = rng.choice([None, True, -1, 0, 1, 2, 27, 10**30, 1.5, "x", [], [[]], {}])
        try:
            proved = replay(lines)
        except (Invalid, Unreadable):
            refused += 1
        else:
            assert proved["lower"] <= 13 <= proved["upper"]
    assert refused > 250


@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
def test_a_search_that_skips_the_witnesses_gives_a_certificate_that_fails(rules, tmp_path, monkeypatch):
    """Each accepted grid that the search reaches is passed over, as if its last two-edge had been refuted."""
    honest, skipped = plan.ExclusionChunk.run, []

    def lying(part, first_only, stop):
        while (tree := part.tree()).exhaust(stop) == FOUND:
            skipped.append(tree.two_edges())
            if not (chosen := [pair for pair in tree.two_edges() if pair not in part.assumed]):
                return plan.Outcome(0, None, plan.packed(b'{"proof":[[],[]],"reasons":[]}\n'))
            part = part._replace(forbidden=(*part.forbidden, chosen[-1]))
        return honest(part, first_only, stop)

    monkeypatch.setattr(plan.ExclusionChunk, "run", lying)
    with pytest.raises(Disagreement, match="the checker rejects"):
        write_value(problem_of(5, 5, rules), pyzrl.search(5, 5, total=16, rules=rules), 16, RUNNER, tmp_path / "c")
    assert skipped and not list(tmp_path.iterdir())


@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
@pytest.mark.parametrize(("m", "n"), [(4, 3), (7, 3), (8, 3), (4, 4), (6, 4), (7, 4), (8, 4), (5, 5), (6, 5)])
def test_the_two_searches_agree_on_each_skeleton_and_total(m, n, rules):
    for skeleton in skeletons(m, n):
        for two_edges in range(1, len(skeleton.free) // 2 + 1):
            parts = [
                x for x in plan.planned([skeleton], rules, two_edges, Clock(None), False) if not isinstance(x, bytes)
            ]
            counting = native_chunks([skeleton], two_edges, rules, Clock(None), True)
            assert bool(RUNNER.run(parts, 0, True).witness) == bool(RUNNER.run(counting, 0, True).witness)


def test_a_part_whose_proof_is_too_long_is_split(tmp_path, monkeypatch):
    pyzrl.value(7, 5, certificate=tmp_path / "whole")
    honest = plan.ExclusionTree.exhaust

    def cramped(tree, stop):
        status = honest(tree, stop)
        return OVERFLOW if tree.nodes > 20 and status != FOUND else status

    monkeypatch.setattr(plan.ExclusionTree, "exhaust", cramped)
    pyzrl.value(7, 5, certificate=tmp_path / "split")
    assert len(lines_of(tmp_path / "split")) > len(lines_of(tmp_path / "whole"))
    assert pyzrl.verify(tmp_path / "split").upper == 24


def test_a_stopped_certificate_goes_on_from_its_parts(tmp_path, monkeypatch):
    honest, done = plan.ExclusionChunk.run, []

    def failing_once(part, first_only, stop):
        done.extend([part.name] * part.transcribe)
        return honest(part, first_only, stop) if len(done) != 4 else 1 / 0

    monkeypatch.setattr(plan.ExclusionChunk, "run", failing_once)
    monkeypatch.setattr(plan, "_GRAIN", 300)
    command = ["value", 7, 5, "--certificate", tmp_path / "c", "--state", tmp_path / "s", "--jobs", 1]
    assert run(*command).status == 4 and not (tmp_path / "c").exists()
    assert run(*command).status == 0 and done.count(done[0]) == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c", "s"] and pyzrl.verify(tmp_path / "c").upper == 24


def test_the_table_says_which_bounds_it_replayed(monkeypatch):
    monkeypatch.setattr(recertifying, "_QUICK", 5000)
    replayed = {(entry.rows, entry.columns): entry.upper_verified for entry in pyzrl.table(rules="rw3", verify=True)}
    assert (replayed[5, 4], replayed[7, 7]) == (True, None)
    entry = next(entry for entry in pyzrl.table() if (entry.rows, entry.columns) == (5, 4))
    assert recertifying.upper_bound_holds(entry._replace(upper=12, witness=pyzrl.search(5, 4, total=12))) is False
