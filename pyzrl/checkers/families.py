"""A family G_0, G_1, ... and its geometry. See "Families" in docs/reference/certificates.md.

A place is a cell of the written family, numbered in reading order. A cell of the member G_t is (position,
place): the position is 0 in the fixed rows, and from 1 to t in the copies of the block.
"""

from fractions import Fraction
from math import comb
from typing import Any

from pyzrl.checkers.grids import MOST_CELLS, Grid, check_name
from pyzrl.checkers.reading import Invalid, Unreadable, need, shortened
from pyzrl.checkers.rules import number_name

Cell = tuple[int, int]
CellPair = tuple[Cell, Cell]  # the lesser cell first


def cell_pair(x: Cell, y: Cell) -> CellPair:
    return (x, y) if x < y else (y, x)


class Family:
    """Fixed rows before and after a block that the member G_t has t times."""

    def __init__(self, written: Any) -> None:
        need(isinstance(written, dict) and set(written) == {"before", "block", "after"}, "no family")
        need(all(isinstance(part, list) for part in written.values()), "no family")
        self.table = written["before"] + written["block"] + written["after"]
        self.block_rows = range(len(written["before"]), len(written["before"]) + len(written["block"]))
        self.fixed_rows = len(self.table) - len(self.block_rows)
        need(len(self.block_rows) > 0 and self.fixed_rows > 0, "a family needs a block and a fixed row")
        for row in self.table:
            need(isinstance(row, list) and row and len(row) == len(self.table[0]), "the rows differ in length")
        self.columns = len(self.table[0])
        if len(self.table) * self.columns > MOST_CELLS:
            raise Unreadable(f"the family is too large: the limit is {MOST_CELLS:,} cells")
        self.entries: list[str] = [entry for row in self.table for entry in row]
        need(all(isinstance(entry, str) for entry in self.entries), "a bad grid entry")

        occupied = [place for place, entry in enumerate(self.entries) if entry != "."]
        self.fixed_places = [place for place in occupied if place // self.columns not in self.block_rows]
        self.block_places = [place for place in occupied if place // self.columns in self.block_rows]

        self.twin: dict[int, int] = {}  # the halves of a two-edge inside the fixed rows, or inside the block
        self.forward: dict[int, tuple[int, int]] = {}  # from X_i to X_{i-1} and X_t
        self.backward: dict[int, tuple[int, int]] = {}  # from X_{i-1} to X_i and X_0
        self.first_port: dict[int, tuple[int, int]] = {}  # from X_0 to X_{i-1} and X_t
        self.last_port: dict[int, tuple[int, int]] = {}  # from X_t to X_i and X_0
        self.read_names()

    def places_by_name(self, places: list[int]) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for place in places:
            if self.entries[place] != "*":
                check_name(self.entries[place])
                found.setdefault(self.entries[place], []).append(place)
        return found

    def read_names(self) -> None:
        fixed = self.places_by_name(self.fixed_places)
        block = self.places_by_name(self.block_places)
        links = [name.removesuffix("_{i-1}") for name in block if name.endswith("_{i-1}")]
        for link in links:
            ends = [block.pop(link + "_i", []), block.pop(link + "_{i-1}")]
            ends += [fixed.pop(link + "_0", []), fixed.pop(link + "_t", [])]
            for places in ends:
                need(len(places) == 1, f"the link {shortened(link)} needs _i, _{{i-1}}, _0 and _t once each")
            new, old, first, last = (places[0] for places in ends)
            self.forward[new] = (old, last)
            self.backward[old] = (new, first)
            self.first_port[first] = (old, last)
            self.last_port[last] = (new, first)
        for name in block:
            need(name.endswith("_i"), f"the name {shortened(name)} in the block has no index i")
        for name, places in [*fixed.items(), *block.items()]:
            if len(places) != 2:
                raise Invalid(f"the name {shortened(name)} does not occur exactly twice")
            self.twin[places[0]] = places[1]
            self.twin[places[1]] = places[0]

    def other_half(self, cell: Cell, t: int) -> "Cell | None":
        """The other half of the cell's two-edge in G_t. This is what the written family means."""
        position, place = cell
        if place in self.twin:
            return position, self.twin[place]
        if place in self.forward:
            in_block, port = self.forward[place]
            return (position + 1, in_block) if position < t else (0, port)
        if place in self.backward:
            in_block, port = self.backward[place]
            return (position - 1, in_block) if position > 1 else (0, port)
        if place in self.first_port:
            in_block, port = self.first_port[place]
            return (1, in_block) if t > 0 else (0, port)
        if place in self.last_port:
            in_block, port = self.last_port[place]
            return (t, in_block) if t > 0 else (0, port)
        return None

    def companion(self, pair: CellPair) -> "CellPair | None":
        """The other diagonal of the pair's rectangle, or None if the cells share a row or a column."""
        (i, p), (j, q) = pair
        r, c = divmod(p, self.columns)
        s, d = divmod(q, self.columns)
        if (i == j and r == s) or c == d:
            return None
        return cell_pair((i, r * self.columns + d), (j, s * self.columns + c))

    def member(self, t: int) -> Grid:
        """G_t as an ordinary grid. Each two-edge is named after its lesser cell."""
        rows = [(0, r) for r in range(self.block_rows.start)]
        rows += [(i, r) for i in range(1, t + 1) for r in self.block_rows]
        rows += [(0, r) for r in range(self.block_rows.stop, len(self.table))]
        if len(rows) * self.columns > MOST_CELLS:
            raise Unreadable(f"the member {t} is too large: the limit is {MOST_CELLS:,} cells")
        table = []
        for position, r in rows:
            row = []
            for place in range(r * self.columns, (r + 1) * self.columns):
                other = self.other_half((position, place), t)
                row.append(self.entries[place] if other is None else "{}:{}".format(*min((position, place), other)))
            table.append(row)
        return Grid(table)


def linear_in_m(slope: Fraction, constant: Fraction) -> str:
    """Such as 3m + 5, or (7m + 15)/2."""
    denominator = (slope.denominator * constant).denominator * slope.denominator
    a = slope * denominator
    b = constant * denominator
    text = "m" if a == 1 else f"{a}m"
    if b != 0:
        text += f" + {b}" if b > 0 else f" - {-b}"
    if denominator == 1:
        return text
    return f"{text}/{denominator}" if b == 0 else f"({text})/{denominator}"


def heights(least: int, step: int) -> str:
    """The numbers least, least + step, least + 2 step, ..., in words."""
    if step == 1:
        return f"all m >= {least}"
    if step == 2:
        return f"all {'odd' if least % 2 == 1 else 'even'} m >= {least}"
    return f"all m >= {least} with m = {least % step} (mod {step})"


def what_family_proves(family: Family, rules: str, start: int) -> str:
    """The theorem that follows if G_t is admissible for all t >= start."""
    n = family.columns
    height = len(family.block_rows)
    seed = family.member(0)
    next_member = family.member(1)

    # Each block adds the same rows, edges and one-edges, so all three counts are linear in t.
    slope = Fraction(next_member.total - seed.total, height)
    total = linear_in_m(slope, seed.total - slope * seed.rows)
    covered = heights(seed.rows + start * height, height)
    members = "Every member" if start == 0 else f"Every member with t >= {start}"
    statement = f"{members} is admissible under {rules}: an m x {n} grid with SOS rank {total}, for {covered}."

    # A C4 has two rows, so it meets at most two blocks: if G_2 has none, no member has.
    need(not family.member(2).has_c4(), "the one-edges hold a C4")

    # Without a C4 there are at most m + C(n,2) one-edges, so a member with that many is limited. For large m
    # a limited grid has that many. Both counts are linear in t: if they agree at 0 and 1, they always do.
    for grid in (seed, next_member):
        if len(grid.one_edges) != grid.rows + comb(n, 2):
            bound = f"z_2A(m,{n}) >= {total} for {covered}"
            return f"{statement} Each is C4-free, though for large t not limited, so {bound}."

    number = f"{number_name(rules)}(m,{n})"
    holes = seed.entries.count(".")
    if holes <= 1 and next_member.entries.count(".") == holes:  # the total is the cell bound less holes // 2
        statement += f" Each is C4-free and limited, and meets the cell bound, so {number} = {total} for {covered}."
    else:
        statement += f" Each is C4-free and limited, so {number} >= {total} for {covered}."
    return statement
