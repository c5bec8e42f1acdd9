"""Show how a user's rules derive something false."""

from pyzrl import engines
from pyzrl.engines.closure import Closure, Detail
from pyzrl.results.verdicts import Unsound
from pyzrl.runtime.errors import InputError, TimeLimit

__all__ = ["unsoundness"]


def unsoundness(closure: Closure, time_limit: float | None) -> Unsound | None:
    """The most easily derived falsehood of a closure, if it has one."""
    if not closure.falsehoods:
        return None
    from pyzrl.proofs.prover import Prover

    try:
        if closure.trace is None:
            closure = engines.compute(closure.grid, closure.rules, "clingo", Detail.PROOFS, time_limit)
    except (InputError, TimeLimit) as error:
        return Unsound(f"{next(iter(closure.falsehoods.values()))} (no derivation is shown: {error})", ())
    return Unsound(*Prover(closure, "size").falsehood())
