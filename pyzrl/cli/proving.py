"""The commands check, derive, show and facts."""

from argparse import Namespace
from collections.abc import Iterator

from pyzrl.cli.common import GRID_HELP, NO, YES, Command, Commands, as_json, emit, note, read, rule_options
from pyzrl.runtime.errors import InputError

__all__ = ["register"]


def _facts(args: Namespace) -> int:
    """Write a grid as ASP facts: its cells, line relations and rectangles.

    pyzrl facts m13 -o m13.lp
    """
    from pyzrl.api.facts import fact_lines

    emit(args, fact_lines(read(args.grid, args)))
    return YES


def _show(args: Namespace) -> int:
    """Print or convert a grid, or make a page on which to explore its proofs.

    text, latex, json (Lofberg and Qi's form), csv, and the lists E_1 and E_2 (edges, latex-edges)
    read back as the same grid.

    pyzrl show m13 --format latex
    pyzrl show m13 --format html -o m13.html
    """
    from pyzrl.api.show import show

    emit(args, show(read(args.grid, args), args.format, rules=args.rules, time_limit=args.time_limit))
    return YES


def _check(args: Namespace) -> int:
    """Say whether a grid is admissible, and what follows.

    Exit status 0 if it is, 1 if not.

    pyzrl check m13
    pyzrl check m13 --rules rw3 --cross-check
    """
    from pyzrl.api.check import check
    from pyzrl.render.verdict import verdict_text

    result = check(read(args.grid, args), cross_check=args.cross_check, **rule_options(args))
    emit(args, as_json(result.to_json()) if args.format == "json" else verdict_text(result))
    return YES if result.admissible else NO


def _derive(args: Namespace) -> int:
    """Print a shortest proof that two edges are orthogonal, or that a two-edge is resolved.

    Exit status 0 if it is certified (under --all: if every pair is), else 1, with the reason.

    pyzrl derive a_10_4 P_3
    pyzrl derive b_16 --full
    pyzrl derive --all --grid m13 --format latex --standalone -o appendix.tex
    """
    if args.standalone and args.format != "latex":
        raise InputError("--standalone goes with --format latex")
    if args.all:
        return _derive_all(args)
    if not 1 <= len(args.labels) <= 2:
        raise InputError("derive takes two labels, the label of one two-edge, or --all")
    from pyzrl.api.derive import derive

    grid = None if args.grid is None else read(args.grid, args)
    proof = derive(*args.labels, grid=grid, minimize=args.minimize, full=args.full, **rule_options(args))
    if grid is None:
        note(f"no --grid: taking m{proof.grid.rows}, the smallest K_t with {' and '.join(args.labels)}")
    if args.format == "json":
        emit(args, as_json(proof.to_json()))
    elif args.format == "latex":
        from pyzrl.render.latex import proof_latex

        emit(args, proof_latex(proof, standalone=args.standalone))
    elif args.format == "svg":
        from pyzrl.render.svg import proof_svg

        emit(args, proof_svg(proof))
    else:
        from pyzrl.render.proof import proof_text

        emit(args, proof_text(proof, args.full))
    return YES if proof.certified else NO


def _derive_all(args: Namespace) -> int:
    from pyzrl.api.derive import derive_all
    from pyzrl.model.derivation import Derivation
    from pyzrl.render.jsonl import json_lines
    from pyzrl.render.proof import one_line

    if args.labels or args.grid is None or args.format == "svg":
        raise InputError("--all needs --grid GRID, takes no labels, and prints text, json or latex")
    grid, status = read(args.grid, args), YES
    found = derive_all(
        grid, minimize=args.minimize, resolutions=args.full or args.format == "latex", **rule_options(args)
    )

    def proofs() -> Iterator[Derivation]:
        nonlocal status
        for proof in found:
            status = status if proof.certified else NO
            yield proof

    if args.format == "latex":
        from pyzrl.render.latex import appendix_latex

        emit(args, appendix_latex(grid, proofs(), standalone=args.standalone))
    elif args.format == "json":
        emit(args, json_lines(proofs()))
    else:
        emit(args, map(one_line, proofs()))
    return status


def register(commands: Commands) -> None:
    check = Command(commands, "check", _check)
    check.grid()
    check.rules()
    check.engine()
    check.add("--cross-check", action="store_true", help="compare the whole relations of every engine that applies")
    check.time_limit()
    check.output("text", "json")

    derive = Command(commands, "derive", _derive)
    derive.add("labels", nargs="*", metavar="LABEL", help="such as a_10_4, b14, P3, U_2, W or v_9_2")
    derive.add("--all", action="store_true", help="every pair of edges, one a line")
    derive.add("--minimize", choices=("transfers", "size"), default="transfers", help="default: transfers")
    derive.add("--full", action="store_true", help="prove every lemma too")
    derive.add("--standalone", action="store_true", help="make the LaTeX a whole document")
    derive.grid("--grid", help=f"{GRID_HELP} (default: the smallest K_t with the labels)")
    derive.rules()
    derive.engine()
    derive.time_limit()
    derive.output("text", "json", "latex", "svg")

    show = Command(commands, "show", _show)
    show.grid()
    show.add(
        "--rules", default="rw3plus", metavar="RULES", help="for the page: rw3, rw3plus (default), signed or FILE.lp"
    )
    show.time_limit()
    show.output("text", "latex", "json", "csv", "edges", "latex-edges", "svg", "html")

    facts = Command(commands, "facts", _facts)
    facts.grid()
    facts.output()
