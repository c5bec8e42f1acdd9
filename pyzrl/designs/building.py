"""The grids of a design. The time is linear in their size."""

from array import array
from collections.abc import Iterator
from itertools import combinations, count
from math import comb
from typing import NamedTuple

from pyzrl.checkers.patterns import IN_PORT, OUT_PORT, Pattern
from pyzrl.checkers.stages import FOUR, Block, Layout, longer_blocks
from pyzrl.runtime.errors import Disagreement

__all__ = ["Placed", "grid_rows", "group_kinds", "layout_for", "table_of", "word_of"]


class Placed(NamedTuple):
    """One block of the word, with the pattern that each group has in it."""

    stage: int
    height: int
    patterns: list[Pattern]


def layout_for(layouts: list[Layout], columns: int) -> Layout | None:
    fitting = (layout for layout in layouts if columns >= layout.first_n and (columns - layout.first_n) % 4 == 0)
    return next(fitting, None)


def group_kinds(layout: Layout, columns: int) -> list[str]:
    """From left to right: the groups of four, and then the others."""
    return [FOUR] * (layout.fours + (columns - layout.first_n) // 4) + layout.others


def _placed(stage: int, block: Block, kinds: list[str], a: int, b: int) -> Placed:
    busy = {}
    for slot, pattern in block.busy.items():
        if slot in kinds:
            busy[kinds.index(slot)] = pattern
        elif slot == "b":
            busy[b] = pattern
        else:
            busy[(a + int(slot.removeprefix("a") or 0)) % kinds.count(FOUR)] = pattern
    return Placed(stage, block.height, [busy.get(group) or block.idle[kind] for group, kind in enumerate(kinds)])


def word_of(layout: Layout, rows: int, columns: int) -> Iterator[Placed]:
    """The blocks from the top down, for at least C(columns, 2) rows."""
    kinds = group_kinds(layout, columns)
    fours = range(kinds.count(FOUR))
    repeats, rest = divmod(rows - comb(columns, 2), layout.stages[-1].usual.height)
    longer = longer_blocks(layout)[rest]
    for number, stage in enumerate(layout.stages):
        if stage.scope == "pair":
            yield from (_placed(number, stage.usual, kinds, a, b) for a, b in combinations(fours, 2))
        elif stage.scope == "group":
            yield from (_placed(number, longer.get((number, a), stage.usual), kinds, a, 0) for a in fours)
        else:
            yield from [_placed(number, stage.usual, kinds, 0, 0)] * (1 if stage.scope == "once" else repeats)


def table_of(word: list[Placed]) -> Iterator[list[str]]:
    """The rows of a cyclic word of blocks. The two-edges are numbered as they come."""
    numbers = count(1)
    half_written: dict[tuple[object, ...], str] = {}

    def name(*two_edge: object) -> str:
        if two_edge in half_written:
            return half_written.pop(two_edge)
        half_written[two_edge] = str(next(numbers))
        return half_written[two_edge]

    for k, block in enumerate(word):
        for r in range(block.height):
            row = []
            for group, pattern in enumerate(block.patterns):
                for c, sign in enumerate(pattern.signs[r]):
                    if sign == OUT_PORT:
                        row.append(name(group, k, c))
                    elif sign == IN_PORT:
                        row.append(name(group, (k - 1) % len(word), c - 1))
                    else:
                        row.append(sign if sign in ("*", ".") else name(group, k, sign))
            yield row


def _tall_rows(layout: Layout, m: int, n: int, total: int) -> Iterator[list[str]]:
    """The last two-edges become holes, as far as the total asks. The rows are counted again on their way out."""
    one_edges = m + comb(n, 2)
    two_edges = total - one_edges
    is_full = total == (m * n + one_edges) // 2
    pairs_of_columns: set[tuple[int, int]] = set()
    rows = ones = pairs = halves = 0
    for row in table_of(list(word_of(layout, m, n))):
        if not is_full:
            row = ["." if sign.isdigit() and int(sign) > two_edges else sign for sign in row]
        places = [c for c, sign in enumerate(row) if sign == "*"]
        pairs_of_columns.update(combinations(places, 2))
        rows += 1
        ones += len(places)
        pairs += comb(len(places), 2)
        halves += n - len(places) - row.count(".")
        yield row
    if (rows, ones, halves, pairs) != (m, one_edges, 2 * two_edges, len(pairs_of_columns)):
        raise Disagreement(f"the design does not give a limited {m} x {n} grid with total {total}")


def _transposed(table: Iterator[list[str]], width: int) -> Iterator[list[str]]:
    """All cells have to be held, so they are held as machine integers."""
    codes, signs = {"*": 0, ".": -1}, {0: "*", -1: "."}
    cells = array("i")
    for row in table:
        cells.extend(codes[sign] if sign in codes else int(sign) for sign in row)
    for c in range(width):
        yield [signs.get(code) or str(code) for code in cells[c::width]]


def grid_rows(layout: Layout, rows: int, columns: int, total: int) -> Iterator[list[str]]:
    """The rows of a tall or a wide grid, with any total from z(m,n) to the cell bound."""
    if rows >= columns:
        return _tall_rows(layout, rows, columns, total)
    return _transposed(_tall_rows(layout, columns, rows, total), rows)
