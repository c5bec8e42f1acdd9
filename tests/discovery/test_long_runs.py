"""State files, failures, and a real Dask cluster on loopback."""

import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import ExitStack
from typing import NamedTuple

import psutil
import pytest
from support import BIN, DATA, run

import pyzrl
from pyzrl.discovery.counting.plan import NativeChunk
from pyzrl.discovery.exclusion.plan import ExclusionChunk
from pyzrl.discovery.running.chunks import Outcome
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds import parts
from pyzrl.runtime.clock import Clock

pytestmark = pytest.mark.slow

PROBLEM = ["count", "8", "5", "--total", "27", "--format", "json"]
ACCEPTED = 2436
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
STORED = DATA / "release-a798618/count-8-5-27.state"  # format 1, cut short after five parts


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")


def lines_in(path):
    return len(path.read_bytes().splitlines()) if path.exists() else 0


def test_a_stored_state_is_resumed_and_its_parts_are_not_done_again(tmp_path, monkeypatch):
    state = shutil.copy(STORED, tmp_path / "s")
    assert run(*PROBLEM, "--state", state).json["accepted"] == ACCEPTED
    parts = [json.loads(line)["part"] for line in state.read_text().splitlines()[1:]]
    assert sorted(parts) == list(range(len(parts))) and state.read_text().startswith(STORED.read_text())
    monkeypatch.setattr(NativeChunk, "run", None)
    assert run(*PROBLEM, "--state", state).json["accepted"] == ACCEPTED


def test_a_killed_run_loses_nothing(tmp_path):
    process = subprocess.Popen(
        [BIN / "pyzrl", *PROBLEM, "--jobs", "1", "--state", tmp_path / "s"], stdout=subprocess.DEVNULL
    )
    wait_for(lambda: lines_in(tmp_path / "s") > 2)
    process.kill()
    process.wait()
    assert run(*PROBLEM, "--state", tmp_path / "s").json["accepted"] == ACCEPTED


def test_a_torn_or_repeated_line_is_counted_once(tmp_path):
    lines = STORED.read_text().splitlines(keepends=True)
    (tmp_path / "s").write_text("".join(lines + lines[1:]) + lines[2][:30])
    assert [run(*PROBLEM, "--state", tmp_path / "s").json["accepted"] for _ in range(2)] == [ACCEPTED] * 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"rows": 8', '"rows": 9', "another problem"),
        ('"rw3plus"', '"weak"', "another problem"),
        ('"version": 1', '"version": 99', "unknown"),
        ('"accepted": "', '"accepted": "1', "line 2 is damaged"),
        ("{", "my notes", "not a pyzrl state file"),
    ],
)
def test_a_wrong_state_is_refused_and_left_alone(old, new, message, tmp_path):
    (tmp_path / "s").write_text(text := STORED.read_text().replace(old, new, 1))
    ran = run(*PROBLEM, "--state", tmp_path / "s")
    assert ran.status == 2 and message in ran.err and (tmp_path / "s").read_text() == text


def test_value_resumes(tmp_path, monkeypatch):
    first = pyzrl.value(6, 5, state=tmp_path / "s.gz")
    monkeypatch.setattr(ExclusionChunk, "run", None)
    assert first.excluded and pyzrl.value(6, 5, state=tmp_path / "s.gz") == first


@pytest.mark.parametrize("command", [["count", 5, 4, "--total", 14], ["value", 5, 4, "--from-scratch"]])
def test_a_failed_part_is_not_an_exclusion(command, monkeypatch):
    monkeypatch.setattr(ExclusionChunk, "run", lambda *_: 1 / 0)
    ran = run(*command)
    assert (ran.status, ran.out) == (4, "") and "nothing is claimed" in ran.err


def test_a_search_for_one_grid_stops_at_the_first():
    ran = []

    class Finding(NamedTuple):
        name: str

        def run(self, first_only, stop):
            ran.append(self.name)
            return Outcome(1, pyzrl.Grid([["*"]]))

    assert Runner(Clock(None), 1, None, None).run([Finding(str(k)) for k in range(50)], 1, True).witness
    assert len(ran) < 10


@pytest.mark.parametrize("version", [1, 2])
def test_joined_state_files_are_refused_with_or_without_the_second_header(version, tmp_path):
    texts = []
    for rules in ("rw3plus", "weak"):
        pyzrl.count(6, 4, total=16, rules=rules, state=tmp_path / rules)
        texts.append(
            (tmp_path / rules if version == 2 else STORED.with_name(f"count-6-4-16-{rules}.state")).read_text()
        )
    ours, theirs = texts
    joins = [ours + theirs, ours[:-9] + theirs, ours + theirs.partition("\n")[0], ours + theirs.partition("\n")[2]]
    joins += [ours.partition("\n")[0] + "\n" + theirs.partition("\n")[2]] * (version == 2)
    for text in joins:
        (tmp_path / "s").write_text(text)
        ran = run("count", 6, 4, "--total", 16, "--state", tmp_path / "s")
        assert ran.status == 2 and "joined" in ran.err and "delete" not in ran.err
        assert (tmp_path / "s").read_text() == text


class Dask:
    """Schedulers and workers on loopback. `bare` ones cannot import pyzrl."""

    def __init__(self, folder, cleanup):
        self.folder, self.cleanup = folder, cleanup
        (folder / "bare").mkdir()
        (folder / "bare/pyzrl.py").write_text("raise ImportError")

    def start(self, *command, bare=False, **options):
        options = {"stderr": subprocess.DEVNULL, "env": os.environ | ({"PYTHONPATH": "bare"} if bare else {})} | options
        process = self.cleanup.enter_context(subprocess.Popen(list(map(str, command)), cwd=self.folder, **options))
        self.cleanup.callback(process.kill)
        return process

    def scheduler(self, bare=False):
        from distributed import Client

        where = self.folder / "where"
        process = self.start(BIN / "dask", "scheduler", *LOCAL, "--port", "0", "--scheduler-file", where, bare=bare)
        wait_for(lambda: lines_in(where) and where.read_text().endswith("}"))
        self.address = json.loads(where.read_text())["address"]
        self.client = self.cleanup.enter_context(Client(self.address, set_as_default=False))
        return process

    def worker(self, bare=False):
        before = len(self.client.nthreads())
        process = self.start(BIN / "dask", "worker", self.address, *LOCAL, "--nthreads", "1", "--no-nanny", bare=bare)
        self.client.wait_for_workers(before + 1, timeout=120)
        return process


@pytest.fixture
def dask(tmp_path):
    pytest.importorskip("distributed")
    with ExitStack() as cleanup:
        yield Dask(tmp_path, cleanup)


def test_a_cluster_that_loses_a_worker(dask, tmp_path):
    dask.scheduler()
    workers = [dask.worker(), dask.worker()]
    workers[0].send_signal(signal.SIGSTOP)  # it is still given parts, so the run cannot end before it is killed
    counting = dask.start(BIN / "pyzrl", *PROBLEM, "--scheduler", dask.address, "--state", "s", stdout=subprocess.PIPE)
    wait_for(lambda: lines_in(tmp_path / "s") > 2)
    workers[0].kill()
    midway = lines_in(tmp_path / "s")
    assert json.loads(counting.communicate(timeout=300)[0])["accepted"] == ACCEPTED
    assert midway < lines_in(tmp_path / "s") and len(dask.client.nthreads()) == 1
    assert pyzrl.count(4, 4, total=10, engine="clingo", scheduler=dask.address).accepted == 6


def test_a_certificate_from_a_cluster_is_the_same_file(dask, tmp_path):
    dask.scheduler()
    dask.worker()
    pyzrl.value(6, 5, certificate=tmp_path / "there", scheduler=dask.address)
    pyzrl.value(6, 5, certificate=tmp_path / "here")
    assert (tmp_path / "there").read_bytes() == (tmp_path / "here").read_bytes()


def test_a_cluster_learns_reducible_parts(dask, tmp_path, monkeypatch):
    monkeypatch.setattr(parts, "stored_parts", tuple)
    dask.scheduler()
    dask.worker()
    found = pyzrl.value(5, 4, number="z_2", certificate=tmp_path / "c", scheduler=dask.address, state=tmp_path / "s")
    assert found.certificate.statement.startswith("z_2(5,4) = 13.") and '"grid"' in (tmp_path / "s").read_text()


def test_no_workers_and_a_worker_without_pyzrl(dask):
    dask.scheduler()
    ran = run("count", 4, 4, "--total", 10, "--scheduler", dask.address, "--time-limit", 2)
    assert ran.status == 3 and "has no workers" in ran.err
    dask.worker(bare=True)
    ran = run("count", 4, 4, "--total", 10, "--scheduler", dask.address)
    assert ran.status == 2 and "the worker tcp://127.0.0.1" in ran.err and "has no pyzrl" in ran.err


def test_a_scheduler_without_pyzrl(dask):
    dask.scheduler(bare=True)
    ran = run("count", 4, 4, "--total", 10, "--scheduler", dask.address)
    assert ran.status == 2 and f"the scheduler {dask.address} has no pyzrl" in ran.err


def test_an_interrupted_client_stops_its_parts(dask):
    dask.scheduler()
    worker = psutil.Process(dask.worker().pid)
    endless = ["count", 7, 6, "--total", 29, "--engine", "clingo", "--scheduler", dask.address]
    counting = dask.start(BIN / "pyzrl", *endless)
    wait_for(worker.children)
    counting.send_signal(signal.SIGINT)
    assert counting.wait(60) == 130
    wait_for(lambda: not worker.children())


@pytest.mark.parametrize("midway", [False, True])
def test_a_frozen_scheduler_does_not_outlast_the_time_limit(dask, midway, tmp_path):
    scheduler = dask.scheduler()
    dask.cleanup.callback(scheduler.send_signal, signal.SIGCONT)
    if not midway:
        scheduler.send_signal(signal.SIGSTOP)
    asked = [*PROBLEM, "--scheduler", dask.address, "--time-limit", 8 if midway else 3]
    counting = dask.start(BIN / "pyzrl", *asked, stderr=subprocess.PIPE, text=True)
    if midway:
        next(line for line in counting.stderr if "has no workers" in line)
        scheduler.send_signal(signal.SIGSTOP)
    assert counting.wait(60) == 3 and "Traceback" not in counting.stderr.read()


def test_a_scheduler_that_is_stopped_gives_no_traceback(dask):
    scheduler = dask.scheduler()
    counting = dask.start(BIN / "pyzrl", *PROBLEM, "--scheduler", dask.address, stderr=subprocess.PIPE, text=True)
    next(line for line in counting.stderr if "has no workers" in line)
    dask.client.close()
    scheduler.terminate()
    assert counting.wait(120) == 4
    notes = counting.stderr.read()
    assert "the scheduler is lost" in notes and "Traceback" not in notes
