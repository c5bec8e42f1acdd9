"""All that is stored, as bounds. The order of questions decides which of them hold for the one that is asked."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from pyzrl.catalogue.design import design_bounds, design_rows
from pyzrl.catalogue.elementary import elementary_bounds
from pyzrl.catalogue.formulas import family_bounds, stored_family
from pyzrl.catalogue.narrow import narrow_bounds, narrow_grid
from pyzrl.catalogue.values import STORES, Record, bounds_in, stored_records
from pyzrl.catalogue.wide import FOUND_BY, Stored, wide_witnesses
from pyzrl.model.bounds import is_wide
from pyzrl.model.criteria import RW3PLUS
from pyzrl.model.grid import Grid, require_size
from pyzrl.model.question import LIMITED, Kind, Question
from pyzrl.results.bounds import Bound
from pyzrl.results.reasons import Design, FamilyMember, FirstRowAndColumn, Witness

__all__ = ["Catalogue", "grid_of", "shown_grid_of"]

Shape = tuple[int, int]
_MOST_CELLS_SHOWN = 5000


class Catalogue:
    """It reads each store once, when that is first needed."""

    @cached_property
    def _records(self) -> dict[Shape, list[tuple[Record, Kind]]]:
        by_shape = defaultdict(list)
        for kind in STORES:
            for record in stored_records(kind):
                by_shape[record["rows"], record["columns"]].append((record, kind))
        return dict(by_shape)

    @cached_property
    def _wide(self) -> dict[Shape, Stored]:
        return wide_witnesses()

    def shapes(self) -> list[Shape]:
        """Those that have a stored witness, by their number of columns and then of rows."""
        return sorted([*self._records, *self._wide], key=lambda shape: shape[::-1])

    def _from_searches(self, question: Question) -> list[Bound]:
        """Those that were found for this very question come first."""
        if not is_wide(*question.shape):
            bounds = [bound for record in self._records.get(question.shape, ()) for bound in bounds_in(*record)]
            return sorted(bounds, key=lambda bound: bound.is_passed_on_to(question))
        if (stored := self._wide.get(question.shape)) is None:
            return []
        return [Bound(Question(*question.shape, LIMITED, RW3PLUS), stored.total, Witness(stored.witness, FOUND_BY))]

    def table_bounds(self, question: Question) -> Iterator[Bound]:
        """All bounds on the shape but those from the families and the design. Not all hold for the question."""
        yield from elementary_bounds(question)
        yield from narrow_bounds(question)
        yield from self._from_searches(question)

    def bounds(self, question: Question) -> Iterator[Bound]:
        """All bounds on the shape. Not all hold for the question."""
        yield from family_bounds(question)
        yield from design_bounds(question)
        yield from self.table_bounds(question)


def grid_of(lower: Bound, question: Question) -> Grid | None:
    """The grid that gives a lower bound, in the shape of the question. None if the bound has none."""
    match lower.reason:
        case Witness(grid=grid):
            return question.oriented(grid)
        case FamilyMember(family=name, t=t):
            return question.oriented(stored_family(name).member(t))
        case Design():
            require_size(question.rows, question.columns)
            return Grid(design_rows(question, lower.total))
        case FirstRowAndColumn():
            return narrow_grid(question.rows, question.columns)
    return None


def shown_grid_of(lower: Bound, question: Question) -> Grid | None:
    """The same, but a construction's grid is left out if it is large."""
    is_shown = isinstance(lower.reason, Witness) or question.rows * question.columns <= _MOST_CELLS_SHOWN
    return grid_of(lower, question) if is_shown else None
