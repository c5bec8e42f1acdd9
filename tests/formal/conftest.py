"""Coq for the tests. Each file of the library is compiled at most once in a run, whichever worker needs it first."""

import os
import shutil
import subprocess

import pytest

from pyzrl.formal.building import CLOSED
from pyzrl.formal.project import LIBRARY, library_for, makefile, project_files


def make(folder, *targets):
    command = ["make", "-C", folder, *targets]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)


@pytest.fixture
def stand_in(monkeypatch, tmp_path):
    """stand_in(script) puts a compiler on the PATH that runs the script for each file of a project, named in $file.

    The script's `accept` prints what Coq prints for a closed proof. `probe` is run when the libraries are loaded.
    """
    if shutil.which("make") is None:
        pytest.skip("make is not installed")
    programs = tmp_path / "bin"
    programs.mkdir()
    for name in ("make", "cp", "rm", "mktemp", "sleep"):
        (programs / name).symlink_to(shutil.which(name))

    def install(script="accept", *, program="coqc", coq="8.16.1", mathcomp="1.15.0", probe=":"):
        (programs / program).write_text(f"""#!/bin/sh
for file; do :; done
accept() {{ [ $file != Result.v ] || printf 'result\\n     : what Coq\\n       says\\n{CLOSED}\\n'; }}
case $file in
--version) echo "The Coq Proof Assistant, version {coq}"; exit;;
Probe.v) {probe}; echo /store/mathcomp-{mathcomp}/all_ssreflect.vo;;
*) {script};;
esac
echo "compiled $file" > "${{file}}o"
""")
        (programs / program).chmod(0o755)
        monkeypatch.setenv("PATH", str(programs))

    return install


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """library(folder, names) puts these modules of the library, and those that they need, compiled into the folder."""
    if shutil.which("coqc") is None:
        (pytest.fail if os.environ.get("PYZRL_TESTS_NEED_COQ") else pytest.skip)("Coq is not installed")
    import fcntl

    base = tmp_path_factory.getbasetemp()
    built = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "coq-library"
    built.mkdir(exist_ok=True)

    def provide(folder, names):
        modules = library_for(f"From Zrl Require {name}." for name in names)
        with open(built / "lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            for name in modules:
                shutil.copy2(LIBRARY / f"{name}.v", built)
            (built / "Makefile").write_text(makefile(modules))
            done = make(built, "-j2", *(f"{name}.vo" for name in modules))
            assert done.returncode == 0, done.stdout
            folder.mkdir(parents=True, exist_ok=True)
            for name in modules:
                shutil.copy2(built / f"{name}.v", folder)
                shutil.copy2(built / f"{name}.vo", folder)

    return provide


@pytest.fixture
def coq(library, tmp_path_factory):
    """coq(translation) builds its project, with no check by Python, and returns make's returncode and stdout."""

    def build(translation):
        folder = tmp_path_factory.mktemp("project")
        files = project_files(translation)
        library(folder, [name.removesuffix(".v") for name in files if (LIBRARY / name).exists()])
        for name, text in files.items():
            if not (folder / name).exists():
                (folder / name).write_text(text)
        return make(folder, "result-here")

    return build
