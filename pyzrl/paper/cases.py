"""The four ranges of the interface lemma, with the part of K_t that each looks at written in symbols."""

from typing import NamedTuple

from pyzrl.model.grid import board_of
from pyzrl.model.kt import SEED_ROWS, kt_grid

__all__ = ["CASES", "SEED_ORDER", "Case", "Index", "Template", "old_labels", "seed_template", "template"]

#: The labels in each named row.
Template = dict[str, list[str]]

#: The two-edges b_j of K_0 that need a path, in the paper's order of resolution.
SEED_ORDER = (11, 12, 14, 15, 13, 16, 17, 18, 19)


class Index(NamedTuple):
    """`i`, `t` or nothing, plus a number."""

    symbol: str
    offset: int = 0

    def __str__(self) -> str:
        return f"{self.symbol}{self.offset:+}".removesuffix("+0") if self.symbol else str(self.offset)

    def at(self, i: int, t: int) -> int:
        return {"i": i, "t": t, "": 0}[self.symbol] + self.offset


class Case(NamedTuple):
    """The range of one table.

    `rows` gives k for each inserted row r_k that is named, and `chain` each k whose P_k and Q_k are targets.
    Throughout the range, each symbol is at least `least[symbol]` and at most t minus `gap[symbol]`.
    """

    table: str
    range: str
    rows: dict[str, Index]
    chain: tuple[Index, ...]
    last: Index
    least: dict[str, int]
    gap: dict[str, int]
    counts: tuple[int, int]

    def exists(self, row: Index) -> bool:
        """Whether 1 <= row <= t throughout the range."""
        return self.least.get(row.symbol, 0) + row.offset >= 1 and row.offset <= self.gap[row.symbol]


_I, _T, _FIRST = Index("i"), Index("t"), (Index("", 0), Index("", 1))
CASES = (
    Case(
        "interior",
        "2 <= i <= t-1",
        {"x": Index("i", -1), "y": _I, "z": Index("i", 1)},
        (_I,),
        _T,
        {"i": 2},
        {"i": 1},
        (57, 29),
    ),
    Case("terminal", "i = t >= 2", {"x": Index("t", -1), "y": _T}, (_T,), _T, {"t": 2}, {"t": 0}, (57, 29)),
    Case("prefix", "i = 0, 1 and t >= 2", {"x": Index("", 1), "y": Index("", 2)}, _FIRST, _T, {}, {"": 2}, (114, 58)),
    Case("single", "i = 0, 1 and t = 1", {"x": Index("", 1)}, _FIRST, Index("", 1), {}, {"": 1}, (114, 58)),
)


def _rows(m: int) -> Template:
    labels = ["W" if label == f"a_{m}_5" else label for label in board_of(kt_grid(m)).label]
    return {str(r + 1): labels[5 * r : 5 * r + 5] for r in range(m)}


def seed_template() -> Template:
    """K_0."""
    return _rows(SEED_ROWS)


def template(case: Case) -> Template:
    """The first eleven rows, the terminal row w and the named rows, as they are throughout the range."""
    rows = {name: row for name, row in _rows(SEED_ROWS + 1).items() if int(name) < SEED_ROWS}
    rows["w"] = ["b_10", f"P_{case.last}", "b_11", f"Q_{case.last}", "W"]
    for name, k in case.rows.items():
        before = Index(k.symbol, k.offset - 1)
        rows[name] = [f"P_{k}", f"P_{before}", f"Q_{k}", f"Q_{before}", f"U_{k}"]
    return rows


def old_labels(case: Case) -> list[str]:
    """The paper's set O: the labels of the first eleven rows and of row w."""
    return list(dict.fromkeys(x for name, row in template(case).items() if name not in case.rows for x in row))
