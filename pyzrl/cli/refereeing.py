"""The commands certify, verify and audit."""

import sys
from argparse import Namespace

from pyzrl.cli import bars
from pyzrl.cli.common import FAULT, NO, OUT_OF_TIME, YES, Command, Commands, as_json, emit, note, read, rule_options
from pyzrl.results.formal import CoqProof
from pyzrl.runtime.errors import InputError

__all__ = ["coq_status", "register"]


def _certify(args: Namespace) -> int:
    """Write a certificate that a grid is admissible, or that it is not; or one for a whole family.

    The checker replays the certificate as it is written. The exit status is 0 if the grid is admissible,
    1 if it is not, and 3 if that stays undecided, which can happen for a family or under --rules complete.
    A grid that your own rules accept is certified under the weakest built-in set that accepts it.
    If your own rules reject it, nothing is written.

    pyzrl certify m13 -o m13.jsonl
    pyzrl certify kt -o kt.jsonl
    """
    from pyzrl.api.certify import certify

    piped = args.output in (None, "-")
    options = rule_options(args) | {"start": args.start}
    result = certify(read(args.grid, args), sys.stdout if piped else args.output, **options)
    bars.stop()
    if piped:
        sys.stdout.flush()
        note(result.error or f"{result.steps} steps. {result.statement}")
    else:
        summary = f"Wrote {args.output}: {result.steps} steps, replayed by the checker.\n{result.statement}"
        print(as_json(result.to_json()) if args.format == "json" else result.error or summary)
    return YES if result.admissible else NO


def coq_status(proof: CoqProof | None) -> int:
    """If Coq rejects what our checker accepts, that is a fault, and no verdict on the claim."""
    if proof and proof.accepted:
        return YES
    return FAULT if proof and proof.outcome == "rejected" else OUT_OF_TIME


def _verify(args: Namespace) -> int:
    """Replay a certificate, and print exactly what it proves.

    Exit status 0 if it is valid, 1 if it is invalid, 2 if it is unreadable. With --coq, 0 only
    if Coq has accepted the theorem too; 3 if Coq is missing, an untried version fails, or
    the time is up.

    pyzrl verify m13.jsonl
    pyzrl verify kt.jsonl --coq proof
    pyzrl verify --checker -o checker.py
    """
    from pyzrl.api.verify import verify
    from pyzrl.checkers.main import report
    from pyzrl.proofs.lone_checker import lone_checker
    from pyzrl.render.formal import coq_text

    if args.checker == (args.file is not None):
        raise InputError("verify takes a FILE, or --checker")
    if args.coq is not None:
        from pyzrl.formal.folder import require_outside

        if args.checker:
            raise InputError("--coq takes a FILE, not --checker")
        if args.output not in (None, "-"):
            require_outside(args.output, args.coq)
    if args.checker:
        emit(args, lone_checker())
        return YES
    result = verify(args.file, jobs=args.jobs, coq=args.coq, time_limit=args.time_limit)
    if args.format == "json":
        emit(args, as_json(result.to_json()))
    elif result.valid:
        emit(args, report(result.to_json()) + (f"\n{coq_text(result.coq)}" if result.coq else ""))
    else:
        emit(args, f"Invalid: {result.error}")
    if result.coq:
        return coq_status(result.coq)
    return YES if result.valid else NO


def _audit(args: Namespace) -> int:
    """Check the proof of Xi and Chang from the paths that it prints.

    The tables are checked symbolically; for each M, the printed proof and the full closure
    are replayed by the checker; and the theorem is proved for all m, in our own way.
    Exit status 1 names the table row that fails.

    pyzrl audit
    pyzrl audit 12 30
    """
    from pyzrl.api.audit import LARGE, USUAL, audit
    from pyzrl.render.audit import audit_text

    result = audit(sorted({*args.rows, *(LARGE if args.large else ())}) or USUAL, tables=args.tables)
    emit(args, as_json(result.to_json()) if args.format == "json" else audit_text(result))
    return YES if result.passed else NO


def register(commands: Commands) -> None:
    certify = Command(commands, "certify", _certify)
    certify.grid()
    certify.start()
    certify.add(
        "--rules", default="rw3plus", metavar="RULES", help="rw3, rw3plus (default), signed, complete or FILE.lp"
    )
    certify.without()
    certify.engine()
    certify.time_limit()
    certify.output("text", "json")

    verify = Command(commands, "verify", _verify)
    verify.add("file", nargs="?", metavar="FILE", help="a certificate, or - for standard input")
    verify.add("--checker", action="store_true", help="print the checker itself, to send to a referee")
    verify.add(
        "--coq", metavar="FOLDER", help="also write the claim and its proof for Coq into FOLDER, and run Coq on them"
    )
    verify.time_limit()
    verify.jobs()
    verify.output("text", "json")

    audit = Command(commands, "audit", _audit)
    audit.add("rows", nargs="*", type=int, metavar="M", help="numbers of rows (default: 12 13 14 15 20)")
    audit.add("--large", action="store_true", help="check the paper's own sizes: M = 12 to 40, 50, 60, 80 and 100")
    audit.add("--tables", metavar="FILE", help="check this edited copy of pyzrl/data/tables.tsv instead")
    audit.output("text", "json")
