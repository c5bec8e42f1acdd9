"""`theorem`: find, prove and write up the value for a number of columns and all large m."""

from pyzrl import rulesets
from pyzrl.api.derive_family import derive_all_in_family
from pyzrl.discovery.theorems.finding import find_theorem
from pyzrl.discovery.theorems.folder import Folder
from pyzrl.model.family import Family
from pyzrl.proofs.lone_checker import lone_checker
from pyzrl.render.theorem import theorem_latex
from pyzrl.results.theorems import Theorem
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.processes import cores

__all__ = ["theorem"]

_MOST_COLUMNS = 20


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
    """
    if not 3 <= columns <= _MOST_COLUMNS:
        raise InputError(f"the number of columns is from 3 to {_MOST_COLUMNS}, not {columns}")
    clock, threads = Clock(time_limit), cores(jobs)
    folder = Folder(output, columns, seed)
    folder.write("checker.py", [lone_checker()])
    found = find_theorem(columns, folder, seed, clock, threads)
    derivations = {
        piece.file: list(derive_all_in_family(piece.construction, True, rulesets.load(), "transfers", 0, None))
        for piece in found.families
        if tables and isinstance(piece.construction, Family)
    }
    folder.write("theorem.tex", theorem_latex(found, derivations))
    return found
