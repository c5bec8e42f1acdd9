"""What `extend`, `theorem` and `formulas` return, and the formula that they are about."""

from collections.abc import Sequence
from math import comb, lcm
from typing import Any, NamedTuple

from pyzrl.model.bounds import cell_bound
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.results.formal import CoqProof
from pyzrl.results.ranges import Range

__all__ = [
    "THREE_COLUMNS",
    "DesignPiece",
    "Formula",
    "FullTheorem",
    "Piece",
    "Theorem",
    "first_covered",
    "formula_text",
    "range_of",
    "states_equality",
    "target_total",
]

THREE_COLUMNS = "z_2(m,3) = 2m, by Lofberg and Qi"


def target_total(m: int, n: int) -> int | None:
    """The most that a limited m x n grid can have: the cell bound, or what is in print for three columns."""
    return 2 * m if n == 3 else cell_bound(m, n)


def formula_text(n: int) -> str:
    """That total for m >= C(n,2).

    >>> formula_text(3), formula_text(5), formula_text(6), formula_text(7)
    ('2m', '3m + 5', 'floor((7m + 15)/2)', '4m + 10')
    """
    if n == 3:
        return "2m"
    return f"{(n + 1) // 2}m + {comb(n, 2) // 2}" if n % 2 else f"floor(({n + 1}m + {comb(n, 2)})/2)"


def states_equality(statement: str, columns: int) -> bool:
    """Whether the checker's statement on a family gives the value of z_RL, and not only a lower bound."""
    return f"z_RL(m,{columns}) = " in statement


class Piece(NamedTuple):
    """A family or a single witness of a theorem, with the checker's statement on it.

    It covers m = rows, rows + step, ...; a witness has the step 0. `stored` says that a witness was not found
    in this run, but taken from the table.
    """

    construction: Family | Grid
    file: str
    certificate: str
    rows: int
    step: int
    statement: str
    outside_facts: tuple[str, ...]
    stored: bool = False

    def covers(self, m: int) -> bool:
        return m == self.rows or (self.step > 0 and m > self.rows and (m - self.rows) % self.step == 0)

    def to_json(self) -> dict[str, Any]:
        data = {key: value for key, value in self._asdict().items() if key != "construction"}
        return data | {"outside_facts": list(self.outside_facts), "columns": self.construction.columns}


class DesignPiece(NamedTuple):
    """The design's certificate, with the checker's statement on it. It covers every n >= `columns`."""

    certificate: str
    columns: int
    statement: str

    def to_json(self) -> dict[str, Any]:
        return self._asdict()


def first_covered(pieces: Sequence[Piece]) -> int | None:
    """The least m from which these pieces of one width cover every height; None if there is no such m."""
    steps = [piece.step for piece in pieces if piece.step]
    if not steps:
        return None
    m = max(piece.rows for piece in pieces) + lcm(*steps)
    if not all(any(piece.covers(m + k) for piece in pieces) for k in range(lcm(*steps))):
        return None
    while any(piece.covers(m - 1) for piece in pieces):
        m -= 1
    return m


def range_of(pieces: Sequence[Piece]) -> Range | None:
    """Where these pieces of one width give the formula, which is not claimed below C(n,2) rows."""
    if (start := first_covered(pieces)) is None:
        return None
    n = pieces[0].construction.columns
    also = tuple(m for m in range(comb(n, 2), start) if any(piece.covers(m) for piece in pieces))
    exact = all(states_equality(piece.statement, n) for piece in pieces if piece.step)
    return Range(n, max(start, comb(n, 2)), formula_text(n), also, exact)


class Theorem(NamedTuple):
    """`start` is the least m from which all are covered, or None if the time was up first. In JSON it is `from`.

    `timed_out` says that a longer run would add pieces or tables; `tables_missing` are the families whose tables were
    asked for and not finished. `saved` are the copies that were made of edited files. A theorem that is taken from the
    `design` has no families and no witnesses. `coq` is Coq's word, if that was asked for and every large m is covered.
    """

    columns: int
    seed: int
    start: int | None
    formula: str
    statement: str
    outside_facts: tuple[str, ...]
    families: tuple[Piece, ...]
    witnesses: tuple[Piece, ...]
    timed_out: bool = False
    tables_missing: tuple[str, ...] = ()
    saved: tuple[str, ...] = ()
    design: DesignPiece | None = None
    coq: CoqProof | None = None

    @property
    def certificates(self) -> tuple[str, ...]:
        """The files in the folder that were replayed."""
        return tuple(piece.certificate for piece in (self.design, *self.families, *self.witnesses) if piece)

    @property
    def ranges(self) -> tuple[Range, ...]:
        """Where the formula is proved: one range, or none if the time was up first."""
        if self.design:
            return (Range(self.columns, comb(self.columns, 2), self.formula),)
        found = range_of(self.families + self.witnesses)
        return (found,) if found else ()

    @property
    def uncertified(self) -> str | None:
        """What the statement says beyond the checker's words on the pieces."""
        if self.start is None or self.design:
            return None
        if not all(states_equality(piece.statement, self.columns) for piece in self.families):
            return (
                f"The certificates prove only z_RL(m,{self.columns}) >= {self.formula}. "
                f"The upper bound is an outside fact: {THREE_COLUMNS}."
            )
        return "The certificates state z_RL. That z_2 is the same follows from z_RL <= z_2 <= the cell bound."

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {"from" if key == "start" else key: value for key, value in self._asdict().items()} | {
            "outside_facts": list(self.outside_facts),
            "families": [piece.to_json() for piece in self.families],
            "witnesses": [piece.to_json() for piece in self.witnesses],
            "tables_missing": list(self.tables_missing),
            "saved": list(self.saved),
            "coq": self.coq.to_json() if self.coq else None,
            "uncertified": self.uncertified,
            "design": self.design.to_json() if self.design else None,
            "certificates": list(self.certificates),
            "ranges": [found.to_json() for found in self.ranges],
        }


class FullTheorem(NamedTuple):
    """The theorem for all n >= 3: the design, and the stored families and witnesses for the n below its range.

    If it is `timed_out`, it has only the pieces that were replayed in time, and the `ranges` that those prove.
    Otherwise `coq` is Coq's word on `all_columns`, if that was asked for.
    """

    statement: str
    ranges: tuple[Range, ...]
    outside_facts: tuple[str, ...]
    design: DesignPiece | None
    families: tuple[Piece, ...]
    witnesses: tuple[Piece, ...]
    timed_out: bool = False
    saved: tuple[str, ...] = ()
    coq: CoqProof | None = None

    @property
    def certificates(self) -> tuple[str, ...]:
        """The files in the folder that were replayed."""
        return tuple(piece.certificate for piece in (self.design, *self.families, *self.witnesses) if piece)

    @property
    def uncertified(self) -> str | None:
        """What the statement says beyond the checker's words on the pieces."""
        if not any(found.exact and not found.and_wider for found in self.ranges):
            return None
        return "The families' certificates state z_RL. That z_2 is the same follows from z_RL <= z_2 <= the cell bound."

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict() | {
            "columns": "all",
            "ranges": [found.to_json() for found in self.ranges],
            "outside_facts": list(self.outside_facts),
            "design": self.design.to_json() if self.design else None,
            "families": [piece.to_json() for piece in self.families],
            "witnesses": [piece.to_json() for piece in self.witnesses],
            "saved": list(self.saved),
            "coq": self.coq.to_json() if self.coq else None,
            "certificates": list(self.certificates),
            "uncertified": self.uncertified,
        }


class Formula(NamedTuple):
    """A stored family: z_RL(m,n) = z_2(m,n) = `formula` for m = rows, rows + step, ... Its `name` serves as a GRID."""

    name: str
    columns: int
    rows: int
    step: int
    formula: str
    upper_reason: str
    command: str
    verified: bool | None = None

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return self._asdict()
