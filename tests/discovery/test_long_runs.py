"""State files, failures, and a real Dask cluster on loopback."""

import json
import shutil
import signal
import subprocess
import time
from contextlib import ExitStack

import pytest
from support import BIN, DATA, run

import pyzrl
from pyzrl.discovery.parts import NativePart

PROBLEM = ["count", "8", "5", "--total", "27", "--format", "json"]
ACCEPTED = 2436
STORED = DATA / "state-1.jsonl"  # format 1, cut short after five parts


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
    monkeypatch.setattr(NativePart, "run", None)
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
        ('"version": 1', '"version": 2', "unknown"),
        ('"accepted": "', '"accepted": "1', "line 2 is damaged"),
        ("{", "my notes", "not a pyzrl state file"),
    ],
)
def test_a_wrong_state_is_refused_and_left_alone(old, new, message, tmp_path):
    (tmp_path / "s").write_text(text := STORED.read_text().replace(old, new, 1))
    ran = run(*PROBLEM, "--state", tmp_path / "s")
    assert ran.status == 2 and message in ran.err and (tmp_path / "s").read_text() == text


def test_value_resumes(tmp_path, monkeypatch):
    first = pyzrl.value(6, 5, state=tmp_path / "s")
    monkeypatch.setattr(NativePart, "run", None)
    assert first.excluded and pyzrl.value(6, 5, state=tmp_path / "s") == first


@pytest.mark.parametrize("command", [["count", 5, 4, "--total", 14], ["value", 5, 4]])
def test_a_failed_part_is_not_an_exclusion(command, monkeypatch):
    monkeypatch.setattr(NativePart, "run", lambda *_: 1 / 0)
    ran = run(*command)
    assert (ran.status, ran.out) == (4, "") and "nothing is claimed" in ran.err


def test_a_cluster_that_loses_a_worker(tmp_path):
    distributed = pytest.importorskip("distributed")
    with ExitStack() as cleanup:

        def start(*command, **options):
            process = cleanup.enter_context(
                subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path, **options)
            )
            cleanup.callback(process.kill)
            return process

        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        start(BIN / "dask", "scheduler", *local, "--port", "0", "--scheduler-file", "where")
        wait_for(lambda: lines_in(tmp_path / "where") and (tmp_path / "where").read_text().endswith("}"))
        address = json.loads((tmp_path / "where").read_text())["address"]
        workers = [start(BIN / "dask", "worker", address, *local, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client = cleanup.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        workers[0].send_signal(signal.SIGSTOP)  # it is still given parts, so the run cannot end before it is killed
        counting = start(BIN / "pyzrl", *PROBLEM, "--scheduler", address, "--state", "s", stdout=subprocess.PIPE)
        wait_for(lambda: lines_in(tmp_path / "s") > 2)
        workers[0].kill()
        midway = lines_in(tmp_path / "s")
        assert json.loads(counting.communicate(timeout=300)[0])["accepted"] == ACCEPTED
        assert midway < lines_in(tmp_path / "s") and len(client.nthreads()) == 1
        assert pyzrl.count(4, 4, total=10, engine="clingo", scheduler=address).accepted == 6
