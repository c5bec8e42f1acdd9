"""`value`: the largest total of a shape."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from pyzrl import rulesets
from pyzrl.api.any_skeleton import is_at_the_cell_bound, value_on_any_skeleton
from pyzrl.api.certificate_files import place_for_exclusion, tell_replayed
from pyzrl.api.certify import certify
from pyzrl.api.own_skeleton import read_skeleton, require_shape, value_on
from pyzrl.api.stored_bounds import entry_for, tell_of_a_better_bound
from pyzrl.api.wide import WideQuestion, wide_value
from pyzrl.catalogue.design import stored_design_lines
from pyzrl.catalogue.lookup import value_by_formula, value_from_table
from pyzrl.catalogue.narrow import narrow_family
from pyzrl.catalogue.values import stored_entries, stored_witness
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.state import open_state
from pyzrl.engines import NATIVE_RULES
from pyzrl.formats import SkeletonSource, read_family, stored_families
from pyzrl.model.bounds import is_wide
from pyzrl.model.grid import Grid
from pyzrl.proofs.certifying import replay_own
from pyzrl.results.values import Value
from pyzrl.results.verification import Verification
from pyzrl.rulesets import rules_for
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, replacing
from pyzrl.runtime.integers import taking_integers
from pyzrl.runtime.notes import tell
from pyzrl.runtime.overwriting import require_separate
from pyzrl.runtime.processes import cores
from pyzrl.runtime.streams import ordinary_file_for

__all__ = ["value"]


class _Search(NamedTuple):
    """What `value` was asked, and the means that it was given."""

    rows: int
    columns: int
    rules: StrPath
    engine: str
    number: str | None
    seed: int
    clock: Clock
    threads: int
    state: StrPath | None
    scheduler: str | None
    parts_from: list[StrPath]


def _searched(search: _Search, start: Grid | None, known: Value | None, certificate: StrPath | None) -> Value:
    """Search from the witness `start`. If the value is `known` by a formula, the search is only for the proof."""
    # These load numba, which a stored family does not need.
    from pyzrl.discovery.interval import closed_interval
    from pyzrl.discovery.problem import Problem
    from pyzrl.discovery.upper_bounds.carrying import parts_in
    from pyzrl.discovery.upper_bounds.certifying import certify_value
    from pyzrl.discovery.upper_bounds.irreducible import SecondOrder

    problem = Problem(search.rows, search.columns, search.rules, search.engine, search.clock)
    if certificate is not None and problem.native not in NATIVE_RULES:
        raise InputError(f"a value has a certificate under {', '.join(NATIVE_RULES)}, from the native engine")
    asked = {"number": "z_2"} if search.number == "z_2" else {}
    carried = parts_in(search.parts_from)
    with open_state(search.state, problem.describe(command="value", **asked)) as stored:
        runner = Runner(search.clock, search.threads, search.scheduler, stored)
        second_order = SecondOrder(problem, runner, carried=carried) if asked else None
        if known and not problem.exhaustible:
            found = known
        elif second_order:
            found = second_order.value(start or closed_interval(problem, runner, search.seed, None).witness)
        else:
            found = closed_interval(problem, runner, search.seed, start)
        if certificate is None or not found.witness or search.clock.was_interrupted:
            return found
        upper = problem.cell_bound - len(found.excluded)
        proved = certify_value(problem, found.witness, upper, runner, certificate, second_order)
    if known and found.lower != found.upper:
        tell(f"the search for the certificate stopped before it had excluded the total {found.upper}")
        found = known
    return found._replace(certificate=proved)


def _certify_construction(known: Value, path: StrPath) -> Verification:
    """Write the certificate of the design or the family that the witness belongs to."""
    if known.design:
        tell("the certificate is that of the whole design; replaying it can take a minute")
        with replacing(path) as file:
            return replay_own(stored_design_lines(), file)
    whole = f"the whole family {known.family}" if known.family else "a family that has it"
    tell(f"the witness is too large to write out, so the certificate is that of {whole}")
    if known.family:
        return certify(read_family(stored_families()[known.family]), path)
    family = narrow_family(min(known.rows, known.columns))
    return certify(family, path, rules="rw3" if known.rules == "rw3" else rulesets.DEFAULT)


@taking_integers
def value(
    rows: int | None = None,
    columns: int | None = None,
    *,
    skeleton: SkeletonSource | None = None,
    rules: StrPath = rulesets.DEFAULT,
    engine: str = "auto",
    seed: int = 0,
    time_limit: float | None = 600,
    jobs: int | None = None,
    state: StrPath | None = None,
    scheduler: str | None = None,
    from_scratch: bool = False,
    certificate: StrPath | None = None,
    number: str | None = None,
    any_skeleton: bool = False,
    parts_from: StrPath | Iterable[StrPath] = (),
) -> Value:
    """The largest total of an accepted limited grid, or the interval that is proved when the time is up.

    For m >= C(n,2) the design, a stored family or the table gives the answer at once, and elsewhere a stored grid is
    the first witness; but not with `from_scratch`, or if an engine is named. `certificate` is a file or a pipe for the
    proof of both bounds; the time limit is not for writing that. With `os.devnull` the proof is replayed as it is made,
    and only the verdict is kept. Where it proves less than the answer, `uncertified` of the result says so.
    Where z(m,n) is not known, the interval is what the bounds on it give.
    With `number="z_2"` the grids that count are the irreducible ones. With `any_skeleton` the one-edges need only be
    C4-free; the numbers "z_2A" (irreducible) and "z_A" (strong) imply that. A search for z_2 or z_2A starts with the
    reducible parts in `parts_from`: one or more state files of such searches, on any shapes.
    A `skeleton` takes the place of the shape: a C4-free grid, file or 0/1 matrix, whose edges are kept. Both bounds
    are then about that skeleton, `conclusion` says what the witness proves, and the certificate is the witness's.

    >>> found = value(5, 5)
    >>> found.number, found.lower, found.upper
    ('z_RL', 17, 17)
    """
    sources = [parts_from] if isinstance(parts_from, str | os.PathLike) else list(parts_from)
    inputs = [("the skeleton", skeleton), ("the rules", rules), *(("a source of parts", path) for path in sources)]
    require_separate(inputs, [("the state", state), ("the certificate", certificate)])
    clock, threads = Clock(time_limit), cores(jobs)
    rules = rules_for(number, rules)
    if number in ("z_2", "z_2A") and engine == "clingo":
        raise InputError(f"{number} is searched by the native engine, not by clingo")
    if sources and (number not in ("z_2", "z_2A") or skeleton is not None):
        raise InputError("reducible parts serve only a search for z_2 or z_2A of a shape, without a skeleton")
    if skeleton is not None:
        own, runner = read_skeleton(skeleton, rows, columns, any_skeleton), Runner(clock, threads, scheduler, None)
        return value_on(
            own, rules, runner, seed=seed, number=number, engine=engine, state=state, certificate=certificate
        )
    rows, columns = require_shape(rows, columns)
    may_look_up = not from_scratch and engine == "auto"
    any_skeleton = any_skeleton or number in rulesets.ANY_SKELETON_NUMBERS
    number = rulesets.any_skeleton_number(number, rules) if any_skeleton else number
    if is_wide(rows, columns):
        if sources:
            raise InputError(f"{rows} x {columns} is only annealed, and so has no use for reducible parts")
        if state or scheduler or engine not in ("auto", "native"):
            raise InputError(f"{rows} x {columns} is only annealed, on the native engine, without state or scheduler")
        asked = WideQuestion(rows, columns, rules, any_skeleton, may_look_up, seed, clock, threads)
        return wide_value(asked, number, certificate)
    if any_skeleton:
        if may_look_up and is_at_the_cell_bound(rows, columns, rules, certificate is not None):
            limited = value(rows, columns, rules=rules, jobs=jobs, certificate=certificate)
            return limited._replace(number=number, any_skeleton=True)
        return value_on_any_skeleton(
            rows,
            columns,
            rules=rules,
            number=number,
            engine=engine,
            seed=seed,
            clock=clock,
            threads=threads,
            state=state,
            scheduler=scheduler,
            may_look_up=may_look_up,
            certificate=certificate,
            parts_from=sources,
        )
    known = value_by_formula(rows, columns, rules, number) if may_look_up else None
    if known and certificate is None:
        return known
    is_for_the_search = certificate is not None or state is not None or scheduler is not None or sources
    if may_look_up and not is_for_the_search and (listed := value_from_table(rows, columns, rules, number)):
        proof = "--certificate would take many hours" if listed.never_certified else "--certificate proves it"
        tell(f"this value is from the table; {proof}, and --from-scratch searches")
        return listed
    if known and (known.design or known.witness is None) and certificate is not None:
        with ordinary_file_for(certificate) as file:
            found = known._replace(certificate=_certify_construction(known, file))
    else:
        with place_for_exclusion(certificate) as place:
            start = known.witness if known else stored_witness(rules, rows, columns) if may_look_up else None
            search = _Search(rows, columns, rules, engine, number, seed, clock, threads, state, scheduler, sources)
            found = _searched(search, start, known, place)
    tell_replayed(certificate, found.certificate)
    if may_look_up:
        table = stored_entries("z_2" if number == "z_2" else str(rules))
        tell_of_a_better_bound(found, entry_for(rows, columns, table))
    return found
