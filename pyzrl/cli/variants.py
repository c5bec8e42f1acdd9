"""The commands compare and rules."""

import os
from argparse import Namespace
from textwrap import wrap

from pyzrl.cli.common import NO, OUT_OF_TIME, YES, Command, Commands, as_json, emit, read, reading_arguments
from pyzrl.runtime.errors import InputError

__all__ = ["register"]


def _names(text: str) -> list[str]:
    names = [text] if os.path.isfile(text) else [name.strip() for name in text.split(",")]
    if not all(names):
        raise InputError(f"{text!r} is not a list of rule sets such as rw3,rw3plus")
    return names


def _compare(args: Namespace) -> int:
    """Compare rule sets on some grids: verdicts, what is certified, and the lengths of derivations.

    With two sets it also shows what only one of them certifies. For a family, --ablate says
    which rules the theorem for all t needs. Exit status 0 if the comparison ran.
    Under --separate and --refute it is 0 if a grid is found, 1 if there is none within the bounds,
    and 3 if that stays undecided.

    pyzrl compare m12 m13 --rules rw3,rw3plus
    pyzrl compare m13 --ablate
    pyzrl compare kt --ablate
    pyzrl compare --separate rw3,rw3plus
    pyzrl compare --refute mine.lp
    """
    if args.why_not and (args.separate or args.refute):
        raise InputError("--why-not goes with grids, not with --separate or --refute")
    if args.separate:
        return _separate(args)
    if args.refute:
        return _refute(args)
    if not args.grids:
        raise InputError("compare takes at least one GRID, --separate A,B or --refute RULES")
    from pyzrl.api.check import grid_arguments
    from pyzrl.api.compare import compare_named
    from pyzrl.render.comparison import comparison_text

    grids = [(source, read(source, args)) for source in args.grids]
    sets = [name for text in args.rules for name in _names(text)] or None
    naming = (lambda source: grid_arguments(source) + reading_arguments(args)) if args.why_not else None
    rows = compare_named(grids, sets, args.without, args.ablate, args.minimize, args.engine, args.time_limit, naming)
    emit(
        args, as_json([row.to_json() for row in rows]) if args.format == "json" else comparison_text(rows, args.format)
    )
    return YES


def _separate(args: Namespace) -> int:
    from pyzrl.api.separate import separate
    from pyzrl.formats import text

    sets, alone = _names(args.separate), not (args.grids or args.rules or args.ablate or args.refute)
    if len(sets) != 2 or not alone or args.format not in ("text", "json"):
        raise InputError("--separate takes two rule sets A,B, no GRID and no other sets, and prints text or json")
    max_cells = 12 if args.max_cells is None else args.max_cells
    found = separate(*sets, without=args.without, max_cells=max_cells, time_limit=args.time_limit)
    if args.format == "json":
        emit(args, as_json(found.to_json()))
    else:
        emit(args, text.write(found.grid, *wrap(found.statement, 100)) if found.grid else found.statement)
    return YES if found.grid else NO


def _refute(args: Namespace) -> int:
    from pyzrl.api.refute import refute
    from pyzrl.render.rank import refutation_text

    if args.grids or args.rules or args.ablate or args.format not in ("text", "json"):
        raise InputError("--refute takes one rule set, no GRID and no other sets, and prints text or json")
    max_cells = 8 if args.max_cells is None else args.max_cells
    found = refute(args.refute, without=args.without, max_cells=max_cells, time_limit=args.time_limit or 300)
    emit(args, as_json(found.to_json()) if args.format == "json" else refutation_text(found))
    return YES if found.rank else NO if found.complete and not found.undecided else OUT_OF_TIME


def _rules(args: Namespace) -> int:
    """List the rule sets, their rules, and where their files are.

    pyzrl rules
    """
    from pyzrl.api.list_rules import list_rules
    from pyzrl.render.comparison import rules_text

    sets = list_rules(*args.sets, without=args.without)
    emit(args, as_json([info.to_json() for info in sets]) if args.format == "json" else rules_text(sets))
    return YES


def register(commands: Commands) -> None:
    compare = Command(commands, "compare", _compare)
    compare.grid("grids", nargs="*")
    compare.add(
        "--rules",
        action="append",
        default=[],
        metavar="A,B,...",
        help="sets or .lp files (default: the five published)",
    )
    compare.without()
    compare.add("--ablate", action="store_true", help="also drop each rule in turn (default set: rw3plus)")
    compare.add("--separate", metavar="A,B", help="find a smallest grid on which the two sets differ")
    compare.add("--refute", metavar="RULES", help="find a smallest reducible grid that the rules accept")
    compare.add("--max-cells", type=int, metavar="N", help="how far those two look (default: 12 and 8)")
    compare.why_not()
    compare.measure()
    compare.engine()
    compare.time_limit()
    compare.can_end_early(lambda args: args.refute)
    compare.output("text", "json", "csv", "latex", "markdown")

    rules = Command(commands, "rules", _rules)
    rules.add("sets", nargs="*", metavar="RULES", help="sets or .lp files (default: all built-in sets)")
    rules.without()
    rules.output("text", "json")
