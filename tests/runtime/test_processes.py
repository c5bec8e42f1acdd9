"""How many cores are used, and which pyzrl a child runs."""

import os
import time

import psutil
import pytest

import pyzrl
from pyzrl.checkers import cores as counting
from pyzrl.runtime.errors import InputError, PyzrlError
from pyzrl.runtime.processes import FreshProcesses, LastingProcesses, cores


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/job/step", {"job/cpu.max": "250000 100000", "job/step/cpu.max": "max 100000"}, 3),
        ("0::/", {"cpu.max": "5000 100000"}, 1),
        ("0::/", {"cpu.max": "6400000 100000"}, 8),
        ("3:cpu,cpuacct:/job", {"cpu/cpu.cfs_quota_us": "200000", "cpu/cpu.cfs_period_us": "100000"}, 2),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 8),
    ],
)
def test_affinity_and_quota(membership, files, expected, tmp_path, monkeypatch):
    for name, text in (files | {"own": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(counting, "OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(counting, "ALL_GROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    assert cores(None) == expected


def test_a_lasting_child_serves_again_and_one_that_dies_is_an_error():
    with LastingProcesses(1) as pool:
        first = pool.submit(os.getpid).result()
        with pytest.raises(InputError, match="number of jobs"):
            pool.submit(cores, 0).result()
        assert pool.submit(os.getpid).result() == first != os.getpid()
        with pytest.raises(PyzrlError, match="status 7"):
            pool.submit(os._exit, 7).result()
    with LastingProcesses(1) as pool:
        child = pool.submit(os.getpid).result()
        pool.submit(time.sleep, 1000)
    assert not psutil.pid_exists(child)


def test_a_child_runs_this_copy(tmp_path, monkeypatch):
    (tmp_path / "pyzrl").mkdir()
    (tmp_path / "pyzrl/__init__.py").write_text("raise SystemExit('another copy')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with FreshProcesses(1) as pool:
        assert pool.submit(cores, 3).result() == 3
    assert pyzrl.check("m12", engine="clingo", time_limit=100).admissible
