"""What `value` and `search` do for a wide shape: nine columns or more, and m < C(n,2)."""

from typing import TYPE_CHECKING, NamedTuple

from pyzrl import rulesets
from pyzrl.api.certificate_files import tell_replayed
from pyzrl.catalogue.formulas import FAMILY_RULES
from pyzrl.catalogue.wide import wide_witnesses
from pyzrl.discovery.running.runner import Runner
from pyzrl.engines import NATIVE_RULES
from pyzrl.model.bounds import classical_z, most_one_edges, total_bound, z_source
from pyzrl.model.grid import Grid
from pyzrl.proofs.bounded import bounded_value_lines
from pyzrl.proofs.certifying import replay_own
from pyzrl.results.values import Value
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit, TooLarge
from pyzrl.runtime.files import StrPath, replacing
from pyzrl.runtime.notes import tell
from pyzrl.runtime.streams import ordinary_file_for

if TYPE_CHECKING:
    from pyzrl.discovery.wide import WideProblem

__all__ = ["WideQuestion", "search_wide", "wide_value"]

_MOST_CELLS = 32_000


class WideQuestion(NamedTuple):
    """What was asked, and the means that were given. A stored skeleton is used even without `may_look_up`."""

    rows: int
    columns: int
    rules: StrPath
    any_skeleton: bool
    may_look_up: bool
    seed: int
    clock: Clock
    threads: int

    @property
    def shape(self) -> tuple[int, int]:
        return max(self.rows, self.columns), min(self.rows, self.columns)

    def turned(self, tall: Grid) -> Grid:
        return tall if tall.rows == self.rows else tall.transposed()

    def rule_set(self) -> rulesets.RuleSet:
        rules = rulesets.load(self.rules)
        if rules.preset is None:
            raise InputError(
                f"{self.rows} x {self.columns} is searched only by annealing, which knows the built-in sets "
                f"and not {rules.name}"
            )
        return rules

    def stored_at_the_bound(self) -> Grid | None:
        stored = wide_witnesses().get(self.shape) if self.may_look_up and self.rules in FAMILY_RULES else None
        return stored.witness if stored and stored.total == total_bound(*self.shape) else None

    def problem(self) -> "WideProblem":
        from pyzrl.discovery.wide import WideProblem  # it loads numba, which the table does not need

        if (cells := self.rows * self.columns) > _MOST_CELLS:
            raise TooLarge(f"a search in this shape takes at most {_MOST_CELLS:,} cells, not {cells:,}")
        return WideProblem(*self.shape, self.rule_set(), self.seed, Runner(self.clock, self.threads, None, None))


def _lower_bound(asked: WideQuestion) -> tuple[int, Grid | None]:
    """The one-edges of the densest skeleton that we have, and a witness if one counts."""
    if stored := asked.stored_at_the_bound():
        tell("this value is from the table; --from-scratch searches")
        return classical_z(*asked.shape) or 0, stored
    if asked.rows * asked.columns > _MOST_CELLS:  # each row can have a pair of columns of its own
        return classical_z(*asked.shape) or 2 * asked.shape[0], None
    problem = asked.problem()
    counts = asked.any_skeleton or problem.one_edges == most_one_edges(*asked.shape)[0]
    return problem.one_edges, problem.best() if counts else None


def _value(asked: WideQuestion, number: str | None) -> Value:
    rules, (most, _) = asked.rule_set(), most_one_edges(*asked.shape)
    one_edges, witness = _lower_bound(asked)
    if number is None and not asked.any_skeleton and rules.published and rules.name != "rw3":
        number = rulesets.NUMBERS[rules.name]
    return Value(
        rows=asked.rows,
        columns=asked.columns,
        rules=rules.name,
        number=number,
        lower=witness.total if witness else one_edges,
        upper=total_bound(*asked.shape),
        cell_bound=total_bound(*asked.shape) if one_edges == most else None,
        witness=witness and asked.turned(witness),
        exhaustive=False,
        excluded=(),
        core_hours=None,
        any_skeleton=asked.any_skeleton,
        z_source=z_source(*asked.shape),
        z_between=None if one_edges == most else (one_edges, most),
    )


def wide_value(asked: WideQuestion, number: str | None, certificate: StrPath | None) -> Value:
    """Where z is not known, the lower bound of a limited number is only that on z: a skeleton alone is admissible."""
    if certificate is None:
        return _value(asked, number)
    if (preset := asked.rule_set().preset) not in NATIVE_RULES:
        raise InputError(f"a value has a certificate under {', '.join(NATIVE_RULES)}, from the native engine")
    with ordinary_file_for(certificate) as path:
        found = _value(asked, number)
        if asked.clock.was_interrupted:
            return found
        if found.witness is None:
            raise InputError(
                f"there is no certificate for {asked.rows} x {asked.columns}, since no limited grid is at hand; "
                "without --certificate `value` gives the bounds that follow"
            )
        with replacing(path) as file:
            proved = replay_own(bounded_value_lines(found._replace(rules=preset or ""), found.witness), file)
    tell_replayed(certificate, proved)
    return found._replace(certificate=proved)


def search_wide(asked: WideQuestion, total: int | None) -> Grid | None:
    """A confirmed grid on the densest skeleton that we have. None means that the total is beyond any C4-free grid."""
    from pyzrl.discovery.confirming import confirmed

    if total is not None and total < 1:
        raise InputError(f"the total is at least 1, not {total}")
    if total is not None and total > total_bound(*asked.shape):
        return None
    if total in (None, total_bound(*asked.shape)) and (stored := asked.stored_at_the_bound()):
        tell("this grid is from the table; --from-scratch searches")
        return asked.turned(confirmed(stored, stored, asked.rule_set(), asked.clock))
    problem = asked.problem()
    if total is None:
        return asked.turned(problem.best())
    if total < problem.one_edges and not asked.any_skeleton:
        raise InputError(f"a limited grid has {problem.one_edges} one-edges or more, so its total is not {total}")
    if total > problem.room:
        raise TimeLimit(
            f"the densest skeleton that was found has {problem.one_edges} one-edges, and room for the total "
            f"{problem.room}; that does not show that there is no denser one"
        )
    found = problem.with_total(total)
    return found and asked.turned(found)
