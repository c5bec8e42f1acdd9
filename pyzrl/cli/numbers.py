"""The commands search, count, value and table."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from pyzrl.cli import bars
from pyzrl.cli.common import NO, OUT_OF_TIME, YES, Command, Commands, as_json, emit, note
from pyzrl.cli.own_skeleton import search_on_skeleton, skeleton_of

__all__ = ["register"]


def _options(args: Namespace, *more: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("rules", "time_limit", "jobs", *more)}


def _large_grid_lines(args: Namespace, total: int) -> Iterator[str]:
    """What `search` writes, for a grid of the design that is too large to be held as a Grid."""
    from pyzrl import rulesets
    from pyzrl.api.search import design_rows
    from pyzrl.formats import text
    from pyzrl.model.bounds import cell_bound

    table = design_rows(args.rows, args.columns, total)
    most = cell_bound(args.rows, args.columns)
    number = f"{rulesets.NUMBERS[args.rules]}({args.rows},{args.columns})"
    bound = f"= {total}: this grid meets the cell bound" if total == most else f">= {total}; the cell bound is {most}"
    follows = f"The form has SOS rank {total}. {number} {bound}."
    if args.format == "json":
        yield as_json(_found(args, total) | {"conclusion": follows}).removesuffix("}") + ', "witness": ['
        yield from (as_json(row) + "," * (r < args.rows) for r, row in enumerate(table, 1))
        yield "]}"
    else:
        yield f"# pyzrl grid, format {text.VERSION}"
        yield f"# total {total}, limited, admissible under {args.rules!r}"
        yield f"# {follows}"
        yield from map(" ".join, table)


def _found(args: Namespace, total: int) -> dict[str, Any]:
    from pyzrl.model.bounds import cell_bound

    shape = {"rows": args.rows, "columns": args.columns}
    most = cell_bound(args.rows, args.columns)
    return shape | {"total": total, "cell_bound": most, "rules": args.rules, "seed": args.seed}


def _search(args: Namespace) -> int:
    """Find a limited admissible grid: with the given total, or the best that is found in time.

    A grid that is searched for is confirmed independently before it is written. Running out of time
    (by default ten minutes with --total, one without) is exit status 3 and claims nothing.
    For n >= 12 and m >= C(n,2) the grid is built from the design, whose theorem shows it admissible.
    Where z(m,n) is not known, the grid is on the densest skeleton that is found, and need not be limited.

    pyzrl search 40 16
    pyzrl search 7 7 --total 33 -o 7x7.grid
    pyzrl search 1000 17
    pyzrl search --skeleton plane.txt
    pyzrl search 6 5 --number z_2A --total 21
    """
    from pyzrl import rulesets
    from pyzrl.api.search import design_total, search
    from pyzrl.formats import text
    from pyzrl.model.bounds import cell_bound, is_limited, total_bound
    from pyzrl.model.criteria import IRREDUCIBLE
    from pyzrl.model.grid import MAX_CELLS
    from pyzrl.results.consequence import about_unknown_z, consequence

    args.rules = rulesets.rules_for(args.number, args.rules)
    if skeleton := skeleton_of(args):
        return search_on_skeleton(args, skeleton)
    any_skeleton = args.any_skeleton or args.number in rulesets.ANY_SKELETON_NUMBERS
    kind = "C4-free" if any_skeleton else "limited"
    is_large = args.rows * args.columns > MAX_CELLS and not args.from_scratch
    if is_large and (total := design_total(args.rows, args.columns, args.total, args.rules)):
        emit(args, _large_grid_lines(args, total))
        if args.output:
            note(f"wrote {args.output}; pyzrl itself reads grids of up to {MAX_CELLS:,} cells")
        return YES
    grid = search(args.rows, args.columns, **_options(args, "total", "seed", "from_scratch"), any_skeleton=any_skeleton)
    is_z_known = cell_bound(args.rows, args.columns) is not None
    if grid is None:
        most = total_bound(args.rows, args.columns)
        bound = f"the cell bound is {most}" if is_z_known else f"by Roman's bound the cell bound is at most {most}"
        cause = bound if (args.total or 0) > most else "exhaustive search accepts none"
        note(f"there is no such {kind} grid: {cause}")
        return NO
    loaded = rulesets.load(args.rules)
    follows = consequence(grid, IRREDUCIBLE if args.number == "z_2" else loaded.criterion, any_skeleton=any_skeleton)
    if not is_z_known:
        follows += " " + about_unknown_z(grid, loaded.criterion)
        kind = kind if is_limited(grid) else "C4-free"
    if args.format == "json":
        emit(args, as_json(_found(args, grid.total) | {"witness": grid.written(), "conclusion": follows}))
    else:
        emit(args, text.write(grid, f"total {grid.total}, {kind}, admissible under {args.rules!r}", follows))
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

    options = _options(args, "total", "number", "engine", "state", "scheduler")
    found = count(args.rows, args.columns, skeleton=skeleton_of(args), **options)
    emit(args, as_json(found.to_json()) if args.format == "json" else count_text(found))
    return YES


def _value(args: Namespace) -> int:
    """Compute a Zarankiewicz number, with a witness and the reason for the upper bound.

    If the time is up first, the interval that is proved is printed, and the exit status is 3.
    Where a certificate proves less than the answer, that is said. If it goes to standard output,
    the answer goes to standard error. For /dev/null it is replayed as it is made, and never held whole.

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
        skeleton=skeleton_of(args),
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
    """Print the values and intervals that we hold, and the formulas of the families and the design.

    The JSON form has the witnesses too. Proving all the formulas again takes several minutes.

    pyzrl table
    pyzrl table --number z_2
    pyzrl table --rules weak --verify
    """
    from pyzrl.api.table import formulas, table
    from pyzrl.render.values import entries_text, formulas_text
    from pyzrl.results.theorems import THREE_COLUMNS
    from pyzrl.rulesets import ANY_SKELETON_NUMBERS, rules_for

    asked = {name: getattr(args, name) for name in ("rules", "verify", "number", "any_skeleton")}
    entries = [] if args.formulas else table(**asked)
    wanted = args.formulas or args.format not in ("json", "csv")
    rules = str(rules_for(args.number, args.rules))
    stored = formulas(rules=rules, verify=args.verify, design=True) if wanted else []
    any_skeleton = args.any_skeleton or args.number in ANY_SKELETON_NUMBERS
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
            command.add("--total", type=int, required=command is count, metavar="T", help="one-edges plus two-edges")
        command.rules(without=False)
        command.time_limit(600 if command is value else None)
        command.jobs()
        if command is not count:
            command.can_end_early()
            command.seed()
            command.add("--from-scratch", action="store_true", help="search, and use no stored grid, family or design")
        command.number(any_skeleton=command is not count)
        if command is not search:
            command.engine(("auto", "clingo", "native"))
            command.add("--state", metavar="FILE", help="record finished chunks there, and resume from it")
            command.add("--scheduler", metavar="ADDRESS", help="run the chunks on this Dask scheduler")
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
    table.add("--rules", default="rw3plus", metavar="RULES", help="strong, weak, rw3, rw3plus (default) or signed")
    table.number()
    table.add("--verify", action="store_true", help="check every witness and formula again, and the quick exclusions")
    table.add("--formulas", action="store_true", help="only the formulas; JSON and CSV have them only this way")
    table.output("text", "json", "csv", "latex", "markdown")
