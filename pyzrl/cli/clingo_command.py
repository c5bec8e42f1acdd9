"""The `clingo` executable that the clingo wheel lacks, with clingo's own exit codes."""

import os
import signal
import sys
from collections.abc import Sequence
from contextlib import ExitStack

from clingo.application import Application, clingo_main

__all__ = ["main"]


class _Clingo(Application):
    """Defines neither `main` nor `logger`: either would hide the true exit code."""

    program_name = "clingo"


_Clingo.__abstractmethods__ = frozenset()  # clingo 5.7 declares `main` abstract, but runs well without it


def _readable(argument: str, cleanup: ExitStack) -> str:
    """The argument, or a UTF-8 copy if it names a file saved in a way that clingo would misread."""
    if not os.path.isfile(argument) or not os.access(argument, os.R_OK):
        return argument
    with open(argument, "rb") as file:
        start = file.read(4096)
    if start[:1] not in (b"\xef", b"\xfe", b"\xff") and b"\0" not in start and b"\r" not in start.replace(b"\r\n", b""):
        return argument
    import tempfile

    from pyzrl.runtime.errors import InputError
    from pyzrl.runtime.files import decode, read_bytes

    try:
        text = decode(read_bytes(argument), argument)
    except InputError:
        return argument
    copy = os.path.join(cleanup.enter_context(tempfile.TemporaryDirectory()), os.path.basename(argument))
    with open(copy, "w", encoding="utf-8") as out:
        out.write(text)
    folders = [os.path.dirname(os.path.abspath(argument)), os.environ.get("CLINGOPATH", "")]
    os.environ["CLINGOPATH"] = os.pathsep.join(filter(None, folders))  # its #include lines still work
    return copy


def main(arguments: Sequence[str] | None = None) -> int:
    """Run clingo on the arguments (by default those of this process)."""
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    with ExitStack() as cleanup:
        given = sys.argv[1:] if arguments is None else arguments
        return clingo_main(_Clingo(), [_readable(argument, cleanup) for argument in given])
