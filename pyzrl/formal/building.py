"""Write a project, have make and Coq build it, and say what Coq said."""

import os
import re
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from pyzrl.formal.folder import open_project
from pyzrl.formal.installation import Unusable, find_installation
from pyzrl.formal.project import Translation, project_files
from pyzrl.formal.workshop import Workshop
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
_LIBRARY_PATHS = ("COQPATH", "ROCQPATH")
_ANSWER = re.compile(r"result\s+: (.+?)\n(\S.*)", re.DOTALL)  # to Check, which indents, and to Print Assumptions
_TIME_IS_UP = "The time is up. The same command goes on from here."
_NO_MEMORY = re.compile(r"Out of memory|not enough memory|\bKilled\b|Error 137", re.IGNORECASE)


class _Run(NamedTuple):
    status: int | None  # None if the time was up
    printed: str
    errors: str


def prove(translation: Translation, path: StrPath, clock: Clock, jobs: int) -> CoqProof:
    """The folder is written whatever the outcome, and a second run goes on from the files that were compiled."""
    files = project_files(translation)
    proof = CoqProof(os.fspath(path), translation.statement, "rejected", remark=translation.remark)
    with open_project(path) as folder, tempfile.TemporaryDirectory(prefix="pyzrl-coq-") as private:
        folder.write(files)
        environment = _environment(folder.path)
        try:
            installation = find_installation(environment, clock)
        except Unusable as error:
            if _NO_MEMORY.search(str(error)):
                return proof._replace(outcome="out of memory", error=str(error))
            return proof._replace(outcome="not installed", error=str(error), install=INSTALL)
        except subprocess.TimeoutExpired:
            return proof._replace(outcome="timed out", error=_TIME_IS_UP)
        if installation.caution:
            tell(f"{installation.versions} is untried; the proof is attempted all the same")

        workshop = Workshop(Path(private), files, folder.path, installation.digest)
        jobs = max(1, min(jobs, int(available() / _BYTES_FOR_A_JOB)))
        run = _make(workshop, "Statement.vo", environment, clock, jobs)
        reused = []
        if run.status == 0:
            reused = workshop.reuse()
            run = _make(workshop, "result-here", environment, clock, jobs)
        folder.require_unchanged(files)

    proof = _judged(proof._replace(versions=installation.versions, reused=len(reused)), run)
    if proof.outcome == "rejected" and installation.caution:
        return proof._replace(outcome="untried version", error=f"{installation.caution}\n{proof.error}")
    return proof


def _judged(proof: CoqProof, run: _Run) -> CoqProof:
    if run.status is None:
        return proof._replace(outcome="timed out", error=_TIME_IS_UP)
    if run.status != 0 and _NO_MEMORY.search(run.errors):
        return proof._replace(outcome="out of memory", error="Coq ran out of memory, or was killed. Try --jobs 1.")
    if run.status != 0:
        return proof._replace(error=f"The build failed:\n{run.errors.strip()[-2000:]}")
    said = _PROGRESS.sub("", run.printed).strip()
    if not (answer := _ANSWER.fullmatch(said)):
        return proof._replace(error=f"Coq did not print the theorem and its assumptions, but:\n{said}")
    theorem, assumptions = answer.groups()
    if assumptions != CLOSED:
        return proof._replace(assumptions=assumptions, error=f'Coq did not say "{CLOSED}", but:\n{assumptions}')
    return proof._replace(outcome="accepted", assumptions=assumptions, proved=" ".join(theorem.split()))


def _environment(project: Path) -> dict[str, str]:
    """The user's search paths stay, since Nix installs by them, but for what lies in the project's folder."""
    environment = {name: value for name, value in os.environ.items() if name not in _MAKE_SETTINGS}
    for name in filter(environment.__contains__, _LIBRARY_PATHS):
        places = [Path(place).resolve() for place in environment[name].split(os.pathsep) if os.path.isabs(place)]
        environment[name] = os.pathsep.join(str(p) for p in places if not p.is_relative_to(project.resolve()))
    return environment | {"LC_ALL": "C"}


def _make(workshop: Workshop, target: str, environment: dict[str, str], clock: Clock, jobs: int) -> _Run:
    modules = workshop.modules
    done = {module for module in modules if (workshop.path / f"{module}.vo").exists()}
    under_way: dict[str, ExitStack] = {}
    status = None
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as tasks:
        out, errors = Path(scratch, "out"), Path(scratch, "errors")
        tasks.enter_context(task("Coq", len(modules), lambda: len(done)))
        seen = 0
        with _running_make(workshop.path, [f"-j{jobs}", target], environment, out, errors) as make:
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
                        workshop.keep(module)
                        tell(f"Coq has checked {module}.v ({len(done)} of {len(modules)} files)")
                seen = len(events)
        return _Run(status, out.read_text(errors="replace"), errors.read_text(errors="replace"))


@contextmanager
def _running_make(
    path: Path, arguments: list[str], environment: dict[str, str], out: Path, errors: Path
) -> Iterator["subprocess.Popen[bytes]"]:
    """However the block ends, make and its children are stopped."""
    command = ["make", "-f", "Makefile", "--silent", "--no-print-directory", *arguments]
    with open(out, "wb") as stdout, open(errors, "wb") as stderr:
        make = subprocess.Popen(
            command,
            cwd=path,
            env=environment,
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
