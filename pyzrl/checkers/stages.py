"""The stages of a design, and its count of rows, one-edges and holes. See "Designs" in docs/reference/certificates.md.

A layout is the part of a design for one n modulo 4. Its columns are g groups of four, and some other groups.
A slot says to which group a block gives a pattern.
"""

import re
from collections import Counter
from itertools import combinations, product
from math import comb
from typing import Any, NamedTuple

from pyzrl.checkers.patterns import Pattern, Signs, check_passes_on, is_starter, read_signs, with_idle_rows
from pyzrl.checkers.reading import Invalid, Unreadable, is_integer, located, need, shortened

Column = tuple[str, int]  # a slot or a kind of group, and a column of it

FOUR = "four"  # the kind of the g groups; each other group is a kind by itself
OTHER_WIDTHS = {"six": 6, "single": 1}
WIDTHS = {FOUR: 4, **OTHER_WIDTHS}
SCOPES = ["pair", "group", "once", "further"]
SHORTEST_WORD = 9  # blocks; see `are_distinct`
MOST_PATTERNS = 200
MOST_BLOCKS_WRITTEN = 40  # in one layout
MOST_FOURS_WRITTEN = 100


def kind_of(slot: str) -> str:
    return slot if slot in OTHER_WIDTHS else FOUR


class Block:
    """Some rows of the grid: a pattern for each of its slots, and an idle one for each kind of group."""

    def __init__(self, signs: dict[str, Signs], names: dict[str, str], kinds: list[str]) -> None:
        self.height = max(len(signs[name]) for name in names.values())
        self.busy: dict[str, Pattern] = {}
        for slot, name in sorted(names.items()):  # the order of a JSON object's keys must not count
            width = WIDTHS[kind_of(slot)]
            need(len(signs[name][0]) == width, f"the pattern {shortened(name)} does not have {width} column(s)")
            self.busy[slot] = Pattern(name, with_idle_rows(signs[name], self.height, width))
        # A block may have any number of groups of four without a slot.
        idle_kinds = [kind for kind in kinds if kind not in names]
        self.idle = {kind: Pattern("idle", with_idle_rows([], self.height, WIDTHS[kind])) for kind in idle_kinds}

        self.holes = sum(pattern.holes for pattern in self.busy.values())
        self.further_rows = 0  # those with one one-edge
        self.pairs: list[tuple[Column, Column]] = []  # of the rows with two
        for r in range(self.height):
            ones = sorted((slot, c) for slot, pattern in self.busy.items() for c in pattern.ones[r])
            need(len(ones) in (1, 2), f"row {r + 1} of the block {self} has {len(ones)} one-edges, not 1 or 2")
            if len(ones) == 1:
                self.further_rows += 1
            else:
                self.pairs.append((ones[0], ones[1]))

    def __str__(self) -> str:
        return ", ".join(f"{shortened(pattern.name)} on {slot}" for slot, pattern in self.busy.items())

    def choices(self, kind: str) -> list[tuple[str, Pattern]]:
        """What a group of this kind can hold here, each with its slot. The slot of an idle group is ""."""
        found = [(slot, pattern) for slot, pattern in self.busy.items() if kind_of(slot) == kind]
        if kind in self.idle:
            found.append(("", self.idle[kind]))
        return found


class Stage(NamedTuple):
    scope: str  # there is one block for each pair a < b, for each group a, once, or as often as further rows need
    usual: Block
    longer: list[list[Block]]  # longer[a] lists the blocks that may stand for the usual one at the group a

    def blocks(self) -> list[Block]:
        return [self.usual] + [block for blocks in self.longer for block in blocks]

    def fewest_blocks(self, fours: int) -> int:
        return {"pair": comb(fours, 2), "group": fours, "once": 1, "further": 0}[self.scope]


class Layout:
    """The construction for n = 4g + (the widths of the other groups), for every g >= `fours`."""

    def __init__(self, signs: dict[str, Signs], written: Any) -> None:
        has_keys = isinstance(written, dict) and set(written) == {"fours", "others", "stages"}
        need(has_keys, "a layout must have exactly the keys fours, others and stages")
        self.signs = signs
        self.fours: int = written["fours"]
        need(is_integer(self.fours) and self.fours >= 2, "the number of fours must be a whole number, at least 2")
        if self.fours > MOST_FOURS_WRITTEN:
            raise Unreadable(f"too large: a layout may start with at most {MOST_FOURS_WRITTEN} fours")
        self.others: list[str] = written["others"]
        need(isinstance(self.others, list), "the other groups of a layout are not a list")
        for name in self.others:
            need(isinstance(name, str) and name in OTHER_WIDTHS, f"there is no group {shortened(name)}")
            need(self.others.count(name) == 1, f"a layout has the group {name} twice")
        self.kinds = [FOUR, *self.others]
        self.first_n = 4 * self.fours + sum(WIDTHS[name] for name in self.others)

        need(isinstance(written["stages"], list), "the stages of a layout are not a list")
        self.blocks_written = 0
        self.stages: list[Stage] = []
        for number, stage in enumerate(written["stages"], 1):
            with located(f"stage {number}"):
                self.stages.append(self.read_stage(stage))
        scopes = [stage.scope for stage in self.stages]
        is_last = scopes.count("further") == 1 and scopes[-1] == "further"
        need(is_last, "the last stage, and no other, must be for further rows")

    def read_stage(self, written: Any) -> Stage:
        has_keys = isinstance(written, dict) and set(written) <= {"for", "patterns", "longer"}
        need(has_keys, "a stage must have the keys for and patterns, and may have longer")
        scope = written.get("for")
        need(scope in SCOPES, f"a stage is for one of {', '.join(SCOPES)}")
        usual = self.read_block(scope, {}, written.get("patterns"))
        longer = written.get("longer", [])
        is_nested = isinstance(longer, list) and all(isinstance(changes, list) for changes in longer)
        need(is_nested, "the longer blocks are not a list of lists")
        need(longer == [] or scope == "group", "only a stage for each group can have longer blocks")
        need(len(longer) <= self.fours, "a stage has longer blocks for a group that need not exist")
        blocks = [[self.read_block(scope, written["patterns"], change) for change in changes] for changes in longer]
        return Stage(scope, usual, blocks)

    def read_block(self, scope: str, usual: dict[str, str], changes: Any) -> Block:
        need(isinstance(changes, dict) and changes, "a block has no pattern")
        for slot, name in changes.items():
            need(self.has_slot(scope, slot), f"a stage for {scope} has no slot {shortened(slot)} here")
            need(isinstance(name, str) and name in self.signs, f"there is no pattern {shortened(name)}")
        self.blocks_written += 1
        if self.blocks_written > MOST_BLOCKS_WRITTEN:
            raise Unreadable(f"too large: the limit is {MOST_BLOCKS_WRITTEN} different blocks in a layout")
        return Block(self.signs, {**usual, **changes}, self.kinds)

    def has_slot(self, scope: str, slot: str) -> bool:
        """The slots that are allowed stand for different groups, whatever g is."""
        if slot == "a" or slot in self.others:
            return True
        if scope == "pair":
            return slot == "b"
        return re.fullmatch(r"a\+[1-9]", slot) is not None and int(slot[2]) < self.fours

    def columns(self, kind: str) -> list[Column]:
        return [(kind, c) for c in range(WIDTHS[kind])]


def read_layouts(design: Any) -> list[Layout]:
    need(isinstance(design, dict) and set(design) == {"patterns", "layouts"}, "no design")
    need(isinstance(design["patterns"], dict), "the design has no patterns")
    need(isinstance(design["layouts"], list) and 1 <= len(design["layouts"]) <= 4, "a design has from 1 to 4 layouts")
    if len(design["patterns"]) > MOST_PATTERNS:
        raise Unreadable(f"too large: the limit is {MOST_PATTERNS} patterns")
    signs = {name: read_signs(name, table) for name, table in design["patterns"].items()}
    layouts = []
    for number, written in enumerate(design["layouts"], 1):
        with located(f"layout {number}"):
            layouts.append(Layout(signs, written))
    need(len({layout.first_n % 4 for layout in layouts}) == len(layouts), "two layouts are for the same n modulo 4")
    return layouts


def pair_name(first: Column, second: Column) -> str:
    return " and ".join(f"column {c + 1} of {group}" for group, c in sorted([first, second]))


def pairs_held(stage: Stage) -> list[str]:
    """A name for each row with two one-edges. Over the stage, that row holds each pair of that name once."""
    names = []
    for (slot, c), (other_slot, d) in stage.usual.pairs:
        fours = {name for name in (slot, other_slot) if kind_of(name) == FOUR}
        if stage.scope == "pair" and fours == {"a", "b"}:
            names.append(pair_name((slot, c), (other_slot, d)))
        elif stage.scope == "group" and len(fours) == 1:  # a + j goes through all groups of four, as a does
            names.append(pair_name((kind_of(slot), c), (kind_of(other_slot), d)))
        elif stage.scope == "once" and len(fours) == 0:
            names.append(pair_name((slot, c), (other_slot, d)))
        else:
            raise Invalid(f"a stage for {stage.scope} cannot hold {pair_name((slot, c), (other_slot, d))} just once")
    return names


def check_pairs_of_columns(layout: Layout) -> None:
    """Each pair of columns is in exactly one row. So there is no C4, and there are m + C(n,2) one-edges."""
    held: Counter[str] = Counter()
    for stage in layout.stages:
        held.update(pairs_held(stage))
        for block in stage.blocks():
            need(sorted(block.pairs) == sorted(stage.usual.pairs), f"the block {block} changes the pairs of columns")
    wanted = [pair_name(("a", c), ("b", d)) for c, d in product(range(4), repeat=2)]
    columns = [column for kind in layout.kinds for column in layout.columns(kind)]
    wanted += [pair_name(first, second) for first, second in combinations(columns, 2)]
    for name in wanted:
        need(held[name] == 1, f"{name} are together in {held[name]} rows, not in one")


def longer_blocks(layout: Layout) -> list[dict[tuple[int, int], Block]]:
    """For each number of further rows below the last stage's height, the blocks that give it with at most one hole.

    They are named by their stage and group. The last stage adds every multiple of its height.
    """
    period = layout.stages[-1].usual.height
    holes = 0
    for stage in layout.stages:
        need(stage.usual.holes == 0 or stage.scope == "once", f"the block {stage.usual} repeats its hole")
        need(stage.usual.further_rows == 0 or stage.scope == "further", f"the block {stage.usual} has a further row")
        holes += stage.usual.holes

    ways: dict[tuple[int, int], dict[tuple[int, int], Block]] = {(0, holes): {}}  # by further rows and holes
    for number, stage in enumerate(layout.stages):
        for group, blocks in enumerate(stage.longer):
            for ((rows, holes), chosen), block in product(list(ways.items()), blocks):
                more_rows = rows + block.further_rows
                more_holes = holes + block.holes
                if more_rows < period and more_holes <= 1:
                    ways.setdefault((more_rows, more_holes), {**chosen, (number, group): block})

    found = []
    for rows in range(period):
        fitting = [ways[rows, holes] for holes in (0, 1) if (rows, holes) in ways]
        need(len(fitting) > 0, f"no choice of blocks gives {rows} further row(s) with at most one hole")
        found.append(fitting[0])
    return found


def has_starter(stage: Stage, kind: str) -> bool:
    """Whether this stage gives every group of this kind a starter, in some slot that all its blocks agree on."""
    if stage.scope == "further" or (kind == FOUR and stage.scope != "group"):
        return False
    for slot in stage.usual.busy:
        if kind_of(slot) == kind and all(is_starter(block.busy[slot]) for block in stage.blocks()):
            return True
    return False


def check_resolved(layout: Layout) -> None:
    """Every two-edge is resolved: in each group, go round the word from a starter."""
    blocks = [block for stage in layout.stages for block in stage.blocks()]
    patterns = {pattern.text: pattern for block in blocks for pattern in [*block.busy.values(), *block.idle.values()]}
    for pattern in patterns.values():
        check_passes_on(pattern)
    for kind in layout.kinds:
        need(any(has_starter(stage, kind) for stage in layout.stages), f"a group of the kind {kind} has no starter")


def check_stages(layout: Layout) -> None:
    """Everything but the pairs of edges."""
    with located(f"the layout for n = {layout.first_n}"):
        check_pairs_of_columns(layout)
        longer_blocks(layout)
        check_resolved(layout)
        blocks = sum(stage.fewest_blocks(layout.fours) for stage in layout.stages)
        need(blocks >= SHORTEST_WORD, f"the word can have {blocks} blocks, and needs {SHORTEST_WORD}")
