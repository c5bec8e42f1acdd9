"""The commands soundness, compare and rules."""

import os
from argparse import Namespace
from textwrap import wrap

from pyzrl.cli.common import NO, OUT_OF_TIME, YES, Command, Commands, as_json, emit, read, reading_arguments, status_of
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["register"]


def _names(text: str) -> list[str]:
    names = [text] if os.path.isfile(text) else [name.strip() for name in text.split(",")]
    if not all(names):
        raise InputError(f"{text!r} is not a list of rule sets such as rw3,rw3plus")
    return names


def _soundness(args: Namespace) -> int:
    """Prove a rule set sound on every grid, or refute it on a small one.

    Exit status 0 if it is sound, 1 if it is unsound, and 3 if that stays unknown.
    A proof rests on the SMT solver z3, and is kept in your cache for the other commands.

    pyzrl soundness mine.lp
    pyzrl soundness signed --smt queries
    """
    from pyzrl.api.soundness import soundness

    found = soundness(args.rules, without=args.without, smt=args.smt, time_limit=args.time_limit)
    emit(args, as_json(found.to_json()) if args.format == "json" else str(found))
    return status_of(found.sound)


def _compare(args: Namespace) -> int:
    """Compare rule sets on some grids: verdicts, what is certified, and the lengths of derivations.

    Without a grid it proves which of the sets includes which, and finds the rules of a file that
    follow from its other rules. With two sets and a grid it also shows what only one of them certifies.
    For a family, --ablate says which rules the theorem for all t needs.
    Exit status 0 if the comparison ran.
    Under --separate and --refute it is 0 if a grid is found, 1 if there is none within the bounds,
    and 3 if that stays undecided.

    pyzrl compare m12 m13 --rules rw3,rw3plus
    pyzrl compare --rules rw3plus,mine.lp,signed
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
    if not args.grids and not args.rules:
        raise InputError("compare takes at least one GRID, --rules A,B, --separate A,B or --refute RULES")
    names = [name for text in args.rules for name in _names(text)]
    return _on_grids(args, names) if args.grids else _order(args, names)


def _on_grids(args: Namespace, names: list[str]) -> int:
    from pyzrl.api.check import grid_arguments
    from pyzrl.api.compare import compare_named, sets_to_compare
    from pyzrl.render.comparison import comparison_text

    grids = [(source, read(source, args)) for source in args.grids]
    sets = sets_to_compare(names or None, args.without, args.ablate)
    naming = (lambda source: grid_arguments(source) + reading_arguments(args)) if args.why_not else None
    rows = compare_named(grids, sets, args.ablate, args.minimize, args.engine, args.time_limit, naming)
    report = as_json([row.to_json() for row in rows]) if args.format == "json" else comparison_text(rows, args.format)
    if args.format == "text" and len(set(names)) > 1 and not args.ablate:
        from pyzrl.api.order import order_at_hand
        from pyzrl.render.order import order_at_hand_text

        found = order_at_hand(sets, {name: grid for name, grid in grids if isinstance(grid, Grid)}, rows)
        arguments = ["--rules", ",".join(names), *(f"--without={name}" for name in args.without)]
        report = f"{report}\n\n{order_at_hand_text(found, arguments)}".rstrip("\n")
    emit(args, report)
    return YES


def _order(args: Namespace, names: list[str]) -> int:
    from pyzrl.api.order import order

    if args.ablate or args.why_not or args.format not in ("text", "json"):
        raise InputError("--ablate, --why-not and the formats of a table need at least one GRID")
    found = order(*names, without=args.without, time_limit=args.time_limit or 300)
    emit(args, as_json(found.to_json()) if args.format == "json" else str(found))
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
    soundness = Command(commands, "soundness", _soundness)
    soundness.add("rules", metavar="RULES", help="your own FILE.lp, or a built-in set")
    soundness.without()
    soundness.add("--smt", metavar="FOLDER", help="write each query of the proof there, as SMT-LIB")
    soundness.time_limit(300)
    soundness.output("text", "json")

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
    compare.add(
        "--max-cells",
        type=int,
        metavar="N",
        help="the most cells of a grid that is tried (default: 12 for --separate, 8 for --refute)",
    )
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
