"""What compiling could spoil: arithmetic at the edge of a word, indices, time limits and estimates."""

import ast
import json
import os
import subprocess
import sys
import time

import numba
import pytest
from support import BIN, ROOT

from pyzrl.discovery.core.bits import without_lowest, wrapping_sum
from pyzrl.discovery.exclusion import plan
from pyzrl.discovery.running.searches import seconds_of_a_trial
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.notes import listening
from pyzrl.runtime.sources import PACKAGE

TOP = -(1 << 63)


def test_sums_and_sets_wrap_at_the_top_bit():
    assert [without_lowest(word) for word in (TOP, TOP | 4, -1, 6, 0)] == [0, TOP, -2, 4, 0]
    assert (wrapping_sum(~TOP, 1), wrapping_sum(TOP, TOP), wrapping_sum(-3, 5)) == (TOP, 0, 2)


def signed_clearings(text):
    """The lines that join a word and its predecessor by a bitwise operator. Only a run can find other overflows."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.BinOp | ast.AugAssign) and isinstance(node.op, ast.BitAnd | ast.BitXor | ast.BitOr):
            operands = (node.left, node.right) if isinstance(node, ast.BinOp) else (node.target, node.value)
            word, other = sorted(map(ast.unparse, operands), key=len)
            if other.lstrip("~").strip("()") in (f"{word} - 1", f"{word} + -1", f"-1 + {word}"):
                yield node.lineno


@pytest.mark.parametrize("line", ["w &= w - 1", "w = w & (w - 1)", "f((w[k]-1) & w[k])  # c", "w ^ (w + -1)"])
def test_a_signed_clearing_is_seen_however_it_is_spelt(line):
    assert list(signed_clearings(f"w & (size - 1)\n{line}")) == [2]


def test_no_kernel_clears_a_bit_by_a_signed_difference():
    texts = {path: path.read_text() for path in PACKAGE.rglob("*.py")}
    compiled = {path: text for path, text in texts.items() if "pyzrl.runtime.compiled import" in text}
    assert len(compiled) > 10
    assert [(path, line) for path, text in compiled.items() for line in signed_clearings(text)] == []


def test_compiling_is_given_up_when_the_time_is_up_and_can_be_done_later():
    successor = numba.njit(lambda x: x + 1)
    with pytest.raises(TimeLimit, match="while compiling"):
        Clock(0).call(successor, 1)
    assert successor(1) == 2 == Clock(0).call(successor, 1)


def test_only_a_clock_whose_time_went_into_compiling_says_so():
    heard, clock = [], Clock(0.001)
    numba.njit(lambda x: x + 2)(1)
    with listening(heard.append):
        assert Clock(0).expired() and not heard
        assert clock.expired() and "compiling" in heard[0]


def test_a_trial_does_not_measure_compiling(monkeypatch):
    costs, spent = [1000, 1], []
    monkeypatch.setattr(time, "thread_time", lambda: sum(spent))
    assert seconds_of_a_trial(lambda stop: spent.append(costs.pop(0))) == 1


def test_an_estimate_stops_probing_when_its_time_is_up():
    class Probed:
        probes = 0

        def estimate(self, draws):
            self.probes += len(draws)
            return 7

    hurried, unhurried = Probed(), Probed()
    assert plan._nodes_in_time(hurried, 100, Clock(0)) == plan._nodes_in_time(unhurried, 100, Clock(None)) == 7
    assert 0 < hurried.probes < unhurried.probes == 100


@pytest.mark.slow
def test_a_first_run_says_where_its_time_went_and_gives_no_wild_estimate(tmp_path):
    command = [BIN / "pyzrl", "value", "14", "4", "--engine", "native", "--time-limit", "2", "--format", "json"]
    ran = subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, capture_output=True, text=True)
    assert ran.returncode == 3 and "compiling" in ran.stderr
    assert (json.loads(ran.stdout)["core_hours"] or 0) < 1000


SHORT_SEARCHES = """
import numpy, pyzrl, pytest
from pyzrl.discovery.core.judge import judged_skeleton, unjoin
from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.discovery.exclusion.plan import ExclusionChunk

with pytest.raises(IndexError):  # the checks are on
    unjoin(judged_skeleton(skeletons(4, 4)[0], "rw3"), 16, 16)
assert pyzrl.count(6, 4, total=16).accepted == 6
assert pyzrl.count(6, 4, total=14, rules="weak").accepted == 108
assert pyzrl.value(5, 5, rules="signed", from_scratch=True, certificate="signed").upper == 17
assert pyzrl.value(5, 4, number="z_2", certificate="z_2").upper == 13
assert pyzrl.search(11, 7, total=45, from_scratch=True).total == 45
# Cell 63 is free here, and there are more cells than a word has bits.
wide = next(skeleton for skeleton in skeletons(17, 4) if 63 in skeleton.free)
assert ExclusionChunk(wide, "signed", 22).tree().estimate(numpy.linspace(0, 0.99, 640).reshape(20, 32)) > 1
assert pyzrl.extend(pyzrl.search(6, 4, total=16), time_limit=600)
assert pyzrl.check("m40", engine="native", rules="signed").admissible
"""


def run_checked(program, folder):
    """Run it with code that checks each index, and each signed operation for overflow."""
    checked = {"NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(folder)}
    start = f"import sys; sys.path.append({str(ROOT / 'tests')!r}); import trapping\n"
    command = [sys.executable, "-X", "faulthandler", "-c", start + program]
    return subprocess.run(command, env=os.environ | checked, cwd=folder, capture_output=True, text=True)


@pytest.mark.slow
def test_an_overflow_ends_a_checked_run(tmp_path):
    program = f"""
import numba
from pyzrl.discovery.core.bits import without_lowest
clear = numba.njit(lambda word: word & (word - 1))
print(clear(6), without_lowest({TOP}), flush=True)
clear({TOP})
"""
    ran = run_checked(program, tmp_path)
    assert ran.stdout == "4 0\n" and ran.returncode < 0


@pytest.mark.slow
def test_short_searches_stay_within_their_arrays_and_their_words(tmp_path):
    ran = run_checked(SHORT_SEARCHES, tmp_path)
    assert ran.returncode == 0, ran.stderr
