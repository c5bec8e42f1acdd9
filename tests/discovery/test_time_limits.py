"""A search ends soon after its time limit, or Ctrl-C, with the best grid that it has confirmed."""

import json
import signal
import subprocess
import time

import pytest
from support import BIN

import pyzrl
from pyzrl.discovery.annealing.campaign import campaign_on
from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.model.growing import keeps, one_edges_of
from pyzrl.model.question import Question
from pyzrl.proofs import confirming
from pyzrl.rulesets import load
from pyzrl.runtime.clock import Clock, interruption
from pyzrl.runtime.errors import TimeLimit

FAR_TOO_LONG = 30  # seconds; each of these commands takes minutes if it does not look at the clock


def test_a_walk_that_would_arrive_at_once_looks_at_the_clock():
    with pytest.raises(TimeLimit):
        campaign_on(skeletons(4, 4, None), "rw3plus", 0, 0).run(10, Clock(-1), 1)


def test_a_grid_is_thinned_to_what_can_be_confirmed(monkeypatch):
    found = pyzrl.read_grid("m13")
    monkeypatch.setattr(confirming, "_SECONDS_A_SQUARED_TOTAL", 100 / 30.5**2)
    best = confirming.best_confirmed(found, Question(13, 5, "limited", load().criterion), load(), Clock(100))
    assert best.total == 30 and best.one_edges == found.one_edges and keeps(best, one_edges_of(found))
    assert pyzrl.check(best).admissible


def test_an_interruption_ends_only_the_clocks_that_are_running(monkeypatch):
    running = Clock(None)
    monkeypatch.setattr(interruption, "time", time.monotonic())
    time.sleep(0.01)
    assert running.expired() and running.was_interrupted and not Clock(None).expired()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "status", "key"),
    [
        ("search 300 26", 0, "total"),
        ("value 400 30 --number z_2A", 3, "lower"),
        ("value 14 4 --from-scratch --any-skeleton", 3, "lower"),
    ],
)
def test_large_searches_end_with_a_confirmed_grid(command, status, key):
    arguments = [BIN / "pyzrl", *command.split(), "--time-limit", "2", "--format", "json"]
    ran = subprocess.run(arguments, capture_output=True, timeout=FAR_TOO_LONG, check=False)
    found = json.loads(ran.stdout)
    verdict = pyzrl.check(pyzrl.Grid(found["witness"]))
    assert ran.returncode == status and verdict.admissible and verdict.grid.total == found[key]


@pytest.mark.slow
def test_ctrl_c_prints_what_is_confirmed(tmp_path):
    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    arguments = [BIN / "pyzrl", "value", "11", "5", "--state", tmp_path / "s", "--format", "json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, preexec_fn=hear_ctrl_c) as search:
        while not (tmp_path / "s").exists() and search.poll() is None:
            time.sleep(0.1)
        search.send_signal(signal.SIGINT)
        found = json.loads(search.communicate(timeout=FAR_TOO_LONG)[0])
    assert (search.returncode, found["lower"], found["upper"]) == (130, 37, 38)
