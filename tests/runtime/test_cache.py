"""Compiled code and the cluster's identity follow the source, whichever file changes."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT

HELPER = """from pyzrl.runtime.compiled import inline
from pyzrl.constant import STEP

@inline
def helper(x):
    return x + STEP + {}
"""
USER = """from pyzrl.helper import (
    helper,
)
from pyzrl.runtime.compiled import kernel

@kernel
def outer(x):
    return helper(x)
"""


@pytest.fixture
def package(tmp_path):
    return shutil.copytree(ROOT / "pyzrl", tmp_path / "pyzrl", ignore=shutil.ignore_patterns("__pycache__"))


def printed(package, program):
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    command = [sys.executable, "-B", "-c", program]
    return subprocess.check_output(command, cwd=package.parent, env=environment, text=True)


@pytest.mark.slow
def test_a_changed_helper_or_constant_in_another_file_is_compiled_again(package):
    program = "from pyzrl.user import outer; print(outer(1), sum(outer.from_python.stats.cache_hits.values()))"
    (package / "user.py").write_text(USER)
    (package / "helper.py").write_text(HELPER.format(10))
    (package / "constant.py").write_text("STEP = 100\n")
    assert [printed(package, program) for _ in range(2)] == ["111 0\n", "111 1\n"]
    (package / "helper.py").write_text(HELPER.format(20))
    assert printed(package, program) == "121 0\n"
    (package / "constant.py").write_text("STEP = 200\n")
    assert printed(package, program) == "221 0\n"


def test_the_identity_of_a_worker_covers_code_outside_the_searches(package):
    program = "from pyzrl.discovery.running.cluster import identity; print(identity())"
    before = printed(package, program)
    with open(package / "runtime" / "compiled.py", "a") as file:
        file.write("# changed\n")
    assert before.startswith("pyzrl ") and printed(package, program) != before


def test_modules_with_kernels_import_in_the_one_way_that_the_key_follows():
    texts = [path.read_text() for path in (ROOT / "pyzrl").rglob("*.py")]
    with_kernels = [text for text in texts if re.search(r"^@(kernel|inline|allocating)", text, re.MULTILINE)]
    assert len(with_kernels) > 10
    assert not any(re.search(r"^(import pyzrl|from \.|from pyzrl import)", text, re.MULTILINE) for text in with_kernels)


@pytest.mark.slow
def test_an_install_that_cannot_be_written_uses_the_users_cache_or_says_that_it_has_none(package, tmp_path):
    def compiled_with(user_cache):
        program = "from pyzrl.runtime import compiled, notes; from pyzrl.user import outer\n"
        program += f"import os; os.environ['XDG_CACHE_HOME'] = {str(user_cache)!r}; compiled._WORTH_A_WORD = 0\n"
        return printed(package, program + "with notes.listening(print): print(outer(1))")

    (package / "user.py").write_text(USER)
    (package / "helper.py").write_text(HELPER.format(10))
    (package / "constant.py").write_text("STEP = 100\n")
    (package / "__pycache__").touch()  # not even root can make a folder where a file is
    assert "as every run must" in compiled_with(package / "__pycache__")
    assert "later runs take it from a cache" in compiled_with(tmp_path / "cache")
    assert compiled_with(tmp_path / "cache") == "111\n"
