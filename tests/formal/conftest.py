"""Coq for the tests. Each file of the library is compiled at most once in a run, whichever worker needs it first."""

import os
import shutil
import subprocess

import pytest

from pyzrl.formal.project import LIBRARY, library_for, makefile, project_files


def make(folder, *targets):
    command = ["make", "-C", folder, *targets]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)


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
        return make(folder)

    return build
