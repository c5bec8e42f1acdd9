"""The closure under rw3plus by two other means. Each returns (unresolved two-edges, unsettled cell pairs)."""

import tempfile
from itertools import combinations
from pathlib import Path

from pyzrl import Grid

Answer = tuple[int, int]


def union_find(grid: Grid) -> Answer:
    """The method of Lofberg and Qi's verifier in plain Python, written for speed.

    A rectangle is one node with a computed index, and node 0 stands for all that is settled. The loop over
    cells is inlined, paths are halved, and a two-edge is looked at again only when its class is merged.
    """
    m, n = grid.rows, grid.columns
    pairs = n * (n - 1) // 2
    pair_of = [[0] * n for _ in range(n)]
    for k, (c, d) in enumerate(combinations(range(n), 2), 1):
        pair_of[c][d] = pair_of[d][c] = k
    base = [(r * (2 * m - r - 3) // 2 - 1) * pairs for r in range(m)]
    parent = list(range(m * (m - 1) // 2 * pairs + 1))

    def nodes(r: int, c: int) -> list[int]:
        """The node of (r,c) with each cell."""
        rows = [base[s] + r * pairs if s < r else base[r] + s * pairs for s in range(m)]
        found = [row + k if k else 0 for row in rows for k in pair_of[c]]
        found[r * n : r * n + n] = [0] * n
        return found

    for r, row in enumerate(grid.entries):
        for c, entry in enumerate(row):
            for node in nodes(r, c) if entry == "." else ():
                parent[node] = 0
    two_edges = [grid.cells_of(label) for label in grid.labels[grid.one_edges :]]
    waiting: dict[int, list[int]] = {0: []}
    for k, ((r, c), (s, d)) in enumerate(two_edges):
        node = 0 if r == s or c == d else base[r - 1] + (s - 1) * pairs + pair_of[c - 1][d - 1]
        if node in waiting:  # both diagonals are two-edges
            parent[node] = 0
            waiting[0] += waiting.pop(node) if node else []
        waiting.setdefault(parent[node], []).append(k)
    for k in waiting[0]:
        (r, c), (s, d) = two_edges[k]
        for a, b in zip(nodes(r - 1, c - 1), nodes(s - 1, d - 1), strict=True):
            while (up := parent[a]) != a:
                parent[a] = a = parent[up]
            while (up := parent[b]) != b:
                parent[b] = b = parent[up]
            if a != b:
                if b < a:
                    a, b = b, a
                parent[b] = a
                if b in waiting:
                    waiting.setdefault(a, []).extend(waiting.pop(b))
    for node, up in enumerate(parent):  # a parent is never greater than its child
        parent[node] = parent[up]
    return len(two_edges) - len(waiting[0]), 2 * (len(parent) - parent.count(0))


_NEMO_RULES = """
companion(?P,?Q,?R,?S) :- rectangle(?P,?Q,?R,?S), occupied(?P), occupied(?Q) .
companion(?R,?S,?P,?Q) :- rectangle(?P,?Q,?R,?S), occupied(?R), occupied(?S) .
settled(?Q,?P) :- settled(?P,?Q) .
settled(?P,?Q) :- line(?P,?Q), occupied(?P), occupied(?Q) .
settled(?P,?Q) :- companion(?P,?Q,?R,?S), ~occupied(?R) .
settled(?P,?Q) :- companion(?P,?Q,?R,?S), ~occupied(?S) .
settled(?P,?Q) :- companion(?P,?Q,?R,?S), settled(?R,?S) .
settled(?P,?Q) :- companion(?P,?Q,?R,?S), halves(?P,?Q), halves(?R,?S) .
resolved(?P,?H) :- halves(?P,?H), settled(?P,?H) .
settled(?H,?Q) :- resolved(?P,?H), settled(?P,?Q), ?Q != ?H .
left(?P,?Q) :- companion(?P,?Q,?R,?S), ~settled(?P,?Q) .
unresolved(?P) :- halves(?P,?Q), left(?P,?Q) .
@output left .
@output unresolved .
"""


def nemo(grid: Grid) -> Answer:
    """The same five rules in the Datalog engine Nemo, on the same facts."""
    from nmo_python import NemoEngine, load_string

    m, n = grid.rows, grid.columns
    facts: dict[str, list[tuple[int, ...]]] = {"occupied": [], "halves": [], "line": [], "rectangle": []}
    for label in grid.labels:
        cells = [(r - 1) * n + c - 1 for r, c in grid.cells_of(label)]
        facts["occupied"] += [(p,) for p in cells]
        facts["halves"] += [(p, q) for p in cells for q in cells if p != q]
    for p, q in combinations(range(m * n), 2):
        shift = q % n - p % n
        if shift in (0, q - p):
            facts["line"].append((p, q))
        elif shift > 0:
            facts["rectangle"].append((p, q, p + shift, q - shift))
    with tempfile.TemporaryDirectory() as folder:  # Nemo loads CSV far faster than it parses facts
        imports = ""
        for (name, rows), arity in zip(facts.items(), (1, 2, 2, 4), strict=True):
            path = Path(folder, f"{name}.csv")
            path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
            imports += f'@import {name} :- csv{{resource="{path}", format=({",".join(["int"] * arity)})}} .\n'
        engine = NemoEngine(load_string(imports + _NEMO_RULES))
        engine.reason()
        return len(list(engine.result("unresolved"))), len(list(engine.result("left")))
