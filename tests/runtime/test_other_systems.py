"""What Windows lacks: numbers for all files, and groups of processes. The lack is imitated here."""

import os
import subprocess
import sys

import psutil
import pytest

from pyzrl.formal.building import _stop_with_children
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.overwriting import require_separate
from pyzrl.runtime.streams import is_null_device, is_standard_output


def test_files_that_have_no_number_are_told_apart_by_name(tmp_path, monkeypatch):
    def unnumbered(stat):
        return lambda *given, **named: os.stat_result((stat(*given, **named).st_mode, *[0] * 9))

    first, second = tmp_path / "first", tmp_path / "second"
    first.touch()
    second.touch()
    with monkeypatch.context() as patched:
        patched.setattr(os, "stat", unnumbered(os.stat))
        patched.setattr(os, "fstat", unnumbered(os.fstat))
        require_separate([("the grid", first)], [("the output", second)])
        with pytest.raises(InputError, match="the same file"):
            require_separate([("the grid", first)], [("the output", f"{tmp_path}/./first")])
        assert not is_null_device(first) and not is_standard_output(first)
        assert is_null_device(os.devnull) and is_standard_output("-")


def test_a_build_is_stopped_with_its_children_where_there_are_no_groups(monkeypatch):
    monkeypatch.delattr(os, "killpg", raising=False)
    child = [sys.executable, "-c", "import time; print(flush=True); time.sleep(60)"]
    command = [sys.executable, "-c", f"import subprocess; subprocess.run({child!r})"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        assert psutil.Process(parent.pid).children()
        _stop_with_children(parent.pid)
        parent.communicate(timeout=30)  # the pipe ends only when both have
    assert parent.returncode != 0
