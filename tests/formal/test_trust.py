"""Coq's word is about the sources in the folder, whatever else is there, and a fault of the installation is named."""

import json
import os
import shutil
import subprocess
from hashlib import sha256

import pytest
from support import DATA, run

from pyzrl.formal.building import CLOSED, prove
from pyzrl.formal.folder import INDEX, open_project
from pyzrl.formal.project import Translation, project_files
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError

RELEASED = DATA / "release-2998c4c"


def tiny(statement="1 + 1 = 2", lemmas="(* None. *)\n"):
    return Translation({"Lemmas": lemmas}, statement, (), "by [].")


def proved(folder, translation=None):
    return prove(translation or tiny(), folder, Clock(None), 1)


def verified(folder, *options):
    return run("verify", RELEASED / "grid.jsonl", "--coq", folder, *options)


def make(folder, *targets):
    return subprocess.run(["make", "-C", folder, *targets], capture_output=True, text=True, check=False)


def index_everything(folder):
    index = json.loads((folder / INDEX).read_text())
    index["sha256"] |= {path.name: sha256(path.read_bytes()).hexdigest() for path in folder.glob("*.v*")}
    index["sha256"] = {name: digest for name, digest in index["sha256"].items() if not name.endswith(("vos", "vok"))}
    (folder / INDEX).write_text(json.dumps(index))


def test_a_released_folder_is_taken_up_and_the_report_has_coqs_words(stand_in, tmp_path):
    stand_in()
    ran = verified(shutil.copytree(RELEASED / "coq", tmp_path / "proof"))
    assert ran.status == 0 and "Theorem result : what Coq says.\n" in ran.out and "earlier runs: 0." in ran.out


def test_a_compiled_file_is_reused_only_with_a_receipt(stand_in, monkeypatch, tmp_path):
    folder = tmp_path / "proof"
    stand_in(f"echo $file >> {tmp_path}/log; accept")
    assert proved(folder).reused == 0
    (tmp_path / "log").unlink()
    assert proved(folder).reused == 2 and (tmp_path / "log").read_text().split() == ["Statement.v", "Result.v"]
    (folder / "Conclusion.vo").write_text("forged")
    index_everything(folder)
    assert proved(folder).reused == 1
    assert proved(folder, tiny(lemmas="(* Another source. *)\n")).reused == 0
    stand_in(coq="8.16.0")
    assert proved(folder, tiny(lemmas="(* Another source. *)\n")).reused == 0
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder / "cache"))
    assert [proved(folder).reused for _ in range(2)] == [0, 0]


def test_a_source_that_is_replaced_during_the_build(stand_in, tmp_path):
    stand_in(f"[ $file != Lemmas.v ] || echo 'Theorem result : True.' > {tmp_path}/proof/Result.v; accept")
    with pytest.raises(InputError, match=r"Result\.v was changed while Coq ran"):
        proved(tmp_path / "proof")


def test_coq_sees_nothing_else_of_the_folder(stand_in, monkeypatch, tmp_path):
    folder = tmp_path / "proof"
    stand_in(f'[ $file != Statement.v ] || echo * "$COQPATH" > {tmp_path}/seen; accept')
    proved(folder)
    (folder / "mathcomp").mkdir()
    for name in ("mathcomp/zify.vo", "ZArith.v", "Statement.vos", "Statement.vio", "NZrl_Statement.cmxs"):
        (folder / name).write_text("planted")
    sources = {"Makefile", "Statement.v", "Lemmas.v", "Conclusion.v", "Result.v"}
    monkeypatch.delenv("COQPATH", raising=False)
    assert CLOSED in make(folder).stdout and set((tmp_path / "seen").read_text().split()) == sources
    monkeypatch.setenv("COQPATH", os.pathsep.join([".", str(folder), str(tmp_path / "mine")]))
    assert proved(folder).accepted
    assert set((tmp_path / "seen").read_text().split()) == sources | {"_CoqProject", str(tmp_path / "mine")}


def test_rocq_is_found_where_there_is_no_coqc(stand_in, tmp_path):
    stand_in(f"echo $1 >> {tmp_path}/log; accept", program="rocq", coq="9.0.0")
    proof = proved(tmp_path / "proof")
    assert proof.accepted and proof.versions == "Coq 9.0.0 with MathComp 1.15.0"
    assert make(tmp_path / "proof", "check").returncode == 0
    assert (tmp_path / "log").read_text().split() == ["compile"] * 8 + ["check"]


@pytest.mark.parametrize(("line", "named"), [(2, "ssreflect"), (3, "algebra"), (4, "zify")])
def test_a_missing_library_is_named(line, named, stand_in, tmp_path):
    stand_in(probe=f"""echo 'File "./Probe.v", line {line}, characters 0-9:' >&2; exit 1""")
    ran = verified(tmp_path / "proof")
    assert ran.status == 3 and f"cannot load MathComp's {named}" in ran.out and "NOT accepted" not in ran.out


@pytest.mark.parametrize(("coq", "mathcomp"), [("8.18.0", "2.1.0"), ("8.20.1", "2.30.0"), ("8.16.1", "unnumbered")])
def test_a_failure_on_an_untried_version_claims_nothing(coq, mathcomp, stand_in, tmp_path):
    stand_in("echo 'Error: no such lemma' >&2; exit 1", coq=coq, mathcomp=mathcomp)
    ran = verified(tmp_path / "proof")
    assert ran.status == 3 and "NOT accepted" not in ran.out and "attempted" in ran.err
    assert all(words in ran.out for words in (f"Coq {coq} with", "is untried", "nothing is claimed", "no such lemma"))


@pytest.mark.slow
@pytest.mark.usefixtures("library")
def test_coq_itself_compiles_alike_twice_and_prints_the_theorem(tmp_path):
    first, second = proved(tmp_path), proved(tmp_path)
    assert (first.proved, first.reused, second.proved, second.reused) == ("1 + 1 = 2", 0, "1 + 1 = 2", 2), first
    assert "unknown" not in first.versions


@pytest.mark.slow
@pytest.mark.usefixtures("library")
def test_files_compiled_from_another_statement_prove_nothing(tmp_path):
    translation = tiny("five_columns")
    files = project_files(translation)
    with open_project(tmp_path) as folder:
        folder.write(files)
    (tmp_path / "Statement.v").write_text("Definition five_columns := True.\n")
    assert make(tmp_path, "Conclusion.vo").returncode == 0
    (tmp_path / "Statement.v").write_text(files["Statement.v"])
    os.utime(tmp_path / "Statement.v", (0, 0))
    index_everything(tmp_path)
    assert CLOSED in make(tmp_path, "result-here").stdout  # the forgery works on whatever believes compiled files

    by_make = make(tmp_path)
    assert by_make.returncode != 0 and CLOSED not in by_make.stdout and "Conclusion.v" in by_make.stderr
    proof = proved(tmp_path, translation)
    assert not proof.accepted and proof.reused == 0 and "Conclusion.v" in proof.error
