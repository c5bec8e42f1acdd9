"""Every stream of a compressed file is read, or the file is refused. An error in writing names the file."""

import bz2
import gzip
import lzma
import os
import subprocess
import sys

import pytest
from support import BIN, grid_of, run, written_by

import pyzrl
from pyzrl.proofs.lone_checker import lone_checker

PACKINGS = pytest.mark.parametrize("packing", [gzip, lzma, bz2])
DAMAGE = {
    "first byte": lambda data: b"?" + data[1:],
    "a byte inside": lambda data: data[:14] + bytes([data[14] ^ 85]) + data[15:],
    "cut off": lambda data: data[:-3],
    "one byte": lambda data: data[:1],
    "after padding": lambda data: bytes(8) + data[1:],
}


@PACKINGS
@pytest.mark.parametrize(("between", "after"), [(0, 0), (4, 0), (0, 4), (200_000, 200_000)])
def test_padding_is_passed_over(packing, between, after, tmp_path):
    streams = [packing.compress(part) for part in (b"* *\n", b"", b"* .\n. *\n")]
    (tmp_path / "g").write_bytes(bytes(between).join(streams) + bytes(after))
    assert pyzrl.read_grid(tmp_path / "g") == grid_of("* * / * . / . *")


@PACKINGS
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_second_stream_is_refused(packing, damage, tmp_path):
    (tmp_path / "g").write_bytes(packing.compress(b"* *\n") + DAMAGE[damage](packing.compress(b"* .\n. *\n")))
    with pytest.raises(pyzrl.InputError, match="is damaged"):
        pyzrl.read_grid(tmp_path / "g")


def test_padding_in_xz_comes_in_fours(tmp_path):
    (tmp_path / "g").write_bytes(lzma.compress(b"* *\n") + bytes(3))
    with pytest.raises(pyzrl.InputError, match="multiple of four"):
        pyzrl.read_grid(tmp_path / "g")


@PACKINGS
@pytest.mark.slow
def test_both_checkers_read_every_stream(packing, tmp_path):
    text, pack = written_by("certify", "m12", name="c"), packing.compress
    (tmp_path / "checker.py").write_text(lone_checker(), encoding="utf-8")

    def statuses(content):
        (tmp_path / "c").write_bytes(content)
        alone = subprocess.run([sys.executable, "-IS", "checker.py", "c"], cwd=tmp_path, capture_output=True)
        return run("verify", tmp_path / "c").status, alone.returncode

    assert statuses(pack(text[:999]) + bytes(8) + pack(text[999:]) + bytes(4)) == (0, 0)
    assert statuses(pack(text) + bytes(4) + pack(b'{"more": 1}\n')) == statuses(text + b'{"more": 1}\n') != (0, 0)
    assert statuses(pack(text) + b"?" + pack(b"more")[1:]) == (2, 2)
    assert statuses(pack(text.replace(b'"rule":"line"', b'"rule":"hole"', 1)) + b"?" * 20) == (2, 2)


@pytest.mark.skipif(os.name != "posix", reason="needs ulimit")
@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("count 6 4 --total 15 --state run.state", "run.state"),
        ("facts m13 -o facts.lp", "facts.lp"),
        ("facts m13 > facts.lp", "standard output"),
    ],
)
@pytest.mark.slow
def test_a_file_that_cannot_grow_is_named(command, name, tmp_path):
    script = f'ulimit -f 1; exec "$0" {command}'
    done = subprocess.run(["sh", "-c", script, BIN / "pyzrl"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and f"error: {name}: " in done.stderr and "File too large" in done.stderr
