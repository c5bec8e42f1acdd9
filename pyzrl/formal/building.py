"""Write a project, have make and Coq build it, and say what Coq said."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from pyzrl.formal.folder import ProjectFolder, open_project
from pyzrl.formal.project import Translation, project_files
from pyzrl.results.formal import CoqProof
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.memory import available
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import task

INSTALL = "sudo apt-get install coq libcoq-mathcomp-ssreflect libcoq-mathcomp-algebra libcoq-mathcomp-zify make"
CLOSED = "Closed under the global context"

_BYTES_FOR_A_JOB = 2e9
_POLL = 0.1  # seconds
_MAKE_SETTINGS = ("MAKEFLAGS", "GNUMAKEFLAGS", "MFLAGS", "MAKEFILES")  # they could make it skip a file or an error
_PROGRESS = re.compile(r"^(COQC|DONE) (\w+)\.v\n", re.MULTILINE)  # as the Makefile prints it
_NO_MATHCOMP = re.compile(r"(Cannot find a physical path|Unable to locate library).{0,200}(mathcomp|prefix Coq)")
_NO_MEMORY = re.compile(r"Out of memory|not enough memory|\bKilled\b|Error 137", re.IGNORECASE)


def prove(translation: Translation, path: StrPath, clock: Clock, jobs: int) -> CoqProof:
    """The folder is written whatever the outcome, and a second run goes on from the files that were compiled."""
    files = project_files(translation)
    proof = CoqProof(os.fspath(path), translation.statement, "rejected", remark=translation.remark)
    with open_project(path) as folder:
        folder.write(files)
        if missing := [program for program in ("coqc", "make") if shutil.which(program) is None]:
            error = f"There is no {' and no '.join(missing)} on the PATH."
            return proof._replace(outcome="not installed", error=error, install=INSTALL)
        modules = [name.removesuffix(".v") for name in files if name.endswith(".v")]
        status, printed, errors = _make(folder, modules, clock, max(1, min(jobs, int(available() / _BYTES_FOR_A_JOB))))

    assumptions = _PROGRESS.sub("", printed).strip()
    if status is None:
        return proof._replace(outcome="timed out", error="The time is up. The same command goes on from here.")
    if status == 0 and assumptions == CLOSED:
        return proof._replace(outcome="accepted", assumptions=assumptions)
    if status == 0:
        return proof._replace(assumptions=assumptions, error=f'Coq did not say "{CLOSED}", but:\n{assumptions}')
    if _NO_MATHCOMP.search(" ".join(errors.split())):
        return proof._replace(outcome="not installed", error="Coq lacks MathComp or its zify.", install=INSTALL)
    if _NO_MEMORY.search(errors):
        return proof._replace(outcome="out of memory", error="Coq ran out of memory, or was killed. Try --jobs 1.")
    return proof._replace(error=f"The build failed:\n{errors.strip()[-2000:]}")


def _make(folder: ProjectFolder, modules: list[str], clock: Clock, jobs: int) -> tuple[int | None, str, str]:
    """The exit status, or None if the time was up; the standard output; and the standard error."""
    done = {module for module in modules if (folder.path / f"{module}.vo").exists()}
    under_way: dict[str, ExitStack] = {}
    status = None
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as tasks:
        out, errors = Path(scratch, "out"), Path(scratch, "errors")
        tasks.enter_context(task("Coq", len(modules), lambda: len(done)))
        seen = 0
        with _running_make(folder.path, jobs, out, errors) as make:
            while status is None and not clock.expired():
                with suppress(subprocess.TimeoutExpired):
                    status = make.wait(_POLL)
                events = _PROGRESS.findall(out.read_text(errors="replace"))
                for event, module in events[seen:]:
                    if event == "COQC":
                        done.discard(module)
                        under_way[module] = tasks.enter_context(ExitStack())
                        under_way[module].enter_context(task(f"  {module}.v"))
                    else:
                        done.add(module)
                        under_way.pop(module).close()
                        folder.record_compiled([module])
                        tell(f"Coq has checked {module}.v ({len(done)} of {len(modules)} files)")
                seen = len(events)
        return status, out.read_text(errors="replace"), errors.read_text(errors="replace")


@contextmanager
def _running_make(path: Path, jobs: int, out: Path, errors: Path) -> Iterator["subprocess.Popen[bytes]"]:
    """However the block ends, make and its children are stopped."""
    environment = {name: value for name, value in os.environ.items() if name not in _MAKE_SETTINGS}
    command = ["make", "-f", "Makefile", "--silent", "--no-print-directory", f"-j{jobs}", "result"]
    with open(out, "wb") as stdout, open(errors, "wb") as stderr:
        make = subprocess.Popen(
            command,
            cwd=path,
            env=environment | {"LC_ALL": "C"},
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            start_new_session=True,
        )
    try:
        yield make
    finally:
        if make.poll() is None:
            _stop_with_children(make.pid)
            make.wait()


def _stop_with_children(leader: int) -> None:
    """On SIGTERM make removes what is half written. Windows has no groups of processes, so there each is looked up."""
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError):
            os.killpg(leader, signal.SIGTERM)
        return
    import psutil

    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(leader)
        for process in [parent, *parent.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.terminate()
