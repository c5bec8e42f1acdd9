"""What `count`, `value` and `table` return."""

from typing import Any, NamedTuple

from pyzrl.model import display
from pyzrl.model.grid import Grid
from pyzrl.results.beyond_certificate import beyond_certificate
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.verification import Verification

__all__ = ["NOT_CERTIFIED", "NOT_REPLAYED", "Count", "Entry", "Value"]

NOT_CERTIFIED = "exhaustive search, not certified"
NOT_REPLAYED = "That bound is not certified: the search was run to its end, but no checker has replayed it."


class Count(NamedTuple):
    """`accepted` counts labelled sets of two-edges, summed over one skeleton from each class.

    If a `skeleton` was given, the count is on that alone, and `conclusion` says what the witness proves.
    """

    rows: int
    columns: int
    total: int
    rules: str
    engine: str
    accepted: int
    skeletons: int
    automorphisms: tuple[int, ...]
    witness: Grid | None
    assumption: str | None = None
    skeleton: Grid | None = None
    conclusion: str | None = None
    outside_facts: tuple[str, ...] = ()

    def _repr_html_(self) -> str:
        return display.draw("count_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        witness = self.witness.written() if self.witness else None
        skeleton = self.skeleton.written() if self.skeleton else None
        lists = {"automorphisms": list(self.automorphisms), "outside_facts": list(self.outside_facts)}
        return self._asdict() | lists | {"witness": witness, "skeleton": skeleton}


class Value(NamedTuple):
    """The largest total lies from `lower` to `upper`. The JSON of `pyzrl value` has the same keys.

    Its `interval` holds the question and the two bounds with their reasons, and the other fields are read off that.
    """

    rows: int
    columns: int
    rules: str
    number: str | None  # the answer's name, if it is a Zarankiewicz number
    lower: int | None  # None if no grid is known to count
    upper: int | None  # None if no grid counts
    cell_bound: int | None  # None if z(m,n) is not known; on a given skeleton, the total that it has room for
    witness: Grid | None  # None if a construction gives the lower bound, and its grid is large
    exhaustive: bool  # whether this run found the witness by exhaustive search, and not by annealing
    excluded: tuple[int, ...]  # the totals that were searched in vain
    core_hours: float | None  # an estimate for searching the total `upper`
    assumption: str | None = None  # what the search under a user's rules took on trust
    family: str | None = None  # the stored family whose member `t` gives the lower bound
    t: int | None = None
    undecided: Grid | None = None  # a grid with the total `upper`, shown neither reducible nor irreducible
    certificate: Verification | None = None  # what the checker proved from the certificate
    design: bool = False  # whether the design gives the lower bound
    any_skeleton: bool = False  # whether the grids need only be C4-free, and not limited
    z_source: str | None = None  # whom we cite for z(m,n), where the upper bound rests on that
    z_between: tuple[int, int] | None = None  # the bounds on z(m,n), if it is not known
    skeleton: Grid | None = None  # the one that was given
    conclusion: str | None = None  # on a given skeleton, what the witness proves about the numbers
    given_up: bool = False  # whether the search is past a size limit, so that more time would not help
    never_certified: bool = False  # whether the upper bound is a stored search that no checker has replayed
    outside_facts: tuple[str, ...] = ()  # all that the answer takes from print, or from the solver
    interval: Interval | None = None

    @property
    def lower_bound(self) -> Bound | None:
        return self.interval.lower if self.interval else None

    @property
    def upper_bound(self) -> Bound | None:
        return self.interval.upper if self.interval else None

    @property
    def upper_reason(self) -> str:
        return self.upper_bound.in_words() if self.upper_bound else "the cell bound"

    @property
    def uncertified(self) -> str | None:
        """Any part of the answer that the certificate does not prove, or that a stored bound never had one."""
        if self.never_certified:
            return NOT_REPLAYED
        if self.certificate is None or self.interval is None:
            return None
        return beyond_certificate(self.interval.question, self.lower, self.interval.upper, self.certificate)

    def _repr_html_(self) -> str:
        return display.draw("value_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        witness = self.witness.written() if self.witness else None
        undecided = self.undecided.written() if self.undecided else None
        fields = {key: field for key, field in self._asdict().items() if key != "interval"}
        return fields | {
            "lower_bound": self.lower_bound.to_json() if self.lower_bound else None,
            "upper_bound": self.upper_bound.to_json() if self.upper_bound else None,
            "witness": witness,
            "undecided": undecided,
            "skeleton": self.skeleton.written() if self.skeleton else None,
            "excluded": list(self.excluded),
            "outside_facts": list(self.outside_facts),
            "z_between": list(self.z_between) if self.z_between else None,
            "upper_reason": self.upper_reason,
            "certificate": self.certificate.to_json() if self.certificate else None,
            "uncertified": self.uncertified,
        }


class Entry(NamedTuple):
    """One shape under one set. `upper_command` is None where the upper bound is the cell bound, or is cited.

    `certificate` has the `command` that proves both bounds, its file's `bytes` and the `seconds_to_verify` them.
    `upper_verified` is True if that was done again just now, and None if it was not tried.
    `z_source` is whom we cite for z, where the upper bound rests on that.
    With `any_skeleton` the grids need only be C4-free, and not limited.
    """

    rules: str
    rows: int
    columns: int
    z: int | None
    lower: int
    upper: int
    cell_bound: int | None
    witness: Grid
    command: str
    upper_reason: str
    upper_command: str | None
    core_hours: float | None
    published: str | None
    published_source: str | None
    verified: bool | None
    certificate: dict[str, Any] | None = None
    upper_verified: bool | None = None
    z_source: str | None = None
    any_skeleton: bool = False
    lower_bound: Bound | None = None
    upper_bound: Bound | None = None
    outside_facts: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict() | {
            "witness": self.witness.written(),
            "outside_facts": list(self.outside_facts),
            "lower_bound": self.lower_bound.to_json() if self.lower_bound else None,
            "upper_bound": self.upper_bound.to_json() if self.upper_bound else None,
        }
