"""Writing certificates in the format of docs/reference/certificates.md."""

import json
from collections.abc import Iterable, Iterator
from itertools import product

from pyzrl.checkers import grids
from pyzrl.checkers.admissible import Proof
from pyzrl.checkers.main import has_version_2
from pyzrl.engines.closure import Closure
from pyzrl.model.board import Board, Pair, ordered
from pyzrl.model.criteria import SIGN_RULES
from pyzrl.model.grid import Grid, board_of
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.steps import Step, bottom_up
from pyzrl.proofs.whynot import Region, region

__all__ = ["Ledger", "proof_lines", "refutation_lines", "version_for", "without_signs"]


def version_for(kind: str, rules: str) -> int:
    """Version 1 wherever it has the rule set, so that older checkers read the file."""
    return 2 if has_version_2(kind, rules) else 1


def without_signs(table: list[list[str]]) -> list[list[str]]:
    """The entries, with a mark after any name that the checker refuses because it looks like a sign."""
    names = {entry for row in table for entry in row}
    renamed = {}
    for name in sorted(filter(grids.RESERVED_NAME.fullmatch, names)):
        renamed[name] = name + "'"
        while renamed[name] in names:
            renamed[name] += "'"
    return [[renamed.get(entry, entry) for entry in row] for row in table]


class Ledger:
    """Writes the lines of one certificate, and knows what they have settled so far."""

    def __init__(self, grid: Grid, rules: str) -> None:
        self.grid, self.rules = grid, rules
        self.table = without_signs(grid.written())
        self.proof = Proof(grids.Grid(self.table), rules)
        self._cells = ["[{},{}]".format(*board_of(grid).cell(p)) for p in range(grid.rows * grid.columns)]

    def header(self, admissible: bool) -> str:
        claim = {"admissible": admissible, "total": self.grid.total}
        kind = "pyzrl-certificate"
        start = {"format": kind, "version": version_for(kind, self.rules), "rules": self.rules, "claim": claim}
        return json.dumps(start | {"grid": self.table}, separators=(",", ":"))

    def start(self, rule: str, p: int) -> str:
        """A step's line up to its second cell."""
        return f'{{"rule":"{rule}","cells":[{self._cells[p]},'

    def end(self, q: int, more: str = "") -> str:
        return f"{self._cells[q]}]{more}}}"

    def line(self, rule: str, p: int, q: int, more: str = "") -> str:
        return self.start(rule, p) + self.end(q, more)

    def step(self, rule: str, pair: Pair, walk: Iterable[Pair] = ()) -> str:
        """Record a step; raises `Invalid` if it does not apply."""
        stops = "[" + ",".join(f"[{self._cells[p]},{self._cells[q]}]" for p, q in walk) + "]"
        self.proof.apply(rule, pair, json.loads(stops))
        return self.line(rule, *pair, "" if stops == "[]" else f',"walk":{stops}')


def proof_lines(prover: Prover, rules: str) -> Iterator[str]:
    """The resolutions in their order, then one step for each pair of edges that is still missing.

    A step is written only for a pair that is not settled yet. During the resolutions each is a premise of
    the next, and afterwards each is the only one for its pair, so no step can be dropped.
    """
    ledger, forest = Ledger(prover.grid, rules), prover.forest
    written: list[Pair] = []

    def settled(step: Step) -> bool:
        return isinstance(step.claim, str) or ledger.proof.is_settled(step.claim)

    def prove(top: Step) -> Iterator[str]:
        for step in bottom_up(top, lambda step: step.premises, settled):
            if not isinstance(step.claim, str):
                written.append(step.claim)
                yield ledger.step(step.rule, step.claim, step.walk[1:])

    yield ledger.header(True)
    for resolution in forest.resolutions.values():
        yield from prove(resolution)
    if prover.closure.admissible and (rest := forest.remaining_lines(written, ledger.start, ledger.end)) is not None:
        for batch in rest:
            yield from batch
        return
    for first, second in prover.edge_pairs():
        if not ledger.proof.are_orthogonal((first.cells[0], second.cells[0])) and (
            best := forest.best(first.cells, second.cells)
        ):
            yield from prove(forest.step(best[1]))


def refutation_lines(closure: Closure, rules: str) -> Iterator[str]:
    """One failure with all the pairs that it reaches, and the same for each two-edge that stands in its way."""
    board, settled = board_of(closure.grid), closure.settled
    if settled is None:
        raise ValueError("the closure was computed without its relations")
    if closure.unresolved:
        starts = [board.halves[closure.unresolved[0]]]
    else:
        x, y = next(iter(closure.open_pairs()))
        starts = [ordered(p, q) for p, q in product(board.edges[x], board.edges[y])]
    ledger, on = Ledger(closure.grid, rules), closure.rules.switched_on
    yield ledger.header(False)
    written: set[Pair] = set()
    for number, start in enumerate(starts):
        if start not in written:
            found = region(board, settled, [start], on)
            written.update(found.signs)
            starts += [board.halves[label] for label in sorted(found.blocked_by)]
            for pair, mark in _marks(board, found, number):
                yield ledger.line("unsettled", *pair, mark if on & SIGN_RULES else "")


def _marks(board: Board, found: Region, number: int) -> Iterator[tuple[Pair, str]]:
    """Each pair of a region with its sign, or with the region's number if an odd walk leaves it no signs."""
    # Under the rule opposed the two-edges of a region all have one sign; make it 1.
    turn = next((sign for (p, q), sign in found.signs.items() if board.partner[p] == q), 1)
    for pair, sign in found.signs.items():
        yield pair, f',"region":{number}' if found.has_odd_walk else f',"sign":{sign * turn}'
