"""What `value`, `search` and `table` do when the one-edges need only be C4-free."""

from collections.abc import Sequence
from math import inf

from pyzrl import rulesets
from pyzrl.api.certificate_files import place_for_exclusion, tell_replayed
from pyzrl.api.finding import grid_with_total, witness_of
from pyzrl.api.stored_bounds import entry_for, tell_of_a_better_bound
from pyzrl.catalogue.any_skeleton import holds_on_any_skeleton, on_any_skeleton
from pyzrl.catalogue.formulas import FAMILY_RULES
from pyzrl.catalogue.lookup import value_by_formula
from pyzrl.catalogue.values import stored_entries
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.running.state import open_state
from pyzrl.engines import NATIVE_RULES
from pyzrl.model.bounds import cell_bound
from pyzrl.model.grid import Grid
from pyzrl.results.values import Entry, Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.progress import counted

__all__ = ["entries_on_any_skeleton", "is_at_the_cell_bound", "search_on_any_skeleton", "value_on_any_skeleton"]


def _entries(rules: StrPath, number: str | None) -> list[Entry]:
    """The table. Signed and z_2A have the shapes of rw3plus, whose witnesses they accept."""
    if rules not in rulesets.BUILT_IN:
        return []
    limited = stored_entries(rulesets.DEFAULT if rules in FAMILY_RULES else str(rules))
    return on_any_skeleton(limited, "z_2A" if number == "z_2A" else str(rules))


def _entry(rows: int, columns: int, rules: StrPath, number: str | None) -> Entry | None:
    return entry_for(rows, columns, _entries(rules, number))


def entries_on_any_skeleton(rules: str, number: str | None, verify: bool) -> list[Entry]:
    entries = _entries(rules, number)
    if not verify:
        return entries
    from pyzrl.discovery.upper_bounds.recertifying import upper_bound_holds

    loaded = rulesets.load(rules)
    return [
        entry._replace(verified=holds_on_any_skeleton(entry, loaded), upper_verified=upper_bound_holds(entry))
        for entry in counted(entries, "entries", len(entries))
    ]


def is_at_the_cell_bound(rows: int, columns: int, rules: StrPath, is_for_certificate: bool = False) -> bool:
    """Whether a construction has a limited grid at the cell bound. Then no other skeleton can do better.

    A certificate is better made from the grid itself, where that is at hand, for then it states the answer.
    """
    known = value_by_formula(rows, columns, rules, None)
    if known is None or known.lower != known.cell_bound:
        return False
    return not is_for_certificate or known.design or known.witness is None


def _start(rows: int, columns: int, rules: StrPath, entry: Entry | None) -> Grid | None:
    if entry:
        return entry.witness
    known = value_by_formula(rows, columns, rules, None)
    return known.witness if known else None


def _listed_value(rows: int, columns: int, rules: StrPath, number: str | None, entry: Entry) -> Value:
    return Value(
        rows=rows,
        columns=columns,
        rules=str(rules),
        number=number,
        lower=entry.lower,
        upper=entry.upper,
        cell_bound=entry.cell_bound or 0,
        witness=entry.witness if entry.rows == rows else entry.witness.transposed(),
        exhaustive=False,
        excluded=tuple(range(entry.upper + 1, (entry.cell_bound or 0) + 1)),
        core_hours=None,
        any_skeleton=True,
    )


def value_on_any_skeleton(
    rows: int,
    columns: int,
    *,
    rules: StrPath,
    number: str | None,
    engine: str,
    seed: int,
    clock: Clock,
    threads: int,
    state: StrPath | None = None,
    scheduler: str | None = None,
    may_look_up: bool = False,
    certificate: StrPath | None = None,
    parts_from: Sequence[StrPath] = (),
) -> Value:
    """`number` is "z_2A", "z_A" or None."""
    entry = _entry(rows, columns, rules, number) if may_look_up else None
    is_for_the_search = certificate is not None or state is not None or scheduler is not None or parts_from
    if entry and entry.lower == entry.upper and not is_for_the_search:
        tell("this value is from the table; --from-scratch searches")
        return _listed_value(rows, columns, rules, number, entry)

    # These load numba, which the table does not need.
    from pyzrl.discovery.any_skeleton import AnySkeletonProblem
    from pyzrl.discovery.upper_bounds.any_value import accepted_interval, irreducible_interval
    from pyzrl.discovery.upper_bounds.carrying import parts_in
    from pyzrl.discovery.upper_bounds.certifying import certify_value
    from pyzrl.discovery.upper_bounds.irreducible import SecondOrder

    problem = AnySkeletonProblem(rows, columns, rules, engine, clock)
    if certificate is not None and problem.native not in NATIVE_RULES:
        raise InputError(f"a value has a certificate under {', '.join(NATIVE_RULES)}, from the native engine")
    start = _start(rows, columns, rules, entry) if may_look_up else None
    asked = {"number": number} if number == "z_2A" else {}
    carried = parts_in(parts_from)
    with (
        place_for_exclusion(certificate) as file,
        open_state(state, problem.describe(command="value", **asked)) as stored,
    ):
        runner = Runner(clock, threads, scheduler, stored)
        second_order = SecondOrder(problem, runner, carried=carried) if asked else None
        if second_order:
            found = irreducible_interval(problem, second_order, runner, seed, start)
        else:
            found = accepted_interval(problem, runner, seed, start)._replace(number=number)
        if file is not None and found.witness and found.upper and not clock.was_interrupted:
            proved = certify_value(problem, found.witness, found.upper, runner, file, second_order)
            found = found._replace(certificate=proved)
    tell_replayed(certificate, found.certificate)
    tell_of_a_better_bound(found, entry)
    return found


def search_on_any_skeleton(
    rows: int, columns: int, total: int | None, rules: StrPath, seed: int, clock: Clock, threads: int, look_up: bool
) -> Grid | None:
    """A confirmed C4-free grid that the rules accept. None means that they accept none with that total."""
    from pyzrl.discovery.any_skeleton import AnySkeletonProblem

    if total is None:
        best = value_on_any_skeleton(
            rows,
            columns,
            rules=rules,
            number=None,
            engine="auto",
            seed=seed,
            clock=clock,
            threads=threads,
            may_look_up=look_up,
        )
        return witness_of(best)
    if min(rows, columns) > 0 and total > (cell_bound(rows, columns) or inf):
        return None
    problem = AnySkeletonProblem(rows, columns, rules, "auto", clock)
    problem.require_total(total)
    if look_up and (entry := _entry(rows, columns, rules, None)) and entry.lower == total:
        tell("this grid is from the table; --from-scratch searches")
        return problem.confirmed(entry.witness, total)
    return grid_with_total(problem, total, seed, clock, threads)
