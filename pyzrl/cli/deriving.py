"""The command derive."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pyzrl.cli.common import (
    GRID_HELP,
    NO,
    OUT_OF_TIME,
    YES,
    Command,
    Commands,
    as_json,
    emit,
    note,
    read,
    reading_arguments,
    rule_options,
)
from pyzrl.model.criteria import COMPLETE
from pyzrl.model.family import Family
from pyzrl.results.derivation import Derivation
from pyzrl.runtime.errors import InputError

if TYPE_CHECKING:
    from pyzrl.results.family_derivation import FamilyDerivation

__all__ = ["register"]


def _derive(args: Namespace) -> int:
    """Print a shortest proof that two edges are orthogonal, or that a two-edge is resolved.

    The exit status is 0 if the claim is certified (with --all: if every pair is). If it is not, the status
    is 1, and the output says why, and whether any sound rule could prove the claim.
    The status is 3 if --rules complete leaves the claim undecided. It is also 3 if a proof is printed,
    but the search for the fewest rectangles or for alternatives was stopped.
    Without --time-limit, the search for the fewest rectangles takes at most 60 s for each proof.

    pyzrl derive a_10_4 P_3
    pyzrl derive b_16 --full
    pyzrl derive a_4_1 b_8 --minimize rectangles --alternatives 3
    pyzrl derive b_1 --grid mine.grid --rules complete
    pyzrl derive P_i U_j --grid kt
    pyzrl derive --all --grid m13 --format latex --standalone -o appendix.tex
    """
    if args.standalone and args.format != "latex":
        raise InputError("--standalone goes with --format latex")
    if args.all:
        return _derive_all(args)
    if not 1 <= len(args.labels) <= 2:
        raise InputError("derive takes two labels, the label of one two-edge, or --all; the grid goes after --grid")
    if args.format == "text" and str(args.output).endswith(".tex"):
        note(f"{args.output} gets plain text; --format latex writes LaTeX")
    from pyzrl.api.derive import derive

    source = args.grid or ("kt" if args.t is not None else None)
    grid = None if source is None else read(source, args)
    options = _options(args) | {"minimize": args.minimize, "full": args.full, "alternatives": args.alternatives}
    proof = derive(*args.labels, grid=grid, **options)
    if not isinstance(proof, Derivation):
        return _family_proof(args, proof)
    proof = _naming_the_grid(proof, args, source or f"m{proof.grid.rows}")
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
    return _status(proof)


def _naming_the_grid(proof: Derivation, args: Namespace, source: str) -> Derivation:
    """So that the command which a why-not gives can be run as it stands."""
    if proof.why_not is None or proof.why_not.rules is None:
        return proof
    from pyzrl.api.check import grid_arguments

    return proof._replace(
        why_not=proof.why_not._replace(grid_arguments=grid_arguments(source) + reading_arguments(args))
    )


def _status(proof: Derivation) -> int:
    if not proof.certified:
        return OUT_OF_TIME if proof.rules == COMPLETE.name and proof.provable is None else NO
    stopped = proof.optimal is False or (proof.alternatives and proof.complete is None)
    return OUT_OF_TIME if stopped else YES


def _derive_all(args: Namespace) -> int:
    from pyzrl.api.derive import derive_all
    from pyzrl.render.jsonl import json_lines
    from pyzrl.render.proof import all_lines

    if args.labels or args.grid is None or args.format == "svg":
        raise InputError("--all needs --grid GRID, takes no labels, and prints text, json or latex")
    if args.alternatives is not None:
        raise InputError("--alternatives goes with one pair or one two-edge, not with --all")
    grid, statuses = read(args.grid, args), {YES}
    if isinstance(grid, Family):
        return _all_in_family(args, grid)
    found = derive_all(grid, minimize=args.minimize, resolutions=args.full or args.format == "latex", **_options(args))

    def proofs() -> Iterator[Derivation]:
        for proof in found:
            statuses.add(_status(proof))
            yield _naming_the_grid(proof, args, args.grid)

    if args.format == "latex":
        from pyzrl.render.latex import appendix_latex

        emit(args, appendix_latex(grid, proofs(), standalone=args.standalone))
    elif args.format == "json":
        emit(args, json_lines(proofs()))
    else:
        emit(args, all_lines(proofs(), args.full))
    if OUT_OF_TIME in statuses and args.minimize == "rectangles":
        note("the search was stopped: some proofs are not shown to have the fewest rectangles")
    elif args.minimize == "rectangles":
        note("clingo found that no proof has fewer rectangles; the checker does not repeat that search")
        if args.rules == COMPLETE.name:
            note("a proof by ties claims no minimum")
    if NO in statuses and args.output:
        note(f"wrote {args.output}; some claims are not certified")
    return NO if NO in statuses else max(statuses)


def _family_proof(args: Namespace, proof: FamilyDerivation) -> int:
    from pyzrl.render.family_latex import family_proof_latex
    from pyzrl.render.family_proof import family_proof_text

    if args.format == "svg":
        raise InputError("a figure shows one member; --t N picks it")
    if args.format == "latex":
        emit(args, family_proof_latex(proof, args.standalone))
    else:
        emit(args, as_json(proof.to_json()) if args.format == "json" else family_proof_text(proof))
    return YES


def _all_in_family(args: Namespace, family: Family) -> int:
    from pyzrl.api.derive import derive_all
    from pyzrl.render.family_latex import family_appendix
    from pyzrl.render.family_proof import family_lines

    resolutions = args.full or args.format == "latex"
    proofs = list(derive_all(family, minimize=args.minimize, resolutions=resolutions, **_options(args)))
    if args.format == "latex":
        lines = list(family_appendix(proofs, args.standalone))
        emit(args, lines)
        note(next(line for line in lines if line.startswith("These tables have")))
    elif args.format == "json":
        emit(args, (as_json(proof.to_json()) for proof in proofs))
    else:
        parts = {id(part): part for proof in proofs for part in (*proof.inductions, proof)}
        emit(args, (line for part in parts.values() for line in family_lines(part)))
    return YES if all(proof.verdict.admissible for proof in proofs) else NO


def _options(args: Namespace) -> dict[str, Any]:
    return rule_options(args) | {"start": args.start}


def register(commands: Commands) -> None:
    derive = Command(commands, "derive", _derive)
    derive.add(
        "labels",
        nargs="*",
        metavar="LABEL",
        help="an edge, such as a_10_4, b14, P3, U_2 or W, or a cell, such as v_9_2; in a family, P_i",
    )
    derive.add("--all", action="store_true", help="prove every pair of edges, each on one line")
    derive.measure()
    derive.add(
        "--alternatives",
        type=int,
        metavar="N",
        help="print up to N minimal derivations, and say whether there are more",
    )
    derive.add("--full", action="store_true", help="prove every lemma too")
    derive.add("--standalone", action="store_true", help="make the LaTeX a whole document")
    derive.grid("--grid", help=f"{GRID_HELP} (default: the smallest K_t with the labels)")
    derive.start()
    derive.rules()
    derive.engine()
    derive.time_limit()
    derive.can_end_early(lambda args: not args.all and (args.minimize == "rectangles" or args.alternatives))
    derive.output("text", "json", "latex", "svg")
