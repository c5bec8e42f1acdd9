"""The patterns of a design, and why their two-edges are resolved. See "Designs" in docs/reference/certificates.md.

A pattern is what one group of columns holds in one block of rows. Its cells are (row, column), counted from 0.
"""

from collections import Counter
from itertools import product
from typing import Any, NamedTuple

from pyzrl.checkers.grids import check_name
from pyzrl.checkers.reading import Invalid, Unreadable, located, need, shortened

Signs = list[list[str]]
Spot = tuple[int, int]

OUT_PORT = "v"
IN_PORT = "^"
MOST_PATTERN_ROWS = 40
MOST_PATTERN_COLUMNS = 6
LONGEST_SIGN = 30  # characters


class Edge(NamedTuple):
    """A one-edge, a two-edge, a hole, or the half of a link that lies in this pattern."""

    cells: tuple[Spot, ...]
    is_hole: bool
    leads: int  # where the other half is: 1 in the next block, -1 in the one before, and 0 for all but ports
    columns: frozenset[int]  # of both halves, also for a port
    rows: frozenset[int]  # of its cells in this pattern


def read_signs(name: str, written: Any) -> Signs:
    """A table of "*", ".", ports, and names that stand twice, with one port in each column of a strand."""
    where = f"the pattern {shortened(name)}"
    need(isinstance(written, list) and written, f"{where} is not a table")
    for row in written:
        need(isinstance(row, list) and row, f"{where} is not a table")
        need(len(row) == len(written[0]), f"the rows of {where} differ in length")
        need(all(isinstance(sign, str) for sign in row), f"{where} has an entry that is not text")
    width = len(written[0])
    need(width == 1 or width % 2 == 0, f"{where} is neither one column nor an even number of them")
    if len(written) > MOST_PATTERN_ROWS or width > MOST_PATTERN_COLUMNS:
        raise Unreadable(f"{where} is too large: the limit is {MOST_PATTERN_ROWS} x {MOST_PATTERN_COLUMNS}")

    for sign, times in Counter(sign for row in written for sign in row).items():
        if len(sign) > LONGEST_SIGN:
            raise Unreadable(f"{where} has too long a name: the limit is {LONGEST_SIGN} characters")
        if sign not in ("*", ".", OUT_PORT, IN_PORT):
            with located(where):
                check_name(sign)
            need(times == 2, f"the name {shortened(sign)} does not stand exactly twice in {where}")
    for c in range(width):
        ports = [row[c] for row in written if row[c] in (OUT_PORT, IN_PORT)]
        if width == 1:
            need(ports == [], f"{where} is a single column, which has no ports")
        elif c % 2 == 0:
            need(ports == [OUT_PORT], f"column {c + 1} of {where} must have one port, {OUT_PORT}")
        else:
            need(ports == [IN_PORT], f"column {c + 1} of {where} must have one port, {IN_PORT}")
    return list(written)


def with_idle_rows(signs: Signs, height: int, width: int) -> Signs:
    """The pattern, which may be empty, continued to this height. A new name has a blank, so it is not in use."""
    rows = [list(row) for row in signs]
    if width == 1:
        missing = height - len(rows)
        need(missing % 2 == 0, "a single column is idle for an odd number of rows")
        return rows + [[f"idle {k // 2}"] for k in range(missing)]
    while len(rows) < height:
        new_row = [OUT_PORT, IN_PORT] * (width // 2)
        for row, c in product(rows, range(0, width, 2)):
            if row[c] == OUT_PORT:  # it is joined to the new row's in-port
                row[c] = f"idle {len(rows)} {c}"
                new_row[c + 1] = row[c]
        rows.append(new_row)
    return rows


class Pattern:
    """A table of signs, as edges. `edge_at[r][c]` is the place in `edges` of the edge at that cell."""

    def __init__(self, name: str, signs: Signs) -> None:
        self.name = name
        self.signs = signs
        self.text = str(signs)  # the same for equal tables, whatever their names
        self.height = len(signs)
        self.width = len(signs[0])
        self.cells = list(product(range(self.height), range(self.width)))
        self.ones = [[c for c, sign in enumerate(row) if sign == "*"] for row in signs]
        self.holes = sum(row.count(".") for row in signs)

        cells_of_edges: dict[object, list[Spot]] = {}  # in reading order
        for r, c in self.cells:
            is_alone = signs[r][c] in ("*", ".", OUT_PORT, IN_PORT)
            cells_of_edges.setdefault((r, c) if is_alone else signs[r][c], []).append((r, c))
        self.edges = [self.edge_on(cells) for cells in cells_of_edges.values()]
        self.edge_at = [[0] * self.width for _ in signs]
        self.port_in_column: dict[int, int] = {}
        for number, edge in enumerate(self.edges):
            for r, c in edge.cells:
                self.edge_at[r][c] = number
                if edge.leads != 0:
                    self.port_in_column[c] = number

    def edge_on(self, cells: list[Spot]) -> Edge:
        sign = self.signs[cells[0][0]][cells[0][1]]
        leads = {OUT_PORT: 1, IN_PORT: -1}.get(sign, 0)
        columns = [c for _, c in cells] + [c + leads for _, c in cells]
        return Edge(tuple(cells), sign == ".", leads, frozenset(columns), frozenset(r for r, _ in cells))

    def edge(self, cell: Spot) -> Edge:
        return self.edges[self.edge_at[cell[0]][cell[1]]]


def is_settled_inside(pattern: Pattern, resolved: set[Edge], pair: tuple[Spot, Spot]) -> bool:
    """Whether rectangles, and the other halves of resolved edges, lead from two cells to a line or a hole."""
    reached = [pair]
    seen = {pair}
    for p, q in reached:
        edge = pattern.edge(p)
        if p[0] == q[0] or p[1] == q[1] or edge.is_hole:
            return True
        moves = [(q, p), ((p[0], q[1]), (q[0], p[1]))]
        if edge in resolved:
            if q[1] in edge.columns:
                return True
            moves += [(half, q) for half in edge.cells]
        for move in moves:
            if move not in seen:
                seen.add(move)
                reached.append(move)
    return False


def can_resolve(pattern: Pattern, resolved: set[Edge], edge: Edge) -> bool:
    """Whether a two-edge of the pattern, or the link at one of its out-ports, can be resolved next."""
    if edge.leads == 1:
        # The link's companion is the cell beside the port, and some cell of the next block in the port's column.
        r, c = edge.cells[0]
        beside = pattern.edge((r, c + 1))
        return beside.is_hole or (beside in resolved and c in beside.columns)
    return is_settled_inside(pattern, resolved, (edge.cells[0], edge.cells[1]))


def left_unresolved(pattern: Pattern, resolved: set[Edge]) -> list[Edge]:
    """The two-edges and out-ports that stay unresolved, when the given links are resolved."""
    waiting = [edge for edge in pattern.edges if len(edge.cells) == 2 or edge.leads == 1]
    while True:
        ready = {edge for edge in waiting if can_resolve(pattern, resolved, edge)}
        if len(ready) == 0:
            return waiting
        resolved = resolved | ready
        waiting = [edge for edge in waiting if edge not in ready]


def check_passes_on(pattern: Pattern) -> None:
    """If the links at the in-ports are resolved, so is everything else in the pattern."""
    waiting = left_unresolved(pattern, {edge for edge in pattern.edges if edge.leads == -1})
    if len(waiting) > 0:
        r, c = waiting[0].cells[0]
        raise Invalid(f"the two-edge at ({r + 1},{c + 1}) of the pattern {shortened(pattern.name)} is not resolved")


def is_starter(pattern: Pattern) -> bool:
    """Whether the links at the out-ports are resolved with no help from other blocks."""
    return all(edge.leads != 1 for edge in left_unresolved(pattern, set()))
