"""The commands extend and theorem."""

from argparse import ArgumentTypeError, Namespace

from pyzrl.cli import bars
from pyzrl.cli.common import NO, OUT_OF_TIME, YES, Command, Commands, as_json, emit, note, read
from pyzrl.cli.refereeing import coq_status
from pyzrl.formats import read_grid

__all__ = ["register"]


def _extend(args: Namespace) -> int:
    """Find a block of rows that makes an admissible grid the first member of a proved family.

    Each member is as far below the cell bound as the grid is. The exit status is 1 if the grid is not
    admissible, and 3 if nothing was found in time, which proves nothing.

    pyzrl extend m12 -o mine.family
    """
    from pyzrl.api.extend import extend
    from pyzrl.formats import families

    options = {name: getattr(args, name) for name in ("rules", "without", "seed", "time_limit", "jobs")}
    found = extend(read_grid(read(args.grid, args)), **options)
    if found is None:
        note("the grid is not admissible, so no family starts with it; `pyzrl check` says why")
        return NO
    if args.format == "json":
        emit(args, as_json(found.to_json() | {"family": found.family.written()}))
    else:
        emit(args, families.write(found.family, found.conclusion.replace(". ", ".\n")))
    if args.output:
        note(f"wrote {args.output}. {found.conclusion}")
    return YES


def _columns(text: str) -> int | str:
    try:
        return text if text == "all" else int(text)
    except ValueError:
        raise ArgumentTypeError(f"expected a number of columns or `all`, not {text[:40]!r}") from None


def _theorem(args: Namespace) -> int:
    """Prove the value of z_RL(m,N) for every large m, or do so for all N, and write it up.

    For up to 20 columns pyzrl searches for families, and for more it takes the stored design. With `all`
    it takes the design and the stored families. The folder gets the certificates, the checker and a
    LaTeX document. After a stop, run the same command again to go on. A file that you have edited is
    saved before it is written again.
    The exit status is 0 if every large m is covered and any tables that you asked for are done, and
    otherwise 3. With --coq, it is 0 only if Coq has accepted the theorem too.

    pyzrl theorem all -o paper
    pyzrl theorem 7 -o seven --coq
    """
    from pyzrl.api.theorem import theorem
    from pyzrl.render.formal import coq_text
    from pyzrl.render.theorem import theorem_text

    options = {name: getattr(args, name) for name in ("seed", "time_limit", "jobs", "tables", "from_design", "coq")}
    found = theorem(args.columns, args.folder, **options)
    bars.stop()
    if args.format == "json":
        print(as_json(found.to_json()))
    else:
        print(theorem_text(found) + (f"\n{coq_text(found.coq)}" if found.coq else ""))
    if args.coq and (status := coq_status(found.coq)) != YES:
        return status
    if args.columns == "all":
        return OUT_OF_TIME if found.timed_out else YES
    return OUT_OF_TIME if found.start is None or found.tables_missing else YES


def register(commands: Commands) -> None:
    extend = Command(commands, "extend", _extend)
    extend.grid()
    extend.add("--rules", default="rw3plus", metavar="RULES", help="rw3, rw3plus (default) or signed")
    extend.without()
    extend.time_limit(60)
    extend.output("text", "json")

    theorem = Command(commands, "theorem", _theorem)
    theorem.add("columns", type=_columns, metavar="N", help="the number of columns, or `all`")
    theorem.add(
        "-o",
        "--output",
        dest="folder",
        required=True,
        metavar="FOLDER",
        help="a new folder, or one that the same command has begun",
    )
    theorem.add("--tables", action="store_true", help="put the long tables of derivations into the document")
    theorem.add("--from-design", action="store_true", help="take the stored design also where a search is the default")
    theorem.add("--coq", action="store_true", help="also prove the whole theorem in Coq, in the same folder")
    theorem.add("--format", choices=("text", "json"), default="text", help="default: text")
    theorem.time_limit()
    theorem.can_end_early()
    for command in (extend, theorem):
        command.seed()
        command.jobs()
