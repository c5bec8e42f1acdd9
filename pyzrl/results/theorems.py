"""What `extend`, `theorem` and `formulas` return, and the formula that they are about."""

from math import comb
from typing import Any, NamedTuple

from pyzrl.model.bounds import cell_bound
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid

__all__ = ["THREE_COLUMNS", "Formula", "Piece", "Theorem", "formula_text", "target_total"]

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
    """`start` is the least m from which all are covered, or None if the time was up first. In JSON it is `from`."""

    columns: int
    seed: int
    start: int | None
    formula: str
    statement: str
    outside_facts: tuple[str, ...]
    families: tuple[Piece, ...]
    witnesses: tuple[Piece, ...]

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {"from" if key == "start" else key: value for key, value in self._asdict().items()} | {
            "outside_facts": list(self.outside_facts),
            "families": [piece.to_json() for piece in self.families],
            "witnesses": [piece.to_json() for piece in self.witnesses],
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
