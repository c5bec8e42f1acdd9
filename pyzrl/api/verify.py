"""`verify`: have the independent checker replay a certificate."""

import sys
from io import BufferedReader
from typing import cast

from pyzrl.checkers.reading import Unreadable, lines_of
from pyzrl.model.verification import Verification
from pyzrl.proofs.certifying import replay
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import counted

__all__ = ["verify"]


def verify(certificate: StrPath) -> Verification:
    """Replay a certificate file (`-` is standard input). An unreadable one raises InputError."""
    try:
        with cast(BufferedReader, sys.stdin.buffer) if certificate == "-" else open(certificate, "rb") as file:
            return replay(counted(lines_of(file), "steps"))
    except OSError as error:
        raise InputError(f"{certificate}: cannot be read: {error.strerror}") from None
    except Unreadable as error:
        raise InputError(f"{certificate}: unreadable: {error}") from None
