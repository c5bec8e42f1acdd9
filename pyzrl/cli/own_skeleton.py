"""The option --skeleton of search, count and value."""

from argparse import Namespace

from pyzrl.cli.common import NO, READING_OPTIONS, YES, as_json, emit, note, read
from pyzrl.model.grid import Grid
from pyzrl.runtime.errors import InputError

__all__ = ["search_on_skeleton", "skeleton_of"]


def skeleton_of(args: Namespace) -> Grid | None:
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


def search_on_skeleton(args: Namespace, skeleton: Grid) -> int:
    from pyzrl import rulesets
    from pyzrl.api.own_skeleton import skeleton_consequence
    from pyzrl.api.search import search
    from pyzrl.formats import text
    from pyzrl.model.bounds import is_limited
    from pyzrl.model.growing import most_total

    options = {name: getattr(args, name) for name in ("total", "rules", "seed", "time_limit", "jobs", "any_skeleton")}
    grid, most = search(skeleton=skeleton, **options), most_total(skeleton)
    if grid is None:
        cause = f"it has room for the total {most}" if (args.total or 0) > most else "the rules accept none"
        note(f"there is no such grid on this skeleton: {cause}. That bounds no number")
        return NO
    follows, limited = skeleton_consequence(grid, rulesets.load(args.rules), args.number), is_limited(grid)
    if args.format == "json":
        found = {"rows": grid.rows, "columns": grid.columns, "total": grid.total}
        bounds = {"cell_bound": most, "limited": limited}
        how = {"rules": args.rules, "seed": args.seed, "skeleton": skeleton.written()}
        emit(args, as_json(found | bounds | how | {"witness": grid.written(), "conclusion": follows}))
    else:
        kind = "limited" if limited else "C4-free"
        room = "The skeleton has room for no more." if grid.total == most else f"The skeleton has room for {most}."
        emit(args, text.write(grid, f"total {grid.total}, {kind}, admissible under {args.rules!r}. {room}", follows))
    if args.output:
        note(f"wrote {args.output}. {follows}")
    return YES
