"""Theorems from what is stored: the design, and the families and witnesses for the n below its range.

Nothing is searched for, and nothing stored is trusted: each certificate is written into the folder and replayed there.
"""

from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from math import comb

from pyzrl import rulesets
from pyzrl.catalogue.design import stored_design_lines, stored_layouts
from pyzrl.catalogue.values import stored_witnesses
from pyzrl.discovery.theorems.finding import has_the_total
from pyzrl.discovery.theorems.folder import Folder
from pyzrl.discovery.theorems.replaying import awaited
from pyzrl.families.deciding import Decision
from pyzrl.formats import read_family, stored_families
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import certificate_lines, replay_file
from pyzrl.results.ranges import GENERAL_FORMULA, Range, merged
from pyzrl.results.theorems import (
    DesignPiece,
    FullTheorem,
    Piece,
    Theorem,
    first_covered,
    formula_text,
    range_of,
    target_total,
)
from pyzrl.results.verification import Verification
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TimeLimit
from pyzrl.runtime.processes import FreshProcesses
from pyzrl.runtime.progress import task

__all__ = ["design_columns", "full_theorem", "theorem_by_design"]

_DESIGN = "design.jsonl"
_UNFINISHED = "The time was up before every certificate was replayed."


def design_columns() -> int:
    """The least n from which the stored design has a layout for every n."""
    firsts: dict[int, int] = {layout.first_n % 4: layout.first_n for layout in stored_layouts()}
    return max(firsts[residue] for residue in range(4)) - 3


@contextmanager
def _replaying_design(folder: Folder) -> Iterator[Future[Verification]]:
    """Write the design's certificate, and replay it in another process while the block lasts."""
    folder.write(_DESIGN, stored_design_lines())
    with FreshProcesses(1) as pool:
        yield pool.submit(replay_file, folder.path / _DESIGN, 1)


def _design_piece(replay: Future[Verification], folder: Folder, clock: Clock) -> DesignPiece | None:
    """None if the time is up first."""
    try:
        with task("design: replaying its certificate"):
            proved = awaited(replay, clock)
    except TimeLimit:
        return None
    if not (proved.valid and proved.kind == "design" and proved.statement):
        raise Disagreement(f"the checker does not confirm the design: {proved.error or proved.statement}")
    folder.mark("design", "stored")
    return DesignPiece(_DESIGN, design_columns(), proved.statement)


def _certificate(construction: Family | Grid, clock: Clock) -> Iterator[str]:
    rules = rulesets.load()
    if isinstance(construction, Grid):
        return certificate_lines(construction, rules, "native", clock.limit())
    decision = Decision(construction, rules, 0, clock, "native")
    decision.decide(thorough=False)
    clock.check()
    if decision.start != 0:
        raise Disagreement(f"a stored family with {construction.columns} columns is not proved for all its members")
    return decision.lines()


def _piece(construction: Family | Grid, folder: Folder, clock: Clock) -> Piece:
    """The piece that an earlier run left for this construction, or a new one."""
    clock.check()
    kind, rows = (
        ("family", construction.fixed_rows) if isinstance(construction, Family) else ("grid", construction.rows)
    )
    name = f"{kind}-{rows}x{construction.columns}"
    piece = folder.kept(name)
    if piece is None or piece.construction != construction:
        with task(f"{name}: its proof"), clock.bounding_compilation():
            piece = folder.add(name, construction, _certificate(construction, clock), "stored")
    if not has_the_total(piece):
        raise Disagreement(f"{folder.path / piece.file} is not what the theorem needs")
    return piece


def _stored_pieces(folder: Folder, clock: Clock) -> Iterator[Piece]:
    """For each n below the design, its families, and the table's witnesses that continue them towards m = C(n,2)."""
    families = sorted(map(read_family, stored_families().values()), key=lambda family: family.fixed_rows)
    for n in range(3, design_columns()):
        pieces = []
        for family in families:
            if family.columns == n:
                pieces.append(_piece(family, folder, clock))
                yield pieces[-1]
        while (start := first_covered(pieces)) is not None and start > comb(n, 2):
            witness = stored_witnesses(n).get(start - 1)
            if witness is None or witness.total != target_total(start - 1, n):
                break
            pieces.append(_piece(witness, folder, clock))
            yield pieces[-1]


def full_theorem(folder: Folder, clock: Clock, jobs: int) -> FullTheorem:
    """The design is replayed on one core while the families are proved on another, if there are two jobs."""
    pieces: list[Piece] = []
    has_all_pieces = False
    with _replaying_design(folder) as replay:
        with suppress(TimeLimit):
            if jobs == 1:
                with task("design: replaying its certificate"):
                    wait([replay], clock.limit())
            for piece in _stored_pieces(folder, clock):
                pieces.append(piece)
            has_all_pieces = True
        design = _design_piece(replay, folder, clock)

    by_width = ([piece for piece in pieces if piece.construction.columns == n] for n in range(3, design_columns()))
    ranges = [found for found in map(range_of, by_width) if found]
    if design:
        ranges.append(Range(design.columns, comb(design.columns, 2), GENERAL_FORMULA, and_wider=True))
    timed_out = design is None or not has_all_pieces
    return FullTheorem(
        statement=" ".join([_UNFINISHED] * timed_out + [found.statement for found in merged(ranges)]),
        ranges=tuple(ranges),
        outside_facts=tuple(dict.fromkeys(fact for piece in pieces for fact in piece.outside_facts)),
        design=design,
        families=tuple(piece for piece in pieces if piece.step),
        witnesses=tuple(piece for piece in pieces if not piece.step),
        timed_out=timed_out,
    )


def theorem_by_design(columns: int, folder: Folder, clock: Clock) -> Theorem:
    """The case of one n >= `design_columns()`."""
    with _replaying_design(folder) as replay:
        design = _design_piece(replay, folder, clock)
    claim = Range(columns, comb(columns, 2), formula_text(columns))
    return Theorem(
        columns=columns,
        seed=0,
        start=claim.start if design else None,
        formula=claim.formula,
        statement=claim.statement if design else _UNFINISHED,
        outside_facts=(),
        families=(),
        witnesses=(),
        timed_out=design is None,
        design=design,
    )
