"""Time the complete closure against `signed`, in core time in this process: `python benchmarks/complete.py`."""

import random
import time
from collections import Counter
from statistics import median

import pyzrl

SAMPLE = 2000


def random_grid(rng: random.Random) -> pyzrl.Grid:
    """From 3x3 to 6x6, with many two-edges."""
    m, n = rng.randint(3, 6), rng.randint(3, 6)
    holes, ones = rng.choice([0, 0, 0, 1, 2]), rng.choice([0, 0, 1, 2, 3, 4, 6, m * n // 3])
    entries = ["."] * holes + [str(k // 2 + 1) for k in range((m * n - holes - ones) // 2 * 2)]
    entries += ["*"] * (m * n - len(entries))
    rng.shuffle(entries)
    return pyzrl.Grid(entries[r * n : (r + 1) * n] for r in range(m))


def timed(grid: pyzrl.Grid, rules: str) -> tuple[float, bool | None]:
    start = time.process_time()
    verdict = pyzrl.check(grid, rules=rules).admissible
    return time.process_time() - start, verdict


def row(name: str, ours: float, theirs: float) -> None:
    print(f"| {name} | {ours * 1000:.1f} ms | {theirs * 1000:.1f} ms | {ours / theirs:.2f} |", flush=True)


def main() -> None:
    print("| Grids | `complete` | `signed` | Ratio |\n|---|---|---|---|")
    for name in ("m13", "m1000"):
        grid = pyzrl.read_grid(name)
        runs = [[timed(grid, rules)[0] for rules in ("complete", "signed")] for _ in range(7)]
        row(f"{name}, which `signed` accepts", *map(min, zip(*runs, strict=True)))
    rng, ours, theirs, verdicts = random.Random(0), [], [], Counter()
    while len(ours) < SAMPLE:
        grid = random_grid(rng)
        if not pyzrl.check(grid, rules="signed", engine="native").admissible:
            seconds, verdict = timed(grid, "complete")
            ours.append(seconds)
            theirs.append(timed(grid, "signed")[0])
            verdicts[verdict] += 1
    row(f"the median of {SAMPLE:,} random grids from 3x3 to 6x6 that `signed` rejects", median(ours), median(theirs))
    print(f"\nOf those, {verdicts[True]} are accepted and {verdicts[None]} stay undecided.")


if __name__ == "__main__":
    main()
