"""A certificate for K_t that follows the printed proof and nothing else: no closure, no search.

The only freedom taken is the one that the paper leaves to its reader: which half of a resolved two-edge
lies on the printed rectangle or on the common line. A path is left as soon as it meets a settled pair.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product

from pyzrl.model.board import Pair, ordered
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.kt import SEED_ROWS
from pyzrl.paper.cases import CASES, SEED_ORDER, Case, old_labels
from pyzrl.paper.tables import Printed, Row
from pyzrl.proofs.certificate import Ledger

__all__ = ["Stuck", "printed_certificate"]

Rectangle = tuple[int, int, int, int]
Lines = Iterator[str]


class Stuck(Exception):
    """The printed proof cannot be followed; the message names the place."""


class _Reader:
    """Reads the proof for one t, writing down each step."""

    def __init__(self, grid: Grid, printed: Printed) -> None:
        board = board_of(grid)
        self.board, self.printed, self.ledger = board, printed, Ledger(grid, "rw3plus")
        self.t, self.w, self.cell = grid.rows - SEED_ROWS, grid.rows, board.index
        self.rows = {str(r): r for r in range(1, SEED_ROWS)} | {"12": self.w, "w": self.w}
        self.first = {label: cells[0] for label, cells in board.edges.items()} | {"W": self.cell(self.w, 5)}

    def _versions(self, pair: Pair) -> list[Pair]:
        equal = self.ledger.proof.equal
        return [ordered(p, q) for p, q in product(equal[pair[0]], equal[pair[1]])]

    def follow(self, place: str, target: Pair, rectangles: Iterable[Rectangle] = ()) -> Lines:
        """Go from the target along the rectangles to a settled pair or a line, then prove it backwards."""
        settled, pair, diagonals = self.ledger.proof.is_settled, target, []
        for r, s, c, d in rectangles:
            if settled(pair):
                break
            genuine = r != s and c != d and min(r, s, c, d) > 0 and max(c, d) <= self.board.columns
            both = [ordered(self.cell(r, c), self.cell(s, d)), ordered(self.cell(r, d), self.cell(s, c))]
            diagonal = next((version for version in self._versions(pair) if version in both), None)
            if not genuine or diagonal is None:
                raise Stuck(f"{place}: the pair reached is no diagonal of the rectangle {r},{s};{c},{d}")
            diagonals.append(diagonal)
            pair = both[1 - both.index(diagonal)]
        if not settled(pair):
            if (on_line := self._on_line(pair)) is None:
                raise Stuck(f"{place}: the path ends at {self.ledger.proof.grid.show(pair)}, which is not settled yet")
            yield self.ledger.step("line", on_line)
        for diagonal in reversed(diagonals):
            yield self.ledger.step("transfer", diagonal)

    def _on_line(self, pair: Pair) -> Pair | None:
        return next((version for version in self._versions(pair) if self.board.companion(version) is None), None)

    def _own(self, pair: Pair) -> Rectangle:
        (r, c), (s, d) = map(self.board.cell, pair)
        return r, s, c, d

    def _path(self, row: Row, rows: Mapping[str, int]) -> list[Rectangle]:
        return [(rows.get(r, 0), rows.get(s, 0), c, d) for r, s, c, d in row.rectangles]

    def _table(self, rows: Iterable[Row], names: Mapping[str, int], first: Mapping[str, int]) -> Lines:
        for row in rows:
            if not set(row.target) <= first.keys():
                raise Stuck(f"row {row.id}: its target is no pair of edges")
            target = first[row.target[0]], first[row.target[1]]
            yield from self.follow(f"row {row.id}", target, self._path(row, names))

    def _resolve(self, label: str, place: str, path: Sequence[Rectangle] = ()) -> Lines:
        halves = self.board.halves[label]
        return self.follow(place, halves, [self._own(halves), *path])

    def _resolve_as_printed(self, *numbers: int) -> Lines:
        rows = {row.id: row for row in self.printed["resolution"]}
        for number in numbers:
            if f"R{number}" not in rows:
                raise Stuck(f"row R{number} is missing")
            yield from self._resolve(f"b_{number}", f"row R{number}", self._path(rows[f"R{number}"], self.rows))

    def resolution(self) -> Lines:
        """Proposition 3.1 for the seed, and Lemma 4.1 for t >= 1."""
        for rule, numbers in (("line", (1, 2, 3, 4, 7, 10)), ("complementary", (5, 6, 8, 9))):
            yield from (self.ledger.step(rule, self.board.halves[f"b_{number}"]) for number in numbers)
        if self.t == 0:
            yield from self._resolve_as_printed(*SEED_ORDER)
            return
        yield from self._resolve_as_printed(11, 12, 13)
        r, w = self.w - 1, self.w
        # Each deduction is the diagonal (row, column), (row, column) of its printed rectangle.
        nine = [(r, 1, 10, 3), (r, 2, 11, 1), (r, 1, w, 2), (w, 1, 10, 4), (10, 1, 11, 4)]
        nine += [(w, 4, 11, 3), (w, 2, 10, 4), (r, 4, 10, 1), (r, 3, w, 4)]
        for k, (a, c, b, d) in enumerate(nine, 1):
            yield from self.follow(f"Lemma 4.1, deduction {k}", (self.cell(a, c), self.cell(b, d)), [(a, b, c, d)])
        for label in [*(f"{path}_{i}" for path in "PQ" for i in reversed(range(self.t))), "b_15", "b_17"]:
            yield from self._resolve(label, f"Lemma 4.1, {label}")
        yield from self._resolve_as_printed(18, 19)

    def path_lemma(self, start: int, a: int, b: int) -> Lines:
        """Lemma 4.2 for the path that starts in this row, in the columns a and b."""
        s = [start, *range(SEED_ROWS, self.w + 1)]
        for c in (column for column in range(1, 6) if column not in (a, b)):
            indices = product(range(self.t + 2), range(self.t + 1))
            for i, j in sorted(indices, key=lambda ij: (ij[0] > ij[1] + 1, abs(ij[1] - ij[0]))):
                path = [(s[i], s[j], c, a)] if i < j else [(s[i], s[j + 1], c, b)] if i > j + 1 else []
                if i < j - 1:
                    path.append((s[j], s[i + 1], c, b))
                yield from self.follow(f"Lemma 4.2, F({i},{j})", (self.cell(s[i], c), self.cell(s[j], a)), path)

    def interface(self, case: Case, i: int) -> Lines:
        """One table of Lemma 5.1 at one index; what it does not list must be grounded."""
        rows = self.rows | {name: SEED_ROWS - 1 + k.at(i, self.t) for name, k in case.rows.items()}
        chain = {
            f"{path}_{k}": self.first[f"{path}_{k.at(i, self.t)}"] for k in (*case.chain, case.last) for path in "PQ"
        }
        first = self.first | chain
        yield from self._table(self.printed[case.table], rows, first)
        for k, path, old in product(case.chain, "PQ", old_labels(case)):
            yield from self.follow(
                f"{case.table} table, no row for [{path}_{k}, {old}]", (first[f"{path}_{k}"], first[old])
            )

    def inserted_one_edges(self, old: Sequence[int]) -> Lines:
        """Lemma 5.2."""
        for r, p in product(range(SEED_ROWS, self.w), old):
            pair = self.cell(r, 5), p
            yield from self.follow("Lemma 5.2", pair, [] if p % 5 == 4 else [self._own(pair)])

    def lines(self) -> Lines:
        """Every pair of edges that shares a row or a column."""
        for (p, *_), (q, *_) in combinations(self.board.edges.values(), 2):
            if self._on_line((p, q)):
                yield from self.follow("a line", (p, q))

    def seed_pairs(self, old: Sequence[int]) -> Lines:
        """The seed's tables. For t >= 1 this is Lemma 5.3: pairs with a port are settled already."""
        split = {"b_14", "b_16"} if self.t else set()
        for table in ("seed-two-two", "seed-mixed-one", "seed-mixed-long"):
            yield from self._table(
                (row for row in self.printed[table] if not split & {*row.target}), self.rows, self.first
            )
        for pair in combinations([p for p in old if self.board.partner[p] < 0], 2):
            yield from self.follow("a pair of one-edges of the seed", pair, [self._own(pair)])


def printed_certificate(grid: Grid, printed: Printed) -> Lines:
    """The lines of the certificate for a grid K_t. Raises Stuck where the proof cannot be followed."""
    reader = _Reader(grid, printed)
    t, old = reader.t, [reader.cell(r, c) for r in (*range(1, SEED_ROWS), grid.rows) for c in range(1, 6)]
    yield reader.ledger.header(True)
    yield from reader.resolution()
    yield from reader.lines()
    if t:
        yield from reader.path_lemma(9, 1, 2)
        yield from reader.path_lemma(7, 3, 4)
        interior, terminal, prefix, single = CASES
        for case, i in [(single, 0)] if t == 1 else [*((interior, i) for i in range(2, t)), (terminal, t), (prefix, 0)]:
            yield from reader.interface(case, i)
        yield from reader.inserted_one_edges(old)
    yield from reader.seed_pairs(old)
