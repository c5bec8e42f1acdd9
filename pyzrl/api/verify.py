"""`verify`: have the independent checker replay a certificate, and Coq too if that is asked for."""

import sys
from io import BufferedReader
from typing import cast

from pyzrl.checkers.reading import Unreadable, lines_of
from pyzrl.proofs.certifying import replay, replay_file
from pyzrl.proofs.watchdog import within
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.processes import FreshProcesses, cores
from pyzrl.runtime.progress import counted, task

__all__ = ["verify"]


def _with_coq(certificate: StrPath, folder: StrPath, clock: Clock, jobs: int) -> Verification:
    """Python's checker goes first, because it is quick and says where a certificate is wrong."""
    from pyzrl.formal.building import prove
    from pyzrl.formal.folder import require_usable
    from pyzrl.formal.translating import lines_for_coq, translate

    require_usable(folder)
    try:
        with cast(BufferedReader, sys.stdin.buffer) if certificate == "-" else open(certificate, "rb") as file:
            lines = within(clock, lambda: lines_for_coq(lines_of(file)))
    except OSError as error:
        raise _cannot_be_read(certificate, error) from None
    with FreshProcesses(jobs) as helpers:
        replayed = counted(lines, "replaying", len(lines))
        result = within(clock, lambda: replay(replayed, helpers if jobs > 1 else None))
    if not result.valid:
        return result
    with task("translating for Coq"):
        translation = within(clock, lambda: translate(lines))
    lines.clear()  # Coq needs the memory
    return result._replace(coq=prove(translation, folder, clock, jobs))


def _cannot_be_read(certificate: StrPath, error: OSError) -> InputError:
    return InputError(f"{certificate}: cannot be read: {error.strerror}")


@taking_integers
def verify(
    certificate: StrPath, *, jobs: int | None = None, coq: StrPath | None = None, time_limit: float | None = None
) -> Verification:
    """Have the checker replay a certificate.

    Parameters
    ----------
    certificate
        A path, or `"-"` for standard input.
    jobs
        The number of cores to use. None means all.
    coq
        A folder in which a valid certificate is also proved in Coq.
    time_limit
        The limit in seconds. None means no limit.

    Returns
    -------
    Verification
        Its `valid` is the verdict of the Python checker. Only `coq.accepted` says that Coq accepted the theorem.

    Raises
    ------
    InputError
        The file cannot be read as a certificate.
    TimeLimit
        The time was up before there was an answer.
    """
    clock, threads = Clock(time_limit), cores(jobs)
    try:
        if coq is not None:
            return _with_coq(certificate, coq, clock, threads)
        try:
            return within(clock, lambda: replay_file(certificate, threads))
        except OSError as error:
            raise _cannot_be_read(certificate, error) from None
    except Unreadable as error:
        raise InputError(f"{certificate}: unreadable: {error}") from None
