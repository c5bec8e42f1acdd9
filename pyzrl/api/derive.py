"""`derive`: the minimal derivation of a pair, of a resolution, or of every pair."""

from collections.abc import Iterable, Iterator
from math import comb

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.formats import GridSource, read_grid
from pyzrl.model.derivation import Derivation
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.labels import find, smallest_kt
from pyzrl.proofs.prover import Prover, require_proofs
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import counted

__all__ = ["all_pairs", "derive", "derive_all", "prover_for"]


def prover_for(grid: Grid, rules: rulesets.RuleSet, minimize: str, engine: str, time_limit: float | None) -> Prover:
    """Compute one closure, ready to be asked for derivations."""
    require_proofs(rules, minimize)
    return Prover(engines.compute(grid, rules, engine, Detail.PROOFS, time_limit), minimize)


def derive(
    first: str,
    second: str | None = None,
    *,
    grid: GridSource | None = None,
    minimize: str = "transfers",
    full: bool = False,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    time_limit: float | None = None,
) -> Derivation:
    """Prove two edges or cells orthogonal or, given one label, resolve that two-edge.

    Without a grid, the smallest K_t that has the labels is taken. `full` adds a proof of every lemma.

    >>> proof = derive("a_10_4", "P_3")
    >>> proof.grid.rows, proof.cost, proof.ground.kind
    (15, 1, 'line')
    """
    typed = [first] if second is None else [first, second]
    grid = smallest_kt(*typed) if grid is None else read_grid(grid)
    board = board_of(grid)
    sides = [find(grid, text) for text in typed]
    edges = {board.label[side.cells[0]] for side in sides}
    if len(edges) == 1 and not edges & board.halves.keys():
        raise InputError(
            f"{sides[0].alias or sides[0].label} is a one-edge, with nothing to resolve; name a second, different edge"
        )
    prover = prover_for(grid, rulesets.load(rules, without), minimize, engine, time_limit)
    derivation = prover.resolution(*edges) if len(edges) == 1 else prover.pair(*sides)
    derivation = derivation._replace(aliases=tuple((side.label, side.alias) for side in sides if side.alias))
    return prover.with_proofs(derivation) if full else derivation


def derive_all(
    grid: GridSource,
    *,
    minimize: str = "transfers",
    resolutions: bool = False,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    time_limit: float | None = None,
) -> Iterator[Derivation]:
    """One derivation, or one reason, for each pair of edges; with `resolutions`, first one for each two-edge."""
    prover = prover_for(read_grid(grid), rulesets.load(rules, without), minimize, engine, time_limit)
    return all_pairs(prover, resolutions)


def all_pairs(prover: Prover, resolutions: bool) -> Iterator[Derivation]:
    """What `derive_all` yields, from a closure that is at hand."""
    pairs = prover.edge_pairs()
    if resolutions:
        yield from map(prover.resolution, prover.forest.resolutions | prover.board.halves)
    for first, second in counted(pairs, "derivations", comb(prover.grid.total, 2)):
        yield prover.pair(first, second)
