"""Parse the arguments, run one command, and turn its outcome into an exit status."""

import argparse
import atexit
import errno
import gc
import io
import os
import signal
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import NoReturn

from pyzrl import __version__
from pyzrl.cli import bars, streams
from pyzrl.cli.common import BAD_INPUT, FAULT, INTERRUPTED, OUT_OF_TIME, note
from pyzrl.runtime.errors import Disagreement, InputError, PyzrlError, TimeLimit, brief
from pyzrl.runtime.notes import listening
from pyzrl.runtime.streams import naming_standard_output

__all__ = ["main"]

_EPILOG = """example:
  pyzrl derive a_10_4 P_3

exit status: 0 yes; 1 no; 2 bad input; 3 undecided or out of time; 4 a fault in pyzrl; 130 interrupted"""
_QUESTIONS = {
    "Is this grid admissible, and why?": "check derive show certify verify facts clingo",
    "Are these rules sound, and what do they prove?": "soundness compare rules",
    "Is a family admissible for all m? (check, derive, show and certify also take a family)": "extend theorem audit",
    "What is the largest total of an m x n grid?": "value search count table",
    "Is a rejected grid reducible?": "rank",
}
_GROUPS = ("deriving", "proving", "refereeing", "variants", "numbers", "theorems", "ranking")
_PIPE_CLOSED = 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(brief(message))


def _overview(commands: Mapping[str, argparse.ArgumentParser]) -> str:
    lines = ["Proofs, certificates and searches for recursive-line Zarankiewicz numbers."]
    for question, names in _QUESTIONS.items():
        lines += ["", question]
        lines += [f"  {name:11}{(commands[name].description or '').splitlines()[0]}" for name in names.split()]
    return "\n".join(lines)


def _parser(command: str) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="pyzrl",
        usage="pyzrl [-h] [--version] COMMAND ...",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"pyzrl {__version__}")
    commands = parser.add_subparsers(prog="pyzrl", metavar="COMMAND", required=True, help=argparse.SUPPRESS)
    for group in _GROUPS:
        import_module(f"{__package__}.{group}").register(commands)
        if command in commands.choices:  # the rest would only slow the start
            return parser
    commands.add_parser("clingo", description="Run clingo itself, with its own arguments and exit codes.")
    parser.description = _overview(commands.choices)
    return parser


def _parse(arguments: list[str]) -> argparse.Namespace:
    """Parse twice, so that options may stand between the labels or grids of a command."""
    args, _ = _parser(arguments[0]).parse_known_args(arguments)
    parser: argparse.ArgumentParser = args.parser
    return parser.parse_intermixed_args(arguments[1:])


def _run_until_interrupted(args: argparse.Namespace) -> int:
    from pyzrl.cli.interrupting import ending_early
    from pyzrl.runtime.clock import Clock

    clock = Clock(None)
    try:
        with ending_early():
            status: int = args.run(args)
    except PyzrlError:
        if clock.was_interrupted:
            raise KeyboardInterrupt from None
        raise
    if not clock.was_interrupted:
        return status
    note("interrupted; the answer is what was confirmed by then")
    return INTERRUPTED


def _run(arguments: list[str]) -> int:
    args = _parse(arguments)
    streams.require_safe_outputs(args)
    bars.start()
    try:
        with listening(note):
            status: int = _run_until_interrupted(args) if args.can_end_early(args) else args.run(args)
    finally:
        bars.stop()
    with naming_standard_output():
        sys.stdout.flush()
    return status


def _complain(message: str) -> None:
    """The exit status must not depend on whether standard error can be written."""
    try:
        note(message)
    except OSError:
        streams.discard(sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    streams.stand_in_for_closed()
    if given[:1] == ["clingo"]:
        from pyzrl.cli import clingo_command

        return clingo_command.main(given[1:])
    if arguments is None:
        gc.set_threshold(20_000_000)  # proofs are many small objects without cycles
        atexit.register(gc.freeze)  # nor need they be collected on the way out
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that no temporary file is left
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", write_through=False)
    try:
        return _run(given or ["--help"])
    except PyzrlError as error:
        _complain(f"{'FAULT' if isinstance(error, Disagreement) else 'error'}: {error}")
        return BAD_INPUT if isinstance(error, InputError) else OUT_OF_TIME if isinstance(error, TimeLimit) else FAULT
    except MemoryError:
        _complain("error: out of memory; nothing is claimed")
        return BAD_INPUT
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            closed = error.errno == errno.EBADF
            cause = f"{error.filename}: {error.strerror}" if error.filename else error
            _complain("error: standard input or output is closed" if closed else f"error: {cause}")
        streams.discard(sys.stdout)
        return _PIPE_CLOSED if isinstance(error, BrokenPipeError) else BAD_INPUT
    except Exception:  # Python's own status, 1, would read as a well-founded no
        sys.excepthook(*sys.exc_info())
        _complain("FAULT: this is an error in pyzrl, and nothing is claimed; please report it")
        return FAULT
    except KeyboardInterrupt:
        _complain("interrupted; nothing is claimed")
        sys.stderr.flush()
        os._exit(INTERRUPTED)  # a thread may still be inside compiled code
