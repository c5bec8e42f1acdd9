"""The command rank."""

from argparse import Namespace

from pyzrl.cli.common import Command, Commands, as_json, emit, read, status_of
from pyzrl.formats import read_grid

__all__ = ["register"]


def _rank(args: Namespace) -> int:
    """Say whether a grid is reducible, and if so print the shorter sum of squares.

    Exit status 0 if it is irreducible, 1 if it is reducible, 3 if it stays undecided.

    pyzrl rank mine.grid --certificate mine.jsonl
    """
    from pyzrl.api.rank import rank
    from pyzrl.render.rank import rank_latex, rank_text

    found = rank(read_grid(read(args.grid, args)), certificate=args.certificate, time_limit=args.time_limit)
    if args.format == "json":
        emit(args, as_json(found.to_json()))
    else:
        emit(args, rank_latex(found) if args.format == "latex" else rank_text(found))
    return status_of(found.irreducible)


def register(commands: Commands) -> None:
    rank = Command(commands, "rank", _rank)
    rank.grid()
    rank.add("--certificate", metavar="FILE", help="write the proof of the answer there; FILE.gz is compressed")
    rank.time_limit(60)
    rank.output("text", "json", "latex")
