"""`check`: the verdict of a rule set on a grid, and what follows from it."""

from collections.abc import Iterable
from itertools import islice

from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.formats import GridSource, criteria, read_grid
from pyzrl.model import bounds
from pyzrl.model.verdicts import Check
from pyzrl.proofs.unsoundness import unsoundness
from pyzrl.rulesets.consequence import consequence
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell

__all__ = ["check"]

_EXAMPLES = 10


def check(
    grid: GridSource,
    *,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    engine: str = "auto",
    cross_check: bool = False,
    time_limit: float | None = None,
) -> Check:
    """Whether the rules accept the grid. `cross_check` raises Disagreement if the engines differ at all.

    >>> check("m13").conclusion
    'The form has SOS rank 44. z_RL(13,5) = 44: this grid meets the cell bound.'
    """
    grid, loaded = read_grid(grid), rulesets.load(rules, without)
    if other_rules := criteria.mismatch(grid.criterion, loaded.mirror or loaded.name):
        tell(other_rules)
    closure = engines.compute(grid, loaded, engine, Detail.RELATIONS if cross_check else Detail.VERDICT, time_limit)
    opinions = {}
    if cross_check:
        from pyzrl.engines.opinions import second_opinions

        opinions = second_opinions(closure, time_limit)
    unsound = unsoundness(closure, time_limit)
    conditions = {
        "resolved": not closure.unresolved,
        "distinct": not closure.merged,
        "orthogonal": not closure.open_count,
    }
    return Check(
        grid=grid,
        rules=loaded.name,
        engine=closure.engine,
        admissible=closure.admissible,
        conditions=conditions if loaded.has_closure else None,
        unresolved=closure.unresolved,
        open_pairs=closure.open_count if loaded.has_closure else None,
        open_examples=tuple(islice(closure.open_pairs(), _EXAMPLES)),
        violations=closure.violations,
        c4=grid.c4(),
        limited=bounds.is_limited(grid),
        conclusion="These rules are unsound, so nothing follows from their verdict."
        if unsound
        else consequence(grid, loaded, closure.admissible),
        unsound=unsound,
        cross_checked=opinions,
        warnings=(*loaded.warnings, *filter(None, [other_rules])),
    )
