"""What `count`, `value` and `table` return."""

from typing import Any, NamedTuple

from pyzrl.model import display
from pyzrl.model.grid import Grid
from pyzrl.results.theorems import THREE_COLUMNS, states_equality
from pyzrl.results.verification import Verification

__all__ = ["Count", "Entry", "Value"]

TWO_COLUMNS = "a two-edge would make three of the rows reducible, since z_2(3,2) = 4"
NOT_CERTIFIED = "exhaustive search, not certified"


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

    def _repr_html_(self) -> str:
        return display.draw("count_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        witness = self.witness.written() if self.witness else None
        skeleton = self.skeleton.written() if self.skeleton else None
        return self._asdict() | {"automorphisms": list(self.automorphisms), "witness": witness, "skeleton": skeleton}


class Value(NamedTuple):
    """The largest accepted total lies from `lower` to `upper`.

    `number` names it if the rules are published ones that define a number. `excluded` are the totals that
    were searched in vain; `core_hours` estimates the search of `upper`. `exhaustive` says whether the witness
    came from an exhaustive search and not from annealing. `lower` is None if no grid was accepted at all.
    `assumption` is what the search of a user's rules takes on trust. If the lower bound is the member `t` of
    a stored `family`, or a grid of the `design`, or has at most two columns, `witness` is None where it is large.
    For z_2, `undecided` is a grid with the total `upper` that was shown neither reducible nor irreducible, and
    `given_up` says that the search for that total is past a size limit, so that more time would not help.
    `certificate` is the checker's word on the file, if one was asked for, and `uncertified` says where that falls
    short of this answer. With `any_skeleton` the grids need only be C4-free, and not limited.
    `z_source` is whom we cite for z(m,n), where the upper bound rests on that. If z(m,n) is not known, `z_between` has
    the bounds on it, `cell_bound` is None, and only `any_skeleton` has a witness.
    If a `skeleton` was given, the bounds and `cell_bound` are those of that skeleton, `number` is None, and
    `conclusion` says what the witness proves about the numbers.
    `never_certified` marks an upper bound from the table whose search no checker has replayed.
    """

    rows: int
    columns: int
    rules: str
    number: str | None
    lower: int | None
    upper: int | None
    cell_bound: int | None
    witness: Grid | None
    exhaustive: bool
    excluded: tuple[int, ...]
    core_hours: float | None
    assumption: str | None = None
    family: str | None = None
    t: int | None = None
    undecided: Grid | None = None
    certificate: Verification | None = None
    design: bool = False
    any_skeleton: bool = False
    z_source: str | None = None
    z_between: tuple[int, int] | None = None
    skeleton: Grid | None = None
    conclusion: str | None = None
    given_up: bool = False
    never_certified: bool = False

    def _reason_on_skeleton(self) -> str:
        room = f"the skeleton has room for the total {self.cell_bound}"
        if not self.excluded:
            return room if self.upper is not None else "the rules reject the two-edges that the skeleton has"
        totals = f"{self.excluded[0]}" + (f" to {self.excluded[-1]}" if len(self.excluded) > 1 else "")
        found = "proves reducible every" if self.rules == "z_2" else "accepts no"
        return f"exhaustive search {found} grid with total {totals}, and {room}"

    @property
    def upper_reason(self) -> str:
        if self.skeleton:
            return self._reason_on_skeleton()
        if self.z_between:
            return f"the cell bound for {self.z_between[1]} one-edges, which is Roman's bound on z"
        if self.family and self.upper != self.cell_bound:
            return THREE_COLUMNS
        if not self.excluded:
            is_narrow = min(self.rows, self.columns) == 2 and self.upper != self.cell_bound
            return TWO_COLUMNS if is_narrow else "the cell bound"
        totals = f"{self.excluded[0]}" + (f" to {self.excluded[-1]}" if len(self.excluded) > 1 else "")
        found = "proves reducible every" if self.number in ("z_2", "z_2A") else "accepts no"
        kind = "C4-free" if self.any_skeleton else "limited"
        return f"exhaustive search {found} {kind} grid with total {totals}, and the cell bound is {self.cell_bound}"

    @property
    def uncertified(self) -> str | None:
        """What the checker has not stated. None if it states all of the answer, or if no certificate was asked for.

        A stored bound that was never certified says so unasked.
        """
        if self.never_certified:
            return "That bound is not certified: the search was run to its end, but no checker has replayed it."
        if (proved := self.certificate) is None:
            return None
        if self.skeleton:
            grid = "the witness is admissible" if self.witness else "the skeleton itself is not admissible"
            return f"The certificate proves that {grid}. The upper bound on this skeleton is not in it."
        if self.any_skeleton and proved.kind != "any-skeleton":
            beyond = "The certificate speaks of limited grids. They meet the cell bound, which no C4-free grid passes."
            if proved.lower != self.cell_bound and proved.kind == "value":
                beyond = "The certificate speaks of limited grids. No other C4-free grid passes the cell bound either."
            return " ".join([beyond, *self._transposition()])
        if proved.kind == "family":
            return self._beyond_family(proved)
        if proved.kind == "design":
            return self._beyond_design()
        if (proved.lower, proved.upper) == (self.lower, self.upper):
            return None
        name = f"{self.number}({self.rows},{self.columns})" if self.number else "total"
        return f"The certificate proves only {proved.lower} <= {name} <= {proved.upper}. {self._cited()}"

    def _cited(self) -> str:
        basis = "this argument" if self.upper_reason == TWO_COLUMNS else "an outside fact"
        return f"The upper bound {self.upper} is not in it, and rests on {basis}: {self.upper_reason}."

    def _transposition(self) -> list[str]:
        if self.rows >= self.columns:
            return []
        return [f"The certificate is for {self.columns} x {self.rows}; transposing changes no value."]

    def _beyond_design(self) -> str | None:
        """The design's certificate speaks of rw3, z_RL and z_2, and of grids that are tall."""
        between = ["The certificate states z_RL and z_2; z_SL lies between them."] if self.number == "z_SL" else []
        return " ".join(between + self._transposition()) or None

    def _beyond_family(self, proved: Verification) -> str | None:
        """A family's certificate speaks of z_RL, and of grids that are tall."""
        m, n = max(self.rows, self.columns), min(self.rows, self.columns)
        is_exact = states_equality(proved.statement or "", n)
        steps = []
        if not is_exact:
            steps.append(f"The certificate proves only z_RL({m},{n}) >= {self.lower}. {self._cited()}")
        if self.number not in ("z_RL", None):
            bound = " <= the cell bound" * is_exact
            steps.append(f"The certificate states z_RL; {self.number} follows from z_RL <= {self.number}{bound}.")
        return " ".join(steps + self._transposition()) or None

    def _repr_html_(self) -> str:
        return display.draw("value_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        witness = self.witness.written() if self.witness else None
        undecided = self.undecided.written() if self.undecided else None
        return self._asdict() | {
            "witness": witness,
            "undecided": undecided,
            "skeleton": self.skeleton.written() if self.skeleton else None,
            "excluded": list(self.excluded),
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

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict() | {"witness": self.witness.written()}
