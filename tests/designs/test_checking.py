"""The design's checker on the stored certificate, on changed ones, and on bad input."""

import ast
import copy
import gzip
import json
import random
import shutil
import subprocess
from collections import Counter
from itertools import product

import pytest
from designs_support import header, part, stored_steps
from support import lone_checker, run

from pyzrl.catalogue.design import DESIGN_FILE, stored_design
from pyzrl.checkers import main as checker
from pyzrl.checkers.designs import read_design
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.checkers.windows import EARLY, LATE, are_distinct
from pyzrl.designs.splitting import design_lines
from pyzrl.proofs import certifying
from pyzrl.runtime import progress
from pyzrl.runtime.clock import Clock


@pytest.fixture
def thirteen(tmp_path):
    """The certificate for n = 13, 17, 21, ..., which is the shortest."""
    path = tmp_path / "thirteen.jsonl.gz"
    path.write_bytes(gzip.compress("\n".join([header(part(13)), *stored_steps(13)]).encode()))
    return path


@pytest.mark.slow
def test_the_stored_certificate():
    proved = run("verify", DESIGN_FILE, "--format", "json").json
    assert (proved["valid"], proved["kind"], proved["rules"], proved["outside_facts"]) == (True, "design", "rw3", [])
    assert proved["statement"].startswith("For every n >= 12 and every m >= C(n,2), ")
    assert proved["statement"].endswith("z_RL(m,n) = z_2(m,n) = floor((m(n + 1) + C(n,2))/2).")


@pytest.mark.slow
def test_the_prover_writes_the_stored_splits():
    assert list(design_lines(part(13), Clock(None)))[1:] == stored_steps(13)


@pytest.mark.slow
def test_one_layout_proves_only_its_own_n(thirteen):
    ran = run("verify", thirteen)
    assert ran.status == 0 and "For every n = 13, 17, 21, ... and every m" in ran.out
    assert ran.out.startswith("Valid: 723 steps") and "Outside facts: none." in ran.out


@pytest.mark.slow
def test_the_order_of_keys_does_not_count():
    def turned(line):
        return json.dumps(json.loads(line, object_pairs_hook=lambda pairs: dict(reversed(pairs))))

    assert checker.verify(map(turned, [header(part(13)), *stored_steps(13)]))["steps"] == 723


def test_progress_follows_the_lines(thirteen, monkeypatch):
    def replay(lines, _):
        shares.extend(progress.running[-1].done() / progress.running[-1].total for _ in lines)

    shares = []
    monkeypatch.setattr(certifying, "replay", replay)
    certifying.replay_file(thirteen, 1)
    assert shares == sorted(set(shares)) and shares[0] < 0.1 and shares[-1] == 1


@pytest.mark.slow
@pytest.mark.parametrize("python", ["python3.9", "python3"])
def test_the_lone_checker(python, thirteen, tmp_path):
    if not shutil.which(python) or subprocess.run([python, "-V"], capture_output=True).returncode:
        pytest.skip(f"{python} is absent")
    done = subprocess.run([python, "-I", "-S", lone_checker(tmp_path), thirteen], capture_output=True, text=True)
    assert done.returncode == 0 and "n = 13, 17, 21, ..." in done.stdout


def test_no_two_parts_of_the_lone_checker_define_one_name():
    names = Counter()
    for node in ast.parse(run("verify", "--checker").out, feature_version=(3, 9)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names[node.name] += 1
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            stored = (x for x in ast.walk(node) if isinstance(x, ast.Name) and isinstance(x.ctx, ast.Store))
            names.update(x.id for x in stored)
    assert "verify_design" in names and [name for name in names if names[name] > 1] == []


def test_sites_that_are_called_distinct_are_so_in_every_word():
    offsets = range(-9, 10)
    for length, a, b in product(range(9, 24), offsets, offsets):
        if a < b and (are_distinct(EARLY + a, EARLY + b) or are_distinct(LATE + a, LATE + b)):
            assert (b - a) % length != 0
        if are_distinct(EARLY + a, LATE + b):
            assert all((d + b - a) % length != 0 for d in range(1, length // 2 + 1))


def first_with(steps, wanted):
    return next(step for step in steps if wanted(step))


def turn_round(steps):
    splits = steps[0]["splits"]
    splits[0] = {"before early": "after early", "after early": "before early"}[splits[0]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda steps: steps.clear(), "line 1, the end: expected the splits for the cells"),
        (lambda steps: steps.pop(3), "line 5: expected the splits"),
        (lambda steps: steps.insert(3, steps[2]), "line 5: expected the splits"),
        (lambda steps: steps.insert(0, steps.pop(1)), "line 2: expected the splits"),
        (lambda steps: steps[0].update(n=17), "line 2: expected the splits"),
        (lambda steps: steps[0].pop("splits"), "line 2: the splits are missing"),
        (lambda steps: steps[0].update(splits="after early"), "line 2: the splits are missing"),
        (lambda steps: steps[0]["splits"].clear(), "line 2: no ground is reached"),
        (lambda steps: steps[0].update(splits=[None]), "line 2: no ground is reached"),
        (lambda steps: first_with(steps, lambda x: len(x["splits"]) > 1)["splits"].pop(), "no ground is reached"),
        (turn_round, "line 2: no ground is reached"),
        (lambda steps: steps[0].update(splits=[["after early"]]), "line 2: there is no split"),
        (lambda steps: steps[0].update(splits=["after late"]), "line 2: two edges of one block have no later"),
        (lambda steps: steps[0]["splits"].append("after early"), "line 2: the pair is settled, but the splits go on"),
        pytest.param(lambda steps: steps.pop(), "the end: expected the splits", marks=pytest.mark.slow),
        pytest.param(lambda steps: steps.append(steps[0]), "line 725: the proof is complete", marks=pytest.mark.slow),
    ],
)
def test_changed_splits_are_invalid(change, message):
    steps = list(map(json.loads, stored_steps(13)))
    change(steps)
    with pytest.raises(Invalid, match=message):
        checker.verify([header(part(13)), *map(json.dumps, steps)])


def test_useless_splits_come_to_an_end():
    steps = list(map(json.loads, stored_steps(13)))
    turn_round(steps)
    steps[0]["splits"] *= 1000
    with pytest.raises(Unreadable, match="line 2: too large: the limit is 8 splits in a row"):
        checker.verify([header(part(13)), *map(json.dumps, steps)])


def changed(design, path, value):
    design = inner = copy.deepcopy(design)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return design


LAYOUT = ("layouts", 0)
STAGE = (*LAYOUT, "stages", 2)


@pytest.mark.parametrize(
    ("path", "value", "error", "message"),
    [
        (("layouts",), [], Invalid, "from 1 to 4 layouts"),
        (("layouts",), part(13)["layouts"] * 2, Invalid, "two layouts are for the same n"),
        (("patterns", "L", 0), ["1", "*"], Invalid, "the rows of the pattern 'L' differ"),
        (("patterns", "L", 0, 0), 1, Invalid, "the pattern 'L' has an entry that is not text"),
        (("patterns", "L", 0, 0), "x", Invalid, "'x' does not stand exactly twice in the pattern 'L'"),
        (("patterns", "L", 0, 0), "idle 1 0", Invalid, "the pattern 'L': a bad grid entry"),
        (("patterns", "L", 0, 3), "v", Invalid, "column 4 of the pattern 'L' must have one port"),
        (("patterns", "U1"), [["v"]], Invalid, "the pattern 'U1' is a single column"),
        (("patterns", "U10"), [["*"]] * 3, Invalid, "layout 1: stage 3: a single column is idle for an odd number"),
        ((*LAYOUT, "fours"), True, Invalid, "layout 1: the number of fours"),
        ((*LAYOUT, "fours"), 2, Invalid, r"layout 1: stage 3: a stage for group has no slot 'a\+2'"),
        ((*LAYOUT, "others"), ["single"] * 2, Invalid, "layout 1: a layout has the group single twice"),
        ((*LAYOUT, "stages"), [], Invalid, "layout 1: the last stage"),
        ((*STAGE, "for"), "once", Invalid, "n = 13: a stage for once cannot hold"),
        ((*STAGE, "patterns", "b"), "L", Invalid, "stage 3: a stage for group has no slot 'b'"),
        ((*STAGE, "patterns", "a"), "U1", Invalid, "stage 3: the pattern 'U1' does not have 4 column"),
        ((*STAGE, "patterns", "a"), "X", Invalid, "stage 3: there is no pattern 'X'"),
        ((*STAGE, "longer"), [[]] * 4, Invalid, "stage 3: a stage has longer blocks for a group that need not"),
        ((*STAGE, "longer"), [[{"a": "Q1"}] * 50], Unreadable, "stage 3: too large"),
        ((*LAYOUT, "fours"), 10**30, Unreadable, "layout 1: too large"),
        (("patterns", "U1"), [["*"]] * 41, Unreadable, "the pattern 'U1' is too large"),
        (("patterns", "L", 0, 0), "x" * 31, Unreadable, "the pattern 'L' has too long a name"),
        (("patterns",), {str(k): [["*"]] for k in range(201)}, Unreadable, "200 patterns"),
        ((*LAYOUT, "stages", slice(0, 0)), part(13)["layouts"][0]["stages"][2:3] * 30, Unreadable, "200 views"),
        ((*LAYOUT, "stages", slice(0, 0)), part(13)["layouts"][0]["stages"][2:3] * 13, Unreadable, "pairs of edges"),
    ],
)
def test_a_malformed_design_is_refused_with_place_and_cause(path, value, error, message):
    with pytest.raises(error, match=f"^line 1: .*{message}"):
        checker.verify([header(changed(part(13), path, value))])


def paths_in(item, path=()):
    keys = item if isinstance(item, dict) else range(len(item)) if isinstance(item, list) else []
    for key in keys:
        yield (*path, key)
        if len(path) < 2 or path[0] == "layouts" or key == 0:
            yield from paths_in(item[key], (*path, key))


@pytest.mark.parametrize("n", [12, pytest.param(15, marks=pytest.mark.slow)])
def test_junk_anywhere_in_a_design_is_refused(n):
    rng, design = random.Random(n), part(n)
    junk = [None, True, -1, 2.5, "", "a b", [[1]], [None], {"": {}}, {"a": []}]
    for path in paths_in(design):
        for value in rng.sample(junk, 3):
            with pytest.raises((Invalid, Unreadable)):
                read_design(changed(design, path, value))


def test_the_header_must_name_rw3():
    line = json.loads(header(stored_design())) | {"rules": "signed"}
    with pytest.raises(Invalid, match="under rw3"):
        checker.verify([json.dumps(line)])
