"""The prover that each measure needs."""

from pyzrl import engines
from pyzrl.engines.closure import Detail
from pyzrl.model.criteria import SIGNED
from pyzrl.model.grid import Grid
from pyzrl.proofs.prover import Prover, require_proofs
from pyzrl.rulesets import RuleSet, load
from pyzrl.runtime.clock import Clock

__all__ = ["prover_for"]


def prover_for(grid: Grid, rules: RuleSet, measure: str, engine: str, time_limit: float | None) -> Prover:
    """Compute one closure, ready to be asked for derivations. Under `rectangles` the time limit covers those too."""
    require_proofs(rules, measure)
    if rules.is_complete:
        from pyzrl.proofs.tying.proving import TieProver

        engines.choose(grid, rules, engine, Detail.PROOFS)
        whole = Clock(time_limit)
        return TieProver(prover_for(grid, load(SIGNED.name), measure, engine, time_limit), rules, whole)
    clock = None if time_limit is None else Clock(time_limit)
    closure = engines.compute(grid, rules, engine, Detail.PROOFS, time_limit)
    if measure != "rectangles":
        return Prover(closure, measure)
    from pyzrl.proofs.fewest import FewestProver

    return FewestProver(closure, clock)
