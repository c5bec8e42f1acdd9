"""`extend`: make a grid the first member of a proved family."""

from collections.abc import Iterable
from itertools import cycle
from math import comb

from pyzrl import engines, rulesets
from pyzrl.discovery.theorems.extension import extended, least_block
from pyzrl.engines.bracketing import placed
from pyzrl.families.deciding import require_proving_rules
from pyzrl.families.verdict import family_verdict
from pyzrl.formats import GridSource, read_grid
from pyzrl.results.family_verdicts import FamilyCheck
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.processes import cores
from pyzrl.runtime.progress import task

__all__ = ["extend"]

_NOT_FOUND = "no family was found{}; that does not show that there is none"


@taking_integers
def extend(
    grid: GridSource,
    *,
    rules: StrPath = rulesets.DEFAULT,
    without: Iterable[str] = (),
    seed: int = 0,
    time_limit: float | None = 60,
    jobs: int | None = None,
) -> FamilyCheck | None:
    """Find and prove a family whose member t = 0 is the given grid.

    The block has one one-edge in each row and no hole, so the distance to the cell bound stays the same.

    Parameters
    ----------
    grid
        A `Grid`, a list of rows, a path, `"-"` for standard input, or a name such as `"m13"`.
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    seed
        The seed of the random choices.
    time_limit
        The limit in seconds. None means no limit.
    jobs
        The number of cores to use. None means all.

    Returns
    -------
    FamilyCheck or None
        The verdict, with its `family`. None means that the grid is not admissible.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    TimeLimit
        No family was found, which does not show that there is none.
    """
    grid, loaded, clock, threads = read_grid(grid), rulesets.load(rules, without), Clock(time_limit), cores(jobs)
    loaded = placed(loaded, clock)
    require_proving_rules(loaded)
    if not (closure := engines.compute(grid, loaded, time_limit=clock.limit())).admissible:
        for fact in closure.outside_facts:
            tell(f"the verdict rests on an outside fact: {fact}")
        return None
    if grid.one_edges != grid.rows + comb(grid.columns, 2):
        tell("only a limited grid with at least C(n,2) rows gives a family that bounds a number, and this is none")
    if grid.columns < 2 or not grid.two_edges:
        raise TimeLimit(_NOT_FOUND.format(": a link needs a two-edge to open, and a free cell in the block"))
    step = least_block(grid.columns)
    blocks = cycle([step] * 6 + [2 * step, 2])
    try:
        with task("blocks and ports", time_limit, lambda: clock.seconds - clock.left):
            decision = extended(grid, blocks, loaded, str(seed), clock, threads, keep_seed=True)
    except TimeLimit:
        decision = None
    if decision is None:
        raise TimeLimit(_NOT_FOUND.format(f" in {clock.seconds:g} s"))
    decision.clock = clock.or_overtime()
    if not (verdict := family_verdict(decision, None)).admissible:
        raise TimeLimit("a family was found, but the time was up before the checker had replayed its proof")
    return verdict
