"""`verify`: have the independent checker replay a certificate."""

from pyzrl.checkers.reading import Unreadable
from pyzrl.proofs.certifying import replay_file
from pyzrl.results.verification import Verification
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.processes import cores

__all__ = ["verify"]


@taking_integers
def verify(certificate: StrPath, *, jobs: int | None = None) -> Verification:
    """Replay a certificate file (`-` is standard input). An unreadable one raises InputError."""
    try:
        return replay_file(certificate, cores(jobs))
    except OSError as error:
        raise InputError(f"{certificate}: cannot be read: {error.strerror}") from None
    except Unreadable as error:
        raise InputError(f"{certificate}: unreadable: {error}") from None
