"""`table` and `value` agree, and `value` says what its certificate proves, wherever that is sent."""

import os
import subprocess

import pytest
from support import BIN, run

import pyzrl


def test_a_certificate_of_the_lower_bound_alone_is_called_so(tmp_path):
    command = ("value", 2000, 3, "--certificate", tmp_path / "c")
    assert "proves only z_RL(2000,3) >= 4000" in run(*command).out
    found = run(*command, "--format", "json").json
    assert found["lower"] == found["upper"] == 4000 and "proves only" in found["uncertified"]
    assert found["certificate"]["statement"] == pyzrl.verify(tmp_path / "c").statement


def test_a_certificate_of_the_whole_answer_gets_no_remark(tmp_path):
    found = pyzrl.value(20000, 5, certificate=tmp_path / "c")
    assert found.uncertified is None and "z_RL(m,5) = " in pyzrl.verify(tmp_path / "c").statement


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout")
def test_standard_output_holds_the_certificate_alone(tmp_path):
    done = subprocess.run([BIN / "pyzrl", "value", "2000", "3", "--certificate", "/dev/stdout"], capture_output=True)
    (tmp_path / "c").write_bytes(done.stdout)
    assert done.returncode == 0 and pyzrl.verify(tmp_path / "c").valid and b"proves only" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/fd")
def test_a_certificate_goes_into_a_pipe(tmp_path):
    with open(tmp_path / "c", "wb") as file, subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=file) as reader:
        pyzrl.value(2000, 3, certificate=f"/dev/fd/{reader.stdin.fileno()}")
    assert pyzrl.verify(tmp_path / "c").valid


@pytest.mark.parametrize(("shape", "number"), [((8, 7), "z_RL"), ((7, 8), "z_2")])
def test_a_search_that_is_cut_short_points_to_the_table(shape, number, tmp_path):
    ran = run("value", *shape, "--number", number, "--time-limit", 0.01, "--state", tmp_path / "s")
    assert ran.status == 3 and "<= 39" in ran.out
    assert "the table has the upper bound 38, from `pyzrl value 8 7 " in ran.err


def test_a_search_that_agrees_with_the_table_does_not_point_to_it():
    ran = run("value", 5, 4)
    assert ran.status == 0 and "the table has" not in ran.err
