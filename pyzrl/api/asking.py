"""From the arguments of `value`, `search`, `count` and `table` to the question that they ask."""

from collections.abc import Iterable

from pyzrl import rulesets
from pyzrl.formats import SkeletonSource, read_grid
from pyzrl.model.bounds import classical_z
from pyzrl.model.criteria import Criterion
from pyzrl.model.grid import Grid, require_size
from pyzrl.model.question import C4_FREE, LIMITED, NUMBERS, Kind, Question
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath

__all__ = ["ask", "require_total", "which_grids"]


def which_grids(
    rules: StrPath, without: Iterable[str], number: str | None, any_skeleton: bool
) -> tuple[Kind, Criterion, RuleSet]:
    """Their kind, their criterion, and the rules that judge a witness."""
    loaded = rulesets.load(rules, without)
    if number is None:
        return C4_FREE if any_skeleton else LIMITED, loaded.criterion, loaded
    if number in NUMBERS:
        kind, criterion = NUMBERS[number]
        judge = rulesets.judge_of(criterion)
        if loaded.name in (rulesets.DEFAULT, judge.name):
            return C4_FREE if any_skeleton else kind, criterion, judge
    raise InputError(
        f"the number is one of {', '.join(NUMBERS)}, and it decides the rules; not {number!r} under {loaded.name}"
    )


def _read_skeleton(source: SkeletonSource) -> Grid:
    start = read_grid(source)
    if corners := start.c4():
        (r, c), *_, (s, d) = corners
        raise InputError(
            f"the skeleton has a C4: the one-edges at ({r},{c}), ({r},{d}), ({s},{c}) and ({s},{d}), "
            f"in rows {r} and {s} and columns {c} and {d}"
        )
    return start


def ask(
    rows: int | None,
    columns: int | None,
    skeleton: SkeletonSource | None,
    rules: StrPath,
    without: Iterable[str],
    number: str | None,
    any_skeleton: bool,
) -> tuple[Question, RuleSet]:
    """The question, and the rules that judge its witnesses."""
    kind, criterion, judge = which_grids(rules, without, number, any_skeleton)
    if skeleton is None:
        if rows is None or columns is None:
            raise InputError("give the numbers of rows and columns, or a skeleton")
        if min(rows, columns) < 1:
            require_size(rows, columns)
        return Question(rows, columns, kind, criterion), judge
    if rows is not None or columns is not None:
        raise InputError("a skeleton takes the place of the numbers of rows and columns; give one or the other")
    if any_skeleton:
        raise InputError(
            "--any-skeleton searches all C4-free skeletons, and --skeleton only one; give one or the other"
        )
    given = _read_skeleton(skeleton)
    return Question(given.rows, given.columns, given, criterion), judge


def require_total(question: Question, total: int) -> None:
    """Refuse a total that is below the edges that every grid of the question has."""
    rows, columns = question.rows, question.columns
    if question.given and total < question.given.total:
        raise InputError(
            f"the skeleton has {question.given.total} edges, and all are kept, so the total is not {total}"
        )
    if question.skeletons == LIMITED and (z := classical_z(rows, columns)) and total < z:
        raise InputError(f"a limited grid has z({rows},{columns}) = {z} one-edges, so its total is not {total}")
    if total < 1 and not question.given:
        raise InputError(f"the total is at least 1, not {total}")
