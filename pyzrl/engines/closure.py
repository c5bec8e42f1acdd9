"""What every engine returns."""

from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

from pyzrl.model.board import Pair, Violation
from pyzrl.model.grid import Grid
from pyzrl.rulesets import RuleSet

if TYPE_CHECKING:
    from pyzrl.forcing.data import Forcing

__all__ = ["Closure", "Detail", "Instance", "Trace"]

#: (rule number, premises, conclusion). A node p * cells + q says "the pair p < q is settled";
#: a negative node ~k stands for any other atom, `Trace.atoms[k]`.
Instance = tuple[int, tuple[int, ...], int]


class Detail(IntEnum):
    """How much an engine is asked to hand over."""

    VERDICT = 0
    RELATIONS = 1
    PROOFS = 2


class Trace(NamedTuple):
    """The ground instances of the rules that fired, and each rule's name and cost."""

    rules: list[tuple[str, int]]
    instances: list[Instance]
    atoms: list[str]


class Closure(NamedTuple):
    """The fixpoint of one rule set on one grid."""

    grid: Grid
    rules: RuleSet
    engine: str
    admissible: bool
    unresolved: tuple[str, ...] = ()
    open_count: int = 0
    #: The open pairs of edges, in the order of `grid.labels`.
    open_pairs: Callable[[], Iterable[tuple[str, str]]] = tuple
    #: Derived atoms that are false in the grid's own sum of squares, each with what it says.
    falsehoods: Mapping[str, str] = {}
    #: Whether two distinct edges are identified. None if the rules were not run, and are not known to be sound.
    merged: bool | None = False
    violations: tuple[Violation, ...] = ()
    #: Whether a pair of occupied cells is settled (from `Detail.RELATIONS` on).
    settled: Callable[[Pair], bool] | None = None
    #: At `Detail.PROOFS`, unless the native engine can do without.
    trace: Trace | None = None
    #: Under the complete closure: the closure under `signed`, at the detail that was asked for.
    signed: "Closure | None" = None
    #: Under the complete closure, unless `signed` accepts the grid: the ties, and the pairs that are not forced.
    forcing: "Forcing | None" = None
    #: Under a user's rules that were not run: the built-in set whose closure this is.
    borrowed_from: RuleSet | None = None

    @property
    def outside_facts(self) -> tuple[str, ...]:
        """What it takes from the solver."""
        fact = self.rules.criterion.outside_fact
        return (fact,) if fact and self.borrowed_from else ()
