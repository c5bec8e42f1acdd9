"""What `-o X.gz` writes can be read back, and damaged gzip is refused by name."""

import bz2
import gzip
import lzma
import subprocess

import pytest
from support import BIN, ROOT, grid_of, run, spawn, written_by

import pyzrl
from pyzrl.formats import stored_families
from pyzrl.runtime import files

ENDINGS = {"text": "grid", "latex": "tex", "json": "json", "csv": "csv", "edges": "txt", "latex-edges": "tex"}
DAMAGE = {
    "empty": lambda data: b"",
    "one byte": lambda data: data[:1],
    "header only": lambda data: data[:10],
    "half": lambda data: data[: len(data) // 2],
    "no length": lambda data: data[:-4],
    "checksum": lambda data: data[:-8] + bytes([data[-8] ^ 1]) + data[-7:],
    "block type": lambda data: data[:10] + b"\xff" + data[11:],
    "more after it": lambda data: data + b"more",
}


@pytest.mark.parametrize("form", ENDINGS)
def test_a_grid_is_read_back(form, tmp_path):
    plain, packed = tmp_path / f"g.{ENDINGS[form]}", tmp_path / f"g.{ENDINGS[form]}.gz"
    for path in (plain, packed):
        assert run("show", "m13", "--format", form, "-o", path).status == 0
    assert gzip.decompress(packed.read_bytes()) == plain.read_bytes()
    assert pyzrl.read_grid(packed) == pyzrl.read_grid(plain)
    assert run("check", packed).status == 0


@pytest.mark.parametrize("packing", [lzma, bz2])
def test_a_certificate_in_another_packing_is_read_and_its_damage_is_named(packing, tmp_path):
    packed = packing.compress(written_by("certify", "m12", name="c"))
    (tmp_path / "c").write_bytes(packed)
    assert run("verify", tmp_path / "c").status == 0
    for damaged in (packed[:-5], packed[:200] + bytes([packed[200] ^ 1]) + packed[201:]):
        (tmp_path / "c").write_bytes(damaged)
        ran = run("verify", tmp_path / "c")
        assert ran.status == 2 and "is damaged" in ran.err


def test_facts_are_read_back(tmp_path):
    assert run("facts", "m13", "-o", tmp_path / "f.lp.gz").status == 0
    assert pyzrl.read_grid(tmp_path / "f.lp.gz") == pyzrl.read_grid("m13")


@pytest.mark.parametrize("form", ["text", "latex"])
def test_a_family_is_read_back(form, tmp_path):
    assert run("show", "kt", "--format", form, "-o", tmp_path / "f.gz").status == 0
    assert pyzrl.read_family(tmp_path / "f.gz").member(2) == pyzrl.read_grid("m14")


def test_a_stored_family_opens_when_packed(tmp_path):
    (tmp_path / "n7.family.gz").write_bytes(gzip.compress(files.read_bytes(stored_families()["n7"])))
    assert pyzrl.read_family(tmp_path / "n7.family.gz") == pyzrl.read_family("n7")


def test_a_rule_file_opens_when_packed(tmp_path):
    (tmp_path / "r.lp.gz").write_bytes(gzip.compress((ROOT / "rules/rw3.lp").read_bytes()))
    assert run("check", "m13", "--rules", tmp_path / "r.lp.gz").status == run("check", "m13", "--rules", "rw3").status


def test_a_certificate_is_read_back_and_has_the_same_bytes_each_time(tmp_path):
    for name in ("a.gz", "b.GZ", "plain"):
        assert run("certify", "m12", "-o", tmp_path / name).status == 0
    assert (tmp_path / "a.gz").read_bytes() == (tmp_path / "b.GZ").read_bytes()
    assert gzip.decompress((tmp_path / "a.gz").read_bytes()) == (tmp_path / "plain").read_bytes()
    assert pyzrl.verify(tmp_path / "a.gz").valid


def test_the_ending_before_gz_still_tells_the_format(tmp_path):
    content = b'"*"\n""\n"*"\n'
    (tmp_path / "g.csv").write_bytes(content)
    (tmp_path / "g.CSV.GZ").write_bytes(gzip.compress(content))
    assert pyzrl.read_grid(tmp_path / "g.CSV.GZ") == pyzrl.read_grid(tmp_path / "g.csv")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("plain.gz", b"* 1\n1 .\n"),
        ("packed.grid", gzip.compress(b"* 1\n1 .\n")),
        ("members.gz", gzip.compress(b"* 1\n") + gzip.compress(b"1 .\n")),
        ("windows.gz", gzip.compress("* 1\r\n1 .\r\n".encode("utf-16"))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_content_decides(name, content, tmp_path):
    (tmp_path / name).write_bytes(content)
    assert pyzrl.read_grid(tmp_path / name) == grid_of("* 1 / 1 .")


def test_standard_input_may_be_packed():
    done = subprocess.run([BIN / "pyzrl", "show", "-"], input=gzip.compress(b"* 1\n1 .\n"), capture_output=True)
    assert done.stdout.decode() == spawn("pyzrl", "show", "-", input="* 1\n1 .\n").out != ""


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize(
    ("write", "read"),
    [("show m13", "check"), ("show kt", "check"), ("certify m12", "verify"), ("certify kt", "verify")],
)
def test_damage_is_refused_by_name(write, read, damage, tmp_path):
    path = tmp_path / "x.gz"
    path.write_bytes(DAMAGE[damage](written_by(*write.split(), name=path.name)))
    ran = run(read, path)
    assert (ran.status, ran.out) == (2, "") and str(path) in ran.err
    assert "is damaged" in ran.err or (read == "verify" and path.stat().st_size < 2)


@pytest.mark.parametrize("changed", [b'"rule":"hole"', b'"rule"!"line"'])
def test_a_damaged_certificate_is_not_called_invalid(changed, tmp_path):
    """Without compression a changed byte unpacks well, and only the checksum shows it."""
    text = run("certify", "m12").out.encode()
    (tmp_path / "c.gz").write_bytes(gzip.compress(text, compresslevel=0).replace(b'"rule":"line"', changed, 1))
    ran = run("verify", tmp_path / "c.gz")
    assert ran.status == 2 and "c.gz" in ran.err and "is damaged" in ran.err


def test_a_wrong_certificate_in_sound_gzip_is_invalid(tmp_path):
    text = run("certify", "m12").out.replace('"rule":"line"', '"rule":"hole"', 1)
    (tmp_path / "c.gz").write_bytes(gzip.compress(text.encode()))
    assert run("verify", tmp_path / "c.gz").status == 1


def test_the_size_limit_holds_for_what_is_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 1 << 20)
    (tmp_path / "g.gz").write_bytes(gzip.compress(b" " * (2 << 20)))
    ran = run("check", tmp_path / "g.gz")
    assert ran.status == 2 and "g.gz: too large" in ran.err
