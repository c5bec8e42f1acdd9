"""What `search` writes: a grid file that says what the grid proves, or the same as JSON."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from pyzrl.catalogue.elementary import counting_bound
from pyzrl.formats import text
from pyzrl.model.bounds import cell_bound, is_limited
from pyzrl.model.grid import Grid
from pyzrl.model.growing import most_total
from pyzrl.model.question import C4_FREE, LIMITED, Question, number_bounded_by
from pyzrl.results.bounds import Bound
from pyzrl.results.consequence import about_unknown_z, consequence, consequence_on_skeleton
from pyzrl.results.reasons import CellBound, RomanBound, Room

__all__ = ["FoundGrid", "why_there_is_none"]


def _keys(question: Question, rules: str, seed: int, total: int) -> dict[str, Any]:
    most = most_total(question.given) if question.given else cell_bound(question.rows, question.columns)
    shape = {"rows": question.rows, "columns": question.columns}
    return shape | {"total": total, "cell_bound": most, "rules": rules, "seed": seed}


class FoundGrid(NamedTuple):
    keys: dict[str, Any]
    heading: str
    conclusion: str
    grid: Grid | Iterable[list[str]]  # the design's rows, where they are too many for a Grid

    @staticmethod
    def of(question: Question, rules: str, seed: int, grid: Grid) -> "FoundGrid":
        keys, limited = _keys(question, rules, seed, grid.total), is_limited(grid)
        kind = LIMITED if limited and question.skeletons != C4_FREE else C4_FREE
        heading = f"total {grid.total}, {kind}, admissible under {rules!r}"
        if question.given:
            keys |= {"limited": limited, "skeleton": question.given.written()}
            room = "no more" if grid.total == keys["cell_bound"] else keys["cell_bound"]
            heading += f". The skeleton has room for {room}."
            return FoundGrid(keys, heading, consequence_on_skeleton(grid, question.criterion), grid)
        follows = consequence(grid, question.criterion, any_skeleton=question.skeletons == C4_FREE)
        if keys["cell_bound"] is None:
            follows += " " + about_unknown_z(grid, question.criterion)
        return FoundGrid(keys, heading, follows, grid)

    @staticmethod
    def of_the_design(question: Question, rules: str, seed: int, total: int, rows: Iterable[list[str]]) -> "FoundGrid":
        keys = _keys(question, rules, seed, total)
        number = f"{number_bounded_by(question.kind, question.criterion)}({question.rows},{question.columns})"
        bound = f">= {total}; the cell bound is {keys['cell_bound']}"
        if total == keys["cell_bound"]:
            bound = f"= {total}: this grid meets the cell bound"
        follows = f"The form has SOS rank {total}. {number} {bound}."
        return FoundGrid(keys, f"total {total}, limited, admissible under {rules!r}", follows, rows)

    def text_lines(self) -> str | Iterator[str]:
        if isinstance(self.grid, Grid):
            return text.write(self.grid, self.heading, self.conclusion)
        comments = [f"# pyzrl grid, format {text.VERSION}", f"# {self.heading}", f"# {self.conclusion}"]
        return chain(comments, map(" ".join, self.grid))

    def json_lines(self) -> Iterator[str]:
        keys: dict[str, Any] = self.keys | {"conclusion": self.conclusion}
        if isinstance(self.grid, Grid):
            yield json.dumps(keys | {"witness": self.grid.written()})
            return
        yield json.dumps(keys).removesuffix("}") + ', "witness": ['
        for r, row in enumerate(self.grid, 1):
            yield json.dumps(row) + ("," if r < keys["rows"] else "")
        yield "]}"


def why_there_is_none(question: Question, known: Bound, total: int | None) -> str:
    """`known` is the upper bound that was known before any search."""
    by_counting = counting_bound(question)
    upper = by_counting if (total or 0) > by_counting.total else known
    if total is None or total <= upper.total:
        cause = "the rules accept none" if question.given else "exhaustive search accepts none"
    elif isinstance(upper.reason, Room):
        cause = f"it has room for the total {upper.total}"
    elif isinstance(upper.reason, CellBound):
        cause = f"the cell bound is {upper.total}"
    elif isinstance(upper.reason, RomanBound):
        cause = f"by Roman's bound the cell bound is at most {upper.total}"
    else:
        cause = f"{upper.question.in_words()} is at most {upper.total} ({upper.reason.basis}): {upper.in_words()}"
    if question.given:
        return f"there is no such grid on this skeleton: {cause}. That bounds no number"
    return f"there is no such {question.kind} grid: {cause}"
