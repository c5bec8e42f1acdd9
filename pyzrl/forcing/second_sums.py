"""A second sum of squares of a grid's form, in which a pair that is not forced has a defect."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, count, islice

from pyzrl.checkers import grids
from pyzrl.checkers.not_forced import check_second_sum
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.checkers.ties import Form
from pyzrl.forcing.closing import direction_at, is_direction
from pyzrl.forcing.data import Forcing, SecondSum, written_cell
from pyzrl.forcing.linear import TimedWork, completed_squares, solution
from pyzrl.model.board import Pair
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement, TooLarge

__all__ = ["MOST_CELLS", "narrow_direction", "second_sum"]

MOST_CELLS = 200  # in a sum of squares that is written out
_MOST_TRIES = 300
_WORK_FOR_TRIES = 300_000  # a try costs the cube of the number of two-edges


def narrow_direction(forcing: Forcing, pair: Pair, clock: Clock) -> dict[Pair, int]:
    """A direction in which this pair has a defect, with few pairs and small numbers. No minimum is claimed."""
    if forcing.is_forced(pair):
        raise ValueError("this pair is forced")
    unknown = next(k for k, component in enumerate(forcing.components) if pair in component)
    block = next(block for block in forcing.blocks if unknown in block.unknowns)
    levers = forcing.equations.reduced({unknown: Fraction(1)})
    tries = min(_MOST_TRIES, _WORK_FOR_TRIES // (len(block.two_edges) + 1) ** 3)

    def at(point: dict[int, int]) -> dict[Pair, int] | None:
        direction = direction_at(forcing.components, solution(forcing.equations, block.unknowns, point))
        return direction if pair in direction and is_direction(forcing.grid, direction, clock) else None

    def points() -> Iterator[dict[int, int]]:
        yield from ({k: sign} for k in islice(levers, tries) for sign in (1, -1))
        yield dict(block.inside)
        lever = min(levers)
        for bits in range(64):
            scaled = {k: value << bits for k, value in block.inside.items()}
            yield from (scaled | {lever: scaled.get(lever, 0) + sign} for sign in (1, -1))

    for point in points():
        if direction := at(point):
            for k in sorted(point, key=lambda k: (abs(point[k]), -k))[:tries]:
                if fewer := at(point | {k: 0}):
                    direction, point[k] = fewer, 0
            return direction
    return dict(forcing.direction)


def _squares(
    grid: grids.Grid, cells: list[int], defects: dict[Pair, Fraction], clock: Clock
) -> list[tuple[Fraction, Form]] | None:
    matrix = {p: {p: Fraction(1), grid.other_half.get(p, p): Fraction(1)} for p in cells}
    for (p, q), defect in defects.items():
        matrix[p][q] = matrix[q][p] = matrix[p].get(q, 0) + defect
    return completed_squares({p: {q: x for q, x in row.items() if x} for p, row in matrix.items()}, TimedWork(clock))


def second_sum(forcing: Forcing, pair: Pair | None, clock: Clock) -> SecondSum:
    """A sum in which this pair has a defect; for None, one in which every pair has that is not forced.

    The checker has expanded it. TooLarge is raised if it cannot, or if over MOST_CELLS cells take part.
    """
    grid = forcing.grid
    direction = forcing.direction if pair is None else narrow_direction(forcing, pair, clock)
    if not direction:
        raise ValueError("every pair is forced")
    edges = sorted({tuple(sorted({p, grid.other_half.get(p, p)})) for at in direction for p in at})
    cells = sorted(chain.from_iterable(edges))
    if len(cells) > MOST_CELLS:
        raise TooLarge(f"the second sum of squares has {len(cells):,} cells; the limit is {MOST_CELLS}")
    largest = max(map(abs, direction.values()))
    try:
        for halvings in count():  # the checker has accepted the direction, so some multiple is small enough
            defects = {at: Fraction(value, largest << halvings) for at, value in direction.items()}
            if squares := _squares(grid, cells, defects, clock):
                break
        found = SecondSum(
            tuple(tuple(written_cell(grid, p) for p in edge) for edge in edges),
            tuple((weight, {written_cell(grid, p): x for p, x in terms.items()}) for weight, terms in squares or ()),
            defects,
        )
        numbers = (x for weight, terms in found.squares for x in (weight, *terms.values()))
        if any(max(abs(x.numerator), x.denominator) >= 10**200 for x in numbers):
            raise Unreadable("its numbers have over 200 digits")
        if check_second_sum(grid, found.written(), defects) != list(defects.values()):
            raise Invalid("the defects differ")
    except Unreadable as error:
        raise TooLarge(f"the checker cannot expand the second sum of squares: {error}") from None
    except Invalid as error:
        raise Disagreement(f"the checker rejects a sum of squares that pyzrl made: {error}") from None
    return found
