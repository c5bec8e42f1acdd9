"""List the grids of a shape that `rank` leaves undecided, and whose parts the complete closure all accepts.

python scripts/undecided.py 3x3 4x3

It prints one from each class. Grids are grown one edge at a time.
Any other undecided grid of the shape has one of these as a part.
"""

import sys
from collections.abc import Iterator
from itertools import combinations

import pyzrl
from pyzrl.discovery.core.skeletons import isomorphism_class

Edge = tuple[tuple[int, int], ...]


def grid_of(edges: tuple[Edge, ...], m: int, n: int) -> pyzrl.Grid:
    entries = [["."] * n for _ in range(m)]
    for name, edge in enumerate(edges, 1):
        for r, c in edge:
            entries[r][c] = "*" if len(edge) == 1 else str(name)
    return pyzrl.Grid(entries)


def undecided(m: int, n: int) -> Iterator[pyzrl.Grid]:
    accepted: dict[object, tuple[Edge, ...]] = {isomorphism_class(grid_of((), m, n)): ()}
    while accepted:
        grown: dict[object, tuple[Edge, ...]] = {}
        for edges in accepted.values():
            holes = [(r, c) for r in range(m) for c in range(n) if not any((r, c) in edge for edge in edges)]
            for edge in [*combinations(holes, 1), *combinations(holes, 2)]:
                grown.setdefault(isomorphism_class(grid_of((*edges, edge), m, n)), (*edges, edge))
        smaller, accepted = accepted, {}
        for form, edges in grown.items():
            grid, parts = grid_of(edges, m, n), combinations(edges, len(edges) - 1)
            if pyzrl.check(grid, rules="complete", engine="native").admissible:
                accepted[form] = edges
                continue
            is_minimal = all(isomorphism_class(grid_of(part, m, n)) in smaller for part in parts)
            if is_minimal and pyzrl.rank(grid).irreducible is None:
                yield grid


if __name__ == "__main__":
    for shape in sys.argv[1:]:
        grids = list(undecided(*map(int, shape.split("x"))))
        print(f"{shape}: {len(grids)} undecided", *grids, sep="\n\n", end="\n\n", flush=True)
