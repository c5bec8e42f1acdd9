"""What `search`, `value` and `count` do on a skeleton that the user gives."""

from contextlib import nullcontext
from typing import TYPE_CHECKING

from pyzrl.api.certificate_files import tell_replayed
from pyzrl.api.certify import certify
from pyzrl.api.finding import not_found_in, witness_of
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.state import open_state
from pyzrl.engines import NATIVE_RULES
from pyzrl.formats import SkeletonSource, read_grid
from pyzrl.model.criteria import IRREDUCIBLE
from pyzrl.model.grid import Grid
from pyzrl.model.growing import most_total
from pyzrl.results.consequence import consequence_on_skeleton
from pyzrl.results.values import Count, Value
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.streams import ordinary_file_for

if TYPE_CHECKING:
    from pyzrl.discovery.own_skeleton import OwnSkeletonProblem

__all__ = ["count_on", "read_skeleton", "require_shape", "search_on", "skeleton_consequence", "value_on"]

_SECOND_ORDER = ("z_2", "z_2A")


def require_shape(rows: int | None, columns: int | None) -> tuple[int, int]:
    if rows is None or columns is None:
        raise InputError("give the numbers of rows and columns, or a skeleton")
    return rows, columns


def read_skeleton(source: SkeletonSource, rows: int | None, columns: int | None, any_skeleton: bool = False) -> Grid:
    """The other arguments are those that a skeleton takes the place of."""
    if rows is not None or columns is not None:
        raise InputError("a skeleton takes the place of the numbers of rows and columns; give one or the other")
    if any_skeleton:
        raise InputError(
            "--any-skeleton searches all C4-free skeletons, and --skeleton only one; give one or the other"
        )
    start = read_grid(source)
    if corners := start.c4():
        (r, c), *_, (s, d) = corners
        raise InputError(
            f"the skeleton has a C4: the one-edges at ({r},{c}), ({r},{d}), ({s},{c}) and ({s},{d}), "
            f"in rows {r} and {s} and columns {c} and {d}"
        )
    return start


def skeleton_consequence(grid: Grid, rules: RuleSet, number: str | None) -> str:
    """What an accepted grid says about the numbers."""
    return consequence_on_skeleton(grid, IRREDUCIBLE if number in _SECOND_ORDER else rules.criterion)


def _problem(start: Grid, rules: StrPath, engine: str, clock: Clock) -> "OwnSkeletonProblem":
    from pyzrl.discovery.own_skeleton import OwnSkeletonProblem  # it loads numba

    return OwnSkeletonProblem(start, rules, engine, clock)


def _tell_hopeless(problem: "OwnSkeletonProblem") -> None:
    tell(
        f"{problem.rules.name} rejects the skeleton with its own two-edges, and so with any further ones; "
        "`pyzrl check` says why"
    )


def _accepted_value(problem: "OwnSkeletonProblem", runner: Runner, seed: int) -> Value:
    from pyzrl.discovery.interval import closed_interval

    if not problem.is_hopeless(runner.clock):
        return closed_interval(problem, runner, seed, problem.first_witness(runner, seed))
    _tell_hopeless(problem)
    return Value(
        rows=problem.rows,
        columns=problem.columns,
        rules=problem.rules.name,
        number=None,
        lower=None,
        upper=None,
        cell_bound=problem.cell_bound,
        witness=None,
        exhaustive=False,
        excluded=(),
        core_hours=None,
    )


def _irreducible_value(problem: "OwnSkeletonProblem", runner: Runner, seed: int) -> Value:
    from pyzrl.discovery.upper_bounds.irreducible import SecondOrder

    signed = _accepted_value(problem, runner, seed)
    if signed.lower != signed.cell_bound and problem.start.two_edges:
        raise InputError(
            "signed does not fill this skeleton, and the search for irreducible grids takes a skeleton without "
            "two-edges; --rules signed keeps them"
        )
    found = signed if signed.lower == signed.cell_bound else SecondOrder(problem, runner).value(signed.witness)
    return found._replace(rules="z_2")


def value_on(
    start: Grid,
    rules: StrPath,
    runner: Runner,
    *,
    seed: int,
    number: str | None = None,
    engine: str = "auto",
    state: StrPath | None = None,
    certificate: StrPath | None = None,
) -> Value:
    """The certificate is that of the witness: an upper bound on one skeleton bounds no number."""
    problem = _problem(start, rules, engine, runner.clock)
    if certificate is not None and problem.rules.preset not in NATIVE_RULES:
        raise InputError(
            f"certificates exist for {', '.join(NATIVE_RULES)}, unedited, and not for {problem.rules.name}"
        )
    with (
        nullcontext() if certificate is None else ordinary_file_for(certificate) as file,
        open_state(state, problem.describe(command="value")) as stored,
    ):
        search = _irreducible_value if number in _SECOND_ORDER else _accepted_value
        found = search(problem, runner._replace(state=stored), seed)
        proved = None if file is None else certify(found.witness or start, file, rules=rules)
    tell_replayed(certificate, proved)
    follows = skeleton_consequence(found.witness, problem.rules, number) if found.witness else None
    return found._replace(number=None, certificate=proved, skeleton=start, conclusion=follows)


def search_on(start: Grid, total: int | None, rules: StrPath, seed: int, clock: Clock, threads: int) -> Grid | None:
    """None means that the rules accept no such grid on this skeleton."""
    runner = Runner(clock, threads, None, None)
    if total is None:
        best = value_on(start, rules, runner, seed=seed)
        if best.witness and best.lower != best.upper:
            tell(f"the time was up; this skeleton may allow a total of up to {best.upper}")
        elif best.witness and best.excluded:
            tell("exhaustive search accepts no larger total on this skeleton")
        return witness_of(best)
    if total > most_total(start):
        return None
    problem = _problem(start, rules, "auto", clock)
    problem.require_total(total)
    if problem.is_hopeless(clock):
        _tell_hopeless(problem)
        return None
    try:
        return problem.grid_with(total, runner, seed)
    except TimeLimit:
        raise not_found_in(clock) from None


def count_on(
    start: Grid, total: int, rules: StrPath, runner: Runner, *, number: str | None, engine: str, state: StrPath | None
) -> Count:
    problem, accepted, witness = _problem(start, rules, engine, runner.clock), 0, None
    if number in _SECOND_ORDER:
        problem.take_all_as_resolved()
    problem.require_total(total)
    with open_state(state, problem.describe(command="count", total=total)) as stored:
        if total <= problem.cell_bound:
            outcome = problem.exhaust(total, runner._replace(state=stored), False)
            accepted, witness = int(outcome.accepted), outcome.witness
    return Count(
        rows=start.rows,
        columns=start.columns,
        total=total,
        rules="z_2" if number in _SECOND_ORDER else problem.rules.name,
        engine=problem.engine,
        accepted=accepted,
        skeletons=1,
        automorphisms=(problem.skeletons[0].group_order(),),
        witness=witness,
        skeleton=start,
        conclusion=skeleton_consequence(witness, problem.rules, number) if witness else None,
    )
