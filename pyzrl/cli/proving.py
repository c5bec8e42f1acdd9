"""The commands check, show and facts."""

from argparse import Namespace

from pyzrl.cli.common import YES, Command, Commands, as_json, emit, read, reading_arguments, rule_options, status_of
from pyzrl.formats import read_grid

__all__ = ["register"]


def _facts(args: Namespace) -> int:
    """Write a grid as ASP facts: its cells, line relations and rectangles.

    pyzrl facts m13 -o m13.lp
    """
    from pyzrl.api.facts import fact_lines

    emit(args, fact_lines(read_grid(read(args.grid, args))))
    return YES


def _show(args: Namespace) -> int:
    """Print or convert a grid, or make a page on which to explore its proofs.

    Every format but svg and html can be read back as the same grid. json is Lofberg and Qi's form;
    edges and latex-edges are the lists E_1 and E_2.

    pyzrl show m13 --format latex
    pyzrl show m13 --format html -o m13.html
    """
    from pyzrl.api.check import grid_arguments
    from pyzrl.api.show import show_named

    named = grid_arguments(args.grid) + reading_arguments(args)
    emit(args, show_named(read(args.grid, args), args.format, args.rules, args.without, args.time_limit, named))
    return YES


def _check(args: Namespace) -> int:
    """Say whether a grid is admissible, or every member of a family, and what follows.

    The exit status is 0 if it is admissible, 1 if it is not, and 3 if that stays undecided,
    which can happen for a family or under --rules complete.

    pyzrl check m13
    pyzrl check kt
    pyzrl check m13 --rules rw3 --cross-check
    """
    from pyzrl.api.check import check, grid_arguments
    from pyzrl.render.family_verdict import family_verdict_text
    from pyzrl.render.verdict import verdict_text
    from pyzrl.results.verdicts import Check

    options = rule_options(args) | {"cross_check": args.cross_check, "start": args.start, "why_not": args.why_not}
    result = check(read(args.grid, args), **options)
    named = grid_arguments(args.grid) + reading_arguments(args)
    if isinstance(result, Check):
        result = result._replace(why_not=result.why_not and result.why_not.naming(named))
    elif result.failure and result.failure.why_not:
        found = result.failure.why_not.naming((*named, "--t", str(result.counterexample)))
        result = result._replace(failure=result.failure._replace(why_not=found))
    if args.format == "json":
        emit(args, as_json(result.to_json()))
    else:
        emit(args, verdict_text(result) if isinstance(result, Check) else family_verdict_text(result))
    return status_of(result.admissible)


def register(commands: Commands) -> None:
    check = Command(commands, "check", _check)
    check.grid()
    check.start()
    check.rules()
    check.engine()
    check.add("--cross-check", action="store_true", help="run every engine that applies, and compare their closures")
    check.why_not()
    check.time_limit()
    check.output("text", "json")

    show = Command(commands, "show", _show)
    show.grid()
    show.add(
        "--rules", default="rw3plus", metavar="RULES", help="for the page: rw3, rw3plus (default), signed or FILE.lp"
    )
    show.without()
    show.time_limit()
    show.output("text", "latex", "json", "csv", "edges", "latex-edges", "svg", "html")

    facts = Command(commands, "facts", _facts)
    facts.grid()
    facts.output()
