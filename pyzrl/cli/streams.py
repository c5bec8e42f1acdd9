"""The files and the standard streams of a command, looked at before it runs."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, TextIO

from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import require_writable
from pyzrl.runtime.overwriting import require_separate
from pyzrl.runtime.streams import is_standard_output

__all__ = ["discard", "require_safe_outputs", "stand_in_for_closed"]

#: Every argument of any command that can name a file to be read.
_INPUTS = {
    "the grid": ("grid", "grids"),
    "the skeleton": ("skeleton",),
    "the rules": ("rules", "sets", "separate", "refute"),
    "the certificate": ("file",),
    "the tables": ("tables",),
    "a source of parts": ("parts_from",),
}


def _inputs(args: Namespace) -> Iterator[tuple[str, Any]]:
    for role, names in _INPUTS.items():
        for given in (getattr(args, name, None) for name in names):
            for text in given if isinstance(given, list) else [given]:
                if isinstance(text, str):
                    paths = text.split(",") if role == "the rules" and not os.path.exists(text) else [text]
                    yield from ((role, sys.stdin if path == "-" else path) for path in paths)


def _with_includes(inputs: Iterator[tuple[str, Any]]) -> Iterator[tuple[str, Any]]:
    for role, path in inputs:
        yield role, path
        if role == "the rules" and isinstance(path, str) and os.path.isfile(path):
            from pyzrl.rulesets.source import read_source

            with suppress(InputError):  # the command will say what is wrong
                *included, _ = read_source(path).files
                yield from (("a file that the rules include", file) for _, file in included)


def require_safe_outputs(args: Namespace) -> None:
    """Refuse an output that cannot be written, or that would destroy another file of the command."""
    outputs = [(f"--{name}", getattr(args, name, None)) for name in ("state", "certificate")]
    if getattr(args, "output", None) in (None, "-"):
        # `value` can send its certificate to standard output, and then keeps its report out of it.
        if not (args.parser.prog == "pyzrl value" and args.certificate and is_standard_output(args.certificate)):
            outputs.append(("standard output", sys.stdout))
    else:
        require_writable(args.output)
        outputs.append(("-o", args.output))
    require_separate(_with_includes(_inputs(args)), outputs)


def stand_in_for_closed() -> None:
    """Python has None for a closed stream. To read or write the stand-in is an OSError, but notes are just dropped."""
    for name, access, mode in (("stdin", os.O_WRONLY, "r"), ("stdout", os.O_RDONLY, "w"), ("stderr", os.O_WRONLY, "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode, errors="backslashreplace"))


def discard(stream: TextIO) -> None:
    """Give up on a stream that cannot be written, so that Python does not try again on the way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
