"""The options and the output that commands share."""

import argparse
import json
import re
import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from pyzrl.cli import bars
from pyzrl.formats import read_any
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import brief
from pyzrl.runtime.files import replacing
from pyzrl.runtime.streams import naming_standard_output

__all__ = ["Command", "Commands", "as_json", "emit", "note", "read", "reading_arguments", "rule_options", "status_of"]

YES, NO, BAD_INPUT, OUT_OF_TIME, FAULT, INTERRUPTED = 0, 1, 2, 3, 4, 130
READING_OPTIONS = ("read_as", "numbers", "blank", "pick", "base", "size", "t")
GRID_HELP = (
    "a file with a grid or a family; - for standard input; kt for the paper's family K_t; "
    "or m12, m13, ... for its member with that many rows"
)

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = object


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < 1e6:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0 and below 1000000")


def _size(text: str) -> tuple[int, int]:
    if found := re.fullmatch(r"([0-9]{1,9}) *[xX\u00d7,] *([0-9]{1,9})", text):
        return int(found[1]), int(found[2])
    raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 7x4")


class Command:
    """One command's parser. Its help is the docstring of `run`, whose last paragraph holds examples."""

    def __init__(self, commands: Commands, name: str, run: Callable[[argparse.Namespace], int]) -> None:
        text = (run.__doc__ or "\n\n").strip().replace("\n    ", "\n")
        description, _, examples = text.rpartition("\n\n")
        parser = commands.add_parser(
            name,
            description=description,
            epilog="example:\n  " + examples.replace("\n", "\n  "),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        parser.set_defaults(run=run, parser=parser, can_end_early=lambda args: False)
        self.add = parser.add_argument
        self._parser = parser

    def grid(self, name: str = "grid", **more: Any) -> None:
        self.add(name, metavar="GRID", **{"help": GRID_HELP, **more})
        self._reading()

    def shape_or_skeleton(self) -> None:
        self.add("rows", type=int, nargs="?", metavar="M", help="the number of rows")
        self.add("columns", type=int, nargs="?", metavar="N", help="the number of columns")
        about = "in place of M and N: a C4-free grid or 0/1 matrix, whose edges are kept"
        self.add("--skeleton", metavar="FILE", help=about)
        self._reading()

    def _reading(self) -> None:
        self.add("--t", type=int, metavar="N", help="take the member t = N of a family")
        add = self._parser.add_argument_group("when a file can be read in two ways").add_argument
        add(
            "--read-as",
            choices=(
                "text",
                "csv",
                "markdown",
                "latex",
                "json",
                "edges",
                "facts",
                "family",
                "matrix",
                "graph6",
                "rows",
            ),
            help="its format; graph6, and rows of column numbers, are read only on request",
        )
        add(
            "--numbers",
            choices=("none", "rows", "columns", "both"),
            help="whether the file numbers its rows, its columns or both",
        )
        add(
            "--blank",
            choices=("holes", "padding"),
            help="whether a wholly blank row or column is holes, or is left out",
        )
        add("--pick", type=int, metavar="N", help="read the Nth of several arrays, tables or sheets")
        add(
            "--base",
            type=int,
            choices=(0, 1),
            help="for lists of cells: whether rows and columns count from 0 or from 1",
        )
        add("--size", type=_size, metavar="MxN", help="for lists and graph6: the numbers of rows and columns")

    def start(self) -> None:
        self.add(
            "--from",
            dest="start",
            type=int,
            default=0,
            metavar="T",
            help="for a family: ask only about the members with t >= T",
        )

    def seed(self) -> None:
        self.add("--seed", type=int, default=0, metavar="S", help="the seed of the random search (default: 0)")

    def number(self, *, any_skeleton: bool = True) -> None:
        numbers = ["z_L", "z_wL", "z_RL", "z_SL", "z_2"]
        about = "the number to compute, in place of --rules; z_2 is the largest total of an irreducible limited grid"
        if any_skeleton:
            numbers += ["z_A", "z_2A"]
            about += "; z_A and z_2A are z_L and z_2 with --any-skeleton"
        self.add("--number", choices=numbers, help=about)
        if any_skeleton:
            self.add(
                "--any-skeleton", action="store_true", help="allow any C4-free skeleton, and not only an extremal one"
            )

    def jobs(self) -> None:
        self.add("--jobs", type=int, metavar="J", help="the number of cores to use (default: all)")

    def rules(self, *, without: bool = True) -> None:
        sets = "strong, weak, rw3, rw3plus (default), signed, complete"
        self.add("--rules", default="rw3plus", metavar="RULES", help=f"the rule set: {sets}, or your own FILE.lp")
        if without:
            self.without()

    def without(self) -> None:
        self.add(
            "--without",
            action="append",
            default=[],
            metavar="RULE",
            help="switch off this rule; `pyzrl rules` lists the names",
        )

    def measure(self) -> None:
        meanings = (
            "what a shortest proof has least of: transfers (default), not counting the lemmas; size, which counts "
            "a lemma each time it is used; or rectangles, each counted once in the claim and its lemmas together"
        )
        self.add("--minimize", choices=("transfers", "size", "rectangles"), default="transfers", help=meanings)

    def why_not(self) -> None:
        self.add("--why-not", action="store_true", help="say whether any sound rule could prove what is not certified")

    def engine(self, engines: tuple[str, ...] = ("auto", "clingo", "native", "pydatalog")) -> None:
        self.add("--engine", choices=engines, default="auto", help="what runs the rules (default: auto)")

    def time_limit(self, default: float | None = None) -> None:
        more = f" (default: {default:g})" if default else ""
        self.add("--time-limit", type=_seconds, default=default, metavar="SECONDS", help=f"stop after this time{more}")

    def can_end_early(self, when: Callable[[argparse.Namespace], object] = lambda args: True) -> None:
        """The command has something to show when its time is up, and so at Ctrl-C too."""
        self._parser.set_defaults(can_end_early=when)

    def output(self, *formats: str) -> None:
        if formats:
            self.add("--format", choices=formats, default=formats[0], help=f"the output format (default: {formats[0]})")
        self.add("-o", "--output", metavar="FILE", help="write to FILE, which is never left half written")


def note(message: str) -> None:
    """Tell the user something that is not the result."""
    print(f"pyzrl: {brief(message)}", file=sys.stderr)


def read(source: str, args: argparse.Namespace) -> Grid | Family:
    """Read a GRID argument, and say what was assumed."""
    options = {name: getattr(args, name) for name in READING_OPTIONS}
    if getattr(args, "start", 0) and options["read_as"] is None:
        options["read_as"] = "family"  # only a family has a first member
    return read_any(source, **options)


def reading_arguments(args: argparse.Namespace) -> tuple[str, ...]:
    """The options by which the grid was read, for a command that reads it again."""
    values = {name: getattr(args, name) for name in READING_OPTIONS} | {
        "size": args.size and "{}x{}".format(*args.size)
    }
    return tuple(
        x for name, value in values.items() if value is not None for x in (f"--{name.replace('_', '-')}", str(value))
    )


def status_of(answer: bool | None) -> int:
    return OUT_OF_TIME if answer is None else YES if answer else NO


def rule_options(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("rules", "without", "engine", "time_limit")}


def as_json(data: object) -> str:
    return json.dumps(data, check_circular=False)


def emit(args: argparse.Namespace, lines: str | Iterable[str]) -> None:
    """Write the result to standard output or to the file of `-o`."""
    ended = (line + "\n" for line in ([lines.removesuffix("\n")] if isinstance(lines, str) else lines))
    if args.output in (None, "-"):
        with naming_standard_output():
            if sys.stdout.isatty():
                first = next(ended, "")
                bars.stop()
                sys.stdout.write(first)
            sys.stdout.writelines(ended)
            sys.stdout.flush()
    else:
        with replacing(args.output) as file:
            file.writelines(ended)
    bars.stop()
