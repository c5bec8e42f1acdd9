"""Find the theorem for a number of columns: seeds, their families, and single witnesses below those."""

from itertools import count
from math import comb, inf

from pyzrl import rulesets
from pyzrl.catalogue.formulas import meets_target
from pyzrl.catalogue.values import stored_witnesses
from pyzrl.discovery.annealing.campaign import campaign_on
from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.discovery.theorems.extension import extended, least_block
from pyzrl.discovery.theorems.folder import Folder
from pyzrl.model.bounds import cell_bound, classical_z, is_limited
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import certificate_lines
from pyzrl.results.theorems import THREE_COLUMNS, Piece, Theorem, first_covered, formula_text, target_total
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TimeLimit
from pyzrl.runtime.progress import task

__all__ = ["find_theorem", "has_the_total"]

# Effort is counted in moves and draws, so that the result does not depend on the machine.
_SEED_MOVES, _WITNESS_MOVES, _DRAWS = 12e6, 2e6, 24


def has_the_total(piece: Piece) -> bool:
    """Whether its grids are limited, and have the most edges that the upper bound allows."""
    found = piece.construction
    if isinstance(found, Family):
        return meets_target(found)
    return bool(is_limited(found)) and found.total == target_total(found.rows, found.columns)


class _Run:
    def __init__(self, columns: int, folder: Folder, seed: int, clock: Clock, jobs: int) -> None:
        self.n, self.folder, self.seed, self.clock, self.jobs = columns, folder, seed, clock, jobs
        self.rules = rulesets.load()
        self.table = stored_witnesses(columns)
        self.families: list[Piece] = []
        self.witnesses: list[Piece] = []

    def _hopeless(self, m: int) -> bool:
        """The table tells where longer searches than this one have not reached the total."""
        total = target_total(m, self.n)
        return m < self.n or total is None or (m in self.table and self.table[m].total < total)

    def _search(self, name: str, m: int, moves: float) -> Grid | None:
        self.clock.check()
        two_edges = (target_total(m, self.n) or 0) - (classical_z(m, self.n) or 0)
        campaign = campaign_on(skeletons(m, self.n), self.rules.name, two_edges, self.seed)
        with task(f"{name}: a {m} x {self.n} grid", None if moves == inf else moves, lambda: campaign.moves):
            return campaign.run(moves, self.clock, self.jobs)

    def _confirmed(self, piece: Piece, m: int) -> Piece:
        if not has_the_total(piece) or (piece.rows, piece.construction.columns) != (m, self.n):
            raise Disagreement(f"{self.folder.path / piece.file} is not what the theorem needs")
        return piece

    def family_from(self, least: int) -> None:
        """The first family that is found among the heights least, least + step, ..."""
        step = least_block(self.n)
        for m in count(least, step):
            name = f"family-{m}"
            if self._hopeless(m) or self.folder.outcomes.get(name) == "not found":
                continue
            piece = self.folder.kept(name)
            if piece is None and (grid := self._search(name, m, _SEED_MOVES if m in self.table else inf)):
                with task(f"{name}: blocks and ports"):
                    found = extended(
                        grid, [step] * _DRAWS, self.rules, f"{self.seed}", self.clock, self.jobs, keep_seed=False
                    )
                piece = self.folder.add(name, found.family, found.lines(), "found") if found else None
            if piece:
                self.families.append(self._confirmed(piece, m))
                return
            self.folder.mark(name, "not found")

    def witness(self, m: int) -> bool:
        name = f"grid-{m}"
        if self._hopeless(m) or m not in self.table:
            return False
        if (piece := self.folder.kept(name)) is None:
            grid = self._search(name, m, _WITNESS_MOVES)
            witness = grid or self.table[m]
            lines = certificate_lines(witness, self.rules, "native", self.clock.limit())
            piece = self.folder.add(name, witness, lines, "found" if grid else "stored")
        self.witnesses.append(self._confirmed(piece, m))
        return True

    def start(self) -> int | None:
        """The least m from which all are covered."""
        return first_covered(self.families + self.witnesses)


def _statement(n: int, start: int | None, families: list[Piece]) -> str:
    if start is None:
        return " ".join(["Not every large m is covered.", *(piece.statement for piece in families)])
    pairs = comb(n, 2)
    statement = f"z_RL(m,{n}) = z_2(m,{n}) = {formula_text(n)} for all m >= {max(start, pairs)}."
    if n == 3:
        return f"z_RL(m,3) >= 2m for all m >= {start}. With the upper bound in print, {statement}"
    if start < pairs:
        values = ", ".join(str(cell_bound(m, n)) for m in range(start, pairs))
        statement += f" For m = {start} to {pairs - 1} both numbers equal the cell bound too: {values}."
    return statement


def find_theorem(columns: int, folder: Folder, seed: int, clock: Clock, jobs: int) -> Theorem:
    """What is finished when the time is up is returned, and stays in the folder."""
    run = _Run(columns, folder, seed, clock, jobs)
    timed_out = False
    try:
        for residue in range(least_block(columns)):
            run.family_from(comb(columns, 2) + residue)
        while run.witness((run.start() or 0) - 1):
            pass
    except TimeLimit:
        timed_out = True
    start, families = run.start(), sorted(run.families, key=lambda piece: piece.rows)
    facts = [fact for piece in families + run.witnesses for fact in piece.outside_facts] + [THREE_COLUMNS] * (
        columns == 3
    )
    return Theorem(
        columns=columns,
        seed=seed,
        start=start,
        formula=formula_text(columns),
        statement=_statement(columns, start, families),
        outside_facts=tuple(dict.fromkeys(facts)),
        families=tuple(families),
        witnesses=tuple(reversed(run.witnesses)),
        timed_out=timed_out,
    )
