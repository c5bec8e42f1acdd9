"""The commands search, count, value and table."""

import sys
from argparse import Namespace
from typing import Any

from pyzrl.cli import bars
from pyzrl.cli.common import NO, OUT_OF_TIME, YES, Command, Commands, as_json, emit, note

__all__ = ["register"]


def _options(args: Namespace, *more: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("rules", "time_limit", "jobs", *more)}


def _search(args: Namespace) -> int:
    """Find a limited admissible grid: with the given total, or the best that is found in time.

    The grid is confirmed independently before it is written. Running out of time (by default ten
    minutes with --total, one without) is exit status 3 and claims nothing.

    pyzrl search 7 7 --total 33 -o 7x7.grid
    """
    from pyzrl import rulesets
    from pyzrl.api.search import search
    from pyzrl.formats import text
    from pyzrl.model.bounds import cell_bound
    from pyzrl.rulesets.consequence import consequence

    grid = search(args.rows, args.columns, **_options(args, "total", "seed", "from_scratch"))
    most = cell_bound(args.rows, args.columns) or 0
    if grid is None:
        cause = f"the cell bound is {most}" if (args.total or 0) > most else "exhaustive search accepts none"
        note(f"there is no such limited grid: {cause}")
        return NO
    follows = consequence(grid, rulesets.load(args.rules), True)
    if args.format == "json":
        found = {
            "rows": grid.rows,
            "columns": grid.columns,
            "total": grid.total,
            "cell_bound": most,
            "rules": args.rules,
        }
        emit(args, as_json(found | {"seed": args.seed, "witness": grid.written(), "conclusion": follows}))
    else:
        emit(args, text.write(grid, f"total {grid.total}, limited, admissible under {args.rules!r}", follows))
    if args.output:
        note(f"wrote {args.output}. {follows}")
    return YES


def _count(args: Namespace) -> int:
    """Count all limited admissible grids with a total, exhaustively.

    pyzrl count 7 4 --total 19
    pyzrl count 9 5 --total 31 --state 9x5.state
    """
    from pyzrl.api.count import count
    from pyzrl.render.values import count_text

    found = count(args.rows, args.columns, **_options(args, "total", "number", "engine", "state", "scheduler"))
    emit(args, as_json(found.to_json()) if args.format == "json" else count_text(found))
    return YES


def _value(args: Namespace) -> int:
    """Compute a Zarankiewicz number, with a witness and the reason for the upper bound.

    If the time is up first, the interval that is proved is printed, and the exit status is 3.
    Where a certificate proves less than the answer, that is said. If it goes to standard output,
    the answer goes to standard error.

    pyzrl value 7 7 --certificate 7x7.jsonl
    pyzrl value 1000000000 12
    pyzrl value 6 5 --number z_2
    """
    from pyzrl.api.value import value
    from pyzrl.render.values import value_text
    from pyzrl.runtime.streams import is_standard_output

    found = value(
        args.rows,
        args.columns,
        **_options(args, "seed", "from_scratch", "certificate", "number", "engine", "state", "scheduler"),
    )
    report = as_json(found.to_json()) if args.format == "json" else value_text(found)
    if args.certificate and is_standard_output(args.certificate) and is_standard_output(args.output or "-"):
        bars.stop()
        print(report, file=sys.stderr)  # standard output holds the certificate alone
    else:
        emit(args, report)
    return YES if found.lower == found.upper else OUT_OF_TIME


def _table(args: Namespace) -> int:
    """Print the values and intervals that we hold, and the formulas for all large m.

    The JSON form has the witnesses too. Proving all the formulas again takes several minutes.

    pyzrl table
    pyzrl table --number z_2
    pyzrl table --rules weak --verify
    """
    from pyzrl.api.table import formulas, table
    from pyzrl.render.values import entries_text, formulas_text
    from pyzrl.rulesets import rules_for

    entries = [] if args.formulas else table(rules=args.rules, verify=args.verify, number=args.number)
    wanted = args.formulas or args.format not in ("json", "csv")
    stored = formulas(rules=str(rules_for(args.number, args.rules)), verify=args.verify) if wanted else []
    if args.format == "json":
        emit(args, as_json([row.to_json() for row in stored or entries]))
    else:
        parts = [entries_text(entries, args.format)] if entries else []
        emit(args, "\n\n".join(parts + ([formulas_text(stored, args.format)] if stored else [])))
    verdicts = [x.verified for x in entries] + [x.upper_verified for x in entries] + [x.verified for x in stored]
    return NO if False in verdicts else YES


def register(commands: Commands) -> None:
    search, count, value = (Command(commands, run.__name__[1:], run) for run in (_search, _count, _value))
    for command in (search, count, value):
        command.add("rows", type=int, metavar="M", help="the number of rows")
        command.add("columns", type=int, metavar="N", help="the number of columns")
        if command is not value:
            command.add("--total", type=int, required=command is count, metavar="T", help="one-edges plus two-edges")
        command.rules(without=False)
        command.time_limit(600 if command is value else None)
        command.jobs()
        if command is not count:
            command.seed()
            command.add(
                "--from-scratch", action="store_true", help="search, and make no use of stored grids and families"
            )
        if command is not search:
            command.number()
            command.engine(("auto", "clingo", "native"))
            command.add("--state", metavar="FILE", help="record finished parts there, and resume from it")
            command.add("--scheduler", metavar="ADDRESS", help="run the parts on this Dask scheduler")
        command.output("text", "json")

    value.add("--certificate", metavar="FILE", help="write the proof to this file or pipe; FILE.gz is compressed")

    table = Command(commands, "table", _table)
    table.add("--rules", default="rw3plus", metavar="RULES", help="strong, weak, rw3, rw3plus (default) or signed")
    table.number()
    table.add("--verify", action="store_true", help="check every witness and formula again, and the quick exclusions")
    table.add("--formulas", action="store_true", help="only the formulas; JSON and CSV have them only this way")
    table.output("text", "json", "csv", "latex", "markdown")
