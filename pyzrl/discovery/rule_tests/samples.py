"""Small grids to try rules on: seeded random ones, those near a given grid, and those one step smaller."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count, islice, product
from random import Random

from pyzrl.model.board import HOLE, ONE, Cell
from pyzrl.model.grid import Grid

__all__ = ["batches", "in_lots", "in_one_line", "near", "size_of", "smaller"]

_Edges = list[tuple[Cell, ...]]

# Those of the first batches, and last those of all the others.
_SHAPES = (
    ((1, 1), (1, 2), (2, 1), (2, 2), (2, 2), (2, 3), (3, 2), (3, 2), (2, 4), (4, 2), (4, 2), (3, 3), (3, 3)),
    ((4, 2), (4, 2), (2, 4), (3, 3), (3, 3), (5, 2), (2, 5), (4, 3), (3, 4)),
    ((4, 2), (5, 2), (5, 2), (2, 5), (6, 2), (3, 3), (4, 3), (3, 4), (4, 4), (5, 3), (3, 5), (5, 4)),
)
_DENSE, _WALKS = 80, 24  # in a batch
_TRIES_FOR_A_WALK = 150
_LOT = 8000  # the squares of the numbers of occupied cells, summed


def size_of(grid: Grid) -> tuple[int, int, int]:
    """The order in which grids count as small."""
    cells = grid.rows * grid.columns
    return cells, cells - grid.holes, grid.two_edges


def in_one_line(grid: Grid) -> str:
    return " / ".join(map(" ".join, grid.written()))


def _in_order(grids: Iterable[Grid]) -> list[Grid]:
    return sorted(dict.fromkeys(grids), key=size_of)


def _edges(grid: Grid) -> _Edges:
    return [grid.cells_of(label) for label in grid.labels]


def _cells(rows: int, columns: int) -> list[Cell]:
    return list(product(range(1, rows + 1), range(1, columns + 1)))


def _on_a_line(p: Cell, q: Cell) -> bool:
    return p[0] == q[0] or p[1] == q[1]


def _grid(edges: _Edges, rows: Sequence[int], columns: Sequence[int]) -> Grid:
    """The two-edges are numbered in reading order."""
    names = dict.fromkeys((edge[0] for edge in edges if len(edge) == 1), ONE)
    for k, edge in enumerate(sorted(sorted(edge) for edge in edges if len(edge) == 2), 1):
        names |= dict.fromkeys(edge, str(k))
    return Grid([names.get((r, c), HOLE) for c in columns] for r in rows)


def _of_shape(edges: _Edges, rows: int, columns: int) -> Grid:
    return _grid(edges, range(1, rows + 1), range(1, columns + 1))


def _trimmed(edges: _Edges) -> Grid:
    """Without empty rows and columns."""
    rows, columns = (sorted({cell[axis] for edge in edges for cell in edge}) or [1] for axis in (0, 1))
    return _grid(edges, rows, columns)


def _filling(cells: Iterable[Cell], holes: float, ones: float, random: Random) -> _Edges:
    """Edges on some of the cells. Halves on a line are resolved, so some fillings favour them."""
    free, on_lines = [cell for cell in cells if random.random() >= holes], random.choice((0, 0, 0.5))
    random.shuffle(free)
    edges: _Edges = []
    while free:
        p = free.pop()
        if not free or random.random() < ones:
            edges.append((p,))
            continue
        in_line = [q for q in free if _on_a_line(p, q)]
        free.remove(q := random.choice(in_line if in_line and random.random() < on_lines else free))
        edges.append((p, q))
    return edges


def _dense(rows: int, columns: int, random: Random) -> Grid:
    holes, ones = random.choice((0, 0, 0, 0.1, 0.25)), random.choice((0, 0.1, 0.1, 0.3, 0.6, 0.9))
    return _of_shape(_filling(_cells(rows, columns), holes, ones, random), rows, columns)


def _companion(p: Cell, q: Cell) -> tuple[Cell, Cell]:
    return (p[0], q[1]), (q[0], p[1])


def _reached(start: tuple[Cell, Cell], partner: dict[Cell, Cell]) -> set[Cell] | None:
    """The cells of the pairs that companions and other halves lead to; None if one of those pairs is on a line."""
    pairs = [frozenset(start)] if start[0] != start[1] else []
    for p, q in pairs:  # the list grows
        if _on_a_line(p, q):
            return None
        onward = (_companion(p, q), (partner.get(p, p), q), (p, partner.get(q, q)))
        pairs += [pair for pair in map(frozenset, onward) if len(pair) == 2 and pair not in pairs]
    return {cell for pair in pairs for cell in pair}


def _walk(steps: int, both_sides: float, ending: str, random: Random) -> Grid | None:
    """Rectangles that lead from one to the next through two-edges, with one-edges wherever a hole would settle them."""
    room = steps + 2 + round(4 * both_sides * steps)
    rows, columns = random.randint(3, room), random.randint(3, room)
    partner: dict[Cell, Cell] = {}

    def any_cell() -> Cell:
        return random.randrange(rows), random.randrange(columns)

    def across(p: Cell, q: Cell) -> Cell:
        """Make the two cells a two-edge if both are free, and go to the other half."""
        if p != q and p not in partner and q not in partner:
            partner.update({p: q, q: p})
        return partner.get(p, p)

    start = p, q = any_cell(), any_cell()
    for _ in range(steps - 1):
        p, q = random.sample(_companion(p, q), 2)
        p = across(p, any_cell())
        q = across(q, any_cell()) if random.random() < both_sides else q
    p, q = _companion(p, q)
    if ending == "closed":
        if (across(p, start[0]), across(q, start[1])) != start:
            return None
    elif ending == "two-edges":
        across(*start)
        across(p, q)
    used = _reached(start, partner)
    return _trimmed(sorted({tuple(sorted({cell, partner.get(cell, cell)})) for cell in used})) if used else None


def _along_a_walk(random: Random) -> Iterator[Grid]:
    """At most one grid with a long walk that nothing settles, which dense grids seldom have."""
    kind = random.randint(2, 5), random.choice((0, 0, 0.5, 1)), random.choice(("closed", "closed", "two-edges", "open"))
    return islice(filter(None, (_walk(*kind, random) for _ in range(_TRIES_FOR_A_WALK))), 1)


def batches() -> Iterator[list[Grid]]:
    """Without end, the same on every run, and the smallest grids first. No grid comes twice."""
    random, seen = Random(0), set[Grid]()
    for k in count():
        shapes = _SHAPES[min(k, len(_SHAPES) - 1)]
        grids = [_dense(*random.choice(shapes), random) for _ in range(_DENSE)]
        grids += [grid for _ in range(_WALKS if k > 1 else 0) for grid in _along_a_walk(random)]
        yield _in_order(grid for grid in grids if grid not in seen)
        seen.update(grids)


def in_lots(grids: Iterable[Grid]) -> Iterator[list[Grid]]:
    """Runs of the grids that each take about the same time, so that a search can stop between them."""
    lot: list[Grid] = []
    for grid in grids:
        lot.append(grid)
        if sum(size_of(grid)[1] ** 2 for grid in lot) > _LOT:
            yield lot
            lot = []
    if lot:
        yield lot


def near(grid: Grid, number: int, random: Random) -> list[Grid]:
    """The grid, and some with a few of its edges taken out and some of its holes filled."""
    edges, cells = _edges(grid), _cells(grid.rows, grid.columns)
    found = [grid]
    for _ in range(number):
        lost = random.choice((0, 0, 0.1, 0.2))
        kept = [edge for edge in edges if random.random() >= lost]
        taken = {cell for edge in kept for cell in edge}
        holes, ones = random.choice((0, 0.2, 0.6, 1)), random.choice((0, 0.5, 1, 1))
        more = _filling((cell for cell in cells if cell not in taken), holes, ones, random)
        found.append(_of_shape(kept + more, grid.rows, grid.columns))
    return _in_order(found)


def _with_fewer_lines(edges: _Edges, axis: int, lines: range) -> Iterator[_Edges]:
    """A row or a column is cut out, or laid over another."""
    for line in lines:
        yield [edge for edge in edges if all(cell[axis] != line for cell in edge)]
        yield [rest for edge in edges if (rest := tuple(cell for cell in edge if cell[axis] != line))]
    for line, other in combinations(lines, 2):
        moved = [
            tuple(cell if cell[axis] != other else (cell[0], line) if axis else (line, cell[1]) for cell in edge)
            for edge in edges
        ]
        if len({cell for edge in moved for cell in edge}) == sum(map(len, edges)):
            yield moved


def smaller(grid: Grid) -> list[Grid]:
    """The grids that one cut makes smaller, the smallest first."""
    edges = _edges(grid)
    cut = [
        *_with_fewer_lines(edges, 0, range(1, grid.rows + 1)),
        *_with_fewer_lines(edges, 1, range(1, grid.columns + 1)),
    ]
    thinned = []
    for k, edge in enumerate(edges):
        rest = edges[:k] + edges[k + 1 :]
        thinned += [rest, [*rest, edge[:1]], [*rest, edge[-1:]], [*rest, *((cell,) for cell in edge)]]
    found = [*map(_trimmed, cut + thinned), *(_of_shape(some, grid.rows, grid.columns) for some in thinned)]
    return _in_order(other for other in found if size_of(other) < size_of(grid))
