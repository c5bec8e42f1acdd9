"""Time the way to the cell bound on the projective planes: `python benchmarks/planes.py [--orders 5 7 11]`.

The same walk runs from the planted start and from a random pairing. All times are core time, once the kernels
are compiled. The random start has one seed, and is stopped after --patience seconds on the clock.
"""

import argparse
import resource
import time
from contextlib import suppress
from math import inf
from random import Random
from unittest.mock import patch

from pyzrl import Grid, TimeLimit, rulesets
from pyzrl.discovery.annealing import filling
from pyzrl.discovery.extremal.planes import plane
from pyzrl.model.criteria import RW3PLUS
from pyzrl.model.question import Question
from pyzrl.proofs.confirming import confirmed
from pyzrl.runtime.clock import Clock


def random_pairing(start: Grid, rules: str, two_edges: int, rng: Random) -> list[tuple[int, int]]:
    holes = [p for p, entry in enumerate(entry for row in start.entries for entry in row) if entry == "."]
    chosen = rng.sample(holes, 2 * two_edges)
    return list(zip(chosen[::2], chosen[1::2], strict=True))


def annealed(start: Grid, seed: int, patience: float | None = None) -> tuple[float, Grid | None]:
    """The seconds, and the grid at the cell bound if it was found."""
    begun, walk, found = time.process_time(), filling.filling(start, rulesets.DEFAULT, start.holes // 2, seed), None
    with suppress(TimeLimit):
        found = walk.run(inf, Clock(patience), 1)
    return time.process_time() - begun, found


def seconds_to_confirm(start: Grid, found: Grid) -> float:
    begun = time.process_time()
    confirmed(found, Question(start.rows, start.columns, start, RW3PLUS), rulesets.load(rulesets.DEFAULT), Clock(None))
    return time.process_time() - begun


def skeleton(order: int) -> Grid:
    return Grid(["*" if bit else "." for bit in row] for row in plane(order).tolist())


def from_random(start: Grid, patience: float, planted_seconds: float) -> str:
    if not patience:
        return " | "
    with patch.object(filling, "planted", random_pairing):
        seconds, found = annealed(start, 0, patience)
    over = "" if found else "over "
    return f"{over}{seconds:.3g} s | {over}{seconds / planted_seconds:.2g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--orders", nargs="+", type=int, default=[5, 7], metavar="Q")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--patience", type=float, default=90, help="0 leaves the random start out")
    args = parser.parse_args()
    seconds_to_confirm(skeleton(4), annealed(skeleton(4), 0)[1])  # compile the kernels
    print("| Plane | Total | Best seed | Worst seed | Random start | Random / worst | Confirming | Peak memory |")
    print("|---" * 8 + "|")
    for start in map(skeleton, args.orders):
        times, grids = zip(*(annealed(start, seed) for seed in range(args.seeds)), strict=True)
        print(f"| {start.rows}x{start.rows} | {grids[0].total} | {min(times):.3g} s | {max(times):.3g} s", end=" | ")
        print(from_random(start, args.patience, max(times)), end=" | ", flush=True)
        seconds = seconds_to_confirm(start, grids[0])
        print(f"{seconds:.3g} s | {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000} MB |", flush=True)


if __name__ == "__main__":
    main()
