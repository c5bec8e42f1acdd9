"""Time the native closure on banded, shuffled and wide grids, against the plain-Python union-find.

    python benchmarks/closure.py [--alone] [GRID ...]

A GRID is `mM` for the member of K_t with M rows, `pP` for the incidence grid of a prime P >= 5, or `dN` for the
design's C(N,2) x N grid; with `-shuffled` after it, its rows and columns are permuted.
Times are CPU seconds, warm, and do not include building the grid.
"""

import argparse
import random
import statistics
import sys
import time
from collections.abc import Callable
from math import comb

from baselines import union_find

import pyzrl
from pyzrl import engines, rulesets

GRIDS = ["m2000", "m2000-shuffled", "p11", "p11-shuffled", "p13", "p13-shuffled", "d22", "d22-shuffled"]
Table = list[list[str]]


def incidence(p: int) -> Table:
    """Löfberg and Qi's hole-free C(2p,2) x 2p grid, from a perfect one-factorisation of the complete graph K_2p.

    Each factor has a row for each of its p edges. In the columns of its edge number a, row a has two one-edges, and
    every other row t has a two-edge to row 2a - t.
    """
    factors = []
    for a in range(p):
        within = [((a + d) % p + side, (a - d) % p + side) for d in range(1, (p + 1) // 2) for side in (0, p)]
        factors.append([(a, a + p), *within])
    factors += [[(x, (x + j) % p + p) for x in range(p)] for j in range(1, p)]
    table = [["*"] * (2 * p) for _ in range(p * len(factors))]
    for f, factor in enumerate(factors):
        for a, (u, v) in enumerate(factor):
            for t in range(p):
                if t != a:
                    table[f * p + t][u] = table[f * p + (2 * a - t) % p][v] = f"e_{f}_{a}_{t}"
    return table


def table_of(name: str) -> Table:
    base = name.removesuffix("-shuffled")
    number = int(base[1:])
    if base.startswith("p"):
        table = incidence(number)
    elif base.startswith("d"):
        table = pyzrl.search(comb(number, 2), number).written()
    else:
        table = pyzrl.read_grid(base).written()
    if base == name:
        return table
    rng = random.Random(0)
    columns = rng.sample(range(len(table[0])), len(table[0]))
    return [[row[c] for c in columns] for row in rng.sample(table, len(table))]


def seconds(admits: Callable[[pyzrl.Grid], bool], table: Table) -> float:
    """One run on a new grid, so that nothing is remembered from the last."""
    grid = pyzrl.Grid(table)
    start = time.process_time()
    if not admits(grid):
        sys.exit(f"the {grid.rows} x {grid.columns} grid was not found admissible")
    return time.process_time() - start


def native_seconds(table: Table) -> float:
    """The median of three runs, after one that compiles or loads the kernels."""
    rules = rulesets.load()
    times = [seconds(lambda grid: engines.compute(grid, rules, "native").admissible, table) for _ in range(4)]
    return statistics.median(times[1:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("grids", nargs="*", default=GRIDS, metavar="GRID", help=f"default: {' '.join(GRIDS)}")
    parser.add_argument("--alone", action="store_true", help="leave out the union-find, for grids beyond its reach")
    options = parser.parse_args()
    heads = ["Grid", "Shape", "native", "A rectangle", "union-find / native"]
    print("|", " | ".join(heads), "|\n" + "|---" * len(heads) + "|")
    for name in options.grids:
        table = table_of(name)
        m, n, ours = len(table), len(table[0]), native_seconds(table)
        ratio = "" if options.alone else f"{seconds(lambda grid: union_find(grid) == (0, 0), table) / ours:.0f}"
        cells = [name, f"{m} x {n}", f"{ours:.3g} s", f"{ours * 4e9 / (m * (m - 1) * n * (n - 1)):.1f} ns", ratio]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
