"""`compare --refute`: a smallest reducible grid that a rule set accepts."""

from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.api.inclusions import proved_inclusion
from pyzrl.discovery.rule_tests.counterexamples import Refuter
from pyzrl.discovery.rule_tests.refutation import smallest_refutation, wrong_derivation
from pyzrl.discovery.rule_tests.samples import in_one_line
from pyzrl.discovery.rule_tests.separation import require_cells, shapes_up_to
from pyzrl.model.criteria import COMPLETE
from pyzrl.results.ranks import Refutation
from pyzrl.results.soundness import SOLVER
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers

__all__ = ["refute"]

_BATCHES = 6
_SECONDS_TO_SAMPLE, _SECONDS_TO_PROVE = 5.0, 90.0


def _with_samples(found: Refutation, refuter: Refuter, max_cells: int, clock: Clock) -> Refutation:
    """What random grids add to a search that found nothing."""
    counterexample = refuter.counterexample(clock) if refuter.is_refuted else None
    if counterexample is None:
        return found._replace(statement=f"{found.statement} This does not prove the rules sound.")
    rank = refuter.reducible(clock)
    if rank and (not found.complete or rank.grid.rows * rank.grid.columns <= max_cells):
        statement = (
            f"{found.rules} is UNSOUND: it accepts this {rank.grid.rows} x {rank.grid.columns} grid, which is "
            "reducible. It was found among random grids, and may not be a smallest one."
        )
        derivation = wrong_derivation(rank, refuter.rules, clock.or_overtime())
        return found._replace(rank=rank, derivation=derivation, statement=statement, sound=False)
    rows = in_one_line((rank or counterexample).grid)
    fault = f"they accept the reducible grid {rows}" if rank else f"they derive a false statement on {rows}"
    statement = f"{found.statement} But the rules are UNSOUND: {fault}. `pyzrl soundness` shows that."
    return found._replace(statement=statement, sound=False)


@taking_integers
def refute(
    rules: StrPath, *, without: Iterable[str] = (), max_cells: int = 8, time_limit: float | None = 300
) -> Refutation:
    """Look for a smallest reducible grid that a rule set accepts.

    A proof that the rules are sound is tried first. Without that proof, finding no grid proves nothing.

    Parameters
    ----------
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    max_cells
        The most cells of a grid that is searched.
    time_limit
        The limit in seconds. None means no limit.

    Returns
    -------
    Refutation
        Its `rank` has the grid and the shorter sum, or is None if no grid was found.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    """
    require_cells(max_cells)
    loaded, clock = rulesets.load(rules, without), Clock(time_limit)
    refuter = Refuter(loaded)
    if not (loaded.is_built_in or loaded.criterion.is_within(COMPLETE)):
        refuter.sample(_BATCHES, Clock(min(_SECONDS_TO_SAMPLE, clock.left / 4)))
    if not refuter.is_refuted:
        proof = proved_inclusion(loaded, rulesets.load(COMPLETE.name), Clock(min(_SECONDS_TO_PROVE, clock.left / 2)))
        if proof.holds:
            statement = f"{loaded.name} is sound, so it accepts no reducible grid of any size."
            statement += f" That rests on {SOLVER}." * proof.by_solver
            shapes = tuple(shapes_up_to(max_cells, not loaded.is_built_in))
            return Refutation(loaded.name, None, None, shapes, (), True, statement, True)
    found = smallest_refutation(loaded, max_cells, clock)
    return found if found.rank else _with_samples(found, refuter, max_cells, clock.or_overtime())
