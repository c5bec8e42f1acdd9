"""The bounds that come from counting cells alone. Every search starts from them."""

from collections.abc import Iterator

from pyzrl.model.bounds import classical_z, is_wide, most_one_edges, total_bound, z_source
from pyzrl.model.criteria import RW3, STRONG, WEAK
from pyzrl.model.growing import most_total
from pyzrl.model.question import LIMITED, Question
from pyzrl.results.bounds import Bound
from pyzrl.results.reasons import BareSkeleton, Basis, CellBound, RomanBound, Room

__all__ = ["counting_bound", "elementary_bounds"]


def elementary_bounds(question: Question, densest: int = 0) -> Iterator[Bound]:
    """First the cell bound, which holds under any criterion. `densest` is the size of a skeleton that is at hand."""
    if question.given:
        yield Bound(question, most_total(question.given), Room())
        return
    m, n = question.shape
    known, most, source = classical_z(m, n), most_one_edges(m, n)[0], z_source(m, n)
    least = known or max(densest, 2 * m)  # in a wide shape, each row can have a pair of columns of its own
    basis: Basis = "cited" if source else "certified"
    reason = CellBound(source, basis=basis) if least == most else RomanBound((least, most))
    yield Bound(question, total_bound(m, n), reason)
    if is_wide(m, n):
        for criterion in (RW3, WEAK, STRONG):
            yield Bound(Question(m, n, LIMITED, criterion), least, BareSkeleton(basis="cited" if known else "searched"))


def counting_bound(question: Question) -> Bound:
    """The cell bound, or the room on a given skeleton."""
    return next(elementary_bounds(question))
