"""The commands search, count, value and table."""

import sys
from argparse import Namespace
from typing import Any

from pyzrl.cli import bars
from pyzrl.cli.common import NO, OUT_OF_TIME, READING_OPTIONS, YES, Command, Commands, as_json, emit, note, read
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["register"]


def _options(args: Namespace, *more: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("rules", "without", "time_limit", "jobs", *more)}


def _skeleton(args: Namespace) -> Grid | None:
    """The grid of --skeleton; None if M and N are given."""
    from pyzrl.formats import read_grid

    if args.skeleton is not None:
        if args.rows is not None:
            args.parser.error("--skeleton takes the place of M and N")
        return read_grid(read(args.skeleton, args))
    if args.columns is None:
        args.parser.error("the following arguments are required: M and N, or --skeleton FILE")
    if given := [name for name in READING_OPTIONS if getattr(args, name) is not None]:
        raise InputError(f"--{given[0].replace('_', '-')} says how to read the file of --skeleton, and there is none")
    return None


def _search(args: Namespace) -> int:
    """Find a limited admissible grid: with the given total, or the best that is found in time.

    A grid that the search finds is checked independently before it is written. The time limit is by
    default ten minutes with --total, and one minute without. If no grid is found by then, the exit
    status is 3, which does not show that there is none.
    For n >= 12 and m >= C(n,2) the grid is built from the design, whose theorem shows it admissible.
    Where z(m,n) is not known, the grid is on the densest skeleton that is found, and need not be limited.

    pyzrl search 40 16
    pyzrl search 7 7 --total 33 -o 7x7.grid
    pyzrl search 1000 17
    pyzrl search --skeleton plane.txt
    pyzrl search 6 5 --number z_2A --total 21
    """
    from pyzrl.api.adapting import with_trusted_criterion
    from pyzrl.api.asking import ask
    from pyzrl.api.search import GridSearch, means_of_search
    from pyzrl.model.criteria import RW3
    from pyzrl.model.grid import MAX_CELLS
    from pyzrl.render.found import FoundGrid, why_there_is_none

    asked = args.rows, args.columns, _skeleton(args), args.rules, args.without, args.number, args.any_skeleton
    question, rules = ask(*asked)
    means = means_of_search(args.total, args.time_limit, args.jobs, args.seed, args.from_scratch)
    search = GridSearch(question, rules, args.total, means)
    if question.rows * question.columns > MAX_CELLS and (total := search.design_total()):
        question = question if rules.is_built_in else question._replace(criterion=RW3)
        found = FoundGrid.of_the_design(question, rules.name, args.seed, total, search.design_rows(total))
        remark = f"wrote {args.output}; pyzrl itself reads grids of up to {MAX_CELLS:,} cells"
    elif grid := search.grid():
        found = FoundGrid.of(with_trusted_criterion(question, rules, grid), rules.name, args.seed, grid)
        remark = f"wrote {args.output}. {found.conclusion}"
    else:
        note(why_there_is_none(question, search.known.upper, args.total))
        return NO
    emit(args, found.json_lines() if args.format == "json" else found.text_lines())
    if args.output:
        note(remark)
    return YES


def _count(args: Namespace) -> int:
    """Count all limited admissible grids with a total, exhaustively.

    pyzrl count 7 4 --total 19
    pyzrl count 9 5 --total 31 --state 9x5.state
    """
    from pyzrl.api.count import count
    from pyzrl.render.values import count_text

    options = _options(args, "total", "number", "engine", "state", "scheduler")
    found = count(args.rows, args.columns, skeleton=_skeleton(args), **options)
    emit(args, as_json(found.to_json()) if args.format == "json" else count_text(found))
    return YES


def _value(args: Namespace) -> int:
    """Compute a Zarankiewicz number, with a witness and the reason for the upper bound.

    If the time is up first, the interval that is proved is printed, and the exit status is 3.
    If a certificate proves less than the answer, the output says so. If the certificate goes to standard
    output, the answer goes to standard error. With --certificate /dev/null, the checker replays the
    certificate as it is made, and nothing is stored.

    pyzrl value 7 7 --certificate 7x7.jsonl
    pyzrl value 1000000000 1000
    pyzrl value 6 5 --number z_2
    pyzrl value --skeleton blocks.txt --read-as rows
    pyzrl value 4 4 --number z_2A
    """
    from pyzrl.api.value import value
    from pyzrl.render.values import value_text
    from pyzrl.runtime.streams import is_standard_output

    found = value(
        args.rows,
        args.columns,
        skeleton=_skeleton(args),
        **_options(args, "seed", "from_scratch", "certificate", "number", "engine", "state", "scheduler"),
        any_skeleton=args.any_skeleton,
        parts_from=args.parts_from,
    )
    most_digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)  # the value has as many digits as M and N together
    try:
        report = as_json(found.to_json()) if args.format == "json" else value_text(found)
    finally:
        sys.set_int_max_str_digits(most_digits)
    if args.certificate and is_standard_output(args.certificate) and is_standard_output(args.output or "-"):
        bars.stop()
        print(report, file=sys.stderr)  # standard output holds the certificate alone
    else:
        emit(args, report)
    return YES if found.lower == found.upper else OUT_OF_TIME


def _table(args: Namespace) -> int:
    """Print the values and intervals that are stored, and the formulas of the families and the design.

    The JSON form has the witnesses too. Proving all the formulas again takes several minutes.

    pyzrl table
    pyzrl table --number z_2
    pyzrl table --rules weak --verify
    """
    from pyzrl.api.asking import which_grids
    from pyzrl.api.table import formulas, table
    from pyzrl.model.question import C4_FREE
    from pyzrl.render.values import entries_text, formulas_text
    from pyzrl.results.theorems import THREE_COLUMNS

    asked = {name: getattr(args, name) for name in ("rules", "without", "number", "any_skeleton")}
    kind, _, judge = which_grids(**asked)
    entries = [] if args.formulas else table(**asked, verify=args.verify)
    wanted = args.formulas or args.format not in ("json", "csv")
    rules = judge.name if args.number else args.rules
    stored = formulas(rules=rules, without=args.without, verify=args.verify, design=True) if wanted else []
    any_skeleton = kind == C4_FREE
    if any_skeleton:  # only those at the cell bound hold there too
        stored = [formula for formula in stored if formula.upper_reason != THREE_COLUMNS]
    if args.format == "json":
        emit(args, as_json([row.to_json() for row in stored or entries]))
    else:
        parts = [entries_text(entries, args.format)] if entries else []
        emit(args, "\n\n".join(parts + ([formulas_text(stored, args.format, any_skeleton)] if stored else [])))
    verdicts = [x.verified for x in entries] + [x.upper_verified for x in entries] + [x.verified for x in stored]
    return NO if False in verdicts else YES


def register(commands: Commands) -> None:
    search, count, value = (Command(commands, run.__name__[1:], run) for run in (_search, _count, _value))
    for command in (search, count, value):
        command.shape_or_skeleton()
        if command is not value:
            command.add("--total", type=int, required=command is count, metavar="T", help="the number of edges")
        command.rules()
        command.time_limit(600 if command is value else None)
        command.jobs()
        if command is not count:
            command.can_end_early()
            command.seed()
            command.add("--from-scratch", action="store_true", help="search, and use no stored grid, family or design")
        command.number(any_skeleton=command is not count)
        if command is not search:
            command.engine(("auto", "clingo", "native"))
            command.add(
                "--state", metavar="FILE", help="record the finished chunks of the search in FILE, and resume from it"
            )
            command.add("--scheduler", metavar="ADDRESS", help="run the exhaustive search on this Dask scheduler")
        command.output("text", "json")

    value.add("--certificate", metavar="FILE", help="write the proof to this file or pipe; FILE.gz is compressed")
    value.add(
        "--parts-from",
        action="append",
        default=[],
        metavar="STATE",
        help="for z_2 and z_2A: start with the reducible parts in another search's state file; may be repeated",
    )

    table = Command(commands, "table", _table)
    table.rules()
    table.number()
    table.add(
        "--verify",
        action="store_true",
        help="check every witness and formula again, and repeat the short exhaustive searches",
    )
    table.add("--formulas", action="store_true", help="print only the formulas, which JSON and CSV otherwise leave out")
    table.output("text", "json", "csv", "latex", "markdown")
