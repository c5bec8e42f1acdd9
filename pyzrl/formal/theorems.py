"""The certificates in a theorem's folder, joined into one theorem in Coq."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from math import comb
from pathlib import Path

from pyzrl.checkers.grids import Grid
from pyzrl.checkers.reading import Json, Reader, lines_of
from pyzrl.checkers.stages import Layout, read_layouts
from pyzrl.formal import statements
from pyzrl.formal.designs import layout_cases, layout_module, layout_name, translate_layouts
from pyzrl.formal.families import FamilyClaim
from pyzrl.formal.grids import grid_module, require_small_grid
from pyzrl.formal.limits import MOST_CELLS, MOST_LINES, require_at_most
from pyzrl.formal.project import Translation
from pyzrl.results.theorems import THREE_COLUMNS, DesignPiece, FullTheorem, Piece, Theorem
from pyzrl.runtime.progress import counted

_LEAST_COLUMNS = 6  # of all_columns
_IMPORTS = ("Bounds", "Claims", "Admissible", "Families")


@contextmanager
def _opened(certificate: Path) -> Iterator[tuple[Json, Reader]]:
    with open(certificate, "rb") as file:
        require_at_most(MOST_LINES, sum(1 for _ in file), f"lines in a certificate such as {certificate.name}")
        file.seek(0)
        reader = Reader(lines_of(file), None)
        yield next(reader.objects), reader


def _layouts(design: DesignPiece, folder: Path) -> list[Layout]:
    with _opened(folder / design.certificate) as (header, _):
        return read_layouts(header["design"])


class _Pieces:
    """Families and single grids with m >= C(n,2). The largest come first, so that the cores finish together."""

    def __init__(self, pieces: Sequence[Piece], folder: Path) -> None:
        self.modules: dict[str, str] = {}
        self._families: dict[str, FamilyClaim] = {}
        self._grids: dict[str, Grid] = {}
        pieces = sorted(pieces, key=lambda piece: -piece.rows)
        for piece in counted(pieces, "translating for Coq", len(pieces)):
            name = f"{'Family' if piece.step else 'Grid'}{piece.rows}x{piece.construction.columns}"
            with _opened(folder / piece.certificate) as (header, reader):
                if piece.step:
                    self._families[name] = FamilyClaim(header)
                    self.modules[name] = self._families[name].module(reader)
                else:
                    self._grids[name] = Grid(header["grid"])
                    require_small_grid(self._grids[name])
                    self.modules[name] = grid_module(self._grids[name], reader.objects)

    def cell_bound_cases(self, n: int) -> list[str]:
        """Tactics that prove `at_cell_bound m n`, if the hypotheses leave only the m of these pieces."""
        cases = []
        for name, grid in self._grids.items():
            if grid.columns == n:
                cases.append(f"have [-> | ?] := eqVneq m {grid.rows}.")
                cases.append(f"  exact (tall_witness (check_grid_sound {name}.checked) erefl erefl).")
        for name, claim in self._families.items():
            if claim.columns == n:
                covered = f"({claim.least_rows} <= m) && (m %% {claim.height} == {claim.rows % claim.height})"
                cases.append(f"have [/andP [late /eqP residue] | ?] := boolP ({covered}).")
                cases.append(f"  exact ({claim.cell_bound_lemma(name)} late residue).")
        return [*cases, "by exfalso; lia."]

    def three_column_cases(self) -> list[str]:
        """The same for a limited grid with the total 2m."""
        cases = []
        for name, grid in self._grids.items():
            cases.append(f"have [-> | ?] := eqVneq m {grid.rows}.")
            cases.append(f"  exact (witness_attained (check_grid_sound {name}.checked) isT).")
        for name, claim in self._families.items():
            t = f"(m - {claim.rows}) %/ {claim.height}"
            cases += [
                f"have [mE | ?] := eqVneq m ({claim.rows} + {t} * {claim.height}).",
                f"  have -> : 2 * m = {claim.total} + {t} * {claim.more_total} by lia.",
                f"  move: ({t}) mE => t ->.",
                f"  exact (members_attained (check_family_sound {name}.checked) erefl (leq0n t)).",
            ]
        return [*cases, "by exfalso; lia."]


def _by_families(theorem: Theorem, start: int, folder: Path) -> Translation:
    n = theorem.columns
    least = max(start, comb(n, 2))
    pieces = _Pieces([*theorem.families, *(piece for piece in theorem.witnesses if piece.rows >= least)], folder)
    remark = None
    if n == 3:
        statement = f"forall m, {least} <= m -> {statements.attained('m', 3, '2 * m')}"
        proof = ["move=> m large.", *pieces.three_column_cases()]
        remark = f"The theorem in Coq is the lower bound. The upper bound is an outside fact: {THREE_COLUMNS}."
    else:
        statement, introduction = statements.at_cell_bound(n, least)
        proof = [introduction, *pieces.cell_bound_cases(n)]
        if start < least:
            remark = f"The theorem in Coq leaves out m < {least}, where z(m,{n}) is below m + {comb(n, 2)}."
    return Translation(pieces.modules, statement, _IMPORTS, "\n".join(proof), remark)


def _by_design(n: int, layouts: list[Layout]) -> Translation:
    """Only the layout for this n is checked."""
    layout = next(layout for layout in layouts if layout.first_n % 4 == n % 4)
    general = translate_layouts([layout])
    if n > MOST_CELLS:
        return replace(general, remark=f"Coq's numerals are unary, so the theorem has a variable for n = {n}.")
    total = f"(m * ({n} + 1) + 'C({n}, 2)) %/ 2"
    statement = f"forall m, 'C({n}, 2) <= m ->\n  {statements.both_numbers('m', n, total)}"
    proof = f"move=> m; exact (check_layout_sound {layout_name(layout)}.checked (m := m) (n := {n}) isT erefl)."
    return replace(general, statement=statement, proof=proof)


def _all_columns(theorem: FullTheorem, design: DesignPiece, folder: Path) -> Translation:
    layouts = _layouts(design, folder)
    wide = [piece for piece in theorem.families + theorem.witnesses if piece.construction.columns >= _LEAST_COLUMNS]
    pieces = _Pieces(wide, folder)
    proof = ["move=> m n wide tall.", *layout_cases(layouts)]
    for n in range(_LEAST_COLUMNS, design.columns):
        proof.append(f"have [nE | ?] := eqVneq n {n}.")
        proof.append(f"  have large : {comb(n, 2)} <= m by rewrite nE in tall.")
        proof += ["  rewrite nE; clear -large.", *(f"  {line}" for line in pieces.cell_bound_cases(n))]
    proof.append("by exfalso; lia.")
    modules = {layout_name(layout): layout_module(layout) for layout in reversed(layouts)} | pieces.modules
    remark = f"The theorem in Coq starts at {_LEAST_COLUMNS} columns; `pyzrl theorem N --coq` proves a smaller N."
    return Translation(modules, "all_columns", (*_IMPORTS, "Designs"), "\n".join(proof), remark)


def translate_theorem(theorem: Theorem | FullTheorem, folder: Path) -> Translation | None:
    """None if the time was up before the certificates covered every large m."""
    if isinstance(theorem, FullTheorem):
        return _all_columns(theorem, theorem.design, folder) if theorem.design and not theorem.timed_out else None
    if theorem.design:
        return _by_design(theorem.columns, _layouts(theorem.design, folder))
    return None if theorem.start is None else _by_families(theorem, theorem.start, folder)
