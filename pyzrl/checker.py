"""Replay a pyzrl certificate: `python checker.py FILE`. Exit 0 valid, 1 invalid, 2 unreadable.

This file stands alone and uses only the standard library. It reads one line at a time and does no
search. The format, and why each rule is sound, are in docs/certificates.md of the pyzrl project.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from io import BufferedReader, TextIOWrapper
from itertools import combinations
from math import comb
from typing import Any

Pair = tuple[int, int]  # two cells, each numbered from 0 in reading order, the lesser first

RULES = {"rw3": ["line", "hole", "transfer"]}
RULES["rw3plus"] = [*RULES["rw3"], "complementary"]
RULES["signed"] = [*RULES["rw3plus"], "odd", "opposed"]

# z(m,n) for n <= m < C(n,2), from J. Tan, arXiv:2203.02283.
TAN = {
    4: (9, 10),
    5: (12, 14, 15, 17, 18),
    6: (16, 18, 19, 21, 22, 24, 25, 27, 28),
    7: (21, 22, 24, 25, 27, 28, 30, 31, 33, 34, 36, 37, 39, 40),
    8: (24, 26, 28, 30, 32, 33, 35, 36, 38, 39, 41, 42, 44, 45, 47, 48, 50, 51, 53, 54),
}


class Unreadable(Exception):
    """The file is no certificate of a known version."""


class Invalid(Exception):
    """The certificate does not prove its claim."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


def classical(m: int, n: int) -> tuple[int, str] | None:
    """The most cells of an m x n grid that hold no C4, and who says so; None if not known here."""
    m, n = max(m, n), min(m, n)
    if m >= comb(n, 2):
        return m + comb(n, 2), "Culik's formula z(m,n) = m + C(n,2) for m >= C(n,2)"
    return (TAN[n][m - n], "J. Tan, arXiv:2203.02283") if n in TAN else None


class Board:
    """The grid of a certificate, and the pairs that have been settled on it so far."""

    def __init__(self, grid: Any) -> None:
        need(type(grid) is list and grid and all(type(row) is list and row for row in grid), "no grid")
        need(all(len(row) == len(grid[0]) for row in grid), "the rows of the grid differ in length")
        self.m, self.n = len(grid), len(grid[0])
        self.entry: list[str] = [entry for row in grid for entry in row]
        edges = defaultdict(list)
        for p, entry in enumerate(self.entry):
            need(type(entry) is str and entry.isprintable() and entry.split() == [entry], "a bad grid entry")
            if entry != ".":
                edges[p if entry == "*" else entry].append(p)
        for name, cells in edges.items():
            need(type(name) is int or len(cells) == 2, f"the name {name} does not occur exactly twice")
        self.edges = list(edges.values())
        self.partner = {cells[k]: cells[1 - k] for cells in self.edges if len(cells) == 2 for k in (0, 1)}
        self.equal = [[p] for p in range(len(self.entry))]  # the cells known to have the vector of p
        self.proved: dict[int, bytearray] = defaultdict(lambda: bytearray(len(self.entry)))

    def pair(self, cells: Any) -> Pair:
        """Two distinct occupied cells, from [[row, column], [row, column]]."""
        match cells:
            case [[r, c], [s, d]] if type(r) is type(c) is type(s) is type(d) is int:
                inside = 0 < r <= self.m and 0 < s <= self.m and 0 < c <= self.n and 0 < d <= self.n
                need(inside, "a cell lies outside the grid")
                p, q = (r - 1) * self.n + c - 1, (s - 1) * self.n + d - 1
                need(p != q and self.entry[p] != "." != self.entry[q], "not two distinct occupied cells")
                return (p, q) if p < q else (q, p)
        raise Invalid("cells must be [[row, column], [row, column]] in whole numbers")

    def show(self, *cells: int) -> str:
        return " ".join(f"({p // self.n + 1},{p % self.n + 1})" for p in cells)

    def companion(self, p: int, q: int) -> Pair | None:
        """The other diagonal of the rectangle; None if the cells share a row or a column."""
        shift = q % self.n - p % self.n
        return None if shift == 0 or p // self.n == q // self.n else (p + shift, q - shift)

    def has_hole(self, p: int, q: int) -> bool:
        return "." in (self.entry[p], self.entry[q])

    def two_edge(self, p: int, q: int) -> bool:
        return self.partner.get(p) == q

    def swaps(self, p: int, q: int) -> Iterator[tuple[Pair, Pair]]:
        """The pairs that saturation relates to this one, each with the two-edge that it needs."""
        for half, other in ((p, q), (q, p)):
            if (twin := self.partner.get(half, other)) != other:
                yield (min(twin, other), max(twin, other)), (min(half, twin), max(half, twin))

    def settled(self, p: int, q: int) -> bool:
        """Whether a step settled this pair, or one that differs from it by resolved two-edges."""
        return q in self.equal[p] or any(self.proved[a][b] for a in self.equal[p] for b in self.equal[q])

    def apply(self, rule: str, pair: Pair, walk: Any) -> None:
        """Check one step of a proof, and record what it settles."""
        other = self.companion(*pair)
        if rule == "line":
            need(other is None, "the cells share no row and no column")
        elif rule in ("odd", "opposed"):
            need(type(walk) is list, "the step has no walk")
            at, flips = pair, 0
            for to in map(self.pair, walk):
                flips += (flipped := to == self.companion(*at))
                plain = any(to == swapped and self.settled(*edge) for swapped, edge in self.swaps(*at))
                need(flipped or plain, f"no arc leads from {self.show(*at)} to {self.show(*to)}")
                at = to
            need(flips % 2, "the walk flips an even number of times")
            ends = at == pair if rule == "odd" else self.two_edge(*pair) and self.two_edge(*at)
            need(ends, "an odd walk must be closed, and an opposed walk must join two-edges")
        elif other is None:
            raise Invalid("the rectangle is degenerate: the cells share a row or a column")
        elif rule == "hole":
            need(self.has_hole(*other), "the companion has no hole")
        elif rule == "complementary":
            need(self.two_edge(*pair) and self.two_edge(*other), "the diagonals are not both two-edges")
        elif not self.settled(*other):
            raise Invalid(f"the companion {self.show(*other)} is not settled yet")
        p, q = pair
        self.proved[p][q] = self.proved[q][p] = 1
        if self.two_edge(p, q):
            self.equal[p] = self.equal[q] = [p, q]

    def check_complete(self) -> None:
        for p, q in self.partner.items():
            need(self.settled(p, q), f"the two-edge {self.entry[p]} is never resolved")
        for (p, *_), (q, *_) in combinations(self.edges, 2):
            if not self.settled(p, q):
                raise Invalid(f"the edges at {self.show(p, q)} are never shown orthogonal")

    def check_closed(self, signs: dict[Pair, int], rules: str) -> None:
        """No rule can settle a first pair of the set, and admissibility needs one of them."""
        for pair, sign in signs.items():
            other, where = self.companion(*pair), f"the pair {self.show(*pair)}"
            if other is None or other not in signs:  # the set holds no pair with a hole
                raise Invalid(f"{where} lies on a line, or its companion is not in the set")
            need(rules == "rw3" or not (self.two_edge(*pair) and self.two_edge(*other)), f"{where} is complementary")
            swapped = [to for to, edge in self.swaps(*pair) if edge not in signs]
            need(all(to in signs for to in swapped), f"saturation could enter {where}")
            if rules == "signed":
                agree = signs[other] == -sign and all(signs[to] == sign for to in swapped)
                need(agree and (sign == 1 or not self.two_edge(*pair)), f"the signs at {where} do not fit")
        # A two-edge in the set is unresolved; with none, the set holds all cell pairs of some two edges.
        need(signs, "the set of unsettled pairs is empty")

    def has_c4(self) -> bool:
        ones = [divmod(p, self.n)[:: 1 if self.m >= self.n else -1] for p, x in enumerate(self.entry) if x == "*"]
        lines = defaultdict(list)
        for line, place in ones:
            lines[line].append(place)
        pairs = [pair for places in lines.values() for pair in combinations(places, 2)]
        return len(pairs) != len(set(pairs))


def conclude(board: Board, rules: str, admissible: bool) -> dict[str, Any]:
    """Exactly what a valid certificate proves, and the outside facts that this relies on."""
    m, n, total, c4 = board.m, board.n, len(board.edges), board.has_c4()
    if not admissible:
        text = f"This {m} x {n} grid is not admissible under {rules}. That does not show it to be reducible."
        return {"statement": text, "outside_facts": []}
    need(not c4, "the one-edges hold a C4")
    text = f"This {m} x {n} grid is admissible under {rules}, so its form has SOS rank {total}."
    known, number = classical(m, n), f"z_{'SL' if rules == 'signed' else 'RL'}({m},{n})"
    if known is None or known[0] != board.entry.count("*"):
        return {"statement": f"{text} It is not shown to be limited, so it bounds no number.", "outside_facts": []}
    bound = f"= {total}, the cell bound" if total == (m * n + known[0]) // 2 else f">= {total}"
    facts = [f"z({m},{n}) = {known[0]} ({known[1]})"]
    return {"statement": f"{text} It is C4-free and limited, so {number} {bound}.", "outside_facts": facts}


def verify(lines: Iterable[str]) -> dict[str, Any]:
    """Replay a certificate. Raises Unreadable or Invalid, naming the line."""
    number, steps, header, signs = 0, 0, None, dict[Pair, int]()
    try:
        for number, line in enumerate(lines, 1):  # noqa: B007
            if not line.strip():
                continue
            item: Any = json.loads(line)
            if not isinstance(item, dict):
                raise ValueError("not a JSON object")
            if header is None:
                if item.get("format") != "pyzrl-certificate" or repr(item.get("version")) != "1":
                    raise ValueError("not a pyzrl-certificate of version 1, the only one known here")
                header = defaultdict[str, Any](lambda: None, item)
                board, rules, claim = Board(header["grid"]), header["rules"], header["claim"]
                need(type(rules) is str and rules in RULES, "the rule set is unknown")
                need(type(claim) is dict and set(claim) == {"admissible", "total"}, "the claim is malformed")
                need(type(admissible := claim["admissible"]) is bool, "the claim is neither true nor false")
                need(repr(claim["total"]) == str(len(board.edges)), "the claimed total is not the grid's")
                continue
            steps, rule, pair = steps + 1, item.get("rule"), board.pair(item.get("cells"))
            if admissible:
                if rule not in RULES[rules]:
                    raise Invalid(f"{rule!r} is not a rule of {rules}")
                board.apply(rule, pair, item.get("walk"))
            else:
                need(rule == "unsettled" and pair not in signs, "expected a new unsettled pair")
                need(repr(sign := item.get("sign", 1)) in ("1", "-1"), "a sign is 1 or -1")
                signs[pair] = sign
        if header is None:
            raise ValueError("the file is empty")
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"line {max(number, 1)}: {getattr(error, 'msg', error)}") from None
    except Invalid as error:
        raise Invalid(f"line {number}: {error}") from None
    try:
        board.check_complete() if admissible else board.check_closed(signs, rules)
        proved = conclude(board, rules, admissible)
    except Invalid as error:
        raise Invalid(f"line {number}, the end: {error}") from None
    return {"admissible": admissible, "steps": steps, "rules": rules, "grid": header["grid"], **proved}


def text_of(file: BufferedReader) -> TextIOWrapper:
    """The lines of a file, also when a Windows editor has saved it."""
    wide = file.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff")
    return TextIOWrapper(file, encoding="utf-16" if wide else "utf-8-sig")


def report(proved: dict[str, Any]) -> str:
    width = max(len(entry) for row in proved["grid"] for entry in row)
    lines = ["  " + " ".join(entry.rjust(width) for entry in row) for row in proved["grid"]]
    lines += [f"Valid: {proved['steps']} steps replayed.", proved["statement"]]
    return "\n".join([*lines, f"Outside facts: {'; '.join(proved['outside_facts']) or 'none'}."])


def main(arguments: list[str]) -> int:
    try:
        if len(arguments) != 1:
            raise Unreadable("usage: python checker.py FILE")
        with open(arguments[0], "rb") as file:
            print(report(verify(text_of(file))).encode("ascii", "backslashreplace").decode())
    except (Invalid, Unreadable, OSError) as error:
        print(f"{'Invalid' if isinstance(error, Invalid) else 'Unreadable'}: {error!s}", file=sys.stderr)
        return 1 if isinstance(error, Invalid) else 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
