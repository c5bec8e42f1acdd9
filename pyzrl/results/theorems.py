"""What `extend`, `theorem` and `formulas` return, and the formula that they are about."""

from math import comb
from typing import Any, NamedTuple

from pyzrl.model.bounds import cell_bound
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid

__all__ = ["THREE_COLUMNS", "Formula", "Piece", "Theorem", "formula_text", "states_equality", "target_total"]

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
        return data | {"outside_facts": list(self.outside_facts)}


class Theorem(NamedTuple):
    """`start` is the least m from which all are covered, or None if the time was up first. In JSON it is `from`.

    `timed_out` says that a longer run would add pieces or tables; `tables_missing` are the families whose tables were
    asked for and not finished. `saved` are the copies that were made of edited files.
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

    @property
    def uncertified(self) -> str | None:
        """What the statement says beyond the checker's words on the pieces."""
        if self.start is None:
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
