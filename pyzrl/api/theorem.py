"""`theorem`: find, prove and write up the value for all large m, and one number of columns or all."""

from contextlib import suppress
from pathlib import Path, PurePath
from typing import Literal, overload

from pyzrl import rulesets
from pyzrl.api.derive_family import derive_all_in_family
from pyzrl.discovery.theorems.assembling import design_columns, full_theorem, theorem_by_design
from pyzrl.discovery.theorems.finding import find_theorem
from pyzrl.discovery.theorems.folder import open_folder
from pyzrl.formal.building import prove
from pyzrl.formal.theorems import translate_theorem
from pyzrl.model.family import Family
from pyzrl.proofs.lone_checker import lone_checker
from pyzrl.proofs.watchdog import within
from pyzrl.render.design_paper import design_paper
from pyzrl.render.theorem import theorem_latex
from pyzrl.results.family_derivation import FamilyDerivation
from pyzrl.results.theorems import FullTheorem, Theorem
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers, whole
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import cores
from pyzrl.runtime.progress import task

__all__ = ["theorem"]

_MOST_SEARCHED = 20  # columns
_MOST_DIGITS = 100  # of the number of columns


def _derivations(found: Theorem, clock: Clock) -> dict[str, list[FamilyDerivation]]:
    """The tables of each family, by its file. Those that are not whole when the time is up are left out."""
    tables = {}
    with suppress(TimeLimit):
        for piece in found.families:
            if isinstance(family := piece.construction, Family):
                proofs = []
                with task(f"{PurePath(piece.file).stem}: its tables"):
                    for proof in derive_all_in_family(family, True, rulesets.load(), "transfers", 0, clock.limit()):
                        clock.check()
                        proofs.append(proof)
                tables[piece.file] = proofs
    return tables


def _searched(columns: int, output: StrPath, seed: int, clock: Clock, jobs: int, tables: bool) -> Theorem:
    with open_folder(output, columns, seed, clock) as folder:
        if columns >= design_columns():
            tell("this searches for families, which can take long; --from-design proves the same formula without")
        folder.write("checker.py", [lone_checker()])
        found = find_theorem(columns, folder, seed, clock, jobs)
        if not found.timed_out:
            folder.write_summary(found.certificates, found.ranges)
        derivations = _derivations(found, clock) if tables else {}
        missing = tuple(piece.file for piece in found.families if tables and piece.file not in derivations)
        found = found._replace(timed_out=found.timed_out or bool(missing), tables_missing=missing)
        if found.timed_out:
            before = f" before the tables of {' and '.join(missing)} are done" * bool(missing)
            tell(f"the time is up{before}; the same command goes on from the finished pieces")
        folder.write_document(theorem_latex(found, derivations), found.timed_out)
    return found._replace(saved=tuple(folder.saved))


def _assembled(columns: int | None, output: StrPath, clock: Clock, jobs: int) -> Theorem | FullTheorem:
    """From what is stored, for one number of columns or for all. The paper claims nothing that was not replayed."""
    with open_folder(output, columns or "all", 0, clock, "design") as folder:
        folder.write("checker.py", [lone_checker()])
        found = theorem_by_design(columns, folder, clock) if columns else full_theorem(folder, clock, jobs)
        if found.timed_out:
            tell("the time is up before every certificate is replayed, so this run writes no paper; run it again")
        else:
            folder.write_document([design_paper(found)], cut_short=False)
            folder.write_summary(found.certificates, found.ranges)
    return found._replace(saved=tuple(folder.saved))


def _with_coq(found: Theorem | FullTheorem, output: StrPath, clock: Clock, jobs: int) -> Theorem | FullTheorem:
    try:
        translation = within(clock, lambda: translate_theorem(found, Path(output)))
    except TimeLimit:
        translation = None
    if translation is None:
        tell("the time is up before the project for Coq is written; run the same command again")
        return found._replace(timed_out=True)
    proof = prove(translation, output, clock, jobs)
    return found._replace(coq=proof, timed_out=found.timed_out or proof.outcome == "timed out")


@overload
def theorem(
    columns: int,
    output: StrPath,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    tables: bool = False,
    from_design: bool = False,
    coq: bool = False,
) -> Theorem: ...


@overload
def theorem(
    columns: Literal["all"],
    output: StrPath,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    tables: bool = False,
    from_design: bool = False,
    coq: bool = False,
) -> FullTheorem: ...


@taking_integers
def theorem(
    columns: int | Literal["all"],
    output: StrPath,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    tables: bool = False,
    from_design: bool = False,
    coq: bool = False,
) -> Theorem | FullTheorem:
    """Fill a folder with the theorem for n columns: constructions, certificates, the checker and a LaTeX document.

    Up to 20 columns it searches for families, and beyond that it takes the design. It completes the folder of an
    unfinished run. It copies an edited file before it writes that again, and the result's `saved` names the copies.

    Parameters
    ----------
    columns
        The number n >= 3, or `"all"` for every n.
    output
        The folder.
    seed
        The seed of the random choices.
    time_limit
        The limit in seconds. None means no limit.
    jobs
        The number of cores to use. None means all.
    tables
        Put the families' derivations into the document.
    from_design
        Take the design for 12 to 20 columns too.
    coq
        Also write and build a project that proves the theorem in Coq.

    Returns
    -------
    Theorem or FullTheorem
        The latter is for `"all"`. If `timed_out` is True, the same call continues the work.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    """
    if isinstance(columns, str) and columns != "all":
        raise InputError(f'the number of columns is a whole number or "all", not {columns!r}')
    n = None if isinstance(columns, str) else whole(columns, "columns")
    clock, threads = Clock(time_limit), cores(jobs)
    if n is not None:
        if abs(n) >= 10**_MOST_DIGITS:
            raise InputError(f"the number of columns has at most {_MOST_DIGITS} digits; `theorem all` covers every n")
        if n < 3:
            raise InputError(f"the number of columns is at least 3, not {n}")
        if n <= _MOST_SEARCHED and not from_design:
            found = _searched(n, output, seed, clock, threads, tables)
            return _with_coq(found, output, clock, threads) if coq else found
        if n < design_columns():
            raise InputError(f"the design starts at {design_columns()} columns; `theorem all` covers {n} too")
    if tables:
        raise InputError(f"--tables is for the families of a search, with 3 to {_MOST_SEARCHED} columns")
    assembled = _assembled(n, output, clock, threads)
    return _with_coq(assembled, output, clock, threads) if coq else assembled
