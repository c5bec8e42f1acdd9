"""Only an invalid certificate gives the status 1, and a short file cannot ask for a long computation."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import BrokenExecutor, Executor, Future
from pathlib import Path

import pytest
from support import BIN, DATA, lone_checker

from pyzrl.checkers import all_members, main, reading, reducible
from pyzrl.checkers.reading import Invalid, Unreadable

RELEASED = DATA / "release-2baaf9d"
VALUE = RELEASED / "value.jsonl"


def python(version):
    for path in [*Path.home().glob(f".pyenv/versions/{version}.*/bin/python"), shutil.which(f"python{version}")]:
        if path and subprocess.run([path, "-c", ""], capture_output=True).returncode == 0:
            return path
    pytest.skip(f"no Python {version}")


@pytest.mark.parametrize(
    "name", ["admissible.jsonl", "refuted.jsonl", "reducible.jsonl", "value-z2.jsonl.gz", "three/family-4.jsonl"]
)
def test_on_python_3_9(name, tmp_path):
    done = subprocess.run([python("3.9"), "-I", lone_checker(tmp_path), RELEASED / name], capture_output=True)
    assert done.returncode == 0 and b"Valid" in done.stdout


def test_an_older_python_says_so(tmp_path):
    done = subprocess.run([python("3.8"), "-I", lone_checker(tmp_path), VALUE], capture_output=True)
    assert done.returncode == 2 and b"3.9" in done.stderr


class NoProcesses(Executor):
    def submit(self, *_):
        raise BlockingIOError


class DeadProcesses(Executor):
    def submit(self, *_):
        future = Future()
        future.set_exception(BrokenExecutor())
        return future


@pytest.mark.parametrize("helpers", [NoProcesses, DeadProcesses])
def test_the_work_of_a_failed_helper_is_still_done(helpers, monkeypatch):
    monkeypatch.setattr(reading, "SHORT_LINE", 0)
    lines = VALUE.read_text().splitlines()
    assert main.verify(lines, helpers())["upper"] == 10
    k = next(k for k, line in enumerate(lines) if line.startswith('{"proof":'))
    lines[k] = '{"proof":[[],[]],"reasons":[]}'
    with pytest.raises(Invalid, match=f"line {k + 1}: a case is missing"):
        main.verify(lines, helpers())


def test_no_pool_and_a_fault_of_the_checker(monkeypatch):
    def fail(*_):
        raise NotImplementedError

    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", fail)
    assert main.main([str(VALUE)]) == 0
    monkeypatch.setattr(main, "verify", fail)
    assert main.main([str(VALUE)]) == 2


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")
@pytest.mark.parametrize("redirection", [">/dev/full", ">/dev/full 2>&1", ">&-", ">&- 2>&-"])
def test_output_that_cannot_be_written(redirection, tmp_path):
    for command in ([sys.executable, lone_checker(tmp_path)], [BIN / "pyzrl", "verify"]):
        done = subprocess.run(["sh", "-c", f'"$@" {redirection}', "sh", *command, VALUE], capture_output=True)
        assert done.returncode == 2 and b"Traceback" not in done.stderr


def one_square(terms, **more):
    header = {"format": "pyzrl-reducible", "version": 1, "claim": {"irreducible": False, "total": 2}}
    proof = {"edges": [[1, 1], [1, 2]], "squares": [{"weight": "1", "terms": terms}], **more}
    return [json.dumps(header | {"grid": [["*", "*"]]}), json.dumps(proof)]


def test_like_terms_are_collected():
    with pytest.raises(Invalid, match="do not add up"):
        main.verify(one_square([[[1, 1], "1", 0]] * 5000))


def test_too_many_products_are_refused():
    with pytest.raises(Unreadable, match="too large"):
        main.verify(one_square([[[1, 1], "1", k] for k in range(5000)], centre=["1"] * 5000))


def test_numbers_that_grow_are_refused():
    terms = [[[1, 1], f"1/{10**199 + k}", 0] for k in range(reducible.MOST_TERMS)]
    with pytest.raises(Unreadable, match="too large"):
        main.verify(one_square(terms))


def test_members_that_are_all_holes_are_counted(monkeypatch):
    monkeypatch.setattr(all_members, "FREE_CELLS", 0)
    header = {"format": "pyzrl-family", "version": 1, "rules": "rw3", "claim": {"admissible": True, "from": 0}}
    header |= {"family": {"before": [["."] * 50], "block": [["."] * 50], "after": []}}
    header |= {"depth": 100, "period": 100, "first": 100, "inductions": []}
    lines = [header, *(line for t in range(100) for line in ({"member": t}, {"end": True}))]
    with pytest.raises(Unreadable, match="nearly all are holes"):
        main.verify(map(json.dumps, lines))


def test_a_list_of_skeletons_cannot_be_padded():
    lines = [json.loads(line) for line in VALUE.read_text().splitlines()]
    classes = next(line["classes"] for line in lines if "classes" in line)
    classes += classes[:1] * 1000
    with pytest.raises(Invalid, match="given by no move"):
        main.verify(map(json.dumps, lines))
