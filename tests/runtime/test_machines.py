"""Other machines: 32-bit default integers, damaged caches, control groups."""

import ast
import os
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from support import ROOT, computed, random_grid, run

import pyzrl
from pyzrl.runtime import memory

KERNEL = "from pyzrl.runtime.compiled import kernel\n@kernel\ndef double(x):\n    return 2 * x\nprint(double(21))\n"


def test_every_array_states_its_type():
    untyped = [
        f"{path.name}:{node.lineno}"
        for path in (ROOT / "pyzrl").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("np.arange", "np.array", "np.full", "np.zeros", "np.ones", "np.empty")
        and not any(
            ast.unparse(x).startswith("np.") or ast.unparse(x).startswith("dtype")
            for x in node.args[1:] + node.keywords
        )
    ]
    assert untyped == []


def test_with_default_integers_of_32_bits(monkeypatch):
    grids = [computed("c4"), *map(random_grid, range(10))]
    expected = [pyzrl.check(grid, engine="clingo")[3:8] for grid in grids]
    pyzrl.check("m12", engine="native")  # compiled before numpy is changed
    triangle = np.triu_indices
    monkeypatch.setattr(np, "triu_indices", lambda n: tuple(x.astype(np.int32) for x in triangle(n)))
    monkeypatch.setattr(np, "arange", partial(np.arange, dtype=np.int32))
    assert [pyzrl.check(grid, engine="native")[3:8] for grid in grids] == expected


@pytest.mark.slow
def test_a_damaged_or_unwritable_cache_is_only_slower(tmp_path):
    def doubled():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.run([sys.executable, tmp_path / "k.py"], env=environment, capture_output=True).stdout

    (tmp_path / "k.py").write_text(KERNEL)
    assert doubled() == b"42\n"
    for pattern, kept in (("*.nbi", 0), ("*.nbc", 100)):
        (path,) = tmp_path.rglob(pattern)
        path.write_bytes(path.read_bytes()[:kept])
        assert doubled() == b"42\n" and path.stat().st_size > kept
    for path in list(tmp_path.rglob("*.nb?")):  # not even root can write a file where a folder is
        path.unlink()
        path.mkdir()
    assert doubled() == b"42\n"


@pytest.mark.parametrize(
    ("membership", "folder", "files"),
    [
        ("0::/slurm/job_7/step_0\n", "slurm/job_7", ("memory.max", "memory.current", "inactive_file")),
        (
            "5:cpu:/\n4:memory:/slurm/job_7/step_0\n",
            "memory/slurm/job_7",
            ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
        ),
    ],
)
def test_the_limit_of_a_group_above_ours(membership, folder, files, tmp_path, monkeypatch):
    (tmp_path / folder / "step_0").mkdir(parents=True)
    for name, text in [(f"step_0/{files[0]}", "max"), (files[0], "9000"), (files[1], "5000")]:
        (tmp_path / folder / name).write_text(text + "\n")
    (tmp_path / folder / "memory.stat").write_text(f"anon 4000\n{files[2]} 1000\n")
    (tmp_path / "own").write_text(membership)
    monkeypatch.setattr(memory, "_MEMBERSHIP", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    assert memory.available() == 5000


def test_chatter_on_standard_error_is_no_lack_of_memory(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import sys; print('jemalloc: cannot allocate memory', file=sys.stderr)")
    monkeypatch.setenv("PYTHONPATH", f"{tmp_path}{os.pathsep}{os.environ.get('PYTHONPATH', '')}")
    assert run("check", "m12", "--time-limit", 100).status == 0


def test_output_is_tried_before_a_long_run(tmp_path):
    ran = run("count", 14, 4, "--total", 38, "-o", tmp_path / "nowhere/out")
    assert ran.status == 2 and "cannot be written" in ran.err


@pytest.mark.parametrize("function", [partial(pyzrl.count, total=10), partial(pyzrl.search, total=10), pyzrl.value])
def test_a_time_limit_of_nan(function):
    with pytest.raises(pyzrl.InputError, match="nan"):
        function(4, 4, time_limit=float("nan"))
