"""The shapes for which a theorem proves its formula."""

from collections.abc import Sequence
from math import comb
from typing import Any, NamedTuple

__all__ = ["GENERAL_FORMULA", "Range", "merged"]

GENERAL_FORMULA = "floor((m(n + 1) + C(n,2))/2)"


class Range(NamedTuple):
    """z_RL(m,n) = z_2(m,n) = `formula` for n = `columns`, every m >= `start`, and the m in `also`.

    Unless it is `exact`, only z_RL >= `formula` is proved. With `and_wider` it holds for every greater n too,
    from m = C(n,2). In JSON `start` is `from`.
    """

    columns: int
    start: int
    formula: str
    also: tuple[int, ...] = ()
    exact: bool = True
    and_wider: bool = False

    @property
    def statement(self) -> str:
        """
        >>> Range(4, 15, "floor((5m + 6)/2)", (13,)).statement
        'z_RL(m,4) = z_2(m,4) = floor((5m + 6)/2) for m = 13 and all m >= 15.'
        """
        n = self.columns
        if self.and_wider:
            return f"z_RL(m,n) = z_2(m,n) = {self.formula} for all n >= {n} and m >= C(n,2)."
        claim = f"z_RL(m,{n}) = z_2(m,{n}) =" if self.exact else f"z_RL(m,{n}) >="
        also = f"m = {', '.join(map(str, self.also))} and " if self.also else ""
        return f"{claim} {self.formula} for {also}all m >= {self.start}."

    def to_json(self) -> dict[str, Any]:
        data = {"from" if key == "start" else key: value for key, value in self._asdict().items()}
        return data | {"also": list(self.also)}


def merged(ranges: Sequence[Range]) -> list[Range]:
    """The same claims, widest first, with the range for all large n taken as far down as the others continue it."""
    found: list[Range] = []
    for narrower in sorted(ranges, key=lambda each: -each.columns):
        n = narrower.columns
        is_whole = narrower.exact and narrower.start == comb(n, 2)
        if found and found[-1].and_wider and found[-1].columns == n + 1 and is_whole:
            found[-1] = found[-1]._replace(columns=n, start=narrower.start)
        else:
            found.append(narrower)
    return found
