"""What two groups of columns see of a design, and the moves there. See "Designs" in docs/reference/certificates.md.

A proof for two edges never leaves their groups, which are called x and y. They may be the same group.
"""

from collections.abc import Container, Iterator
from heapq import heappop, heappush
from itertools import combinations, product
from typing import NamedTuple

from pyzrl.checkers.patterns import Edge, Pattern
from pyzrl.checkers.reading import shortened
from pyzrl.checkers.stages import FOUR, SHORTEST_WORD, Layout

# A site is a block of the word: EARLY + k is k blocks after that of the earlier edge, and LATE + k is k blocks after
# that of the later one. The two edges are an unknown d >= 1 blocks apart, the short way round. If they lie in one
# block, that is EARLY, and LATE is not used. k may be negative, and is never as large as 100.
EARLY = 0
LATE = 1000
NEARER = LATE - EARLY - 1  # two sites that differ by this are d - 1 blocks apart

# Where a proof may split into cases: on the first unknown block before or after the earlier edge, or the later one.
SPLITS = {
    "before early": (EARLY, -1),
    "after late": (LATE, 1),
    "after early": (EARLY, 1),
    "before late": (LATE, -1),
}

# The site and the number of an edge of x, and the same for an edge of y.
EdgePair = tuple[int, int, int, int]


class View(NamedTuple):
    """One block, as the two groups see it."""

    number: int  # its place among the views of its sight
    stage: int
    x: Pattern
    y: Pattern
    held: frozenset[tuple[int, ...]]  # the pairs of their columns that have one-edges in one row

    def __str__(self) -> str:
        return f"{shortened(self.x.name)} and {shortened(self.y.name)} in stage {self.stage + 1}"


def pairs_in_rows(x: Pattern, y: Pattern, same_group: bool) -> frozenset[tuple[int, ...]]:
    """The columns of y are numbered after those of x."""
    held: set[tuple[int, ...]] = set()
    for r in range(x.height):
        ones = x.ones[r] if same_group else x.ones[r] + [x.width + c for c in y.ones[r]]
        held.update(combinations(ones, 2))
    return frozenset(held)


class Sight:
    """All the views of one group, or of two, of the given kinds. No view depends on the number of groups."""

    def __init__(self, layout: Layout, kinds: list[str]) -> None:
        self.first_n = layout.first_n
        self.kinds = kinds
        self.same_group = len(kinds) == 1
        self.last_stage = len(layout.stages) - 1
        self.views: list[View] = []
        seen = set()
        for number, stage in enumerate(layout.stages):
            for block in stage.blocks():
                for (slot, x), (other_slot, y) in product(block.choices(kinds[0]), block.choices(kinds[-1])):
                    if self.same_group:
                        is_possible = slot == other_slot
                    else:
                        is_possible = slot != other_slot or slot == ""
                    key = (number, x.text, y.text)
                    if is_possible and key not in seen:
                        seen.add(key)
                        self.views.append(View(len(self.views), number, x, y, pairs_in_rows(x, y, self.same_group)))

    def may_follow(self, first: View, second: View) -> bool:
        """The next block is of the same stage or of the next, cyclically. The last stage may have no block."""
        if second.stage == 0 and first.stage >= self.last_stage - 1:
            return True
        return second.stage in (first.stage, first.stage + 1)


def sights_of(layout: Layout) -> Iterator[Sight]:
    """One for each way in which two edges can lie in groups."""
    for kind in layout.kinds:
        yield Sight(layout, [kind])
    yield Sight(layout, [FOUR, FOUR])
    for first, second in combinations(layout.kinds, 2):
        yield Sight(layout, [first, second])


def are_distinct(first: int, second: int) -> bool:
    """Whether two sites, the lesser first, are different blocks in every word with at least SHORTEST_WORD blocks."""
    if 0 < second - first < SHORTEST_WORD:
        return True
    # Otherwise they are d + growth blocks apart, and d is at most half the word.
    growth = (second - LATE) - (first - EARLY)
    return 0 <= 2 * growth < SHORTEST_WORD


class Window:
    """One case: the views at some sites."""

    def __init__(self, sight: Sight, views: dict[int, View]) -> None:
        self.sight = sight
        self.views = views
        self.known_cases: dict[str, list[Window]] = {}

    def makes_c4(self, site: int, view: View) -> bool:
        """Whether this view cannot be at that new site, since each pair of columns is in one row only."""
        for other_site, other in self.views.items():
            if not view.held.isdisjoint(other.held) and are_distinct(min(site, other_site), max(site, other_site)):
                return True
        return False

    def end(self, split: str) -> tuple[int, int]:
        """The last known site in that direction, and the step from it to the first unknown one."""
        site, step = SPLITS[split]
        while site + step in self.views:
            site += step
        return site, step

    def cases(self, split: str) -> list["Window"]:
        """One for each view that the first unknown block in that direction can have."""
        if split not in self.known_cases:
            site, step = self.end(split)
            found = []
            for view in self.sight.views:
                first, second = (self.views[site], view) if step == 1 else (view, self.views[site])
                if self.sight.may_follow(first, second) and not self.makes_c4(site + step, view):
                    found.append(Window(self.sight, {**self.views, site + step: view}))
            self.known_cases[split] = found
        return self.known_cases[split]

    def leaving(self, pairs: set[EdgePair], split: str) -> list[EdgePair]:
        """Those with a port to the first unknown block in that direction. Only they have new moves in its cases."""
        end = self.end(split)
        found = []
        for i, first, j, second in pairs:
            if end in ((i, self.views[i].x.edges[first].leads), (j, self.views[j].y.edges[second].leads)):
                found.append((i, first, j, second))
        return found

    def is_ground(self, i: int, e: Edge, j: int, f: Edge) -> bool:
        """Whether the edge e of x, at the site i, is settled with the edge f of y, at j, without a move."""
        if e.is_hole or f.is_hole:
            return True
        if self.sight.same_group and not e.columns.isdisjoint(f.columns):
            return True
        if i == j:
            return not e.rows.isdisjoint(f.rows)
        # Halves of the two edges are d - 1 blocks apart, so the induction applies.
        return abs(i + e.leads - j) == NEARER or abs(j + f.leads - i) == NEARER

    def moves(self, i: int, e: Edge, j: int, f: Edge) -> list[EdgePair]:
        """The pairs that are settled exactly if this one is: by a rectangle, or through a port to a known block."""
        here, there = self.views[i], self.views[j]
        found = []
        for r, c in e.cells:
            for s, d in f.cells:
                found.append((j, there.x.edge_at[s][c], i, here.y.edge_at[r][d]))
        # A port has one cell, so (r, c) and (s, d) are those of the ports.
        if e.leads != 0 and i + e.leads in self.views:
            other_half = self.views[i + e.leads].x.port_in_column[c + e.leads]
            found.append((i + e.leads, other_half, j, there.y.edge_at[s][d]))
        if f.leads != 0 and j + f.leads in self.views:
            other_half = self.views[j + f.leads].y.port_in_column[d + f.leads]
            found.append((i, here.x.edge_at[r][c], j + f.leads, other_half))
        return found

    def flood(self, starts: list[EdgePair], reached: set[EdgePair], settled: Container[EdgePair] = ()) -> bool:
        """Whether moves lead from the starts to a ground, or to a settled pair.

        `reached` has the starts, and only pairs that are settled exactly if they are. It gains those met on the way.
        The order does not change the answer. Pairs whose blocks are nearest go first, since most grounds are there.
        """
        queue = [(0, pair) for pair in starts]
        while len(queue) > 0:
            _, (i, first, j, second) = heappop(queue)
            e = self.views[i].x.edges[first]
            f = self.views[j].y.edges[second]
            if self.is_ground(i, e, j, f):
                return True
            for pair in self.moves(i, e, j, f):
                if pair in settled:
                    return True
                if pair not in reached:
                    reached.add(pair)
                    heappush(queue, (abs(pair[0] - pair[2]), pair))
        return False

    def stuck_pairs(self) -> Iterator[EdgePair]:
        """In a window with no split yet, one pair from each class of pairs that reaches no ground.

        A rectangle turns a pair with its edge of x at LATE into one with that edge at EARLY, so those are enough.
        """
        late = max(self.views)
        settled: set[EdgePair] = set()
        for first, second in product(range(len(self.views[EARLY].x.edges)), range(len(self.views[late].y.edges))):
            pair = (EARLY, first, late, second)
            if pair not in settled:
                reached = {pair}
                if not self.flood([pair], reached, settled):
                    yield pair  # the caller settles it, or refuses the design
                settled |= reached


def first_windows(sight: Sight) -> Iterator[Window]:
    """Two edges lie in one block, or in two."""
    for view in sight.views:
        yield Window(sight, {EARLY: view})
    for early, late in product(sight.views, repeat=2):
        if not Window(sight, {EARLY: early}).makes_c4(LATE, late):
            yield Window(sight, {EARLY: early, LATE: late})
