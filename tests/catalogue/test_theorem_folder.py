"""A second run of `theorem` loses no edit, shares no folder, and says which tables the time limit cut."""

import importlib
import json
import os
import shutil

import pytest
from support import run

import pyzrl
from pyzrl.discovery.theorems.folder import open_folder
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit

pytestmark = pytest.mark.slow  # the first theorem compiles the annealer


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("three")
    assert "prove only z_RL(m,3) >= 2m" in pyzrl.theorem(3, folder, jobs=1).uncertified
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "three")


def edited(path):
    path.write_text(path.read_text() + "my own words\n")
    return path.read_bytes()


def test_an_untouched_folder_gets_no_copies(folder):
    assert pyzrl.theorem(3, folder, jobs=1).saved == ()


@pytest.mark.parametrize("digests", [True, False], ids=["with digests", "as 0.2.0 wrote the index"])
@pytest.mark.parametrize("pattern", ["theorem.tex", "*.family", "checker.py"])
def test_an_edit_is_kept_and_named(folder, pattern, digests):
    if not digests:
        index = json.loads((folder / "theorem.json").read_text())
        del index["sha256"]
        (folder / "theorem.json").write_text(json.dumps(index))
    path = next(folder.glob(pattern))
    content = edited(path)
    ran = run("theorem", 3, "-o", folder, "--jobs", 1)
    assert ran.status == 0 and path.name in ran.err and "edited" in ran.err
    assert content in [other.read_bytes() for other in folder.iterdir()]


@pytest.mark.skipif(os.name != "posix", reason="only POSIX has the lock")
def test_a_folder_in_use_is_refused(folder):
    with open_folder(folder, 3, 0, Clock(None)):
        ran = run("theorem", 3, "-o", folder)
    assert ran.status == 2 and "another run is using this folder" in ran.err
    assert run("theorem", 3, "-o", folder).status == 0


def test_tables_get_the_time_that_is_left_and_are_named_if_cut(folder, monkeypatch):
    limits = []

    def out_of_time(*arguments):
        limits.append(arguments[-1])
        raise TimeLimit

    monkeypatch.setattr(importlib.import_module("pyzrl.api.theorem"), "derive_all_in_family", out_of_time)
    found = pyzrl.theorem(3, folder, tables=True, time_limit=1000)
    assert 0 < limits[0] < 1000 and found.timed_out and found.start is not None
    assert found.tables_missing == tuple(piece.file for piece in found.families)
