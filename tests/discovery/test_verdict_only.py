"""A certificate that goes to the null device is replayed as it is made."""

import os

import pytest
from support import run

import pyzrl
from pyzrl.discovery.exclusion import plan
from pyzrl.discovery.upper_bounds import certifying

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("shape", "options"),
    [((7, 4), {}), ((9, 5), {}), ((6, 4), {"number": "z_2"}), ((4, 4), {"number": "z_2A"})],
)
def test_the_verdict_is_that_on_the_file(shape, options, tmp_path, monkeypatch):
    monkeypatch.setattr(certifying, "_CHUNKS_AT_ONCE", 2)
    kept = pyzrl.value(*shape, certificate=tmp_path / "c", jobs=1, **options).certificate
    monkeypatch.setattr(certifying, "write_value", None)
    verdict = pyzrl.value(*shape, certificate=os.devnull, jobs=1, **options).certificate
    assert verdict.valid and verdict.statement == kept.statement and verdict.steps >= kept.steps


def test_only_a_stretch_is_on_the_disk_at_a_time(tmp_path, monkeypatch):
    counts, transcripts = [], certifying._transcripts

    def counting(*arguments):
        files = transcripts(*arguments)
        counts.append(len(list(tmp_path.rglob("*.gz"))))
        return files

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(certifying, "_CHUNKS_AT_ONCE", 2)
    monkeypatch.setattr(certifying, "_transcripts", counting)
    ran = run("value", 7, 4, "--certificate", os.devnull, "--jobs", 1)
    assert ran.status == 0 and "not kept: z_RL(7,4) = 19" in ran.err
    assert max(counts) == 2 < sum(counts) and not list(tmp_path.iterdir())


def test_a_wrong_transcript_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(plan.ExclusionTree, "line", lambda tree: b'{"proof":[[],[]],"reasons":[]}\n')
    ran = run("value", 7, 4, "--certificate", os.devnull, "--jobs", 1)
    assert (ran.status, ran.out) == (4, "") and "the checker rejects" in ran.err
