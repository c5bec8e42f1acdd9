"""`theorem`: find, prove and write up the value for a number of columns and all large m."""

from contextlib import suppress
from pathlib import PurePath

from pyzrl import rulesets
from pyzrl.api.derive_family import derive_all_in_family
from pyzrl.discovery.theorems.finding import find_theorem
from pyzrl.discovery.theorems.folder import open_folder
from pyzrl.model.family import Family
from pyzrl.proofs.lone_checker import lone_checker
from pyzrl.render.theorem import theorem_latex
from pyzrl.results.family_derivation import FamilyDerivation
from pyzrl.results.theorems import Theorem
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import cores
from pyzrl.runtime.progress import task

__all__ = ["theorem"]

_MOST_COLUMNS = 20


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


@taking_integers
def theorem(
    columns: int,
    output: StrPath,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int | None = None,
    tables: bool = False,
) -> Theorem:
    """Fill the folder `output` with families, witnesses, their certificates, the checker and a LaTeX document.

    A folder from an unfinished run is completed. `tables` puts each family's derivations into the document.
    A file that was edited is copied before it is written again, and `saved` of the result names the copies.
    """
    if not 3 <= columns <= _MOST_COLUMNS:
        raise InputError(f"the number of columns is from 3 to {_MOST_COLUMNS}, not {columns}")
    clock, threads = Clock(time_limit), cores(jobs)
    with open_folder(output, columns, seed, clock) as folder:
        folder.write("checker.py", [lone_checker()])
        found = find_theorem(columns, folder, seed, clock, threads)
        derivations = _derivations(found, clock) if tables else {}
        missing = tuple(piece.file for piece in found.families if tables and piece.file not in derivations)
        found = found._replace(timed_out=found.timed_out or bool(missing), tables_missing=missing)
        if found.timed_out:
            before = f" before the tables of {' and '.join(missing)} are done" * bool(missing)
            tell(f"the time is up{before}; the same command goes on from the finished pieces")
        folder.write_document(theorem_latex(found, derivations), found.timed_out)
    return found._replace(saved=tuple(folder.saved))
