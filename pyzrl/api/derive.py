"""`derive`: the minimal derivation of a pair, of a resolution, or of every pair."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from math import comb
from typing import TYPE_CHECKING, Literal, overload

from pyzrl import rulesets
from pyzrl.api.check import grid_arguments, read_subject
from pyzrl.formats import GridSource
from pyzrl.model.family import Family
from pyzrl.model.grid import board_of
from pyzrl.model.kt import kt_family
from pyzrl.model.labels import Subject, claimed_pairs, find, is_symbolic, smallest_kt
from pyzrl.proofs.measures import prover_for
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.watchdog import within
from pyzrl.results.derivation import Derivation
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import counted

if TYPE_CHECKING:
    from pyzrl.proofs.denying.explaining import Explainer
    from pyzrl.results.family_derivation import FamilyDerivation

__all__ = ["all_pairs", "derive", "derive_all"]


@overload
def derive(  # type: ignore[overload-overlap]
    first: str,
    second: str | None = ...,
    *,
    grid: Family | Literal["kt"],
    minimize: str = ...,
    full: bool = ...,
    rules: StrPath = ...,
    without: Iterable[str] = ...,
    engine: str = ...,
    time_limit: float | None = ...,
    start: int = ...,
    alternatives: None = ...,
) -> FamilyDerivation: ...


@overload
def derive(
    first: str,
    second: str | None = ...,
    *,
    grid: GridSource | None = ...,
    minimize: str = ...,
    full: bool = ...,
    rules: StrPath = ...,
    without: Iterable[str] = ...,
    engine: str = ...,
    time_limit: float | None = ...,
    alternatives: int | None = ...,
) -> Derivation: ...


@taking_integers
def derive(
    first: str,
    second: str | None = None,
    *,
    grid: GridSource | Family | None = None,
    minimize: str = "transfers",
    full: bool = False,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    time_limit: float | None = None,
    start: int = 0,
    alternatives: int | None = None,
) -> Derivation | FamilyDerivation:
    """Find a minimal derivation that two edges are orthogonal, or that a two-edge is resolved.

    Parameters
    ----------
    first
        The label of an edge or a cell. In a family it may have the indices i, j and t.
    second
        The other label. Without it, the two-edge `first` is resolved.
    grid
        A grid or a family. The default is the smallest K_t that has the labels.
    minimize
        The measure of a derivation: `"transfers"`, `"size"` or `"rectangles"`.
    full
        Add the proof of every lemma.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    engine
        `"auto"`, `"clingo"`, `"native"` or `"pydatalog"`.
    time_limit
        The limit in seconds. None means no limit.
    start
        In a family, only the members with t >= `start` are considered.
    alternatives
        List up to this many minimal derivations.

    Returns
    -------
    Derivation or FamilyDerivation
        If a `Derivation` is not `certified`, its `provable` and `why_not` say whether any sound rule could prove the
        claim. If `optimal` is False, the minimum lies between `lower_bound` and `cost`.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up before there was an answer.

    Examples
    --------
    >>> proof = derive("a_10_4", "P_3")
    >>> proof.grid.rows, proof.cost, proof.ground.kind
    (15, 1, 'line')
    """
    if alternatives is not None and alternatives < 1:
        raise InputError(f"the number of alternatives is at least 1, not {alternatives}")
    typed = [first] if second is None else [first, second]
    if grid is None:
        grid = kt_family() if any(map(is_symbolic, typed)) else smallest_kt(*typed)
    named, grid = grid_arguments(grid), read_subject(grid, start)
    if isinstance(grid, Family):
        from pyzrl.api.derive_family import derive_in_family

        if alternatives is not None:
            raise InputError("alternatives are listed for one grid, not for a family; --t N picks a member")
        return derive_in_family(grid, typed, full, rulesets.load(rules, without), minimize, start, time_limit)
    board = board_of(grid)
    sides = [find(grid, text) for text in typed]
    edges = {board.label[side.cells[0]] for side in sides}
    if len(edges) == 1 and not edges & board.halves.keys():
        raise InputError(
            f"{sides[0].alias or sides[0].label} is a one-edge, with nothing to resolve; name a second, different edge"
        )
    clock = Clock(time_limit)
    prover = prover_for(grid, rulesets.load(rules, without), minimize, engine, time_limit)
    aliases = tuple((side.label, side.alias) for side in sides if side.alias)

    def finished(proof: Derivation) -> Derivation:
        return (prover.with_proofs(proof) if full else proof)._replace(aliases=aliases)

    def only() -> Derivation:
        return finished(prover.resolution(*edges) if len(edges) == 1 else prover.pair(*sides))

    claim = [prover.edge(*edges)] if len(edges) == 1 else sides
    if alternatives is None:  # the search for the fewest rectangles keeps the time itself, and gives its best proof
        proof = only() if minimize == "rectangles" else within(clock, only)
    else:
        proof = _with_alternatives(prover, claim, alternatives, clock, finished)
    return proof if proof.certified else _explained(proof, claim, prover.explainer(clock, shrink=True), named)


def _with_alternatives(
    prover: Prover, claim: Sequence[Subject], most: int, clock: Clock, finished: Callable[[Derivation], Derivation]
) -> Derivation:
    from pyzrl.proofs.alternatives import minimal_derivations

    found, complete = minimal_derivations(prover.by_rules, claim, most, clock)
    proofs = tuple(finished(prover.completed(proof, claim)) for proof in found)
    if proofs[0].steps:
        tell("a proof by ties claims no minimum, so no alternatives are listed")
    elif proofs[0].certified:
        return proofs[0]._replace(alternatives=proofs, complete=complete)
    return proofs[0]


def _explained(proof: Derivation, claim: Sequence[Subject], explainer: Explainer, named: tuple[str, ...]) -> Derivation:
    answer = explainer.why_not(proof.target, claimed_pairs(claim))._replace(grid_arguments=named)
    return proof._replace(provable=answer.provable, why_not=answer)


@overload
def derive_all(  # type: ignore[overload-overlap]
    grid: Family | Literal["kt"],
    *,
    minimize: str = ...,
    resolutions: bool = ...,
    rules: StrPath = ...,
    without: Iterable[str] = ...,
    engine: str = ...,
    time_limit: float | None = ...,
    start: int = ...,
) -> Iterator[FamilyDerivation]: ...


@overload
def derive_all(
    grid: GridSource,
    *,
    minimize: str = ...,
    resolutions: bool = ...,
    rules: StrPath = ...,
    without: Iterable[str] = ...,
    engine: str = ...,
    time_limit: float | None = ...,
) -> Iterator[Derivation]: ...


@taking_integers
def derive_all(
    grid: GridSource | Family,
    *,
    minimize: str = "transfers",
    resolutions: bool = False,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    time_limit: float | None = None,
    start: int = 0,
) -> Iterator[Derivation] | Iterator[FamilyDerivation]:
    """Derive every pair of edges of a grid or a family.

    Parameters
    ----------
    grid
        A `Grid`, a list of rows, a path, `"-"` for standard input, or a name such as `"m13"`.
    minimize
        The measure of a derivation: `"transfers"`, `"size"` or `"rectangles"`.
    resolutions
        First resolve each two-edge.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    engine
        `"auto"`, `"clingo"`, `"native"` or `"pydatalog"`.
    time_limit
        The limit in seconds. None means no limit.
    start
        In a family, only the members with t >= `start` are considered.

    Returns
    -------
    iterator of Derivation or FamilyDerivation
        A derivation of each claim, or the reason why there is none.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        The time was up before there was an answer.
    """
    named, grid, loaded = grid_arguments(grid), read_subject(grid, start), rulesets.load(rules, without)
    if isinstance(grid, Family):
        from pyzrl.api.derive_family import derive_all_in_family

        return derive_all_in_family(grid, resolutions, loaded, minimize, start, time_limit)
    clock = Clock(time_limit)
    return all_pairs(prover_for(grid, loaded, minimize, engine, time_limit), resolutions, clock, named)


def all_pairs(prover: Prover, resolutions: bool, clock: Clock, named: tuple[str, ...]) -> Iterator[Derivation]:
    """What `derive_all` yields, from a closure that is at hand. `named` are the arguments that name its grid."""
    explainer = cache(lambda: prover.explainer(clock, shrink=False))
    pairs = prover.edge_pairs()
    for proof in prover.resolutions() if resolutions else ():
        yield proof if proof.certified else _explained(proof, [prover.edge(proof.target[0])], explainer(), named)
    for sides in counted(pairs, "derivations", comb(prover.grid.total, 2)):
        proof = prover.pair(*sides)
        yield proof if proof.certified else _explained(proof, sides, explainer(), named)
